"""The curves that Refine or an update would make, computed once for each change.

This evaluates the scene, so nothing that draws may call it: that is what `ui.snapshot` is for.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from bpy.types import ID, Context, Object

from ...core import HermiteError
from ...core.internal import (
    Bundle,
    Floats,
    TooManyPointsError,
    curvature_vectors,
    norm,
    total_length,
)
from .. import sources
from ..nodes.modifiers import has_modifier
from ..pipeline import refinements
from ..pipeline.refinements import Refinement
from ..settings import Settings
from . import handover
from .handover import Inputs
from .in_panel import result_in_panel, settings_in_panel
from .link import link_of
from .placement import world_of
from .result import Result

# More would make dragging a point sluggish.
MAX_POINTS = refinements.MAX_KEPT
MAX_OBJECTS = 200


@dataclass(eq=False)
class Preview:
    """One refinement as it appears in the world."""

    refinement: Refinement
    world: Floats

    def compute(self) -> None:
        """Do now what would otherwise be done when first asked for."""
        _ = self.fine, self.count, self.smallest_radius, self.notes, self.fingerprint

    @cached_property
    def _outcome(self) -> Bundle | HermiteError:
        try:
            return self.refinement.refine(self.world, MAX_POINTS)
        except HermiteError as error:
            return error

    @property
    def problem(self) -> str | None:
        """Why Refine would refuse. Being too large to preview is no reason."""
        outcome = self._outcome
        if isinstance(outcome, TooManyPointsError):
            refusal = refinements.too_many(self.refinement.count(), self.refinement.settings)
            return str(refusal) if outcome.count > refinements.MAX_POINTS else None
        return str(outcome) if isinstance(outcome, HermiteError) else None

    @property
    def is_large(self) -> bool:
        return isinstance(self._outcome, TooManyPointsError)

    @cached_property
    def count(self) -> int | None:
        """The number of points, unless it takes more than a preview to tell."""
        return (
            self._outcome.layout.size
            if isinstance(self._outcome, Bundle)
            else self.refinement.count()
        )

    @cached_property
    def fine(self) -> Bundle | None:
        """The refined curves in world space."""
        return self._outcome.transformed(self.world) if isinstance(self._outcome, Bundle) else None

    @cached_property
    def smooth(self) -> Bundle | None:
        """The ideal curve in world space, sampled closely enough to measure it."""
        if self.problem:
            return None
        samples = self.refinement.prepared(self.world).bundle.layout.size
        levels = int(np.clip(np.log2(MAX_POINTS / 20 / samples), 2, 6))
        if samples << levels > MAX_POINTS:
            return None
        try:
            return self.refinement.at_levels(levels).refine(self.world).transformed(self.world)
        except HermiteError:
            return None

    @cached_property
    def curvature(self) -> Floats | None:
        with np.errstate(invalid="ignore"):  # A scale of zero can put neighbours on each other.
            return np.nan_to_num(curvature_vectors(self.smooth)) if self.smooth else None

    @cached_property
    def length(self) -> float | None:
        return total_length(self.smooth) if self.smooth else None

    @cached_property
    def smallest_radius(self) -> float:
        """Infinite if the curves are straight, within what float32 can tell."""
        if self.curvature is None or not self.length:
            return np.inf
        largest = float(norm(self.curvature).max())
        return 1 / largest if largest * self.length > 1e-4 else np.inf

    @cached_property
    def notes(self) -> list[str]:
        return [] if self.problem else [*self.refinement.notes(self.world)]

    @cached_property
    def fingerprint(self) -> str:
        return self.refinement.fingerprint(self.world)


@dataclass
class _Entry:
    key: Hashable
    inputs: Inputs
    outcome: Preview | HermiteError


_Slot = tuple[str, int]
_entries: dict[_Slot, _Entry] = {}
_generation = 0


def candidates(context: Context) -> list[Object]:
    """Of the objects that Refine would look at, those that could be meant as curves."""
    objects = refinements.candidates(context)[:MAX_OBJECTS]
    return [obj for obj in objects if not sources.has_surface_selected(obj)]


def planned(context: Context) -> dict[Object, Preview | HermiteError]:
    """For each of the `candidates`, its preview or the reason why it has none."""
    owner = settings_in_panel(context)
    settings, surface = Settings.of(owner), owner.surface
    depsgraph = context.evaluated_depsgraph_get()
    objects = candidates(context)
    wanted = {0, *(obj.session_uid for obj in objects)}
    _drop([slot for slot in _entries.copy() if slot[1] not in wanted])

    def preview_of(obj: Object, whole: bool) -> Preview:
        slot = "whole" if whole else "selection", obj.session_uid
        make = partial(Refinement.of_selection, obj, depsgraph, settings, whole)
        # The tolerance that suits an object changes with its scale.
        key = settings, obj.mode, settings.suit_size and obj.matrix_world.to_scale()[:]
        outcome = _cached(slot, key, obj, surface, obj, make)
        if isinstance(outcome, HermiteError):
            raise outcome
        return outcome

    return refinements.plan(objects, preview_of, or_whole=True)


def of_result(context: Context, result: Object) -> Preview | HermiteError:
    """The result as an update would make it, or the reason why there can be none."""
    link = link_of(result)
    source = link.source or result
    key = result.session_uid, Settings.of(link), link.part, link.problem, source.users, source.mode
    make = partial(handover.refinement_of, Result.of(result), context.evaluated_depsgraph_get())
    shown_at = result if result == context.active_object else source
    return _cached(("result", 0), key, source, link.surface, shown_at, make)


def measured(context: Context) -> dict[Object, Preview]:
    """By source, the curves that the panel is about: its result, or else what Refine would make."""
    if result := result_in_panel(context):
        outcomes = {link_of(result).source: of_result(context, result)}
    else:
        # The modifier makes a curve of its own, which a preview would contradict.
        outcomes = {obj: each for obj, each in planned(context).items() if not has_modifier(obj)}
    return {obj: outcome for obj, outcome in outcomes.items() if isinstance(outcome, Preview)}


def beside_the_result(context: Context) -> list[Preview]:
    """What Refine would make of a selection that is not what the panel's result was made of."""
    result = result_in_panel(context)
    if result is None or result == context.active_object or not refinements.is_editing(context):
        return []
    own, source = of_result(context, result), link_of(result).source
    taken = own.refinement.selection.numbers if isinstance(own, Preview) else ()
    return [
        each
        for obj, each in planned(context).items()
        if isinstance(each, Preview)
        and not (obj == source and np.array_equal(each.refinement.selection.numbers, taken))
    ]


