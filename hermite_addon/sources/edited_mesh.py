"""A mesh in Edit Mode, with its faces and all its shapes."""

from dataclasses import dataclass
from typing import Any

import bmesh
import numpy as np
from mathutils import Matrix

from ...core import HermiteError
from ...core.internal import Floats, Indices, Mask
from ...core.meshes import Mirror, Shading, Topology
from .. import arrays
from .editing import store_edits


@dataclass(frozen=True, eq=False)
class EditedMesh:
    """What is being edited, without modifiers."""

    topology: Topology
    points: Floats  # of the active shape key, if there are any
    keys: dict[str, Floats]


def read(obj: Any) -> EditedMesh:
    store_edits(obj)
    mesh = obj.data

    def numbers(collection: Any, name: str, width: int = 1) -> Indices:
        return arrays.read(collection, name, np.int32, width).astype(np.intp)

    topology = Topology.of(
        len(mesh.vertices),
        numbers(mesh.edges, "vertices", 2),
        np.diff(numbers(mesh.polygons, "loop_start"), append=len(mesh.loops)),
        numbers(mesh.loops, "vertex_index"),
        numbers(mesh.loops, "edge_index"),
        arrays.read(mesh.edges, "use_edge_sharp", bool) | _creased(mesh),
    )
    blocks = mesh.shape_keys.key_blocks if mesh.shape_keys else ()
    keys = {block.name: _finite(_positions(block.data)) for block in blocks}
    return EditedMesh(topology, _finite(active_positions(obj)), keys)


def shading(mesh: Any, topology: Topology) -> Shading | None:
    """Of a mesh that was just read, if it can say more than the faces do."""
    if not (mesh.has_custom_normals or (topology.face_count == 1).any()):
        return None
    normals = arrays.read(mesh.corner_normals, "vector", width=3)
    return Shading(np.array(normals.T, dtype=np.float64, order="C"), mesh.has_custom_normals)


def mirrors(obj: Any) -> list[Mirror]:
    """Those of the object's Mirror modifiers, in its own space."""
    found = []
    for modifier in obj.modifiers:
        if modifier.type != "MIRROR" or not (modifier.show_viewport or modifier.show_render):
            continue
        frame = Matrix.Identity(4)
        if modifier.mirror_object:
            frame = obj.matrix_world.inverted_safe() @ modifier.mirror_object.matrix_world
        distance = modifier.merge_threshold if modifier.use_mirror_merge else 0.0
        for axis, is_used in zip(np.eye(3).tolist(), modifier.use_axis, strict=True):
            if is_used:
                matrix = frame @ Matrix.Scale(-1, 4, axis) @ frame.inverted_safe()
                found.append(Mirror(np.array(matrix)[:3], distance))
    return found


def selected(elements: Any) -> Mask:
    """Among the vertices or the edges of a mesh that was just read."""
    return arrays.read(elements, "select", bool) & ~arrays.read(elements, "hide", bool)


def active_positions(obj: Any) -> Floats:
    """The stored vertices, in the shape that is being edited."""
    key = obj.active_shape_key
    return _positions(key.data if key else obj.data.vertices)


def _positions(vertices: Any) -> Floats:
    return np.array(arrays.read(vertices, "co", width=3).T, dtype=np.float64, order="C")


def _finite(points: Floats) -> Floats:
    is_finite = np.isfinite(points).all(axis=0)
    if not is_finite.all():
        raise HermiteError(f"vertex {is_finite.argmin()} has a value that is not a finite number")
    return points


def _creased(mesh: Any) -> Mask:
    # Attributes have no data in Edit Mode.
    edges = bmesh.from_edit_mesh(mesh).edges
    layer = edges.layers.float.get("crease_edge")
    if layer is None:
        return np.zeros(len(edges), dtype=bool)
    return np.array([edge[layer] > 0 for edge in edges], dtype=bool)
