"""The panel's settings as the modifier's inputs, and what is lost on the way."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from ...core import HermiteError
from ..pipeline import readings
from ..settings import READINGS as PANEL_READINGS
from ..settings import Settings
from ..sources import read_source
from .interface import MAX_LEVELS, MAX_ORDER, READINGS

AS_THEY_ARE = "scheme", "order", "levels", "thickness", "corner_radius", "guess_corners", "tangents"
_CARRIED = (*AS_THEY_ARE, "kind", "use_corner_angle", "corner_angle")
# These mean nothing to a modifier, or count only with another setting, which is then named.
_WITHOUT_EFFECT = (
    *("live", "stand_in", "join"),
    *("tolerance", "suit_size", "count", "spacing", "segments"),
    *("surface_offset", "surface_back"),
)
OPTIONS = {setting.name: setting.metadata["options"] for setting in fields(Settings)}


def nearest_kind(settings: Settings) -> str:
    """Stored results may have a reading that the panel no longer offers."""
    if settings.kind in PANEL_READINGS:
        return settings.kind
    return "OUTLINE" if settings.kind == "DRAFTED" and settings.is_auto else "PLAIN"


def left_out(settings: Settings) -> str:
    """A sentence that names the settings that the modifier does not have, if any is in use."""
    names = [
        _label(name, value)
        for name, value in settings.changed().items()
        if name not in (*_CARRIED, *_WITHOUT_EFFECT)
    ]
    if settings.is_auto and settings.kind not in PANEL_READINGS:
        names.append(_label("kind", settings.kind))
    if settings.levels > MAX_LEVELS and settings.detail == "LEVELS":
        names.append(f"Levels above {MAX_LEVELS}")
    if settings.scheme_order > MAX_ORDER:
        names.append(f"Order above {MAX_ORDER}")
    if not names:
        return ""
    return f"The modifier leaves out {', '.join(names)}. Use Refine to get all of the settings"


def _label(name: str, value: object) -> str:
    setting = OPTIONS[name]
    choice = next((item[1] for item in setting.get("items", ()) if item[0] == value), None)
    return f"{setting['name']}: {choice}" if choice else str(setting["name"])


def source_inputs(obj: Any, settings: Settings) -> dict[str, Any]:
    """The inputs that say how the splines are read. A node has no object, and so `obj` is None."""
    kind = _detected(obj, settings) if settings.kind == "DETECT" else settings.kind
    keeps_forms = settings.tangents in ("AUTO", "DRAWN")
    is_drawn = settings.tangents == "DRAWN" or kind == "OUTLINE" or (obj and obj.type == "FONT")
    return {
        "Read As": READINGS[kind],
        "Use Handles": settings.tangents != "ESTIMATED",
        "Use Auto Handles": bool(is_drawn) or (kind, settings.tangents) != ("SKETCH", "AUTO"),
        "NURBS as Shown": keeps_forms,
        "Béziers as Shown": bool(keeps_forms and is_drawn),
    }


def _detected(obj: Any, settings: Settings) -> str:
    if obj is None:
        return "SKETCH"
    try:
        return readings.select(read_source(obj, None), None, settings)[1].kind
    except HermiteError:  # Points that cannot be read are no evidence of an outline.
        return "SKETCH"


def remarks_on(obj: Any, settings: Settings) -> Iterator[str]:
    scales = np.abs(obj.matrix_world.to_scale())
    if (settings.thickness or settings.corner_radius) and scales.min() < 0.99 * scales.max():
        yield f'The uneven scale of "{obj.name}" flattens its tube and bends. Apply the scale'
