"""The animation of a source carries over to its result."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.live import key, rendered_centres, update
from support.scene import WAVE, activate, add_object, add_poly, evaluated_vertices, refine

FRAMES = (1, 3, 4, 8, 17)


def values_over_time(obj, read):
    values = []
    for frame in FRAMES:
        bpy.context.scene.frame_set(frame)
        values.append(np.array(read(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()))))
    return np.array(values)


def growth(obj):
    return values_over_time(obj, lambda shown: shown.data.bevel_factor_end)


def curves_of(block):
    action = block.animation_data.action
    return (
        action.fcurves
        if hasattr(action, "fcurves")
        else action.layers[0].strips[0].channelbags[0].fcurves
    )


@pytest.mark.parametrize("stand_in", [False, True])
@pytest.mark.parametrize("how", ["keys", "bouncing cycle", "driver"])
def test_a_growing_cable_grows(stand_in, how):
    source = add_poly(WAVE)
    if how == "driver":
        source.data.driver_add("bevel_factor_end").driver.expression = "frame / 20"
    else:
        key(source.data, "bevel_factor_end", {1: 0, 6: 1})
    if how == "bouncing cycle":
        curves_of(source.data)[0].modifiers.new("CYCLES").mode_after = "MIRROR"
        curves_of(source.data)[0].keyframe_points[0].interpolation = "BOUNCE"
    expected = growth(source)
    result = refine(stand_in=stand_in)
    bpy.ops.hermite.detach()
    bpy.data.objects.remove(source)
    assert np.ptp(expected) > 0.5
    assert_allclose(growth(result), expected)


@pytest.mark.parametrize("how", ["keys", "Animate Path"])
def test_a_camera_travels_along_the_result_as_along_the_source(how):
    source = add_poly([(0, 0, 0), (5, 0, 0), (10, 0, 0)])
    source.data.use_path, camera = True, add_object(None, "Camera")
    camera.constraints.new("FOLLOW_PATH").target = source
    if how == "keys":
        key(source.data, "eval_time", {1: 0, 17: 100})
    else:
        bpy.ops.constraint.followpath_path_animate(constraint=camera.constraints[0].name, length=16)
    expected = values_over_time(camera, lambda shown: shown.matrix_world.translation)
    activate(source)
    camera.constraints[0].target = refine()
    found = values_over_time(camera, lambda shown: shown.matrix_world.translation)
    assert expected[-1, 0] == pytest.approx(10)
    assert_allclose(found, expected, atol=1e-4)


def test_keyframes_of_points_are_not_copied():
    source = add_poly(WAVE)
    key(source.data.splines[0].points[1], "co", {1: 0.5, 6: 9}, index=2)
    key(source.data, "bevel_depth", {1: 0, 6: 1})
    assert [curve.data_path for curve in curves_of(refine().data)] == ["bevel_depth"]
    assert len(curves_of(source.data)) == 2


def test_a_live_result_follows_new_keyframes_until_it_has_its_own():
    source = add_poly(WAVE)
    result = refine(live=True, stand_in=True)
    for keys in ({1: 0, 8: 1}, {4: 0.9}):
        key(source.data, "bevel_factor_end", keys)
        assert_allclose(growth(result), growth(source))
    key(result.data, "bevel_factor_end", {17: 0.25})
    key(source.data, "bevel_factor_end", {17: 0.5})
    assert (growth(result)[-1], growth(source)[-1]) == (0.25, 0.5)


def test_a_linked_duplicate_that_loses_its_keyframes_leaves_those_of_the_original():
    source = add_poly(WAVE)
    key(source, "location", {1: 0, 17: 4}, index=2)
    key(source, "color", {1: 0, 17: 1}, index=0)
    result = refine(live=True, stand_in=True)
    activate(source, result)
    bpy.ops.object.duplicate(linked=True)
    bpy.context.active_object.constraints.new("LIMIT_SCALE")
    update()
    heights = [
        values_over_time(o, lambda shown: shown.matrix_world[2][3]) for o in (result, source)
    ]
    assert_allclose(*heights)
    copy = bpy.data.objects[f"{result.name}.001"]
    assert values_over_time(copy, lambda shown: shown.color[0])[[0, -1]].tolist() == [0, 1]


def test_strips_are_named():
    source = add_poly(WAVE)
    key(source.data, "bevel_depth", {1: 0, 6: 1})
    animation = source.data.animation_data
    animation.nla_tracks.new().strips.new("Swell", 1, animation.action)
    animation.action = None
    assert "NLA strips" in refine().hermite.left_out


def test_an_action_that_the_user_shares_is_left_alone():
    source = add_poly(WAVE)
    key(source, "location", {1: 0, 8: 4}, index=2)
    result = refine(stand_in=True)
    activate(source, result)
    bpy.ops.object.make_links_data(type="ANIMATION")
    result.hermite.stand_in = False
    assert len(curves_of(source)) == 1


@pytest.mark.parametrize("live", [False, True])
def test_the_transform_is_animated_and_still_follows_its_other_parts(live):
    source = add_poly(WAVE)
    key(source, "location", {1: 0, 8: 4}, index=2)
    result = refine(stand_in=True, live=live)
    for _ in range(2):
        expected = values_over_time(source, lambda shown: shown.matrix_world)
        assert_allclose(values_over_time(result, lambda shown: shown.matrix_world), expected)
        source.scale.x += 1
        key(source, "location", {4: -3}, index=2)
        if not live:
            bpy.ops.hermite.update()
    result.hermite.stand_in = False
    assert len(curves_of(result)) == 0


def test_a_change_beside_a_keyed_component_is_followed_on_the_next_frame():
    source = add_poly(WAVE)
    key(source, "location", {1: 0, 17: 4}, index=2)
    result = refine(live=True, stand_in=True)
    source.location.y = 3
    bpy.context.scene.frame_set(17)
    assert result.matrix_world.translation[:] == (0, 3, 4)


def test_a_spinning_result_can_be_moved_aside():
    source = add_poly(WAVE)
    key(source, "rotation_euler", {1: 0, 8: 2}, index=2)
    result = refine(stand_in=True, live=True)
    result.location.y = 5
    update()
    bpy.context.scene.frame_set(8)
    assert (result.location.y, result.rotation_euler.z) == (5, 2)


@pytest.mark.parametrize("kind", ["gltf", "fbx"])
def test_exporters_find_the_transform_animation(tmp_path, kind):
    if not hasattr(bpy.types, f"EXPORT_SCENE_OT_{kind}"):
        pytest.skip(f"this Blender has no {kind} exporter")
    if kind == "gltf" and bpy.app.version < (4, 3):
        pytest.skip("once its glTF add-on has run, the bpy 4.2 wheel crashes as Python exits")
    source = add_poly(WAVE)
    result = refine(stand_in=True, live=True, thickness=0.1, levels=0)
    key(source, "location", {1: 0, 8: 4}, index=2)
    activate(result)
    path = str(tmp_path / {"gltf": "shot.glb", "fbx": "shot.fbx"}[kind])
    getattr(bpy.ops.export_scene, kind)(filepath=path, use_selection=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    getattr(bpy.ops.import_scene, kind)(filepath=path)
    heights = values_over_time(bpy.data.objects[0], lambda shown: shown.matrix_world[2][3])
    assert np.ptp(heights) == pytest.approx(4, abs=1e-4)


@pytest.mark.parametrize("keyed", ["bevel", "location", "modifier"])
def test_keyframes_hold_in_a_render_while_the_result_is_rewritten(tmp_path, keyed):
    source = add_poly(WAVE)
    source.data.bevel_depth = 0.3
    key(source.data.splines[0].points[5], "co", {1: 0, 2: 1}, index=2)
    if keyed == "bevel":
        key(source.data, "bevel_depth", {1: 0, 2: 0.3})
    elif keyed == "modifier":
        source.location.z, array = -4, source.modifiers.new("Array", "ARRAY")
        array.use_relative_offset, array.use_constant_offset = False, True
        array.constant_offset_displace = (0, 0, 4)
        key(array, "count", {1: 1, 2: 2})
    else:
        key(source, "location", {1: -4, 2: 0}, index=2)
    assert evaluated_vertices(refine(stand_in=True, live=True)).size
    assert rendered_centres((1, 0.5), (1, 2), tmp_path) == [0, 1]
