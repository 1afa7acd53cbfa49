"""The entry points for refining curves."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from .. import validation
from ..bundle import Bundle, kind_of
from ..data import HermiteData, require_data
from ..errors import HermiteError, TooManyPointsError
from .average import Average, bezier_average, coordinates_first
from .cubics import require_admissible
from .scheme import Scheme
from .tolerance import refine_to_tolerance
from .uniform import count_refined, refine_uniformly

DEFAULT_LEVELS = 4
MAX_POINTS = 50_000_000
# Past this, neighbouring points differ in their last few bits only.
MAX_LEVELS = 48
MAX_ORDER = 1000


def refine(
    data: HermiteData,
    levels: int | None = None,
    *,
    order: int = 1,
    ends: str = "pinned",
    tolerance: float | None = None,
    segments: str = "lines",
    average: Average = bezier_average,
    max_points: float = MAX_POINTS,
) -> HermiteData:
    """Refine a curve with IHB (`order=1`), which keeps its samples, or the smoother HB-LRm.

    Each of the `levels` (4 by default) doubles the samples. With `tolerance` instead, the result
    has few samples and stays within that distance of the limit curve, when they are joined by
    `segments`: "lines", or the "cubics" of `bezier_handles`.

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
        average=average,
        max_points=max_points,
    )[0]


def refine_many(
    curves: Iterable[HermiteData],
    levels: int | None = None,
    *,
    order: int = 1,
    ends: str = "pinned",
    tolerance: float | None = None,
    segments: str = "lines",
    average: Average = bezier_average,
    max_points: float = MAX_POINTS,
) -> list[HermiteData]:
    """As `refine` for each curve, but in one pass. `max_points` limits their total."""
    request = Request(levels, order, ends, tolerance, segments, average)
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

    def __post_init__(self) -> None:
        validation.whole_number(self.order, "order", 1, MAX_ORDER)
        validation.require_choice(self.ends, "ends", ("pinned", "free"))
        validation.require_choice(self.segments, "segments", ("lines", "cubics"))
        if not callable(self.average):
            raise HermiteError(f"average must be a function, not {self.average!r}")
        if self.levels is not None:
            validation.whole_number(self.levels, "levels", 0, MAX_LEVELS)
        if self.tolerance is None:
            return
        validation.real_number(
            self.tolerance, "tolerance", validation.SMALLEST_GAP, validation.LARGEST_VALUE
        )
        if self.levels is not None:
            raise HermiteError("give levels or a tolerance, not both")
        if self.ends == "free" and self.order > 1:
            raise HermiteError("a tolerance needs pinned ends: free ones move at every level")

    def count(self, bundle: Bundle) -> int | None:
        """How many samples will come out, unless that depends on a tolerance."""
        if self.tolerance is not None:
            return None
        return count_refined(bundle, self._scheme(bundle), self._levels, self.ends == "pinned")

    def apply(self, bundles: list[Bundle], max_points: float) -> list[Bundle]:
        """Refine bundles of admissible pairs into at most `max_points` samples in all."""
        if len(bundles) > 1:  # One bundle checks its own size before it allocates.
            total = sum(self.count(bundle) or 0 for bundle in bundles)
            if total > max_points:
                raise TooManyPointsError(total, max_points)
        results: list[Bundle] = []
        for bundle in bundles:
            used = sum(result.layout.size for result in results)
            try:
                results.append(self._refine(bundle, max_points - used))
            except TooManyPointsError as error:
                raise TooManyPointsError(error.count + used, max_points) from None
        return results

    def _refine(self, bundle: Bundle, max_points: float) -> Bundle:
        scheme = self._scheme(bundle)
        if self.tolerance is None:
            return refine_uniformly(bundle, scheme, self._levels, self.ends == "pinned", max_points)
        cubics = self.segments == "cubics"
        return refine_to_tolerance(bundle, scheme, float(self.tolerance), cubics, max_points)

    @property
    def _levels(self) -> int:
        return DEFAULT_LEVELS if self.levels is None else int(self.levels)

    def _scheme(self, bundle: Bundle) -> Scheme:
        return Scheme(int(self.order), coordinates_first(self.average), bundle.dimension)
