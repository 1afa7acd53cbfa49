"""What the add-on stores on scenes and objects."""

from typing import Any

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
from bpy.types import PropertyGroup

from ..jobs import BEST, JOB_ITEMS
from ..settings import with_settings
from .callbacks import (
    apply_to_result,
    can_be_surface,
    choose_surface,
    redraw,
    set_suits_size,
    suits_size,
)
from .in_panel import (
    result_in_panel,
    results_to_act_on,
    scene_properties,
    settings_in_panel,
    show_for,
)

__all__ = [
    "result_in_panel",
    "results_to_act_on",
    "scene_properties",
    "settings_in_panel",
    "show_for",
]

# Or a library override would point to the linked source again, once its file is reopened.
_OVERRIDABLE: Any = {"LIBRARY_OVERRIDABLE"}
_SURFACE: Any = {
    "name": "Surface",
    "description": "A mesh object for the curve to lie on",
    "type": bpy.types.Object,
    "poll": can_be_surface,
}


@with_settings(update=apply_to_result)
class HermiteLink(PropertyGroup):
    """`Object.hermite`: where a result came from, and its settings."""

    version: IntProperty(description="The format of these properties; 0 if this is no result")
    source: PointerProperty(name="Source", type=bpy.types.Object, override=_OVERRIDABLE)
    surface: PointerProperty(**_SURFACE, update=choose_surface, override=_OVERRIDABLE)
    surface_name: StringProperty(description="Tells a surface that was deleted from having none")
    problem: StringProperty(description="Why the last update left the result as it was")
    part: StringProperty(description="The refined part of the source; empty for all of it")
    fingerprint: StringProperty(description="A checksum of the source and settings last used")
    placement: StringProperty(
        description="A checksum of the transform last given to the result", override=_OVERRIDABLE
    )
    own_transform: StringProperty(
        description="The same, without what comes of its parent", override=_OVERRIDABLE
    )
    parent_frame: FloatVectorProperty(description="Where a linked parent last put it", size=16)
    borrowed: StringProperty(description="What the result has taken over from its source")
    left_out: StringProperty(description="What it could not take over, one remark to a line")
    replaces_source: BoolProperty(description="Whether it renders in place of its source")
    holds_source: BoolProperty(description="Whether it is handled as one thing with its source")
    job: EnumProperty(description="What the panel asks for", items=JOB_ITEMS)


@with_settings(BEST, update=redraw)
class HermiteScene(PropertyGroup):
    """`Scene.hermite`: the panel's settings for the next result, and the overlay's."""

    job: EnumProperty(description="What the panel asks for", items=JOB_ITEMS)
    surface: PointerProperty(**_SURFACE, update=redraw)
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
        description="Show the lines of an outline in green, and its arcs in red",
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


_OWNERS: dict[Any, Any] = {bpy.types.Object: HermiteLink, bpy.types.Scene: HermiteScene}


def register() -> None:
    for owner, group in _OWNERS.items():
        bpy.utils.register_class(group)
        owner.hermite = PointerProperty(type=group, override=_OVERRIDABLE)  # type: ignore[func-returns-value]


def unregister() -> None:
    for owner, group in _OWNERS.items():
        del owner.hermite
        bpy.utils.unregister_class(group)
