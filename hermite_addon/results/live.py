"""Keeps live results up to date.

Blender evaluates once more after these handlers, without calling them again. So a result is
current in the same redraw or rendered frame, and updating it cannot cause a loop.
"""

from typing import Any, NamedTuple

import bpy
from bpy.app import handlers
from bpy.types import Depsgraph, Object

from . import preview, updating
from .link import exists, index, link_of


class _Change(NamedTuple):
    obj: Object
    reshaped: bool
    moved: bool


# Changes stay here until they are dealt with, so that the next call makes up for one cut off.
_changes: list[_Change] = []


@handlers.persistent  # type: ignore[untyped-decorator]
def _follow_sources(_scene: Any, depsgraph: Depsgraph) -> None:
    left_over = {change.obj for change in _changes if exists(change.obj)}
    _changes[:] = [_Change(obj, reshaped=True, moved=True) for obj in left_over]
    for update in depsgraph.updates:
        block: Any = update.id.original if update.id else None
        change = _Change(block, update.is_updated_geometry, update.is_updated_transform)
        if isinstance(block, Object):
            index.notice(block)
            if change.reshaped or change.moved:
                _changes.append(change)
        if block and (change.reshaped or not isinstance(block, Object)):
            preview.invalidate(block)

    rewritten: set[Object] = set()
    for change in _changes:
        if change.obj not in rewritten:
            _update_results(change, depsgraph, rewritten)
            _resume(change, depsgraph)
    _changes.clear()


def _update_results(change: _Change, depsgraph: Depsgraph | None, rewritten: set[Object]) -> None:
    for result in index.results_of(change.obj):
        link = link_of(result)
        if not link.live:
            continue
        # A tolerance is in scene units, so the source's scale bears on the shape.
        if change.reshaped or link.detail == "TOLERANCE":
            changed = updating.update(result, depsgraph, moved=change.moved)
        else:
            changed = updating.follow_transform(result, depsgraph)
        if changed:
            rewritten.add(result)
            # The depsgraph has not seen this result's new state yet.
            _update_results(_Change(result, reshaped=True, moved=True), None, rewritten)


def _resume(change: _Change, depsgraph: Depsgraph) -> None:
    """What held a result back may be over, or the user has put it back on its source."""
    link = link_of(change.obj)
    if link is None or change.obj.library:
        return
    if change.reshaped and (link.problem == updating.IN_EDIT_MODE or (link.live and link.problem)):
        updating.update(change.obj, depsgraph)
    elif change.moved and link.live:
        updating.follow_transform(change.obj, depsgraph)


@handlers.persistent  # type: ignore[untyped-decorator]
def _forget(*_: Any) -> None:
    _changes.clear()
    index.forget()
    preview.invalidate_all()


@handlers.persistent  # type: ignore[untyped-decorator]
def _catch_up(*_: Any) -> None:
    """A source may have changed while the file was closed: in a library, or without the add-on."""
    _forget()
    scene: Any = bpy.context.scene
    for result in [obj for obj in scene.objects if not obj.library]:
        if (link := link_of(result)) and link.live:
            updating.update(result, bpy.context.evaluated_depsgraph_get())


_HANDLERS: list[tuple[Any, Any]] = [
    (handlers.depsgraph_update_post, _follow_sources),
    (handlers.frame_change_post, _follow_sources),
    (handlers.load_pre, _forget),
    (handlers.load_post, _catch_up),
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
