from itertools import pairwise

import addon_utils
import bpy
import extension
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core, hermite_addon
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.modifiers import set_input
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.tubes import to_mesh
from numpy.testing import assert_allclose, assert_array_equal

from support.geometry import circle, ring, unit, wander
from support.nodes import add_modifier, evaluated_splines, wrap
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_curve,
    add_poly,
    evaluated_vertices,
    printed,
)


def assert_matches(obj, curves, levels, order):
    found = evaluated_splines(obj, "hermite_tangent")
    for (points, tangents), fine in zip(
        found, core.refine_many(curves, levels, order=order), strict=True
    ):
        assert_allclose(points, fine.points, rtol=0, atol=1e-5 * np.ptp(fine.points, axis=0).max())
        assert_allclose(tangents, fine.tangents, rtol=0, atol=2e-3)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 7])
@pytest.mark.parametrize("seed", range(3))
def test_random_curves_with_corners_match_the_core(order, seed):
    rng, source, curves = np.random.default_rng(seed), add_curve(), []
    for closed in (False, True) * 4:
        count = rng.integers(3 if closed else 2, 9)
        points, tangents = (ring if closed else wander)(rng, count)
        kinks = (rng.random((count, 1)) < rng.choice([0, 0.4])) * rng.normal(size=(count, 3))
        incoming = unit(tangents + 0.5 * kinks)
        add_bezier(
            points, -incoming * rng.uniform(0.2, 2), tangents * rng.uniform(0.2, 2), closed, source
        )
        curves.append(core.HermiteData(points, tangents, closed, incoming=incoming))
    add_modifier(levels=4, order=order)
    assert_matches(source, curves, 4, order)


@pytest.mark.parametrize("order", [1, 3])
def test_other_spline_types_get_the_cores_estimate(order):
    rng, source = np.random.default_rng(1), add_curve()
    shapes = [(WAVE, False), (WAVE, True), (WAVE[:2], False), (WAVE[:2], True), (WAVE[:3], False)]
    shapes += [(rng.normal(size=(9, 3)), False), ([(0, 0, 0), (0, 0, 1)], True)]
    for number, (points, closed) in enumerate(shapes):
        add_poly(points, closed, source, "NURBS" if number % 2 else "POLY")
    add_modifier(levels=3, order=order)
    assert_matches(source, [core.HermiteData.from_points(*shape) for shape in shapes], 3, order)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_messy_splines_come_out_as_from_the_operator(order):
    none, back = np.zeros((6, 3)), np.array([(-1, 0, 0)] * 2)
    source = add_poly(np.array(WAVE)[[0, 0, 1, 2, 2, 2, 3, 0]], closed=True)
    add_bezier(WAVE, none, none, to=source)
    add_bezier(WAVE, none, none + (0.5, 0.5, 0), closed=True, to=source)  # noqa: RUF005
    add_bezier(WAVE, "VECTOR", closed=True, to=source)
    add_bezier(WAVE[:2], "AUTO", closed=True, to=source)
    add_bezier([(0, 0), (1, 0)], -back, back, to=source)
    add_bezier(
        [(-1, 1), (0, 0), (0, 0), (1, 1)],
        [(0, 1), (-1, 0), (0, 0), (-1, 0)],
        [(0, -1), (0, 0), (0, 1), (1, 0)],
        to=source,
    )
    curves = hermite_addon.from_object(source)
    add_modifier(levels=3, order=order)
    assert_matches(source, curves, 3, order)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(
    ("points", "handles"),
    [
        ([(0, 0), (2, 1), (4, 0)], [(1, 1), (1, 0), (1, -1)]),
        ([(0, 0), (2, 0), (4, 1)], [(-1, 0), (-1, 0), (1, 1)]),
        ([(0, 0), (2, 1), (4, 0)], [(1, 1), (0, 0), (1, -1)]),
        ([(0, 0), (2, 1), (2.000001, 1), (4, 0)], [(1, 0), (1, 1), (1, -1), (1, 0)]),
    ],
    ids=["smooth", "backwards", "no handle", "repeated"],
)
def test_handles_in_line_keep_the_other_rules(points, handles, order):
    source = add_bezier(points, np.multiply(handles, -0.25), np.multiply(handles, 0.5))
    curves = hermite_addon.from_object(source)
    add_modifier(levels=3, order=order)
    assert_matches(source, curves, 3, order)


