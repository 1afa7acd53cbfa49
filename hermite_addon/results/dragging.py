"""Lets slow results wait while the user drags something, until the pointer rests or lets go.

Only the viewport's evaluations during a transform are put off. Any other makes up for them.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.types import Object

from ..pipeline import steps
from ..settings import Settings
from .link import index, link_of

# The seconds that results may add to each step of a drag. More would make the pointer stutter,
# and less would have a hanging cable or a pipe lag.
BUDGET = 0.025
REST = 0.15  # seconds without a step
_TIMES_KEPT = 3  # The best of them counts, so that one hitch does not make a result slow.


@dataclass
class _Drag:
    is_moving: bool = False
    is_drawn: bool = False  # whether its last step has reached the screen
    has_rested: bool = False  # and results are still to catch up


_drag = _Drag()
# All by the `session_uid` of results.
_seconds: defaultdict[int, deque[float]] = defaultdict(lambda: deque(maxlen=_TIMES_KEPT))
_waiting: set[int] = set()
_ever_waited: set[int] = set()


def notice_edit() -> bool:
    """For each evaluation of the viewport. Tells whether it is a step of a drag."""
    _drag.is_moving = not _drag.has_rested and _is_transforming()
    _drag.has_rested = _drag.is_drawn = False
    _stop_timer()
    if _drag.is_moving:
        bpy.app.timers.register(_await_rest)
    return _drag.is_moving


def holds_back(seconds: float) -> bool:
    """Whether a preview that takes this long should wait. One of a waiting result always does."""
    return _drag.is_moving and (seconds > BUDGET or bool(_waiting))


def affordable(due: Iterable[Object]) -> list[Object]:
    """The quickest results, as far as they fit into a step of a drag. The others wait."""
    chosen, spent = [], 0.0
    for seconds, obj in sorted(((_cost(obj), obj) for obj in due), key=lambda pair: pair[0]):
        spent += seconds
        if spent <= BUDGET:
            chosen.append(obj)
        else:
            _waiting.add(obj.session_uid)
    _ever_waited.update(_waiting)
    return chosen


def overdue() -> list[Object]:
    if not _waiting:
        return []
    found = [obj for obj in index.results() if obj.session_uid in _waiting and link_of(obj).live]
    _waiting.intersection_update(obj.session_uid for obj in found)
    return found


def note_update(obj: Object, seconds: float | None) -> None:
    """It is current, and took this long if it had to be refined."""
    _waiting.discard(obj.session_uid)
    if seconds is not None:
        _seconds[obj.session_uid].append(seconds)


def after_undo() -> None:
    """A drag's undo step is taken before its results have caught up."""
    _waiting.update(_ever_waited)
    _ask_for_evaluation()


def forget() -> None:
    _stop_timer()
    _drag.is_moving = _drag.has_rested = False
    for known in (_seconds, _waiting, _ever_waited):
        known.clear()


def _cost(obj: Object) -> float:
    if times := _seconds.get(obj.session_uid):
        return min(times)
    return 2 * BUDGET if steps.has_slow_step(Settings.of(link_of(obj))) else 0.0


def _is_transforming() -> bool:
    """Extruding and duplicating end in a transform too."""
    return any(
        each.bl_idname.startswith("TRANSFORM_OT_")
        for window in _windows()
        for operator in window.modal_operators
        for each in (operator, *operator.macros)
    )


def _await_rest() -> float | None:
    if not _drag.is_drawn:  # A redraw that takes long is no rest.
        _drag.is_drawn = True
        return REST
    _drag.is_moving = False
    _drag.has_rested = _ask_for_evaluation()
    return None


def _ask_for_evaluation() -> bool:
    """Tells if any result waits for one."""
    results = overdue()
    for obj in results:
        obj.update_tag(refresh={"OBJECT"})
    for window in _windows() if results else ():
        for area in window.screen.areas:
            area.tag_redraw()
    return bool(results)


def _windows() -> list[Any]:
    return [window for manager in bpy.data.window_managers for window in manager.windows]


def _stop_timer() -> None:
    if bpy.app.timers.is_registered(_await_rest):
        bpy.app.timers.unregister(_await_rest)
