"""Subdivide on meshes as they are downloaded: split, with custom normals, or from CAD."""

import bmesh
import bpy
import numpy as np
import pytest
from mathutils import Matrix
from mathutils.bvhtree import BVHTree
from mathutils.kdtree import KDTree

from support import polyhedra, scene, shared_file
from support.meshes import (
    add_mesh,
    bevelled,
    change,
    edit_edges,
    primitive,
    subdivide,
    triangulated,
    vertices_of,
)
from support.polyhedra import lathe, normalised, radii

TUBE = lathe([(1, 0), (1, 1)], 8, caps=False)


def shaded(model, normals, smooth=True):
    obj = add_mesh(*model)
    obj.data.polygons.foreach_set("use_smooth", [smooth] * len(model.faces))
    obj.data.normals_split_custom_set(np.asarray(normals).tolist())
    return obj


def corners_of(obj):
    """Their places and normals."""
    mesh = obj.data
    places = vertices_of(obj)[[corner.vertex_index for corner in mesh.loops]]
    return places, np.array([normal.vector for normal in mesh.corner_normals])


def copy_cut_flat(obj, cuts):
    plain = scene.activate(scene.add_object(obj.data.copy()))
    subdivide(plain, operator=bpy.ops.mesh.subdivide, number_cuts=cuts)
    scene.activate(obj)
    return plain


def flips(obj, plain):
    pairs = zip(obj.data.polygons, plain.data.polygons, strict=True)
    return sum(face.normal.dot(flat.normal) < 0 and flat.area > 1e-9 for face, flat in pairs)


@pytest.mark.parametrize("model", [TUBE, TUBE.split(), TUBE.triangulated()])
def test_custom_normals_survive_and_new_corners_get_fitting_ones(model):
    tilt = (0, 0, 0.3)
    obj = shaded(model, normalised(model.at_corners() * (1, 1, 0) + tilt))
    assert radii(subdivide(obj, cuts=3)) == pytest.approx(1, abs=1e-5)
    places, normals = corners_of(obj)
    misses = np.linalg.norm(normals - normalised(places * (1, 1, 0) + tilt), axis=1)
    is_old = np.array([corner.vertex_index for corner in obj.data.loops]) < len(model.points)
    assert misses[is_old].max() < 1e-3
    assert misses.max() < 0.03
    assert not any(edge.use_edge_sharp for edge in obj.data.edges)
    assert "hermite_normal" not in obj.data.attributes


def test_the_same_objects_are_edited_and_selected_afterwards():
    idle, obj = primitive("cube"), shaded(TUBE, TUBE.at_corners() * (1, 1, 0))
    other = primitive("torus")
    edit_edges(scene.activate(obj, other))
    idle.select_set(True)
    other.select_set(False)
    bpy.ops.hermite.subdivide()
    assert set(bpy.context.objects_in_mode) == {obj, other}
    assert set(bpy.context.selected_objects) == {obj, idle}
    assert obj.data.total_edge_sel == len(bmesh.from_edit_mesh(obj.data).edges)


def test_shape_keys_survive_beside_custom_normals():
    obj = shaded(TUBE.split(), TUBE.at_corners() * (1, 1, 0))
    obj.shape_key_add(name="Basis")
    obj.shape_key_add(name="Wide").data.foreach_set("co", (vertices_of(obj) * (3, 3, 1)).ravel())
    subdivide(obj, cuts=2, kind="DETECT")
    assert radii(vertices_of(obj, "Basis")) == pytest.approx(1, abs=1e-5)
    assert radii(vertices_of(obj, "Wide")) == pytest.approx(3, abs=1e-5)


def test_flat_shading_keeps_edges_sharp_unless_normals_are_ignored(capfd):
    model = TUBE.triangulated().split()
    kept = subdivide(shaded(model, model.flat_normals(), smooth=False), kind="DETECT")
    assert radii(kept).min() == pytest.approx(np.cos(np.pi / 8))
    assert "turn off Use Normals" in scene.printed(capfd)

    obj = scene.activate(shaded(model, model.flat_normals(), smooth=False))
    assert radii(subdivide(obj, use_normals=False, kind="MODELLED")) == pytest.approx(1, abs=1e-5)
    of_faces = np.repeat([face.normal for face in obj.data.polygons], 3, axis=0)
    assert corners_of(obj)[1] == pytest.approx(of_faces, abs=1e-3)
    assert "Warning" not in scene.printed(capfd)


@pytest.mark.parametrize(
    ("options", "is_round"),
    [
        ({}, True),
        ({"kind": "DETECT"}, False),
        ({"kind": "CAD"}, False),
        ({"kind": "CAD", "facet_angle": np.radians(46)}, True),
    ],
)
def test_an_octagon_of_triangles(options, is_round):
    new = subdivide(add_mesh(*TUBE.triangulated()), **options)
    assert radii(new).min() == pytest.approx(1 if is_round else np.cos(np.pi / 8), abs=1e-5)


