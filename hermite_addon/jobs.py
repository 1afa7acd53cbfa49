"""From a source and settings to refined curves, without changing anything in Blender."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ..core import HermiteError
from ..core.batch import (
    FLOAT32,
    Bundle,
    Floats,
    Indices,
    Mask,
    Reading,
    Request,
    TooManyPointsError,
    interpret,
)
from . import sources
from .arrays import Array, checksum
from .settings import Settings
from .sources.part import Part
from .sources.shapes import Paths, Shape

MAX_POINTS = 10_000_000
_NAMED_IN_A_NOTE = 3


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

    @classmethod
    def of(cls, shape: Shape, settings: Settings, chosen: Mask | None = None) -> "Job":
        if not shape.counts.sum():
            raise EmptySourceError
        if chosen is not None and not chosen.any():
            raise NothingSelectedError
        paths = shape.paths(chosen, settings.join)
        _require_finite(paths)
        reading = interpret(
            paths.drawing,
            use_handles=settings.tangents == "HANDLES",
            keep_corners=not settings.smooth_corners,
            corner_angle=settings.corner_angle if settings.use_corner_angle else None,
        )
        if reading is None and chosen is None:
            raise HermiteError("no spline has two distinct points")
        if reading is None:
            raise NothingSelectedError
        return cls(settings, paths, reading, None if chosen is None else Part.of(shape, chosen))

    @classmethod
    def of_selection(cls, obj: Object, depsgraph: Depsgraph, settings: Settings) -> "Job":
        """What Refine does with an object: its selected points in Edit Mode, or all of it."""
        shape = sources.read_shape(obj, depsgraph)
        if obj.mode != "EDIT" or not sources.has_selectable_points(obj):
            return cls.of(shape, settings)
        # With every point selected, the result should take in those that are added later.
        is_whole = obj.type != "MESH" and shape.selected.all()
        return cls.of(shape, settings, None if is_whole else shape.selected)

    @property
    def styles(self) -> dict[str, Array]:
        """The properties of Blender's splines for each refined curve."""
        first_points = self.reading.origin[self.reading.bundle.layout.firsts]
        curves = self.paths.drawing.layout.curve[first_points]
        return {name: values[curves] for name, values in self.paths.styles.items()}

    def at_levels(self, levels: int) -> "Job":
        return replace(self, settings=replace(self.settings, detail="LEVELS", levels=levels))

    def count(self) -> int | None:
        """How many points will come out, unless that depends on a tolerance."""
        if self.settings.detail == "TOLERANCE":
            return None
        return Request(self.settings.levels, self.settings.scheme_order).count(self.reading.bundle)

    def refine(self, world: Floats, max_points: int = MAX_POINTS) -> Bundle:
        """The refined curves. The matrix `world` tells how long a scene unit is."""
        if self.settings.detail == "LEVELS":
            request = Request(self.settings.levels, self.settings.scheme_order)
        else:
            segments = "cubics" if self.settings.output == "BEZIER" else "lines"
            request = Request(
                None,
                self.settings.scheme_order,
                tolerance=self._tolerance(world),
                segments=segments,
            )
        return request.apply([self.reading.bundle], max_points)[0]

    def fingerprint(self, world: Floats) -> str:
        """Changes whenever the result would.

        Files store it, so it holds nothing computed, which could differ between machines, and no
        setting at its default, so that new settings can be added.
        """
        drawing = self.paths.drawing
        own = [f"{n}={v}" for n, v in self.settings.changed().items() if n != "live"]
        if self.settings.detail == "TOLERANCE":
            own.append(f"scale={_largest_scale(world):.4g}")
        return checksum(
            np.frombuffer(" ".join([*own, *drawing.attributes]).encode(), dtype=np.uint8),
            *(drawing.layout.counts.astype(np.int64), drawing.layout.closed, drawing.has_handles),
            *(drawing.points, drawing.back, drawing.ahead, drawing.straight),
            *drawing.attributes.values(),
            *self.paths.styles.values(),
        )

    def notes(self) -> list[str]:
        """What the user should know about the result."""
        reading = self.reading
        findings = {
            "handles turn so far from the neighbouring point that the curve may loop "
            "(beyond the convergence guarantee)": self._pairs(reading.unproved),
            "made straight, since the handles point backwards and give no usable curve": (
                self._pairs(reading.straightened)
            ),
            "skipped, since a single point makes no curve": reading.skipped[:, None],
        }
        named = [f"{self._list(where)}: {text}" for text, where in findings.items() if len(where)]
        return [*named, *self.paths.caveats]

    def problem_pairs(self) -> Indices:
        """The first samples of the pairs that loop or were made straight."""
        return np.sort(np.append(self.reading.unproved, self.reading.straightened))

    def problem_points(self) -> Indices:
        """The numbers in the source of both points of each `problem_pairs`."""
        return self.paths.numbers[self._pairs(self.problem_pairs()).ravel()]

    def _pairs(self, first: Indices) -> Indices:
        second = self.reading.bundle.layout.following[first]
        points: Indices = self.reading.origin[np.stack([first, second], axis=1)]
        return points

    def _list(self, places: Indices) -> str:
        named = ", ".join(self.paths.name(*place) for place in places[:_NAMED_IN_A_NOTE])
        others = len(places) - _NAMED_IN_A_NOTE
        return f"{named} and {others} more" if others > 0 else named

    def _tolerance(self, world: Floats) -> float:
        """The tolerance in local units, less what storing the result as float32 takes of it."""
        scale = _largest_scale(world)
        rounding = FLOAT32.epsilon * float(np.abs(self.reading.bundle.points).max())
        if self.settings.tolerance / scale < 2 * rounding:
            raise HermiteError(
                f"a tolerance of {self.settings.tolerance:.2g} cannot be met: Blender stores these "
                f"coordinates too coarsely for less than {2 * rounding * scale:.2g}"
            )
        return self.settings.tolerance / scale - rounding


