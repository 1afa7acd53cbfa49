"""Chains and loops of mesh edges."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import bmesh
import numpy as np
from bpy.types import Depsgraph

from ...core import HermiteError
from ...core.internal import ATTRIBUTE_DEFAULTS, ControlPoints, Floats, Indices, Layout, Mask
from .. import arrays
from ..settings import Settings
from . import layers
from .source import Selection

_MOST_EDGES_SEARCHED = 20_000
_UNDEFORMED = "shape keys and hooks are left out, since modifiers change the number of vertices"
# A skin is named with its modifier, and the others mean something only to faces.
_UNMISSED = (layers.SKIN, "sharp_edge", "uv_seam")


class NoCurveError(HermiteError):
    """A mesh has only the edges of faces."""


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeSelection(Selection):
    """The `Selection` of a mesh. Its layers are among the attributes: see `channel_names`."""

    layers: Mapping[str, str]  # the type of each
    is_deformed: bool  # whether the points are as the modifiers leave them
    has_faces: bool
    is_whole: bool  # whether the mesh has no other edges


@dataclass(frozen=True, eq=False)
class Edges:
    """A `Source` of edges. The whole of it is those that belong to no face."""

    mesh: Any
    vertices: Floats
    edges: Indices
    selected: Mask
    loose: Mask
    is_deformed: bool = False
    caveats: tuple[str, ...] = ()
    scale: float = 1.0

    @property
    def counts(self) -> Indices:
        return np.array([len(self.edges)])

    @property
    def positions(self) -> Floats:
        return self.vertices[:, self.edges[:, 0]] + self.vertices[:, self.edges[:, 1]]

    @property
    def is_all_selected(self) -> bool:
        return bool(self.loose.any() and np.array_equal(self.selected, self.loose))

    def selection(self, chosen: Mask | None, settings: Settings) -> EdgeSelection:
        if chosen is None and not self.loose.any():
            advice = "select edges" if self.mesh.is_editmode else "select edges in Edit Mode"
            raise NoCurveError(f"the mesh has no loose edges; {advice}")
        chosen = self.loose if chosen is None else chosen
        walks, closed = _chains(self.edges[chosen].tolist())
        numbers = np.concatenate(walks)
        layout = Layout.of([len(walk) for walk in walks], closed)
        carried, caveats = _layers_for(self.mesh, settings)
        attributes = {
            channel: column.astype(np.float64)
            for name, (data_type, rows) in carried.items()
            for channel, column in zip(channel_names(name, data_type), rows[numbers].T, strict=True)
        }
        return EdgeSelection(
            ControlPoints.of_points(layout, self.vertices[:, numbers], attributes),
            numbers,
            splines=None,
            styles={},
            caveats=self.caveats + caveats,
            layers={
                n: each.data_type for n, each in carried.items() if not _is_own(n, each.data_type)
            },
            is_deformed=self.is_deformed,
            has_faces=not self.loose.all(),
            is_whole=bool((chosen & self.loose).all()),
        )


def channel_names(name: str, data_type: str) -> list[str]:
    """What a layer's columns are called while they are refined."""
    if _is_own(name, data_type):
        return [name]
    width = 3 if data_type == layers.SKIN else layers.KINDS[data_type].width
    return [f"{name}[{column}]" for column in range(width)]


def _is_own(name: str, data_type: str) -> bool:
    """Whether a layer is the radius or tilt, which any kind of result has."""
    return name in ATTRIBUTE_DEFAULTS and data_type == "FLOAT"


def _layers_for(mesh: Any, settings: Settings) -> tuple[dict[str, layers.Layer], tuple[str, ...]]:
    """The layers that a result takes over, and a caveat that names the others."""
    if not settings.stand_in:
        return {}, ()
    is_mesh, carried, lost = settings.output == "MESH", {}, []
    for name in layers.names(mesh):
        layer = layers.read(mesh, name) if is_mesh or name in ATTRIBUTE_DEFAULTS else None
        if layer and (is_mesh or _is_own(name, layer.data_type)) and np.isfinite(layer.rows).all():
            carried[name] = layer
        elif name not in _UNMISSED and mesh.attributes[name].domain in ("POINT", "EDGE"):
            lost.append(f'"{name}"')
    return carried, (f"attributes left out: {', '.join(lost)}",) if lost else ()


