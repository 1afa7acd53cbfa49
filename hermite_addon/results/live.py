"""Keeps live results up to date.

Blender evaluates once more after these handlers, without calling them again. So a result is
current in the same redraw or rendered frame, and updating it cannot cause a loop. Only a source
that rides on another live result needs an evaluation in between.
"""

import warnings
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.app import handlers
from bpy.types import Depsgraph, Object

from ...core.batch import Floats
from ..output import animation
from . import placement, preview, updating
from .link import MISSING, drop_stale_copy, exists, index, link_of
from .result import Result
from .riders import LAGS, carriers_of, has_riders, is_shown_as_stored
from .stand_in.rendering import hidden_sources
from .writing import patiently

_LONGEST_CHAIN = 50  # of live results that ride on each other


class _Change(NamedTuple):
    obj: Object
    reshaped: bool
    moved: bool


# Changes stay here until they are dealt with, so that the next call makes up for one cut off.
_changes: list[_Change] = []
_metrics: dict[int, Floats] = {}  # how each source was last scaled, by `session_uid`
_chain: list[Depsgraph] = []  # one for each evaluation under way that a handler asked for


@handlers.persistent  # type: ignore[untyped-decorator]
def _follow_sources(scene: Any, depsgraph: Depsgraph) -> None:
    _collect_changes(depsgraph)
    is_locked = any(manager.is_interface_locked for manager in bpy.data.window_managers)
    is_job = depsgraph.mode == "RENDER" or is_locked
    rewritten: set[Object] = set()
    moved = {change.obj for change in _changes if change.moved}
    for change in _changes:
        # The depsgraph has not seen the new state of a result that was just rewritten.
        if change.obj not in rewritten:
            patiently(is_job, _update_results, change, depsgraph, rewritten)
            patiently(is_job, _resume, change, depsgraph, moved)
    _changes.clear()
    patiently(is_job, hidden_sources.restore_abandoned, depsgraph.id_type_updated("COLLECTION"))
    if rewritten:
        patiently(is_job, _replay_keyframes, rewritten, depsgraph)
        _move_riders(rewritten, scene, depsgraph)


def _collect_changes(depsgraph: Depsgraph) -> None:
    left_over = {change.obj for change in _changes if exists(change.obj)}
    _changes[:] = [_Change(obj, reshaped=True, moved=True) for obj in left_over]
    for update in depsgraph.updates:
        block: Any = update.id.original if update.id else None
        change = _Change(block, update.is_updated_geometry, update.is_updated_transform)
        if isinstance(block, Object):
            index.notice(block)
            hidden_sources.notice(block)
            if change.reshaped or change.moved:
                _changes.append(change)
        if block and (change.reshaped or not isinstance(block, Object)):
            preview.invalidate(block)


def _update_results(change: _Change, depsgraph: Depsgraph | None, rewritten: set[Object]) -> None:
    results = [obj for obj in index.results_of(change.obj) if link_of(obj).live]
    # Lengths among the settings are in scene units, so the source's scale bears on the shape.
    is_reshaped = bool(results) and (_was_scaled(change.obj, depsgraph) or change.reshaped)
    # An attempt that is cut off must not use up the news of a scaling.
    metric = _metrics.pop(change.obj.session_uid, None)
    for obj in results:
        if is_reshaped:
            changed = updating.update(obj, depsgraph, moved=change.moved)
        else:
            changed = updating.follow_transform(obj, depsgraph)
        if changed:
            rewritten.add(obj)
            if is_shown_as_stored(obj):
                _update_results(_Change(obj, reshaped=True, moved=True), None, rewritten)
    if metric is not None:
        _metrics[change.obj.session_uid] = metric


def _was_scaled(source: Object, depsgraph: Depsgraph | None) -> bool:
    linear = placement.world_of(source, depsgraph)[:3, :3]
    metric = linear.T @ linear  # Turning leaves it as it is.
    if np.abs(metric - _metrics.get(source.session_uid, 0)).max() <= 1e-5 * metric.max():
        return False
    _metrics[source.session_uid] = metric
    return True


def _replay_keyframes(rewritten: set[Object], depsgraph: Any) -> None:
    """In a render or an export, what was written to falls back to the viewport's frame."""
    if depsgraph != depsgraph.view_layer.depsgraph:
        for obj in rewritten:
            animation.replay(obj)
            animation.replay(obj.data)


def _move_riders(rewritten: set[Object], scene: Any, depsgraph: Depsgraph) -> None:
    """Evaluate what rides on the rewritten results, which calls the handler once more."""
    # That clears the list of updates, which a render with Persistent Data has yet to read.
    if depsgraph.mode == "RENDER" and scene.render.use_persistent_data:
        for obj in index.results():
            if not rewritten.isdisjoint(carriers_of(obj)):
                # A render from the command line has no panel to say so.
                warnings.warn(f'"{obj.name}", {LAGS}', stacklevel=1)
        return
    if len(_chain) == _LONGEST_CHAIN or not has_riders(rewritten):
        return
    _chain.append(depsgraph)
    try:
        depsgraph.update()
    finally:
        _chain.pop()


def _resume(change: _Change, depsgraph: Depsgraph, moved: set[Object]) -> None:
    """What held a result back may be over, or the user has put it back on its source."""
    link = link_of(change.obj)
    if link is None or change.obj.library:
        return
    if change.reshaped and (link.problem == updating.IN_EDIT_MODE or (link.live and link.problem)):
        updating.update(change.obj, depsgraph)
    elif change.moved and link.live and link.source not in moved:
        updating.follow_transform(change.obj, depsgraph)


@handlers.persistent  # type: ignore[untyped-decorator]
def _forget(*_: Any) -> None:
    _changes.clear()
    _metrics.clear()
    index.forget()
    hidden_sources.forget()
    preview.invalidate_all()


@handlers.persistent  # type: ignore[untyped-decorator]
def _catch_up(*_: Any) -> None:
    """A source may have changed while the file was closed: in a library, or without the add-on."""
    _forget()
    for obj in index.results():
        drop_stale_copy(obj)
        result = Result.of(obj)
        placement.hold_still(result)
        if result.obstacle or result.link.problem.startswith(MISSING):
            result.note(problem=result.obstacle)
    scene: Any = bpy.context.scene
    for obj in [obj for obj in scene.objects if not obj.library]:
        if (link := link_of(obj)) and link.live:
            updating.update(obj, bpy.context.evaluated_depsgraph_get())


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
