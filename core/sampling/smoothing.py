"""How many levels of HB-LRm a curve needs until IHB would take it to the same limit."""

from collections.abc import Callable

import numpy as np

from ..bundle import Bundle
from ..errors import TooManyPointsError
from ..schemes.blocks import Runs, cut, in_blocks, refine_runs
from ..schemes.cubics import distance_to_cubic, power_form
from ..schemes.scheme import Scheme
from ..schemes.uniform import breakdown, refine_uniformly
from ..schemes.unrolling import Unrolled
from ..vectors import Floats, Indices, norm, ranges
from .deviation import cubic_error, is_gentle

# The windows of a curve that are followed to the next level are its roughest ones: this many, and
# one more for so many samples.
_FOLLOWED, _SAMPLES_FOR_ONE = 64, 100
_CURVES_AT_ONCE = 64  # More is faster, and takes more memory.
# Smoothing may take as many samples on the way as the result may have, and always this many.
AFFORDABLE = 2**21


def levels_needed(bundle: Bundle, scheme: Scheme, tolerances: Floats, max_points: float) -> Indices:
    """The levels after which further smoothing moves each curve by less than its tolerance.

    The roughest place decides, so only the windows around such places are refined to find out.
    """
    layout = bundle.layout
    levels = np.zeros(len(layout), dtype=np.intp)
    unrolled = Unrolled.of(bundle, scheme.order)
    coarse = unrolled.samples()
    for first in range(0, len(layout), _CURVES_AT_ONCE):
        own = slice(*np.searchsorted(unrolled.curve, [first, first + _CURVES_AT_ONCE]))
        samples, (windows, _) = coarse, cut(unrolled.runs[own], scheme.order, 0)
        source = unrolled.source[windows.starts]
        while True:
            roughness, curve = _roughness(samples, windows, bundle.dimension), layout.curve[source]
            if not np.isfinite(roughness).all():
                raise breakdown(layout, source[np.isfinite(roughness).argmin()])
            followed = _roughest(roughness * scheme.order, curve, tolerances, layout.counts)
            if not followed.size:
                break
            levels[np.unique(curve[followed])] += 1
            if (size := float(layout.counts @ 2.0**levels)) > max(max_points, AFFORDABLE):
                raise TooManyPointsError(size, max_points)
            samples = refine_runs(samples, windows[followed].whole(), scheme, 1)
            windows, owners = cut(windows[followed].refined(scheme, 1), scheme.order, 0)
            source = source[followed][owners]
    return levels


def smoothed(bundle: Bundle, scheme: Scheme, levels: Indices) -> Bundle:
    """Each curve after its number of levels."""
    return by_levels(bundle, levels, lambda part, count: refine_uniformly(part, scheme, count))


def by_levels(bundle: Bundle, levels: Indices, refine: Callable[[Bundle, int], Bundle]) -> Bundle:
    """Call `refine` with the curves of each number of levels, and restore their order."""
    counts = np.unique(levels).tolist()
    if len(counts) == 1:
        return refine(bundle, counts[0])
    fine = Bundle.chain([refine(bundle.select(np.flatnonzero(levels == n)), n) for n in counts])
    return fine.select(np.argsort(np.argsort(levels, kind="stable")))


def _roughest(roughness: Floats, curve: Indices, tolerances: Floats, counts: Indices) -> Indices:
    """The windows to follow: the roughest of each curve that has one beyond its tolerance."""
    order, first = np.lexsort((-roughness, curve)), np.searchsorted(curve, curve)
    rank, worst = np.argsort(order) - first, roughness[order[first]]
    quota = _FOLLOWED + counts // _SAMPLES_FOR_ONE
    return np.flatnonzero((worst > tolerances[curve]) & (rank < quota[curve]))


def _roughness(samples: Floats, windows: Runs, d: int) -> Floats:
    """For each window, how far a round of smoothing can still move it.

    Smoothing moves nothing where the curve is one cubic. So this is the largest distance of a
    sample from the cubic of its neighbours, or of a pair's limit curve from its own.
    """
    first = ranges(windows.starts, windows.counts - 1)
    bounds = np.cumsum(windows.counts - 1)
    third = first + 2
    third[bounds - 1] -= 1
    roughness = np.empty(len(first))
    for block in in_blocks(len(first)):
        (p0, v0), (p1, v1), (p2, v2) = (
            samples[: 2 * d].take(which, axis=1).reshape(2, d, -1)
            for which in (first[block], first[block] + 1, third[block])
        )
        chord, across = p1 - p0, p2 - p0
        kinks = distance_to_cubic(chord, power_form(across, v0, v2), 0.5)
        kinks[~is_gentle(across, v0, v2)] = np.inf
        # However sharp a kink is, smoothing it reaches no further than its neighbours.
        kinks = np.fmin(kinks, norm(chord) + norm(p2 - p1))
        kinks[third[block] == first[block] + 1] = 0
        roughness[block] = np.maximum(cubic_error(chord, v0, v1), kinks)
    return np.maximum.reduceat(roughness, bounds - (windows.counts - 1))
