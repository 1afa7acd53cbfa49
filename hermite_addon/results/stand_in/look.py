"""The source's bevel, fill, path and ray visibility, until the result has its own."""

from collections.abc import Sequence
from typing import Any

from ...output.animation import channels_of
from ...output.appearance import CURVE_SETTINGS, FILLS, copy_properties
from ...output.modifier_settings import signature
from ...output.writing import set_curve_setting
from ..result import Result
from .overrides import overridden

_RAYS = ("camera", "diffuse", "glossy", "transmission", "volume_scatter", "shadow")
OBJECT_SETTINGS = (
    *("color", "pass_index", "is_holdout", "is_shadow_catcher"),
    *(f"visible_{ray}" for ray in _RAYS),
)
# A source's may be 1 because it is straight, which would draw the result's bends as chords.
_RESOLUTIONS, _LEAST_RESOLUTION = ("resolution_u", "render_resolution_u"), 12
_LOOKS_KEPT = 1024
_signed: dict[str, dict[str, str]] = {}  # the signatures of each look, by its values in words


def curve_settings(result: Result) -> list[str]:
    """The settings of the result's curve that are the source's to decide."""
    if result.obj.type != "CURVE" or result.source.type not in ("CURVE", "FONT"):
        return []
    taken = overridden(result)
    return [name for name in CURVE_SETTINGS if name not in taken]


def follow_settings(result: Result) -> None:
    if result.settings.stand_in:
        _follow(result, result.source, result.obj, OBJECT_SETTINGS)
        _follow(result, result.source.data, result.obj.data, curve_settings(result))


def _follow(result: Result, source: Any, target: Any, names: Sequence[str]) -> None:
    if source.animation_data:
        animated = {channel.path for channel in channels_of(source)}
        names = [name for name in names if name not in animated]
    entries, wanted = result.sync_state[target.id_type], _wanted(result, source, names)
    theirs = _signatures(wanted)
    if theirs.items() <= entries.items():
        return
    # A setting at its default, or at the source's, is not the user's.
    for name in theirs.keys() - entries.keys():
        own = _signature(getattr(target, name))
        is_copy = own == _signature(getattr(source, name))
        entries[name] = own if is_copy else _signature(_default(target, name))
    # What does not count just now keeps its entry.
    theirs |= {name: entry for name, entry in entries.items() if name not in theirs}
    for name in result.sync_state.due(
        target.id_type, theirs, lambda n: _signature(getattr(target, n))
    ):
        if name in ("dimensions", "fill_mode", *_RESOLUTIONS):
            set_curve_setting(target, name, wanted[name])
        else:
            copy_properties(source, target, [name])


def _wanted(result: Result, source: Any, names: Sequence[str]) -> dict[str, Any]:
    wanted = {name: getattr(source, name) for name in names}
    if "color" in wanted:
        wanted["color"] = wanted["color"][:]
    for name in _RESOLUTIONS if result.settings.output == "BEZIER" else ():
        if wanted.get(name):
            wanted[name] = max(wanted[name], _LEAST_RESOLUTION)
    return wanted


def _signatures(values: dict[str, Any]) -> dict[str, str]:
    """Each frame asks this of every live source, and most of them look alike."""
    text = repr(values)  # It has an object's name and library, as its signature has.
    if text not in _signed:
        if len(_signed) >= _LOOKS_KEPT:
            _signed.clear()
        _signed[text] = {name: _signature(value) for name, value in values.items()}
    return dict(_signed[text])


def _signature(value: Any) -> str:
    return signature(FILLS["3D"].get(value, value) if isinstance(value, str) else value)


def _default(block: Any, name: str) -> Any:
    if name.startswith("visible_"):  # Blender 4.2 declares these wrongly.
        return True
    rna = block.bl_rna.properties[name]
    return rna.default_array if getattr(rna, "is_array", False) else getattr(rna, "default", None)
