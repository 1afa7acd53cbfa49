import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from numpy.testing import assert_allclose, assert_array_equal

from support.live import height_of, key, lift, rendered_centres, update
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    exclude,
    points_of,
    refine,
    values_of,
)


def test_changing_a_setting_updates_the_result_in_place():
    add_poly(WAVE)
    result = refine()
    result.name, data = "Road", result.data
    result.data.materials.append(bpy.data.materials.new("Asphalt"))
    result.modifiers.new("Mirror", "MIRROR")
    result.hermite.scheme, result.hermite.levels, result.hermite.output = "HB_LR", 2, "BEZIER"
    expected = core.refine(core.HermiteData.from_points(WAVE), 2, order=3).points
    assert_allclose(points_of(result), expected, atol=1e-6)
    assert (result.name, result.data, len(result.modifiers), len(data.materials)) == (
        "Road",
        data,
        1,
        1,
    )
    assert data.splines[0].type == "BEZIER"


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
def test_a_result_that_is_not_live_waits_for_update(output):
    source = add_poly(WAVE)
    result = refine(output=output)
    source.location.x = 2
    lift(source, 3)
    assert (points_of(result)[16, 2], result.location.x) == (0.5, 0)
    activate(source)
    bpy.ops.hermite.update()
    assert (points_of(result)[16, 2], result.location.x) == (3, 2)


def test_select_source_and_detach(pair):
    source, result = pair
    source.hide_set(True)
    bpy.ops.hermite.select_source()
    assert bpy.context.selected_objects == [source]
    bpy.ops.hermite.detach()
    lift(source, 3)
    assert height_of(result) == 0.5
    assert source.users == 1
    assert not bpy.ops.hermite.update.poll()


def test_follows_points_in_both_modes_and_new_ones(pair):
    source, result = pair
    lift(source, 2)
    assert height_of(result) == 2
    edit(activate(source), [5])
    lift(source, 3)
    assert height_of(result) == 3
    bpy.ops.curve.extrude()
    lift(source, 1, point=6)
    assert len(evaluated_vertices(result)) == 97


def test_follows_a_radius_there_and_back(pair):
    source, result = pair
    for radius in (3, 1):
        source.data.splines[0].points[1].radius = radius
        update()
        assert values_of(result, "radius").max() == radius


def test_follows_the_transform_until_the_user_moves_it_away(pair):
    source, result = pair
    source.location.z = 1
    assert height_of(result) == 1.5
    result.location.z = 10
    source.location.z = 2
    lift(source, 3)
    assert height_of(result) == 13
    result.location.z = 2
    update()
    source.location.z = 4
    assert height_of(result) == 7


def test_a_tolerance_follows_the_scale():
    source = add_circle()
    result = refine(live=True, tolerance=1e-3)
    before = len(points_of(result))
    source.scale = (4, 4, 4)
    update()
    assert len(points_of(result)) == 2 * before


def animate(source, how):
    """Make the second point rise from 0.5 at frame 1 to 4.5 at frame 10."""
    if how == "shape key":
        source.shape_key_add()
        owner, path, index, values = source.shape_key_add(), "value", -1, (0, 1)
        owner.data[1].co.z = 4.5
    elif how == "point":
        owner, path, index, values = source.data.splines[0].points[1], "co", 2, (0.5, 4.5)
    else:
        owner, path, index, values = source, "location", 2, (0, 4)
        if how == "hook":
            hook = source.modifiers.new("Hook", "HOOK")
            hook.object = owner = add_object(None)
            hook.vertex_indices_set([1])
    key(owner, path, dict(zip((1, 10), values, strict=True)), index)


@pytest.mark.parametrize("hidden", [None, "hide_viewport", "eye", "excluded"])
@pytest.mark.parametrize("how", ["point", "shape key", "hook", "object"])
def test_follows_animation_even_of_a_hidden_source(pair, how, hidden):
    source, result = pair
    animate(source, how)
    source.hide_viewport = hidden == "hide_viewport"
    source.hide_set(hidden == "eye")
    if hidden == "excluded":
        exclude(source)
    for frame, height in ((1, 0.5), (10, 4.5), (1, 0.5)):
        bpy.context.scene.frame_set(frame)
        assert height_of(result) == pytest.approx(height)


@pytest.mark.parametrize("how", ["point", "shape key", "hook", "object"])
def test_follows_animation_in_a_render(pair, tmp_path, how):
    source, result = pair
    animate(source, how)
    source.hide_render, result.data.bevel_depth = True, 0.3
    assert rendered_centres((1, 4.5), (1, 10), tmp_path) == [0, 1]


@pytest.mark.parametrize("how", ["point", "shape key", "hook"])
def test_a_deformed_mesh_result_keeps_its_drivers_when_its_size_changes(how):
    animate(source := add_poly(WAVE), how)
    activate(source)
    result = refine(live=True, output="MESH")
    drivers = result.data.animation_data.as_pointer()
    result.hermite.levels = 3
    assert result.data.animation_data.as_pointer() == drivers
    bpy.context.scene.frame_set(10)
    assert evaluated_vertices(result)[8, 2] == pytest.approx(4.5)


def test_follow_path_and_a_result_of_the_result_follow_too(pair):
    source, result = pair
    second = refine(live=True, levels=0)
    rider = add_object(None)
    path = rider.constraints.new("FOLLOW_PATH")
    path.target, path.use_fixed_location, path.offset_factor = result, True, 0
    source.location.x = 2
    lift(source, 3, point=0)
    assert_allclose(rider.matrix_world.translation, (2, 0, 3), atol=1e-5)
    assert_allclose(evaluated_vertices(second)[0], (2, 0, 3))


