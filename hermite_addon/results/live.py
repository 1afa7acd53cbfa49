"""Keeps live results up to date.

Blender evaluates once more after its handlers, without calling them again. So a result is
current in the same redraw or rendered frame, and updating it cannot cause a loop. Only a source
that depends on another live result needs an evaluation in between.
"""

import time
import traceback
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Depsgraph, Object

from ...core.internal import Floats
from ..output import animation
from ..pipeline import steps
from ..pipeline.space import Transform
from ..settings import Settings
from . import (
    constraint,
    dragging,
    evaluations,
    holding,
    placement,
    preview,
    updating,
)
from .dependents import LAGS, carriers_of, has_dependents, is_shown_as_stored
from .link import collections_unchanged, exists, index, link_of
from .planning import Plan, plan_together
from .simulations import BAKE_FIRST, disturbed_in
from .stand_in.rendering import hidden_sources
from .write_ban import is_ban, patiently

_LONGEST_CHAIN = 50  # of live results that depend on each other
_UNLOCKED = "a live result is rewritten during this render; turn on Render > Lock Interface"
_WATCHED = (hidden_sources, holding.held_sources, holding.drawn_sources)


class _Change(NamedTuple):
    obj: Object
    reshaped: bool
    moved: bool
    edited: bool = True  # whether its own settings may have changed


@dataclass
class _Round:
    """One call of a handler."""

    depsgraph: Depsgraph
    is_playing: bool  # whether time has moved, as opposed to the user's hand
    is_dragged: bool = False  # whether slow results may wait
    due: dict[Object, None] = field(default_factory=dict)  # results to reshape, in order
    same_look: set[Object] = field(default_factory=set)  # of those, the ones that only bend
    rewritten: set[Object] = field(default_factory=set)
    moved: set[Object] = field(default_factory=set)  # of those, the ones with a new transform

    @cached_property
    def is_job(self) -> bool:
        return evaluations.is_rendering(self.depsgraph) or evaluations.is_locked()


# Changes stay here until they are dealt with, so that the next call makes up for one cut off.
_changes: list[_Change] = []
_metrics: dict[int, Floats] = {}  # how each source was last scaled, by `session_uid`
_chain: list[_Round] = []  # those that are waiting for an evaluation that they asked for


def is_waiting() -> bool:
    """Whether the evaluation under way is one that was asked for here."""
    return bool(_chain)


def follow_edit(depsgraph: Depsgraph) -> None:
    if _chain:
        _follow_sources(_Round(depsgraph, _chain[-1].is_playing, _chain[-1].is_dragged))
    elif evaluations.is_the_viewports(depsgraph):
        is_dragged = evaluations.is_main_thread() and dragging.notice_edit()
        _follow_sources(_Round(depsgraph, is_playing=False, is_dragged=is_dragged))
    else:
        _follow_sources(_Round(depsgraph, is_playing=True))


def follow_frame(depsgraph: Depsgraph) -> None:
    _follow_sources(_Round(depsgraph, is_playing=True))


def _follow_sources(now: _Round) -> None:
    depsgraph, is_job = now.depsgraph, now.is_job
    _collect_changes(depsgraph)
    copies = _complete_duplicates(depsgraph)
    for change in _changes:
        # The depsgraph has not seen the new state of a result that was just moved.
        if change.obj not in now.rewritten:
            patiently(is_job, _place_results, change, now)
    now.due |= dict.fromkeys(obj for obj in _on_changed_surfaces(depsgraph) if obj not in copies)
    if not now.is_dragged:
        overdue = dict.fromkeys(dragging.overdue())
        now.due |= overdue
        now.same_look -= overdue.keys()
    with collections_unchanged(len(now.due)):
        _reshape(list(now.due), depsgraph, now)
    moved = {change.obj for change in _changes if change.moved}
    for change in _changes:
        if change.obj not in now.rewritten and patiently(is_job, _resume, change, moved, now):
            now.rewritten.add(change.obj)
            now.moved.add(change.obj)
    reshaped = {change.obj for change in _changes if change.reshaped}
    _changes.clear()
    for marked in (hidden_sources, holding.held_sources):
        patiently(is_job, marked.settle, depsgraph.id_type_updated("COLLECTION"))
    if now.rewritten:
        patiently(is_job, _replay_keyframes, now.rewritten, depsgraph)
        _warn_in_a_render(now)
        _move_dependents(now, reshaped)


