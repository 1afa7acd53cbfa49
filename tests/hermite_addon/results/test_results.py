"""Results among the other things that users do to objects."""

import bpy
import numpy as np
import pytest
from mathutils import Matrix
from numpy.testing import assert_allclose

from support.live import update
from support.scene import (
    WAVE,
    activate,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    points_of,
    refine,
)


def test_a_mesh_result_keeps_its_weights_skin_and_attributes_at_other_levels():
    add_poly(WAVE)
    result = refine(output="MESH", levels=1)
    result.vertex_groups.new(name="Tail").add([10], 0.5, "REPLACE")
    result.data.attributes.new("wear", "FLOAT", "POINT").data[0].value = 7
    bpy.ops.object.modifier_add(type="SKIN")
    result.data.skin_vertices[0].data[0].radius = (2, 2)
    result.hermite.levels = 3
    mesh = result.data
    assert (len(mesh.vertices), result.hermite.problem) == (41, "")
    assert_allclose(points_of(result)[::8], WAVE)
    assert [(group.group, group.weight) for group in mesh.vertices[40].groups] == [(0, 0.5)]
    assert (mesh.attributes["wear"].data[0].value, mesh.skin_vertices[0].data[0].radius[0]) == (
        7,
        2,
    )
    result.hermite.levels = 2
    assert (len(mesh.vertices), result.hermite.problem) == (21, "")


def test_a_radius_of_the_users_own_on_a_mesh_is_an_edit():
    add_poly(WAVE)
    result = refine(output="MESH")
    result.data.attributes.new("radius", "FLOAT", "POINT").data[0].value = 7
    result.hermite.scheme = "HB_LR"
    assert "edits of its own" in result.hermite.problem


def test_a_part_stays_on_its_spline_when_others_go_or_it_grows():
    source = None
    for y in (0, 10, 20):
        source = add_poly(np.add(WAVE, (0, y, 0)), to=source)
    edit(source, [], [1, 2, 3], [])
    result = refine(live=True)
    before = points_of(result)

    def delete_first_spline():
        source.data.splines.remove(source.data.splines[0])
        update()

    bpy.ops.object.mode_set(mode="OBJECT")
    delete_first_spline()
    source.data.splines[0].points.add(1)
    source.data.splines[0].points[1].radius = 2
    update()
    assert (result.hermite.problem, result.data.splines[0].points[0].radius) == ("", 2)
    delete_first_spline()
    assert "cannot be found" in result.hermite.problem
    assert_allclose(points_of(result), before)


def test_the_source_can_be_a_child_of_its_result():
    source = add_poly(WAVE)
    result = refine(live=True)
    result.data.use_path = False
    source.parent = result
    update()
    result.location.z, source.data.splines[0].points[0].co.z = 1, 2
    assert_allclose(evaluated_vertices(result)[0], (0, 0, 3))
    assert not result.constraints


def test_linked_duplicates_share_their_shape_until_they_differ():
    source = add_poly(WAVE)
    result = refine(live=True)
    twins = []
    for _ in range(2):
        bpy.ops.object.duplicate(linked=True)
        twins.append(bpy.context.active_object)
    source.data.splines[0].points[0].co.z = 2
    update()
    assert result.data.users == 3
    twins[0].hermite.levels = 1
    bpy.ops.hermite.detach()
    source.data.splines[0].points[0].co.z = 3
    update()
    shapes = [(len(points_of(obj)), points_of(obj)[0, 2]) for obj in (result, *twins)]
    assert shapes == [(81, 3), (11, 3), (81, 2)]


def test_detach_frees_a_sheared_result_where_it_is():
    stretcher, source = add_object(None), add_poly(WAVE)
    stretcher.scale, source.rotation_euler.z = (1, 3, 1), 0.5
    child_of = source.constraints.new("CHILD_OF")
    child_of.target, child_of.set_inverse_pending = stretcher, False
    result = refine()
    before = evaluated_vertices(result)
    bpy.ops.hermite.detach()
    source.location.x = 4
    assert_allclose(evaluated_vertices(result), before, atol=1e-5)


def test_applying_the_transform_of_both_keeps_the_link():
    source = add_poly(WAVE)
    result = refine(live=True)
    source.location, source.scale = (1, 2, 3), (2, 2, 2)
    activate(source, result)
    bpy.ops.object.transform_apply()
    source.data.splines[0].points[0].co.z = 9
    assert_allclose(evaluated_vertices(result)[0], (1, 2, 9))


def test_a_setting_changed_in_edit_mode_takes_effect_on_leaving_it():
    add_poly(WAVE)
    result = refine()
    bpy.ops.object.mode_set(mode="EDIT")
    result.hermite.levels = 1
    bpy.ops.object.mode_set(mode="OBJECT")
    assert (len(points_of(result)), result.hermite.problem) == (11, "")


def test_an_overridden_result_cannot_be_detached(tmp_path):
    add_poly(WAVE)
    library = str(tmp_path / "library.blend")
    bpy.data.libraries.write(library, {refine()})
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(library, link=True) as (_, linked):
        linked.objects = ["Source_refined"]
    bpy.context.collection.objects.link(linked.objects[0])
    activate(linked.objects[0].override_hierarchy_create(bpy.context.scene, bpy.context.view_layer))
    assert bpy.context.active_object.override_library
    with pytest.raises(RuntimeError, match="linked from another file"):
        bpy.ops.hermite.detach()


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("how", ["apply", "origin", "apply, as saved by 0.1.0"])
def test_update_after_applying_a_transform_stays_on_the_source(output, live, how):
    source = add_poly(WAVE)
    source.location, source.rotation_euler.z, source.scale = (1, 2, 3), 1, (2, 2, 2)
    result = refine(output=output, live=live)
    before, child = evaluated_vertices(result), add_object(None, "Child")
    child.parent = result
    if output != "MESH":
        result.data.use_path = False
    activate(result)
    child_before = np.array(child.matrix_world)
    if how == "origin":
        bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY")
    else:
        bpy.ops.object.transform_apply()
    if "0.1.0" in how:
        del result.data["hermite_marks"]
    source.location.z += 1
    bpy.ops.hermite.update(overwrite=True)
    assert_allclose(evaluated_vertices(result), np.add(before, (0, 0, 1)), atol=1e-5)
    assert_allclose(child.matrix_world, child_before, atol=1e-5)


def test_replacing_an_edit_leaves_a_result_where_the_user_has_put_it():
    source = add_poly(WAVE)
    result = refine()
    result.location.y, result.data.splines[0].points[0].co.z = 5, 7
    source.data.transform(Matrix.Translation((0, 0, 1)))
    bpy.ops.hermite.update(overwrite=True)
    assert_allclose(evaluated_vertices(result)[0], (0, 5, 1))
