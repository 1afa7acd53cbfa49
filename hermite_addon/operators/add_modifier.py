"""Adding the group as a modifier, or as a node."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import Context, Event, Operator

from ..nodes.bevels import arrives_as_mesh, beyond_a_tube, tube_inputs
from ..nodes.carrying_over import (
    AS_THEY_ARE,
    OPTIONS,
    left_out,
    nearest_kind,
    remarks_on,
    source_inputs,
)
from ..nodes.comparing import differences
from ..nodes.interface import DESCRIPTIONS, MAX_LEVELS, MAX_ORDER, READINGS, SCHEMES
from ..nodes.main_group import ARRIVES_AS_MESH, refine
from ..nodes.modifiers import add_modifier
from ..results.in_panel import settings_in_panel
from ..results.placement import scale_of
from ..settings import Settings
from .reports import available_unless, refuse

CURVE_TYPES = ("CURVE", "CURVES", "FONT")
_SCHEME_ITEMS = [(identifier, label, "") for identifier, label in SCHEMES.items()]
_KIND_ITEMS = [
    ("DETECT", "Detect", "Choose Sketch or Outline once, for each object"),
    *((identifier, label, "") for identifier, label in READINGS.items()),
]


@contextmanager
def _all_or_nothing(*collections: Any) -> Iterator[None]:
    """After a failure, removes what was added to these collections of Blender's."""
    before = [set(collection) for collection in collections]
    try:
        yield
    except BaseException:
        for collection, old in zip(collections, before, strict=True):
            for item in set(collection) - old:
                collection.remove(item)
        raise


def _curves(context: Any) -> list[Any]:
    """The selected curves. The Add Modifier menu also means the object that it is shown for."""
    shown = context.area and context.area.type == "PROPERTIES" and context.object
    objects = dict.fromkeys([*context.selected_objects, *([shown] if shown else [])])
    return [obj for obj in objects if obj.type in CURVE_TYPES]


def _like_input(name: str, *options: str) -> dict[str, Any]:
    return {"name": name, "description": DESCRIPTIONS[name], "options": {"SKIP_SAVE", *options}}


class _WithInputs:
    """A script gets the curve of the group's version 1, and a person the panel's settings."""

    scheme: EnumProperty(**_like_input("Scheme"), items=_SCHEME_ITEMS, default="HB_LR")
    order: IntProperty(**_like_input("Order"), default=1, min=1, max=MAX_ORDER)
    levels: IntProperty(**_like_input("Levels"), default=4, min=0, max=MAX_LEVELS)
    thickness: FloatProperty(**_like_input("Thickness"), subtype="DISTANCE", min=0)
    corner_radius: FloatProperty(**_like_input("Bend Radius"), subtype="DISTANCE", min=0)
    kind: EnumProperty(**_like_input("Read As"), items=_KIND_ITEMS, default="PLAIN")
    guess_corners: BoolProperty(**_like_input("Find Corners"), default=True)
    tangents: EnumProperty(**OPTIONS["tangents"], default="HANDLES", options={"SKIP_SAVE"})
    corner_angle: FloatProperty(
        **_like_input("Corner Angle"), subtype="ANGLE", default=math.pi, min=0, max=math.pi
    )
    radius: FloatProperty(**_like_input("Radius", "HIDDEN"), subtype="DISTANCE", min=0)
    keep_shape: BoolProperty(
        name="Keep the Shape",
        description="Keep straights straight, follow NURBS as shown, and take over a round bevel",
        options={"SKIP_SAVE", "HIDDEN"},
    )
    # A property, so that it is said again when the operation is adjusted.
    caveat: StringProperty(options={"SKIP_SAVE", "HIDDEN"})

    def follow_panel(self, context: Context) -> None:
        shown = Settings.of(settings_in_panel(context))
        for name in AS_THEY_ARE:
            setattr(self, name, getattr(shown, name))
        self.kind = nearest_kind(shown)
        self.corner_angle = shown.corner_angle if shown.use_corner_angle else math.pi
        self.radius, self.keep_shape = 0, self.kind == "PLAIN" and shown.is_auto
        self.caveat = left_out(shown)

    def settings(self) -> Settings:
        values = {name: getattr(self, name) for name in (*AS_THEY_ARE, "kind", "corner_angle")}
        return Settings(**values, use_corner_angle=self.corner_angle < math.pi)

    def inputs(self, obj: Any) -> dict[str, Any]:
        """All but those of the tube."""
        inputs = {
            "Scheme": SCHEMES[self.scheme],
            "Order": self.order,
            "Levels": self.levels,
            "Corner Angle": self.corner_angle,
            "Find Corners": self.guess_corners,
            "Keep Straights": self.keep_shape,
        }
        inputs |= source_inputs(obj, self.settings())
        inputs["NURBS as Shown"] |= self.keep_shape
        return inputs


