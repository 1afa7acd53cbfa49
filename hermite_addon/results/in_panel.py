"""Which result, and so which settings, the panel shows."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from bpy.types import Context, Object

from .link import index, link_of


class _Choice(NamedTuple):
    """All by `session_uid`, which outlives undo."""

    shown: set[int]
    among: set[int]  # the source's results at the time; the choice lapses when they change


_choices: dict[int, _Choice] = {}  # by source


def show_for(source: Object, *results: Object) -> None:
    """Have the panel of a source show one of these results, or without any, a new one's preview."""
    _choices[source.session_uid] = _Choice(_uids(results), _uids(index.results_of(source)))


def _uids(objects: Iterable[Object]) -> set[int]:
    return {obj.session_uid for obj in objects}


def result_in_panel(context: Context) -> Any:
    """The result whose settings the panel shows: the active object, or else one of its results."""
    active = context.active_object
    if active is None or not (active.select_get() or active.mode == "EDIT"):
        return None
    if link_of(active):
        return active
    own = index.results_of(active)
    if (choice := _choices.get(active.session_uid)) and choice.among == _uids(own):
        own = [result for result in own if result.session_uid in choice.shown]
    # A selected result goes before the newest.
    return max(own, key=lambda result: (result.select_get(), result.session_uid), default=None)


def results_to_act_on(context: Context) -> list[Any]:
    """The result in the panel, and if that is the active object, the other selected ones."""
    shown = result_in_panel(context)
    others = context.selected_objects if shown and shown == context.active_object else None
    own = [
        obj for obj in others or () if link_of(obj) and not (obj.library or obj.override_library)
    ]
    return list(dict.fromkeys([shown, *own])) if shown else []


def settings_in_panel(context: Context) -> Any:
    return link_of(result_in_panel(context)) or scene_properties(context)


def scene_properties(context: Context) -> Any:
    return context.scene.hermite  # type: ignore[union-attr]
