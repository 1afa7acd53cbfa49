"""The Connect operator."""

from typing import Any

from bpy.props import EnumProperty
from bpy.types import Context, Operator

from ....core import HermiteError
from ...jobs import JOB_ITEMS
from ...settings import complete, with_settings
from ..reports import available_unless, refuse
from . import ends, making, waypoints


@with_settings(options={"SKIP_SAVE"})
class HERMITE_OT_connect(Operator):
    """Join two selected objects, faces or curve ends by a curve that follows them"""

    bl_idname = "hermite.connect"
    bl_label = "Hermite Connect"
    bl_options = {"REGISTER", "UNDO"}

    job: EnumProperty(
        description="What to make. If left out, the panel's job",
        items=JOB_ITEMS,
        options={"HIDDEN", "SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, ends.why_not_two(context))

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        if not self.properties.is_property_set("guess_corners"):
            self.guess_corners = False  # The way round an end is to stay round as the ends move.
        try:
            one, other = ends.selected_pair(context)
            recipe = making.Recipe.of(self, context, (other.point - one.point).length)
            notes = making.make(context, waypoints.through([one, other], recipe.settings), recipe)
        except HermiteError as error:
            return refuse(self, error)
        recipe.show_in(self)
        for note in notes:
            self.report({"WARNING"}, note)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        making.draw_numbers(self.layout, self)
