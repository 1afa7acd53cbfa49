"""Files saved by a release have to open whole in every later one."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from numpy.testing import assert_allclose, assert_array_equal

from support import FIXTURES
from support.nodes import evaluated_mesh, evaluated_splines
from support.scene import WAVE, activate, add_object, add_poly, points_of


@pytest.fixture
def objects():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "version_1.blend"))
    return bpy.data.objects


def test_the_settings_are_as_they_were_saved(objects):
    saved = {
        "Live": {"scheme": "HB_LR", "order": 4, "output": "BEZIER", "live": True},
        "Edges": {"output": "MESH", "levels": 2, "tangents": "ESTIMATED", "corner_angle": 1.25},
        "Part": {"version": 1, "source": objects["Polygon"], "join": True, "detail": "LEVELS"},
    }
    saved["Live"] |= {"detail": "TOLERANCE", "tolerance": np.float32(0.01), "smooth_corners": True}
    for name, settings in saved.items():
        assert {key: getattr(objects[name].hermite, key) for key in settings} == settings
    assert (bpy.context.scene.hermite.levels, bpy.context.scene.hermite.show_comb) == (7, True)


@pytest.mark.parametrize("name", ["Live", "Edges", "Part"])
def test_results_count_as_unedited_and_update_to_the_same_shape(objects, name):
    result = activate(objects[name])
    before, fingerprint = points_of(result), result.hermite.fingerprint
    bpy.ops.hermite.update()
    assert_allclose(points_of(result), before, atol=1e-6)
    assert result.hermite.fingerprint == fingerprint


def test_a_live_part_still_follows(objects):
    objects["Polygon"].data.splines[0].points[4].co.z = 3
    objects["Polygon"].location.x = 1
    bpy.context.view_layer.update()
    assert_array_equal(points_of(objects["Part"])[::2], [WAVE[1], WAVE[2], (5, 0, 3)])
    assert objects["Part"].location.x == 1


def test_the_node_group_gives_its_curve(objects):
    expected = core.refine(core.HermiteData.from_points(WAVE, closed=True), 2, order=3)
    assert_allclose(evaluated_splines(objects["Nodes"])[0][0], expected.points, atol=1e-5)


def test_the_map_origin_is_added_back(objects, tmp_path):
    activate(objects["Survey"])
    bpy.ops.hermite.export_points(filepath=str(tmp_path / "out.csv"), levels=0)
    expected = np.add(WAVE, (500_000.125, 5_400_000.25, 100))
    assert_array_equal(core.read_points(tmp_path / "out.csv")[0].points, expected)


def test_an_exported_file_reads_whole():
    loop, line = core.read_points(FIXTURES / "version_1.csv")
    assert_array_equal(loop.points, [[0, 0, 0], [1, 0, 0], [1, 1, 0.5]])
    assert_array_equal([loop.incoming[1], loop.tangents[1]], [[1, 0, 0], [0, 1, 0]])
    assert_array_equal([*loop.attributes.values()], [[1, 2, 3], [0, 0.5, 0]])
    assert (loop.closed, loop.corners.tolist(), line.closed) == (True, [False, True, False], False)


@pytest.mark.parametrize("name", ["Live", "Part"])
def test_live_results_keep_the_shape_that_was_saved(name):
    # Appending the data alone gives it as saved, since no result then holds it.
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "version_1.blend"))
    updated, data = points_of(bpy.data.objects[name]), bpy.data.objects[name].data.name
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(str(FIXTURES / "version_1.blend")) as (_, wanted):
        wanted.curves = [data]
    assert_allclose(updated, points_of(add_object(*wanted.curves)), atol=1e-6)


STEPS = {
    "Pipe": {"tangents": "AUTO", "corner_radius": 0.5, "job": "PIPE", "live": True},
    "Plate": {"tangents": "DRAWN", "segments": "ARCS", "tolerance": 0.25, "job": "CAD"},
    "Heptagon": {"detail": "COUNT", "count": 7},
    "Posts": {"detail": "SPACING", "spacing": 2.5, "simplify": 0.125},
}


@pytest.mark.parametrize("name", STEPS)
def test_the_steps_of_release_0_2_open_whole(name):
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "steps_0_2.blend"))
    result, panel = activate(bpy.data.objects[name]), bpy.context.scene.hermite
    assert {key: getattr(result.hermite, key) for key in STEPS[name]} == STEPS[name]
    assert (panel.job, panel.simplify, panel.show_shape) == ("STROKE", 0.25, False)
    before, fingerprint = points_of(result), result.hermite.fingerprint
    bpy.ops.hermite.update()
    assert_allclose(points_of(result), before, atol=1e-5)
    assert result.hermite.fingerprint == fingerprint


def open_with_shape(file, name):
    """An object of a file, and the points that it showed when that was saved."""
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / file))
    return activate(bpy.data.objects[name]), np.reshape(bpy.context.scene["shapes"][name], (-1, 3))


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "PIPE", "CAMERA", "STROKE", "CAD"])
def test_each_job_of_release_0_2_0_keeps_its_shape(job):
    result, saved = open_with_shape("release_0_2_0.blend", job)
    assert (result.hermite.job, result.hermite.live, result.hermite.stand_in) == (job, True, True)
    assert_allclose(points_of(result), saved, atol=1e-4)
    result.data.splines.clear()
    bpy.ops.hermite.update(overwrite=True)
    assert_allclose(points_of(result), saved, atol=1e-4)
    assert (result.hermite.problem, result.data.bevel_depth > 0) == ("", job in ("CABLE", "PIPE"))


@pytest.mark.parametrize("name", ["Smoothest", "Straights", "Corners", "NURBS", "Tube"])
def test_the_modifiers_of_release_0_2_0_keep_their_shape_beside_a_new_one(name):
    obj, saved = open_with_shape("release_0_2_0.blend", name)
    add_poly(WAVE)
    bpy.ops.hermite.add_modifier()
    shown = evaluated_mesh(obj).vertices if name == "Tube" else evaluated_splines(obj)[0][0]
    assert_allclose(shown, saved, atol=1e-5)
