"""What happens when a stored property changes.

Blender 4.2 never releases these functions. If their globals led to `bpy`, the bpy wheel would
crash as Python exits, so this module imports nothing of it.
"""

from typing import Any


def apply_to_result(link: Any, context: Any) -> None:
    from . import updating

    if link.version:
        updating.update(link.id_data, context.evaluated_depsgraph_get())


def redraw(_owner: Any, context: Any) -> None:
    for area in context.screen.areas if context.screen else ():
        area.tag_redraw()
