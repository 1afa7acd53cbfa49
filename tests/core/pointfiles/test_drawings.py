"""DXF and SVG, read back by ezdxf and svgelements."""

from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import svgelements
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from hermite_curves import core
from support.geometry import circle, distance_to_polyline

SLOT = core.HermiteData(
    [[0, 0], [40, 0], [80, 0], [90, 10], [80, 20], [0, 20], [-10, 10]],
    [[1, 0], [1, 0], [1, 0], [0, 1], [-1, 0], [-1, 0], [0, -1]],
    closed=True,
    attributes={"radius": [1, 3, 1, 3, 1, 3, 1]},
)
HELIX = core.HermiteData.from_points(np.c_[circle(np.arange(9))[0], np.arange(9) / 4])
SHAPES = {
    "wave": core.HermiteData.from_points([[0, 0], [1, 1], [2, -1], [4, 0.5], [5, 3]], corners=[2]),
    "ellipse": core.HermiteData.from_points(circle(np.arange(8) * np.pi / 4)[0] * (3, -1), True),
    "long arc": core.HermiteData(*circle([0, 1.5, 3, 5])),
    "line": core.HermiteData.from_points([[0, 1], [3, 1]]),
}
MM = 25.4 / 96  # in a pixel


def placed(curve, matrix, shift=0):
    matrix = matrix[:, : curve.points.shape[1]].T
    points, leaving, arriving = (v @ matrix for v in (curve.points, curve.tangents, curve.incoming))
    return core.HermiteData(points + shift, leaving, curve.closed, incoming=arriving)


def limit(curve):
    points = core.refine(curve, tolerance=1e-5).points
    return np.vstack([points, points[:1]]) if curve.closed else points


def apart(a, b):
    return max(distance_to_polyline(a, b).max(), distance_to_polyline(b, a).max())


@pytest.fixture
def dxf(tmp_path):
    def dxf(curves, **options):
        core.write_points(tmp_path / "part.dxf", curves, **options)
        document = ezdxf.readfile(tmp_path / "part.dxf")
        audit = document.audit()
        assert not audit.errors + audit.fixes
        return document

    return dxf


@pytest.fixture
def svg(tmp_path):
    def svg(curves, **options):
        core.write_points(tmp_path / "part.svg", curves, **options)
        page = svgelements.SVG.parse(str(tmp_path / "part.svg"))
        return page, [each for each in page.elements() if isinstance(each, svgelements.Path)]

    return svg


def traced(entity):
    """Dense points along a polyline. Where it starts each arc is lost by taking it apart."""
    if entity.dxftype() == "POLYLINE":
        return np.array(list(entity.points()))
    points = []
    for piece, (*_, bulge) in zip(entity.virtual_entities(), entity.get_points(), strict=False):
        along = list(piece.flattening(1e-5)) if bulge else [piece.dxf.start, piece.dxf.end]
        points += along[:: -1 if bulge < 0 else 1]
    return np.array(points)


@pytest.mark.parametrize("angles", [(0, 0, 0), (0, 0, 30), (90, 0, 0), (20, 130, 40), (0.3, 0, 0)])
def test_a_slot_in_any_plane_is_two_lines_and_two_arcs(dxf, angles):
    turn = Rotation.from_euler("xyz", angles, degrees=True).as_matrix()
    (entity,) = dxf(placed(SLOT, turn, (5, 6, 7))).modelspace()
    pieces = sorted(entity.virtual_entities(), key=lambda piece: piece.dxftype())
    assert [piece.dxftype() for piece in pieces] == ["ARC", "ARC", "LINE", "LINE"]
    assert_allclose([arc.dxf.radius for arc in pieces[:2]], 10)
    centres = (
        np.array([arc.ocs().to_wcs(arc.dxf.center) for arc in pieces[:2]]) - (5, 6, 7)
    ) @ turn
    assert_allclose(sorted(centres.tolist()), [[0, 10, 0], [80, 10, 0]], atol=1e-9)


@pytest.mark.parametrize("tolerance", [0.05, 1e-3])
def test_each_curve_of_a_dxf_is_one_entity_within_the_tolerance(dxf, tolerance):
    turn = Rotation.from_rotvec([1, 2, 3]).as_matrix()
    curves = [HELIX, *(placed(c, matrix) for c in SHAPES.values() for matrix in (np.eye(3), turn))]
    entities = dxf(curves, tolerance=tolerance).modelspace()
    assert [entity.dxftype() for entity in entities] == ["POLYLINE"] + ["LWPOLYLINE"] * 8
    for curve, entity in zip(curves, entities, strict=True):
        assert apart(traced(entity), limit(curve)) <= tolerance


