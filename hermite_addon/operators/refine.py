"""The Refine operator."""

from dataclasses import replace
from typing import Any

from bpy.props import BoolProperty, EnumProperty
from bpy.types import Context, Depsgraph, Event, Object, Operator

from ...core import HermiteError
from .. import progress, sources
from ..jobs import JOB_ITEMS
from ..output import objects
from ..output.caveats import caveats
from ..output.writing import Geometry
from ..pipeline import refinements
from ..pipeline.refinements import Refinement
from ..results import holding, updating
from ..results.in_panel import result_in_panel, settings_in_panel
from ..results.link import absence, link_of
from ..results.placement import world_of
from ..results.result import Result
from ..settings import Settings, complete, with_settings
from .reports import available_unless, refuse
from .widgets import draw_further_steps, draw_main, draw_output

_ANOTHER = "Keep this result as it is, and start another from the same points"


def obstacle(context: Context) -> str | None:
    """Why there is nothing to refine, as far as can be told without reading any points."""
    if context.mode != "OBJECT" and not refinements.is_editing(context):
        return "switch to Object Mode or Edit Mode"
    reasons = [sources.refusal(obj) for obj in refinements.candidates(context)]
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
    hold_source: BoolProperty(
        description="Handle each result and its source as one thing",
        options={"HIDDEN", "SKIP_SAVE"},
    )
    keep_results: BoolProperty(
        description="For a selected result, make another from the same points",
        options={"HIDDEN", "SKIP_SAVE"},
    )
    job: EnumProperty(
        description="What the result's panel asks for",
        items=JOB_ITEMS,
        options={"HIDDEN", "SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, obstacle(context))

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return (
            _ANOTHER if properties.keep_results and result_in_panel(context) else cls.__doc__ or ""
        )

    def invoke(self, context: Context, event: Event) -> Any:
        shown = settings_in_panel(context)
        complete(self, shown)
        self.or_whole, self.hold_source, self.job = True, True, shown.job
        return self.execute(context)

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        depsgraph = context.evaluated_depsgraph_get()
        outcomes = self._plan(context, depsgraph)
        planned = {
            obj: refinement
            for obj, refinement in outcomes.items()
            if isinstance(refinement, Refinement)
        }
        skipped = [
            f'"{obj.name}": {error}'
            for obj, error in outcomes.items()
            if not isinstance(error, Refinement | refinements.NothingSelectedError)
        ]
        if not planned:
            return refuse(self, skipped[0] if skipped else refinements.NothingSelectedError())
        try:
            notes = self._make_results(context, depsgraph, planned)
        except HermiteError as error:
            return refuse(self, error)
        for warning in (*(f"Skipped {reason}" for reason in skipped), *notes):
            self.report({"WARNING"}, warning)
        return {"FINISHED"}

    def _plan(
        self, context: Context, depsgraph: Depsgraph
    ) -> dict[Object, Refinement | HermiteError]:
        settings, selected = Settings.of(self), refinements.candidates(context)
        kept = [obj for obj in selected if self.keep_results and link_of(obj) and not absence(obj)]
        by_source = {
            link_of(obj).source: replace(Result.of(obj), settings=settings) for obj in kept
        }

        def refinement_of(obj: Object, whole: bool) -> Refinement:
            if obj in by_source:
                return by_source[obj].refinement(depsgraph).suited(world_of(obj, depsgraph))
            return Refinement.of_selection(obj, depsgraph, settings, whole)

        others = [obj for obj in selected if obj not in kept]
        return refinements.plan([*by_source, *others], refinement_of, self.or_whole)

    def _make_results(
        self, context: Context, depsgraph: Depsgraph, planned: dict[Object, Refinement]
    ) -> list[str]:
        """Gives what the user should know about them."""
        worlds = [world_of(obj, depsgraph) for obj in planned]
        is_slow = any(map(Refinement.is_slow, planned.values(), worlds))
        with progress.in_steps(1 + 2 * len(planned), is_slow) as advance:
            # Everything that can fail comes before the first change to the scene.
            refined = refinements.refine_all(list(planned.values()), worlds)
            advance()
            shapes, notes = {}, {}
            for (source, refinement), fine, world in zip(
                planned.items(), refined, worlds, strict=True
            ):
                shapes[source] = Geometry.of_refinement(refinement, fine)
                notes[source] = [*refinement.notes(world), *caveats(source, refinement, fine)]
                advance()

            made = {}
            for source, refinement in planned.items():
                made[source] = updating.create(
                    context, depsgraph, source, refinement, shapes[source]
                )
                link_of(made[source]).job = self.job
                if self.hold_source:
                    holding.hold(made[source])
                notes[source] += link_of(made[source]).left_out.splitlines()
                advance()
        if not refinements.is_editing(context):
            active = made[max(made, key=lambda source: source == context.active_object)]
            objects.select_only(context, list(made.values()), active)
        return [f'"{source.name}", {note}' for source, own in notes.items() for note in own]

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        draw_main(layout, self)
        layout.prop(self, "live")
        header, body = layout.panel("hermite_steps", default_closed=True)
        header.label(text="All Steps")
        if body:
            draw_further_steps(body, self)
            draw_output(body, self)


CLASSES = (HERMITE_OT_refine,)
