"""What Subdivide keeps of a mesh, and what it makes of untidy ones."""

import bmesh
import bpy
import numpy as np
import pytest

from support import scene
from support.meshes import (
    UNEVEN,
    add_lathe,
    add_mesh,
    change,
    edit_edges,
    primitive,
    subdivide,
    vertices_of,
)

TUBE = [(1, 0), (1, 1), (1, 2)]


def radii(points):
    return np.hypot(points[:, 0], points[:, 1])


def decorated_suzanne():
    obj, random = primitive("monkey"), np.random.default_rng(1)
    mesh = obj.data
    mesh.materials.append(None)
    mesh.materials.append(None)
    colours = mesh.color_attributes.new("Paint", "FLOAT_COLOR", "CORNER").data
    colours.foreach_set("color", random.random(4 * len(colours)))
    mesh.polygons.foreach_set("material_index", random.integers(2, size=len(mesh.polygons)))
    for edge in mesh.edges:
        edge.use_seam, edge.use_edge_sharp = edge.index % 7 == 0, edge.index % 11 == 0
    obj.vertex_groups.new(name="Arm").add(range(0, 500, 3), 0.7, "REPLACE")
    return obj


def all_but_positions(mesh):
    return {
        "faces": [(list(face.vertices), face.material_index) for face in mesh.polygons],
        "edges": [(e.key, e.use_seam, e.use_edge_sharp, e.select) for e in mesh.edges],
        "weights": [[group.weight for group in vertex.groups] for vertex in mesh.vertices],
        "uvs": [corner.uv[:] for corner in mesh.uv_layers[0].data],
        "colours": [corner.color[:] for corner in mesh.color_attributes["Paint"].data],
    }


@pytest.mark.parametrize("wanted", [None, lambda a, b: a.z + b.x > 0], ids=["all", "some"])
def test_all_but_the_positions_is_as_after_blenders_subdivide(wanted, capfd):
    ours = decorated_suzanne()
    curved = subdivide(ours, wanted, cuts=2)
    plain = decorated_suzanne()
    flat = subdivide(plain, wanted, bpy.ops.mesh.subdivide, number_cuts=2)
    assert all_but_positions(ours.data) == all_but_positions(plain.data)
    assert 0.01 < np.linalg.norm(curved - flat, axis=1).max() < 0.15
    assert "where Blender put them" not in scene.printed(capfd)


@pytest.mark.parametrize("mode", ["VERT", "EDGE", "FACE"])
@pytest.mark.parametrize("seed", range(4))
def test_any_selection_on_a_sphere(seed, mode):
    obj, random = primitive("uv_sphere", segments=8, ring_count=6), np.random.default_rng(seed)
    edit_edges(obj, lambda a, b: random.random() < 0.3 + 0.2 * seed)
    bpy.ops.mesh.select_mode(type=mode, use_expand=mode == "FACE")
    assert bpy.ops.hermite.subdivide(cuts=seed + 1) == {"FINISHED"}
    assert all(edge.is_manifold for edge in bmesh.from_edit_mesh(obj.data).edges)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert np.linalg.norm(vertices_of(obj), axis=1) == pytest.approx(1, abs=1e-5)


def test_one_edge_follows_its_unselected_loop():
    obj = add_lathe(TUBE, caps="NGON")
    new = subdivide(obj, lambda a, b: a.z == b.z == 2 and min(a.x, b.x) > 0.9, cuts=3)
    assert radii(new) == pytest.approx([1] * 3, abs=1e-6)


def test_a_patch_of_a_large_mesh_is_cut_as_the_whole_would_be():
    def egg():
        obj = primitive("uv_sphere", segments=64, ring_count=32)
        x, y, z = vertices_of(obj).T
        obj.data.vertices.foreach_set("co", np.c_[2 * x, y * (1 - 0.2 * x), 0.7 * z].ravel())
        return obj

    patch = subdivide(egg(), lambda a, b: min(a.x, b.x) > 1.97, cuts=2)
    whole = subdivide(egg(), cuts=2)
    whole = whole[whole[:, 0] > 1.9]
    assert np.linalg.norm(whole - patch[:, None], axis=2).min(axis=1).max() < 1e-5


@pytest.mark.parametrize("active", [0, 1, 2])
def test_each_shape_key_is_curved_by_its_own_shape(active):
    obj = add_lathe(TUBE)
    old = vertices_of(obj)
    shapes = {"Basis": old, "Wide": old * (3, 3, 1), "Cone": old * (3 - old[:, 2:]) ** (1, 1, 0)}
    for name, points in shapes.items():
        obj.shape_key_add(name=name).data.foreach_set("co", points.ravel())
    obj.active_shape_key_index = active
    assert radii(subdivide(obj, cuts=2)) == pytest.approx(1, abs=1e-5)
    for name, radius in {"Basis": (0, 1), "Wide": (0, 3), "Cone": (-1, 3)}.items():
        points = vertices_of(obj, name)
        assert points[: len(old)] == pytest.approx(shapes[name], abs=1e-6)
        assert radii(points) == pytest.approx(np.polyval(radius, points[:, 2]), abs=1e-5)


