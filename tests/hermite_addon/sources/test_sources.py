import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from numpy.testing import assert_allclose, assert_array_equal

from support.geometry import circle, distance_to_polyline
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_hook,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    points_of,
    printed,
    refine,
    snapshot,
    values_of,
)


def area_of(obj):
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return sum(face.area for face in shown.to_mesh().polygons)


def add_mesh(vertices, edges):
    mesh = bpy.data.meshes.new("Wire")
    mesh.from_pydata(vertices, edges, [])
    return add_object(mesh)


def test_text_keeps_its_outline_fill_and_holes():
    bpy.ops.object.text_add()
    text = bpy.context.active_object
    text.data.body = "Bo8"
    result = refine(tolerance=1e-4)
    assert len(result.data.splines) == 8
    assert area_of(result) == pytest.approx(area_of(text), rel=0.02)


@pytest.mark.parametrize("kind", ["BEZIER", "POLY", "CATMULL_ROM", "NURBS"])
def test_a_curves_object_of_each_kind(kind):
    square = circle(np.arange(4) * np.pi / 2)[0]
    source = add_circle() if kind == "BEZIER" else add_poly(square, True, kind="NURBS")
    bpy.ops.object.convert(target="CURVES")
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curves.select_all(action="SELECT")
    bpy.ops.curves.curve_type_set(type=kind)
    bpy.ops.object.mode_set(mode="OBJECT")
    source.data.attributes["radius"].data.foreach_set("value", [1, 3, 1, 1])
    result = refine(levels=2)
    assert_allclose(np.linalg.norm(points_of(result), axis=1), np.ones(16), atol=1e-6)
    assert_array_equal(values_of(result, "radius")[:5], [1, 1.5, 2, 2.5, 3])


def test_a_curves_object_follows_its_handles_and_its_selection():
    source = add_bezier(WAVE)
    expected = points_of(refine())[16:49]
    activate(source)
    bpy.ops.object.convert(target="CURVES")
    bpy.ops.object.mode_set(mode="EDIT")
    attributes = source.data.attributes
    selection = attributes.get(".selection") or attributes.new(".selection", "BOOLEAN", "POINT")
    selection.data.foreach_set("value", [False, True, True, True, False, False])
    assert_allclose(points_of(refine()), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("mode", "fill"), [("OBJECT", "NOTHING"), ("EDIT", "NOTHING"), ("EDIT", "NGON")]
)
def test_an_octagon_becomes_a_true_circle(mode, fill):
    bpy.ops.mesh.primitive_circle_add(vertices=8, fill_type=fill)
    bpy.ops.object.mode_set(mode=mode)
    result = refine()
    assert result.data.splines[0].use_cyclic_u
    assert_allclose(np.linalg.norm(points_of(result), axis=1), np.ones(128), atol=1e-6)


def test_edges_are_split_at_branches():
    vertices = [(0, 0, 0), (1, 0, 0), (2, 1, 0), (-1, 1, 0), (-2, 0, 0), (-1, -1, 0), (0, 2, 0)]
    add_mesh(vertices, [(2, 1), (0, 1), (0, 3), (4, 3), (4, 5), (5, 0), (6, 0)])
    result = refine(levels=0)
    walks = [[vertices.index(tuple(p)) for p in points_of(result, n)] for n in range(3)]
    assert walks == [[0, 1, 2], [0, 3, 4, 5, 0], [0, 6]]
    assert not any(spline.use_cyclic_u for spline in result.data.splines)


def test_each_of_many_edges_from_one_vertex_is_a_curve():
    tips = np.random.default_rng(0).normal(size=(2000, 3))
    mesh = bpy.data.meshes.new("Star")
    mesh.from_pydata([(0, 0, 0), *tips], [(0, n + 1) for n in range(len(tips))], [])
    add_object(mesh)
    ends = points_of(refine(levels=0, output="MESH")).reshape(-1, 2, 3)
    assert_allclose(ends.sum(axis=1), tips, atol=1e-6)


