"""Refinement by a number of levels."""

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..layout import Layout
from ..vectors import Floats, nearby_origins
from .blocks import refine_runs
from .pairwise import is_small, refine_pairwise
from .scheme import Scheme
from .unrolling import Unrolled


def count_refined(bundle: Bundle, scheme: Scheme, levels: int, pinned: bool = True) -> int:
    """How many samples `refine_uniformly` would give, without computing them."""
    return int(Unrolled.of(bundle, scheme.order, pinned).runs.count_after(scheme, levels).sum())


def refine_uniformly(
    bundle: Bundle, scheme: Scheme, levels: int, pinned: bool = True, max_points: float = np.inf
) -> Bundle:
    if scheme.order == 1 and is_small(bundle, levels, max_points):
        result = refine_pairwise(bundle, scheme, levels)
        if np.isfinite(result.tangents[0].sum()):  # Otherwise the runs will tell where it failed.
            return result
    return _refine_in_runs(bundle, scheme, levels, pinned, max_points)


def _refine_in_runs(
    bundle: Bundle, scheme: Scheme, levels: int, pinned: bool, max_points: float
) -> Bundle:
    unrolled = Unrolled.of(bundle, scheme.order, pinned)
    runs, d = unrolled.runs, bundle.dimension
    counts = runs.count_after(scheme, levels)
    _require_enough_samples(unrolled, counts + runs.surplus, scheme.order)
    if counts.sum() > max_points:
        raise TooManyPointsError(counts.sum(), max_points)
    if levels == 0:
        return bundle

    samples = unrolled.samples()
    origins = nearby_origins(samples[:d], runs.starts)
    if origins.any():
        samples[:d] -= np.repeat(origins, runs.counts, axis=1)
    with np.errstate(all="ignore"):
        fine = refine_runs(samples, runs, scheme, levels, origins)

    # Any failure spreads to the tangents.
    if not np.isfinite(fine[d].sum()):
        place, targets = np.isfinite(fine[d]).argmin(), np.cumsum(counts) - counts
        run = np.searchsorted(targets, place, side="right") - 1
        sample = unrolled.source[runs.starts[run] + (int(place - targets[run]) >> levels)]
        raise breakdown(bundle.layout, sample)

    placement = unrolled.placement(scheme, levels)
    if placement.lead.any():
        order = placement.layout.walk(-placement.lead)
        for row in fine:  # One at a time, to spare memory.
            row[:] = row[order]
    return bundle.resampled(placement.layout, fine, placement.corners)


def breakdown(layout: Layout, sample: int) -> HermiteError:
    return HermiteError(
        f"the average gives no finite point and tangent near {layout.name(sample)}: a pair on "
        "the way is inadmissible, or its points are too close for float64"
    )


def _require_enough_samples(unrolled: Unrolled, counts: Floats, order: int) -> None:
    if counts.min() < 2:
        sample = unrolled.source[unrolled.runs.starts[counts.argmin()]]
        raise HermiteError(
            f"too few points: with free ends, order {order} uses up the run from "
            f"{unrolled.bundle.layout.name(sample)}; add points, or use ends='pinned'"
        )