@pytest.mark.parametrize(("order", "keep_shape"), [(1, False), (2, False), (3, False), (2, True)])
def test_points_that_make_no_curve_give_no_nan(order, keep_shape):
    source = add_poly([(1, 1)])
    for closed in (False, True):
        add_poly([(1, 1)], closed, source)
        add_poly([(2, 2)] * 3, closed, source)
        add_poly([(1, 1), (2, 2)], closed, source, "NURBS")
        add_poly([(0, 0), (5, 0), (4, 0), (9, 0), (0, 0)], closed, source)
        add_bezier([(2, 2)] * 2, "AUTO", None, closed, source)
    add_poly([(1e4, 0), (1e4 + 0.002, 0.001), (1e4, 0.003)], to=source)
    add_modifier(levels=10, order=order, keep_shape=keep_shape)
    assert all(np.isfinite(spline).all() for spline in evaluated_splines(source, "hermite_tangent"))


def test_a_circle_is_round_at_the_highest_level_and_more_are_not_given():
    source = add_circle()
    tree, node = wrap(add_modifier())
    levels = tree.nodes.new("ShaderNodeValue").outputs[0]
    levels.default_value = 100
    tree.links.new(levels, node.inputs["Levels"])
    ((points,),) = evaluated_splines(source)
    assert len(points) == 4 * 2**12
    assert_allclose(np.linalg.norm(points, axis=1), 1, rtol=0, atol=2e-6)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("closed", [False, True])
def test_attributes_follow_as_in_the_core(order, closed):
    source, values = add_poly(WAVE, closed), np.array([1, 1, 4, 2, 0.5, 1])
    bpy.ops.object.convert(target="CURVES")
    names = ("radius", "tilt", "weight")
    for name in names:
        attribute = source.data.attributes.get(name) or source.data.attributes.new(
            name, "FLOAT", "POINT"
        )
        attribute.data.foreach_set("value", values)
    add_modifier(levels=3, order=order)
    data = core.HermiteData.from_points(WAVE, closed, attributes={"value": values})
    expected = core.refine(data, 3, order=order).attributes["value"]
    shown = source.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.attributes
    for name in names:
        assert_allclose([item.value for item in shown[name].data], expected, atol=1e-6)
    assert not [name for name in shown.keys() if name.startswith("_hermite")]  # noqa: SIM118


def test_a_tangent_field_goes_before_the_handles():
    source = add_bezier(WAVE, "VECTOR")
    tree, node = wrap(add_modifier())
    node.inputs["Order"].default_value = 3
    constant = tree.nodes.new("FunctionNodeInputVector")
    constant.vector = (5, 0, 0)
    tree.links.new(constant.outputs[0], node.inputs["Tangent"])
    expected = core.refine(core.HermiteData(WAVE, [(1, 0, 0)] * 6), 4, order=3)
    assert_allclose(evaluated_splines(source)[0][0], expected.points, atol=1e-5)


def test_splines_outside_the_selection_stay_as_they_are():
    source = add_bezier(WAVE, closed=True)
    add_poly(circle([0, 2, 4])[0], closed=True, to=source)
    before = evaluated_splines(source)
    tree, node = wrap(add_modifier())
    node.inputs["Order"].default_value = 4
    tree.links.new(tree.nodes.new("GeometryNodeInputIndex").outputs[0], node.inputs["Selection"])
    untouched, (refined,) = evaluated_splines(source)
    assert_allclose(untouched, before[0], atol=1e-6)
    assert_allclose(np.linalg.norm(refined, axis=1), np.ones(48), atol=1e-6)


