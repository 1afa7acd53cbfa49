"""Reading and copying the keyframes and drivers of a data-block."""

from typing import Any, NamedTuple

import numpy as np

from .. import arrays
from ..arrays import Array
from .modifier_settings import setting_names, signature

_PLACES = ("co", "handle_left", "handle_right")
_NUMBERS = ("back", "amplitude", "period")
_CHOICES = ("interpolation", "easing", "handle_left_type", "handle_right_type")
_CURVE_SETTINGS = ("extrapolation", "auto_smoothing", "mute")


class Channel(NamedTuple):
    path: str
    component: int
    is_driver: bool


def channels_of(block: Any) -> dict[Channel, Any]:
    """The F-Curves that animate a data-block, less those of the NLA."""
    animation = getattr(block, "animation_data", None)
    if animation is None:
        return {}
    return {
        Channel(curve.data_path, curve.array_index, is_driver): curve
        for is_driver, curves in ((False, _keyed(animation)), (True, animation.drivers))
        for curve in curves
    }


def has_strips(block: Any) -> bool:
    tracks = getattr(getattr(block, "animation_data", None), "nla_tracks", ())
    return any(track.strips and not track.mute for track in tracks)


def can_be_copied(curve: Any) -> bool:
    return not curve.sampled_points and all(each.type != "ENVELOPE" for each in curve.modifiers)


def curve_signature(curve: Any) -> str:
    """The same for an F-Curve and its copy."""
    parts = [[getattr(curve, name) for name in _CURVE_SETTINGS], *map(_settings, curve.modifiers)]
    if driver := curve.driver:
        parts.append([driver.type, driver.expression, driver.use_self])
        parts += [_settings(each) for v in driver.variables for each in (v, *v.targets)]
    return arrays.checksum(*_keyframes(curve).values()) + signature(parts)


def copy_channel(curve: Any, channel: Channel, block: Any) -> None:
    """To a block that does not have this channel."""
    if channel.is_driver:
        block.animation_data_create().drivers.from_existing(src_driver=curve)
        block.update_tag()
        return
    # This makes whatever the version of Blender needs: an action, a slot, a layer.
    is_array = np.ndim(block.path_resolve(channel.path)) > 0
    block.keyframe_insert(channel.path, index=channel.component if is_array else -1)
    copy = channels_of(block)[channel]
    copy.keyframe_points.clear()
    for name in _CURVE_SETTINGS:
        setattr(copy, name, getattr(curve, name))
    for old in curve.modifiers:
        new = copy.modifiers.new(old.type)
        for name, value in _settings(old).items():
            setattr(new, name, value)
    copy.keyframe_points.add(len(curve.keyframe_points))
    for name, values in _keyframes(curve).items():
        arrays.write(copy.keyframe_points, name, values)
    replay(block)


def remove_channel(channel: Channel, block: Any) -> None:
    if curve := channels_of(block).get(channel):
        animation = block.animation_data
        (animation.drivers if channel.is_driver else _keyed(animation)).remove(curve)


def unshare_action(block: Any) -> None:
    """A linked duplicate has the action of its original, whose keyframes are not its to change."""
    if not (action := action_of(block)):
        return
    # Since Blender 4.4, an object and its data have one action, with a slot for each.
    slot = getattr(block.animation_data, "action_slot", None)
    users = len(slot.users()) if slot else action.users - action.use_fake_user
    if users > 1:
        block.animation_data.action = action.copy()


def replay(block: Any) -> None:
    """Have the block's keyframes evaluated again."""
    if action := action_of(block):
        action.update_tag(refresh={"TIME"})


def action_of(block: Any) -> Any:
    return block.animation_data and block.animation_data.action


def _keyed(animation: Any) -> Any:
    action = animation.action
    if layers := getattr(action, "layers", None):  # Since Blender 4.4.
        slot = animation.action_slot
        bags = (strip.channelbag(slot) for layer in layers for strip in layer.strips if slot)
        return next((bag.fcurves for bag in bags if bag), ())
    return getattr(action, "fcurves", ())


def _keyframes(curve: Any) -> dict[str, Array]:
    points = curve.keyframe_points
    return (
        {name: arrays.read(points, name, np.int32) for name in _CHOICES}
        | {name: arrays.read(points, name) for name in _NUMBERS}
        | {name: arrays.read(points, name, width=2) for name in _PLACES}
    )


def _settings(struct: Any) -> dict[str, Any]:
    return {name: getattr(struct, name) for name in setting_names(struct.__class__)}
