"""The buttons that set a job up, and that lead to its points."""

from dataclasses import replace
from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Operator

from .. import sources
from ..presets import PRESET_ITEMS, PRESETS
from ..results import callbacks, preview
from ..results.link import absence, link_of
from ..results.properties import result_in_panel, settings_in_panel
from ..settings import Settings
from .reports import available_unless, refuse


class HERMITE_OT_choose_job(Operator):
    bl_idname = "hermite.choose_job"
    bl_label = "Choose Job"
    bl_options = {"UNDO", "INTERNAL"}

    job: EnumProperty(name="Job", items=PRESET_ITEMS)

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return PRESETS[properties.job].description

    @classmethod
    def poll(cls, context: Context) -> bool:
        is_linked = settings_in_panel(context).id_data.library is not None
        return available_unless(cls, "it is linked from another file" if is_linked else None)

    def execute(self, context: Context) -> Any:
        owner, result = settings_in_panel(context), result_in_panel(context)
        sizes = [each.job.size(each.world) for each in preview.measured(context).values()]
        # The lengths of another job mean something else.
        current = Settings.of(owner)
        if owner.job != self.job:
            current = replace(current, simplify=0, corner_radius=0)
        values = PRESETS[self.job].values(current, min(sizes, default=2.0))
        if result and result.type == "MESH":
            del values["output"]
        with callbacks.as_one_change(owner, context):
            for name, value in (values | {"job": self.job}).items():
                setattr(owner, name, value)
        return {"FINISHED"}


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
        is_linked = source.library or source.data.library
        return available_unless(cls, "it is linked from another file" if is_linked else None)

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
