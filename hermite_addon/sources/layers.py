"""What a mesh stores for each vertex: point attributes and skin radii."""

from typing import Any, NamedTuple

import bmesh
import numpy as np
from numpy.typing import DTypeLike

from .. import arrays
from ..arrays import Array

SKIN = ".skin"  # Its name and type. A row has two radii, then whether the vertex is a root.


class Kind(NamedTuple):
    field: str
    width: int
    dtype: DTypeLike
    in_bmesh: str | None
    blends: bool = True  # whether values between two others make sense


KINDS = {
    "FLOAT": Kind("value", 1, np.float32, "float"),
    "FLOAT2": Kind("vector", 2, np.float32, None),
    "FLOAT_VECTOR": Kind("vector", 3, np.float32, "float_vector"),
    "FLOAT_COLOR": Kind("color", 4, np.float32, "float_color"),
    "BYTE_COLOR": Kind("color_srgb", 4, np.float32, "color"),
    "QUATERNION": Kind("value", 4, np.float32, None, blends=False),
    "INT": Kind("value", 1, np.int32, "int", blends=False),
    "INT8": Kind("value", 1, np.int32, None, blends=False),
    "INT32_2D": Kind("value", 2, np.int32, None, blends=False),
    "BOOLEAN": Kind("value", 1, bool, "bool", blends=False),
}


class Layer(NamedTuple):
    data_type: str
    rows: Array  # one for each vertex


def names(mesh: Any) -> list[str]:
    """Of all the attributes that the user has given a mesh, in any domain."""
    found = [a.name for a in mesh.attributes if not a.is_internal and a.name != "position"]
    edited = bmesh.from_edit_mesh(mesh) if mesh.is_editmode else None
    has_skin = mesh.skin_vertices if edited is None else edited.verts.layers.skin
    return [*found, SKIN] if has_skin else found


def read(mesh: Any, name: str) -> Layer | None:
    """None unless the mesh has such a layer for its vertices, and it can be read."""
    if name == SKIN:
        return _read_skin(mesh)
    attribute = mesh.attributes.get(name)
    if not (attribute and attribute.domain == "POINT" and attribute.data_type in KINDS):
        return None
    data_type = attribute.data_type  # Touching a BMesh's vertices moves the attribute in memory.
    kind = KINDS[data_type]
    if mesh.is_editmode:
        edited = bmesh.from_edit_mesh(mesh)
        if (layers := getattr(edited.verts.layers, kind.in_bmesh or "", None)) is None:
            return None
        layer = layers[name]
        rows = np.array([vertex[layer] for vertex in edited.verts], kind.dtype)
    else:
        rows = arrays.read(attribute.data, kind.field, kind.dtype, kind.width)
    return Layer(data_type, rows.reshape(-1, kind.width))


def _read_skin(mesh: Any) -> Layer | None:
    if mesh.is_editmode:
        edited: Any = bmesh.from_edit_mesh(mesh)
        layer = edited.verts.layers.skin.active
        rows = [(*vertex[layer].radius, vertex[layer].use_root) for vertex in edited.verts]
        return Layer(SKIN, np.array(rows, np.float32).reshape(-1, 3))
    if not mesh.skin_vertices:
        return None
    skin = mesh.skin_vertices[0].data
    columns = [arrays.read(skin, "radius", width=2), arrays.read(skin, "use_root", bool)]
    return Layer(SKIN, np.column_stack(columns))
