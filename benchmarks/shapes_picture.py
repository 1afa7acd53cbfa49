"""The picture of docs/shapes.md: the same points, read as a sketch and as an outline."""

from pathlib import Path

import numpy as np
from matplotlib import pyplot

from hermite_curves import core

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "shapes.png"
TURNS = np.radians(np.linspace(-90, 90, 6))
POINTS = np.vstack(
    [[(2.5, 2), (2, 3), (0, 3), (0, 0)], np.c_[5 + np.cos(TURNS), 1 + np.sin(TURNS)]]
)


def main():
    sketch = core.HermiteData.from_points(POINTS, closed=True, method="sketch")
    (outline,) = core.find_outlines(sketch)
    figure, row = pyplot.subplots(1, 2, figsize=(7, 2.3), layout="constrained", sharey=True)
    for axes, title, curve in zip(row, ("Sketch", "Outline"), (sketch, outline), strict=True):
        axes.fill(*core.refine(curve, 5).points.T, fill=False, color="C0", linewidth=1.5)
        axes.plot(*POINTS.T, ".", color="C1")
        axes.set_title(title)
        axes.set_aspect("equal")
        axes.set_axis_off()
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    main()
