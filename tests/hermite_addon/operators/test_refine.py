import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core, hermite_addon
from numpy.testing import assert_allclose, assert_array_equal

from support.geometry import circle
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_object,
    add_poly,
    edit,
    points_of,
    printed,
    refine,
    snapshot,
)

OCTAGON = circle(np.arange(8) * np.pi / 4)[0]


@pytest.mark.parametrize("scheme", ["IHB", "HB_LR"])
def test_the_default_circle_comes_out_round(scheme):
    source = add_circle()
    before = snapshot(source)
    result = refine(scheme=scheme)
    assert len(points_of(result)) == 64
    assert_allclose(np.linalg.norm(points_of(result), axis=1), 1, rtol=0, atol=1e-6)
    assert result.data.splines[0].use_cyclic_u
    assert result.data.splines[0].type == "POLY"
    assert result.name == f"{source.name}_refined"
    assert bpy.context.active_object == result
    assert bpy.context.selected_objects == [result]
    assert snapshot(source) == before


@pytest.mark.parametrize("order", [1, 2, 3])
def test_handles_give_their_directions_whatever_their_lengths(order):
    tangents = np.array([(1, 1, 0), (1, 0, 0), (1, -1, 0), (1, 0, 1), (1, 1, -1), (1, 0, 0)])
    lengths = np.array([0.25, 4, 1, 1 / 64, 2, 0.5])[:, None]
    add_bezier(WAVE, -tangents / lengths, tangents * lengths)
    expected = core.refine(core.HermiteData(WAVE, tangents), 3, order=order)
    assert_allclose(
        points_of(refine(scheme="HB_LR", order=order, levels=3)), expected.points, atol=1e-6
    )


def test_poly_nurbs_and_ignored_handles_get_estimated_tangents():
    source = add_poly(WAVE)
    add_poly(WAVE, to=source, kind="NURBS")
    add_bezier(WAVE, "VECTOR", to=source)
    expected = core.refine(core.HermiteData.from_points(WAVE)).points
    result = refine()
    assert_allclose([points_of(result, 0), points_of(result, 1)], [expected] * 2, atol=1e-6)
    assert np.abs(points_of(result, 2) - expected).max() > 0.1
    activate(source)
    assert_allclose(points_of(refine(tangents="ESTIMATED"), 2), expected, atol=1e-6)


def test_each_selected_curve_gets_a_result_and_other_objects_are_skipped(capfd):
    first, second = add_circle(), add_poly(WAVE)
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.active_object
    activate(second, first, cube, add_object(None, "Empty"))
    bpy.ops.hermite.refine()
    assert {obj.hermite.source for obj in bpy.context.selected_objects} == {first, second}
    assert bpy.context.active_object.hermite.source == second
    warnings = printed(capfd)
    assert f'Skipped "{cube.name}"' in warnings
    assert 'Skipped "Empty"' in warnings


@pytest.mark.parametrize("setup", ["plain", "parent", "constraint", "sheared constraint", "delta"])
def test_the_result_sits_on_the_source_under_any_transform(setup):
    other = add_object(None, "Other")
    other.scale, other.rotation_euler, other.location = (1, 3, 0.5), (0.2, 0.4, 1), (4, 5, 6)
    source = add_circle(location=(1, 2, 3), rotation=(0.3, 0.5, 0.7))
    source.scale = (-2, 1, 0.5)
    if setup == "parent":
        source.parent = other
        source.matrix_parent_inverse.translation = (1, 0, 0)
    elif setup == "delta":
        source.delta_location, source.rotation_mode = (1, 1, 1), "QUATERNION"
    elif setup != "plain":
        kind = "COPY_LOCATION" if setup == "constraint" else "CHILD_OF"
        source.constraints.new(kind).target = other
        if kind == "CHILD_OF":
            source.constraints[0].set_inverse_pending = False
    result = refine()
    assert_allclose(result.matrix_world, source.matrix_world, atol=1e-6)
    assert_allclose(np.linalg.norm(points_of(result), axis=1), 1, atol=1e-6)


def test_the_result_goes_into_the_sources_collection():
    source, roads = add_circle(), bpy.data.collections.new("Roads")
    bpy.context.scene.collection.children.link(roads)
    roads.objects.link(source)
    bpy.context.scene.collection.objects.unlink(source)
    activate(source)
    assert list(refine().users_collection) == [roads]


@pytest.mark.parametrize(
    ("closed", "chosen", "join", "runs", "cyclic"),
    [
        (False, [0, 1, 2, 5, 6], False, [[0, 1, 2], [5, 6]], False),
        (False, [0, 1, 6, 7], False, [[0, 1], [6, 7]], False),
        (False, [0, 1, 3], False, [[0, 1]], False),
        (False, [0, 2, 5], True, [[0, 2, 5]], False),
        (True, [0, 1, 3, 4, 7], False, [[3, 4], [7, 0, 1]], False),
        (True, [0, 1, 7], True, [[7, 0, 1]], False),
        (True, [0, 2, 4, 7], True, [[0, 2, 4, 7]], True),
        (True, range(8), False, [range(8)], True),
    ],
)
def test_edit_mode_refines_runs_of_selected_points(closed, chosen, join, runs, cyclic):
    source = add_poly(OCTAGON, closed)
    add_poly(WAVE, to=source)
    edit(source, chosen, [])
    result = refine(levels=1, join=join)
    assert [spline.use_cyclic_u for spline in result.data.splines] == [cyclic] * len(runs)
    for number, run in enumerate(runs):
        assert_allclose(points_of(result, number)[::2, :2], OCTAGON[list(run)], atol=1e-7)
    assert bpy.context.mode == "EDIT_CURVE"
    assert bpy.context.active_object == source


