"""What the panel and the overlay show, computed when something changes and not on each redraw."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
from bpy.types import ID, Context, Object

from ...core import HermiteError
from ...core.batch import Bundle, Floats, TooManyPointsError, curvature_vectors, norm, total_length
from .. import jobs
from ..jobs import Job
from ..settings import Settings
from . import updating
from .link import link_of
from .placement import world_of
from .properties import result_in_panel, settings_in_panel

# More would make dragging a point sluggish.
MAX_POINTS = 200_000
MAX_OBJECTS = 200


@dataclass(eq=False)
class Preview:
    """One job as it appears in the world."""

    job: Job
    world: Floats
    # What the overlay has uploaded to the GPU for it.
    batches: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def _outcome(self) -> Bundle | HermiteError:
        try:
            return self.job.refine(self.world, MAX_POINTS)
        except HermiteError as error:
            return error

    @property
    def problem(self) -> str | None:
        """Why Refine would refuse. Being too large to preview is no reason."""
        outcome = self._outcome
        refused = isinstance(outcome, HermiteError) and not isinstance(outcome, TooManyPointsError)
        return str(outcome) if refused else None

    @cached_property
    def count(self) -> int | None:
        """The number of points, unless it takes more than a preview to tell."""
        return self._outcome.layout.size if isinstance(self._outcome, Bundle) else self.job.count()

    @cached_property
    def fine(self) -> Bundle | None:
        """The refined curves in world space."""
        return self._outcome.transformed(self.world) if isinstance(self._outcome, Bundle) else None

    @cached_property
    def smooth(self) -> Bundle | None:
        """The ideal curve in world space, sampled closely enough to measure it."""
        samples = self.job.reading.bundle.layout.size
        levels = int(np.clip(np.log2(MAX_POINTS / 20 / samples), 2, 6))
        if samples << levels > MAX_POINTS:
            return None
        try:
            return self.job.at_levels(levels).refine(self.world).transformed(self.world)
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
        return self.job.notes()

    @cached_property
    def fingerprint(self) -> str:
        return self.job.fingerprint(self.world)


@dataclass
class _Entry:
    key: Hashable
    watched: tuple[int, ...]  # the data-blocks that were read
    outcome: Preview | str


_entries: dict[tuple[str, int], _Entry] = {}


def planned(context: Context) -> dict[Object, Preview | str]:
    """For each object that Refine would look at, its preview or the reason why it has none."""
    settings = Settings.of(settings_in_panel(context))
    depsgraph = context.evaluated_depsgraph_get()
    objects = jobs.candidates(context)[:MAX_OBJECTS]
    wanted = {("planned", obj.session_uid) for obj in objects}
    for slot in [slot for slot in _entries if slot[0] == "planned" and slot not in wanted]:
        del _entries[slot]
    return {
        obj: _cached(
            ("planned", obj.session_uid),
            (settings, obj.mode),
            obj,
            obj,
            partial(Job.of_selection, obj, depsgraph, settings),
        )
        for obj in objects
    }


def of_result(context: Context, result: Object) -> Preview | str:
    """The result as an update would make it, or the reason why there can be none."""
    link = link_of(result)
    source = link.source or result
    key = (
        result.session_uid,
        Settings.of(link),
        link.part,
        link.problem,
        source.users,
        source.mode,
    )
    make = partial(updating.job_of, result, context.evaluated_depsgraph_get())
    return _cached(
        ("result", 0), key, source, result if result == context.active_object else source, make
    )


def measured(context: Context) -> dict[Object, Preview]:
    """By source, the curves that the panel is about: its result, or else what Refine would make."""
    result = result_in_panel(context)
    outcomes = {link_of(result).source: of_result(context, result)} if result else planned(context)
    return {obj: outcome for obj, outcome in outcomes.items() if isinstance(outcome, Preview)}


def invalidate(block: ID) -> None:
    for slot in [slot for slot, entry in _entries.items() if block.session_uid in entry.watched]:
        del _entries[slot]


def invalidate_all() -> None:
    _entries.clear()


def _cached(
    slot: tuple[str, int], key: Hashable, source: Object, shown_at: Object, make: Callable[[], Job]
) -> Preview | str:
    world = world_of(shown_at, None)
    entry = _entries.get(slot)
    if entry is None or entry.key != key:
        watched = tuple(block.session_uid for block in (source, source.data) if block)
        try:
            entry = _Entry(key, watched, Preview(make(), world))
        except HermiteError as error:
            entry = _Entry(key, watched, str(error))
        _entries[slot] = entry
    elif isinstance(entry.outcome, Preview) and not np.array_equal(entry.outcome.world, world):
        entry.outcome = Preview(entry.outcome.job, world)
    return entry.outcome
