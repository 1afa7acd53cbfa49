"""Refinement to a distance from the limit curve, in place of a number of levels.

IHB needs `refine_adaptively` alone. HB-LRm takes three steps, which share the tolerance: smooth
until the rest of its work is negligible, sample the curve densely, and drop the samples that the
lines or cubics between the others make needless.
"""

from dataclasses import replace

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..estimation.repeats import FLOAT64
from ..layout import Layout
from ..vectors import Indices, Mask, nearby_origins, norm, ranges
from .adaptive import CUBICS, LINES, refine_adaptively
from .arcs import refine_to_arcs
from .scheme import Scheme
from .smoothing import distances_from, smooth
from .uniform import refine_uniformly

_SMOOTHING_SHARE = _SAMPLING_SHARE = 1 / 8
_THINNING_SHARE = 1 - _SMOOTHING_SHARE - _SAMPLING_SHARE
# Distances of fewer roundings than this cannot be told from noise.
_ROUNDINGS = 64


def refine_to_tolerance(
    bundle: Bundle, scheme: Scheme, tolerance: float, segments: str, max_points: float
) -> Bundle:
    finest = _ROUNDINGS * FLOAT64.epsilon * np.abs(bundle.points).max()
    if tolerance < finest:
        raise HermiteError(
            f"a tolerance of {tolerance:g} cannot be met: at these coordinates float64 allows "
            f"{finest:.1g} at best"
        )
    if segments == "arcs":
        with np.errstate(all="ignore"):
            return refine_to_arcs(bundle, scheme, tolerance, max_points)
    cubics = segments == "cubics"
    measure = CUBICS if cubics else LINES
    if bundle.layout.size > max_points:
        raise TooManyPointsError(bundle.layout.size, max_points)
    with np.errstate(all="ignore"):
        if scheme.order == 1:
            return refine_adaptively(bundle, scheme, measure, tolerance, max_points)[0]
        origins = nearby_origins(bundle.points, bundle.layout.firsts)
        bundle, ihb = bundle.shifted(-origins), replace(scheme, order=1)
        smoothed = smooth(
            bundle, scheme, np.full(len(bundle.layout), _SMOOTHING_SHARE * tolerance), max_points
        )
        dense, places = refine_adaptively(
            smoothed, ihb, measure, _SAMPLING_SHARE * tolerance, max_points
        )
        if cubics:  # They are so few that thinning needs samples between them to judge by.
            places = _place_after_halving(dense, places, levels=2)
            dense = refine_uniformly(dense, ihb, 2, True, max_points)
        # One sample for each of the caller's stays, so attributes keep their course.
        anchors = dense.layout.mask(places[_counterparts(bundle, smoothed)])
        kept = _thin(dense, anchors, _THINNING_SHARE * tolerance, cubics)
        return dense.keep(kept).shifted(origins)


def _place_after_halving(bundle: Bundle, samples: Indices, levels: int) -> Indices:
    """Where IHB puts these samples: each pair before them has become 2^levels."""
    pairs_before: Indices = np.searchsorted(bundle.layout.pairs[0], samples)
    return samples + (pairs_before << levels) - pairs_before


def _counterparts(coarse: Bundle, fine: Bundle) -> Indices:
    """The samples of `fine` that stand for those of `coarse`: as many in each run, evenly."""

    def landmarks(bundle: Bundle) -> Indices:
        layout = bundle.layout
        ends = layout.lasts[~layout.closed]
        return np.sort(np.concatenate([layout.firsts, bundle.corners, ends, [layout.size]]))

    places = np.interp(np.arange(coarse.layout.size), landmarks(coarse), landmarks(fine))
    return np.union1d(places.astype(np.intp), landmarks(fine)[:-1])


def _thin(dense: Bundle, kept: Mask, tolerance: float, cubics: bool) -> Mask:
    """Halve the stretches between `kept` samples until each is near its line or cubic."""
    layout, kept = dense.layout, kept.copy()
    anchors = np.flatnonzero(kept)
    first, second = Layout(layout.count_in_curves(anchors), layout.closed).pairs
    start, end = anchors[first], anchors[second]
    # Across the seam of a closed curve, `end` is its first sample.
    gaps = np.where(end > start, end, layout.lasts[layout.curve[start]] + 1) - start
    travelled = np.append(0, np.cumsum(norm(layout.chords(dense.points))))

    while (long := gaps > 1).any():
        start, end, gaps = start[long], end[long], gaps[long]
        inner = ranges(start + 1, gaps - 1)
        stretch = np.repeat(np.arange(len(start)), gaps - 1)
        origin = travelled[start][stretch]
        share = (travelled[inner] - origin) / (travelled[start + gaps][stretch] - origin)
        distances = distances_from(dense, inner, start[stretch], end[stretch], share, cubics)
        split = np.unique(stretch[distances > tolerance])
        start, end, gaps = start[split], end[split], gaps[split]
        middle = start + gaps // 2
        kept[middle] = True
        start, end = np.concatenate([start, middle]), np.concatenate([middle, end])
        gaps = np.concatenate([gaps // 2, gaps - gaps // 2])
    return kept
