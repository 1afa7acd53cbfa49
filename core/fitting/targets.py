"""What a fit has to stay near: the points, and guides on the curve between those far apart."""

from dataclasses import dataclass

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, mirror, norm, ranges, reject, unit
from .distances import halved
from .junctions import Junctions
from .observations import STRIDE, Observations

# A pair is halved once for each of these, in tolerances, by which a fit could stray in it.
# Lower values follow the curve between points more closely, and take longer.
_UNSEEN = (1.5, 4, 16)
_FEW = 8  # On a curve of fewer points, a fit could stray in any pair.
# Between points this many tolerances apart, noise hardly turns an estimated tangent.
_SPACIOUS = 8
# Turning a pair's tangents moves its curve by about this share of the angle times its length.
_SWING = 0.3
# By so many tolerances more may a guide be missed that is uncertain. More saves samples,
# and lets the fit leave the curve between points.
_MOST_ALLOWANCE = 0.25
# A guide was not measured, and counts for less than a point.
_GUIDE_WEIGHT = 0.3
# An estimate that is wrong at one sample is wrong by at most this share at the next.
_RIPPLE = 0.4
_RIPPLES = 20  # Beyond so many samples, nothing of that is left.
# Attributes keep their course to this share of their range, or to this many times their noise.
# Less takes samples that the shape does not need.
_COURSE, _NOISES = 0.03, 8
_ENOUGH_TO_TELL_NOISE = 32  # points; among fewer, a wavering value was meant


@dataclass(frozen=True, eq=False)
class Targets:
    """In order along the curves. Each sample is followed by the guides of the pair after it."""

    layout: Layout
    points: Floats
    sample: Indices  # the one that each is, or follows
    values: Floats  # the attributes
    allowance: Floats  # by how much more than the tolerance each may be missed
    weights: Floats
    is_sample: Mask
    places: Indices  # of the samples
    courses: Floats  # the attributes that vary, in units of what they may be missed by
    trusted: Mask  # for each sample, whether its tangent is a good first guess

    @classmethod
    def of(cls, observed: Observations, corners: Mask, junctions: Junctions) -> "Targets":
        layout, gaps, counts = observed.layout, observed.gaps, _divisions(observed)
        pair = np.repeat(np.arange(layout.size), counts)
        shares = ranges(0 * counts, counts) / counts[pair]
        guides = shares > 0

        uncertainty = _uncertainty(observed, corners, junctions)
        # Points on a line or an arc say more than an estimate does.
        exact = junctions.exact * observed.estimated
        leeway = (
            _SWING
            * gaps
            * np.maximum(uncertainty, uncertainty[layout.following])
            * ~exact.any(axis=0)
        )
        points, allowance = (
            observed.points.take(pair, axis=1),
            leeway[pair].clip(max=_MOST_ALLOWANCE) * guides,
        )
        points[:, guides] += _guides(observed, pair[guides], shares[guides], exact, leeway)

        def spread(values: Floats) -> Floats:
            return values[:, pair] + shares * layout.chords(values)[:, pair]

        attributes = observed.bundle.samples[2 * observed.bundle.dimension :]
        shorter_gaps = np.minimum(gaps[layout.preceding], np.where(layout.is_end, np.inf, gaps))
        return cls(
            layout=Layout(np.add.reduceat(counts, layout.firsts), layout.closed),
            points=points,
            sample=pair,
            values=spread(attributes),
            allowance=allowance,
            weights=np.where(guides, _GUIDE_WEIGHT / (1 + allowance) ** 2, 1.0),
            is_sample=~guides,
            places=np.cumsum(counts) - counts,
            courses=spread(_courses(layout, attributes)),
            trusted=(shorter_gaps > _SPACIOUS) & (uncertainty == 0),
        )

    def samples_of(self, start: Indices, stop: Indices) -> tuple[Indices, Indices]:
        """The input pairs in runs of targets: the first, and one past the last."""
        return self.sample[start], self.sample[stop - 1] + ~self.layout.is_end[stop - 1]


