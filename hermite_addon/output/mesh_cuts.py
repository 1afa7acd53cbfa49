"""Changing a mesh in Edit Mode. Blender makes the topology, and this sets the positions."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

import bmesh
import bpy
import numpy as np
from mathutils.kdtree import KDTree

from ...core.internal import FLOAT32, ROUNDINGS, Floats, Indices, Mask
from ...core.meshes import Cut, Subdivided, Welded, is_from_cad, is_kept_angular, subdivide
from ..sources import edited_mesh
from ..sources.editing import store_edits
from . import custom_normals

_HELD = "hermite_held"
_NOTICEABLE = 0.002  # of the size. Less would warn of parts that only come out a little rounder.


class CutOptions(NamedTuple):
    """The operator's properties of these names."""

    cuts: int
    kind: str
    sharp_angle: float
    facet_angle: float
    use_normals: bool
    select_held: bool


class MeshCut:
    """The cuts that one mesh is about to get."""

    NOTHING_SELECTED = "select the edges to cut"

    def __init__(self, obj: Any, options: CutOptions) -> None:
        self.obj, self.options, self.count = obj, options, 0
        if obj.data.total_edge_sel:
            self.mesh = edited_mesh.read(obj)
            self.shading = edited_mesh.shading(obj.data, self.mesh.topology)
            self.cut = Cut(self.mesh.topology, edited_mesh.selected(obj.data.edges), options.cuts)
            self.count = self.cut.count

    @cached_property
    def kind(self) -> str:
        if self.options.kind != "DETECT":
            return self.options.kind
        return "CAD" if is_from_cad(self._welded, bool(self.obj.data.uv_layers)) else "MODELLED"

    def deforms_a_part(self) -> bool:
        """Whether these are bare triangles from CAD, as in STL, that would keep another shape."""
        data = self.obj.data
        is_bare = not data.uv_layers and len(data.loops) == 3 * len(data.polygons)
        if not (self.count and is_bare and is_from_cad(self._welded, False)):
            return False
        kept = subdivide(self.cut, self._welded, self.options.sharp_angle, self.options.facet_angle)
        apart = abs(kept.shapes[0] - self._subdivided.shapes[0]).max()
        return bool(apart > _NOTICEABLE * np.ptp(self.mesh.points, axis=1).max())

    @staticmethod
    def apply(plans: Sequence["MeshCut"]) -> list[str]:
        """Cut all meshes in Edit Mode. Gives what the user should know."""
        plans = [plan for plan in plans if plan.count]
        options, results = plans[0].options, [plan._subdivided for plan in plans]
        shaded = {
            plan.obj.data: plan.shading for plan in plans if plan.shading and plan.shading.is_custom
        }
        for data, shading in shaded.items():
            custom_normals.carry(data, shading.normals)
        pairs = list(zip(plans, results, strict=True))
        to_show = [(plan, result) for plan, result in pairs if result.held.any()]
        to_show = to_show if options.select_held else []
        for plan, result in to_show:
            _mark(plan.obj.data, result.held)

        bpy.ops.mesh.subdivide(number_cuts=options.cuts)
        notes = [note for plan, result in pairs for note in plan._place(result)]
        custom_normals.restore(list(shaded))
        if to_show:
            bpy.ops.mesh.select_all(action="DESELECT")
        for plan, _ in to_show:
            _select_marked(plan.obj.data)
        return notes

    @cached_property
    def _welded(self) -> Welded:
        shapes = list(self.mesh.keys.values()) or [self.mesh.points]
        shading = self.shading if self.options.use_normals else None
        return Welded.of(self.mesh.topology, shapes, shading, edited_mesh.mirrors(self.obj))

    @cached_property
    def _subdivided(self) -> Subdivided:
        facet_angle = self.options.facet_angle if self.kind == "CAD" else None
        return subdivide(self.cut, self._welded, self.options.sharp_angle, facet_angle)

    def _place(self, result: Subdivided) -> list[str]:
        """Move the vertices that Blender has just made. Gives what the user should know."""
        obj, old = self.obj, self.mesh.points
        first = old.shape[1]
        made = _renumber(obj, np.hstack([old, self.cut.flat(old)]), self.cut.cuts)[first:]
        # The rest keep Blender's rounding, which decides where faces without area point.
        moving = np.flatnonzero(result.moved[made - first])
        shapes = [shape.take(made[moving] - first, axis=1) for shape in result.shapes]
        active = shapes[obj.active_shape_key_index if self.mesh.keys else 0]
        keys = dict(zip(self.mesh.keys, shapes, strict=False))
        place(obj, first + moving, active, keys)

        notes = []
        if unknown := len(obj.data.vertices) - first - len(made):
            notes.append(f"{unknown:,} new vertices stay where Blender put them")
        if self.kind == "MODELLED" and is_kept_angular(self._welded):
            notes.append(
                "most edges are shaded sharp, and stay so; turn off Use Normals to round them"
            )
        if held := int(result.held.sum()):
            notes.append(
                f"{held:,} of {len(result.held):,} faces were curved less, or they would fold or "
                "cross others; Select Held Faces shows them"
            )
        return [f'"{obj.name}": {note}' for note in notes]


def _mark(data: Any, faces: Mask) -> None:
    """Blender passes the mark on to the pieces of these faces."""
    mesh: Any = bmesh.from_edit_mesh(data)
    layer = mesh.faces.layers.int.new(_HELD)
    for face, is_marked in zip(mesh.faces, faces.tolist(), strict=True):
        face[layer] = is_marked


def _select_marked(data: Any) -> None:
    mesh: Any = bmesh.from_edit_mesh(data)
    layer = mesh.faces.layers.int[_HELD]
    for face in mesh.faces:
        if face[layer]:
            face.select_set(True)
    mesh.faces.layers.int.remove(layer)
    bmesh.update_edit_mesh(data)


def place(obj: Any, numbers: Indices, points: Floats, keys: Mapping[str, Floats]) -> None:
    """Move vertices of rising numbers to the (3, n) points, and likewise in these shape keys."""
    mesh: Any = bmesh.from_edit_mesh(obj.data)
    is_wanted = np.bincount(numbers, minlength=len(mesh.verts)) > 0
    vertices = list(compress(mesh.verts, is_wanted.tolist()))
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
    found = edited_mesh.active_positions(obj)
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