def test_nothing_is_written_unless_something_relevant_changed(pair):
    source, result = pair
    other = add_circle()
    update()
    touched = []

    def watch(_scene, depsgraph):
        touched.extend(change.id.original for change in depsgraph.updates)

    bpy.app.handlers.depsgraph_update_post.append(watch)
    try:
        result.data["hermite_shape"] = "would count as an edit, if a write were tried"
        other.location.x, source.data.resolution_u = 1, 3
        update()
        bpy.context.scene.frame_set(5)
        assert result.hermite.problem == ""
        touched.clear()
        update()
        assert touched == []
    finally:
        bpy.app.handlers.depsgraph_update_post.remove(watch)


def test_a_part_is_remembered_while_it_makes_sense():
    source = add_poly(WAVE)
    add_poly(WAVE, to=source)
    edit(source, [0, 1, 2], [])
    result = refine(live=True)
    bpy.ops.curve.select_all(action="DESELECT")
    source.data.splines[1].points[0].select = True
    bpy.ops.curve.delete(type="VERT")
    lift(source, 2)
    assert (len(points_of(result)), height_of(result), result.hermite.problem) == (33, 2, "")

    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.curve.switch_direction()
    update()
    assert "changed their order" in result.hermite.problem
    bpy.ops.curve.switch_direction()
    update()
    assert result.hermite.problem == ""
    bpy.ops.curve.subdivide()
    update()
    assert "added or removed" in result.hermite.problem
    assert (len(points_of(result)), height_of(result)) == (33, 2)


def test_an_unrefinable_source_leaves_the_last_shape_until_it_is_mended(pair):
    source, result = pair
    lift(source, np.nan)
    assert "not a finite number" in result.hermite.problem
    assert height_of(result) == 0.5
    lift(source, 2)
    assert (height_of(result), result.hermite.problem) == (2, "")


@pytest.mark.parametrize("in_viewport", [True, False])
def test_a_deleted_source_leaves_the_last_shape_in_place(pair, in_viewport):
    source, result = pair
    source.location.z = 1
    activate(source)
    if in_viewport:
        bpy.ops.object.delete()
    else:
        bpy.data.objects.remove(source)
    assert height_of(activate(result)) == 1.5
    with pytest.raises(RuntimeError, match="source was deleted"):
        bpy.ops.hermite.update()


@pytest.mark.parametrize(
    ("output", "change"),
    [
        ("POLY", lambda data: setattr(data.splines[0].points[3], "co", (7, 7, 7, 1))),
        ("POLY", lambda data: setattr(data.splines[0].points[3], "radius", 2)),
        ("POLY", lambda data: data.splines.new("BEZIER")),
        (
            "BEZIER",
            lambda data: setattr(data.splines[0].bezier_points[3], "handle_left", (7, 7, 7)),
        ),
        ("MESH", lambda data: setattr(data.vertices[3], "co", (7, 7, 7))),
    ],
)
def test_the_users_own_edits_are_only_overwritten_on_request(output, change):
    source = add_poly(WAVE)
    result = refine(live=True, output=output)
    change(result.data)
    lift(source, 3)
    result.hermite.scheme = "IHB"
    assert "edits of its own" in result.hermite.problem
    with pytest.raises(RuntimeError, match="edits of its own"):
        bpy.ops.hermite.update()
    assert points_of(result)[16, 2] == 0.5
    bpy.ops.hermite.update(overwrite=True)
    assert (points_of(result)[16, 2], result.hermite.problem) == (3, "")


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
def test_looking_at_a_result_in_edit_mode_or_shading_it_is_no_edit(output):
    source = add_poly(WAVE)
    result = refine(live=True, output=output)
    bpy.ops.object.mode_set(mode="EDIT")
    lift(source, 2)
    bpy.ops.object.mode_set(mode="OBJECT")
    bpy.ops.object.shade_flat()
    lift(source, 3)
    assert (points_of(result)[16, 2], result.hermite.problem) == (3, "")
    assert output == "MESH" or not result.data.splines[0].use_smooth


def test_problem_points_can_be_selected():
    tangents = np.array([(1, 0), (1, 0), (-1, 0.7), (0, 1)])
    source = add_bezier([(0, 0), (1, 0), (2, 0), (2, 2)], -tangents, tangents)
    refine()
    bpy.ops.hermite.select_problems()
    assert source.mode == "EDIT"
    assert_array_equal(values_of(source, "select_control_point"), [False, True, True, False])


@pytest.mark.parametrize("asked", ["when it is made", "later"])
def test_detect_is_asked_once_and_editing_never_changes_its_answer(asked):
    source = add_poly([(0, 0), (4, 0), (4, 1), (2, 1), (2, 3), (0, 3)], closed=True)
    result = refine(live=True, tangents="AUTO", kind="SKETCH" if asked == "later" else "DETECT")
    if asked == "later":
        result.hermite.kind = "DETECT"
    assert result.hermite.kind == "OUTLINE"
    for point, place in zip(source.data.splines[0].points, WAVE, strict=True):
        point.co.xyz = place
    update()
    assert result.hermite.kind == "OUTLINE"
    result.hermite.kind = "DETECT"
    assert result.hermite.kind == "SKETCH"