def test_the_group_is_made_once_and_of_blenders_own_nodes(no_groups):
    bpy.data.node_groups.new("Hermite Refine", "GeometryNodeTree")
    activate(add_circle(), add_circle())
    group = add_modifier().node_group
    group.name, count = "Renamed", len(bpy.data.node_groups)
    add_circle()
    assert add_modifier().node_group == group
    assert (group.users, len(bpy.data.node_groups), group["hermite_version"]) == (3, count, 3)
    assert all(item.description for item in group.interface.items_tree)
    for tree in bpy.data.node_groups:
        assert all(link.is_valid for link in tree.links)
        assert not any(type(node).__module__.startswith("bl_ext") for node in tree.nodes)


def test_a_group_of_another_version_is_left_alone():
    add_circle()
    old = add_modifier().node_group
    old["hermite_version"], nodes = 0, len(old.nodes)
    add_circle()
    assert add_modifier().node_group != old
    assert (old.users, len(old.nodes)) == (1, nodes)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="nodes can warn since 4.3")
def test_the_modifier_itself_warns_of_a_bevel_added_later():
    source = add_circle()
    modifier = add_modifier()
    bpy.context.view_layer.update()
    assert not modifier.node_warnings
    source.data.bevel_depth = 0.1
    bpy.context.view_layer.update()
    assert any("Use a live result" in warning.message for warning in modifier.node_warnings)


def test_it_goes_after_hooks_and_before_modifiers_that_make_a_mesh():
    source = add_circle()
    for kind in ("HOOK", "ARRAY"):
        source.modifiers.new(kind, kind)
    add_modifier()
    assert [modifier.type for modifier in source.modifiers] == ["HOOK", "NODES", "NODES", "ARRAY"]
    vertices = evaluated_vertices(source)
    assert len(vertices) == 128
    assert_allclose(np.linalg.norm(vertices[:64], axis=1), 1, atol=1e-6)


def test_curves_inside_instances_are_refined():
    source = add_circle()
    tree, node = wrap(add_modifier())
    pack, unpack = (
        tree.nodes.new(f"GeometryNode{n}") for n in ("GeometryToInstance", "RealizeInstances")
    )
    start, end = node.inputs[0].links[0].from_node, node.outputs[0].links[0].to_node
    for first, second in pairwise([start, pack, node, unpack, end]):
        tree.links.new(first.outputs[0], second.inputs[0])
    assert_allclose(np.linalg.norm(evaluated_splines(source)[0][0], axis=1), np.ones(64), atol=1e-6)


def test_a_saved_file_gives_the_same_curve_without_the_addon(tmp_path):
    source = add_bezier(WAVE)
    set_input(add_modifier(), "Order", 3)
    ((before,),) = evaluated_splines(source)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "nodes.blend"))
    addon_utils.disable(extension.MODULE)
    try:
        bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "nodes.blend"))
        assert len(before) == 81
        assert_array_equal(evaluated_splines(bpy.data.objects["Source"])[0][0], before)
    finally:
        addon_utils.enable(extension.MODULE)


def test_the_modifier_goes_before_nodes_that_make_a_mesh():
    source = add_circle()
    source.modifiers.new("Wire", "NODES").node_group = to_mesh()
    bpy.ops.hermite.add_modifier(levels=2)
    assert [modifier.name for modifier in source.modifiers] == ["Hermite Refine", "Wire"]


def test_a_failure_half_way_leaves_nothing_behind(monkeypatch, capfd, no_groups):
    def fail(*_):
        raise MemoryError

    sources = [add_circle(), add_circle()]
    sources[1].modifiers.new("Own", "ARRAY")
    activate(*sources)
    monkeypatch.setattr(hermite_addon.nodes.modifiers, "to_mesh", fail)
    with pytest.raises(RuntimeError, match="MemoryError"):
        bpy.ops.hermite.add_modifier()
    printed(capfd)
    assert [source.modifiers.keys() for source in sources] == [[], ["Own"]]
    assert not bpy.data.node_groups
