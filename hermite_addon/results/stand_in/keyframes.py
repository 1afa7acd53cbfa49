"""The source's keyframes and drivers, for all that its result has taken over."""

import json
from collections.abc import Callable
from typing import Any

from ...output import animation
from ...output.animation import Channel
from .. import placement
from ..constraint import goes_with
from ..result import Result
from . import look

_KEYS = "keys of "  # with the type of the data-block, a section of the sync state


def carry(result: Result) -> list[str]:
    """Bring the copies up to date. Gives remarks on what has none."""
    if not (result.link.borrowed or result.settings.stand_in):  # Release 0.1.0 made it.
        return []
    return _copy_those_of_the_data(result) + _copy_those_of_the_object(result)


def _copy_those_of_the_data(result: Result) -> list[str]:
    source, target = result.source.data, result.obj.data
    if not (source.animation_data or result.sync_state[_KEYS + target.id_type]):
        return []
    settings = look.curve_settings(result)
    remarks = _copy(result, source, target, settings.__contains__)
    if settings and animation.has_strips(source):
        remarks.append("the NLA strips of its curve settings are left out")
    return remarks


def _copy_those_of_the_object(result: Result) -> list[str]:
    source, obj = result.source, result.obj
    if not (source.animation_data or result.sync_state[_KEYS + obj.id_type]):
        return []
    is_placed, paths = placement.is_placed(result), set()
    if result.settings.stand_in:
        paths = {*look.OBJECT_SETTINGS, "hide_render"}
        # A live result needs no keyframes to move, but exporters look for them.
        is_free = not (placement.is_constrained(source) or animation.has_strips(source))
        if is_free and not goes_with(source, obj):
            paths.update(placement.TRANSFORM if is_placed else result.sync_state["moving"])
    copied = filter(None, map(obj.modifiers.get, result.sync_state["modifiers"]))
    roots = tuple(modifier.path_from_id() for modifier in copied)

    remarks = _copy(result, source, obj, lambda path: path in paths or path.startswith(roots))
    if is_placed:
        keyed = {_channel(name).path for name in result.sync_state[_KEYS + obj.id_type]}
        placement.note_moving(result, keyed.intersection(placement.TRANSFORM))
    return remarks


def _copy(result: Result, source: Any, target: Any, counts: Callable[[str], bool]) -> list[str]:
    wanted = {c: curve for c, curve in animation.channels_of(source).items() if counts(c.path)}
    if (action := animation.action_of(target)) and action == animation.action_of(source):
        return []  # The user has linked them, and any change would reach the source.
    lost = {c.path for c, curve in wanted.items() if not animation.can_be_copied(curve)}
    theirs = {
        json.dumps(channel): animation.curve_signature(curve)
        for channel, curve in wanted.items()
        if channel.path not in lost and _has(target, channel.path)
    }

    def mine(name: str) -> str | None:
        curve = animation.channels_of(target).get(_channel(name))
        return curve and animation.curve_signature(curve)

    for name in result.sync_state.due(_KEYS + target.id_type, theirs, mine):
        animation.unshare_action(target)
        animation.remove_channel(channel := _channel(name), target)
        if name in theirs:
            animation.copy_channel(wanted[channel], channel, target)
    return [
        f"the animation of {path} is left out; it is baked or has an envelope"
        for path in sorted(lost)
    ]


def _channel(name: str) -> Channel:
    return Channel(*json.loads(name))


def _has(block: Any, path: str) -> bool:
    try:
        block.path_resolve(path)
    except ValueError:
        return False
    return True
