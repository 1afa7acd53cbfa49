import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from support import shared_file
from support.geometry import circle, unit
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_poly,
    evaluated_vertices,
    points_of,
    printed,
    refine,
    values_of,
)

MAP = np.array([512_345.678, 5_412_345.678, 321.5])


def test_import_gives_a_bezier_curve_with_the_tangents_as_handles(load):
    points, tangents = circle([0, 2, 4])
    obj = load(
        np.c_[1000 * points, tangents, [10, 20, 30]], "x,y,tx,ty,radius", scale=0.001, closed=True
    )
    assert (obj.name, obj.data.splines[0].use_cyclic_u) == ("points", True)
    assert_allclose(
        unit(values_of(obj, "handle_right") - points_of(obj))[:, :2], tangents, atol=1e-6
    )
    assert_allclose(values_of(obj, "radius"), [0.01, 0.02, 0.03])
    assert_allclose(np.linalg.norm(points_of(refine()), axis=1), 1, atol=1e-6)


def test_columns_left_out_are_reported(capfd):
    bpy.ops.hermite.import_points(filepath=str(shared_file("data/tracks/Spa.csv")))
    assert "columns left out: w_tr_right_m, w_tr_left_m" in printed(capfd)
    assert_array_equal(points_of(bpy.context.active_object)[:, 2], 0)


def test_a_closed_aerofoil_keeps_its_sharp_tail_when_smoothed():
    bpy.ops.hermite.import_points(filepath=str(shared_file("data/aerofoils/e387.dat")), closed=True)
    points = points_of(refine(scheme="HB_LR"))
    assert_array_equal(points[points[:, 0].argmax()], [1, 0, 0])


def test_a_refused_file_leaves_nothing_behind_and_columns_help(load):
    rows = np.c_[np.arange(6), np.add(WAVE, MAP)]
    with pytest.raises(RuntimeError, match="give the columns"):
        load(rows)
    assert (len(bpy.data.objects), len(bpy.data.curves)) == (0, 0)
    assert "hermite_origin" not in bpy.context.scene
    assert len(points_of(load(rows, columns="- x y z"))) == 6


def test_several_dropped_files_give_one_object_each(tmp_path):
    for name in ("a.xyz", "b.txt"):
        np.savetxt(tmp_path / name, WAVE)
    files = [{"name": name} for name in ("a.xyz", "missing.csv", "b.txt")]
    bpy.ops.hermite.import_points(directory=str(tmp_path), files=files)
    assert sorted(obj.name for obj in bpy.context.selected_objects) == ["a", "b"]


def test_map_coordinates_keep_their_precision_and_their_places(load, export, tmp_path):
    shifts = np.array([(0, 0, 0), (100, -50, 0), (80_000.3, 0, 0)])
    imported = [load(WAVE + MAP + shift).name for shift in shifts]
    part = load(WAVE).name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "map.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "map.blend"))

    starts = np.array([evaluated_vertices(bpy.data.objects[name])[0] for name in imported])
    assert_allclose(starts - starts[0], shifts, atol=0.01)
    for name, shift in [*zip(imported, MAP + shifts, strict=True), (part, 0)]:
        activate(bpy.data.objects[name])
        refine(levels=2)
        assert_allclose(export()[0].points[::4], np.add(WAVE, shift), rtol=0, atol=2e-5)


@pytest.mark.parametrize("places", [(4000, 4200), (5000, 2000), (0, 5000), (5000, 0)])
def test_imports_from_one_site_grid_keep_their_places(load, export, places):
    starts = []
    for place in places:
        starts.append(evaluated_vertices(load(np.add(WAVE, (place, place, 0))))[0])
        assert_allclose(export(levels=0)[0].points, np.add(WAVE, (place, place, 0)), atol=1e-3)
    assert_allclose((starts[1] - starts[0])[:2], places[1] - places[0], atol=1e-3)


def test_a_deleted_import_with_the_wrong_scale_leaves_no_origin(load):
    bpy.data.objects.remove(load(WAVE + MAP, scale=1000))
    assert np.abs(evaluated_vertices(load(WAVE + MAP))).max() < 400


@pytest.mark.parametrize("foot", [0.3048, 1200 / 3937])
def test_units_are_exact_on_a_map(load, export, foot):
    load(WAVE + MAP, scale=foot)
    assert_allclose(export(levels=0)[0].points, (WAVE + MAP) * foot, rtol=0, atol=1e-4)
    assert_allclose(export(scale=foot, levels=0)[0].points, WAVE + MAP, rtol=0, atol=1e-4)


def test_export_is_in_world_space_and_float64(export):
    source = add_circle(location=(10, 0, 0))
    source.scale = (2, 2, -2)
    activate(refine(levels=5), source)
    (curve,) = export()
    offsets = curve.points - (10, 0, 0)
    assert (len(curve), curve.closed) == (128, True)
    assert_allclose(np.linalg.norm(offsets, axis=1), 2, rtol=0, atol=1e-12)
    assert_allclose(np.sum(offsets * curve.tangents, axis=1), 0, atol=1e-12)


def test_export_then_import_gives_the_same_curve(export, tmp_path):
    source = add_bezier(WAVE, closed=True)
    point = source.data.splines[0].bezier_points[2]
    point.handle_left_type = point.handle_right_type = "VECTOR"
    point.radius = 2
    add_poly(WAVE[:3], to=source)
    source.rotation_euler = (1, 2, 3)
    refine(scheme="HB_LR", levels=2)
    exported = export()
    bpy.ops.hermite.import_points(filepath=str(tmp_path / "out.csv"))
    for first, second in zip(exported, export(levels=0), strict=True):
        assert_allclose(
            [second.points, second.tangents, second.incoming],
            [first.points, first.tangents, first.incoming],
            atol=1e-4,
        )
        assert_allclose(second.attributes["radius"], first.attributes["radius"], atol=1e-6)
        assert_array_equal(second.corners, first.corners)
        assert second.closed == first.closed
    assert [curve.corners.sum() for curve in exported] == [1, 0]


@pytest.mark.parametrize("changed", ["source", "result"])
def test_a_result_that_differs_from_its_source_is_exported_as_it_is_seen(export, changed):
    source = add_poly(WAVE)
    result = refine(levels=1)
    {"source": source, "result": result}[changed].data.splines[0].points[2].co.z = 3
    assert_array_equal(export()[0].points, points_of(result))


def test_the_points_can_be_exported_as_they_are(load, export):
    load(WAVE)
    assert_array_equal(export(refine=False, scheme="HB_LR")[0].points, WAVE)


def test_a_tolerance_that_suits_the_size_holds_on_export(export):
    add_circle(radius=1000)
    assert len(export(detail="TOLERANCE", suit_size=True)[0]) == len(
        points_of(refine(detail="TOLERANCE", suit_size=True))
    )


def test_export_is_disabled_without_a_curve_and_passes_over_a_solid(load, export, capfd):
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.active_object
    assert not bpy.ops.hermite.export_points.poll()
    bpy.ops.object.mode_set(mode="EDIT")
    assert not bpy.ops.hermite.export_points.poll()
    bpy.ops.mesh.delete(type="ONLY_FACE")
    assert bpy.ops.hermite.export_points.poll()
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.mesh.edge_face_add()
    bpy.ops.object.mode_set(mode="OBJECT")

    load([[0, 0], [1, 1], [2, 0]])
    cube.select_set(True)
    assert [len(curve) for curve in export(refine=False)] == [3]
    assert f'"{cube.name}" has no curve, and was left out' in printed(capfd)
