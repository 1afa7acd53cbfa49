"""Text that fits the sidebar, since Blender cuts a long label short."""

from typing import Any

import blf
import bpy

from .reports import sentence

# In pixels at a scale of 1: the tabs and margins beside a panel, and the padding of a button.
_MARGINS, _PADDING, _ICON = 46, 12, 32


def fitting(share: float, *labels: str) -> str:
    """The first label that fits a button of this share of the panel's width, or else the last."""
    room = share * _panel_width() - _PADDING
    return next((label for label in labels if _width(label) <= room), labels[-1])


def draw_wrapped(layout: Any, text: str, icon: str = "NONE") -> None:
    """A message, broken into lines."""
    room = _panel_width() - _PADDING - _ICON * (icon != "NONE")
    lines = [""]
    for word in sentence(text).split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and _width(longer) > room:
            lines.append(word)
        else:
            lines[-1] = longer
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in lines:
        column.label(text=line, icon=icon, translate=False)
        icon = icon if icon == "NONE" else "BLANK1"


def _panel_width() -> float:
    """A dialog grows to fit its labels."""
    context: Any = bpy.context
    is_sidebar = context.region is not None and context.region.type == "UI"
    scale = context.preferences.system.ui_scale
    return float(context.region.width / scale - _MARGINS) if is_sidebar else 1000.0


def _width(text: str) -> float:
    preferences: Any = bpy.context.preferences
    blf.size(0, preferences.ui_styles[0].widget.points)
    return blf.dimensions(0, text)[0]
