"""The entry points for refining curves."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from .. import validation
from ..bundle import Bundle, kind_of
from ..data import HermiteData, require_data
from ..errors import HermiteError, TooManyPointsError, reports_memory
from ..schemes.average import Average, bezier_average, coordinates_first
from ..schemes.blocks import in_batches
from ..schemes.cubics import require_admissible
from ..schemes.scheme import Scheme
from ..schemes.uniform import count_refined, refine_uniformly
from .arcs import refine_to_arcs
from .even import refine_to_count, refine_to_spacing
from .thinning_out import Segments
from .tolerance import refine_to_tolerance, require_reachable

DEFAULT_LEVELS = 4
MAX_POINTS = 50_000_000
# Past this, neighbouring points differ in their last few bits only.
MAX_LEVELS = 48
MAX_ORDER = 1000
MAX_COUNT = 10**15
_BATCH = 2048  # samples; more at a time is faster, and takes more memory


def refine(
    data: HermiteData,
    levels: int | None = None,
    *,
    order: int = 1,
    ends: str = "pinned",
    tolerance: float | None = None,
    segments: str = "lines",
    count: int | None = None,
    spacing: float | None = None,
    average: Average = bezier_average,
    max_points: float = MAX_POINTS,
) -> HermiteData:
    """Refine a curve with IHB (`order=1`), which keeps its samples, or the smoother HB-LRm.

    Each of the `levels` (4 by default) doubles the samples. With `tolerance` instead, the result
    has few samples and stays within that distance of the limit curve, when they are joined by
    `segments`: "lines", the "cubics" of `bezier_handles`, or "arcs", for which every pair is a
    line or a circular arc.

    With `count` or `spacing` instead, the samples are equally far apart along the limit curve
    between its corners and ends: that many in all, or the fewest that leave no longer gap.

    Under HB-LRm an open curve keeps its ends if they are "pinned", and shrinks if they are
    "free". Corners always stay.

    `average(p0, v0, p1, v1)` gets (k, d) arrays and returns the points and tangents half way. It
    should commute with translations, since the points it gets are relative to a nearby origin.

    Raises `HermiteError` for bad input, and for a result of more than `max_points` samples.
    """
    return refine_many(
        [data],
        levels,
        order=order,
        ends=ends,
        tolerance=tolerance,
        segments=segments,
        count=count,
        spacing=spacing,
        average=average,
        max_points=max_points,
    )[0]


@reports_memory
def refine_many(
    curves: Iterable[HermiteData],
    levels: int | None = None,
    *,
    order: int = 1,
    ends: str = "pinned",
    tolerance: float | None = None,
    segments: str = "lines",
    count: int | None = None,
    spacing: float | None = None,
    average: Average = bezier_average,
    max_points: float = MAX_POINTS,
) -> list[HermiteData]:
    """As `refine` for each curve, but in one pass. `max_points` limits their total."""
    request = Request(levels, order, ends, tolerance, segments, average, count, spacing)
    limit = validation.real_number(max_points, "max_points", 0, math.inf)
    if not isinstance(curves, Iterable):
        raise HermiteError(f"expected a list of HermiteData, not {type(curves).__name__}")
    curves = list(curves)
    kinds: defaultdict[Hashable, list[int]] = defaultdict(list)
    for number, curve in enumerate(curves):
        require_data(curve)
        kinds[kind_of(curve)].append(number)

    bundles = [
        Bundle.join([curves[number] for number in group], group if len(curves) > 1 else None)
        for group in kinds.values()
    ]
    for bundle in bundles:
        require_admissible(bundle)
    results: dict[int, HermiteData] = {}
    for fine, group in zip(request.apply(bundles, limit), kinds.values(), strict=True):
        results.update(zip(group, fine.split(), strict=True))
    return [results[number] for number in range(len(curves))]


@dataclass(frozen=True)
class Request:
    """The options of `refine`, checked."""

    levels: int | None = None
    order: int = 1
    ends: str = "pinned"
    tolerance: float | None = None
    segments: str = "lines"
    average: Average = bezier_average
    point_count: int | None = None
    spacing: float | None = None

    def __post_init__(self) -> None:
        validation.whole_number(self.order, "order", 1, MAX_ORDER)
        validation.require_choice(self.ends, "ends", ("pinned", "free"))
        validation.require_choice(self.segments, "segments", ("lines", "cubics", "arcs"))
        if not callable(self.average):
            raise HermiteError(f"average must be a function, not {self.average!r}")
        if self.levels is not None:
            validation.whole_number(self.levels, "levels", 0, MAX_LEVELS)
        if self.point_count is not None:
            validation.whole_number(self.point_count, "count", 2, MAX_COUNT)
        for name, length in (("tolerance", self.tolerance), ("spacing", self.spacing)):
            if length is not None:
                validation.length(length, name)
        details = {
            "levels": self.levels,
            "a tolerance": self.tolerance,
            "a count": self.point_count,
            "a spacing": self.spacing,
        }
        given = [name for name, value in details.items() if value is not None]
        if len(given) > 1:
            raise HermiteError(f"give {given[0]} or {given[1]}, not both")
        if self.segments == "arcs" and self.tolerance is None:
            raise HermiteError("segments='arcs' needs a tolerance")
        if given and self.levels is None and self.ends == "free" and self.order > 1:
            raise HermiteError(f"{given[0]} needs pinned ends: free ones move at every level")

    def count(self, bundle: Bundle) -> int | None:
        """How many samples will come out, unless that depends on a tolerance or a spacing."""
        if self.point_count is not None:
            return int(self.point_count) * len(bundle.layout)
        if self.tolerance is not None or self.spacing is not None:
            return None
        return count_refined(bundle, self._scheme(bundle), self._levels, self.ends == "pinned")

    def apply(self, bundles: list[Bundle], max_points: float) -> list[Bundle]:
        """Refine bundles of admissible pairs into at most `max_points` samples in all."""
        batches = [self._batches(bundle) for bundle in bundles]
        if sum(map(len, batches)) > 1:  # One bundle checks its own size before it allocates.
            total = sum(self.count(bundle) or 0 for bundle in bundles)
            if total > max_points:
                cause = None if self.point_count is None else f"a count of {self.point_count:,}"
                raise TooManyPointsError(total, max_points, cause)
        results, used = [], 0
        for own in batches:
            parts = []
            for batch in own:
                try:
                    parts.append(self._refine(batch, max_points - used))
                except TooManyPointsError as error:
                    raise TooManyPointsError(error.count + used, max_points, error.cause) from None
                used += parts[-1].layout.size
            results.append(Bundle.chain(parts))
        return results

    def _batches(self, bundle: Bundle) -> list[Bundle]:
        """A few curves at a time, where all their smoothed samples have to be held at once."""
        is_even = self.point_count is not None or self.spacing is not None
        if self.order == 1 or not is_even or bundle.layout.size <= _BATCH:
            return [bundle]
        curves = np.arange(len(bundle.layout))
        return [bundle.select(curves[batch]) for batch in in_batches(bundle.layout.counts, _BATCH)]

    def _refine(self, bundle: Bundle, max_points: float) -> Bundle:
        scheme = self._scheme(bundle)
        with np.errstate(all="ignore"):  # Failures are found in the results, and named.
            if self.point_count is not None:
                return refine_to_count(bundle, scheme, int(self.point_count), max_points)
            if self.spacing is not None:
                return refine_to_spacing(bundle, scheme, float(self.spacing), max_points)
            if self.tolerance is not None:
                tolerance = float(self.tolerance)
                require_reachable(bundle, tolerance)
                if self.segments == "arcs":
                    return refine_to_arcs(bundle, scheme, tolerance, max_points)
                segments = Segments(self.segments)
                return refine_to_tolerance(bundle, scheme, tolerance, segments, max_points)
        return refine_uniformly(bundle, scheme, self._levels, self.ends == "pinned", max_points)

    @property
    def _levels(self) -> int:
        return DEFAULT_LEVELS if self.levels is None else int(self.levels)

    def _scheme(self, bundle: Bundle) -> Scheme:
        return Scheme(int(self.order), coordinates_first(self.average), bundle.dimension)
