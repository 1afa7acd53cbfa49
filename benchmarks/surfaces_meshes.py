"""Meshes to lay curves on, seeded points on them, and Blender's own way to lay a curve."""

import bpy
import numpy as np
from mathutils.bvhtree import BVHTree

from tests.support import meshes, scene

from .blender_scene import add_bezier

# The outline of a mug's wall, which is 3% of its size thick: radius and height.
_MUG = [(1e-3, -1), (0.8, -1), (0.8, 0), (0.8, 1), (0.71, 1), (0.71, 0), (0.71, -0.9), (1e-3, -0.9)]


def torus(around=48, across=24):
    bpy.ops.mesh.primitive_torus_add(
        major_segments=around, minor_segments=across, major_radius=1, minor_radius=0.4
    )
    return bpy.context.object


def cube():
    return meshes.primitive("cube")


def coarse_sphere():
    return meshes.primitive("uv_sphere", segments=12, ring_count=8)


def mug():
    """With a handle that is one piece with it."""
    body = meshes.add_lathe(_MUG, np.linspace(0, 2 * np.pi, 32, endpoint=False), caps="NGON")
    bpy.ops.mesh.primitive_torus_add(
        major_radius=0.55, minor_radius=0.1, location=(0.85, 0, 0), rotation=(np.pi / 2, 0, 0)
    )
    handle = bpy.context.object
    bore = meshes.primitive("cylinder", radius=0.75, depth=1.9)
    for obj, other, operation in ((handle, bore, "DIFFERENCE"), (body, handle, "UNION")):
        boolean = obj.modifiers.new("Boolean", "BOOLEAN")
        boolean.object, boolean.operation = other, operation
        other.hide_set(True)
    return body


def terrain(side=100):
    """Hills of every size, down to a few faces."""
    obj = meshes.primitive("grid", x_subdivisions=side, y_subdivisions=side)
    points, rng = meshes.vertices_of(obj), np.random.default_rng(1)
    for frequency in np.geomspace(2, 40, 24):
        heading, phase = rng.uniform(0, 2 * np.pi, 2)
        across = points[:, :2] @ [np.cos(heading), np.sin(heading)]
        points[:, 2] += 0.25 / frequency**1.3 * np.sin(frequency * across + phase)
    obj.data.vertices.foreach_set("co", points.ravel())
    obj.data.update()
    return obj


def suzanne(levels=2):
    obj = meshes.primitive("monkey")
    obj.modifiers.new("Subdivision", "SUBSURF").levels = levels
    return obj


def shrinkwrapped(points, obj, closed=False, offset=0.0):
    """A Bézier curve with automatic handles, whose 16 points a span go to their nearest places."""
    curve = add_bezier([points], closed)
    curve.data.resolution_u = 16
    wrap = curve.modifiers.new("Shrinkwrap", "SHRINKWRAP")
    wrap.target, wrap.offset, wrap.wrap_mode = obj, offset, "ABOVE_SURFACE"
    wrap.use_apply_on_spline = False
    vertices = scene.evaluated_vertices(curve)
    bpy.data.objects.remove(curve)
    return vertices


class Body:
    """An object's triangles in the world, with a search of its own to measure by."""

    def __init__(self, obj):
        self.obj = obj
        shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
        mesh, world = shown.to_mesh(), np.array(shown.matrix_world)
        local = np.array([vertex.co for vertex in mesh.vertices])
        self.vertices = local @ world[:3, :3].T + world[:3, 3]
        self.triangles = np.array([triangle.vertices for triangle in mesh.loop_triangles])
        shown.to_mesh_clear()
        self.size = np.linalg.norm(np.ptp(self.vertices, axis=0))
        self.tree = BVHTree.FromPolygons(self.vertices.tolist(), self.triangles.tolist())

    def nearest(self, points):
        return np.array([self.tree.find_nearest(point)[0] for point in points.tolist()])

    def clearance(self, points):
        """The furthest that the points are from it, as a share of its size."""
        return np.linalg.norm(self.nearest(points) - points, axis=1).max() / self.size

    def scattered(self, rng, count=5, apart=(0.12, 0.3)):
        """Points on it, each so far from the last as a share of its size, that never turn back."""
        corners = self.vertices[self.triangles]
        areas = np.linalg.norm(np.cross(*(corners[:, 1:] - corners[:, :1]).swapaxes(0, 1)), axis=1)
        chosen = corners[rng.choice(len(areas), 2000, p=areas / areas.sum())]
        pool = (rng.dirichlet([1, 1, 1], len(chosen))[:, :, None] * chosen).sum(axis=1)
        points = []
        while len(points) < count:
            points = points or [rng.choice(pool)]
            ways = pool - points[-1]
            gaps = np.linalg.norm(ways, axis=1) / self.size
            fits = (apart[0] < gaps) & (gaps < apart[1])
            if len(points) > 1:
                last = points[-1] - points[-2]
                fits &= ways @ last > -0.5 * np.linalg.norm(last) * gaps * self.size
            points = [*points, rng.choice(pool[fits])] if fits.any() else []
        return np.array(points)
