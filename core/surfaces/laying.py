"""The entry points for refining curves on a surface."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import validation
from ..bundle import Bundle
from ..data import HermiteData
from ..errors import HermiteError, TooManyPointsError, reports_memory
from ..sampling.refining import DEFAULT_LEVELS, Request
from ..sampling.tolerance import require_reachable
from ..vectors import Floats, Indices, Mask, unit
from .assembly import sampled, tangents_along
from .evening import cuts_across, evened
from .ground import Closest, Ground, tipped
from .guide import LEVELS, STEPS, Guide
from .hugging import Hugging
from .landed_spans import LandedSpans
from .mending import still_torn
from .plane_curve import PlaneCurve
from .seeding import seed
from .settling import LARGEST_MISS, Settled, moved, settle
from .strip import Estimator, Strip
from .thinning import needed, sags_of_cubics, sags_of_lines

# Every point costs a search of the surface, and every span some hundred.
MOST_LAID, MOST_SPANS = 1_000_000, 10_000
NO_ROUTE = "no way over the surface was found, so the curve leaves it"
UNSETTLED = "the curve does not settle on the surface, and may have a kink"
# As shares of a span: how far from the ground it may be without a word, and how closely it is
# followed to be measured.
_IN_THE_AIR, _MEASURED = 1e-2, 2e-4
# A span counts as at least this share of the curves' extent there. On shorter ones the rounding
# of a surface's search would be followed, through millions of points.
_LEAST_MEASURED = 0.1
# A span that misses its plane curve by this share may be going round a hole, so its steps must
# not cut corners sideways.
_DEFLECTED = 0.01
# With levels, a step may sag by this share of its span, over 4 ** levels: a little more than on
# any surface that turns evenly by half a circle. The least share keeps facets from adding points.
_SAG, _LEAST_SAG = 0.7, 1e-3
# The share of a tolerance that goes to finding the curve. The rest goes to having few points.
_FINDING = 0.25


class Laid(NamedTuple):
    """Curves on a surface."""

    bundle: Bundle
    normals: Floats
    troubles: dict[str, Indices]  # by what is wrong, the (k, 2) given samples at the spans' ends
    is_coarse: bool  # whether a count or a spacing gave too few samples to follow the surface


@reports_memory
def refine_on_surface(
    data: HermiteData,
    closest: Closest,
    levels: int | None = None,
    *,
    order: int = 1,
    tolerance: float | None = None,
    count: int | None = None,
    spacing: float | None = None,
    offset: float = 0.0,
    max_points: float = MOST_LAID,
    report: Callable[[str], object] | None = None,
) -> HermiteData:
    """As `refine`, for a curve that lies on a surface in space.

    `closest(points)` gets a (k, 3) array, and returns the nearest points of the surface and its
    normals there. `offset` lifts the curve along those.

    The curve passes through the places nearest to the points. It follows tangents that were
    given; those of `from_points` are estimated anew, within the surface. Unrolled, it is the curve
    that `refine` would draw in the plane, so two points give a geodesic. `levels` adds further
    samples where a step would leave the surface, as at an edge.

    A span that has no way over the surface, or does not settle, keeps its best curve. `report` is
    called with a note for each. Without `report`, there is one warning.
    """
    request = Request(levels, order, tolerance=tolerance, point_count=count, spacing=spacing)
    if not callable(closest):
        raise HermiteError(f"closest must be a function, not {type(closest).__name__}")
    if report is not None and not callable(report):
        raise HermiteError(f"report must be a function, not {type(report).__name__}")
    largest = validation.LARGEST_VALUE
    ground = Ground(closest, validation.real_number(offset, "offset", -largest, largest))
    limit = validation.real_number(max_points, "max_points", 0, math.inf)
    bundle = Bundle.of(data)
    estimator = Estimator(data._method or "sketch")
    if estimator.method == "sketch" and data._is_polyline:  # Its corners are guessed anew, too.
        bundle = replace(bundle, corners=bundle.corners[:0], incoming=bundle.incoming[:, :0])
    laid = lay(bundle, estimator, ground, request, limit)
    notes = [
        f"between {bundle.layout.name(*ends)}, {trouble}; add a point there"
        for trouble, spans in laid.troubles.items()
        for ends in spans.tolist()
    ]
    if report is not None:
        for note in notes:
            report(note)
    elif notes:
        more = f" (and {len(notes) - 1:,} more like it)" if len(notes) > 1 else ""
        warnings.warn(notes[0] + more, stacklevel=3)
    return laid.bundle.split()[0]


def lay(
    bundle: Bundle, estimator: Estimator, ground: Ground, request: Request, max_points: float
) -> Laid:
    """Refine many curves on the ground. It makes lines or cubics, but no arcs."""
    _require_feasible(bundle, request, max_points)
    with np.errstate(all="ignore"):  # A span without a plane curve is found, and reported.
        spans = LandedSpans.of(bundle, ground)
        guide, cracks = seed(ground, spans)
        settled = settle(ground, spans, estimator, guide, cracks)
        guide, curve, ends = _of_order(ground, spans, settled, int(request.order), cracks)
        has_no_route = still_torn(ground, guide, cracks)
        room = 8 * max_points + 32 * STEPS * len(spans)  # Most points are dropped again.
        hugging = Hugging(ground, guide, curve, room, np.zeros(len(spans)))
        detailed = _detailed(hugging, ends, request, settled.misses > _DEFLECTED)
        has_no_route |= hugging.clearance > _IN_THE_AIR * guide.sizes
        fine, normals = sampled(bundle, spans, *detailed)
        is_coarse = False
        if _is_even(request):
            fine, normals = evened(fine, ground, request, max_points)
            is_coarse = cuts_across(fine, ground, request.segments == "cubics")
    if fine.layout.size > max_points:
        raise TooManyPointsError(fine.layout.size, max_points)
    troubles = _troubles(spans, has_no_route, settled.misses > LARGEST_MISS)
    return Laid(fine, normals, troubles, is_coarse and NO_ROUTE not in troubles)


def _troubles(spans: LandedSpans, has_no_route: Mask, is_unsettled: Mask) -> dict[str, Indices]:
    """A span is named once, for the worse of the two."""
    pairs = spans.origin[np.stack(spans.layout.pairs, axis=1)]
    troubles = {NO_ROUTE: pairs[has_no_route], UNSETTLED: pairs[is_unsettled & ~has_no_route]}
    return {name: each for name, each in troubles.items() if len(each)}


def _require_feasible(bundle: Bundle, request: Request, max_points: float) -> None:
    if bundle.dimension != 3:
        raise HermiteError(f"a curve on a surface needs points in 3D, not {bundle.dimension}D")
    if (spans := len(bundle.layout.pairs[0])) > MOST_SPANS:
        raise HermiteError(
            f"{spans:,} spans are more than the {MOST_SPANS:,} that can be laid on a surface at "
            "once; simplify the curve first"
        )
    if (count := replace(request, order=1).count(bundle) or 0) > max_points:
        cause = f"a count of {request.point_count:,}" if request.point_count else None
        raise TooManyPointsError(count, max_points, cause)
    if request.tolerance is not None:
        require_reachable(bundle, request.tolerance)


def _of_order(
    ground: Ground, spans: LandedSpans, settled: Settled, order: int, cracks: Floats
) -> tuple[Guide, PlaneCurve, Floats]:
    """The guide, its plane curve and the tangents at the spans' ends, for IHB or HB-LRm.

    The samples of HB-LRm lie off the curve, where there is no guide to unroll. But its curve is
    near IHB's, so the guide takes one step aside.
    """
    guide, development, curve, _ = settled
    after = guide
    if order > 1:
        curve = curve.smoothed(Strip.of(spans, development), order)
        moves = np.nan_to_num(curve.at(guide.places) - settled.curve.at(guide.places))
        after, _ = moved(ground, development, moves, np.isfinite(cracks), cracks)
    ends = development.in_space(curve.end_tangents, guide.ends)
    normals = guide.normals[:, guide.ends], after.normals[:, after.ends]
    return after, curve, unit(tipped(ends, *normals))


def _is_even(request: Request) -> bool:
    return request.point_count is not None or request.spacing is not None


def _detailed(
    hugging: Hugging, ends: Floats, request: Request, is_deflected: Mask
) -> tuple[Guide, Floats, Mask]:
    """A guide as fine as the request needs, its tangents, and which of its points to keep."""
    sizes, sideways = hugging.guide.sizes, is_deflected
    if request.tolerance is not None:
        level, sideways = 0, np.ones_like(is_deflected)
        tolerances = np.full_like(sizes, (1 - _FINDING) * request.tolerance)
    elif _is_even(request):
        extent = np.ptp(hugging.guide.points, axis=1).max()
        level, tolerances = LEVELS + 1, _MEASURED * np.maximum(sizes, _LEAST_MEASURED * extent)
    else:
        level = DEFAULT_LEVELS if request.levels is None else int(request.levels)
        tolerances = np.clip(_SAG / 4**level, _LEAST_SAG, _IN_THE_AIR) * sizes
    # An edge near the end of a step is twice as far from it as the middle is.
    hugging.to_tolerance(_FINDING / 2 * tolerances, sideways)
    hugging.to_level(level)
    guide = hugging.guide
    tangents = tangents_along(guide, ends)
    if request.segments == "cubics" or _is_even(request):
        sags = partial(sags_of_cubics, guide, tangents)
    else:
        sags = partial(sags_of_lines, guide, sideways)
    return guide, tangents, needed(guide, guide.on_level(level), tolerances, sags)