def test_an_edit_to_the_basis_reaches_the_other_keys_once():
    obj = add_lathe(TUBE)
    obj.shape_key_add(name="Basis")
    obj.shape_key_add(name="Wide").data.foreach_set("co", (vertices_of(obj) * (3, 3, 1)).ravel())
    edit_edges(obj)
    for vertex in bmesh.from_edit_mesh(obj.data).verts:
        vertex.co.z += 5
    bpy.ops.hermite.subdivide()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert vertices_of(obj, "Wide") == pytest.approx(
        vertices_of(obj, "Basis") * (3, 3, 1), abs=1e-5
    )


@pytest.mark.parametrize("has_keys", [False, True])
def test_after_deleting_vertices_in_the_same_session(has_keys):
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    for _ in range(2 * has_keys):
        obj.shape_key_add()
    edit_edges(obj)
    mesh = bmesh.from_edit_mesh(obj.data)
    bmesh.ops.delete(mesh, geom=[vertex for vertex in mesh.verts if vertex.co.z > 0.6])
    bmesh.update_edit_mesh(obj.data)
    old = [vertex.co[:] for vertex in mesh.verts]
    bpy.ops.hermite.subdivide(cuts=2)
    bpy.ops.object.mode_set(mode="OBJECT")
    for key in (None, 0, 1)[: 1 + 2 * has_keys]:
        points = vertices_of(obj, key)
        assert np.array_equal(points[: len(old)], old)
        assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=1e-5)


def test_hidden_parts_guide_the_curves_and_stay_hidden():
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    edit_edges(obj, lambda a, b: max(a.z, b.z) < 0.1)
    bpy.ops.mesh.hide()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert np.linalg.norm(subdivide(obj, cuts=2), axis=1) == pytest.approx(1, abs=1e-5)
    assert all(face.hide for face in obj.data.polygons if face.center.z < 0)


def test_loose_edges_are_curves_that_end_where_they_branch():
    points = [*((np.cos(a), np.sin(a), 0) for a in UNEVEN), (3, 0, 0), (9, 9, 9)]
    new = subdivide(add_mesh(points, edges=[*((k, (k + 1) % 9) for k in range(9)), (0, 9)]))
    assert radii(new) == pytest.approx([1] * 9 + [2], abs=1e-6)


def test_a_doubled_face_does_not_spoil_the_rest(capfd):
    ball = primitive("ico_sphere").data
    faces = [face.vertices[:] for face in ball.polygons]
    obj = add_mesh([vertex.co for vertex in ball.vertices], [*faces, faces[0]])
    edit_edges(obj)
    bpy.ops.hermite.subdivide(cuts=3)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert np.median(abs(np.linalg.norm(vertices_of(obj), axis=1) - 1)) < 1e-6
    assert "where Blender put them" not in scene.printed(capfd)


def test_a_wall_inside_a_tube():
    obj = change(add_lathe(TUBE), lambda m: m.faces.new([v for v in m.verts if v.co.z == 1]))
    assert radii(subdivide(obj, cuts=2)) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_a_tangle_of_faces_is_cut_close_to_itself(seed, capfd):
    def tangle():
        random = np.random.default_rng(seed)
        faces = [random.permutation(12)[: random.integers(3, 6)].tolist() for _ in range(3 + seed)]
        obj = add_mesh(random.integers(2 + seed % 3, size=(12, 3)), faces)
        obj.data.validate()
        return obj

    results = []
    for operator, name in (
        (bpy.ops.hermite.subdivide, "cuts"),
        (bpy.ops.mesh.subdivide, "number_cuts"),
    ):
        edit_edges(obj := tangle())
        operator(**{name: 1 + seed % 3})
        bpy.ops.object.mode_set(mode="OBJECT")
        results.append(vertices_of(obj))
    assert abs(results[0] - results[1]).max() < 0.5 * (1 + seed % 3)
    assert "where Blender put them" not in scene.printed(capfd)


def test_several_meshes_at_once_and_shared_ones_once():
    idle, tube, ball = primitive("cube"), add_lathe(TUBE), primitive("uv_sphere")
    twin = scene.add_object(tube.data)
    scene.activate(tube, twin, ball, idle)
    edit_edges(tube)
    for face in bmesh.from_edit_mesh(idle.data).faces:
        face.select_set(False)
    bpy.ops.hermite.subdivide()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert radii(vertices_of(tube)) == pytest.approx([1] * 18 * 5, abs=1e-5)
    assert np.linalg.norm(vertices_of(ball), axis=1) == pytest.approx([1] * 1922, abs=1e-5)
    assert len(idle.data.vertices) == 8


@pytest.mark.parametrize(
    ("wanted", "spoiled", "cuts", "reason"),
    [
        (lambda a, b: False, 0, 1, "Select the edges to cut"),
        (None, np.nan, 1, "vertex 3 has a value that is not a finite number"),
        (None, 0, 100, "more than the limit of 4,000,000; use fewer cuts"),
    ],
)
def test_a_refusal_changes_no_mesh(wanted, spoiled, cuts, reason):
    objects = [primitive("torus"), primitive("torus")]
    objects[1].data.vertices[3].co.x += spoiled
    before = [vertices_of(obj) for obj in objects]
    edit_edges(scene.activate(*objects), wanted)
    with pytest.raises(RuntimeError, match=reason):
        bpy.ops.hermite.subdivide(cuts=cuts)
    bpy.ops.object.mode_set(mode="OBJECT")
    assert np.array_equal([vertices_of(obj) for obj in objects], before, equal_nan=True)


def test_it_needs_edit_mode():
    primitive("cube")
    with pytest.raises(RuntimeError, match="Edit a mesh or a curve"):
        bpy.ops.hermite.subdivide()
