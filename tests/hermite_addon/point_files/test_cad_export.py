"""DXF and SVG from objects."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FIXTURES
from support.geometry import distance_to_polyline
from support.scene import WAVE, add_circle, add_poly, points_of, printed, refine

ezdxf = pytest.importorskip("ezdxf", reason="Blender's own Python lacks it")
svgelements = pytest.importorskip("svgelements", reason="Blender's own Python lacks it")

END = np.array([(4 + np.cos(t), np.sin(t), 0) for t in np.linspace(-np.pi / 2, np.pi / 2, 7)])
SLOT = 0.01 * np.vstack([END, -END])


@pytest.fixture
def dxf(tmp_path):
    def dxf(**options):
        bpy.ops.hermite.export_points(filepath=str(tmp_path / "part.dxf"), **options)
        (entity,) = ezdxf.readfile(tmp_path / "part.dxf").modelspace()
        return entity

    return dxf


def along_arcs(entity):
    return np.array([p for arc in entity.virtual_entities() for p in arc.flattening(1e-5)])


@pytest.mark.parametrize("rotation", [(0, 0, 0), (1, 2, 3)])
def test_a_refined_slot_is_two_lines_and_two_arcs_in_millimetres(load, dxf, rotation):
    load(SLOT, closed=True, tangents="AUTO").rotation_euler = rotation
    result = refine(levels=4)
    entity = dxf(scale=0.001)
    pieces = sorted(entity.virtual_entities(), key=lambda piece: piece.dxftype())
    assert [piece.dxftype() for piece in pieces] == ["ARC", "ARC", "LINE", "LINE"]
    assert_allclose([arc.dxf.radius for arc in pieces[:2]], 10, rtol=1e-4)
    assert (entity.doc.units, entity.dxf.layer) == (ezdxf.units.MM, result.name)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
def test_a_stretched_circle_is_within_the_tolerance_of_its_ellipse(dxf, tolerance):
    add_circle().scale = (3, 1, 1)
    x, y, _ = along_arcs(dxf(tolerance=tolerance)).T
    distances = np.abs((x / 3) ** 2 + y**2 - 1) / np.hypot(2 * x / 9, 2 * y)
    assert tolerance / 20 < distances.max() <= tolerance


def test_the_smoothest_scheme_is_exported_as_its_own_curve(dxf):
    add_poly(np.multiply(WAVE, (1, 1, 0)))
    drawn = along_arcs(dxf(scheme="HB_LR", tolerance=1e-3))
    assert distance_to_polyline(drawn, points_of(refine(scheme="HB_LR", levels=7))).max() <= 1e-3


def test_a_small_curve_far_from_its_origin_needs_no_tolerance_of_its_own(dxf):
    add_poly(np.multiply(WAVE, (1, 1, 0)) + 500)
    assert_allclose(dxf(scheme="HB_LR").get_points("xy")[0], np.add(WAVE[0][:2], 500))


def test_corners_are_rounded_on_the_way_out_and_cramped_ones_are_named(dxf, capfd):
    add_poly([(0, 0, 0), (10, 0, 0), (10, 6, 0), (0, 6, 0)], closed=True)
    pieces = list(dxf(corner_radius=2).virtual_entities())
    assert_allclose([arc.dxf.radius for arc in pieces if arc.dxftype() == "ARC"], [2] * 4)
    assert (len(pieces), "Warning" in printed(capfd)) == (8, False)
    dxf(corner_radius=5)
    assert "Warning" in printed(capfd)


def test_without_refining_the_points_are_joined_by_lines(dxf):
    add_circle()
    points = dxf(refine=False).get_points("xyb")
    assert_allclose(points, [(-1, 0, 0), (0, 1, 0), (1, 0, 0), (0, -1, 0)], atol=1e-6)


def test_an_svg_has_its_true_size_in_a_scene_in_millimetres(tmp_path):
    bpy.context.scene.unit_settings.scale_length = 0.001
    add_circle(radius=25)
    bpy.ops.hermite.export_points(filepath=str(tmp_path / "part.svg"))
    assert_allclose(svgelements.SVG.parse(str(tmp_path / "part.svg")).width, 50 * 96 / 25.4, 1e-5)


@pytest.mark.parametrize(
    "settings",
    [None, {}, *({"tangents": "AUTO", "kind": kind} for kind in ("ANY", "DRAFTED", "OUTLINE"))],
)
def test_holes_that_were_rounded_to_three_decimals_are_three_circles(tmp_path, settings):
    bpy.ops.wm.obj_import(filepath=str(FIXTURES / "holes.obj"), forward_axis="Y", up_axis="Z")
    bpy.context.active_object.rotation_euler.z = 0.4
    if settings is not None:
        refine(**settings)
    bpy.ops.hermite.export_points(filepath=str(tmp_path / "holes.dxf"))
    holes = ezdxf.readfile(tmp_path / "holes.dxf").modelspace()
    assert [each.dxftype() for each in holes] == ["CIRCLE"] * 3
    assert_allclose(sorted(each.dxf.radius for each in holes), [1.5, 2.5, 4], atol=5e-4)
