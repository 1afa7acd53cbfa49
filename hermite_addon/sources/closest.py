"""A mesh object as it is shown, as the function `closest` that the core lays curves on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import bpy
import numpy as np
from bpy.types import Depsgraph
from mathutils.bvhtree import BVHTree

from ...core import HermiteError
from ...core.internal import FLOAT32, ROUNDINGS, Floats, Indices, norm
from ...core.surfaces import Facets
from .. import arrays
from ..arrays import Array, checksum

# Building a tree takes ten times as long as laying a curve. Each that is kept takes memory.
_TREES_KEPT = 4
# A turned object's scale changes in its last digits, which is no reason for a new tree.
_SCALE_DIGITS = 5


class SearchTree:
    """Finds the nearest points of triangles."""

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        # The tree holds float32, which is finest near the origin.
        self._centre = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
        self._vertices, self._triangles = vertices - self._centre, triangles
        self._rounding = ROUNDINGS * FLOAT32.epsilon * np.abs(self._vertices).max()

    @cached_property
    def _facets(self) -> Facets:
        return Facets(self._vertices, self._triangles)

    @cached_property
    def _tree(self) -> Any:
        triangles = self._facets.triangles.T.tolist()
        return BVHTree.FromPolygons(self._facets.vertices.T.tolist(), triangles, all_triangles=True)

    def closest(self, points: Floats) -> tuple[Floats, Floats]:
        centred = points - self._centre
        hits = list(map(self._tree.find_nearest, centred.tolist()))
        numbers = [hit[2] for hit in hits]
        if None in numbers:
            raise HermiteError("the curve is too far from the surface")
        triangles = np.array(numbers, dtype=np.intp)
        rounded = np.array([hit[0][:] for hit in hits]).reshape(-1, 3).T
        # On a large face the tree's rounding is more than a small curve's steps.
        below = self._facets.projected(centred.T, triangles)
        nearest = np.where(norm(below - rounded) < self._rounding, below, rounded)
        return nearest.T + self._centre, self._facets.normals_at(nearest, triangles).T


_trees: dict[str, SearchTree] = {}  # by the checksum of their shape, the last used last


@dataclass(frozen=True, eq=False)
class ShownSurface:
    """An object's faces in the world. Turning or moving it keeps its tree."""

    tree: SearchTree
    rotation: Floats
    location: Floats
    checksum: str

    def closest(self, points: Floats) -> tuple[Floats, Floats]:
        nearest, normals = self.tree.closest((points - self.location) @ self.rotation)
        return nearest @ self.rotation.T + self.location, normals @ self.rotation.T


def read_surface(name: str, depsgraph: Depsgraph | None) -> ShownSurface:
    """The mesh object of this name, with its modifiers and transform."""
    obj = bpy.data.objects.get(name)
    if obj is None or not obj.users_scene:
        raise HermiteError(f'the surface "{name}" is missing; choose another, or none')
    if obj.type != "MESH":
        raise HermiteError(f'the surface "{name}" is not a mesh')
    shown: Any = obj.evaluated_get(depsgraph or bpy.context.evaluated_depsgraph_get())
    world = np.array(shown.matrix_world)
    if not np.isfinite(world).all():
        raise HermiteError(f'the transform of the surface "{name}" is not finite')
    rotation, stretch = _taken_apart(world[:3, :3])
    try:
        shape, tree = _tree_of(shown.to_mesh(), stretch)
    except HermiteError as error:
        may_instance = any(modifier.type == "NODES" for modifier in obj.modifiers)
        hint = "; instances count only when they are realized" * may_instance
        raise HermiteError(f'the surface "{name}" {error}{hint}') from None
    finally:
        shown.to_mesh_clear()
    return ShownSurface(tree, rotation, world[:3, 3], shape + checksum(world.astype(np.float32)))


def _taken_apart(linear: Floats) -> tuple[Floats, Floats]:
    """A rotation or reflection, and the stretch that comes before it."""
    turned_axes, scales, axes = np.linalg.svd(linear)
    unit = 2.0 ** np.round(np.log2(scales[0] or 1.0))
    stretch = (axes.T * (scales / unit) @ axes).round(_SCALE_DIGITS + 1) * unit + 0.0
    return turned_axes @ axes, stretch


def _tree_of(mesh: Any, stretch: Floats) -> tuple[str, SearchTree]:
    if mesh is None or not mesh.polygons:
        raise HermiteError("has no faces")
    vertices = arrays.read(mesh.attributes["position"].data, "vector", width=3)
    corners: Array = arrays.read(mesh.attributes[".corner_vert"].data, "value", np.int32)
    starts = arrays.read(mesh.polygons, "loop_start", np.int32)
    shape = checksum(vertices, corners, starts, stretch.astype(np.float32))
    if (tree := _trees.pop(shape, None)) is None:
        if not np.isfinite(vertices).all():
            raise HermiteError("has vertices that are not finite")
        triangles = corners[arrays.read(mesh.loop_triangles, "loops", np.int32, 3)]
        tree = SearchTree(vertices @ stretch, triangles.astype(np.intp))
    _trees[shape] = tree
    if len(_trees) > _TREES_KEPT:
        del _trees[next(iter(_trees))]
    return shape, tree
