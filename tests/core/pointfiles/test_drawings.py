"""DXF and SVG, read back by ezdxf and svgelements."""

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


@pytest.mark.parametrize(("unit", "code", "mm"), [("m", 6, 1000), ("mm", 4, 1), ("in", 1, 25.4)])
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
