"""What a result takes over from its source: modifiers, settings and its place in renders."""

import re
from itertools import pairwise

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.modifiers import set_input
from numpy.testing import assert_allclose

from support.live import key, rendered_centres, update
from support.meshes import add_mesh
from support.scene import (
    WAVE,
    activate,
    add_hook,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    printed,
    refine,
)


@pytest.fixture
def cable():
    source = add_poly(WAVE)
    source.data.bevel_depth = 0.1
    return source


def names(obj):
    return [modifier.name for modifier in obj.modifiers]


def add_lifting_nodes(obj, height):
    tree = bpy.data.node_groups.new("Lift", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    offset = tree.interface.new_socket("Offset", socket_type="NodeSocketVector").identifier
    kinds = ("NodeGroupInput", "GeometryNodeSetPosition", "NodeGroupOutput")
    start, move, end = map(tree.nodes.new, kinds)
    tree.links.new(start.outputs[0], move.inputs[0])
    tree.links.new(start.outputs[1], move.inputs[3])
    tree.links.new(move.outputs[0], end.inputs[0])
    modifier = obj.modifiers.new("Lift", "NODES")
    modifier.node_group = tree
    if hasattr(modifier, "properties"):
        getattr(modifier.properties.inputs, offset).value = (0, 0, height)
    else:
        modifier[offset][2] = height
    obj.update_tag()


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("MIRROR", {"use_axis": (False, True, True)}),
        ("ARRAY", {"count": 3, "relative_offset_displace": (0, 1, 0)}),
        ("SCREW", {"angle": 2, "steps": 5}),
        ("SOLIDIFY", {"thickness": 0.3}),
        ("BEVEL", {"width": 0.01, "segments": 2}),
        ("DECIMATE", {"ratio": 0.5}),
        ("CAST", {"factor": 0.3}),
        ("SIMPLE_DEFORM", {"deform_method": "BEND", "angle": 1}),
    ],
)
def test_a_modifier_is_carried_over_and_follows_or_else_is_named(cable, capfd, kind, settings):
    modifier = cable.modifiers.new("Extra", kind)
    assert names(refine(levels=0)) == []
    assert 'modifier "Extra"' in printed(capfd)
    activate(cable)
    result = refine(levels=0, stand_in=True, live=True)
    assert "Extra" not in printed(capfd)
    for name, value in settings.items():
        setattr(modifier, name, value)
    assert_allclose(evaluated_vertices(result), evaluated_vertices(cable), atol=1e-5)
    cable.modifiers.clear()
    update()
    assert names(result) == []


@pytest.mark.parametrize("signed", ["here", "by another version"])
def test_the_inputs_of_nodes_are_followed_after_reopening(cable, tmp_path, signed):
    add_lifting_nodes(cable, 3)
    result, path = refine(levels=0, stand_in=True), str(tmp_path / "nodes.blend")
    if signed != "here":
        result.hermite.borrowed = re.sub(r'"Lift":"\w+"', '"Lift":"0"', result.hermite.borrowed)
    bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.open_mainfile(filepath=path)
    result = activate(bpy.data.objects["Source_refined"])
    set_input(result.hermite.source.modifiers["Lift"], "Offset", (0.0, 0.0, 9.0))
    bpy.ops.hermite.update()
    assert evaluated_vertices(result)[:, 2].min() > 8


@pytest.mark.parametrize("is_reopened", [False, True])
def test_nodes_are_carried_over_with_their_inputs(cable, tmp_path, is_reopened):
    add_lifting_nodes(cable, 3)
    if is_reopened:
        bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "nodes.blend"))
        bpy.ops.wm.open_mainfile(filepath=bpy.data.filepath)
        cable = activate(bpy.data.objects["Source"])
    result = refine(levels=0, stand_in=True)
    assert evaluated_vertices(result)[:, 2].min() > 2
    assert_allclose(evaluated_vertices(result), evaluated_vertices(cable), atol=1e-5)
    result.hermite.stand_in = False
    assert names(result) == []


