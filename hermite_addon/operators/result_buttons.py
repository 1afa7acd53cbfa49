"""The buttons that act on the result shown in the panel."""

from typing import Any

import bpy
from bpy.props import BoolProperty
from bpy.types import Context, Event, Operator

from ..output import objects, writing
from ..pipeline import refinements
from ..results import holding, updating
from ..results.in_panel import result_in_panel, results_to_act_on, show_for
from ..results.link import absence, is_local, link_of
from .reports import available_unless, refuse


class _OnResult(Operator):
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        result = result_in_panel(context)
        if result is None:
            return available_unless(cls, "select a result, or its source")
        return available_unless(
            cls, (result.library or result.override_library) and updating.LINKED
        )


class HERMITE_OT_update(_OnResult):
    """Refine the source again, into the same result"""

    bl_idname = "hermite.update"
    bl_label = "Update Result"
    bl_options = {"UNDO"}

    overwrite: BoolProperty(
        name="Overwrite", description="Replace edits made to the result", options={"SKIP_SAVE"}
    )

    def invoke(self, context: Any, event: Event) -> Any:
        if self.overwrite or not writing.was_edited(result_in_panel(context).data):
            return self.execute(context)
        self.overwrite = True
        return context.window_manager.invoke_confirm(
            self,
            event,
            title="Replace your edits?",
            message="The result was edited after it was refined.",
            confirm_text="Replace",
            icon="WARNING",
        )

    def execute(self, context: Context) -> Any:
        result = result_in_panel(context)
        if not self.overwrite and writing.was_edited(result.data):
            return refuse(self, "the result has edits of its own; overwrite=True replaces them")
        updating.update(result, context.evaluated_depsgraph_get(), overwrite=True)
        link = link_of(result)
        if link.problem:
            return refuse(self, link.problem)
        for remark in link.left_out.splitlines():
            self.report({"WARNING"}, f'"{link.source.name}", {remark}')
        return {"FINISHED"}


class HERMITE_OT_detach(_OnResult):
    """Make the result an ordinary object, with no link to its source"""

    bl_idname = "hermite.detach"
    bl_label = "Detach Result"

    selected: BoolProperty(
        name="All Selected",
        description="Detach the other selected results too",
        options={"SKIP_SAVE"},
    )

    def execute(self, context: Context) -> Any:
        for result in results_to_act_on(context)[: None if self.selected else 1]:
            updating.detach(result)
        return {"FINISHED"}


class HERMITE_OT_select_source(_OnResult):
    """Select the object that this result was made from"""

    bl_idname = "hermite.select_source"
    bl_label = "Select Source"

    def execute(self, context: Context) -> Any:
        result = result_in_panel(context)
        source = link_of(result).source
        if reason := absence(result) or activate(context, source):
            return refuse(self, reason)
        show_for(source, result)
        return {"FINISHED"}


class HERMITE_OT_toggle_points(Operator):
    """Edit the points that a live result holds, or go back from them to the result"""

    bl_idname = "hermite.toggle_points"
    bl_label = "Toggle Points"
    bl_options = {"UNDO", "INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        """Where this fails, Tab does what it always does."""
        if context.mode == "OBJECT":
            return _editable_source(context, context.active_object) is not None
        holder = holding.result_holding(context.active_object)
        return bool(
            refinements.is_editing(context) and holder and not why_unselectable(context, holder)
        )

    def execute(self, context: Any) -> Any:
        active = context.active_object
        if context.mode == "OBJECT":
            results = dict.fromkeys([active, *context.selected_objects])
            found = {obj: _editable_source(context, obj) for obj in results}
            activate(context, *filter(None, found.values()))
            show_for(found[active], active)
            bpy.ops.object.mode_set(mode="EDIT")
            return {"FINISHED"}
        edited = dict.fromkeys([active, *refinements.candidates(context)])
        held = filter(None, map(holding.result_holding, edited))
        results = dict.fromkeys(obj for obj in held if not why_unselectable(context, obj))
        activate(context, *results)
        for result in results:
            holding.tuck_away(result)
        return {"FINISHED"}


def _editable_source(context: Context, result: Any) -> Any:
    """The source that a live result holds, if Edit Mode can be entered on it."""
    link = link_of(result)
    if not (link and link.live and link.holds_source) or absence(result):
        return None
    return (
        link.source
        if is_local(link.source) and not why_unselectable(context, link.source)
        else None
    )


def why_unselectable(context: Any, obj: Any) -> str | None:
    if obj.name not in context.view_layer.objects or obj.hide_viewport:
        return f'"{obj.name}" is disabled in the Outliner, or in another scene'
    return f'"{obj.name}" is made unselectable in the Outliner' if obj.hide_select else None


def activate(context: Any, *chosen: Any) -> str | None:
    """Select objects in Object Mode, or give the reason why that cannot be."""
    for obj in chosen:
        if reason := why_unselectable(context, obj):
            return reason
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    for obj in chosen:
        obj.hide_set(False)
    objects.select_only(context, list(chosen), chosen[0])
    return None


CLASSES = (
    HERMITE_OT_update,
    HERMITE_OT_detach,
    HERMITE_OT_select_source,
    HERMITE_OT_toggle_points,
)
