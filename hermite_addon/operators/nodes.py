"""Adding the group as a modifier, or as a node."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.props import IntProperty
from bpy.types import Context, Event, Operator

from ..nodes.builder import is_group
from ..nodes.refine import ARRIVES_AS_MESH, MAX_LEVELS, MAX_ORDER, NAME, refine, to_mesh
from ..results.properties import settings_in_panel
from ..settings import Settings
from ..sources.splines import moves_control_points
from .reports import available_unless, refuse

CURVE_TYPES = ("CURVE", "CURVES", "FONT")
_MESHING_NODES = ("GeometryNodeCurveToMesh", "GeometryNodeFillCurve")


def arrives_as_mesh(obj: Any) -> bool:
    curve = obj.data
    if obj.type not in ("CURVE", "FONT"):
        return False
    has_profile = curve.bevel_depth or (curve.bevel_mode == "OBJECT" and curve.bevel_object)
    is_filled = curve.dimensions == "2D" and curve.fill_mode != "NONE"
    return bool(has_profile or curve.extrude or is_filled)


def has_modifier(obj: Any) -> bool:
    return any(m.type == "NODES" and is_group(m.node_group, NAME) for m in obj.modifiers)


def set_input(modifier: Any, name: str, value: object) -> None:
    identifier = next(
        socket.identifier
        for socket in modifier.node_group.interface.items_tree
        if socket.name == name and socket.in_out == "INPUT"
    )
    if hasattr(modifier, "properties"):  # Newer versions of Blender 5 have real properties.
        getattr(modifier.properties.inputs, identifier).value = value
    else:
        modifier[identifier] = value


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


class HERMITE_OT_add_modifier(Operator):
    """Refine the selected curves with Geometry Nodes, which work without this add-on"""

    bl_idname = "hermite.add_modifier"
    bl_label = "Add Hermite Modifier"
    bl_options = {"REGISTER", "UNDO"}

    levels: IntProperty(
        name="Levels",
        description="How many times to double the points",
        default=4,
        min=0,
        max=MAX_LEVELS,
    )
    order: IntProperty(
        name="Order",
        description="1 passes through the points (IHB). Higher is smoother (HB-LRm)",
        default=1,
        min=1,
        max=MAX_ORDER,
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, None if _curves(context) else "select a curve")

    def invoke(self, context: Context, event: Event) -> Any:
        shown = Settings.of(settings_in_panel(context))
        self.levels, self.order = shown.levels, shown.scheme_order
        return self.execute(context)

    def execute(self, context: Context) -> Any:
        obstacles = {obj: _obstacle(obj) for obj in _curves(context)}
        skipped = [f'"{obj.name}": {reason}' for obj, reason in obstacles.items() if reason]
        if len(skipped) == len(obstacles):
            return refuse(self, skipped[0])
        objects = [obj for obj, reason in obstacles.items() if not reason]
        with _all_or_nothing(bpy.data.node_groups, *(obj.modifiers for obj in objects)):
            for obj in objects:
                modifier = obj.modifiers.new(NAME, "NODES")
                modifier.node_group = refine()
                set_input(modifier, "Levels", self.levels)
                set_input(modifier, "Order", self.order)
                if obj.type != "CURVES":
                    _move_before_meshing(obj, modifier)
        for reason in skipped:
            self.report({"WARNING"}, f"Skipped {reason}")
        return {"FINISHED"}


def _obstacle(obj: Any) -> str | None:
    if obj.library:
        return "it is linked from another file"
    return ARRIVES_AS_MESH if arrives_as_mesh(obj) else None


def _move_before_meshing(obj: Any, modifier: Any) -> None:
    stack = list(obj.modifiers)
    for place, other in enumerate(stack[: stack.index(modifier)]):
        is_nodes = other.type == "NODES"
        if _makes_mesh(other.node_group) if is_nodes else not moves_control_points(other):
            obj.modifiers.move(stack.index(modifier), place)
            if not is_nodes:  # Blender no longer makes that mesh once nodes come first.
                converter = obj.modifiers.new(to_mesh().name, "NODES")
                converter.node_group = to_mesh()
                obj.modifiers.move(list(obj.modifiers).index(converter), place + 1)
            return


def _makes_mesh(tree: Any) -> bool:
    return tree is not None and any(
        node.bl_idname in _MESHING_NODES or _makes_mesh(getattr(node, "node_tree", None))
        for node in tree.nodes
    )


class HERMITE_OT_add_node(Operator):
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
        return {"FINISHED"}


CLASSES = (HERMITE_OT_add_modifier, HERMITE_OT_add_node)
