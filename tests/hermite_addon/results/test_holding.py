"""A result and the source that it holds behave as one of Blender's own curves."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results import holding
from numpy.testing import assert_allclose

from support.live import height_of, key, lift, rendered_centres, update
from support.scene import (
    WAVE,
    activate,
    add_hair,
    add_hook,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    points_of,
    printed,
    refine,
    snapshot,
)


def held(is_drawn=False, **settings):
    """A tube of the active object, whose evaluated vertices are its wall."""
    result = refine(**{"live": True, "stand_in": True, "thickness": 0.1} | settings)
    holding.hold(result, is_drawn)
    update()
    return result


def place_of(obj):
    update()
    return np.array(obj.matrix_world)


def names():
    update()
    return sorted(bpy.data.objects.keys())


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("has_parent", [False, True])
def test_the_points_go_with_the_tube_and_stay_there_when_it_is_deleted(live, has_parent):
    source = add_poly(WAVE)
    source.location = (1, 2, 3)
    if has_parent:
        source.parent = add_object(None, "Parent")
        source.parent.rotation_euler.x = 1
    before = place_of(activate(source))
    tube = held(live=live)
    assert_allclose(place_of(source), before, atol=1e-6)
    assert (source.visible_get(), source.show_in_front) == (False, True)
    bpy.ops.transform.translate(value=(0, 0, 5))
    tube.rotation_euler.z = 1
    moved = place_of(tube)
    assert moved[2, 3] == pytest.approx(before[2, 3] + 5)
    assert_allclose(place_of(source), moved, atol=1e-6)
    bpy.ops.object.delete()
    assert_allclose(place_of(source), moved, atol=1e-6)
    assert (source.visible_get(), source.show_in_front, source.hide_render) == (True, False, False)
    assert (list(source.keys()), len(source.constraints)) == ([], 0)


@pytest.mark.parametrize("live", [False, True])
def test_moving_the_points_as_an_object_moves_the_tube(live):
    source, tube = add_poly(WAVE), held(live=live)
    for height in (2, 3):
        source.location.z = height
        assert (place_of(tube)[2, 3], place_of(source)[2, 3]) == (height, height)


def test_scaling_the_tube_keeps_its_spacing():
    add_poly(WAVE)
    tube = held(spacing=0.5, thickness=0)
    tube.scale = (3, 3, 3)
    gaps = np.linalg.norm(np.diff(evaluated_vertices(tube), axis=0), axis=1)
    assert gaps.max() == pytest.approx(0.5, rel=0.03)


def test_a_hooked_end_stays_while_the_tube_is_animated_and_renders(tmp_path, capfd):
    printed(capfd)  # Blender may still hold what earlier tests made it print.
    source = add_poly(WAVE)
    source.data.bevel_depth = 0.1
    add_hook(source, hook := add_object(None, "Hook"), 1)
    activate(source)
    tube = held(thickness=0.6)
    key(tube, "location", {1: 0, 2: -9}, index=2)
    key(hook, "location", {1: 0, 2: 4}, index=2)
    assert source.hide_render
    assert rendered_centres((1, 4.5), (1, 2), tmp_path) == [0, 1]
    assert "Dependency cycle" not in printed(capfd)


def test_detaching_a_hooked_tube_leaves_no_driver():
    source, hook = add_poly(WAVE), add_object(None, "Hook")
    add_hook(source, hook, 1)
    key(hook, "location", {1: 0, 9: 4}, index=2)
    activate(source)
    tube = held()
    bpy.context.scene.frame_set(9)
    assert evaluated_vertices(tube)[:, 2].max() > 4.5
    bpy.ops.hermite.detach()
    assert (tube.animation_data, tube.data.animation_data, list(tube.keys())) == (None, None, [])


def test_a_source_that_gets_keyframes_takes_the_lead():
    source, tube = add_poly(WAVE), held()
    key(source, "location", {1: 0, 10: 4}, index=2)
    bpy.context.scene.frame_set(10)
    assert (place_of(source)[2, 3], place_of(tube)[2, 3]) == (4, 4)


@pytest.mark.parametrize("is_animated", [False, True])
@pytest.mark.parametrize("linked", [False, True])
def test_a_duplicate_has_points_of_its_own_unless_it_is_linked(linked, is_animated):
    source = add_poly(WAVE)
    if is_animated:
        key(source, "scale", {1: 1, 10: 2}, index=0)
    tube = held(thickness=0)
    bpy.ops.object.duplicate(linked=linked)
    copy = bpy.context.active_object
    copy.location.z = 10
    lift(copy.hermite.source, 3)
    assert (height_of(tube), height_of(copy)) == (3 if linked else 0.5, 13)
    assert (tube.hermite.source, len(names())) == (source, 4)
    assert place_of(source)[2, 3] == 0


def test_a_duplicate_on_a_surface_has_the_shape_of_its_original():
    bpy.ops.mesh.primitive_plane_add(size=40)
    floor = bpy.context.object
    add_hair(WAVE)
    bpy.ops.hermite.add_modifier(levels=0)
    tube = held(surface=floor.name, thickness=0, tangents="AUTO")
    bpy.ops.object.duplicate()
    update()
    assert_allclose(points_of(bpy.data.objects[f"{tube.name}.001"]), points_of(tube), atol=1e-5)


def test_a_duplicate_does_not_bring_back_a_deleted_source():
    source = add_poly(WAVE)
    tube = held(thickness=0)
    activate(source).hide_set(False)
    bpy.ops.object.delete()
    activate(tube)
    bpy.ops.object.duplicate()
    update()
    assert [obj.hermite.problem for obj in bpy.context.scene.objects] == [
        "the source was deleted"
    ] * 2


def test_the_points_of_a_duplicate_are_out_of_sight_too():
    add_poly(WAVE)
    held()
    bpy.ops.object.duplicate()
    update()
    assert not bpy.context.active_object.hermite.source.visible_get()


def test_undoing_into_edit_mode_shows_the_points():
    add_poly(WAVE)
    held()
    for step in (update, *[bpy.ops.hermite.toggle_points] * 2, bpy.ops.object.duplicate):
        step()
        bpy.ops.ed.undo_push()
    for _ in range(2):
        bpy.ops.ed.undo()
    assert (bpy.context.mode, bpy.data.objects["Source"].visible_get()) == ("EDIT_CURVE", True)


def test_deleting_a_drawn_cable_leaves_nothing_and_undo_brings_it_back():
    add_poly(WAVE)
    held(is_drawn=True)
    bpy.ops.object.duplicate()
    bpy.ops.object.delete()
    assert names() == ["Source", "Source_refined"]
    activate(bpy.data.objects["Source_refined"])
    bpy.ops.ed.undo_push()
    bpy.ops.object.delete()
    bpy.ops.ed.undo_push()
    assert (names(), [curve for curve in bpy.data.curves if curve.users]) == ([], [])
    bpy.ops.ed.undo()
    bpy.data.objects["Source_refined"].location.z = 2
    assert place_of(bpy.data.objects["Source"])[2, 3] == 2


def test_detaching_gives_the_source_back_as_it_was():
    source = add_poly(WAVE)
    before = snapshot(source)
    held(is_drawn=True)
    bpy.ops.hermite.detach()
    bpy.ops.object.delete()
    assert (snapshot(source), source.visible_get(), len(source.constraints)) == (before, True, 0)


@pytest.mark.parametrize("kind", ["curve", "mesh", "text"])
def test_tab_leads_to_the_points_and_back(kind, tmp_path):
    if kind == "text":
        bpy.ops.object.text_add()
    elif kind == "mesh":
        bpy.ops.mesh.primitive_circle_add(vertices=8)
    else:
        add_poly(WAVE)
    name = held(thickness=0 if kind == "text" else 0.1).name
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cable.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cable.blend"))
    tube = bpy.data.objects[name]
    source = tube.hermite.source
    bpy.ops.hermite.toggle_points()
    assert (source.mode, source.visible_get(), source.show_in_front) == ("EDIT", True, True)
    bpy.ops.hermite.toggle_points()
    assert (bpy.context.selected_objects, bpy.context.mode) == ([tube], "OBJECT")
    assert not source.visible_get()


def test_a_curve_without_a_body_leaves_its_source_in_sight_until_it_has_one():
    source, result = add_poly(WAVE), held(thickness=0)
    assert source.visible_get()
    result.hermite.thickness = 0.1
    assert not source.visible_get()


def test_a_part_of_a_source_holds_nothing_and_neither_does_a_scripts_result():
    edit(source := add_poly(WAVE), [0, 1, 2])
    held()
    bpy.ops.object.mode_set(mode="OBJECT")
    refine(live=True)
    assert not bpy.ops.hermite.toggle_points.poll()
    assert (list(source.keys()), len(source.constraints)) == ([], 0)


@pytest.mark.parametrize("has_thickness", [False, True])
@pytest.mark.parametrize("how", ["apply", "origin"])
def test_applying_the_transform_or_setting_the_origin_keeps_the_cable_whole(how, has_thickness):
    source, tube = add_poly(WAVE), held(thickness=0.1 * has_thickness)
    tube.location, tube.rotation_euler = (1, 2, 0), (0, 0, 1)
    before = evaluated_vertices(tube)
    if how == "apply":
        bpy.ops.object.transform_apply()
    else:
        bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY")
    assert_allclose(evaluated_vertices(tube), before, atol=1e-4)
    assert_allclose(place_of(source), place_of(tube), atol=1e-6)
    source.data.splines[0].points[1].co.z += 3
    assert evaluated_vertices(tube)[:, 2].max() > 3.4
    assert tube.hermite.problem == ""
