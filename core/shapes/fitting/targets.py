"""What a fit has to stay near: the points, and guides on the curve between those far apart."""

from dataclasses import dataclass

import numpy as np

from ...estimation.tangents import estimate_tangents
from ...layout import Layout
from ...vectors import Floats, Indices, Mask, angle, mirror, norm, ranges, reject, unit
from .distances import halved
from .junctions import Junctions
from .trace import STRIDE, Trace

# A pair is halved once for each of these, in tolerances, by which a fit could stray in it.
_UNSEEN = (1.5, 4, 16)
_FEW = 8
# Between points this many tolerances apart, noise hardly turns an estimated tangent.
_SPACIOUS = 8
# Turning a pair's tangents moves its curve by about this share of the angle times its length.
_SWING = 0.3
# By so many tolerances more may a guide be missed that is in doubt.
_MOST_SLACK = 0.25
# A guide was not measured, and counts for less than a point.
_GUIDE_WEIGHT = 0.3
# An estimate that is wrong at one sample is wrong by at most this share at the next.
_RIPPLE = 0.4
_RIPPLES = 20
# Attributes keep their course to this share of their range, or to this many times their noise.
_COURSE, _NOISES = 0.03, 8
_ENOUGH_TO_TELL_NOISE = 32


@dataclass(frozen=True, eq=False)
class Targets:
    """In order along the curves. Each sample is followed by the guides of the pair after it."""

    layout: Layout
    points: Floats
    sample: Indices  # the one that each is, or follows
    values: Floats  # the attributes
    slack: Floats  # by how much more than the tolerance each may be missed
    weights: Floats
    is_sample: Mask
    places: Indices  # of the samples
    courses: Floats  # the attributes that vary, in units of what they may be missed by
    trusted: Mask  # for each sample, whether its tangent is a good first guess

    @classmethod
    def of(cls, trace: Trace, corners: Mask, junctions: Junctions) -> "Targets":
        layout, gaps, counts = trace.layout, trace.gaps, _divisions(trace)
        pair = np.repeat(np.arange(layout.size), counts)
        shares = ranges(0 * counts, counts) / counts[pair]
        guides = shares > 0

        doubts, estimated = _doubts(trace, corners, junctions)
        # Points on a line or an arc say more than an estimate does.
        exact = junctions.exact * estimated
        leeway = _SWING * gaps * np.maximum(doubts, doubts[layout.following]) * ~exact.any(axis=0)
        points, slack = trace.points.take(pair, axis=1), leeway[pair].clip(max=_MOST_SLACK) * guides
        points[:, guides] += _guides(trace, pair[guides], shares[guides], exact, leeway)

        def spread(values: Floats) -> Floats:
            return values[:, pair] + shares * layout.chords(values)[:, pair]

        attributes = trace.bundle.samples[2 * trace.bundle.dimension :]
        shorter_gaps = np.minimum(gaps[layout.preceding], np.where(layout.is_end, np.inf, gaps))
        return cls(
            layout=Layout(np.add.reduceat(counts, layout.firsts), layout.closed),
            points=points,
            sample=pair,
            values=spread(attributes),
            slack=slack,
            weights=np.where(guides, _GUIDE_WEIGHT / (1 + slack) ** 2, 1.0),
            is_sample=~guides,
            places=np.cumsum(counts) - counts,
            courses=spread(_courses(layout, attributes)),
            trusted=(shorter_gaps > _SPACIOUS) & (doubts == 0),
        )

    def samples_of(self, start: Indices, stop: Indices) -> tuple[Indices, Indices]:
        """The input pairs in runs of targets: the first, and one past the last."""
        return self.sample[start], self.sample[stop - 1] + ~self.layout.is_end[stop - 1]


