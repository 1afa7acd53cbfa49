"""A source that is read and ready to be refined, and several of those within one limit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from ...core.internal import (
    FLOAT32,
    Bundle,
    Floats,
    Indices,
    Interpretation,
    Mask,
    Request,
    Rules,
    TooManyPointsError,
    interpret,
    reports_memory,
)
from .. import sources
from ..arrays import Array, checksum
from ..settings import Settings
from ..sources import easing
from ..sources.part import Part
from ..sources.source import Selection, Source
from ..units import round_length
from . import notes, readings, steps
from .notes import Note
from .space import Space
from .steps.step import Curves, Finding, Task

Outcome = TypeVar("Outcome")

MAX_POINTS = 10_000_000
MAX_KEPT = 200_000
# The tolerance that suits an object is about this share of its size.
_SUITED = 5e-4
_MOMENT = 10**6  # in the units of `steps.effort`
_NO_SHAPE = ("live", "surface")  # A surface counts by its faces, and not by its name.
_CURES = {
    "LEVELS": "use fewer levels",
    "TOLERANCE": "raise the tolerance",
    "COUNT": "lower the count",
    "SPACING": "raise the spacing",
}


class NothingSelectedError(HermiteError):
    """The selection in Edit Mode makes no curve."""

    def __str__(self) -> str:
        return "select two or more neighbouring points"


class EmptySourceError(HermiteError):
    """The source has nothing in it, as a text without letters."""

    def __str__(self) -> str:
        return "it is empty, so there is no curve yet"


@dataclass(frozen=True, eq=False)
class Refinement:
    """One source, read and ready to be refined in its local space."""

    settings: Settings
    selection: Selection
    rules: Rules
    part: Part | None  # None for the whole source
    inputs: Mapping[str, Any]  # what the steps have read from the scene
    _interpreted: list[Interpretation] = field(default_factory=list)  # once it is known
    _prepared: dict[str, Curves] = field(default_factory=dict)  # the last, by the space it is for
    _refined: dict[str, Curves] = field(default_factory=dict)  # the same, if it is small
    _findings: list[Finding] = field(default_factory=list)  # of the last refining

    @classmethod
    def of(
        cls,
        source: Source,
        settings: Settings,
        chosen: Mask | None = None,
        depsgraph: Depsgraph | None = None,
    ) -> "Refinement":
        """The `depsgraph` is for the steps that read other objects. Raises if there is no curve."""
        refinement = cls.uninterpreted(source, settings, chosen, depsgraph)
        _ = refinement.interpretation
        return refinement

    @classmethod
    @reports_memory
    def uninterpreted(
        cls,
        source: Source,
        settings: Settings,
        chosen: Mask | None = None,
        depsgraph: Depsgraph | None = None,
    ) -> "Refinement":
        """As `of`, but only as far as the fingerprint needs. The rest follows when asked for."""
        if not source.counts.sum():
            raise EmptySourceError
        if chosen is not None and not chosen.any():
            raise NothingSelectedError
        selection, settings = readings.select(source, chosen, settings)
        rules = readings.rules(settings, selection, source.scale)
        part = None if chosen is None else Part.of(source, chosen)
        refinement = cls(settings, selection, rules, part, steps.read_inputs(settings, depsgraph))
        if not selection.numbers.size:
            raise refinement._lack_of_curves()
        return refinement

    @classmethod
    def of_selection(
        cls, obj: Object, depsgraph: Depsgraph, settings: Settings, whole: bool = False
    ) -> "Refinement":
        """What Refine does with an object: its selected points in Edit Mode.

        If those make no curve, even when they are joined, it may take the `whole`.
        """
        source, world = sources.read_source(obj, depsgraph), np.array(obj.matrix_world)
        # With every point selected, the result should take in those that are added later.
        is_part = obj.mode == "EDIT" and sources.has_selectable_points(obj)
        if is_part and not source.is_all_selected:
            joined = replace(settings, join=settings.join or whole)
            try:
                return cls.of(source, joined, source.selected, depsgraph).suited(world)
            except NothingSelectedError:
                if not whole:
                    raise
        return cls.of(source, settings, None, depsgraph).suited(world)

    @property
    @reports_memory
    def interpretation(self) -> Interpretation:
        if not self._interpreted:
            if (found := interpret(self.selection.controls, self.rules)) is None:
                raise self._lack_of_curves()
            self.adopt(found)
        return self._interpreted[0]

    def adopt(self, interpretation: Interpretation) -> None:
        """Take the `interpretation` from a caller that has made those of many sources at once."""
        self._interpreted[:] = [interpretation]

    def _lack_of_curves(self) -> HermiteError:
        return (
            NothingSelectedError()
            if self.part
            else HermiteError("no spline has two distinct points")
        )

    def suited(self, world: Floats) -> "Refinement":
        """With a tolerance of its own, if the settings leave that to the size."""
        if not self.settings.suit_size:
            return self
        points = self.interpretation.bundle.points
        least = 20 * FLOAT32.epsilon * np.abs(points).max() * Space.of(world).scale
        tolerance = round_length(max(_SUITED * self.size(world), least))
        return replace(self, settings=replace(self.settings, suit_size=False, tolerance=tolerance))

    def size(self, world: Floats) -> float:
        """The largest extent of the points in the world."""
        return float(np.ptp(world[:3, :3] @ self.interpretation.bundle.points, axis=1).max())

    @property
    def styles(self) -> dict[str, Array]:
        """The properties of Blender's splines for each refined curve."""
        if len(self.selection.controls.layout) == len(self.interpretation.bundle.layout) == 1:
            return dict(self.selection.styles)
        first_points = self.interpretation.origin[self.interpretation.bundle.layout.firsts]
        curves = self.selection.controls.layout.curve[first_points]
        return {name: values[curves] for name, values in self.selection.styles.items()}

    def at_levels(self, levels: int) -> "Refinement":
        settings = replace(self.settings, detail="LEVELS", levels=levels)
        return replace(self, settings=settings, _refined={}, _findings=[])

    def is_slow(self, world: Floats) -> bool:
        """Whether it may well take more than a moment."""
        return steps.effort(self.interpretation.bundle, self._task(world)) > _MOMENT

    def count(self) -> int | None:
        """How many points will come out, if that can be told without computing them."""
        settings, bundle = self.settings, self.interpretation.bundle
        if settings.detail == "COUNT":
            return settings.count * len(bundle.layout)
        if settings.detail != "LEVELS" or steps.reshapes(settings) or settings.is_graded:
            return None
        return Request(settings.levels, settings.scheme_order).count(bundle)

    @reports_memory
    def prepared(self, world: Floats) -> Curves:
        """The curves before the last step, for an object with the matrix `world`."""
        task = self._task(world)
        key = task.space.in_words(steps.dependence(replace(self.settings, detail="LEVELS")))
        if key not in self._prepared:
            self._prepared.clear()
            bundle = easing.marked(self.selection, self.interpretation)
            self._prepared[key] = steps.prepare(bundle, task)
        return self._prepared[key]

    @reports_memory
    def refine(self, world: Floats, max_points: int = MAX_POINTS) -> Bundle:
        """The refined curves."""
        task = self._task(world, max_points)
        key = task.space.in_words(steps.dependence(self.settings))
        if (fine := self._refined.pop(key, None)) is None or fine.bundle.layout.size > max_points:
            fine = steps.finish(self.prepared(world), task)
            fine = fine.then(easing.eased(self.selection, self.interpretation, fine.bundle))
        self._refined.clear()
        if fine.bundle.layout.size <= MAX_KEPT:
            self._refined[key] = fine
        self._findings[:] = fine.findings
        return fine.bundle

    def _task(self, world: Floats, max_points: int = MAX_POINTS) -> Task:
        return Task(self.settings, Space.of(world), self.inputs, max_points, self._bevel)

    @property
    def _bevel(self) -> float:
        return self.selection.whole.forms.bevel if self.selection.whole else 0.0

    def fingerprint(self, world: Floats) -> str:
        """Changes whenever the result would.

        Files store it. So it holds nothing finer than float32, which could differ between machines,
        and no setting at its default, so that new settings can be added.
        """
        controls, layout = self.selection.controls, self.selection.controls.layout
        own = [*_in_words(self.settings)]
        own += filter(None, [Space.of(world).in_words(steps.dependence(self.settings))])
        if self.rules.use_hints and controls.hints is not None and controls.has_handles.any():
            own.append(f"hints={checksum(controls.hints.astype(np.uint8))}")
        if self.rules.method == "outline" and self.rules.precision:
            own.append(f"in its own units={self.rules.precision:.4g}")
        own += [each.checksum for each in self.inputs.values()]
        if self.settings.surface:
            own.append(f"bevel={self._bevel:.6g}")
        interpolations = self.selection.whole.forms.interpolations if self.selection.whole else {}
        own += [f"{name}={modes.tolist()}" for name, modes in interpolations.items()]
        return checksum(
            np.frombuffer(" ".join([*own, *controls.attributes]).encode(), dtype=np.uint8),
            *(layout.counts.astype(np.int64), layout.closed, controls.has_handles),
            *(controls.points, controls.back, controls.ahead, controls.straight),
            *controls.attributes.values(),
            *self.selection.styles.values(),
        )

    @reports_memory
    def notes(self, world: Floats) -> Sequence[Note]:
        """What the user should know about the result."""
        selection, interpretation, settings = self.selection, self.interpretation, self.settings
        is_too_thick = settings.thickness > 0 and settings.thickness > self.size(world)
        stays = not steps.move_away(settings)
        return [
            *notes.on_reading(selection, interpretation),
            *notes.on_findings(selection, self._findings or self.prepared(world).findings),
            *(notes.on_straying(selection, interpretation, settings, self.rules) if stays else ()),
            *[Note("the thickness is more than the size of the curve")] * is_too_thick,
        ]

    def problem_pairs(self) -> Indices:
        """The first samples of the pairs that loop or were made straight."""
        return np.sort(np.append(self.interpretation.unproved, self.interpretation.straightened))

    def problem_points(self) -> Indices:
        """The numbers in the source of both points of each `problem_pairs`."""
        return self.selection.numbers[
            notes.points_of_pairs(self.interpretation, self.problem_pairs()).ravel()
        ]


