"""The Refine operator."""

from typing import Any

from bpy.props import BoolProperty, EnumProperty
from bpy.types import Context, Depsgraph, Event, Object, Operator

from ...core import HermiteError
from .. import jobs, progress, sources
from ..jobs import Job
from ..output import objects
from ..output.caveats import caveats
from ..output.geometry import Geometry
from ..presets import PRESET_ITEMS
from ..results import updating
from ..results.link import link_of
from ..results.placement import world_of
from ..results.properties import settings_in_panel
from ..settings import Settings, complete, with_settings
from .reports import available_unless, refuse
from .widgets import draw_number, draw_output, draw_steps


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

    or_whole: BoolProperty(
        description="In Edit Mode, refine everything if the selection makes no curve",
        options={"HIDDEN", "SKIP_SAVE"},
    )
    job: EnumProperty(
        description="What the result's panel asks for",
        items=PRESET_ITEMS,
        options={"HIDDEN", "SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, obstacle(context))

    def invoke(self, context: Context, event: Event) -> Any:
        shown = settings_in_panel(context)
        complete(self, shown)
        self.or_whole, self.job = True, shown.job
        return self.execute(context)

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        settings, depsgraph = Settings.of(self), context.evaluated_depsgraph_get()
        outcomes = jobs.plan(
            jobs.candidates(context),
            lambda obj, whole: Job.of_selection(obj, depsgraph, settings, whole),
            self.or_whole,
        )
        planned = {obj: job for obj, job in outcomes.items() if isinstance(job, Job)}
        skipped = [
            f'"{obj.name}": {error}'
            for obj, error in outcomes.items()
            if not isinstance(error, Job | jobs.NothingSelectedError)
        ]
        if not planned:
            return refuse(self, skipped[0] if skipped else jobs.NothingSelectedError())
        try:
            notes = self._make_results(context, depsgraph, planned)
        except HermiteError as error:
            return refuse(self, error)
        for warning in (*(f"Skipped {reason}" for reason in skipped), *notes):
            self.report({"WARNING"}, warning)
        return {"FINISHED"}

    def _make_results(
        self, context: Context, depsgraph: Depsgraph, planned: dict[Object, Job]
    ) -> list[str]:
        """Gives what the user should know about them."""
        worlds = [world_of(obj, depsgraph) for obj in planned]
        is_slow = any(map(Job.is_slow, planned.values(), worlds))
        with progress.in_steps(1 + 2 * len(planned), is_slow) as advance:
            # Everything that can fail comes before the first change to the scene.
            refined = jobs.refine_all(list(planned.values()), worlds)
            advance()
            shapes, notes = {}, {}
            for (source, job), fine, world in zip(planned.items(), refined, worlds, strict=True):
                shapes[source] = Geometry.of_job(job, fine)
                notes[source] = [*job.notes(world), *caveats(source, job, fine)]
                advance()

            made = {}
            for source, job in planned.items():
                made[source] = updating.create(context, depsgraph, source, job, shapes[source])
                link_of(made[source]).job = self.job
                notes[source] += link_of(made[source]).left_out.splitlines()
                advance()
        if not jobs.is_editing(context):
            active = made[max(made, key=lambda source: source == context.active_object)]
            objects.select_only(context, list(made.values()), active)
        return [f'"{source.name}", {note}' for source, own in notes.items() for note in own]

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        column = layout.column(align=True)
        draw_number(column, self)
        column.prop(self, "thickness")
        layout.prop(self, "live")
        header, body = layout.panel("hermite_steps", default_closed=True)
        header.label(text="All Steps")
        if body:
            draw_steps(body, self)
            draw_output(body, self)


CLASSES = (HERMITE_OT_refine,)
