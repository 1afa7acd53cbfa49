"""What the panel and the overlay draw, taken between redraws.

Blender also redraws while a bake or a render evaluates the scene on another thread, and
evaluating it then crashes. So drawing only asks for a snapshot, and a timer takes it.
"""

import math
import time
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import bpy

from ...core import HermiteError
from .. import progress
from ..output import writing
from ..results import dragging, preview
from ..results.in_panel import result_in_panel, settings_in_panel
from ..results.link import link_of
from ..results.preview import Preview
from ..settings import Settings

# A snapshot that takes longer than this many seconds waits for a pause in the changes.
_SLOW = 0.15
_PAUSE = 0.3


@dataclass(frozen=True)
class Snapshot:
    """It holds nothing of Blender's, so it outlives undo and deletion."""

    state: Hashable = None
    planned: tuple[Preview | HermiteError, ...] = ()  # what Refine would make, or why not
    result: Preview | HermiteError | None = None  # the same for the result in the panel
    measured: tuple[Preview, ...] = ()
    beside: tuple[Preview, ...] = ()  # of another selection than that of the result in the panel
    is_edited: bool = False  # whether the result has edits of its own
    seconds: float = 0.0
    is_due: bool = False  # whether a newer one is on its way, and will take a while

    @property
    def has_curves(self) -> bool:
        return any(isinstance(each, Preview) for each in (*self.planned, self.result))

    def looks_like(self, other: "Snapshot") -> bool:
        """Only if neither has a curve, and so all that they show is the same refusals."""
        outcomes = [(*each.planned, each.result, each.is_edited) for each in (self, other)]
        has_curves = self.has_curves or other.has_curves
        was_due = max(self.seconds, other.seconds) > _SLOW
        return not (has_curves or was_due) and repr(outcomes[0]) == repr(outcomes[1])


_taken: dict[int, Snapshot] = {}  # by window
_wanted: dict[int, Hashable] = {}


def latest(context: Any) -> Snapshot:
    """The last snapshot. If that is outdated, a new one and a redraw follow."""
    window, state = context.window.as_pointer(), _state(context)
    snapshot = _taken.get(window, Snapshot())
    if state != snapshot.state and state != _wanted.get(window):
        _wanted[window] = state
        _cancel()
        delay = _PAUSE if snapshot.seconds > _SLOW else 0
        bpy.app.timers.register(_take_wanted, first_interval=delay, persistent=True)
    return replace(snapshot, is_due=state != snapshot.state and snapshot.seconds > _SLOW)


def last(context: Any) -> Snapshot:
    """Without asking for a new one."""
    return _taken.get(context.window.as_pointer(), Snapshot())


def is_busy(context: Any) -> bool:
    """Whether another thread has the scene, so that not even reading it is safe."""
    return bool(context.window_manager.is_interface_locked)


def take(context: Any) -> Snapshot:
    started, result = time.perf_counter(), result_in_panel(context)
    is_source = result is None or result != context.active_object
    planned = tuple(preview.planned(context).values()) if is_source else ()
    of_result = preview.of_result(context, result) if result else None
    measured = tuple(preview.measured(context).values())
    beside = tuple(preview.beside_the_result(context))
    if isinstance(of_result, Preview):  # Mostly Refine would make the same again.
        planned = tuple(of_result if _is_like(each, of_result) else each for each in planned)
    previews = [each for each in {*planned, *measured, *beside} if isinstance(each, Preview)]
    is_slow = any(each.refinement.is_slow(each.world) for each in previews)
    with progress.in_steps(len(previews) or 1, is_slow) as advance:
        for each in previews:
            each.compute()
            advance()
    is_edited = bool(result) and not result.data.is_editmode and writing.was_edited(result.data)
    seconds = time.perf_counter() - started
    return Snapshot(_state(context), planned, of_result, measured, beside, is_edited, seconds)


def _is_like(outcome: Preview | HermiteError, other: Preview) -> bool:
    try:
        return isinstance(outcome, Preview) and outcome.fingerprint == other.fingerprint
    except HermiteError:
        return False


def _state(context: Any) -> Hashable:
    """All that a snapshot depends on, as far as it can be told without reading any points."""
    result = result_in_panel(context)
    shown: list[Any] = [*preview.candidates(context), result]
    shown.append(context.active_object)
    return (
        preview.generation(),
        context.mode,
        Settings.of(settings_in_panel(context)),
        result and (link_of(result).problem, link_of(result).fingerprint),
        context.active_object and len(context.active_object.modifiers),
        tuple(obj and (obj.session_uid, *map(tuple, obj.matrix_world)) for obj in shown),
    )


def _take_wanted() -> float | None:
    context: Any = bpy.context
    if is_busy(context):
        return _PAUSE
    # Moving points seldom makes a curve where there was none, so looking for one can wait too.
    last_taken = [_taken[window] for window in _wanted if window in _taken]
    if any(dragging.holds_back(e.seconds if e.has_curves else math.inf) for e in last_taken):
        return dragging.REST
    wanted = set(_wanted)
    _wanted.clear()
    windows = {window.as_pointer(): window for window in context.window_manager.windows}
    for closed in _taken.keys() - windows.keys():
        del _taken[closed]
    for key in wanted & windows.keys():
        before = _taken.get(key)
        with context.temp_override(window=windows[key]):
            _taken[key] = take(context)
        if before and before.looks_like(_taken[key]):
            continue
        for area in windows[key].screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()
    return None


def _cancel() -> None:
    if bpy.app.timers.is_registered(_take_wanted):
        bpy.app.timers.unregister(_take_wanted)


def forget() -> None:
    _cancel()
    _wanted.clear()
    _taken.clear()