@pytest.mark.parametrize("output", ["POLY", "MESH"])
@pytest.mark.parametrize("is_mesh", [False, True])
def test_nodes_that_sweep_the_source_are_carried_only_to_its_kind_of_object(is_mesh, output, capfd):
    source = add_mesh(WAVE, edges=[(0, 1), (1, 2), (2, 3)]) if is_mesh else add_poly(WAVE)
    tree = bpy.data.node_groups.new("Sweep", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = [*["GeometryNodeMeshToCurve"] * is_mesh, "GeometryNodeCurveToMesh"]
    nodes = [tree.nodes.new(kind) for kind in ("NodeGroupInput", *kinds, "NodeGroupOutput")]
    for one, other in pairwise(nodes):
        tree.links.new(one.outputs[0], other.inputs[0])
    tree.links.new(
        tree.nodes.new("GeometryNodeCurvePrimitiveCircle").outputs[0], nodes[-2].inputs[1]
    )
    source.modifiers.new("Sweep", "NODES").node_group = tree

    result, is_alike = refine(stand_in=True, output=output), is_mesh == (output == "MESH")
    assert (names(result), source.hide_render) == (["Sweep"] * is_alike, is_alike)
    assert ('"Sweep" is left out' in printed(capfd)) != is_alike


def test_what_is_part_of_the_shape_is_not_applied_twice(cable):
    cable.modifiers.new("Before the hook", "CAST")
    add_hook(cable, add_object(None, "Hook"), 1)
    cable.modifiers[1].object.location.z = 2
    cable.modifiers.new("Mirror", "MIRROR")
    activate(cable)
    result = refine(levels=0, stand_in=True)
    assert names(result) == ["Mirror"]
    assert_allclose(evaluated_vertices(result), evaluated_vertices(cable), atol=1e-5)


def test_the_users_own_modifiers_and_changes_stay(cable):
    array = cable.modifiers.new("Array", "ARRAY")
    cable.modifiers.new("Weld", "WELD")
    result = refine(stand_in=True, live=True)
    result.modifiers.new("Own", "SUBSURF")
    result.modifiers["Array"].count, array.count = 7, 3
    result.modifiers.remove(result.modifiers["Weld"])
    cable.modifiers.new("Mirror", "MIRROR")
    cable.modifiers.move(2, 0)
    update()
    assert (names(result), result.modifiers["Array"].count) == (["Mirror", "Array", "Own"], 7)
    result.hermite.stand_in = False
    assert names(result) == ["Array", "Own"]


def test_a_modifier_that_cannot_be_carried_is_named_and_the_source_still_renders(cable, capfd):
    cable.modifiers.new("Cache", "MESH_SEQUENCE_CACHE")
    result = refine(stand_in=True)
    assert (names(result), cable.hide_render) == ([], False)
    assert '"Cache" is left out' in printed(capfd)
    assert "still renders" in result.hermite.left_out


def test_settings_follow_the_source_until_the_result_has_its_own(cable):
    cable.visible_shadow = False
    result = refine(stand_in=True, live=True)
    result.data.bevel_resolution = 1
    cable.data.bevel_depth, cable.data.bevel_resolution = 0.25, 9
    update()
    assert (result.data.bevel_depth, result.data.bevel_resolution) == (0.25, 1)
    assert not result.visible_shadow


def test_a_fill_follows_when_the_source_becomes_flat(cable):
    result = refine(stand_in=True, live=True)
    cable.data.dimensions, cable.data.fill_mode = "2D", "BOTH"
    update()
    assert (result.data.dimensions, result.data.fill_mode) == ("2D", "BOTH")


@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
def test_a_point_that_a_hook_lifts_from_a_flat_source_stays_lifted(output):
    source, hook = add_poly(np.array(WAVE)[:, :2]), add_object(None, "Hook")
    add_hook(source, hook, 1)
    hook.location.z = 3
    activate(source)
    result = refine(live=True, stand_in=True, output=output)
    for dimensions in ("2D", "3D"):
        source.data.dimensions = dimensions
        update()
        assert (result.data.dimensions, result.hermite.problem) == (dimensions, "")
        assert evaluated_vertices(result)[:, 2].max() >= 3


def test_only_the_result_is_rendered(cable, tmp_path):
    key(cable, "location", {1: 0, 2: 4}, index=2)
    result = refine(stand_in=True, live=True)
    cable.data.bevel_depth, result.data.bevel_depth = 9, 0.3
    assert rendered_centres((1, 4.5), (1, 2), tmp_path) == [0, 1]


def delete(result):
    activate(result)
    bpy.ops.object.delete()


def delete_though_held(result):
    bpy.context.scene["favourite"] = result
    delete(result)


@pytest.mark.parametrize(
    "end",
    [
        lambda result: setattr(result.hermite, "stand_in", False),
        lambda result: activate(result) and bpy.ops.hermite.detach(),
        delete,
        delete_though_held,
        lambda result: bpy.data.objects.remove(result),
    ],
)
def test_the_source_renders_again_when_its_last_stand_in_is_gone(cable, tmp_path, end):
    for _ in range(2):
        activate(cable)
        refine(stand_in=True)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cable.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cable.blend"))
    source, *results = bpy.data.objects
    for result in results:
        update()
        assert source.hide_render
        end(result)
    update()
    assert not source.hide_render
    assert "hermite_hidden" not in source


def test_a_source_that_the_user_disabled_stays_so(cable):
    cable.hide_render = True
    refine(stand_in=True).hermite.stand_in = False
    assert cable.hide_render


def test_a_duplicate_of_the_source_renders_unless_its_result_came_along(cable):
    result = refine(stand_in=True)
    for chosen, is_hidden in (([cable], False), ([cable, result], True)):
        activate(*chosen)
        bpy.ops.object.duplicate()
        update()
        assert bpy.context.active_object.hide_render == is_hidden


@pytest.mark.parametrize("why", ["part", "edges", "bare", "script"])
def test_a_source_that_is_not_replaced_still_renders(cable, why):
    if why == "part":
        edit(cable, [0, 1, 2])
    elif why == "bare":
        cable.data.bevel_depth = 0
    result = refine(stand_in=why != "script", output="MESH" if why == "edges" else "POLY")
    assert not cable.hide_render
    assert ("only a part" in result.hermite.left_out) == (why == "part")


def test_a_live_stand_in_comes_to_rest(cable):
    cable.modifiers.new("Array", "ARRAY")
    key(cable.modifiers[0], "count", {1: 1, 9: 5})
    key(cable.data, "bevel_factor_end", {1: 0.5, 9: 1})
    key(cable, "location", {1: 0, 9: 4}, index=2)
    result = refine(stand_in=True, live=True)
    ledgers = set()
    for frame in (1, 5, 9):
        bpy.context.scene.frame_set(frame)
        ledgers.add(result.hermite.borrowed)
    assert len(ledgers) == 1
    assert np.ptp(evaluated_vertices(result)[:, 0]) > 25


@pytest.mark.parametrize("output", ["POLY", "MESH"])
def test_every_kind_of_modifier_is_copied_or_named(output):
    bpy.ops.mesh.primitive_circle_add(vertices=4)
    source = bpy.context.active_object
    kinds = bpy.types.Modifier.bl_rna.properties["type"].enum_items.keys()
    for kind in kinds:
        if "GREASE" not in kind and (modifier := source.modifiers.new(kind, kind)):
            modifier.show_viewport = False
    result = refine(stand_in=True, output=output)
    named = [name for name in names(source) if f'"{name}"' in result.hermite.left_out]
    assert sorted(named + names(result)) == sorted(names(source))
    assert len(names(result)) > 15
    result.hermite.stand_in = False
    assert names(result) == []


def test_undo_takes_the_source_out_of_renders_and_back_with_its_result(cable):
    refine(stand_in=True)
    bpy.ops.ed.undo_push()
    bpy.ops.object.delete()
    bpy.ops.ed.undo_push()
    for step, is_hidden in ((bpy.ops.ed.undo, True), (bpy.ops.ed.redo, False)):
        step()
        update()
        assert bpy.data.objects["Source"].hide_render == is_hidden


def test_a_result_of_a_result_takes_over_what_that_has_taken_over(cable):
    refine(live=True, stand_in=True, levels=1)
    second = refine(live=True, stand_in=True, levels=1)
    cable.data.extrude = 0.25
    update()
    assert second.data.extrude == 0.25
    cable.modifiers.new("Array", "ARRAY")
    update()
    assert names(second) == ["Array"]
