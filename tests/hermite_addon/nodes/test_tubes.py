"""The modifier's tube, and the bevel that it takes over."""

from itertools import pairwise

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.nodes import add_modifier, evaluated_mesh, wrap
from support.scene import WAVE, activate, add_circle, add_curve, add_object, add_poly, printed

LINE = [(0, 0, 0), (2, 0, 0)]


def from_unit_circle(vertices):
    return np.hypot(np.hypot(*vertices.T[:2]) - 1, vertices[:, 2])


def from_x_axis(vertices):
    return np.hypot(*vertices.T[1:])


def with_bevel(obj, **settings):
    for name, value in ({"bevel_depth": 0.1} | settings).items():
        setattr(obj.data, name, value)
    return obj


def in_order(vertices):
    return vertices[np.lexsort(vertices.round(4).T)]


def test_a_radius_makes_a_torus_of_a_circle_with_one_seam_in_its_uv_map():
    source = add_circle()
    add_modifier(levels=3, radius=0.25)
    torus = evaluated_mesh(source)
    assert len(torus.faces) == 32 * 12
    assert_allclose(from_unit_circle(torus.vertices), 0.25, atol=1e-5)
    assert all(torus.smooth)
    assert_allclose(np.ptp(torus.uv.reshape(-1, 4, 2), axis=1) * (32, 12), 1, atol=1e-3)
    assert_allclose([torus.uv.min(axis=0), torus.uv.max(axis=0)], [(0, 0), (1, 1)])


@pytest.mark.parametrize(("resolution", "caps", "smooth"), [(4, False, True), (0, True, False)])
def test_a_round_bevel_becomes_the_same_tube(resolution, caps, smooth):
    source = with_bevel(add_poly(LINE), bevel_resolution=resolution, use_fill_caps=caps)
    spline = source.data.splines[0]
    for name in ("Unused", "Rubber"):
        source.data.materials.append(bpy.data.materials.new(name))
    spline.points[1].radius, spline.use_smooth, spline.material_index = 3, smooth, 1
    bevel = evaluated_mesh(source)
    add_modifier(levels=0)
    tube, sides = evaluated_mesh(source), 4 + 2 * resolution
    assert source.data.bevel_depth == 0
    # A bevel's caps have vertices of their own.
    assert_allclose(in_order(tube.vertices), in_order(bevel.vertices[: 2 * sides]), atol=1e-6)
    assert len(tube.faces) == sides + 2 * caps
    assert (set(tube.smooth), set(tube.materials)) == ({smooth}, {"Rubber"})
    middles = np.array([tube.vertices[face].mean(axis=0) for face in tube.faces])
    assert (np.sum(tube.normals * (middles - (1, 0, 0)), axis=1) > 0).all()


def test_a_tube_has_the_curves_material():
    source = add_poly(LINE)
    source.data.materials.append(bpy.data.materials.new("Rubber"))
    add_modifier(radius=0.1)
    assert set(evaluated_mesh(source).materials) == {"Rubber"}


def test_hair_gets_the_radius_where_it_is_thickest():
    source = add_poly(LINE)
    bpy.ops.object.convert(target="CURVES")
    attributes = source.data.attributes
    radii = attributes.get("radius") or attributes.new("radius", "FLOAT", "POINT")
    radii.data.foreach_set("value", [0.004, 0.001])
    add_modifier(levels=0, radius=0.2)
    assert_allclose(np.unique(from_x_axis(evaluated_mesh(source).vertices).round(5)), [0.05, 0.2])


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"bevel_mode": "PROFILE"}, "not fully round"),
        ({"fill_mode": "HALF"}, "not fully round"),
        ({"extrude": 1}, "an extrusion"),
        ({"bevel_depth": 0, "dimensions": "2D", "fill_mode": "BOTH"}, "a fill"),
        ({"offset": 0.1}, "an offset"),
        ({"bevel_factor_end": 0.5}, "on part of it"),
    ],
)
def test_what_a_tube_would_lose_is_refused_with_advice(settings, reason, no_groups):
    source = with_bevel(add_circle(), **settings)
    depth = source.data.bevel_depth
    with pytest.raises(RuntimeError, match=f"{reason}.*Use a live result"):
        add_modifier(keep_shape=True)
    assert source.data.bevel_depth == depth
    assert (len(source.modifiers), len(bpy.data.node_groups)) == (0, 0)


def test_a_taper_an_animated_bevel_and_several_materials_are_refused():
    curve = with_bevel(add_poly(WAVE, to=add_poly(LINE))).data
    for name in ("Red", "Blue"):
        curve.materials.append(bpy.data.materials.new(name))
    curve.splines[1].material_index = 1
    with pytest.raises(RuntimeError, match="several materials"):
        add_modifier()
    taper = add_curve()
    with_bevel(add_circle(), taper_object=taper)
    with pytest.raises(RuntimeError, match="a taper"):
        add_modifier()
    with_bevel(add_circle()).data.keyframe_insert("bevel_depth")
    with pytest.raises(RuntimeError, match="an animated bevel"):
        add_modifier()


def test_a_shared_bevel_is_taken_over_only_for_all_its_objects():
    first = with_bevel(add_circle())
    second = add_object(first.data)
    with pytest.raises(RuntimeError, match="shared with other objects"):
        add_modifier()
    activate(first, second)
    add_modifier()
    for obj in (first, second):
        assert_allclose(from_unit_circle(evaluated_mesh(obj).vertices), 0.1, atol=1e-5)


def test_a_script_still_skips_a_bevelled_curve_among_others(capfd):
    bevelled = with_bevel(add_circle())
    activate(add_circle(), bevelled)
    add_modifier(levels=2)
    assert "Skipped" in printed(capfd)
    assert (len(bevelled.modifiers), bevelled.data.bevel_depth) == (0, np.float32(0.1))


def test_mesh_modifiers_get_the_tube():
    source = with_bevel(add_circle())
    source.modifiers.new("Array", "ARRAY")
    add_modifier(levels=2)
    vertices = evaluated_mesh(source).vertices
    assert len(vertices) == 2 * 16 * 12
    assert_allclose(from_unit_circle(vertices[: 16 * 12]), 0.1, atol=1e-5)
    assert not any(getattr(modifier, "node_warnings", ()) for modifier in source.modifiers)


def test_a_mesh_beside_the_curves_in_an_instance_is_left_as_it_is():
    source = add_poly(WAVE)
    tree, node = wrap(add_modifier())
    for name, value in {"Radius": 0.1, "Material": bpy.data.materials.new("Rubber")}.items():
        node.inputs[name].default_value = value
    cube, join, pack, unpack = (
        tree.nodes.new(f"GeometryNode{kind}")
        for kind in ("MeshCube", "JoinGeometry", "GeometryToInstance", "RealizeInstances")
    )
    start, end = node.inputs[0].links[0].from_node, node.outputs[0].links[0].to_node
    for first, second in [(cube, join), *pairwise([start, join, pack, node, unpack, end])]:
        tree.links.new(first.outputs[0], second.inputs[0])
    materials = evaluated_mesh(source).materials
    assert (materials.count(None), materials.count("Rubber")) == (6, 80 * 12 + 2)