def refine_all(jobs: Sequence[Job], worlds: Iterable[Floats]) -> list[Bundle]:
    """Refine jobs within one limit on the points, which is checked first where possible."""
    if len(jobs) > 1:  # One job checks its own size before it allocates.
        require_within_limit(sum(job.count() or 0 for job in jobs))
    results: list[Bundle] = []
    used = 0
    for job, world in zip(jobs, worlds, strict=True):
        try:
            results.append(job.refine(world, MAX_POINTS - used))
        except TooManyPointsError:
            require_within_limit(job.count() or 0)
            raise HermiteError(
                f"this tolerance takes more than the limit of {MAX_POINTS:,} points; raise it"
            ) from None
        used += results[-1].layout.size
    return results


def require_within_limit(count: int) -> None:
    if count > MAX_POINTS:
        raise HermiteError(
            f"{count:,} points would be more than the limit of {MAX_POINTS:,}; use fewer levels"
        )


def candidates(context: Context) -> list[Object]:
    """The objects that Refine would look at."""
    objects: Any = context.objects_in_mode if is_editing(context) else context.selected_objects
    return list(objects or [])


def is_editing(context: Context) -> bool:
    return context.mode.startswith("EDIT")


def _largest_scale(world: Floats) -> float:
    if not np.isfinite(world).all():
        raise HermiteError("its transform is not finite")
    return float(np.linalg.norm(world[:3, :3], ord=2)) or 1.0


def _require_finite(paths: Paths) -> None:
    drawing = paths.drawing
    for values in (drawing.points, drawing.back, drawing.ahead, *drawing.attributes.values()):
        if not np.isfinite(values).all():
            point = int(np.atleast_2d(np.isfinite(values)).all(axis=0).argmin())
            raise HermiteError(f"{paths.name(point)} has a value that is not a finite number")
