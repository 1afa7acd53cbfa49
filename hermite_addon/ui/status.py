"""What the panel has to say, from a snapshot."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...core import HermiteError
from .. import sources
from ..nodes.bevels import arrives_as_mesh, beyond_a_tube
from ..nodes.main_group import ARRIVES_AS_MESH
from ..nodes.modifiers import has_modifier
from ..operators.add_modifier import CURVE_TYPES
from ..operators.refine import obstacle
from ..pipeline import refinements
from ..pipeline.refinements import EmptySourceError
from ..results.dependents import LAGS, NEEDS_ADDON, carriers_of, changes_shape
from ..results.in_panel import result_in_panel, settings_in_panel
from ..results.link import link_of
from ..results.planning import EMPTY
from ..results.preview import MAX_POINTS, Preview
from ..results.simulations import BAKE_FIRST, disturbed_in
from ..settings import Settings
from ..sources.edges import NoCurveError
from ..units import distance
from .motion import is_animated
from .snapshot import Snapshot

EDITING_A_RESULT = (
    "edits here stop this result from following its source; Edit Points goes to the source"
)
_NOTES_SHOWN = 4  # More would push the last of them out of the window.


class Message(NamedTuple):
    text: str
    icon: str = "ERROR"
    has_places: bool = False  # whether there are points to select
    switch: str = ""  # the render setting that it asks for


@dataclass(frozen=True)
class Status:
    context: Any
    snapshot: Snapshot

    @cached_property
    def result(self) -> Any:
        return result_in_panel(self.context)

    @cached_property
    def is_stale(self) -> bool:
        """Whether Update would change the result."""
        shown = self.snapshot.result
        link = link_of(self.result)
        if link is None or self.result.mode == "EDIT" or self.was_converted:
            return False
        if not isinstance(shown, Preview):
            return isinstance(shown, EmptySourceError) and link.fingerprint != EMPTY
        is_behind = not link.live and shown.fingerprint != link.fingerprint
        return not shown.problem and bool(is_behind or link.problem or self.snapshot.is_edited)

    @property
    def can_update(self) -> bool:
        """Update also brings over the transform, modifiers and keys, which are not watched."""
        shown, is_in_reach = self.snapshot.result, self.result.mode != "EDIT"
        is_possible = isinstance(shown, Preview) and not (shown.problem or self.was_converted)
        return self.is_stale or (is_possible and is_in_reach and not link_of(self.result).live)

    @property
    def takes_modifier(self) -> bool:
        return any(
            not (link_of(obj) or has_modifier(obj) or (arrives_as_mesh(obj) and beyond_a_tube(obj)))
            for obj in self.context.selected_objects
            if obj.type in CURVE_TYPES
        )

    @property
    def was_converted(self) -> bool:
        return bool(
            self.result.type != ("MESH" if link_of(self.result).output == "MESH" else "CURVE")
        )

    @cached_property
    def refusal(self) -> str | None:
        """Why Refine would fail."""
        if reason := obstacle(self.context):
            return reason
        outcomes = self.snapshot.planned
        previews = [each for each in outcomes if isinstance(each, Preview)]
        if outcomes and not previews and len(outcomes) == len(refinements.candidates(self.context)):
            return str(outcomes[0])
        try:
            count = sum(each.count or MAX_POINTS for each in previews if each.is_large)
            refinements.require_within_limit(count, Settings.of(settings_in_panel(self.context)))
        except HermiteError as error:
            return str(error)
        return next(filter(None, (each.problem for each in previews)), None)

    @property
    def has_no_curve(self) -> bool:
        """A solid is as likely selected to be drawn on. Refine's tooltip tells why it is grey."""
        outcomes = self.snapshot.planned
        are_solids = outcomes and all(isinstance(each, NoCurveError) for each in outcomes)
        return bool(obstacle(self.context) or (are_solids and self.context.mode == "OBJECT"))

    @cached_property
    def warnings(self) -> list[str]:
        return list(self._warnings())

    def _warnings(self) -> Iterator[str]:
        active = self.context.active_object
        if is_editing_a_result(self.context):
            yield EDITING_A_RESULT
        elif self.result and self.was_converted:
            yield "this result was converted, and no longer follows its source; Detach it"
        elif self.result:
            link, shown = link_of(self.result), self.snapshot.result
            is_refused = isinstance(shown, HermiteError) and not isinstance(shown, EmptySourceError)
            expected = shown.problem if isinstance(shown, Preview) else None
            if problem := shown if is_refused else link.problem or expected:
                yield f"not updated: {problem}"
            yield from link.left_out.splitlines()
            if changes_shape(self.result) and self.result in disturbed_in(self.context.scene):
                yield BAKE_FIRST
        elif self.refusal and not self.has_no_curve:
            yield self.refusal
        notes = dict.fromkeys(note for each in self.snapshot.measured for note in each.notes)
        yield from list(notes)[:_NOTES_SHOWN]
        if active and arrives_as_mesh(active) and has_modifier(active):
            yield ARRIVES_AS_MESH

    @cached_property
    def render_switches(self) -> dict[str, str]:
        """By their names, the scene's render settings that do not suit the result, and why."""
        render, link = self.context.scene.render, link_of(self.result)
        switches = {}
        if link and link.live and not render.use_lock_interface and is_animated(link.source):
            # Otherwise a render writes the result while the window reads it.
            switches["use_lock_interface"] = "to render this live result safely:"
        if link and render.use_persistent_data and carriers_of(self.result):
            switches["use_persistent_data"] = LAGS
        return switches

    @cached_property
    def messages(self) -> list[Message]:
        source = link_of(self.result).source if self.result else self.context.active_object
        is_selectable = source is not None and sources.has_selectable_points(source)
        messages = [
            Message(text, has_places=is_selectable and bool(getattr(text, "points", ())))
            for text in self.warnings
        ]
        messages += [
            Message(why, "INFO", switch=name) for name, why in self.render_switches.items()
        ]
        if self.result and changes_shape(self.result):
            messages.append(Message(NEEDS_ADDON, "INFO"))
        return messages

    def headline(self) -> tuple[str, str]:
        """What the settings below it change, in one short line, and its icon."""
        if self.result:
            return f"Changing {self.result.name}", f"OUTLINER_OB_{self.result.type}"
        if self.has_no_curve:
            return "Draw, or select a curve", "INFO"
        if not self.snapshot.measured and self.snapshot.planned and not self.refusal:
            return "The modifier shapes this", "MODIFIER"
        if refinements.is_editing(self.context) and self.snapshot.measured:
            is_part = any(each.refinement.part for each in self.snapshot.measured)
            return f"New, from {'the selection' if is_part else 'all points'}", "ADD"
        return "New result", "ADD"

    def progress(self) -> tuple[str, str] | None:
        """Why the figures are not those of what the viewport shows, and an icon."""
        if self.snapshot.is_due:
            return "Working…", "TIME"
        if self.is_stale:
            edited = "The result was edited" if self.snapshot.is_edited else "The source changed"
            return edited, "INFO"
        return None

    def figures(self) -> dict[str, str]:
        """Those that are known."""
        previews, figures = self.snapshot.measured, {}
        if previews and not any(each.problem for each in previews):
            is_all = self.result or len(self.snapshot.planned) == len(
                refinements.candidates(self.context)
            )
            is_exact = is_all and all(each.count for each in previews)
            count = sum(each.count or MAX_POINTS for each in previews)
            figures["Points"] = f"{'' if is_exact else 'over '}{count:,}"
        if previews and all(each.length is not None for each in previews):
            figures["Length"] = distance(sum(each.length or 0 for each in previews))
            smallest = min(each.smallest_radius for each in previews)
            figures["Min. Radius"] = "Straight" if math.isinf(smallest) else distance(smallest)
        return figures

    def detected(self) -> str:
        """What Detect makes of the selected sources, if that is the same for all."""
        kinds = {each.refinement.settings.kind for each in self.snapshot.measured}
        return kinds.pop() if len(kinds) == 1 else ""

    def suited_tolerance(self) -> str:
        tolerances = {each.refinement.settings.tolerance for each in self.snapshot.measured}
        return distance(*tolerances) if len(tolerances) == 1 else ""


def is_editing_a_result(context: Any) -> bool:
    return refinements.is_editing(context) and link_of(context.active_object) is not None
