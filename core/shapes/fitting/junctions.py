"""Where exact lines and arcs end. With a sample held there, the fit gives them back exactly."""

from typing import NamedTuple

import numpy as np

from ...layout import Layout
from ...vectors import Floats, Indices, Mask, angle, dot, mirror, norm, ranges, unit
from .circles import Circles, circle_tangent
from .trace import Trace

# In tolerances. Shorter lines and arcs are details, which the fit may merge.
_LONG = 20.0
# What follows a line or an arc must be this many times further from being one.
_CONTRAST = 8
# Past this turn into what follows, a line is a step in a staircase.
_SMOOTH = np.radians(25)
_STRAIGHT, _BENT = 1e-6, 1e-3


class Junctions(NamedTuple):
    samples: Indices  # each junction is at its sample, or between that and the one before
    points: Floats
    tangents: Floats
    exact: Floats  # the tangent at the start of each pair on a line or an arc; 0 for the others


def find_junctions(trace: Trace, corners: Mask) -> Junctions:
    layout = trace.layout
    before, after = layout.preceding, layout.following
    breaks = corners | layout.is_start | layout.is_end
    excess = _off_circle(trace, breaks)

    # Any four points that are symmetric lie on a circle, so it takes five.
    calm = excess < 1
    first, counts = _runs(layout, calm)
    first, counts = before[first[counts > 1]], counts[counts > 1] + 2
    whole = np.logical_and.reduceat(calm, layout.firsts)
    first = np.append(first, layout.firsts[whole])
    counts = np.append(counts, layout.counts[whole])
    starts, ends, true = _circles(trace, first, counts)
    first, counts, starts, ends = first[true], counts[true], starts.take(true), ends.take(true)
    last = trace.onwards(first, counts)
    run, steps = np.repeat(np.arange(len(first)), counts), ranges(0 * counts, counts)
    pairs = trace.onwards(first[run], steps)
    lengths = np.bincount(run, trace.gaps[pairs], len(first))
    exact, (origin, tangent, _) = np.zeros_like(trace.points), starts.take(run)
    chord = np.where(steps > 0, unit(trace.points[:, pairs] - origin), tangent)
    exact[:, pairs] = unit(mirror(tangent, chord))

    u, long = unit(trace.chords), lengths > _LONG
    rough = np.maximum(excess, excess[before]) > _CONTRAST
    opens = ~breaks[first] & rough[first] & (angle(u[:, before[first]], starts.tangent) < _SMOOTH)
    closes = ~breaks[last] & rough[last] & (angle(u[:, last], ends.tangent) < _SMOOTH)

    # Where two of them meet, they must agree on one junction.
    starting = np.full(layout.size, -1)
    starting[first] = np.arange(len(first))
    next_one = np.where(starting[last] >= 0, starting[last], starting[after[last]])
    left = np.flatnonzero((next_one >= 0) & ~breaks[last] & ~breaks[first[next_one]])
    right = next_one[left]
    meetings, agreed = _meet(ends.take(left), starts.take(right))
    met = agreed & closes[left] & opens[right] & (long[left] | long[right])
    settled = agreed | (last[left] == first[right])
    closes[left[settled]] = opens[right[settled]] = False
    opens, closes = opens & long, closes & long

    drawn = _ends_of_straights(trace, breaks, layout.mask(pairs))
    parts = [
        (first[right[met]], meetings.point[:, met], meetings.tangent[:, met]),
        (first[opens], trace.points[:, first[opens]], starts.tangent[:, opens]),
        (last[closes], trace.points[:, last[closes]], ends.tangent[:, closes]),
        (drawn, trace.points[:, drawn], trace.bundle.tangents[:, drawn]),
    ]
    samples, points, tangents = (np.hstack(part) for part in zip(*parts, strict=True))
    samples, once = np.unique(samples, return_index=True)
    return Junctions(samples, points[:, once], tangents[:, once], exact)


def _off_circle(trace: Trace, breaks: Mask) -> Floats:
    """How far each pair and the two points around it are from one circle, in roundings."""
    before, after = trace.layout.preceding, trace.layout.following
    tangents = circle_tangent(trace.chords, -trace.chords[:, before])
    mismatch = norm(mirror(tangents, unit(trace.chords)) - tangents[:, after])
    shortest = np.minimum(trace.gaps, np.minimum(trace.gaps[before], trace.gaps[after]))
    excess = mismatch * shortest / (4 * trace.rounding[trace.layout.curve])
    return np.where(breaks | breaks[after], np.inf, excess)


def _runs(layout: Layout, flags: Mask) -> tuple[Indices, Indices]:
    """Where runs of flagged samples start, and their lengths. An unbroken ring has no start."""
    order = layout.walk(np.where(layout.closed, layout.first_among(np.flatnonzero(~flags)), 0))
    turned = flags[order] & ~np.logical_and.reduceat(flags, layout.firsts)[layout.curve]
    edges = np.flatnonzero(np.diff(turned, prepend=False, append=False))
    return order[edges[::2]], edges[1::2] - edges[::2]


def _circles(trace: Trace, first: Indices, counts: Indices) -> tuple[Circles, Circles, Indices]:
    """The circles of runs of pairs, at their starts and ends, and which hold all their points."""
    layout = trace.layout
    start, early, late, end = (
        trace.points[:, trace.onwards(first, counts * third // 3)] for third in range(4)
    )
    starts, backwards = Circles.through(start, early, late), Circles.through(end, late, early)
    run = np.repeat(np.arange(len(first)), counts + 1)
    samples = trace.onwards(first[run], ranges(0 * counts, counts + 1))
    off = norm(starts.take(run).misses(trace.points[:, samples]))
    strays = np.bincount(run, off > 32 * trace.rounding[layout.curve[samples]], len(first))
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
    agreed = (norm(left.tangent - right.tangent) < _BENT) & (norm(left.point - right.point) < 0.1)
    return meetings, agreed


def _ends_of_straights(trace: Trace, breaks: Mask, exact: Mask) -> Indices:
    """The smooth ends of long pairs that their own tangents make straight, as in a drawing."""
    before = trace.layout.preceding
    straight = (trace.slopes < _STRAIGHT) & (trace.gaps > _LONG) & ~exact
    bent = trace.slopes > _BENT
    smooth = ~breaks & (angle(trace.arriving, trace.bundle.tangents) < _STRAIGHT)
    return np.flatnonzero(smooth & ((straight & bent[before]) | (straight[before] & bent)))
