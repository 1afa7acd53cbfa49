"""Refinement by a number of levels: curves are split into runs at their corners, and rejoined."""

from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..layout import Layout
from ..vectors import Floats, Indices, nearby_origins, ranges
from .blocks import Runs, refine_runs
from .scheme import Scheme


@dataclass(frozen=True, eq=False)
class _Split:
    runs: Runs
    source: Indices  # the bundle's sample at each place of the runs
    curve: Indices  # the curve of each run
    shift: Indices  # for each curve, the sample at which its first run starts


def count_refined(bundle: Bundle, scheme: Scheme, levels: int, pinned: bool = True) -> int:
    """How many samples `refine_uniformly` would give, without computing them."""
    return int(_split(bundle, scheme.order, pinned).runs.count_after(scheme, levels).sum())


def refine_uniformly(
    bundle: Bundle, scheme: Scheme, levels: int, pinned: bool, max_points: float
) -> Bundle:
    split = _split(bundle, scheme.order, pinned)
    runs, source = split.runs, split.source
    counts = runs.count_after(scheme, levels)
    _require_enough_samples(bundle.layout, split, counts + runs.surplus, scheme.order)
    if counts.sum() > max_points:
        raise TooManyPointsError(counts.sum(), max_points)
    if levels == 0:
        return bundle

    d = bundle.dimension
    samples = bundle.samples.take(source, axis=1)
    stops = runs.starts + runs.counts - 1
    samples[d : 2 * d, stops] = bundle.arriving(source[stops])
    origins = nearby_origins(samples[:d], runs.starts)
    samples[:d] -= np.repeat(origins, runs.counts, axis=1)
    with np.errstate(all="ignore"):
        fine = refine_runs(samples, runs, origins, scheme, levels)

    sizes = counts.astype(np.intp)
    targets = np.cumsum(sizes) - sizes
    # Any failure spreads to the tangents.
    if not np.isfinite(fine[d].sum()):
        place = np.isfinite(fine[d]).argmin()
        run = np.searchsorted(targets, place, side="right") - 1
        raise breakdown(
            bundle.layout, source[runs.starts[run] + ((place - targets[run]) >> levels)]
        )

    layout = Layout(np.bincount(split.curve, weights=sizes).astype(np.intp), bundle.layout.closed)
    corners = targets[np.isin(source[runs.starts], bundle.corners)]
    if split.shift.any():
        lead = scheme.lead_after(split.shift, levels)
        corners += lead[layout.curve[corners]]
        order = layout.walk(-lead)
        for row in fine:  # One at a time, to spare memory.
            row[:] = row[order]
    return replace(bundle, layout=layout, samples=fine, corners=corners)


def breakdown(layout: Layout, sample: int) -> HermiteError:
    return HermiteError(
        f"the average gives no finite point and tangent near {layout.name(sample)}: a pair on "
        "the way is inadmissible, or its points are too close for float64"
    )


def _split(bundle: Bundle, order: int, pinned: bool) -> _Split:
    """Unroll closed curves, then cut all curves at their corners.

    A closed curve is continued past its seam for as far as the scheme reaches. If HB-LRm finds a
    corner on it, it is unrolled from there to there instead.
    """
    layout = bundle.layout
    shift = np.where(layout.closed & (order > 1), layout.first_among(bundle.corners), 0)
    pin = np.where(layout.closed, layout.count_in_curves(bundle.corners) > 0, pinned)
    overlap = np.where(layout.closed, np.where(pin, 1, order), 0)

    unrolled = Layout(layout.counts + overlap, np.zeros_like(layout.closed))
    source = layout.walk(shift, overlap)
    cuts = layout.mask(bundle.corners)[source]
    begins = np.flatnonzero((cuts & ~unrolled.is_end) | unrolled.is_start)
    stops = np.flatnonzero((cuts & ~unrolled.is_start) | unrolled.is_end)
    counts, curve = stops - begins + 1, unrolled.curve[begins]
    runs = Runs(
        starts=np.cumsum(counts) - counts,
        counts=counts,
        pin_start=pin[curve] | cuts[begins],
        pin_end=pin[curve] | cuts[stops],
        surplus=np.where(unrolled.is_end[stops], overlap[curve], 1),
    )
    return _Split(runs, source[ranges(begins, counts)], curve, shift)


def _require_enough_samples(layout: Layout, split: _Split, counts: Floats, order: int) -> None:
    if counts.min() < 2:
        sample = split.source[split.runs.starts[counts.argmin()]]
        raise HermiteError(
            f"too few points: with free ends, order {order} uses up the run from "
            f"{layout.name(sample)}; add points, or use ends='pinned'"
        )