def _guides(
    observed: Observations, pairs: Indices, shares: Floats, exact: Floats, leeway: Floats
) -> Floats:
    """Points at these shares of the pairs' curves, from the first points of the pairs."""
    divided, pair = np.unique(pairs, return_inverse=True)
    chord, v0, v1 = observed.bundle.between(divided, observed.layout.following[divided])
    u, known = unit(chord), exact[:, divided].any(axis=0)
    v0 = np.where(known, exact[:, divided], v0)
    v1 = np.where(known, mirror(v0, u), v1)
    offsets = halved(chord, v0, v1, len(_UNSEEN))[0]
    # Where half a bulge is uncertain, the chord is the better guess. A curve between the two would
    # be neither what was drawn nor what was measured.
    bulges = reject(offsets, u[:, None])
    offsets -= bulges * (norm(bulges).max(axis=0) < 2 * leeway[divided])
    guides: Floats = offsets[:, (shares * 2 ** len(_UNSEEN)).astype(np.intp), pair]
    return guides


def _divisions(observed: Observations) -> Indices:
    """Into how many parts each pair is cut: more, the more a fit could do unseen there.

    That is near a bend, in a gap among closer points, and on a curve of few points.
    """
    layout, gaps = observed.layout, observed.gaps
    before, after = layout.preceding, layout.following
    turns = np.maximum(observed.slopes, observed.turns(observed.points, before, after) / 2)
    shortest = np.where(layout.is_end, np.inf, gaps)
    for _ in range(2):
        turns = np.maximum(turns, np.maximum(turns[before], turns[after]))
        shortest = np.minimum(shortest, np.minimum(shortest[before], shortest[after]))
    alone = np.where(layout.counts[layout.curve] < _FEW, gaps, gaps / shortest / 2)
    unseen = np.minimum(np.maximum(gaps * turns, alone), gaps)
    divisions: Indices = 2 ** np.searchsorted(_UNSEEN, unseen)
    return divisions


def _uncertainty(observed: Observations, corners: Mask, junctions: Junctions) -> Floats:
    """The angle by which each tangent may be wrong.

    An estimate that takes the curve for smooth ripples around a corner and a junction, and beside
    a short chord it follows the noise of that.
    """
    layout, gaps, tangents = observed.layout, observed.gaps, observed.bundle.tangents
    before, after = layout.preceding, layout.following
    shorter, longer = np.minimum(gaps, gaps[before]), np.maximum(gaps, gaps[before])
    crowded = (shorter < 2 * STRIDE) & (longer > np.maximum(2 * shorter, STRIDE)) & ~layout.is_end
    uncertainty: Floats = crowded * np.where(
        gaps > gaps[before], observed.slopes, observed.slopes[before]
    )
    uncertainty[junctions.samples] += 2 * angle(junctions.tangents, tangents[:, junctions.samples])
    uncertainty *= observed.estimated

    uncertainty += (corners & ~observed.marked) * observed.turns(observed.points, before, after)
    for _ in range(_RIPPLES if uncertainty.any() else 0):
        passed = _RIPPLE * uncertainty * ~observed.marked
        uncertainty = np.maximum(uncertainty, np.maximum(passed[before], passed[after]))
    return uncertainty


def _courses(layout: Layout, values: Floats) -> Floats:
    low, high = layout.bounds(values)
    varying = (high > low).any(axis=1)
    values, low, high = values[varying], low[varying], high[varying]
    third = layout.chords(layout.chords(layout.chords(values)))
    # The third differences of white noise are 3.6 times its size, on average.
    noise = np.add.reduceat(np.abs(third), layout.firsts, axis=1) / (3.6 * layout.counts)
    noise *= layout.counts >= _ENOUGH_TO_TELL_NOISE
    rounding = 1e-6 * np.maximum(high, -low) + 1e-300
    allowed = np.maximum(_COURSE * (high - low) + rounding, _NOISES * noise)
    courses: Floats = values / allowed[:, layout.curve]
    return courses