@lru_cache(maxsize=256)
def _in_words(settings: Settings) -> tuple[str, ...]:
    return tuple(f"{n}={v}" for n, v in settings.changed().items() if n not in _NO_SHAPE)


def plan(
    objects: Iterable[Object], refinement_of: Callable[[Object, bool], Outcome], or_whole: bool
) -> dict[Object, Outcome | HermiteError]:
    """The outcome of `refinement_of(obj, whole)` for each object, or its error.

    If no selection makes a curve, `or_whole` takes the objects whole.
    """

    def attempt(obj: Object, whole: bool) -> Outcome | HermiteError:
        try:
            return refinement_of(obj, whole)
        except HermiteError as error:
            return error.with_traceback(None)

    outcomes = {obj: attempt(obj, False) for obj in objects}
    if or_whole and all(isinstance(each, NothingSelectedError) for each in outcomes.values()):
        return {obj: attempt(obj, True) for obj in outcomes}
    return outcomes


def refine_all(refinements: Sequence[Refinement], worlds: Iterable[Floats]) -> list[Bundle]:
    """Refine these within one limit on the points, which is checked first where possible."""
    if len(refinements) > 1:  # One checks its own size before it allocates.
        require_within_limit(
            sum(refinement.count() or 0 for refinement in refinements), refinements[0].settings
        )
    results: list[Bundle] = []
    used = 0
    for refinement, world in zip(refinements, worlds, strict=True):
        try:
            results.append(refinement.refine(world, MAX_POINTS - used))
        except TooManyPointsError:
            raise too_many(refinement.count(), refinement.settings) from None
        used += results[-1].layout.size
    return results


def require_within_limit(count: int, settings: Settings) -> None:
    if count > MAX_POINTS:
        raise too_many(count, settings)


def too_many(count: int | None, settings: Settings) -> HermiteError:
    amount = f"{count:,} points would be" if count and count > MAX_POINTS else "the points would be"
    return HermiteError(
        f"{amount} more than the limit of {MAX_POINTS:,}; {_CURES[settings.detail]}"
    )


def candidates(context: Context) -> list[Object]:
    """The objects that Refine would look at."""
    objects: Any = context.objects_in_mode if is_editing(context) else context.selected_objects
    return list(objects or [])


def is_editing(context: Context) -> bool:
    return context.mode.startswith("EDIT")
