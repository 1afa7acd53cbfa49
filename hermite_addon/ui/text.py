"""Messages in the panel."""

from typing import Any

import blf

from ..operators.reports import sentence


def draw_wrapped(layout: Any, context: Any, text: str, icon: Any = "NONE") -> None:
    """A message broken into lines that fit, since Blender cuts a long label short."""
    scale = context.preferences.system.ui_scale
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    room = context.region.width - (62 if icon == "NONE" else 86) * scale
    lines = [""]
    for word in sentence(text).split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and blf.dimensions(0, longer)[0] > room:
            lines.append(word)
        else:
            lines[-1] = longer
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in lines:
        column.label(text=line, icon=icon, translate=False)
        icon = icon if icon == "NONE" else "BLANK1"