def _collect_changes(depsgraph: Depsgraph) -> None:
    left_over = {change.obj for change in _changes if exists(change.obj)}
    _changes[:] = [_Change(obj, reshaped=True, moved=True) for obj in left_over]
    for update in depsgraph.updates:
        block: Any = update.id.original if update.id else None
        # Blender counts any change to an object's own settings as one of its shading.
        flags = update.is_updated_geometry, update.is_updated_transform, update.is_updated_shading
        change = _Change(block, *flags)
        if isinstance(block, Object):
            for watcher in (index, *_WATCHED):
                watcher.notice(block)
            if change.reshaped or change.moved:
                _changes.append(change)
        if block and (change.reshaped or change.moved or not isinstance(block, Object)):
            preview.invalidate(block, change.reshaped or not isinstance(block, Object))


def _complete_duplicates(depsgraph: Depsgraph) -> set[Object]:
    """Gives those with a new source, which cannot be read before it has been evaluated."""
    if not evaluations.is_the_viewports(depsgraph):
        return set()
    if depsgraph.id_type_updated("COLLECTION"):
        updating.restore_duplicates([change.obj for change in _changes if change.reshaped])
    return {change.obj for change in _changes if holding.give_own_source(change.obj)}


def _place_results(change: _Change, now: _Round) -> None:
    """Move the results of a changed source, and note those whose shape is due."""
    results, depsgraph = _live_results_of(change.obj), now.depsgraph
    holder = change.moved and constraint.holder_of(change.obj)
    holders = [holder] if holder and holder not in results and link_of(holder) else []
    if results and now.is_playing and _was_only_bent(change):
        now.same_look.update(obj for obj in results if obj not in now.due)
    # Lengths among the settings are in scene units, so the source's scale bears on the shape.
    is_scaled = bool(results) and _was_scaled(change, depsgraph)
    for obj in results:
        if is_scaled or change.reshaped or (change.moved and _is_shaped_by_the_world(obj)):
            now.due[obj] = None
    for obj in (*holders, *results) if change.moved else ():
        if updating.follow_transform(obj, depsgraph, now.is_playing):
            now.rewritten.add(obj)
            now.moved.add(obj)


def _was_only_bent(change: _Change) -> bool:
    """As by a hook. Other kinds of deforming can change the radii, or what is a face."""
    source: Any = change.obj
    if change.edited or change.moved or source.type != "CURVE":
        return False
    return not (source.data.shape_keys or source.data.animation_data or link_of(source))


def _live_results_of(source: Object) -> list[Object]:
    return [obj for obj in index.results_of(source) if link_of(obj).live]


def _on_changed_surfaces(depsgraph: Depsgraph) -> Iterator[Object]:
    """Blender does not announce a deletion, other than as a change to a collection."""
    is_regrouped = depsgraph.id_type_updated("COLLECTION")
    changed = {change.obj for change in _changes}
    for obj in index.results_on_surfaces():
        link = link_of(obj)
        if link.live and (is_regrouped or link.surface is None or link.surface in changed):
            yield obj


def _reshape(due: list[Object], depsgraph: Depsgraph | None, now: _Round) -> None:
    """Update these results, and then those that can read them without an evaluation."""
    due = dragging.affordable(due) if now.is_dragged else due
    if not due:
        return
    started = time.perf_counter()
    plans = plan_together(due, depsgraph)
    share = (time.perf_counter() - started) / (len(plans) or 1)
    followers = []
    for obj in due:
        started = time.perf_counter() - share * (obj in plans)
        borrowed = link_of(obj).borrowed
        was_refined = patiently(now.is_job, _update, obj, plans, depsgraph, obj in now.same_look)
        dragging.note_update(obj, time.perf_counter() - started if was_refined else None)
        if was_refined or link_of(obj).borrowed != borrowed:  # Its look is passed on too.
            now.rewritten.add(obj)
            if obj not in now.moved and is_shown_as_stored(obj):
                followers += _live_results_of(obj)
    _reshape(followers, None, now)


def _update(
    obj: Object, plans: dict[Object, Plan], depsgraph: Depsgraph | None, same_look: bool
) -> bool:
    """A plan is used up, since an attempt that is cut off leaves it half carried out."""
    try:
        plan = plans.pop(obj, None)
        return updating.update(obj, depsgraph, moved=False, plan=plan, same_look=same_look)
    except Exception as error:  # A fault of ours must not stop all other results for good.
        if is_ban(error):
            raise
        traceback.print_exc()
        link_of(obj).problem = f"an unexpected {type(error).__name__}; the console has the details"
        return False


