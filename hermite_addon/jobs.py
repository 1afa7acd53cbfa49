"""From a source and settings to refined curves, without changing anything in Blender."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ..core import HermiteError
from ..core.batch import (
    CORNER_ANGLE,
    FLOAT32,
    KINK,
    Bundle,
    Floats,
    Indices,
    Mask,
    Reading,
    Request,
    Rules,
    TooManyPointsError,
    interpret,
)
from . import notes, sources, steps
from .arrays import Array, checksum
from .settings import Settings, round_length
from .sources import easing
from .sources.part import Part
from .sources.shapes import Paths, Shape
from .steps import Shaped, Space

Outcome = TypeVar("Outcome")

MAX_POINTS = 10_000_000
MAX_KEPT = 200_000
# The tolerance that suits an object is about this share of its size.
_SUITED = 5e-4
_MOMENT = 10**6  # in the units of `steps.effort`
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
        return "it has no points"


@dataclass(frozen=True, eq=False)
class Job:
    """One source, read and ready to be refined in its local space."""

    settings: Settings
    paths: Paths
    reading: Reading
    part: Part | None  # None for the whole source
    _shaped: dict[str, Shaped] = field(default_factory=dict)  # the last, by the space it is for
    _refined: dict[str, Bundle] = field(default_factory=dict)  # the same, if it is small

    @classmethod
    def of(cls, shape: Shape, settings: Settings, chosen: Mask | None = None) -> "Job":
        if not shape.counts.sum():
            raise EmptySourceError
        if chosen is not None and not chosen.any():
            raise NothingSelectedError
        paths = shape.paths(chosen, settings)
        paths.require_finite()
        reading = interpret(paths.drawing, _rules(settings, paths)) if paths.numbers.size else None
        if reading is None and chosen is None:
            raise HermiteError("no spline has two distinct points")
        if reading is None:
            raise NothingSelectedError
        return cls(settings, paths, reading, None if chosen is None else Part.of(shape, chosen))

    @classmethod
    def of_selection(
        cls, obj: Object, depsgraph: Depsgraph, settings: Settings, whole: bool = False
    ) -> "Job":
        """What Refine does with an object: its selected points in Edit Mode, or the `whole`."""
        shape = sources.read_shape(obj, depsgraph)
        chosen = None
        # With every point selected, the result should take in those that are added later.
        is_whole = whole or shape.is_all_selected
        if obj.mode == "EDIT" and sources.has_selectable_points(obj) and not is_whole:
            chosen = shape.selected
        return cls.of(shape, settings, chosen).suited(np.array(obj.matrix_world))

    def suited(self, world: Floats) -> "Job":
        """With a tolerance of its own, if the settings leave that to the size."""
        if not self.settings.suit_size:
            return self
        points = self.reading.bundle.points
        least = 20 * FLOAT32.epsilon * np.abs(points).max() * Space.of(world).scale
        tolerance = round_length(max(_SUITED * self.size(world), least))
        return replace(self, settings=replace(self.settings, suit_size=False, tolerance=tolerance))

    def size(self, world: Floats) -> float:
        """The largest extent of the points in the world."""
        return float(np.ptp(world[:3, :3] @ self.reading.bundle.points, axis=1).max())

    @property
    def styles(self) -> dict[str, Array]:
        """The properties of Blender's splines for each refined curve."""
        first_points = self.reading.origin[self.reading.bundle.layout.firsts]
        curves = self.paths.drawing.layout.curve[first_points]
        return {name: values[curves] for name, values in self.paths.styles.items()}

    def at_levels(self, levels: int) -> "Job":
        settings = replace(self.settings, detail="LEVELS", levels=levels)
        return replace(self, settings=settings, _refined={})

    def is_slow(self, world: Floats) -> bool:
        """Whether it may well take more than a moment."""
        return steps.effort(self.reading.bundle, self.settings, world) > _MOMENT

    def count(self) -> int | None:
        """How many points will come out, if that can be told without computing them."""
        settings, bundle = self.settings, self.reading.bundle
        if settings.detail == "COUNT":
            return settings.count * len(bundle.layout)
        if settings.detail != "LEVELS" or settings.reshapes or settings.is_graded:
            return None
        return Request(settings.levels, settings.scheme_order).count(bundle)

    def shaped(self, world: Floats) -> Shaped:
        """The curves once simplified and rounded. The matrix `world` tells how long a unit is."""
        space = Space.of(world)
        key = space.as_it_matters(replace(self.settings, detail="LEVELS"))
        if key not in self._shaped:
            self._shaped.clear()
            bundle = easing.marked(self.paths, self.reading)
            self._shaped[key] = steps.reshape(bundle, self.settings, space)
        return self._shaped[key]

    def refine(self, world: Floats, max_points: int = MAX_POINTS) -> Bundle:
        """The refined curves."""
        space = Space.of(world)
        key = space.as_it_matters(self.settings)
        if (fine := self._refined.pop(key, None)) is None or fine.layout.size > max_points:
            fine = steps.refine(self.shaped(world).bundle, self.settings, space, max_points)
            fine = easing.eased(self.paths, self.reading, fine)
        self._refined.clear()
        if fine.layout.size <= MAX_KEPT:
            self._refined[key] = fine
        return fine

    def fingerprint(self, world: Floats) -> str:
        """Changes whenever the result would.

        Files store it. So it holds nothing finer than float32, which could differ between machines,
        and no setting at its default, so that new settings can be added.
        """
        drawing = self.paths.drawing
        own = [f"{n}={v}" for n, v in self.settings.changed().items() if n != "live"]
        own += filter(None, [Space.of(world).as_it_matters(self.settings)])
        interpolations = self.paths.whole.forms.interpolations if self.paths.whole else {}
        own += [f"{name}={modes.tolist()}" for name, modes in interpolations.items()]
        return checksum(
            np.frombuffer(" ".join([*own, *drawing.attributes]).encode(), dtype=np.uint8),
            *(drawing.layout.counts.astype(np.int64), drawing.layout.closed, drawing.has_handles),
            *(drawing.points, drawing.back, drawing.ahead, drawing.straight),
            *drawing.attributes.values(),
            *self.paths.styles.values(),
        )

    def notes(self, world: Floats) -> list[str]:
        """What the user should know about the result."""
        paths, reading, settings = self.paths, self.reading, self.settings
        is_too_thick = settings.thickness > 0 and settings.thickness > self.size(world)
        return [
            *notes.on_reading(paths, reading),
            *notes.on_rounding(paths, self.shaped(world), settings.corner_radius),
            *notes.on_straying(paths, reading, settings, _rules(settings, paths)),
            *["the thickness is more than the size of the curve"] * is_too_thick,
        ]

    def problem_pairs(self) -> Indices:
        """The first samples of the pairs that loop or were made straight."""
        return np.sort(np.append(self.reading.unproved, self.reading.straightened))

    def problem_points(self) -> Indices:
        """The numbers in the source of both points of each `problem_pairs`."""
        return self.paths.numbers[notes.points_of_pairs(self.reading, self.problem_pairs()).ravel()]