class HERMITE_OT_add_modifier(_WithInputs, Operator):
    """Refine the selected curves with Geometry Nodes, which work without this add-on"""

    bl_idname = "hermite.add_modifier"
    bl_label = "Add Hermite Modifier"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, None if _curves(context) else "select a curve")

    def invoke(self, context: Context, event: Event) -> Any:
        self.follow_panel(context)
        return self.execute(context)

    def execute(self, context: Context) -> Any:
        selected = _curves(context)
        # Older scripts count on the Radius input, and on a bevelled curve among others
        # being skipped.
        as_thickness = self.properties.is_property_set("thickness")
        radius = self.thickness / 2 or self.radius
        takes_bevels = as_thickness or radius or self.keep_shape
        takes_bevels = bool(takes_bevels) or all(map(arrives_as_mesh, selected))
        needed = _data_of_others(selected)
        obstacles = {obj: _obstacle(obj, needed, takes_bevels) for obj in selected}
        skipped = [f'"{obj.name}": {reason}' for obj, reason in obstacles.items() if reason]
        if len(skipped) == len(obstacles):
            return refuse(self, skipped[0])
        objects = [obj for obj, reason in obstacles.items() if not reason]
        with _all_or_nothing(bpy.data.node_groups, *(obj.modifiers for obj in objects)):
            inputs = {obj: self._inputs_for(obj, radius, as_thickness) for obj in objects}
            for obj in objects:
                add_modifier(obj, inputs[obj])
        width = "Thickness" if as_thickness else "Radius"
        for obj in filter(arrives_as_mesh, objects):
            obj.data.bevel_depth = 0
            self.report({"INFO"}, f'The bevel of "{obj.name}" is now the modifier\'s {width}')
        for remark in (*self._remarks(inputs), *(f"Skipped {reason}" for reason in skipped)):
            self.report({"WARNING"}, remark)
        return {"FINISHED"}

    def _inputs_for(self, obj: Any, radius: float, as_thickness: bool) -> dict[str, Any]:
        """The operator's lengths are in the world, and the modifier's in the object."""
        tube = tube_inputs(obj, radius / scale_of(obj), as_thickness)
        return self.inputs(obj) | tube | {"Bend Radius": self.corner_radius / scale_of(obj)}

    def _remarks(self, inputs: dict[Any, dict[str, Any]]) -> Iterator[str]:
        """Where the modifiers differ from results."""
        if self.caveat:
            yield self.caveat
        for obj in inputs:
            yield from remarks_on(obj, self.settings())
        if self.kind != "PLAIN":
            yield from differences(inputs, self.settings())


def _data_of_others(selected: list[Any]) -> set[Any]:
    """The data of the objects that will get no tube, and so must keep their bevel."""
    served = {obj for obj in selected if arrives_as_mesh(obj) and not beyond_a_tube(obj)}
    return {obj.data for obj in bpy.data.objects if obj not in served}


def _obstacle(obj: Any, needed: set[Any], takes_bevels: bool) -> str | None:
    if obj.library:
        return "it is linked from another file"
    if not arrives_as_mesh(obj):
        return None
    if not takes_bevels:
        return ARRIVES_AS_MESH
    if feature := beyond_a_tube(obj):
        return f"it has {feature}, which the modifier cannot take over. Use a live result"
    if obj.data.library or obj.data.override_library or obj.data in needed:
        return "its bevel is shared with other objects or files. Select all, or use a live result"
    return None


class HERMITE_OT_add_node(_WithInputs, Operator):
    """Add a node that refines curves with IHB or HB-LRm, and works without this add-on"""

    bl_idname = "hermite.add_node"
    bl_label = "Hermite Refine"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        tree = getattr(context.space_data, "edit_tree", None)
        is_editable = tree is not None and tree.type == "GEOMETRY" and not tree.library
        return available_unless(cls, None if is_editable else "open a Geometry Nodes tree")

    def invoke(self, context: Any, event: Event) -> Any:
        context.space_data.cursor_location_from_region(event.mouse_region_x, event.mouse_region_y)
        self.follow_panel(context)
        outcome = self.execute(context)
        if "FINISHED" in outcome:
            bpy.ops.node.translate_attach_remove_on_cancel("INVOKE_DEFAULT")
        return outcome

    def execute(self, context: Any) -> Any:
        tree = context.space_data.edit_tree
        with _all_or_nothing(bpy.data.node_groups):
            group = refine()
        if group.contains_tree(tree):
            return refuse(self, "a node group cannot be put inside itself")
        for other in tree.nodes:
            other.select = False
        node = tree.nodes.active = tree.nodes.new("GeometryNodeGroup")
        node.node_tree, node.location = group, context.space_data.cursor_location
        lengths = {"Thickness": self.thickness, "Radius": self.radius}
        lengths["Bend Radius"] = self.corner_radius
        for name, value in (self.inputs(None) | lengths).items():
            node.inputs[name].default_value = value
        if self.caveat:
            self.report({"WARNING"}, self.caveat)
        return {"FINISHED"}


CLASSES = (HERMITE_OT_add_modifier, HERMITE_OT_add_node)
