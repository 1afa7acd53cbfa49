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
from ..vectors import Floats, Indices, Mask, dot, nearby_origins, norm, ranges
from .adaptive import cubic_error, is_gentle, refine_adaptively
from .cubics import distance_to_cubic
from .scheme import Scheme
from .uniform import refine_uniformly

_SMOOTHING_SHARE = _SAMPLING_SHARE = 1 / 8
_THINNING_SHARE = 1 - _SMOOTHING_SHARE - _SAMPLING_SHARE
# Distances of fewer roundings than this cannot be told from noise.
_ROUNDINGS = 64


def refine_to_tolerance(
    bundle: Bundle, scheme: Scheme, tolerance: float, cubics: bool, max_points: float
) -> Bundle:
    finest = _ROUNDINGS * FLOAT64.epsilon * np.abs(bundle.points).max()
    if tolerance < finest:
        raise HermiteError(
            f"a tolerance of {tolerance:g} cannot be met: at these coordinates float64 allows "
            f"{finest:.1g} at best"
        )
    if bundle.layout.size > max_points:
        raise TooManyPointsError(bundle.layout.size, max_points)
    with np.errstate(all="ignore"):
        if scheme.order == 1:
            return refine_adaptively(bundle, scheme, tolerance, cubics, max_points)[0]
        origins = nearby_origins(bundle.points, bundle.layout.firsts)
        bundle, ihb = bundle.shifted(-origins), replace(scheme, order=1)
        smooth = _smooth(bundle, scheme, _SMOOTHING_SHARE * tolerance, max_points)
        dense, places = refine_adaptively(
            smooth, ihb, _SAMPLING_SHARE * tolerance, cubics, max_points
        )
        if cubics:  # They are so few that thinning needs samples between them to judge by.
            places = _place_after_halving(dense, places, levels=2)
            dense = refine_uniformly(dense, ihb, 2, True, max_points)
        # One sample for each of the caller's stays, so attributes keep their course.
        anchors = dense.layout.mask(places[_counterparts(bundle, smooth)])
        kept = _thin(dense, anchors, _THINNING_SHARE * tolerance, cubics)
        return dense.keep(kept).shifted(origins)


def _place_after_halving(bundle: Bundle, samples: Indices, levels: int) -> Indices:
    """Where IHB puts these samples: each pair before them has become 2^levels."""
    pairs_before: Indices = np.searchsorted(bundle.layout.pairs[0], samples)
    return samples + (pairs_before << levels) - pairs_before


def _smooth(bundle: Bundle, scheme: Scheme, tolerance: float, max_points: float) -> Bundle:
    """Apply HB-LRm to each curve until IHB would take it to the same limit, within tolerance."""
    rough = _roughness(bundle) * scheme.order > tolerance
    if not rough.any():
        return bundle
    done, pending = np.flatnonzero(~rough), np.flatnonzero(rough)
    finer = refine_uniformly(bundle.select(pending), scheme, 1, True, max_points)
    both = bundle.select(done).followed_by(_smooth(finer, scheme, tolerance, max_points))
    return both.select(np.argsort(np.append(done, pending)))


def _roughness(bundle: Bundle) -> Floats:
    """For each curve, how far a round of smoothing can still move it.

    Smoothing moves nothing where the curve is one cubic. So this is the largest distance of a
    sample from the cubic of its neighbours, or of a pair's limit curve from its own.
    """
    layout = bundle.layout
    inner = np.flatnonzero(~(layout.is_start | layout.is_end | layout.mask(bundle.corners)))
    before, after = layout.preceding[inner], layout.following[inner]
    roughness = np.zeros(layout.size)
    roughness[layout.pairs[0]] = cubic_error(*bundle.pairs())
    kinks = _distances(bundle, inner, before, after, np.full(len(inner), 0.5), cubics=True)
    # However sharp a kink is, smoothing it reaches no further than its neighbours.
    gaps = norm(layout.chords(bundle.points))
    roughness[inner] = np.maximum(roughness[inner], np.minimum(kinks, gaps[before] + gaps[inner]))
    return np.maximum.reduceat(roughness, layout.firsts)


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
        distances = _distances(dense, inner, start[stretch], end[stretch], share, cubics)
        split = np.unique(stretch[distances > tolerance])
        start, end, gaps = start[split], end[split], gaps[split]
        middle = start + gaps // 2
        kept[middle] = True
        start, end = np.concatenate([start, middle]), np.concatenate([middle, end])
        gaps = np.concatenate([gaps // 2, gaps - gaps // 2])
    return kept


def _distances(
    bundle: Bundle, samples: Indices, start: Indices, end: Indices, share: Floats, cubics: bool
) -> Floats:
    """How far samples are from the line or cubic between two others, about `share` along it.

    Infinite where those two make a poor pair, so that a result can always be refined again.
    """
    chord, v0, v1 = bundle.between(start, end)
    target = bundle.points.take(samples, axis=1) - bundle.points.take(start, axis=1)
    if cubics:
        distances = distance_to_cubic(target, chord, v0, v1, share)
    else:
        distances = norm(target - (dot(target, chord) / dot(chord, chord)).clip(0, 1) * chord)
    return np.where(np.isfinite(distances) & is_gentle(chord, v0, v1), distances, np.inf)
