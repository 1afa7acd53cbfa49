"""Writing a result's vertices and edges, and reading them back."""

from collections.abc import Mapping
from typing import Any

import bmesh
import numpy as np
from mathutils.kdtree import KDTree

from ...core.internal import ATTRIBUTE_DEFAULTS, Indices
from .. import arrays
from ..arrays import Array, checksum
from ..sources import layers
from ..sources.layers import KINDS, SKIN, Layer

# A checksum of each layer that came from the source; empty while it is being written.
_CARRIED = "hermite_layers"
NOTES = (_CARRIED,)


def structure(edges: Array, vertices: int) -> Array:
    """The edges, then the numbers of vertices and faces."""
    return np.vstack([edges, (vertices, 0)]).astype(np.int32)


def read(mesh: Any) -> tuple[Array, dict[str, Array]]:
    """The `structure` of a mesh, and the values of its vertices."""
    values = {"co": arrays.read(mesh.vertices, "co", width=3)}
    for name in ATTRIBUTE_DEFAULTS:
        if attribute := _number_attribute(mesh, name):
            values[name] = arrays.read(attribute.data, "value")
    return _structure_of(mesh), values


def write(
    mesh: Any, edges: Array, values: Mapping[str, Array], carried: Mapping[str, Layer]
) -> None:
    size, borrowed = len(values["co"]), _borrowed_layers(mesh, carried)
    wanted = structure(edges, size)
    if not np.array_equal(_structure_of(mesh), wanted):
        rebuild = _rebuild_keeping_layers if _has_users_layers(mesh, borrowed) else _rebuild
        rebuild(mesh, values["co"], wanted[:-1])
    arrays.write(mesh.vertices, "co", values["co"])
    for name, default in ATTRIBUTE_DEFAULTS.items():
        if name in values and name not in mesh.attributes:
            mesh.attributes.new(name, "FLOAT", "POINT")
        if attribute := _number_attribute(mesh, name):
            each = values.get(name, np.full(size, default, dtype=np.float32))
            arrays.write(attribute.data, "value", each)
    _write_layers(mesh, borrowed, carried)
    mesh.update()


def nearest(points: Array, targets: Array) -> Indices:
    """For each of the (n, 3) targets, the number of the nearest point."""
    tree: Any = KDTree(len(points))
    for number, point in enumerate(points.tolist()):
        tree.insert(point, number)
    tree.balance()
    return np.array([tree.find(target)[1] for target in targets.tolist()], dtype=np.intp)


def _borrowed_layers(mesh: Any, carried: Mapping[str, Layer]) -> list[str]:
    """The layers that are the source's to write or remove. One that the user has changed is not."""
    noted = dict(mesh.get(_CARRIED, {}))
    borrowed = [
        name
        for name in {**noted, **carried}
        if name not in layers.names(mesh) or noted.get(name) in ("", _checksum(mesh, name))
    ]
    if noted or borrowed:
        mesh[_CARRIED] = dict.fromkeys(borrowed, "")
    return borrowed


def _write_layers(mesh: Any, borrowed: list[str], carried: Mapping[str, Layer]) -> None:
    for name in borrowed:
        layer, old = carried.get(name), mesh.attributes.get(name)
        if old and not (layer and layer.data_type == old.data_type):
            mesh.attributes.remove(old)
        if layer and name == SKIN:
            _write_skin(mesh, layer.rows)
        elif layer:
            kind = KINDS[layer.data_type]
            new = mesh.attributes.get(name) or mesh.attributes.new(name, layer.data_type, "POINT")
            arrays.write(new.data, kind.field, layer.rows.astype(kind.dtype))
    if borrowed:
        mesh[_CARRIED] = {name: _checksum(mesh, name) for name in borrowed if name in carried}


def _write_skin(mesh: Any, rows: Array) -> None:
    if not mesh.skin_vertices:
        editable: Any = bmesh.new()
        editable.from_mesh(mesh)
        editable.verts.layers.skin.verify()
        editable.to_mesh(mesh)
        editable.free()
    arrays.write(mesh.skin_vertices[0].data, "radius", rows[:, :2].astype(np.float32))
    arrays.write(mesh.skin_vertices[0].data, "use_root", rows[:, 2] > 0)


def _checksum(mesh: Any, name: str) -> str:
    layer = layers.read(mesh, name)
    return checksum(layer.rows) if layer else "unreadable"


def _structure_of(mesh: Any) -> Array:
    edges = arrays.read(mesh.edges, "vertices", np.int32, 2)
    return np.vstack([edges, (len(mesh.vertices), len(mesh.polygons))]).astype(np.int32)


def _number_attribute(mesh: Any, name: str) -> Any:
    found = mesh.attributes.get(name)
    return found if found and (found.data_type, found.domain) == ("FLOAT", "POINT") else None


def _has_users_layers(mesh: Any, borrowed: list[str]) -> bool:
    if not mesh.vertices:
        return False
    if set(layers.names(mesh)) - {*borrowed, *ATTRIBUTE_DEFAULTS}:
        return True
    return any(vertex.groups for vertex in mesh.vertices)


def _rebuild(mesh: Any, points: Array, edges: Array) -> None:
    # `clear_geometry` would also free the mesh's drivers, which the depsgraph still points to.
    nothing: Any = bmesh.new()
    nothing.to_mesh(mesh)
    nothing.free()
    mesh.vertices.add(len(points))
    mesh.edges.add(len(edges))
    arrays.write(mesh.edges, "vertices", edges)


def _rebuild_keeping_layers(mesh: Any, points: Array, edges: Array) -> None:
    """Each new vertex takes the weights, skin radii and attributes of the nearest old one."""
    editable: Any = bmesh.new()
    editable.from_mesh(mesh)
    old = list(editable.verts)
    models = [old[n] for n in nearest(arrays.read(mesh.vertices, "co", width=3), points)]
    new = [editable.verts.new(model.co, model) for model in models]
    for start, end in edges.tolist():
        editable.edges.new((new[start], new[end]), *models[start].link_edges[:1])
    bmesh.ops.delete(editable, geom=old)
    editable.to_mesh(mesh)
    editable.free()