def _is_shaped_by_the_world(result: Object) -> bool:
    parts = steps.dependence(Settings.of(link_of(result)))
    return bool(parts & (Transform.ROTATION | Transform.LOCATION))


def _was_scaled(change: _Change, depsgraph: Depsgraph) -> bool:
    source = change.obj
    if not change.moved and source.session_uid in _metrics:
        return False
    linear = placement.world_of(source, depsgraph)[:3, :3]
    metric = linear.T @ linear  # Turning leaves it as it is.
    if np.abs(metric - _metrics.get(source.session_uid, 0)).max() <= 1e-5 * metric.max():
        return False
    _metrics[source.session_uid] = metric
    return True


def _replay_keyframes(rewritten: set[Object], depsgraph: Any) -> None:
    """In a render or an export, what was written to falls back to the viewport's frame."""
    if not evaluations.is_the_viewports(depsgraph):
        for obj in rewritten:
            animation.replay(obj)
            animation.replay(obj.data)


def _warn_in_a_render(now: _Round) -> None:
    """One from the command line has no panel to say what goes wrong."""
    if not evaluations.is_rendering(now.depsgraph):
        return
    scene: Any = now.depsgraph.scene
    notes = [f'"{obj.name}", {BAKE_FIRST}' for obj in now.rewritten & disturbed_in(scene)]
    if scene.render.use_persistent_data:
        behind = [obj for obj in index.results() if now.rewritten & carriers_of(obj)]
        notes += [f'"{obj.name}", {LAGS}' for obj in behind]
    if evaluations.is_render_running() and not evaluations.is_locked():
        notes.append(_UNLOCKED)
    for note in notes:
        warnings.warn(note, stacklevel=1)


def _move_dependents(now: _Round, reshaped: set[Object]) -> None:
    """Evaluate what depends on the rewritten results, which calls the handler once more."""
    depsgraph: Any = now.depsgraph
    # That clears the list of updates, which a render with Persistent Data has yet to read.
    if evaluations.is_rendering(depsgraph) and depsgraph.scene.render.use_persistent_data:
        return
    is_needed = any(map(_is_followed, now.moved)) or has_dependents(now.rewritten)
    if len(_chain) == _LONGEST_CHAIN or not is_needed:
        return
    _tag_again(now, reshaped)
    _chain.append(now)
    try:
        depsgraph.update()
    finally:
        _chain.pop()


def _tag_again(now: _Round, reshaped: set[Object]) -> None:
    """Until its handlers return, Blender takes what it has just evaluated to be still due.

    So it discards that when it next copies a data-block, and only a new tag has it made again.
    Without, a changed scene crashes it, and an object that was only moved loses its geometry.
    """
    if now.depsgraph.id_type_updated("SCENE"):
        scene: Any = now.depsgraph.scene
        scene.update_tag()
    moved = now.moved.union(*(earlier.moved for earlier in _chain))
    attached = {
        source for obj in moved if constraint.holder_of(source := link_of(obj).source) == obj
    }
    for obj in reshaped & (moved | attached):
        obj.update_tag(refresh={"DATA"})


def _is_followed(result: Object) -> bool:
    """Whether a source moves with it: as its own results' source, or as the one it holds."""
    return bool(index.results_of(result) or link_of(result).holds_source)


def _resume(change: _Change, moved: set[Object], now: _Round) -> bool:
    """What held a result back may be over, or the user has moved it onto its source or off it.

    Tells if the result is no longer as it was evaluated.
    """
    link = link_of(change.obj)
    if link is None or change.obj.library:
        return False
    was_held_back = link.problem == updating.IN_EDIT_MODE or (link.live and link.problem)
    if change.reshaped and was_held_back and change.obj not in now.due:
        return updating.update(change.obj, now.depsgraph, moved=not now.is_playing)
    if change.moved and link.live and link.source not in moved:
        return updating.follow_transform(change.obj, now.depsgraph, now.is_playing)
    return False


def forget() -> None:
    """Undo and loading free the objects that are noted here."""
    _changes.clear()
    _metrics.clear()
    for watcher in (index, *_WATCHED):
        watcher.forget()
    preview.invalidate_all()