def _guides(trace: Trace, pairs: Indices, shares: Floats, exact: Floats, leeway: Floats) -> Floats:
    """Points at these shares of the pairs' curves, from the first points of the pairs."""
    divided, pair = np.unique(pairs, return_inverse=True)
    chord, v0, v1 = trace.bundle.between(divided, trace.layout.following[divided])
    u, known = unit(chord), exact[:, divided].any(axis=0)
    v0 = np.where(known, exact[:, divided], v0)
    v1 = np.where(known, mirror(v0, u), v1)
    offsets = halved(chord, v0, v1, len(_UNSEEN))[0]
    # Where half a bulge is in doubt, the chord is the better guess. A curve between the two would
    # be neither what was drawn nor what was measured.
    bulges = reject(offsets, u[:, None])
    offsets -= bulges * (norm(bulges).max(axis=0) < 2 * leeway[divided])
    guides: Floats = offsets[:, (shares * 2 ** len(_UNSEEN)).astype(np.intp), pair]
    return guides


def _divisions(trace: Trace) -> Indices:
    """Into how many parts each pair is cut: more, the more a fit could do unseen there.

    That is near a bend, in a gap among closer points, and on a curve of few points.
    """
    layout, gaps = trace.layout, trace.gaps
    before, after = layout.preceding, layout.following
    turns = np.maximum(trace.slopes, trace.turns(trace.points, before, after) / 2)
    shortest = np.where(layout.is_end, np.inf, gaps)
    for _ in range(2):
        turns = np.maximum(turns, np.maximum(turns[before], turns[after]))
        shortest = np.minimum(shortest, np.minimum(shortest[before], shortest[after]))
    alone = np.where(layout.counts[layout.curve] < _FEW, gaps, gaps / shortest / 2)
    unseen = np.minimum(np.maximum(gaps * turns, alone), gaps)
    divisions: Indices = 2 ** np.searchsorted(_UNSEEN, unseen)
    return divisions


def _doubts(trace: Trace, corners: Mask, junctions: Junctions) -> tuple[Floats, Mask]:
    """The angle by which each tangent may be wrong, and whether it is a mere estimate.

    An estimate that takes the curve for smooth ripples around a corner and a junction, and beside
    a short chord it follows the noise of that.
    """
    layout, gaps, tangents = trace.layout, trace.gaps, trace.bundle.tangents
    before, after = layout.preceding, layout.following
    shorter, longer = np.minimum(gaps, gaps[before]), np.maximum(gaps, gaps[before])
    huddled = (shorter < 2 * STRIDE) & (longer > np.maximum(2 * shorter, STRIDE)) & ~layout.is_end
    doubts = huddled * np.where(gaps > gaps[before], trace.slopes, trace.slopes[before])
    doubts[junctions.samples] += 2 * angle(junctions.tangents, tangents[:, junctions.samples])
    estimated = np.zeros(layout.size, dtype=bool)
    if doubts.any() or junctions.exact.any():
        estimated = _is_estimate(trace)[layout.curve]
    doubts *= estimated

    doubts += (corners & ~trace.marked) * trace.turns(trace.points, before, after)
    for _ in range(_RIPPLES if doubts.any() else 0):
        passed = _RIPPLE * doubts * ~trace.marked
        doubts = np.maximum(doubts, np.maximum(passed[before], passed[after]))
    return doubts, estimated


def _is_estimate(trace: Trace) -> Mask:
    """For each curve, whether its tangents say nothing that its points do not."""
    layout, same = trace.layout, np.zeros(len(trace.layout), dtype=bool)
    for method in ("fair", "circle", "geodesic"):
        leaving = estimate_tangents(trace.points, layout, trace.marked, method)[0]
        differing = norm(leaving - trace.bundle.tangents) > 1e-5
        same |= layout.count_in_curves(np.flatnonzero(differing)) <= layout.counts // 20
    return same


def _courses(layout: Layout, values: Floats) -> Floats:
    low, high = (f.reduceat(values, layout.firsts, axis=1) for f in (np.minimum, np.maximum))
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
