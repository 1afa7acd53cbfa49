"""Lengths as the scene shows them."""

from typing import Any

import bpy
import numpy as np

# In metres, and with the sign that Blender's own fields have.
_UNITS = {
    "KILOMETERS": (1e3, " km"),
    "METERS": (1.0, " m"),
    "CENTIMETERS": (1e-2, " cm"),
    "MILLIMETERS": (1e-3, " mm"),
    "MICROMETERS": (1e-6, " µm"),
    "MILES": (1609.344, " mi"),
    "FEET": (0.3048, "'"),
    "INCHES": (0.0254, '"'),
    "THOU": (2.54e-5, " thou"),
}


def distance(length: float) -> str:
    """In the scene's unit, as in the fields beside it."""
    units = _unit_settings()
    if units.system == "NONE":
        return f"{length:.5g}"
    metres = length * units.scale_length
    if units.length_unit not in _UNITS or units.use_separate:
        return bpy.utils.units.to_string(
            units.system, "LENGTH", metres, precision=4, split_unit=units.use_separate
        )
    size, sign = _UNITS[units.length_unit]
    value = metres / size
    digits = max(4, len(f"{abs(value):.0f}"))
    return np.format_float_positional(value, digits, fractional=False, trim="-") + sign


def round_length(length: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten in the scene's unit, as Blender stores it."""
    if not 0 < length < np.inf:
        return 1.0
    unit = _unit_length()
    choices = 10 ** np.floor(np.log10(length / unit)) * np.array([1, 2, 5, 10]) * unit
    return float(np.float32(choices[np.abs(np.log(choices / length)).argmin()]))


def _unit_length() -> float:
    """In Blender's units."""
    units = _unit_settings()
    if units.system == "NONE":
        return 1.0
    adaptive = "INCHES" if units.system == "IMPERIAL" else "METERS"
    size, _ = _UNITS.get(units.length_unit, _UNITS[adaptive])
    return size / float(units.scale_length)


def _unit_settings() -> Any:
    scene: Any = bpy.context.scene
    return scene.unit_settings
