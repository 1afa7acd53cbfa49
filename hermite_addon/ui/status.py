"""What the panel has to say, from a snapshot."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...core import HermiteError
from .. import jobs
from ..jobs import EmptySourceError
from ..nodes.bevels import arrives_as_mesh, beyond_a_tube
from ..nodes.modifiers import has_modifier
from ..nodes.refine import ARRIVES_AS_MESH
from ..operators.nodes import CURVE_TYPES
from ..operators.refine import obstacle
from ..results.link import index, link_of
from ..results.preview import MAX_POINTS, Preview
from ..results.properties import result_in_panel, settings_in_panel
from ..results.riders import LAGS, carriers_of
from ..results.updating import EMPTY
from ..settings import Settings
from ..units import distance
from .snapshot import Snapshot

EDITING_A_RESULT = (
    "edits here stop this result from following its source; Edit Points goes to the source"
)
_NOTES_SHOWN = 4
_STILL = ("MIRROR", "ARRAY", "SCREW", "SOLIDIFY", "BEVEL", "SUBSURF", "WELD", "SKIN")
_ROOM = 36  # letters in one line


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
        if outcomes and not previews and len(outcomes) == len(jobs.candidates(self.context)):
            return str(outcomes[0])
        try:
            count = sum(each.count or MAX_POINTS for each in previews if each.is_large)
            jobs.require_within_limit(count, Settings.of(settings_in_panel(self.context)))
        except HermiteError as error:
            return str(error)
        return next(filter(None, (each.problem for each in previews)), None)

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
        elif self.refusal and not obstacle(self.context):
            yield self.refusal
        yield from [note for each in self.snapshot.measured for note in each.notes][:_NOTES_SHOWN]
        if active and arrives_as_mesh(active) and has_modifier(active):
            yield ARRIVES_AS_MESH

    @cached_property
    def render_switches(self) -> dict[str, str]:
        """By their names, the scene's render settings that do not suit the result, and why."""
        render, link = self.context.scene.render, link_of(self.result)
        switches = {}
        if link and link.live and not render.use_lock_interface and _is_animated(link.source):
            # Otherwise a render writes the result while the window reads it.
            switches["use_lock_interface"] = "to render this live result safely:"
        if link and render.use_persistent_data and carriers_of(self.result):
            switches["use_persistent_data"] = LAGS
        return switches

    @property
    def has_problem_points(self) -> bool:
        return any(each.job.problem_pairs().size for each in self.snapshot.measured)

    def headline(self) -> tuple[str, str]:
        """One short line and its icon. Longer messages stand below all the buttons."""
        if self.snapshot.is_due:
            return "Working…", "TIME"
        if count := len(self.warnings) + len(self.render_switches):
            return f"{count} message{'s' * (count > 1)} below", "ERROR"
        if self.is_stale:
            return (
                "The result was edited" if self.snapshot.is_edited else "The source changed",
                "INFO",
            )
        if self.result:
            others = len(index.results_of(link_of(self.result).source or self.result)) - 1
            icon = f"OUTLINER_OB_{self.result.type}"
            return self.result.name + f" (and {others} more)" * (others > 0), icon
        if self.refusal:
            return self.refusal if len(self.refusal) < _ROOM else "Select a curve", "INFO"
        if not self.snapshot.measured and self.snapshot.planned:
            return "The modifier shapes this curve", "MODIFIER"
        active = self.context.active_object
        is_another = active and index.results_of(active)
        return f"Preview of {'another' if is_another else 'the'} result", "HIDE_OFF"

    def figures(self) -> dict[str, str]:
        previews = self.snapshot.measured
        points = length = radius = "–"
        if previews and not any(each.problem for each in previews):
            is_all = self.result or len(self.snapshot.planned) == len(jobs.candidates(self.context))
            is_exact = is_all and all(each.count for each in previews)
            count = sum(each.count or MAX_POINTS for each in previews)
            points = f"{'' if is_exact else 'over '}{count:,}"
        if previews and all(each.length is not None for each in previews):
            length = distance(sum(each.length or 0 for each in previews))
            smallest = min(each.smallest_radius for each in previews)
            radius = "Straight" if math.isinf(smallest) else distance(smallest)
        return {"Points": points, "Length": length, "Min. Radius": radius}

    def suited_tolerance(self) -> str:
        tolerances = {each.job.settings.tolerance for each in self.snapshot.measured}
        return distance(*tolerances) if len(tolerances) == 1 else ""


def is_editing_a_result(context: Any) -> bool:
    return jobs.is_editing(context) and link_of(context.active_object) is not None


def _is_animated(obj: Any) -> bool:
    if obj is None:
        return False
    blocks = (obj, obj.data, getattr(obj.data, "shape_keys", None))
    # A mirror or an array stands still, but a hook or a simulation may not.
    is_deformed = any(each.type not in _STILL for each in obj.modifiers)
    is_keyed = any(block and block.animation_data for block in blocks)
    return bool(is_deformed or is_keyed or obj.constraints or _is_animated(obj.parent))