def read(obj: Any, depsgraph: Depsgraph | None) -> Edges:
    """With shape keys and hooks, unless modifiers also change the number of vertices."""
    mesh = obj.data
    stored = _read_edited(mesh) if mesh.is_editmode else _read_mesh(mesh)
    if depsgraph is None or not (stored.loose.any() or stored.selected.any()):
        return stored
    evaluated = obj.evaluated_get(depsgraph)
    shown = _vertices(evaluated.to_mesh())
    evaluated.to_mesh_clear()
    if shown.shape == stored.vertices.shape:
        return replace(stored, vertices=shown, is_deformed=True)
    is_deformed = mesh.shape_keys or any(modifier.type == "HOOK" for modifier in obj.modifiers)
    return replace(stored, caveats=(_UNDEFORMED,) if is_deformed else ())


def has_no_loose_edge(mesh: Any) -> bool:
    """A large mesh is too slow to search at each redraw, and is taken to have one."""
    edges: Any = bmesh.from_edit_mesh(mesh).edges if mesh.is_editmode else mesh.edges
    if len(edges) > _MOST_EDGES_SEARCHED:
        return False
    if mesh.is_editmode:
        return not any(edge.is_wire for edge in edges)
    return not _read_mesh(mesh).loose.any()


def has_surface_selected(mesh: Any) -> bool:
    """Whether selected faces share edges. Blender keeps these counts, so it takes no search."""
    return bool(mesh.total_face_sel > 1 and mesh.total_edge_sel > mesh.total_vert_sel)


def _vertices(mesh: Any) -> Floats:
    return arrays.read(mesh.vertices, "co", width=3).T.astype(np.float64)


def _read_mesh(mesh: Any) -> Edges:
    edges = arrays.read(mesh.edges, "vertices", np.int32, 2).astype(np.intp)
    loose = np.ones(len(edges), dtype=bool)
    loose[arrays.read(mesh.loops, "edge_index", np.int32)] = False
    return Edges(mesh, _vertices(mesh), edges, np.zeros_like(loose), loose)


def select(obj: Any, chosen: Mask) -> None:
    mesh = bmesh.from_edit_mesh(obj.data)
    for element in (*mesh.faces, *mesh.edges):
        element.select = False
    for vertex, is_chosen in zip(mesh.verts, chosen.tolist(), strict=True):
        vertex.select = is_chosen
    mesh.select_flush(True)
    bmesh.update_edit_mesh(obj.data)


def _read_edited(mesh: Any) -> Edges:
    # A BMesh has no foreach_get, and writing it back to the mesh would change the source.
    edited = bmesh.from_edit_mesh(mesh)
    edited.verts.index_update()
    vertices = np.array([vertex.co[:] for vertex in edited.verts]).reshape(-1, 3).T
    rows = [
        (edge.verts[0].index, edge.verts[1].index, edge.select and not edge.hide, edge.is_wire)
        for edge in edited.edges
    ]
    table = np.array(rows, dtype=np.intp).reshape(-1, 4)
    return Edges(mesh, vertices, table[:, :2], table[:, 2] > 0, table[:, 3] > 0)


def _chains(edges: list[list[int]]) -> tuple[list[list[int]], list[bool]]:
    """Walks that cover the edges and stop at ends and branches, and which of them are loops."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for a, b in edges:
        neighbours[a].add(b)
        neighbours[b].add(a)
    stops = {vertex for vertex, around in neighbours.items() if len(around) != 2}

    walks, closed = [], []
    for start in sorted(neighbours, key=lambda vertex: (vertex not in stops, vertex)):
        for second in sorted(neighbours[start]):
            if second not in neighbours[start]:  # An earlier walk has come back by this edge.
                continue
            walk = [start]
            while len(walk) == 1 or (walk[-1] != start and walk[-1] not in stops):
                step = second if len(walk) == 1 else min(neighbours[walk[-1]])
                neighbours[walk[-1]].discard(step)
                neighbours[step].discard(walk[-1])
                walk.append(step)
            closed.append(start not in stops)
            walks.append(walk[:-1] if closed[-1] else walk)
    return walks, closed
