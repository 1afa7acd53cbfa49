"""The Refine operator."""

from typing import Any

from bpy.types import Context, Event, Object, Operator

from ...core import HermiteError
from .. import jobs, sources
from ..jobs import Job
from ..output import objects
from ..output.caveats import caveats
from ..output.geometry import Geometry
from ..results import updating
from ..results.link import link_of
from ..results.placement import world_of
from ..results.properties import settings_in_panel
from ..settings import Settings, complete, draw_common, draw_input, with_settings
from .reports import available_unless, refuse


def obstacle(context: Context) -> str | None:
    """Why there is nothing to refine, as far as can be told without reading any points."""
    if context.mode != "OBJECT" and not jobs.is_editing(context):
        return "switch to Object Mode or Edit Mode"
    reasons = [sources.refusal(obj) for obj in jobs.candidates(context)]
    if not reasons:
        return "select a curve"
    return reasons[0] if all(reasons) else None


@with_settings(options={"SKIP_SAVE"})
class HERMITE_OT_refine(Operator):
    """Make a smooth curve from the selected curves or points. The originals stay as they are"""

    bl_idname = "hermite.refine"
    bl_label = "Hermite Refine"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, obstacle(context))

    def invoke(self, context: Context, event: Event) -> Any:
        complete(self, settings_in_panel(context))
        return self.execute(context)

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        settings, depsgraph = Settings.of(self), context.evaluated_depsgraph_get()
        planned: dict[Object, Job] = {}
        skipped: list[str] = []
        for obj in jobs.candidates(context):
            try:
                planned[obj] = Job.of_selection(obj, depsgraph, settings)
            except jobs.NothingSelectedError:
                continue
            except HermiteError as error:
                skipped.append(f'"{obj.name}": {error}')
        if not planned:
            return refuse(self, skipped[0] if skipped else jobs.NothingSelectedError())

        # Everything that can fail comes before the first change to the scene.
        try:
            worlds = [world_of(obj, depsgraph) for obj in planned]
            refined = jobs.refine_all(list(planned.values()), worlds)
            shapes = [
                Geometry.of_job(job, fine)
                for fine, job in zip(refined, planned.values(), strict=True)
            ]
        except HermiteError as error:
            return refuse(self, error)

        made = {
            source: updating.create(context, depsgraph, source, job, shape)
            for (source, job), shape in zip(planned.items(), shapes, strict=True)
        }
        if not jobs.is_editing(context):
            active = made[max(made, key=lambda source: source == context.active_object)]
            objects.select_only(context, list(made.values()), active)

        for reason in skipped:
            self.report({"WARNING"}, f"Skipped {reason}")
        for (source, job), fine, world in zip(planned.items(), refined, worlds, strict=True):
            left_out = link_of(made[source]).left_out.splitlines()
            for note in (*job.notes(world), *caveats(source, settings, fine), *left_out):
                self.report({"WARNING"}, f'"{source.name}", {note}')
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        draw_common(layout, self)
        header, body = layout.panel("hermite_input", default_closed=True)
        header.label(text="Tangents and Corners")
        if body:
            draw_input(body, self)


CLASSES = (HERMITE_OT_refine,)
