"""Writing a result's vertices and edges, and reading them back."""

from collections.abc import Mapping
from typing import Any

import bmesh
import numpy as np
from mathutils.kdtree import KDTree

from ...core.batch import ATTRIBUTE_DEFAULTS, Layout
from .. import arrays
from ..arrays import Array


def structure(layout: Layout) -> Array:
    """The edges, then the numbers of vertices and faces."""
    return np.vstack([np.stack(layout.pairs, axis=1), (layout.size, 0)]).astype(np.int32)


def read(mesh: Any) -> tuple[Array, dict[str, Array]]:
    """The `structure` of a mesh, and the values of its vertices."""
    values = {"co": arrays.read(mesh.vertices, "co", width=3)}
    for name in ATTRIBUTE_DEFAULTS:
        if attribute := _number_attribute(mesh, name):
            values[name] = arrays.read(attribute.data, "value")
    return _structure_of(mesh), values


def write(mesh: Any, layout: Layout, values: Mapping[str, Array]) -> None:
    wanted = structure(layout)
    if not np.array_equal(_structure_of(mesh), wanted):
        rebuild = _rebuild_keeping_layers if _has_users_layers(mesh) else _rebuild
        rebuild(mesh, values["co"], wanted[:-1])
    arrays.write(mesh.vertices, "co", values["co"])
    for name, default in ATTRIBUTE_DEFAULTS.items():
        if name in values and name not in mesh.attributes:
            mesh.attributes.new(name, "FLOAT", "POINT")
        if attribute := _number_attribute(mesh, name):
            each = values.get(name, np.full(layout.size, default, dtype=np.float32))
            arrays.write(attribute.data, "value", each)
    mesh.update()


def _structure_of(mesh: Any) -> Array:
    edges = arrays.read(mesh.edges, "vertices", np.int32, 2)
    return np.vstack([edges, (len(mesh.vertices), len(mesh.polygons))]).astype(np.int32)


def _number_attribute(mesh: Any, name: str) -> Any:
    found = mesh.attributes.get(name)
    return found if found and (found.data_type, found.domain) == ("FLOAT", "POINT") else None


def _has_users_layers(mesh: Any) -> bool:
    if not mesh.vertices:
        return False
    names = {attribute.name for attribute in mesh.attributes if not attribute.is_internal}
    if names - {"position", *ATTRIBUTE_DEFAULTS} or mesh.skin_vertices:
        return True
    return any(vertex.groups for vertex in mesh.vertices)


def _rebuild(mesh: Any, points: Array, edges: Array) -> None:
    mesh.clear_geometry()
    mesh.vertices.add(len(points))
    mesh.edges.add(len(edges))
    arrays.write(mesh.edges, "vertices", edges)


def _rebuild_keeping_layers(mesh: Any, points: Array, edges: Array) -> None:
    """Each new vertex takes the weights, skin radii and attributes of the nearest old one."""
    editable: Any = bmesh.new()
    editable.from_mesh(mesh)
    old = list(editable.verts)
    tree: Any = KDTree(len(old))
    for number, vertex in enumerate(old):
        tree.insert(vertex.co, number)
    tree.balance()
    models = [old[tree.find(point)[1]] for point in points.tolist()]
    new = [editable.verts.new(model.co, model) for model in models]
    for start, end in edges.tolist():
        editable.edges.new((new[start], new[end]), *models[start].link_edges[:1])
    bmesh.ops.delete(editable, geom=old)
    editable.to_mesh(mesh)
    editable.free()