def test_only_selected_edges_count_in_edit_mode():
    source = add_mesh(WAVE, [(n, n + 1) for n in range(5)])
    for vertex in source.data.vertices:
        vertex.select = vertex.index < 3
    for edge in source.data.edges:
        edge.select = edge.index < 2
    bpy.ops.object.mode_set(mode="EDIT")
    assert_array_equal(points_of(refine(levels=0)), WAVE[:3])


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil's attributes came with 4.3")
def test_grease_pencil_strokes_of_visible_layers():
    bpy.ops.object.grease_pencil_add(type="EMPTY")
    pencil = bpy.context.active_object.data
    for name in ("Shown", "Hidden"):
        layer = pencil.layers.new(name)
        layer.hide, layer.translation = name == "Hidden", (0, 0, 2)
        drawing = layer.frames.new(1).drawing
        drawing.add_strokes([len(WAVE)])
        drawing.attributes["position"].data.foreach_set("vector", np.ravel(WAVE))
    result = refine()
    assert len(result.data.splines) == 1
    expected = core.refine(core.HermiteData.from_points(WAVE)).points + (0, 0, 2)  # noqa: RUF005
    assert_allclose(points_of(result), expected, atol=1e-5)

    layer = pencil.layers["Shown"]
    layer.parent = add_object(None)
    layer.parent.location.z = 4
    activate(result.hermite.source)
    assert_allclose(points_of(refine())[:, 2], expected[:, 2] + 4, atol=1e-5)


@pytest.mark.skipif(bpy.app.version >= (4, 3), reason="only 4.2 has the old Grease Pencil")
def test_the_old_grease_pencil_is_turned_down():
    bpy.ops.object.gpencil_add(type="STROKE")
    with pytest.raises(RuntimeError, match=r"needs Blender 4\.3"):
        bpy.ops.hermite.refine()


@pytest.mark.parametrize("kind", ["curve", "mesh"])
def test_shape_keys_count(kind):
    source = add_poly(WAVE) if kind == "curve" else add_mesh(WAVE, [(n, n + 1) for n in range(5)])
    source.shape_key_add()
    key = source.shape_key_add()
    key.data[2].co.z, key.value = 4, 0.5
    assert_allclose(points_of(refine(levels=0))[2], (2.5, 0.5, 2))


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_hooks_count(mode):
    hook_target, source = add_object(None), add_circle()
    add_hook(source, hook_target, 0, 1, 2)
    hook_target.location.z = 1
    bpy.ops.object.mode_set(mode=mode)
    assert_allclose(points_of(refine(levels=0))[:2], [(-1, 0, 1), (0, 1, 0)])


def test_a_hooked_mesh_counts_in_edit_mode_and_warns_where_it_cannot(capfd):
    hook_target, source = add_object(None), add_mesh(WAVE, [(n, n + 1) for n in range(5)])
    add_hook(source, hook_target, 0)
    hook_target.location.z = 2
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    assert_allclose(points_of(refine())[0], (0, 0, 2))
    source.modifiers.new("Array", "ARRAY")
    assert_allclose(points_of(refine())[0], (0, 0, 0))
    assert "hooks are left out" in printed(capfd)


def test_a_hooked_curve_can_lose_points_in_edit_mode():
    hook_target, source = add_object(None), add_poly(WAVE)
    add_hook(source, hook_target)
    edit(source, [4, 5])
    bpy.ops.curve.delete(type="VERT")
    bpy.ops.curve.select_all(action="SELECT")
    assert_array_equal(points_of(refine(levels=0)), WAVE[:4])


def test_hidden_points_break_a_selection_but_belong_to_the_object():
    source = add_poly(WAVE)
    edit(source, [2])
    bpy.ops.curve.hide()
    bpy.ops.curve.select_all(action="SELECT")
    assert [len(spline.points) for spline in refine(levels=0).data.splines] == [2, 3]
    bpy.ops.object.mode_set(mode="OBJECT")
    assert_array_equal(points_of(refine(levels=0)), WAVE)


def test_shared_data_stays_shared_and_unchanged():
    first = add_circle()
    second = add_object(first.data, "Twin")
    before = snapshot(first)
    activate(first, second)
    bpy.ops.hermite.refine()
    assert len({obj.data for obj in bpy.context.selected_objects}) == 2
    assert (first.data, snapshot(first)) == (second.data, before)


def test_a_linked_object_gives_a_local_result(tmp_path):
    library, parts = str(tmp_path / "library.blend"), bpy.data.collections.new("Parts")
    parts.objects.link(add_circle(location=(0, 0, 3)))
    bpy.data.libraries.write(library, {parts})
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(library, link=True) as (_, linked):
        linked.collections = ["Parts"]
    bpy.context.scene.collection.children.link(linked.collections[0])
    activate(linked.collections[0].objects[0])
    result = refine()
    assert result.library is None
    assert list(result.users_collection) == [bpy.context.scene.collection]
    ring = np.c_[circle(np.linspace(0, 2 * np.pi, 4000))[0], np.full(4000, 3)]
    assert distance_to_polyline(evaluated_vertices(result), ring).max() < 1e-5
