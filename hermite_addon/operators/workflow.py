"""The buttons that set a job up, and that lead to its points."""

from collections.abc import Iterable
from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Operator

from .. import sources
from ..jobs import JOB_ITEMS, JOBS
from ..results import callbacks, preview
from ..results.in_panel import (
    result_in_panel,
    results_to_act_on,
    scene_properties,
    settings_in_panel,
    show_for,
)
from ..results.link import absence, index, link_of
from ..results.placement import scale_of
from ..results.preview import Preview
from .cables.viewport import size_in_view
from .reports import available_unless, refuse
from .result_buttons import why_unselectable


class HERMITE_OT_choose_job(Operator):
    bl_idname = "hermite.choose_job"
    bl_label = "Choose Job"
    bl_options = {"UNDO", "INTERNAL"}

    job: EnumProperty(name="Job", items=JOB_ITEMS)

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return JOBS[properties.job].description

    @classmethod
    def poll(cls, context: Context) -> bool:
        owner = link_of(context.active_object) and settings_in_panel(context)
        is_linked = (owner or scene_properties(context)).id_data.library is not None
        return available_unless(cls, "it is linked from another file" if is_linked else None)

    def execute(self, context: Context) -> Any:
        active, shown = context.active_object, result_in_panel(context)
        if shown and shown == active:
            for result in results_to_act_on(context):
                self._set_up(context, link_of(result), [preview.of_result(context, result)])
            return {"FINISHED"}
        # From a source, a job must not turn the cable that it has into a camera path.
        if active and (own := index.results_of(active)):
            show_for(active, *[result for result in own if link_of(result).job == self.job])
        if result_in_panel(context) is None:
            self._set_up(context, scene_properties(context), preview.planned(context).values())
        callbacks.redraw(self, context)
        return {"FINISHED"}

    def _set_up(self, context: Context, owner: Any, outcomes: Iterable[object]) -> None:
        sizes = [each.refinement.size(each.world) for each in outcomes if isinstance(each, Preview)]
        is_result = hasattr(owner, "source")
        # The other lengths of another job mean something else.
        kept = JOBS[self.job].lengths if owner.job == self.job else ()
        current = {name: getattr(owner, name) for name in kept}
        source = owner.source if is_result else context.active_object
        current["thickness"] = owner.thickness or _diameter_of_bevel(source)
        values = JOBS[self.job].values(current, min(sizes, default=_size_to_draw(context)))
        if owner.job == self.job and "slack" in JOBS[self.job].asks_for:
            del values["slack"]
        if is_result and owner.id_data.type == "MESH":
            del values["output"]
        with callbacks.as_one_change(owner, context):
            for name, value in (values | {"job": self.job}).items():
                setattr(owner, name, value)


def _size_to_draw(context: Any) -> float:
    is_in_viewport = context.space_data and context.space_data.type == "VIEW_3D"
    return size_in_view(context) if is_in_viewport else 2.0


def _diameter_of_bevel(obj: Any) -> float:
    depth = getattr(obj and obj.data, "bevel_depth", 0)
    return float(depth and 2 * abs(depth) * scale_of(obj))


class HERMITE_OT_edit_points(Operator):
    """Edit the source's points. A live result follows them"""

    bl_idname = "hermite.edit_points"
    bl_label = "Edit Points"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        result = result_in_panel(context)
        if result and (reason := absence(result)):
            return available_unless(cls, reason)
        source: Any = link_of(result).source if result else context.active_object
        if source is None or sources.refusal(source):
            return available_unless(cls, "select a curve")
        if source.library or source.data.library:
            return available_unless(cls, "it is linked from another file")
        return available_unless(cls, why_unselectable(context, source))

    def execute(self, context: Any) -> Any:
        result = result_in_panel(context)
        try:
            if result == context.active_object:
                bpy.ops.hermite.select_source()  # type: ignore[attr-defined]
            bpy.ops.object.mode_set(mode="EDIT")
        except RuntimeError as error:
            return refuse(self, str(error).removeprefix("Error: ").strip())
        return {"FINISHED"}


CLASSES = (HERMITE_OT_choose_job, HERMITE_OT_edit_points)