@pytest.mark.parametrize(
    ("unit", "code", "mm"),
    [
        ("m", 6, 1000),
        ("mm", 4, 1),
        ("in", 1, 25.4),
        ("yd", 10, 914.4),
        ("dm", 14, 100),
        ("mi", 3, 1609344),
    ],
)
def test_the_unit_gives_the_true_size(dxf, svg, unit, code, mm):
    assert dxf(SLOT, unit=unit).units == code
    page, (path,) = svg(SLOT, unit=unit)
    assert_allclose(MM * np.array([page.width, page.height]), (100 * mm, 20 * mm), rtol=1e-5)
    assert_allclose(MM / mm * np.array(path.bbox()), (0, 0, 100, 20), atol=1e-3)
    kinds = sorted(type(segment).__name__ for segment in path)
    assert kinds == ["Arc", "Arc", "Close", "Line", "Line", "Move"]


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("view", [np.eye(3), np.eye(3)[[0, 2, 1]]], ids=["top", "front"])
def test_an_svg_shows_a_curve_upright_and_within_the_tolerance(svg, name, view):
    _, (path,) = svg(placed(SHAPES[name], view), tolerance=1e-3, unit="mm")
    shares = np.linspace(0, 1, 600 // len(path))
    drawn = MM * np.vstack([segment.npoint(shares) for segment in path[1:]]) * (1, -1)
    expected = limit(SHAPES[name])
    assert apart(drawn - drawn[0], expected - expected[0]) <= 1e-3


def test_an_svg_of_a_space_curve_is_seen_from_above_and_says_so(svg, notes, guesses):
    page, _ = svg(HELIX, unit="mm", report=notes.append)
    assert_allclose(MM * page.width, np.ptp(limit(HELIX)[:, 0]), atol=1e-3)
    assert "drawn from above" in guesses()[0]


def test_names_stay_text(dxf, svg, tmp_path):
    names = ["Straße 道", "a\n0\nEOF", '"/><script>&', "LID", "lid"]
    layers = [entity.dxf.layer for entity in dxf([SLOT] * 5, names=names).modelspace()]
    assert layers == ["Straße 道", "a 0 EOF", "____script_&", "LID", "lid"]
    svg([SLOT] * 5, names=names)
    titles = ElementTree.parse(tmp_path / "part.svg").findall(".//{*}title")
    assert [title.text for title in titles] == [name.replace("\n", " ") for name in names]


@pytest.mark.parametrize("options", [{"unit": "furlong"}, {"tolerance": 0}, {"tolerance": 1e-30}])
def test_bad_options_leave_no_file(tmp_path, options):
    with pytest.raises(core.HermiteError, match=next(iter(options))):
        core.write_points(tmp_path / "part.dxf", SHAPES["wave"], **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("angles", [(0, 0, 0), (20, 130, 40)])
@pytest.mark.parametrize("steps", [np.arange(3) * 2.0, np.arange(40) * np.pi / 20])
def test_a_circle_is_one_circle(dxf, svg, tmp_path, angles, steps):
    turn = Rotation.from_euler("xyz", angles, degrees=True).as_matrix()
    ring = placed(core.HermiteData(*circle(steps), closed=True), 3 * turn, (5, 6, 7))
    (entity,) = dxf(ring).modelspace()
    assert (entity.dxftype(), entity.dxf.radius) == ("CIRCLE", pytest.approx(3))
    assert_allclose(entity.ocs().to_wcs(entity.dxf.center).xyz, (5, 6, 7))
    svg(ring, unit="mm")
    (drawn,) = ElementTree.parse(tmp_path / "part.svg").getroot()
    assert_allclose([float(drawn.get(name)) for name in ("cx", "cy", "r")], 3)


def test_an_arc_that_is_nearly_a_circle_is_one_arc(dxf):
    angles = np.radians(np.linspace(0, 350, 9))
    (entity,) = dxf(core.HermiteData(*circle(angles))).modelspace()
    (arc,) = entity.virtual_entities()
    assert_allclose([arc.dxf.radius, (arc.dxf.end_angle - arc.dxf.start_angle) % 360], [1, 350])


@pytest.mark.parametrize("angles", [(0, 0, 0), (20, 130, 40)])
def test_the_extents_hold_the_arcs(dxf, angles):
    turn = Rotation.from_euler("xyz", angles, degrees=True).as_matrix()
    for curve in (SLOT, SHAPES["long arc"], core.HermiteData(*circle([0, 2, 4]), closed=True)):
        document, points = dxf(placed(curve, turn)), limit(placed(curve, turn))
        tags = Path(document.filename).read_text().split()
        found = [
            [float(tags[tags.index(n) + k]) for k in (2, 4, 6)] for n in ("$EXTMIN", "$EXTMAX")
        ]
        assert_allclose(found, [points.min(axis=0), points.max(axis=0)], atol=1e-4)


def records_of(path):
    """The group codes that each kind of record has, and all tags."""
    lines = Path(path).read_text().split("\n")
    tags, codes = list(zip(map(int, lines[:-1:2]), lines[1::2], strict=True)), {}
    for code, value in tags:
        if code == 0:
            of_kind = codes.setdefault(value, set())
        of_kind.add(code)
    return codes, tags


def test_the_tables_have_what_ezdxf_writes_and_no_handle_dangles(dxf, tmp_path):
    ezdxf.new("R2007").saveas(tmp_path / "new.dxf")
    (ours, tags), (theirs, _) = records_of(dxf(SLOT).filename), records_of(tmp_path / "new.dxf")
    optional = {290, 347}  # whether a layer is plotted, and its material
    for kind in ("CLASS", "VPORT", "LTYPE", "LAYER", "STYLE", "BLOCK_RECORD", "BLOCK", "LAYOUT"):
        assert theirs[kind] - optional <= ours[kind], kind
    handles = [value for code, value in tags if code in (5, 105)]
    assert len(handles) == len(set(handles))
    assert {value for code, value in tags if code in (330, 340, 350, 390)} <= {"0", *handles}


def test_an_upright_curve_can_be_laid_flat(dxf, notes):
    upright = placed(SLOT, np.eye(3)[[0, 2, 1]], (0, 3, 0))
    dxf(upright, report=notes.append)
    assert "Lay Flat" in notes[0]
    (entity,) = dxf(upright, flat=True).modelspace()
    assert (entity.dxf.extrusion, entity.dxf.elevation) == ((0, 0, 1), 0)
    assert apart(traced(entity)[:, :2], limit(SLOT)) < 1e-4
