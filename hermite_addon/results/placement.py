"""Keeps a result on its source, without making it a child that would jump when that is deleted."""

from collections.abc import Collection, Container, Iterable
from typing import Any

import numpy as np
from bpy.types import Depsgraph, Object
from mathutils import Matrix

from ...core.internal import Floats
from .. import sources
from ..arrays import checksum
from ..output import animation, writing
from ..output.appearance import copy_properties, differ
from ..pipeline.space import Space
from . import constraint
from .result import Result

_PARENTING = ("parent", "parent_type", "parent_bone", "parent_vertices", "matrix_parent_inverse")
_ROTATIONS = ("rotation_euler", "rotation_quaternion", "rotation_axis_angle")
_DELTAS = ("delta_location", "delta_rotation_euler", "delta_rotation_quaternion", "delta_scale")
TRANSFORM = ("location", *_ROTATIONS, "scale", *_DELTAS)
_PLACEMENT = (*_PARENTING, "rotation_mode", *TRANSFORM)


def world_of(obj: Object, depsgraph: Depsgraph | None) -> Floats:
    # Numpy takes several times as long to go through a matrix by itself.
    return np.array([row[:] for row in _shown(obj, depsgraph).matrix_world.copy()])


def scale_of(obj: Object) -> float:
    """The most that an object's transform lengthens anything."""
    return Space.of(np.nan_to_num(world_of(obj, None))).scale


def follow(result: Result, depsgraph: Depsgraph | None, is_playing: bool = False) -> bool:
    """Put the result on its source, unless the user has put it elsewhere. Tells if it moved.

    While the scene `is_playing`, nothing is written that keyframes or the constraint carry, since
    a write clears the caches of simulations.
    """
    obj, source = result.obj, result.source
    if source is None or obj.library:
        return False
    if constraint.holder_of(source) == obj and _stays_attached(result):
        return _keep_together(result, is_playing)
    before, was_carried = _placement_of(result), constraint.is_carried(obj)
    if result.link.placement not in (before, "") and not _was_reparented_with_source(result):
        if not _sits_on_source(result, depsgraph):
            constraint.slacken(obj)
            return was_carried
    elif is_playing and was_carried:
        return False

    keyed = result.sync_state["moving"] if is_playing else ()
    if was_off := not _sits_on_source(result, depsgraph):
        result.note(placement="")  # A move that is cut off must not pass for the user's.
    _copy_placement(source, obj, depsgraph, keyed)
    _constrain(result, depsgraph)
    if not is_playing:
        _note_linked_parent(result, depsgraph)
    _note_placed(result)
    return was_off or (result.link.placement, constraint.is_carried(obj)) != (before, was_carried)


def place_on(source: Object, obj: Object, depsgraph: Depsgraph | None) -> None:
    """Give an object that is no result the source's world transform."""
    _copy_placement(source, obj, depsgraph)
    constraint.constrain(source, obj, is_wanted=False, carries=_is_sheared(source, depsgraph))


def attach_source(result: Result) -> None:
    """From now on the result leads, unless the source moves by itself."""
    if not (is_constrained(result.source) or _moves_by_keys(result.source)):
        constraint.attach(result.source, result.obj)
        result.note(placement=_checksum(result.source))


def is_placed(result: Result) -> bool:
    """Whether the result is where it was last put, on its source."""
    return result.link.placement in (_placement_of(result), "")


def note_moving(result: Result, names: set[str]) -> None:
    """For a result that `is_placed`: the parts of its transform that have the source's keys."""
    if names != set(result.sync_state["moving"]):
        result.sync_state["moving"] = dict.fromkeys(names, True)
        _note_placed(result)
        _constrain(result, None)


def put_back(result: Result, depsgraph: Depsgraph | None) -> None:
    """Put the result on its source wherever it is, and leave its children where they are."""
    here, there = (Matrix(world_of(o, depsgraph).tolist()) for o in (result.obj, result.source))
    if not constraint.goes_with(result.source, result.obj):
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
        constraint.slacken(obj)
    if not any(link.parent_frame) or (obj.parent and not obj.parent.is_missing):
        return
    was_placed = link.placement == _checksum(obj, result.sync_state["moving"], has_parent=True)
    if obj.parent or was_placed:  # Otherwise the user has cleared the parent.
        frame = Matrix(np.reshape(link.parent_frame, (4, 4)).tolist())
        obj.parent, obj.matrix_basis = None, frame @ obj.matrix_basis
    if was_placed:
        link.placement = _placement_of(result)
    link.property_unset("parent_frame")


def is_constrained(obj: Object) -> bool:
    """Whether more than its parent and its own channels decide where an object is."""
    return bool(obj.rigid_body) or any(each.influence for each in obj.constraints)


def _moves_by_keys(obj: Object, but_for: Container[str] = ()) -> bool:
    paths = _less([channel.path for channel in animation.channels_of(obj)], but_for)
    is_keyed = any(path in TRANSFORM or path.endswith("].influence") for path in paths)
    return is_keyed or animation.has_strips(obj)


def _stays_attached(result: Result) -> bool:
    """Let go of a source that has come to move by itself, or whose points cannot follow."""
    obj, source = result.obj, result.source
    is_driven = len(source.constraints) > 1 or source.rigid_body or _moves_by_keys(source)
    is_left = differ(obj, source, TRANSFORM) and not _pass_on_transform(result)
    if not (is_driven or is_left or constraint.descends_from(obj, source)):
        return True
    constraint.let_go(source)
    result.note(placement=_checksum(source))
    return False


