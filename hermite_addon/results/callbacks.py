"""What happens when a stored property changes.

Blender 4.2 never releases these functions. If their globals led to `bpy`, the bpy wheel would
crash as Python exits, so this module imports nothing of it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .muting import is_muted, muted

pending: list[Callable[[], None]] = []


def run_pending(_owner: Any, _context: Any) -> None:
    while pending:
        pending.pop()()


def apply_to_result(link: Any, context: Any) -> None:
    from . import holding, updating

    if link.version and not is_muted():
        updating.update(link.id_data, context.evaluated_depsgraph_get())
        if link.source != context.view_layer.objects.active:
            holding.tuck_away(link.id_data)


def choose_surface(link: Any, context: Any) -> None:
    link.surface_name = link.surface.name if link.surface else ""
    apply_to_result(link, context)


def can_be_surface(owner: Any, obj: Any) -> bool:
    return bool(obj.type == "MESH" and obj != owner.id_data and obj.users_scene)


@contextmanager
def as_one_change(owner: Any, context: Any) -> Iterator[None]:
    """However many settings of a result change, it is updated once."""
    with muted():
        yield
    if hasattr(owner, "version"):
        apply_to_result(owner, context)


def suits_size(scene_settings: Any) -> bool:
    """Until someone sets a tolerance, also in a file from before this choice."""
    return not scene_settings.is_property_set("tolerance")


def set_suits_size(scene_settings: Any, is_on: bool) -> None:
    from . import preview

    if is_on:
        scene_settings.property_unset("tolerance")
    elif suits_size(scene_settings):
        scene_settings.tolerance = preview.suited_tolerance() or scene_settings.tolerance


def redraw(_owner: Any, context: Any) -> None:
    for area in context.screen.areas if context.screen else ():
        area.tag_redraw()
