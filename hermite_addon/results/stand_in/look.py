"""The source's bevel, fill, path and ray visibility, until the result has its own."""

from collections.abc import Iterable
from typing import Any

from ...output.animation import channels_of
from ...output.appearance import CURVE_SETTINGS, copy_properties
from ...output.geometry import set_curve_setting
from ...output.modifiers import signature
from ..result import Result
from . import tube

_RAYS = ("camera", "diffuse", "glossy", "transmission", "volume_scatter", "shadow")
OBJECT_SETTINGS = (
    *("color", "pass_index", "is_holdout", "is_shadow_catcher"),
    *(f"visible_{ray}" for ray in _RAYS),
)
# A source's may be 1 because it is straight, which would draw the result's bends as chords.
_RESOLUTIONS, _LEAST_RESOLUTION = ("resolution_u", "render_resolution_u"), 12
# Blender stores one fill mode, and names it by the curve's dimensions.
_FILLS = {"2D": {"FULL": "NONE", "HALF": "BOTH"}, "3D": {"NONE": "FULL", "BOTH": "HALF"}}


def curve_settings(result: Result) -> list[str]:
    """The settings of the result's curve that are the source's to decide."""
    if result.obj.type != "CURVE" or result.source.type not in ("CURVE", "FONT"):
        return []
    overruled = tube.overruled_settings(result)
    return [name for name in CURVE_SETTINGS if name not in overruled]


def follow_settings(result: Result) -> None:
    if result.settings.stand_in:
        _follow(result, result.source, result.obj, OBJECT_SETTINGS)
        _follow(result, result.source.data, result.obj.data, curve_settings(result))


def _follow(result: Result, source: Any, target: Any, names: Iterable[str]) -> None:
    entries = result.ledger[target.id_type]
    animated = {channel.path for channel in channels_of(source)}
    wanted = {name: _wanted(result, source, name) for name in names if name not in animated}
    theirs = {name: _signature(value) for name, value in wanted.items()}
    # A setting at its default, or at the source's, is not the user's.
    for name in theirs.keys() - entries.keys():
        own = _signature(getattr(target, name))
        is_copy = own == _signature(getattr(source, name))
        entries[name] = own if is_copy else _signature(_default(target, name))
    # What does not count just now keeps its entry.
    theirs |= {name: entry for name, entry in entries.items() if name not in theirs}
    for name in result.ledger.due(target.id_type, theirs, lambda n: _signature(getattr(target, n))):
        if name == "fill_mode":
            target.fill_mode = _FILLS[target.dimensions].get(source.fill_mode, source.fill_mode)
        elif name == "dimensions":
            set_curve_setting(target, name, source.dimensions)
        elif name in _RESOLUTIONS:
            setattr(target, name, wanted[name])
        else:
            copy_properties(source, target, [name])


def _wanted(result: Result, source: Any, name: str) -> Any:
    value = getattr(source, name)
    if name in _RESOLUTIONS and value and result.settings.output == "BEZIER":
        return max(value, _LEAST_RESOLUTION)
    return value


def _signature(value: Any) -> str:
    return signature(_FILLS["3D"].get(value, value) if isinstance(value, str) else value)


def _default(block: Any, name: str) -> Any:
    if name.startswith("visible_"):  # Blender 4.2 declares these wrongly.
        return True
    rna = block.bl_rna.properties[name]
    return rna.default_array if getattr(rna, "is_array", False) else getattr(rna, "default", None)
