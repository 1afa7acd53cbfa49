"""The button that leads from a message to the points that it is about."""

from typing import Any

import bpy
import numpy as np
from bpy.props import StringProperty
from bpy.types import Context, Object, Operator

from ...core.internal import Indices
from .. import sources
from ..pipeline import refinements
from ..pipeline.notes import Note
from ..results import preview
from ..results.preview import Preview
from .reports import refuse
from .result_buttons import activate


class HERMITE_OT_select_problems(Operator):
    """Select the points that this message is about"""

    bl_idname = "hermite.select_problems"
    bl_label = "Select Problem Points"
    bl_options = {"REGISTER", "UNDO"}

    message: StringProperty(
        description="As the panel has it. By default, where a curve may loop or was straightened",
        options={"HIDDEN", "SKIP_SAVE"},
    )

    def execute(self, context: Context) -> Any:
        found = {
            source: self._points(shown)
            for source, shown in preview.measured(context).items()
            if _is_editable(source)
        }
        troubled = [source for source, points in found.items() if points.size]
        if not troubled:
            return refuse(self, "no editable points have a problem")
        if any(source.mode != "EDIT" for source in troubled):
            if reason := activate(context, *troubled):
                return refuse(self, reason)
            bpy.ops.object.mode_set(mode="EDIT")
        for source in refinements.candidates(context):
            if source in found:
                sources.select_points(source, found[source])
        return {"FINISHED"}

    def _points(self, shown: Preview) -> Indices:
        if not self.message:
            return shown.refinement.problem_points()
        meant = [note for note in shown.notes if isinstance(note, Note) and note == self.message]
        return np.array([point for note in meant for point in note.points], dtype=np.intp)


def _is_editable(source: Object) -> bool:
    return bool(sources.has_selectable_points(source) and source.data and not source.data.library)


CLASSES = (HERMITE_OT_select_problems,)
