"""Changing a mesh in Edit Mode. Blender makes the topology, and this sets the positions."""

from collections.abc import Mapping, Sequence
from typing import Any

import bmesh
import bpy
import numpy as np
from mathutils.kdtree import KDTree

from ...core.batch import FLOAT32, ROUNDINGS, Cut, Floats, Indices
from ..sources import edit_mesh
from ..sources.editing import store_edits


class MeshCut:
    """The cuts that one mesh is about to get."""

    NOTHING_SELECTED = "select the edges to cut"

    def __init__(self, obj: Any, cuts: int, sharp_angle: float) -> None:
        self.obj, self.sharp_angle, self.count = obj, sharp_angle, 0
        if obj.data.total_edge_sel:
            self.mesh = edit_mesh.read(obj)
            self.cut = Cut(self.mesh.topology, edit_mesh.selected(obj.data.edges), cuts)
            self.count = self.cut.count

    @staticmethod
    def apply(plans: Sequence["MeshCut"]) -> list[str]:
        """Cut all meshes in Edit Mode. Gives what the user should know."""
        plans = [plan for plan in plans if plan.count]
        shapes = [plan._curved() for plan in plans]
        bpy.ops.mesh.subdivide(number_cuts=plans[0].cut.cuts)
        notes = []
        for plan, (points, keys) in zip(plans, shapes, strict=True):
            old, name = plan.mesh.points, plan.obj.name
            first = old.shape[1]
            made = _renumber(plan.obj, np.hstack([old, plan.cut.flat(old)]), plan.cut.cuts)[first:]
            keys = {key: shape[:, made - first] for key, shape in keys.items()}
            place(plan.obj, first + np.arange(len(made)), points[:, made - first], keys)
            if unknown := len(plan.obj.data.vertices) - first - len(made):
                notes.append(f'"{name}": {unknown:,} new vertices stay where Blender put them')
        return notes

    def _curved(self) -> tuple[Floats, dict[str, Floats]]:
        """The new vertices as they are edited, and in each shape key."""
        shapes = [self.mesh.points, *self.mesh.keys.values()]
        active, *keys = self.cut.curved(shapes, self.sharp_angle)
        return active, dict(zip(self.mesh.keys, keys, strict=True))


def place(obj: Any, numbers: Indices, points: Floats, keys: Mapping[str, Floats]) -> None:
    """Move these vertices to the (3, n) points, and likewise in the given shape keys."""
    mesh: Any = bmesh.from_edit_mesh(obj.data)
    everything = list(mesh.verts)
    vertices = [everything[number] for number in numbers.tolist()]
    for vertex, point in zip(vertices, zip(*points.tolist(), strict=True), strict=True):
        vertex.co = point
    for name, shape in keys.items():
        layer = mesh.verts.layers.shape[name]
        for vertex, point in zip(vertices, zip(*shape.tolist(), strict=True), strict=True):
            vertex[layer] = point
    mesh.normal_update()
    bmesh.update_edit_mesh(obj.data, destructive=False)


def _renumber(obj: Any, expected: Floats, cuts: int) -> Indices:
    """Put the vertices of a mesh just cut in the order of the `expected` positions.

    Gives those that Blender made, and puts any others last. Mostly all are there, in that order.
    But new vertices first fill the gaps of deleted ones, and of doubled faces only one is filled.
    """
    store_edits(obj)
    found = edit_mesh.active_positions(obj)
    # Each cut is measured from the one before, so their roundings add up.
    tolerance = ROUNDINGS * (cuts + 1) * FLOAT32.epsilon * float(np.abs(expected).max())
    if found.shape == expected.shape and np.abs(found - expected).max() <= tolerance:
        return np.arange(found.shape[1])

    tree = KDTree(found.shape[1])
    for number, point in enumerate(found.T.tolist()):
        tree.insert(point, number)
    tree.balance()
    ranks: dict[int, int] = {}
    for rank, point in enumerate(expected.T.tolist()):
        if near := [(far, n) for _, n, far in tree.find_range(point, tolerance) if n not in ranks]:
            ranks[min(near)[1]] = rank
    vertices: Any = bmesh.from_edit_mesh(obj.data).verts
    vertices.index_update()
    vertices.sort(key=lambda vertex: ranks.get(vertex.index, expected.shape[1]))
    vertices.index_update()
    return np.array(list(ranks.values()))
