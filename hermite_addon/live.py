"""Keeps live results up to date.

Blender evaluates once more after these handlers, without calling them again. So a result is
current in the same redraw or rendered frame, and updating it cannot cause a loop.
"""

from typing import Any

from bpy.app import handlers
from bpy.types import Depsgraph, Object

from . import preview, results
from .link import index, link_of


@handlers.persistent  # type: ignore[untyped-decorator]
def _follow_sources(_scene: Any, depsgraph: Depsgraph) -> None:
    changes: list[tuple[Object, bool]] = []
    for update in depsgraph.updates:
        block: Any = update.id.original if update.id else None
        reshaped = update.is_updated_geometry
        if isinstance(block, Object):
            index.notice(block)
            if reshaped or update.is_updated_transform:
                changes.append((block, reshaped))
        if block and (reshaped or not isinstance(block, Object)):
            preview.invalidate(block)

    rewritten: set[Object] = set()
    for obj, reshaped in changes:
        if obj in rewritten:
            continue
        _update_results_of(obj, depsgraph, reshaped, rewritten)
        link = link_of(obj)
        if link and link.live and not obj.library:
            # What held the result back may be over, or the user has put it back on its source.
            if link.problem and reshaped:
                results.update(obj, depsgraph)
            elif not reshaped:
                results.follow_transform(obj, depsgraph)


def _update_results_of(
    source: Object, depsgraph: Depsgraph | None, reshaped: bool, rewritten: set[Object]
) -> None:
    for result in index.results_of(source):
        link = link_of(result)
        if not link.live:
            continue
        # A tolerance is in scene units, so the source's scale bears on the shape.
        follow = (
            results.update if reshaped or link.detail == "TOLERANCE" else results.follow_transform
        )
        if follow(result, depsgraph):
            rewritten.add(result)
            # The depsgraph has not seen this result's new state yet.
            _update_results_of(result, None, True, rewritten)


@handlers.persistent  # type: ignore[untyped-decorator]
def _forget(*_: Any) -> None:
    index.forget()
    preview.invalidate_all()


_HANDLERS: list[tuple[Any, Any]] = [
    (handlers.depsgraph_update_post, _follow_sources),
    (handlers.frame_change_post, _follow_sources),
    (handlers.load_pre, _forget),
    (handlers.load_post, _forget),
    (handlers.undo_pre, _forget),
    (handlers.undo_post, _forget),
    (handlers.redo_pre, _forget),
    (handlers.redo_post, _forget),
]


def register() -> None:
    for listeners, handler in _HANDLERS:
        listeners.append(handler)


def unregister() -> None:
    for listeners, handler in _HANDLERS:
        listeners.remove(handler)
    _forget()
