"""What a fit has to stay near: the points, and guides on the curve between those far apart."""

from dataclasses import dataclass

import numpy as np

from ...estimation.tangents import estimate_tangents
from ...layout import Layout
from ...vectors import Floats, Indices, Mask, angle, mirror, norm, ranges, reject, unit
from .distances import halved
from .junctions import Junctions
from .trace import STRIDE, Trace

_DEPTH = 3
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
    places: Indices  # of the samples, and one past the last target
    courses: Floats  # the attributes that vary, in units of what they may be missed by
    trusted: Mask  # for each sample, whether its tangent is a good first guess

    @classmethod
    def of(cls, trace: Trace, corners: Mask, junctions: Junctions) -> "Targets":
        layout, gaps = trace.layout, trace.gaps
        doubts, estimated = _doubts(trace, corners, junctions)
        counts = _divisions(trace)
        places = np.append(0, np.cumsum(counts))
        pair = np.repeat(np.arange(layout.size), counts)
        shares = ranges(0 * counts, counts) / counts[pair]
        guides = np.flatnonzero(shares > 0)
        own = pair[guides]

        divided = np.flatnonzero(counts > 1)
        chord, v0, v1 = trace.bundle.between(divided, layout.following[divided])
        # Points on a line or an arc say more than an estimate does.
        known = junctions.exact.any(axis=0) & estimated
        v0 = np.where(known[divided], junctions.exact[:, divided], v0)
        v1 = np.where(known[divided], mirror(v0, unit(chord)), v1)
        stations = halved(chord, v0, v1, _DEPTH)[0]
        steps = (shares[guides] * 2**_DEPTH).astype(np.intp)
        offsets = stations[:, steps, np.searchsorted(divided, own)]
        # In so far as a bulge is in doubt, the chord is the better guess.
        slack = np.zeros(len(pair))
        slack[guides] = 0.3 * (~known * gaps * np.maximum(doubts, doubts[layout.following]))[own]
        bulge = reject(offsets, unit(trace.chords[:, own]))
        points = trace.points.take(pair, axis=1)
        points[:, guides] += offsets - unit(bulge) * np.minimum(norm(bulge), slack[guides])

        weights = np.where(shares > 0, _GUIDE_WEIGHT / (1 + slack) ** 2, 1.0)
        spacious = np.minimum(gaps[layout.preceding], np.where(layout.is_end, np.inf, gaps)) > 8
        trusted = spacious & (doubts == 0)
        values = trace.bundle.samples[2 * trace.bundle.dimension :]
        values, courses = (
            v[:, pair] + shares * layout.chords(v)[:, pair] for v in (values, _courses(trace))
        )
        own_layout = Layout(np.add.reduceat(counts, layout.firsts), layout.closed)
        return cls(
            own_layout, points, pair, values, slack, weights, shares == 0, places, courses, trusted
        )

    def samples_of(self, start: Indices, stop: Indices) -> tuple[Indices, Indices]:
        """The input pairs in runs of targets: the first, and one past the last."""
        return self.sample[start], self.sample[stop - 1] + ~self.layout.is_end[stop - 1]


def _divisions(trace: Trace) -> Indices:
    """Into how many parts each pair is cut: more, the more the curve could do unseen there."""
    layout, gaps = trace.layout, trace.gaps
    before, after = layout.preceding, layout.following
    turns = np.maximum(trace.slopes, trace.turns(trace.points, before, after) / 2)
    shortest = np.where(layout.is_end, np.inf, gaps)
    for _ in range(2):
        turns = np.maximum(turns, np.maximum(turns[before], turns[after]))
        shortest = np.minimum(shortest, np.minimum(shortest[before], shortest[after]))
    unseen = np.maximum(
        gaps * turns, np.where(layout.counts[layout.curve] < 8, gaps, gaps / shortest / 2)
    )
    levels = np.searchsorted([1.5, 4, 16], np.minimum(unseen, gaps))
    divisions: Indices = 2**levels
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


def _courses(trace: Trace) -> Floats:
    layout = trace.layout
    values = trace.bundle.samples[2 * trace.bundle.dimension :]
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
