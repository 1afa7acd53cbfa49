"""Keeps a result on its source, without making it a child that would jump when that is deleted."""

from typing import Any

import numpy as np
from bpy.types import Depsgraph, Object
from mathutils import Matrix

from ...core.batch import Floats
from .. import sources
from ..arrays import checksum
from ..output.appearance import copy_properties
from ..steps import Space
from .result import Result
from .tie import descends_from, release, slacken, tie

_PARENTING = ("parent", "parent_type", "parent_bone", "parent_vertices", "matrix_parent_inverse")
_ROTATIONS = ("rotation_euler", "rotation_quaternion", "rotation_axis_angle")
_DELTAS = ("delta_location", "delta_rotation_euler", "delta_rotation_quaternion", "delta_scale")
TRANSFORM = ("location", *_ROTATIONS, "scale", *_DELTAS)


def world_of(obj: Object, depsgraph: Depsgraph | None) -> Floats:
    return np.array((obj.evaluated_get(depsgraph) if depsgraph else obj).matrix_world, dtype=float)


def scale_of(obj: Object) -> float:
    """The most that an object's transform lengthens anything."""
    return Space.of(np.nan_to_num(world_of(obj, None))).scale


def follow(result: Result, depsgraph: Depsgraph | None) -> bool:
    """Put the result on its source, unless the user has put it elsewhere. Tells if it moved."""
    obj, source = result.obj, result.source
    if source is None or obj.library:
        return False
    before = _placement_of(result)
    if not _sits_on_source(result, depsgraph):
        if result.link.placement not in (before, ""):
            return False
        result.note(placement="")  # A move that is cut off must not pass for the user's.
    place_on(source, obj, depsgraph, tied=result.settings.live or sources.is_deformed(source))
    frame = np.zeros((4, 4))
    if obj.parent and obj.parent.library:
        shown = source.evaluated_get(depsgraph) if depsgraph else source
        frame[:] = shown.matrix_world @ shown.matrix_basis.inverted_safe()
    if not np.array_equal(result.link.parent_frame, frame.ravel()):
        result.link.parent_frame = frame.ravel().tolist()
    after = _placement_of(result)
    result.note(placement=after)
    return after != before


def is_placed(result: Result) -> bool:
    """Whether the result is where it was last put, on its source."""
    return result.link.placement in (_placement_of(result), "")


def note_moving(result: Result, names: set[str]) -> None:
    """For a result that `is_placed`: the parts of its transform that have the source's keys."""
    if names != set(result.ledger["moving"]):
        result.ledger["moving"] = dict.fromkeys(names, True)
        result.note(placement=_placement_of(result))


def put_back(result: Result, depsgraph: Depsgraph | None) -> None:
    """Put the result on its source wherever it is, and leave its children where they are."""
    here, there = (Matrix(world_of(o, depsgraph).tolist()) for o in (result.obj, result.source))
    if not descends_from(result.source, result.obj):
        for child in result.obj.children:
            child.matrix_parent_inverse = there.inverted_safe() @ here @ child.matrix_parent_inverse
    result.note(placement="")
    follow(result, depsgraph)


def hold_still(result: Result) -> None:
    """After loading, keep the result where it was, if a library did not bring back what held it.

    An object that is missing stands at the origin, and a parent in no collection is not saved.
    """
    obj, link = result.obj, result.link
    if link.source and link.source.is_missing:
        slacken(obj)
    if not any(link.parent_frame) or (obj.parent and not obj.parent.is_missing):
        return
    was_placed = link.placement == _placement_of(result, has_parent=True)
    if obj.parent or was_placed:  # Otherwise the user has cleared the parent.
        frame = Matrix(np.reshape(link.parent_frame, (4, 4)).tolist())
        obj.parent, obj.matrix_basis = None, frame @ obj.matrix_basis
    if was_placed:
        link.placement = _placement_of(result)
    link.property_unset("parent_frame")


def place_on(source: Object, result: Any, depsgraph: Depsgraph | None, tied: bool = False) -> None:
    """Give the result the source's world transform, and if `tied`, the constraint of `tie`."""
    if descends_from(source, result):
        release(result)  # The source follows the result already.
        return
    shown: Any = source.evaluated_get(depsgraph) if depsgraph else source
    is_sheared = False
    if is_constrained(source):
        linear = world_of(source, depsgraph)[:3, :3]
        products = linear.T @ linear
        is_sheared = np.abs(np.triu(products, 1)).max() > 1e-5 * products.max()
        result.parent = None
        result.matrix_basis = shown.matrix_world
    else:
        # A parent can shear its children, which only the same parent reproduces.
        copy_properties(source, result, _PARENTING)
        copy_properties(shown, result, ("rotation_mode", *TRANSFORM))

    tie(source, result, tied, is_sheared)


def is_constrained(obj: Object) -> bool:
    """Whether more than its parent and its own channels decide where an object is."""
    return bool(obj.rigid_body) or any(constraint.influence for constraint in obj.constraints)


def _placement_of(result: Result, has_parent: bool = False) -> str:
    """Changes when the result is moved, other than by its source's keyframes, or re-parented."""
    obj = result.obj
    names = [name for name in TRANSFORM if name not in result.ledger["moving"]]
    values = [getattr(obj, name) for name in (*names, "matrix_parent_inverse")]
    is_free = not (has_parent or obj.parent)
    return checksum(*(np.array(value, dtype=np.float32) for value in values), is_free)


def _sits_on_source(result: Result, depsgraph: Depsgraph | None) -> bool:
    here, there = world_of(result.obj, depsgraph), world_of(result.source, depsgraph)
    is_near = np.abs(here - there).max() <= 1e-6 * np.abs(there).max()
    return bool(is_near and result.obj.parent == result.source.parent)