def plan(
    objects: Iterable[Object], job_of: Callable[[Object, bool], Outcome], or_whole: bool
) -> dict[Object, Outcome | HermiteError]:
    """The outcome of `job_of(obj, whole)` for each object, or its error.

    If no selection makes a curve, `or_whole` takes the objects whole.
    """

    def attempt(obj: Object, whole: bool) -> Outcome | HermiteError:
        try:
            return job_of(obj, whole)
        except HermiteError as error:
            return error.with_traceback(None)

    outcomes = {obj: attempt(obj, False) for obj in objects}
    if or_whole and all(isinstance(each, NothingSelectedError) for each in outcomes.values()):
        return {obj: attempt(obj, True) for obj in outcomes}
    return outcomes


def refine_all(jobs: Sequence[Job], worlds: Iterable[Floats]) -> list[Bundle]:
    """Refine jobs within one limit on the points, which is checked first where possible."""
    if len(jobs) > 1:  # One job checks its own size before it allocates.
        require_within_limit(sum(job.count() or 0 for job in jobs), jobs[0].settings)
    results: list[Bundle] = []
    used = 0
    for job, world in zip(jobs, worlds, strict=True):
        try:
            results.append(job.refine(world, MAX_POINTS - used))
        except TooManyPointsError:
            raise too_many(job.count(), job.settings) from None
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


def _rules(settings: Settings, paths: Paths) -> Rules:
    kink = CORNER_ANGLE if paths.traced_places is None else KINK
    return Rules(
        method="auto" if settings.is_auto else "fair",
        kind=settings.kind.lower(),
        corner_angle=settings.corner_angle if settings.use_corner_angle else None,
        for_bends=bool(settings.corner_radius),
        use_handles=settings.tangents != "ESTIMATED",
        kink=None if settings.smooth_corners else kink,
    )
