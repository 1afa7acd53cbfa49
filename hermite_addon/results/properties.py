"""What the add-on stores on scenes and objects."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import bpy
from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Context, Object, PropertyGroup

from ..presets import BEST, PRESET_ITEMS
from ..settings import with_settings
from .callbacks import apply_to_result, redraw, set_suits_size, suits_size
from .link import index, link_of


@with_settings(update=apply_to_result)
class HermiteLink(PropertyGroup):
    """`Object.hermite`: where a result came from, and its settings."""

    version: IntProperty(description="The format of these properties; 0 if this is no result")
    source: PointerProperty(name="Source", type=bpy.types.Object)
    problem: StringProperty(description="Why the last update left the result as it was")
    part: StringProperty(description="The refined part of the source; empty for all of it")
    fingerprint: StringProperty(description="A checksum of the source and settings last used")
    placement: StringProperty(description="A checksum of the transform last given to the result")
    parent_frame: FloatVectorProperty(description="Where a linked parent last put it", size=16)
    borrowed: StringProperty(description="What the result has taken over from its source")
    left_out: StringProperty(description="What it could not take over, one remark to a line")
    replaces_source: BoolProperty(description="Whether it renders in place of its source")
    job: EnumProperty(description="What the panel asks for", items=PRESET_ITEMS)


@with_settings(BEST, update=redraw)
class HermiteScene(PropertyGroup):
    """`Scene.hermite`: the panel's settings for the next result, and the overlay's."""

    job: EnumProperty(description="What the panel asks for", items=PRESET_ITEMS)
    suit_size: BoolProperty(
        name="Suit the Size",
        description="Choose the tolerance by the size of each object. Turn this off to type one",
        get=suits_size,
        set=set_suits_size,
        update=redraw,
    )
    show_preview: BoolProperty(
        name="Preview",
        description="Show the curve that Refine would make",
        default=True,
        update=redraw,
    )
    show_shape: BoolProperty(
        name="Lines and Arcs",
        description="Show what Auto took for lines, in green, and for arcs, in red",
        default=True,
        update=redraw,
    )
    show_tangents: BoolProperty(
        name="Tangents",
        description="Show the direction used at each point",
        default=True,
        update=redraw,
    )
    show_warnings: BoolProperty(
        name="Warnings",
        description="Mark where the curve may loop, or had to be made straight",
        default=True,
        update=redraw,
    )
    show_comb: BoolProperty(
        name="Curvature Comb",
        description="Show how sharply the curve bends. A step in the comb is a sudden change",
        update=redraw,
    )
    comb_scale: FloatProperty(
        name="Comb Size",
        description="The length of the comb's teeth, beside the automatic one",
        default=1.0,
        min=0.0,
        soft_max=5.0,
        update=redraw,
    )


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


_OWNERS: dict[Any, Any] = {bpy.types.Object: HermiteLink, bpy.types.Scene: HermiteScene}


def register() -> None:
    for owner, group in _OWNERS.items():
        bpy.utils.register_class(group)
        owner.hermite = PointerProperty(type=group)  # type: ignore[func-returns-value]


def unregister() -> None:
    for owner, group in _OWNERS.items():
        del owner.hermite
        bpy.utils.unregister_class(group)
