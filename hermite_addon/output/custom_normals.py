"""Taking custom normals through a cut.

Blender stores them as angles from the faces around them, so they turn when those do. Here they
ride through as plain vectors, which Blender blends for new corners as it blends UVs.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bmesh
import bpy
import numpy as np

from ...core.internal import Floats
from .. import arrays

_CARRIED = "hermite_normal"
_ALONG_FACE = 0.9999  # the cosine within which Blender itself takes two normals for one


def carry(data: Any, normals: Floats) -> None:
    """Before a mesh in Edit Mode is cut. The (3, n) normals are those of its corners."""
    mesh: Any = bmesh.from_edit_mesh(data)
    layer = mesh.loops.layers.float_vector.new(_CARRIED)
    each = iter(normals.T.tolist())
    for face in mesh.faces:
        own = [next(each) for _ in face.loops]
        # What is simply shaded flat keeps zero, for which Blender takes each new face's own normal.
        if face.smooth or any(face.normal.dot(normal) < _ALONG_FACE for normal in own):
            for corner, normal in zip(face.loops, own, strict=True):
                corner[layer] = normal


def restore(meshes: Sequence[Any]) -> None:
    """Once their vertices are in place."""
    if not meshes:
        return
    with _object_mode():
        for mesh in meshes:
            normals = arrays.read(mesh.attributes[_CARRIED].data, "vector", width=3)
            mesh.attributes.remove(mesh.attributes[_CARRIED])
            lengths = np.linalg.norm(normals, axis=1, keepdims=True)
            mesh.normals_split_custom_set((normals / np.where(lengths > 0, lengths, 1)).tolist())


@contextmanager
def _object_mode() -> Iterator[None]:
    """Edit Mode has no way to set normals. It is entered with what is selected, so see to that."""
    edited, selected = set(bpy.context.objects_in_mode), set(bpy.context.selected_objects)
    bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    finally:
        for obj in edited ^ selected:
            obj.select_set(obj in edited)
        bpy.ops.object.mode_set(mode="EDIT")
        for obj in edited ^ selected:
            obj.select_set(obj in selected)