def _pass_on_transform(result: Result) -> bool:
    """Apply Transform and Set Origin move a result's points one way, and the object the other.

    Do the same to the source's points. Tells if that was possible, or there was no need.
    """
    obj, source = result.obj, result.source
    shift = obj.matrix_basis.inverted_safe() @ source.matrix_basis
    if not writing.was_moved_by(obj.data, np.array(shift)):
        return True
    if source.type not in ("CURVE", "MESH") or source.data.users > 1:
        return False
    source.data.transform(shift, shape_keys=True)
    for hook in (each for each in source.modifiers if each.type == "HOOK"):
        hook.matrix_inverse = hook.matrix_inverse @ shift.inverted_safe()
        hook.center = shift @ hook.center
    source.data.update_tag()
    return True


def _keep_together(result: Result, is_playing: bool) -> bool:
    """An attached source has the result's transform as its own too, to stay there when let go.

    The link's `placement` is the source's then, to tell when the user has moved that instead.
    """
    obj, source = result.obj, result.source
    were_apart = differ(obj, source, _PLACEMENT)
    if result.link.placement != _checksum(source):
        copy_properties(source, obj, _PLACEMENT)
    elif is_playing and _moves_by_keys(obj):
        return False
    else:
        copy_properties(obj, source, _PLACEMENT)
    result.note(placement=_checksum(source))
    return were_apart


def _copy_placement(
    source: Object, obj: Any, depsgraph: Depsgraph | None, but_for: Collection[str] = ()
) -> None:
    if constraint.descends_from(source, obj):  # The source follows it already.
        return
    shown = _shown(source, depsgraph)
    if is_constrained(source):
        if obj.parent:
            obj.parent = None
        if not _is_near(np.array(obj.matrix_basis), world_of(source, depsgraph)):
            obj.matrix_basis = shown.matrix_world
    else:
        # A parent can shear its children, which only the same parent reproduces.
        copy_properties(source, obj, _PARENTING)
        copy_properties(shown, obj, _less(("rotation_mode", *TRANSFORM), but_for))
        _copy_unkeyed_components(shown, obj, but_for)


def _copy_unkeyed_components(source: Object, obj: Object, names: Collection[str]) -> None:
    """Keyframes on the x of a location do not carry its y and z."""
    keyed = {channel[:2] for channel in animation.channels_of(obj)} if names else set()
    for name in names:
        own = getattr(obj, name)
        for component, value in enumerate(getattr(source, name)):
            if (name, component) not in keyed and own[component] != value:
                own[component] = value


def _constrain(result: Result, depsgraph: Depsgraph | None) -> None:
    obj, source, is_live = result.obj, result.source, result.settings.live
    if constraint.descends_from(source, obj):
        constraint.release(obj)
    elif constraint.holder_of(source) != obj:
        moves = is_constrained(source) or _moves_by_keys(source, result.sync_state["moving"])
        carries = (is_live and moves) or _is_sheared(source, depsgraph)
        constraint.constrain(source, obj, is_live or sources.is_deformed(source), carries)


def _note_linked_parent(result: Result, depsgraph: Depsgraph | None) -> None:
    """Where it has put the result, for `hold_still`."""
    frame = np.zeros((4, 4))
    if result.obj.parent and result.obj.parent.library:
        shown = _shown(result.source, depsgraph)
        frame[:] = shown.matrix_world @ shown.matrix_basis.inverted_safe()
    if not np.array_equal(result.link.parent_frame, frame.ravel()):
        result.link.parent_frame = frame.ravel().tolist()


def _is_sheared(source: Object, depsgraph: Depsgraph | None) -> bool:
    """By its constraints, which only a constraint reproduces."""
    if not is_constrained(source):
        return False
    linear = world_of(source, depsgraph)[:3, :3]
    products = linear.T @ linear
    return bool(np.abs(np.triu(products, 1)).max() > 1e-5 * products.max())


def _note_placed(result: Result) -> None:
    result.note(placement=_placement_of(result), own_transform=_own_transform_of(result))


def _was_reparented_with_source(result: Result) -> bool:
    """And no more than that. Where it is does not tell, while the constraint carries it."""
    is_unmoved = result.link.own_transform == _own_transform_of(result)
    return is_unmoved and not differ(result.obj, result.source, _PARENTING)


def _own_transform_of(result: Result) -> str:
    names = _less(TRANSFORM, result.sync_state["moving"])
    return checksum(np.array([x for name in names for x in getattr(result.obj, name)], np.float32))


def _placement_of(result: Result) -> str:
    """Changes when the result is moved, other than by its source's keyframes, or re-parented."""
    return _checksum(result.obj, result.sync_state["moving"])


def _checksum(obj: Object, but_for: Container[str] = (), has_parent: bool = False) -> str:
    values = [getattr(obj, name) for name in (*_less(TRANSFORM, but_for), "matrix_parent_inverse")]
    is_free = not (has_parent or obj.parent)
    return checksum(*(np.array(value, dtype=np.float32) for value in values), is_free)


def _sits_on_source(result: Result, depsgraph: Depsgraph | None) -> bool:
    """By its own transform, whatever the constraint makes of that."""
    obj, source = result.obj, result.source
    here, there = world_of(obj, depsgraph), world_of(source, depsgraph)
    if is_constrained(source):
        return obj.parent is None and _is_near(np.array(obj.matrix_basis), there)
    if constraint.is_carried(obj):
        here, there = (np.array(_shown(each, depsgraph).matrix_basis) for each in (obj, source))
    return obj.parent == source.parent and _is_near(here, there)


def _is_near(here: Floats, there: Floats) -> bool:
    return bool(np.abs(here - there).max() <= 1e-6 * np.abs(there).max())


def _shown(obj: Object, depsgraph: Depsgraph | None) -> Any:
    return obj.evaluated_get(depsgraph) if depsgraph else obj


def _less(names: Iterable[str], left_out: Container[str]) -> list[str]:
    return [name for name in names if name not in left_out]
