"""Lengths in words, as the scene shows them."""

from typing import Any

import bpy


def distance(value: float) -> str:
    scene: Any = bpy.context.scene
    units = scene.unit_settings
    if units.system == "NONE":
        return f"{value:.5g}"
    return bpy.utils.units.to_string(
        units.system, "LENGTH", value * units.scale_length, precision=4
    )
