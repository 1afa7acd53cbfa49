"""Meshes whose true surfaces are known, and working on them in Edit Mode."""

import bmesh
import bpy
import numpy as np

from .scene import add_object

UNEVEN = np.radians([0, 25, 80, 110, 165, 190, 250, 275, 320])


def add_mesh(points, faces=(), edges=()):
    mesh = bpy.data.meshes.new("Mesh")
    mesh.from_pydata(np.asarray(points).tolist(), list(edges), list(faces))
    return add_object(mesh)


def primitive(name, **options):
    getattr(bpy.ops.mesh, f"primitive_{name}_add")(**options)
    return bpy.context.active_object


def add_rings(rings, caps=None, closed=False):
    """Rings of equally many points joined by quads. `caps` is "NGON", "FAN" or None."""
    rings = np.array(rings, dtype=float)
    points, number = rings.reshape(-1, 3), np.arange(rings[..., 0].size).reshape(rings.shape[:2])
    beside = np.roll(number, -1, axis=1)
    quads = np.stack([number, beside, np.roll(beside, -1, 0), np.roll(number, -1, 0)], axis=-1)
    faces = quads[: None if closed else -1].reshape(-1, 4).tolist()
    for rim in (number[0, ::-1].tolist(), number[-1].tolist()) if caps else ():
        if caps == "NGON":
            faces.append(rim)
        else:
            faces += [[rim[k - 1], rim[k], len(points)] for k in range(len(rim))]
            points = np.vstack([points, points[rim].mean(axis=0)])
    return add_mesh(points, faces)


def add_lathe(profile, angles=UNEVEN, **options):
    """The (radius, height) pairs turned about z. Where the radius is zero, there is one vertex."""
    rings = [[(r * np.cos(a), r * np.sin(a), z) for a in angles] for r, z in profile]
    obj = add_rings(rings, **options)
    change(obj, lambda mesh: bmesh.ops.remove_doubles(mesh, verts=mesh.verts, dist=1e-6))
    return obj


def change(obj, action):
    """Apply a function to the BMesh of an object in Object Mode."""
    mesh = bmesh.new()
    mesh.from_mesh(obj.data)
    mesh.normal_update()
    action(mesh)
    mesh.to_mesh(obj.data)
    mesh.free()
    return obj


def bevelled(obj, width, segments):
    def bevel(mesh):
        edges = [edge for edge in mesh.edges if edge.calc_face_angle(0) > 1]
        options = {"offset": width, "segments": segments, "profile": 0.5, "affect": "EDGES"}
        bmesh.ops.bevel(mesh, geom=edges, **options)

    return change(obj, bevel)


def triangulated(obj):
    return change(obj, lambda mesh: bmesh.ops.triangulate(mesh, faces=mesh.faces))


def vertices_of(obj, key=None):
    items = obj.data.shape_keys.key_blocks[key].data if key is not None else obj.data.vertices
    points = np.empty((len(items), 3), dtype=np.float32)
    items.foreach_get("co", points.ravel())
    return points.astype(float)


def edit_edges(obj, wanted=None):
    """Enter Edit Mode with the edges selected for whose two ends `wanted` holds, or all."""
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_mode(type="EDGE")
    bpy.ops.mesh.select_all(action="DESELECT" if wanted else "SELECT")
    if wanted:
        for edge in bmesh.from_edit_mesh(obj.data).edges:
            if wanted(*(vertex.co for vertex in edge.verts)):
                edge.select_set(True)


def subdivide(obj, wanted=None, operator=None, **options):
    """Cut the edges, return to Object Mode, and give the new vertices."""
    old = vertices_of(obj)
    edit_edges(obj, wanted)
    assert (operator or bpy.ops.hermite.subdivide)(**options) == {"FINISHED"}
    bpy.ops.object.mode_set(mode="OBJECT")
    points = vertices_of(obj)
    assert np.array_equal(points[: len(old)], old)
    assert len(points) > len(old)
    assert not obj.data.validate()
    return points[len(old) :]


def off_ellipsoid(points, axes):
    """The distances from the ellipsoid, by Newton's method on the nearest point's multiplier."""
    squares, multiplier = np.square(axes), np.zeros((len(points), 1))
    for _ in range(30):
        terms = squares * (points / (squares + multiplier)) ** 2
        slope = 2 * (terms / (squares + multiplier)).sum(axis=1, keepdims=True)
        multiplier += (terms.sum(axis=1, keepdims=True) - 1) / slope
    return np.linalg.norm(points * multiplier / (squares + multiplier), axis=1)