def suited_tolerance() -> float | None:
    """The finest of those that the previews have chosen."""
    outcomes = [entry.outcome for slot, entry in _entries.items() if slot[0] != "result"]
    previews = [each for each in outcomes if isinstance(each, Preview)]
    return min((each.refinement.settings.tolerance for each in previews), default=None)


def invalidate(block: ID, is_reshaped: bool) -> None:
    """If it is not reshaped, it has only moved."""
    handover.withdraw(block, is_reshaped)
    if entries := _entries.copy():  # A render calls this from its own thread.
        _drop([slot for slot in entries if entries[slot].inputs.are_changed_by(block, is_reshaped)])


def invalidate_all() -> None:
    handover.withdraw()
    _drop(list(_entries))


def generation() -> int:
    """Rises whenever a preview has become outdated."""
    return _generation


def _drop(slots: list[_Slot]) -> None:
    global _generation
    _generation += len(slots)
    for slot in slots:
        _entries.pop(slot, None)


def _cached(
    slot: _Slot,
    key: Hashable,
    source: Object,
    surface: Object | None,
    shown_at: Object,
    make: Callable[[], Refinement],
) -> Preview | HermiteError:
    world = world_of(shown_at, None)
    key = key, surface and surface.users  # which tells when it is deleted
    entry = _entries.get(slot)
    if entry is None or entry.key != key:
        inputs = Inputs.of(source, surface)
        try:
            entry = _Entry(key, inputs, Preview(make(), world))
        except HermiteError as error:
            entry = _Entry(key, inputs, error.with_traceback(None))
        _entries[slot] = entry
    elif isinstance(entry.outcome, Preview) and not np.array_equal(entry.outcome.world, world):
        entry.outcome = Preview(entry.outcome.refinement, world)
    return entry.outcome
