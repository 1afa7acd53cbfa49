"""A result that holds its source, so that the two are handled as one thing.

The source goes where the result goes, and stays out of sight until its points are edited. A copy
of the result gets a copy of the source. When the result is deleted the source comes back, or if
it was drawn for that result, goes too.
"""

from typing import Any

import bpy
from bpy.types import Object

from ..output import writing
from . import constraint, hooks, placement
from .link import absence, index, is_in_a_collection, is_local, link_of
from .result import Result
from .stand_in.rendering import would_double
from .watching import MarkedSources

_HELD = "hermite_held"
_DRAWN = "hermite_drawn"
# On a source that the add-on has hidden: whether it showed in front before.
_TUCKED_AWAY = "hermite_in_front"


def hold(obj: Object, is_drawn: bool = False) -> None:
    """Make a new result one with its source, unless that is more than the result's points."""
    result = Result.of(obj)
    source = result.source
    is_shared = is_held(source) or link_of(source) or result.link.part
    if is_shared or not is_local(source) or (source.type == "MESH" and source.data.polygons):
        return
    source[_HELD] = result.link.holds_source = True
    if is_drawn:
        source[_DRAWN] = True
    _watch(source)
    placement.attach_source(result)
    constraint.ask_for_points(obj, result.link.surface)
    tuck_away(obj)


def is_held(source: Object | None) -> bool:
    return result_holding(source) is not None


def result_holding(source: Any) -> Any:
    """Until a duplicate has its own source there are two, of which this is the original."""
    if source is None or _HELD not in source:
        return None
    holders = [obj for obj in index.results_of(source) if link_of(obj).holds_source]
    attached = constraint.holder_of(source)
    return min(holders, key=lambda obj: (obj != attached, obj.session_uid), default=None)


def tuck_away(obj: Object) -> None:
    """Hide a held source while its result has a body, and have its points show through that."""
    result = Result.of(obj)
    source = result.source
    if not (result.link.holds_source and source and is_local(source)):
        return
    is_bare_tube = result.sync_state["tube"] and not would_double(result)
    if not (result.link.replaces_source or is_bare_tube):
        _bring_out(source)
        return
    if _TUCKED_AWAY not in source:
        source[_TUCKED_AWAY], source.show_in_front = source.show_in_front, True
    if source.mode == "OBJECT":
        _hide(source, True)


def show_edited_sources() -> None:
    """Undo can return to Edit Mode from a step in which the source was hidden."""
    for obj in bpy.data.objects:
        if obj.mode == "EDIT" and _TUCKED_AWAY in obj:  # type: ignore[operator]
            _hide(obj, False)


def give_own_source(obj: Any) -> bool:
    """Tells if this was a duplicate that shared the source of its original."""
    link = link_of(obj)
    if not (link and link.holds_source and is_local(obj)):
        return False
    original = result_holding(link.source)
    if original in (obj, None) or absence(obj):  # A deleted source is not brought back.
        return False
    shared, source = link.source, link.source.copy()
    if obj.data != original.data:  # A linked duplicate shares the points.
        writing.give_copy(source, shared.data)
    for collection in obj.users_collection:
        collection.objects.link(source)
    link.source = source
    hooks.pass_on(original, obj)
    index.notice(obj)
    _watch(source)
    if constraint.holder_of(shared) == original:
        constraint.attach(source, obj)
    tuck_away(obj)
    return True


def settle(source: Any) -> None:
    """Give a source back as it was, if no result in the scene holds it any more."""
    if source is None or _HELD not in source or not is_local(source):
        return
    holder = result_holding(source)
    if holder is not None and is_in_a_collection(holder):
        return
    if holder is not None:
        link_of(holder).holds_source = False
    constraint.let_go(source)
    _bring_out(source)
    source.pop(_DRAWN, None)
    del source[_HELD]


def _discard_if_abandoned(source: Any) -> None:
    """A duplicate of the source alone is still attached to the result, and is the user's."""
    is_needed = constraint.holder_of(source) or index.results_of(source) or source.children
    if _DRAWN in source and is_local(source) and source.mode == "OBJECT" and not is_needed:
        bpy.data.batch_remove([source, *[source.data] * (source.data.users == 1)])


held_sources = MarkedSources(_HELD, settle)
drawn_sources = MarkedSources(_DRAWN, _discard_if_abandoned)


def _watch(source: Object) -> None:
    held_sources.notice(source)
    drawn_sources.notice(source)


def _bring_out(source: Any) -> None:
    if _TUCKED_AWAY in source:
        source.show_in_front = bool(source.pop(_TUCKED_AWAY))
        _hide(source, False)


def _hide(source: Any, is_hidden: bool) -> None:
    for view_layer in (each for scene in source.users_scene for each in scene.view_layers):
        # Asking also has the view layer take in an object that is new.
        was_hidden = source.hide_get(view_layer=view_layer)
        if was_hidden != is_hidden and view_layer.objects.get(source.name) == source:
            source.hide_set(is_hidden, view_layer=view_layer)