@pytest.mark.parametrize("width", [0.1, 0.3, 0.6])
def test_the_corners_of_a_chamfered_box_stay(width):
    obj = bevelled(primitive("cube", calc_uvs=False), width, 1)
    coarse = {"segments": 12, "radius1": 3, "radius2": 3, "depth": 1}
    matrix = Matrix.Translation((0, 0, 5))
    triangulated(change(obj, lambda mesh: bmesh.ops.create_cone(mesh, matrix=matrix, **coarse)))
    plain = vertices_of(copy_cut_flat(obj, 2))
    subdivide(obj, cuts=2, kind="DETECT")
    moves = np.linalg.norm(vertices_of(obj) - plain, axis=1)
    assert moves[plain[:, 2] < 2].max() < 1e-5
    assert moves.max() > 0.05


@pytest.mark.parametrize("fill", ["NGON", "TRIFAN"])
@pytest.mark.parametrize("sides", [6, 12, 32])
@pytest.mark.parametrize("top", [0, 0.4, 1], ids=["cone", "frustum", "cylinder"])
def test_primitives_are_exact_whatever_is_detected(top, sides, fill):
    obj = primitive("cone", vertices=sides, radius2=top, depth=1, end_fill_type=fill)
    new = subdivide(obj, cuts=3, kind="DETECT")
    wall = new[abs(new[:, 2]) < 0.49]
    assert radii(wall) == pytest.approx(np.interp(wall[:, 2], [-0.5, 0.5], [1, top]), abs=1e-5)


def test_detect_chooses_for_each_mesh():
    modelled, printed = add_mesh(*TUBE), add_mesh(*TUBE.triangulated())
    subdivide(scene.activate(modelled, printed), kind="DETECT")
    assert radii(vertices_of(modelled)).min() == pytest.approx(1)
    assert radii(vertices_of(printed)).min() == pytest.approx(np.cos(np.pi / 8))


@pytest.mark.parametrize("options", [{}, {"kind": "MODELLED"}, {"kind": "DETECT"}])
def test_a_script_that_names_no_kind_hears_of_a_part_from_cad(options, capfd):
    subdivide(add_mesh(*TUBE.triangulated()), **options)
    assert ("part from CAD" in scene.printed(capfd)) == (not options)


def test_held_faces_are_counted_and_can_be_selected(capfd):
    obj = add_mesh(*polyhedra.thin_wall())
    new = subdivide(obj, cuts=3, select_held=True)
    assert new.min() >= 0
    assert "of 9 faces were curved less" in scene.printed(capfd)
    selected = [face.center for face in obj.data.polygons if face.select]
    assert selected
    assert all(min(centre.xy) < 0.11 for centre in selected)
    assert "hermite_held" not in obj.data.attributes


@pytest.mark.parametrize("offset", [0, 3])
def test_half_a_model_under_a_mirror_is_cut_as_the_whole(offset):
    whole = subdivide(primitive("monkey"))
    obj = primitive("monkey")
    mesh = bmesh.new()
    mesh.from_mesh(obj.data)
    bmesh.ops.delete(mesh, geom=[vertex for vertex in mesh.verts if vertex.co.x < -1e-6])
    mesh.to_mesh(obj.data)
    mesh.free()
    mirror = obj.modifiers.new("Mirror", "MIRROR")
    if offset:
        obj.data.transform(Matrix.Translation((offset, 0, 0)))
        mirror.mirror_object = scene.add_object(None, "Middle")
        mirror.mirror_object.location.x = offset
        bpy.context.view_layer.update()
    half = subdivide(scene.activate(obj)) - (offset, 0, 0)
    near_seam = half[half[:, 0] < 0.1]
    assert np.linalg.norm(near_seam[:, None] - whole, axis=2).min(axis=1).max() < 1e-4


@pytest.mark.parametrize("name", ["LCD-knob", "y-belt-idler"])
def test_a_printed_part_keeps_its_surface(name):
    bpy.ops.wm.stl_import(filepath=str(shared_file(f"data/meshes/{name}.stl")))
    obj = bpy.context.active_object
    surface = BVHTree.FromObject(obj, bpy.context.evaluated_depsgraph_get())
    plain = copy_cut_flat(obj, 2)
    distances = [surface.find_nearest(p)[3] for p in subdivide(obj, cuts=2, kind="DETECT").tolist()]
    assert 0.001 < max(distances) < 0.02
    assert flips(obj, plain) == 0


@pytest.mark.parametrize("name", ["bottle", "character"])
def test_a_gltf_asset_becomes_round_without_cracks(name):
    bpy.ops.import_scene.gltf(filepath=str(shared_file(f"data/meshes/{name}.glb")))
    obj = max(
        (each for each in bpy.context.selected_objects if each.type == "MESH"),
        key=lambda each: len(each.data.polygons),
    )
    plain = copy_cut_flat(obj, 2)
    subdivide(obj, cuts=2, kind="DETECT")
    flat, points = vertices_of(plain), vertices_of(obj)
    tree = KDTree(len(flat))
    for number, point in enumerate(flat.tolist()):
        tree.insert(point, number)
    tree.balance()
    twins = [min(found[1] for found in tree.find_range(point, 1e-6)) for point in flat.tolist()]
    assert len(set(twins)) < len(twins)
    assert abs(points - points[twins]).max() < 1e-5
    assert abs(points - flat).max() > 0.01 * np.ptp(flat)
    assert flips(obj, plain) == 0
