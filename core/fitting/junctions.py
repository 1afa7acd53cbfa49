"""Where exact lines and arcs end. With a sample held there, the fit gives them back exactly."""

from typing import NamedTuple

import numpy as np

from ..geometry.circles import Circles, circle_tangent, mismatch
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, dot, mirror, norm, ranges, unit
from .observations import Observations

# In tolerances. Shorter lines and arcs are details, which the fit may merge. Less keeps more of
# them exact, at two samples each.
_LONG = 20.0
# What follows a line or an arc must be this many times further from being one. With less, each
# stretch of a finely sampled curve would be an arc.
_CONTRAST = 8
# Past this turn into what follows, a line is a step in a staircase.
_SMOOTH = np.radians(25)
# Angles below the first are none, and those above the second were meant. Between, neither is sure.
_STRAIGHT, _BENT = 1e-6, 1e-3
# In roundings, how far a run's points may be from its circle. More would pass a slow spiral.
_MOST_OFF = 32
# In tolerances, how near two circles must come to touch. The fit has that much less room there.
_TOUCHING = 0.1


class Junctions(NamedTuple):
    samples: Indices  # each junction is at its sample, or between that and the one before
    points: Floats
    tangents: Floats
    exact: Floats  # the tangent at the start of each pair on a line or an arc; 0 for the others


class _Arcs(NamedTuple):
    """Runs of pairs that lie on one line or circle each."""

    first: Indices
    last: Indices
    counts: Indices  # of pairs
    starts: Circles
    ends: Circles

    def pairs(self, observed: Observations) -> tuple[Indices, Indices]:
        """The arc of each of their pairs, and its first sample."""
        arc = np.repeat(np.arange(len(self.first)), self.counts)
        return arc, observed.onwards(self.first[arc], ranges(0 * self.counts, self.counts))


class _Places(NamedTuple):
    samples: Indices
    points: Floats
    tangents: Floats


def find_junctions(observed: Observations, corners: Mask) -> Junctions:
    layout = observed.layout
    breaks = corners | layout.is_start | layout.is_end
    off_circle = _off_circle(observed, breaks)
    arcs = _find_arcs(observed, off_circle < 1)
    drawn = _ends_of_straights(observed, breaks, layout.mask(arcs.pairs(observed)[1]))
    places = [
        *_ends_of_arcs(observed, arcs, breaks, off_circle),
        _Places(drawn, observed.points[:, drawn], observed.bundle.tangents[:, drawn]),
    ]
    samples, points, tangents = (np.hstack(part) for part in zip(*places, strict=True))
    samples, once = np.unique(samples, return_index=True)
    return Junctions(samples, points[:, once], tangents[:, once], _exact_tangents(observed, arcs))


def _find_arcs(observed: Observations, is_round: Mask) -> _Arcs:
    """A pair `is_round` if it lies on one circle with the two points around it."""
    layout = observed.layout
    first, counts = _runs(layout, is_round)
    # Any four points that are symmetric lie on a circle, so it takes five.
    first, counts = layout.preceding[first[counts > 1]], counts[counts > 1] + 2
    is_circle = np.logical_and.reduceat(is_round, layout.firsts)
    first = np.append(first, layout.firsts[is_circle])
    counts = np.append(counts, layout.counts[is_circle])
    starts, ends, true = _circles(observed, first, counts)
    first, counts = first[true], counts[true]
    return _Arcs(first, observed.onwards(first, counts), counts, starts.take(true), ends.take(true))


def _exact_tangents(observed: Observations, arcs: _Arcs) -> Floats:
    arc, pairs = arcs.pairs(observed)
    origin, tangent, _ = arcs.starts.take(arc)
    chord = np.where(pairs != arcs.first[arc], unit(observed.points[:, pairs] - origin), tangent)
    exact = np.zeros_like(observed.points)
    exact[:, pairs] = unit(mirror(tangent, chord))
    return exact


def _ends_of_arcs(
    observed: Observations, arcs: _Arcs, breaks: Mask, off_circle: Floats
) -> list[_Places]:
    """Where long arcs run smoothly into each other, out of a free curve, and into one."""
    first, last, _, starts, ends = arcs
    arc, pairs = arcs.pairs(observed)
    is_long = np.bincount(arc, observed.gaps[pairs], len(first)) > _LONG
    opens, closes = _smooth_ends(observed, arcs, breaks, off_circle)

    # Where two of them meet, they must agree on one junction.
    left, right = _neighbours(observed.layout, arcs, breaks)
    meetings, agreed = _meet(ends.take(left), starts.take(right))
    met = agreed & closes[left] & opens[right] & (is_long[left] | is_long[right])
    settled = agreed | (last[left] == first[right])
    closes[left[settled]] = opens[right[settled]] = False
    opens, closes = opens & is_long, closes & is_long
    return [
        _Places(first[right[met]], meetings.point[:, met], meetings.tangent[:, met]),
        _Places(first[opens], observed.points[:, first[opens]], starts.tangent[:, opens]),
        _Places(last[closes], observed.points[:, last[closes]], ends.tangent[:, closes]),
    ]


