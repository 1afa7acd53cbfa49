"""Subdivide beside Blender's own: the distance from true surfaces, and the time."""

import time
from functools import partial

import bpy
import numpy as np
from mathutils import Matrix

import hermite_curves
from tests.support import meshes

from .blender_scene import clear
from .tables import print_table
from .timing import measure, row


def ours(cuts):
    return bpy.ops.hermite.subdivide(cuts=cuts, kind="DETECT")


def blenders(cuts, smoothness=0):
    return bpy.ops.mesh.subdivide(number_cuts=cuts, smoothness=smoothness)


def off_cylinder(points):
    return abs(np.hypot(points[:, 0], points[:, 1]) - 1)


def off_cone(points):
    return abs(np.hypot(points[:, 0], points[:, 1]) + points[:, 2] - 1) / np.sqrt(2)


def off_torus(points):
    return abs(np.hypot(np.hypot(points[:, 0], points[:, 1]) - 2, points[:, 2]) - 1)


def off_sphere(points):
    return abs(np.linalg.norm(points, axis=1) - 1)


def ellipsoid(axes):
    obj = meshes.primitive("uv_sphere", segments=8, ring_count=6)
    obj.data.transform(Matrix.Diagonal((*axes, 1)))
    return obj


RING = [(2 + np.cos(a), np.sin(a)) for a in meshes.UNEVEN]
SURFACES = {
    "cylinder with caps, 9 uneven sides": (
        partial(meshes.add_lathe, [(1, 0), (1, 2)], caps="NGON"),
        off_cylinder,
    ),
    "cone, 9 uneven sides": (partial(meshes.add_lathe, [(1, 0), (0, 1)]), off_cone),
    "torus, 9 × 9 uneven": (partial(meshes.add_lathe, RING, closed=True), off_torus),
    "UV sphere, 8 × 6": (
        partial(meshes.primitive, "uv_sphere", segments=8, ring_count=6),
        off_sphere,
    ),
    "icosphere, 80 faces": (partial(meshes.primitive, "ico_sphere", subdivisions=2), off_sphere),
} | {
    f"ellipsoid 2 : 1 : 0.7, 8 × 6, poles on its {name} axis": (
        partial(ellipsoid, axes),
        partial(meshes.off_ellipsoid, axes=axes),
    )
    for name, axes in (("short", (2, 1, 0.7)), ("long", (1, 0.7, 2)), ("middle", (2, 0.7, 1)))
}


def cut(obj, operator, cuts):
    meshes.edit_edges(obj)
    operator(cuts)
    bpy.ops.object.mode_set(mode="OBJECT")
    return meshes.vertices_of(obj)


def accuracy():
    operators = (ours, partial(blenders, smoothness=1), blenders)
    for name, (make, distance) in SURFACES.items():
        errors = [[distance(cut(make(), each, n)).max() for n in (1, 2, 3)] for each in operators]
        yield [name, *np.max(errors, axis=1)]


def timed(operator, cuts, **torus):
    clear()
    meshes.edit_edges(meshes.primitive("torus", **torus))
    bpy.context.view_layer.update()
    start = time.process_time()
    operator(cuts)
    return time.process_time() - start


def speed():
    for cuts, around, across in ((1, 250, 100), (2, 150, 75), (12, 48, 12)):
        torus = {"major_segments": around, "minor_segments": across}
        times = measure(
            *(partial(timed, each, cuts, **torus) for each in (ours, blenders)), rounds=5
        )
        count = around * across * (cuts + 1) ** 2
        yield row(f"{around} × {across}, cuts={cuts}, to {count:,} vertices", *times, "3")


if __name__ == "__main__":
    hermite_curves.register()
    clear()
    header = ["mesh", "Hermite Subdivide", "Subdivide, Smoothness 1", "Subdivide"]
    print_table("Largest distance from the true surface, at 1 to 3 cuts", header, accuracy())
    print_table("Time, Blender's Subdivide = 1", ["case", "ratio", "target", "ms"], speed())
    hermite_curves.unregister()
