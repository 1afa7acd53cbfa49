"""HB-LRm, applied for as long as it leads to another curve than IHB would."""

import numpy as np

from ..bundle import Bundle
from ..vectors import Floats, Indices, dot, norm
from .adaptive import cubic_error, is_gentle
from .cubics import distance_to_cubic
from .scheme import Scheme
from .uniform import refine_uniformly


def smooth(bundle: Bundle, scheme: Scheme, tolerance: Floats, max_points: float = 5e7) -> Bundle:
    """Apply HB-LRm to each curve until IHB would take it to the same limit, within tolerance."""
    if scheme.order == 1:
        return bundle
    rough = _roughness(bundle) * scheme.order > tolerance
    if not rough.any():
        return bundle
    done, pending = np.flatnonzero(~rough), np.flatnonzero(rough)
    finer = refine_uniformly(bundle.select(pending), scheme, 1, True, max_points)
    both = bundle.select(done).followed_by(smooth(finer, scheme, tolerance[pending], max_points))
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
    kinks = distances_from(bundle, inner, before, after, np.full(len(inner), 0.5), cubics=True)
    # However sharp a kink is, smoothing it reaches no further than its neighbours.
    gaps = norm(layout.chords(bundle.points))
    roughness[inner] = np.maximum(roughness[inner], np.minimum(kinks, gaps[before] + gaps[inner]))
    return np.maximum.reduceat(roughness, layout.firsts)


def distances_from(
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
