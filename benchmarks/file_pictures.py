"""Draws the pictures of the guides to tables, maps and drawings, from files that it makes up."""

import json
import tempfile
from pathlib import Path

import ezdxf.path
import matplotlib.pyplot as plt
import numpy as np

from hermite_curves import core

from .peers import looped

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
GREY, BLUE, RED, GREEN = "#70757d", "#1565d8", "#d83a2e", "#1c9450"


def panels(*titles):
    _, axes = plt.subplots(1, len(titles), figsize=(8, 2.2))
    for each, title in zip(axes, titles, strict=True):
        each.set(aspect="equal", xticks=[], yticks=[], frame_on=False, anchor="N")
        each.set_title(title, fontsize=11)
    return axes


def save(name):
    plt.tight_layout()
    plt.savefig(IMAGES / f"{name}.png", dpi=90, metadata={"Software": None})


def draw(axes, curve, levels, colour):
    axes.plot(*looped(core.refine(curve, levels).points, curve.closed).T, color=colour, lw=1.6)


def arc(x, y, radius, start, stop, chords):
    angles = np.radians(np.linspace(start, stop, chords + 1))
    return np.c_[x + radius * np.cos(angles), y + radius * np.sin(angles)]


def table(path):
    points = np.vstack([(0, 0), (30, 0), arc(60, 20, 20, -90, 90, 4), (30, 40), (30, 20), (8, 20)])
    np.savetxt(path, points, delimiter=",", header="x,y", comments="")
    choices = (("fair", 0), ("auto", 5), ("fair", 5))
    for axes, (method, levels) in zip(panels("None", "Auto", "Smooth"), choices, strict=True):
        draw(axes, *core.read_points(path, method=method), levels, BLUE)
        axes.plot(*points.T, "o", color=GREY, ms=3)
    save("point-files")


def village(path):
    house = [(10, 40), (40, 48), (36, 63), (21, 59), (17, 74), (2, 70), (10, 40)]
    road = [(-20, 10), (30, 24), (62, 34), (76, 55), (70, 80), (84, 100)]
    metres_in_degree = (55_800, 111_400)  # at 60° north
    lines = [np.divide(each, metres_in_degree) + np.array([10, 60]) for each in (house, road)]
    path.write_text(
        json.dumps({"type": "MultiLineString", "coordinates": [*map(np.ndarray.tolist, lines)]})
    )
    in_degrees, imported, refined = panels(
        "In degrees", "Imported, in metres", "As outline and sketch"
    )
    for line, curve in zip(lines, core.read_points(path), strict=True):
        in_degrees.plot(*line.T, "o-", color=GREY, ms=3, lw=1)
        imported.plot(*looped(curve.points, curve.closed).T, "o-", color=GREY, ms=3, lw=1)
        sketch = core.HermiteData.from_points(curve.points, method="sketch")
        draw(refined, core.find_outlines([curve])[0] if curve.closed else sketch, 5, BLUE)
    save("maps")


def plate(path):
    old = ezdxf.new()
    for points in (
        np.vstack([(0, 0), arc(90, 20, 20, -90, 90, 8), (0, 40)]),
        arc(18, 20, 9, 0, 360, 6)[1:],
        arc(52, 20, 6, 0, 360, 12)[1:],
        arc(90, 20, 11, 0, 360, 12)[1:],
    ):
        old.modelspace().add_lwpolyline(points.round(3), close=True)
    old.saveas(path)
    before, after = panels("Read: polygons", "Written: lines, an arc and circles")
    curves = core.read_points(path)
    for curve in curves:
        before.plot(*looped(curve.points, True).T, "o-", color=GREY, ms=3, lw=1)
    core.write_points(path, core.find_outlines(curves))
    for entity in ezdxf.readfile(path).modelspace():
        for piece in [entity] if entity.dxftype() == "CIRCLE" else entity.virtual_entities():
            points = np.array([*ezdxf.path.make_path(piece).flattening(0.01)])
            colour = {"LINE": BLUE, "ARC": RED, "CIRCLE": GREEN}[piece.dxftype()]
            after.plot(*points.T[:2], color=colour, lw=1.6)
    save("cad")


def main():
    with tempfile.TemporaryDirectory() as folder:
        table(Path(folder, "table.csv"))
        village(Path(folder, "village.geojson"))
        plate(Path(folder, "plate.dxf"))


if __name__ == "__main__":
    main()
