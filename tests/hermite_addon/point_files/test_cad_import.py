"""DXF into the scene, and out again."""

import os
from collections import Counter

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from numpy.testing import assert_allclose

from support import FIXTURES, shared_file
from support.drawings import length_of, pieces_of
from support.geometry import circle
from support.panel import do, settings_shown
from support.scene import printed

ezdxf = pytest.importorskip("ezdxf", reason="Blender's own Python lacks it")

SLOT = str(FIXTURES / "slot_0_2_0.dxf")  # 66 mm long


@pytest.fixture
def written(tmp_path):
    def written(**options):
        bpy.ops.hermite.export_points(filepath=str(tmp_path / "out.dxf"), **options)
        return ezdxf.readfile(tmp_path / "out.dxf")

    return written


def census(document):
    """How many pieces there are of each kind and radius."""
    pieces = [each for each in pieces_of(document.modelspace()) if length_of([each]) > 1e-9]
    return Counter((p.dxftype(), round(getattr(p.dxf, "radius", 0), 2)) for p in pieces)


@pytest.mark.parametrize(
    ("scene_unit", "options", "length"),
    [(1, {}, 0.066), (0.001, {}, 66), (1, {"scale": 1}, 66), (1, {"use_file_unit": False}, 66)],
)
def test_a_drawing_has_its_true_size_unless_a_scale_is_given(written, scene_unit, options, length):
    bpy.context.scene.unit_settings.scale_length = scene_unit
    bpy.ops.hermite.import_points(filepath=SLOT, **options)
    (spline,) = bpy.context.active_object.data.splines
    assert np.ptp([point.co.x for point in spline.bezier_points]) == pytest.approx(length, 1e-6)
    assert census(written()) == {("LINE", 0): 2, ("ARC", 8): 2}


@pytest.mark.parametrize("centre", [(22.1, -141.9), (74_123.4, 81_000.7), (5e8, 5.4e9)])
def test_a_keyhole_is_one_arc_wherever_it_lies_on_the_sheet(tmp_path, written, centre):
    old = ezdxf.new(units=ezdxf.units.MM)
    arc = old.modelspace().add_arc(centre, 11.15, 98.25, 81.75)
    old.modelspace().add_line(arc.end_point, arc.start_point)
    old.saveas(tmp_path / "old.dxf")
    bpy.ops.hermite.import_points(filepath=str(tmp_path / "old.dxf"))
    (new,) = (each for each in pieces_of(written().modelspace()) if each.dxftype() == "ARC")
    assert_allclose([*new.dxf.center.vec2, new.dxf.radius], [*centre, 11.15], rtol=0, atol=5e-4)


@pytest.mark.parametrize(("scale", "unit"), [(1, ezdxf.units.M), (0.001, ezdxf.units.MM)])
def test_a_drawing_without_a_unit_keeps_its_numbers(tmp_path, written, capfd, scale, unit):
    old = ezdxf.new(units=0)
    old.modelspace().add_circle((0, 0), 20)
    old.saveas(tmp_path / "old.dxf")
    bpy.ops.hermite.import_points(filepath=str(tmp_path / "old.dxf"), scale=scale)
    assert ("set Unit Scale to 0.001" in printed(capfd)) == (scale == 1)
    assert (census(new := written()), new.units) == ({("CIRCLE", 20): 1}, unit)


@pytest.mark.parametrize("job", [None, "CURVE", "CAD"])
def test_arcs_that_are_nearly_tangent_stay_as_they_are(tmp_path, written, job):
    old = ezdxf.new(units=ezdxf.units.MM)
    old.modelspace().add_lwpolyline([(0, 0, 0.2), (40, 0, -0.203), (80, 0, 0)], "xyb")
    old.saveas(tmp_path / "old.dxf")
    bpy.ops.hermite.import_points(filepath=str(tmp_path / "old.dxf"))
    if job:
        do(job)
    assert census(written()) == census(old)


def test_each_layer_is_an_object(tmp_path):
    points, tangents = circle([0, 2, 4])
    rings = [core.HermiteData(radius * points, tangents, closed=True) for radius in (1, 2, 3)]
    core.write_points(tmp_path / "plan.dxf", rings, names=["Cut", "", "Cut"])
    before = os.environ.get("XDG_CACHE_HOME")
    bpy.ops.hermite.import_points(filepath=str(tmp_path / "plan.dxf"))
    made = bpy.data.collections["plan.dxf"].objects
    assert {obj.name: len(obj.data.splines) for obj in made} == {"Cut": 2, "plan": 1}
    assert {*bpy.context.selected_objects} == {*made}
    assert os.environ.get("XDG_CACHE_HOME") == before


@pytest.mark.parametrize("as_loose_lines", [False, True])
def test_an_old_drawings_polygons_become_true_circles(tmp_path, written, capfd, as_loose_lines):
    old = ezdxf.new(units=ezdxf.units.MM)
    end = 30 * circle(np.radians(np.linspace(-90, 90, 13)))[0] + np.array([400, 30])
    outlines = [np.vstack([[0, 0], end, [0, 60]]), 7 * circle(np.arange(6) * np.pi / 3)[0] + 30]
    for place, radius, sides in ((100, 1.5, 16), (200, 2.5, 24), (395, 4, 48)):
        outlines.append(radius * circle(np.arange(sides) * 2 * np.pi / sides)[0] + (place, 30))
    for points in outlines:
        polyline = old.modelspace().add_lwpolyline(points.round(3), close=True)
        if as_loose_lines:
            polyline.explode()
    old.saveas(tmp_path / "old.dxf")

    bpy.ops.hermite.import_points(filepath=str(tmp_path / "old.dxf"))
    do("CAD")
    new = written()
    circles = {("CIRCLE", radius): 1 for radius in (1.5, 2.5, 4)}
    assert census(new) == {("LINE", 0): 3 + 6, ("ARC", 30): 1, **circles}
    centres = sorted(each.dxf.center.xyz for each in new.modelspace().query("CIRCLE"))
    assert_allclose(centres, [(x, 30, 0) for x in (100, 200, 395)], atol=2e-3)
    assert new.units == ezdxf.units.MM
    assert "Warning" not in printed(capfd)


@pytest.mark.parametrize("job", [None, "CURVE", "CAD"])
@pytest.mark.parametrize("name", ["250_cycloidal.DXF", "sliding-base.dxf", "insert.dxf"])
def test_a_drawing_of_lines_and_arcs_comes_out_as_it_went_in(written, name, job):
    path = shared_file(f"data/drawings/{name}")
    bpy.ops.hermite.import_points(filepath=str(path))
    if job:
        bpy.ops.hermite.choose_job(job=job)
        bpy.ops.hermite.refine(**settings_shown())
    assert census(written()) == census(ezdxf.readfile(path))
