"""All that the core made public in release 0.2.0, commit 5dd58e5."""

import json
import re
import warnings

import numpy as np

from .core_0_1_0 import POINTS, cornered, described, signatures

USES = "core"
ROAD = [[0, 0], [41.3, 30.7], [90.1, 19.4], [95.8, 80.2], [140.6, 111.9]]
PIPE = [[0, 0, 0], [9, 0, 0], [9, 9, 0], [9, 9, 1]]
ORIGIN = (7.42, 43.73)
RIDE = [(7.4201, 43.7302, 10), (7.4223, 43.7321, 12), (7.4254, 43.7313, 15), (7.4271, 43.7337, 9)]


def plate():
    """100 by 60, with fillets of radius 10."""
    centres = [(90, 50), (10, 50), (10, 10), (90, 10)]
    turns = np.linspace(0, np.pi / 2, 5) + np.arange(4)[:, None] * np.pi / 2
    fillets = np.stack([np.cos(turns), np.sin(turns)], axis=-1) * 10 + np.array(centres)[:, None]
    return fillets.reshape(-1, 2)


def stroke():
    """A wave with a tremor of 0.01."""
    x = np.linspace(0, 6, 120)
    return np.c_[x, np.sin(x) + 0.01 * np.sin(np.arange(120) ** 2)]


def oval(core):
    points, tangents = [[3, 0], [0, 1], [-3, 0], [0, -1]], [[0, 1], [-1, 0], [0, -1], [1, 0]]
    return core.HermiteData(points, tangents, closed=True)


def slot(core):
    points, tangents = [(0, 0), (80, 0), (80, 20), (0, 20)], [(1, 0), (1, 0), (-1, 0), (-1, 0)]
    return core.HermiteData(points, tangents, closed=True)


def auto(core, folder):
    from_points = core.HermiteData.from_points
    marked = {"corner_angle": np.radians(80), "attributes": {"width": [6, 6, 8, 7, 6]}}
    return {
        "sketch": described(from_points(ROAD, method="auto")),
        "in space": described(from_points(POINTS, True, "auto")),
        "marked": described(from_points(ROAD, method="auto", **marked)),
        "plate": described(from_points(plate(), True, "auto")),
    }


def sampling(core, folder):
    data = cornered(core)
    return {
        "count": [described(core.refine(data, count=12, order=order)) for order in (1, 3)],
        "spacing": [core.refine(oval(core), spacing=1.3, order=order).points for order in (1, 3)],
        "many": [each.points for each in core.refine_many([data, cornered(core, True)], count=9)],
        "arcs": described(core.refine(oval(core), tolerance=0.02, segments="arcs")),
        "arcs in space": core.refine(data, tolerance=0.05, segments="arcs", order=3).points,
        "slot": core.refine(core.refine(slot(core)), tolerance=1e-3, segments="arcs").points,
    }


def fits(core, folder):
    from_points = core.HermiteData.from_points
    widths = {"width": np.linspace(1, 2, 120)}
    return {
        "stroke": described(core.fit(from_points(stroke(), attributes=widths), 0.04)),
        "plate": described(core.fit(from_points(plate(), True, "auto"), tolerance=0.01)),
    }


def bends(core, folder):
    pipe, notes = core.HermiteData.from_points(PIPE), []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        core.round_corners(pipe, radius=2)
    return {
        "pipe": described(core.round_corners(pipe, 2, report=notes.append)),
        "curved sides": described(core.round_corners(cornered(core), 0.1)),
        "told": [len(notes), [issubclass(each.category, UserWarning) for each in caught]],
    }