def _smooth_ends(
    observed: Observations, arcs: _Arcs, breaks: Mask, off_circle: Floats
) -> tuple[Mask, Mask]:
    """Whether each arc starts, and whether it ends, smoothly at what is clearly another curve."""
    before, u = observed.layout.preceding, unit(observed.chords)
    may_end = ~breaks & (np.maximum(off_circle, off_circle[before]) > _CONTRAST)
    opens = may_end[arcs.first] & (angle(u[:, before[arcs.first]], arcs.starts.tangent) < _SMOOTH)
    closes = may_end[arcs.last] & (angle(u[:, arcs.last], arcs.ends.tangent) < _SMOOTH)
    return opens, closes


def _neighbours(layout: Layout, arcs: _Arcs, breaks: Mask) -> tuple[Indices, Indices]:
    """The arcs that another follows, at once or after one pair, and those others."""
    first, last = arcs.first, arcs.last
    starting = np.full(layout.size, -1)
    starting[first] = np.arange(len(first))
    next_one = np.where(starting[last] >= 0, starting[last], starting[layout.following[last]])
    left = np.flatnonzero((next_one >= 0) & ~breaks[last] & ~breaks[first[next_one]])
    return left, next_one[left]


def _off_circle(observed: Observations, breaks: Mask) -> Floats:
    """How far each pair and the two points around it are from one circle, in roundings."""
    before, after = observed.layout.preceding, observed.layout.following
    tangents = circle_tangent(observed.chords, -observed.chords[:, before])
    misfits = mismatch(observed.chords, tangents, tangents[:, after])
    shortest = np.minimum(observed.gaps, np.minimum(observed.gaps[before], observed.gaps[after]))
    excess = misfits * shortest / (4 * observed.rounding[observed.layout.curve])
    return np.where(breaks | breaks[after], np.inf, excess)


def _runs(layout: Layout, flags: Mask) -> tuple[Indices, Indices]:
    """Where runs of flagged samples start, and their lengths. An unbroken ring has no start."""
    order = layout.walk(np.where(layout.closed, layout.first_among(np.flatnonzero(~flags)), 0))
    turned = flags[order] & ~np.logical_and.reduceat(flags, layout.firsts)[layout.curve]
    edges = np.flatnonzero(np.diff(turned, prepend=False, append=False))
    return order[edges[::2]], edges[1::2] - edges[::2]


def _circles(
    observed: Observations, first: Indices, counts: Indices
) -> tuple[Circles, Circles, Indices]:
    """The circles of runs of pairs, at their starts and ends, and which hold all their points."""
    layout = observed.layout
    start, early, late, end = (
        observed.points[:, observed.onwards(first, counts * third // 3)] for third in range(4)
    )
    starts, backwards = Circles.through(start, early, late), Circles.through(end, late, early)
    run = np.repeat(np.arange(len(first)), counts + 1)
    samples = observed.onwards(first[run], ranges(0 * counts, counts + 1))
    off = norm(starts.take(run).misses(observed.points[:, samples]))
    strays = np.bincount(
        run, off > _MOST_OFF * observed.rounding[layout.curve[samples]], len(first)
    )
    return starts, backwards._replace(tangent=-backwards.tangent), np.flatnonzero(strays == 0)


def _meet(ends: Circles, starts: Circles) -> tuple[Circles, Mask]:
    """Where circles have one tangent, between the end of one and the start of the other."""
    gap, change = norm(starts.point - ends.point), ends.curvature - starts.curvature
    onward = gap / 2
    for _ in range(3):
        left, right = ends.advanced(onward), starts.advanced(onward - gap)
        shift = dot(right.tangent - left.tangent, change) / dot(change, change).clip(1e-300)
        onward = (onward + shift).clip(0, gap)
    flatter = norm(left.curvature) < norm(right.curvature)
    meetings = Circles(*np.where(flatter, left, right))
    is_parallel = norm(left.tangent - right.tangent) < _BENT
    return meetings, is_parallel & (norm(left.point - right.point) < _TOUCHING)


def _ends_of_straights(observed: Observations, breaks: Mask, exact: Mask) -> Indices:
    """The smooth ends of long pairs that their own tangents make straight, as in a drawing."""
    before = observed.layout.preceding
    straight = (observed.slopes < _STRAIGHT) & (observed.gaps > _LONG) & ~exact
    bent = observed.slopes > _BENT
    smooth = ~breaks & (angle(observed.arriving, observed.bundle.tangents) < _STRAIGHT)
    return np.flatnonzero(smooth & ((straight & bent[before]) | (straight[before] & bent)))
