"""How far the modifier's curve is from that of Refine.

Nodes cannot search for the fewest lines and arcs, nor fit a bend between curved sides. Whether
their simpler rules do as well on an object is found out by trying both. A sketch has the same
rules in both.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

import bpy
import numpy as np
from mathutils.bvhtree import BVHTree

from ...core import HermiteError
from ...core.internal import Floats, Indices
from ..pipeline.refinements import Refinement
from ..settings import Settings
from ..sources import read_source
from ..units import distance
from .interface import READINGS
from .modifiers import add_modifier
from .tubes import to_mesh

# Chords then miss a circle by less than a thousandth of its size. Each level doubles the wait.
_LEVELS = 5
# As a share of the object's size. Less would report those chords.
_NOTICEABLE = 2e-3
# More control points than this would take seconds.
_MOST_POINTS = 5000
# Of each polyline, so many points are measured against the other.
_SAMPLES = 10_000


class _Wire(NamedTuple):
    points: Floats  # (n, 3), in the world
    edges: Indices  # (m, 2)


def differences(inputs: Mapping[Any, Mapping[str, Any]], settings: Settings) -> list[str]:
    """A sentence for each, where objects without a bevel have modifiers with these inputs."""
    doubtful = {
        obj: own
        for obj, own in inputs.items()
        if own["Read As"] == READINGS["OUTLINE"] or own["Bend Radius"]
        if obj.type != "FONT" or own["Bend Radius"]
    }
    tried = {obj: own for obj, own in doubtful.items() if _can_be_tried(obj)}
    remarks = [
        f'The lines, arcs and bends of "{obj.name}" may differ from those of Refine'
        for obj in doubtful
        if obj not in tried
    ]
    with _stand_ins(tried) as stand_ins:
        for obj, stand_in in stand_ins.items():
            with suppress(HermiteError):  # Then there is no result to differ from.
                remarks += _compare(obj, stand_in, replace(settings, levels=_LEVELS))
    return remarks


def _can_be_tried(obj: Any) -> bool:
    """Python can read what nodes make of a legacy curve only. Refine is given its stored points."""
    return obj.type == "CURVE" and not obj.data.shape_keys and sum(_sizes(obj)) <= _MOST_POINTS


def _sizes(obj: Any) -> list[int]:
    return [len(spline.points or spline.bezier_points) for spline in obj.data.splines]


def _compare(obj: Any, stand_in: Any, settings: Settings) -> Iterator[str]:
    world = np.array(obj.matrix_world)
    fine = Refinement.of(read_source(obj, None), settings).refine(world)
    edges = np.c_[np.arange(fine.layout.size), fine.layout.following]
    theirs, ours = _Wire(fine.points.T @ world[:3, :3].T, edges), _shown(stand_in, world)
    miss = max(_furthest(ours, theirs), _furthest(theirs, ours))
    if miss > _NOTICEABLE * np.ptp(theirs.points, axis=0).max():
        yield (
            f'"{obj.name}" is up to {distance(miss)} from the curve of Refine, '
            "which is better at lines, arcs and bends"
        )
    if len(fine.layout) < sum(size > 1 for size in _sizes(obj)):
        yield f'The modifier does not join the splines of "{obj.name}" that touch, as Refine does'


@contextmanager
def _stand_ins(inputs: Mapping[Any, Mapping[str, Any]]) -> Iterator[dict[Any, Any]]:
    """For each object, one that gives the modifier's curve as edges, and has no other modifier."""
    scene: Any = bpy.context.scene
    stand_ins: dict[Any, Any] = {}
    groups = set(bpy.data.node_groups)
    try:
        for obj, own in inputs.items():
            stand_in = stand_ins[obj] = bpy.data.objects.new("Hermite Trial", obj.data)
            add_modifier(stand_in, {**own, "Levels": _LEVELS, "Thickness": 0.0, "Radius": 0.0})
            edges: Any = stand_in.modifiers.new("Edges", "NODES")
            edges.node_group = to_mesh()
            scene.collection.objects.link(stand_in)
        yield stand_ins
    finally:
        if stand_ins:
            bpy.data.batch_remove([*stand_ins.values(), *(set(bpy.data.node_groups) - groups)])


def _shown(obj: Any, world: Floats) -> _Wire:
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = evaluated.to_mesh()
    points, edges = np.empty((len(mesh.vertices), 3), "f4"), np.empty((len(mesh.edges), 2), "i4")
    mesh.vertices.foreach_get("co", points.ravel())
    mesh.edges.foreach_get("vertices", edges.ravel())
    evaluated.to_mesh_clear()
    return _Wire(points @ world[:3, :3].T, edges.astype(np.intp))


def _furthest(wire: _Wire, other: _Wire) -> float:
    """The tree takes triangles, so each edge is one without area."""
    tree: Any = BVHTree.FromPolygons(other.points.tolist(), other.edges[:, [0, 1, 1]].tolist())
    joined = wire.points[wire.edges[:: 1 + len(wire.edges) // _SAMPLES, 0]]
    return max((tree.find_nearest(point)[3] or 0.0 for point in joined.tolist()), default=0.0)