def tables(core, folder):
    blocks = "x y\n0 0\n1 1.1\n2.3 0.4\n\n3.1 1.7\n4.4 0.2\n5.2 1.3\n"
    (folder / "blocks.txt").write_text(blocks)
    (folder / "wide.csv").write_text("x,Curve1,Curve2\n0,0,1\n1,1.2,3\n2,0.5,2\n")
    (folder / "zones.dat").write_text('ZONE T="a"\n0 0\n1 1\n2 0.5\nZONE T="b"\n5 5\n6 7\n8 6\n')

    def read(name, **options):
        return [described(each) for each in core.read_points(folder / name, **options)]

    return {
        "split": [read("blocks.txt", split=split) for split in (None, True, False)],
        "method": read("blocks.txt", method="auto"),
        "side by side": read("wide.csv"),
        "zones": read("zones.dat"),
    }


def maps(core, folder):
    fixes = "".join(f'<trkpt lon="{x}" lat="{y}"><ele>{z}</ele></trkpt>' for x, y, z in RIDE)
    texts = {
        "in.gpx": f"<gpx><trk><trkseg>{fixes}</trkseg></trk></gpx>",
        "in.geojson": json.dumps({"type": "LineString", "coordinates": RIDE}),
        "in.csv": "lon,lat,elevation\n" + "".join(f"{x},{y},{z}\n" for x, y, z in RIDE),
        "in.wkt": "LINESTRING (" + ", ".join(f"{x} {y}" for x, y in ROAD) + ")",
    }
    given = {}
    for name, text in texts.items():
        (folder / name).write_text(text)
        given[name] = described(*core.read_points(folder / name))
    (ride,) = core.read_points(folder / "in.gpx", origin=ORIGIN)
    for name in ("out.gpx", "out.geojson", "out.csv"):
        core.write_points(folder / name, ride, names=["Ride"], origin=ORIGIN)
        given[name] = core.read_points(folder / name, origin=ORIGIN)[0].points
    return given


def dxf_outline(path):
    """The unit's code, and the coordinates and bulges of the entities."""
    lines = [line.strip() for line in path.read_text(encoding="utf-8").splitlines()]
    entities = lines[lines.index("ENTITIES") + 1 :]
    entities = entities[: entities.index("ENDSEC") - 1]
    groups = list(zip(entities[::2], entities[1::2], strict=True))
    return {
        "unit": lines[lines.index("$INSUNITS") + 2],
        "layers": sorted({value for code, value in groups if code == "8"}),
        "points": [float(value) for code, value in groups if code in ("10", "20", "30")],
        "bulges": [float(value) for code, value in groups if code == "42" and float(value)],
    }


def svg_outline(path):
    (outline,) = re.findall(r'\sd="([^"]*)"', path.read_text(encoding="utf-8"))
    numbers = re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", outline)
    return {"commands": re.findall("[A-Z]", outline), "numbers": list(map(float, numbers))}


def drawings(core, folder):
    notes = []
    core.write_points(folder / "slot.dxf", slot(core), names=["Slot"], unit="mm")
    core.write_points(folder / "oval.dxf", oval(core), names=["Oval"], tolerance=0.02)
    core.write_points(folder / "slot.svg", slot(core), unit="in", tolerance=0.01)
    core.write_points(folder / "space.svg", cornered(core), tolerance=0.1, report=notes.append)
    return {
        "dxf": [dxf_outline(folder / name) for name in ("slot.dxf", "oval.dxf")],
        "svg": svg_outline(folder / "slot.svg"),
        "told of flattening": bool(notes),
    }


def refusals(core, folder):
    def is_refused(function, *arguments, **options):
        try:
            function(*arguments, **options)
        except core.HermiteError:
            return True
        return False

    data = cornered(core)
    return [
        is_refused(core.refine, data, count=2),
        is_refused(core.refine, data, count=9, spacing=1),
        is_refused(core.refine, data, spacing=1e-9),
        is_refused(core.fit, data, -1),
        is_refused(core.round_corners, data, -1),
        is_refused(core.write_points, folder / "nowhere.gpx", data),
    ]


STEPS = (signatures, auto, sampling, fits, bends, tables, maps, drawings, refusals)
