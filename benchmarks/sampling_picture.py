"""The picture of docs/sampling.md: one curve, with each kind of detail."""

from pathlib import Path

from matplotlib import pyplot

from hermite_curves import core

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "sampling.png"
POINTS = [[0, 0], [5, 1], [6, 2.2], [5, 3], [3, 2.8], [0.5, 4.5]]
DETAILS = {
    "2 levels": {"levels": 2},
    "a tolerance": {"tolerance": 0.03},
    "a spacing": {"spacing": 0.7},
    "arcs": {"tolerance": 0.03, "segments": "arcs"},
}


def main():
    curve = core.HermiteData.from_points(POINTS, method="sketch")
    figure, row = pyplot.subplots(1, len(DETAILS), figsize=(9, 2), layout="constrained")
    for axes, (title, options) in zip(row, DETAILS.items(), strict=True):
        result = core.refine(curve, **options)
        drawn = core.refine(result) if "segments" in options else result
        axes.plot(*drawn.points.T)
        axes.plot(*result.points.T, ".", color="C1")
        axes.set_title(title)
        axes.set_aspect("equal")
        axes.set_axis_off()
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    main()
