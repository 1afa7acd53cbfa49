"""Keeps a result on its source, without making it a child that would jump when that is deleted."""

from typing import Any

import numpy as np
from bpy.types import Depsgraph, Object

from ...core.batch import Floats
from ..arrays import checksum
from ..output.appearance import copy_properties
from .tie import descends_from, release, tie

_PARENTING = ("parent", "parent_type", "parent_bone", "parent_vertices", "matrix_parent_inverse")
_ROTATIONS = ("rotation_euler", "rotation_quaternion", "rotation_axis_angle")
_DELTAS = ("delta_location", "delta_rotation_euler", "delta_rotation_quaternion", "delta_scale")
_TRANSFORM = ("location", *_ROTATIONS, "scale", *_DELTAS)


def world_of(obj: Object, depsgraph: Depsgraph | None) -> Floats:
    return np.array((obj.evaluated_get(depsgraph) if depsgraph else obj).matrix_world, dtype=float)


def place_on(source: Object, result: Any, depsgraph: Depsgraph | None, tied: bool = False) -> None:
    """Give the result the source's world transform, and if `tied`, the constraint of `tie`."""
    if descends_from(source, result):
        release(result)  # The source follows the result already.
        return
    shown: Any = source.evaluated_get(depsgraph) if depsgraph else source
    is_sheared = False
    if source.rigid_body or any(constraint.influence for constraint in source.constraints):
        linear = world_of(source, depsgraph)[:3, :3]
        products = linear.T @ linear
        is_sheared = np.abs(np.triu(products, 1)).max() > 1e-5 * products.max()
        result.parent = None
        result.matrix_basis = shown.matrix_world
    else:
        # A parent can shear its children, which only the same parent reproduces.
        copy_properties(source, result, _PARENTING)
        copy_properties(shown, result, ("rotation_mode", *_TRANSFORM))

    tie(source, result, tied, is_sheared)


def placement_of(obj: Object) -> str:
    """Changes when the object is moved or given another parent."""
    values = [getattr(obj, name) for name in (*_TRANSFORM, "matrix_parent_inverse")]
    return checksum(*(np.array(value, dtype=np.float32) for value in values), obj.parent is None)


def sits_on(source: Object, result: Object, depsgraph: Depsgraph | None) -> bool:
    here, there = world_of(result, depsgraph), world_of(source, depsgraph)
    is_near = np.abs(here - there).max() <= 1e-6 * np.abs(there).max()
    return bool(is_near) and result.parent == source.parent
