"""Live results whose sources move with other live results."""

import itertools

import bpy
import numpy as np
import pytest

from support.live import key, rendered_centres, update
from support.scene import WAVE, activate, add_hook, add_object, add_poly, evaluated_vertices, refine


def follow_path(obj, path):
    constraint = obj.constraints.new("FOLLOW_PATH")
    constraint.target, constraint.use_fixed_location = path, True
    path.data.use_path = True


def add_dependent(path, how):
    """The live result of a source whose first point is at the start of `path`."""
    source = add_poly(WAVE)
    carrier = source if how == "follow path" else add_object(None, "Carrier")
    follow_path(carrier, path)
    if how == "hook":
        add_hook(source, carrier, 0)
        source.modifiers[0].matrix_inverse.identity()
    elif how == "parent":
        source.parent = carrier
    elif how == "driver":
        driver = source.driver_add("location", 2).driver
        driver.type, variable = "SUM", driver.variables.new()
        variable.type = "TRANSFORMS"
        variable.targets[0].id, variable.targets[0].transform_type = carrier, "LOC_Z"
    activate(source)
    return refine(live=True)


@pytest.mark.parametrize("how", ["follow path", "hook", "parent", "driver"])
def test_a_chain_is_current_after_each_edit_and_in_each_frame(pair, how):
    source, result = pair
    last = add_dependent(add_dependent(result, how), how)
    point = source.data.splines[0].points[0]
    point.co.z = 2
    assert evaluated_vertices(last)[0, 2] == pytest.approx(2, abs=1e-5)
    key(point, "co", {1: 0, 10: 4}, index=2)
    for frame, height in ((1, 0), (10, 4), (1, 0)):
        bpy.context.scene.frame_set(frame)
        assert evaluated_vertices(last)[0, 2] == pytest.approx(height, abs=1e-5)


@pytest.mark.parametrize(
    ("seen", "is_persistent"),
    [("dependent", False), *itertools.product(["first", "second", "bystander"], [False, True])],
)
def test_a_chain_is_current_in_a_render(pair, tmp_path, recwarn, is_persistent, seen):
    source, first = pair
    key(source.data.splines[0].points[0], "co", {1: 0, 2: 4}, index=2)
    activate(first)
    second, bystander = refine(live=True, levels=0), add_poly(WAVE)
    key(bystander, "location", {1: 0, 2: 4}, index=2)
    shown = {"dependent": add_dependent(first, "hook"), "first": first, "second": second}
    shown.get(seen, bystander).data.bevel_depth = 0.6
    bpy.context.scene.render.use_persistent_data = is_persistent
    assert rendered_centres((0.35, 3.95), (1, 2), tmp_path) == [0, 1]
    assert any("a frame behind" in str(each.message) for each in recwarn) == is_persistent


def test_a_source_that_depends_on_its_own_result_does_not_run_away(pair):
    source, result = pair
    carrier = add_object(None, "Carrier")
    follow_path(carrier, result)
    add_hook(source, carrier, 0)
    source.data.splines[0].points[0].co.z = 1
    update()
    assert np.abs(evaluated_vertices(result)[0, 2]) <= 2


@pytest.mark.parametrize("is_keyed", [False, True])
@pytest.mark.parametrize("stand_in", [False, True])
def test_a_result_of_a_result_follows_a_change_of_scale(is_keyed, stand_in):
    source = add_poly(WAVE)
    if is_keyed:
        key(source, "scale", {1: 1, 10: 2}, index=0)
    refine(live=True, stand_in=stand_in, levels=1)
    second = refine(live=True, stand_in=stand_in, spacing=0.5)
    source.scale = (3, 3, 3)
    points = evaluated_vertices(second)
    assert points[-1] == pytest.approx(np.multiply(WAVE[-1], 3))
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).max() == pytest.approx(0.5, rel=0.03)


def test_a_dependent_follows_when_the_scene_changes_in_the_same_evaluation():
    source, tube = add_poly(WAVE), refine(live=True, output="MESH", thickness=0.1)
    follower = add_poly(WAVE)
    follower.constraints.new("COPY_SCALE").target = tube
    result = refine(live=True)
    bpy.context.scene.render.fps = 30
    source.scale = (2, 2, 2)
    update()
    assert result.matrix_world.to_scale()[:] == pytest.approx((2, 2, 2))


@pytest.mark.parametrize("is_held", [False, True])
def test_what_is_reshaped_and_moved_at_once_keeps_its_geometry(is_held):
    source, result = add_poly(WAVE), refine(live=True, hold_source=is_held)
    refine(live=True)
    leader, follower = (result, source) if is_held else (source, result)
    before = evaluated_vertices(follower)
    leader.location.z = 2
    follower.data.update_tag()
    assert evaluated_vertices(follower) == pytest.approx(np.add(before, (0, 0, 2)), abs=1e-5)


def test_a_chain_of_results_keeps_its_tubes_when_the_source_gets_keyframes():
    source = add_poly(WAVE)
    first = refine(live=True, stand_in=True, output="MESH", thickness=0.1)
    chain = [first, *(refine(live=True, stand_in=True, levels=0, output="MESH") for _ in range(2))]
    before = [len(evaluated_vertices(each)) for each in chain]
    key(source, "rotation_euler", {1: 1, 8: 2}, index=0)
    assert [len(evaluated_vertices(each)) for each in chain] == before


def test_a_result_follows_one_that_is_not_live_when_that_goes_with_its_held_source():
    source, _, second = add_poly(WAVE), refine(hold_source=True), refine(live=True)
    source.location.z = 2
    update()
    assert second.matrix_world.translation.z == 2


def add_carried():
    """A live result that a constraint keeps on its source, until the user transforms it."""
    source = add_poly(WAVE)
    source.constraints.new("COPY_LOCATION").target = add_object(None, "Carrier")
    activate(source)
    return refine(live=True)


def test_a_result_keeps_its_spacing_when_its_carried_source_is_scaled():
    carried = add_carried()
    activate(carried)
    dependent = refine(live=True, detail="SPACING", spacing=0.1)
    update()
    carried.scale = (2, 2, 2)
    update()
    points = [dependent.matrix_world @ each.co.xyz for each in dependent.data.splines[0].points]
    assert np.linalg.norm(np.diff(points, axis=0), axis=1) == pytest.approx(0.1, rel=0.1)


def test_a_hook_follows_a_carried_result_that_is_moved():
    carried, hooked = add_carried(), add_poly(WAVE)
    add_hook(hooked, carried, 0)
    activate(hooked)
    dependent = refine(live=True)
    update()
    carried.location.z = 2
    assert evaluated_vertices(dependent)[0, 2] == pytest.approx(2)


@pytest.mark.parametrize("has_modifier", [False, True])
def test_the_result_of_a_result_follows_when_that_is_no_longer_held_back(has_modifier):
    source = add_poly(WAVE)
    first = refine(live=True, levels=1)
    if has_modifier:
        first.modifiers.new("Array", "ARRAY")
    activate(first)
    second = refine(live=True, levels=1)
    activate(first)
    bpy.ops.object.mode_set(mode="EDIT")
    source.data.splines[0].points[1].co.z = 3
    update()
    bpy.ops.object.mode_set(mode="OBJECT")
    update()
    assert second.data.splines[0].points[4].co.z == 3