def test_edit_mode_with_several_objects_and_unsaved_edits():
    first, second, third = add_circle(), add_circle(), add_circle()
    for obj, chosen in ((first, [0, 1]), (second, [1, 2, 3]), (third, [])):
        for number, point in enumerate(obj.data.splines[0].bezier_points):
            point.select_control_point = number in chosen
    activate(first, second, third)
    bpy.ops.object.mode_set(mode="EDIT")
    first.data.splines[0].bezier_points[0].co.z = 2
    bpy.ops.hermite.refine(levels=1)
    results = {obj.hermite.source: obj for obj in bpy.data.objects if "_refined" in obj.name}
    assert {source: len(points_of(result)) for source, result in results.items()} == {
        first: 3,
        second: 5,
    }
    assert points_of(results[first])[0, 2] == 2


def test_a_pair_beyond_the_guarantee_gives_a_result_and_names_its_points(capfd):
    tangents = np.array([(1, 0), (1, 0), (-1, 0.7), (0, 1)])
    add_bezier([(0, 0), (1, 0), (2, 0), (2, 2)], -tangents, tangents)
    assert len(points_of(refine(levels=2))) == 13
    assert "spline 0 points 1-2: handles turn so far" in printed(capfd)


@pytest.mark.parametrize(
    ("make", "settings", "message"),
    [
        (
            add_circle,
            {"levels": 22},
            "16,777,216 points would be more than the limit of 10,000,000",
        ),
        (add_circle, {"tolerance": 1e-9}, "cannot be met"),
        (lambda: add_poly([(0, 0), (1, np.nan), (2, 0)]), {}, "spline 0 point 1 .*not a finite"),
        (lambda: add_poly([(1, 1), (1, 1)]), {}, "two distinct points"),
        (lambda: add_object(bpy.data.curves.new("", "CURVE")), {}, "it is empty"),
        (lambda: edit(add_circle(), [0, 2]), {}, "two or more neighbouring points"),
        (lambda: edit(add_circle(), []), {}, "two or more neighbouring points"),
        (bpy.ops.object.camera_add, {}, "Camera objects have no curve"),
        (bpy.ops.surface.primitive_nurbs_surface_sphere_add, {}, "Surface objects have no curve"),
        (bpy.ops.mesh.primitive_cube_add, {}, "select edges in Edit Mode"),
        (lambda: None, {}, "Select a curve"),
    ],
)
def test_a_refusal_is_one_line_and_leaves_nothing_behind(make, settings, message):
    make()
    before = len(bpy.data.objects), len(bpy.data.curves), bpy.context.selected_objects
    with pytest.raises(RuntimeError, match=message) as refusal:
        bpy.ops.hermite.refine(**settings)
    assert "\n" not in str(refusal.value).strip()
    assert (len(bpy.data.objects), len(bpy.data.curves), bpy.context.selected_objects) == before


def test_the_limit_counts_all_objects():
    activate(add_circle(), add_circle())
    with pytest.raises(RuntimeError, match="16,777,216"):
        bpy.ops.hermite.refine(levels=21)


def test_the_console_functions_give_what_the_operator_gives():
    source = add_bezier(WAVE)
    source.location, source.data.bevel_depth = (1, 2, 3), 0.25
    curves = core.refine_many(hermite_addon.from_object(source), 4)
    by_script = hermite_addon.to_object(curves, "Scripted", like=source)
    assert_array_equal(points_of(by_script), points_of(refine()))
    assert (by_script.location, by_script.data.bevel_depth) == (source.location, 0.25)


def test_an_object_made_like_a_deformed_one_is_not_tied_to_it():
    source = add_poly(WAVE)
    source.shape_key_add()
    made = hermite_addon.to_object(hermite_addon.from_object(source), like=source)
    assert (len(made.constraints), made.animation_data) == (0, None)


def test_to_object_takes_flat_curves_and_refuses_four_dimensions():
    flat = core.HermiteData.from_points(OCTAGON, closed=True)
    assert_allclose(points_of(hermite_addon.to_object(flat)), np.c_[OCTAGON, [0] * 8], atol=1e-7)
    with pytest.raises(core.HermiteError, match="three dimensions"):
        hermite_addon.to_object(core.HermiteData.from_points(np.eye(4)))
    assert len(bpy.data.objects) == 1


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize("add", [add_circle, bpy.ops.mesh.primitive_circle_add])
def test_each_refinement_is_one_undo_step(mode, add):
    add()
    bpy.ops.ed.undo_push()
    bpy.ops.object.mode_set("EXEC_DEFAULT", True, mode=mode)
    bpy.ops.ed.undo_push()
    curves = len(bpy.data.curves)
    for _ in range(2):
        bpy.ops.hermite.refine("EXEC_DEFAULT", True, levels=1)
    for step, results in ((bpy.ops.ed.undo, 1), (bpy.ops.ed.undo, 0), (bpy.ops.ed.redo, 1)):
        step()
        assert (len(bpy.data.objects), len(bpy.data.curves)) == (1 + results, curves + results)
        assert bpy.context.active_object.mode == mode
