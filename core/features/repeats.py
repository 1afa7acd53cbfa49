"""Points that repeat their neighbour, exactly or within rounding."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..validation import SMALLEST_GAP
from ..vectors import Floats, Indices, Mask, norm


class Precision(NamedTuple):
    epsilon: float
    negligible: float  # a length below this share of its surroundings was not meant


FLOAT32 = Precision(float(np.finfo(np.float32).eps), 1e-5)
FLOAT64 = Precision(float(np.finfo(np.float64).eps), 1e-8)
ROUNDING_ONLY = FLOAT64._replace(negligible=1e-13)
# A few roundings, but at most this share of the surroundings: far from the origin, real gaps
# can be only a few roundings long.
ROUNDINGS = 4
NOTICEABLE = 0.05
# How many gaps on each side make up the surroundings, and so how long a cluster can be.
_REACH = 4


class Repeats(NamedTuple):
    """Groups of samples that are one point."""

    layout: Layout  # of the groups
    first: Indices  # the first sample of each group, in the direction of the curve
    last: Indices
    group: Indices  # the group of each sample


def rounding_of(points: Floats, precision: Precision) -> Floats:
    """How far rounding may have moved each of the (d, n) points."""
    largest: Floats = np.abs(points).max(axis=0)
    return precision.epsilon * largest


def is_negligible(
    lengths: Floats, surroundings: Floats, rounding: Floats, precision: Precision
) -> Mask:
    noise = np.minimum(ROUNDINGS * rounding, NOTICEABLE * surroundings)
    return lengths <= np.maximum(noise, precision.negligible * surroundings) + SMALLEST_GAP


def find_repeats(
    points: Floats, layout: Layout, precision: Precision = FLOAT64, apart: Mask | None = None
) -> Repeats:
    """Group neighbours that coincide, also across the seam of a closed curve.

    The samples in `apart` stay apart from those that follow them.
    """
    everything = np.arange(layout.size)
    repeats = Repeats(layout, everything, everything, everything)
    # Twice, since many exact repeats hide the surroundings of an inexact one among them.
    for _ in range(2):
        may_join = True if apart is None else ~apart[repeats.last]
        merged = _merge_once(points, repeats.layout, precision, may_join)
        if merged is None:
            break
        points = points[:, merged.first]
        repeats = Repeats(
            merged.layout,
            repeats.first[merged.first],
            repeats.last[merged.last],
            merged.group[repeats.group],
        )
    return repeats


def _merge_once(
    points: Floats, layout: Layout, precision: Precision, may_join: Mask | bool
) -> Repeats | None:
    gaps = norm(layout.chords(points))
    # Most curves have no gap that is even noticeably smaller than their largest.
    paired = may_join & ~layout.is_end & np.repeat(layout.counts > 1, layout.counts)
    small = np.flatnonzero(paired & (gaps <= NOTICEABLE * gaps.max() + SMALLEST_GAP))
    if not small.size:
        return None
    surroundings = _surroundings(gaps, layout, small)
    rounding = rounding_of(points[:, small], precision)
    joins_next = layout.mask(small[is_negligible(gaps[small], surroundings, rounding, precision)])
    if not joins_next.any():
        return None

    # A closed curve that is all one point still needs a group.
    collapsed = layout.count_in_curves(np.flatnonzero(joins_next)) == layout.counts
    joins_next[layout.lasts[collapsed]] = False
    last = np.flatnonzero(~joins_next)
    merged = Layout(layout.count_in_curves(last), layout.closed)
    group: Indices = np.cumsum(~joins_next) - ~joins_next
    across_seam = group > merged.lasts[layout.curve]
    group[across_seam] = merged.firsts[layout.curve[across_seam]]
    first = layout.following[last[merged.preceding]]
    first[merged.is_start] = layout.firsts[~layout.closed]
    return Repeats(merged, first, last, group)


def _surroundings(gaps: Floats, layout: Layout, samples: Indices) -> Floats:
    """The longest gap nearby, on the side where that is shorter: one outlier proves nothing."""
    sides = []
    for step in (layout.preceding, layout.following):
        nearby, longest = samples, np.zeros(len(samples))
        for _ in range(_REACH):
            nearby = step[nearby]
            longest = np.maximum(longest, np.where(nearby == samples, 0, gaps[nearby]))
        sides.append(longest)
    shorter = np.minimum(*sides)
    # A side without any gap is an open end.
    return np.where(shorter > 0, shorter, np.maximum(*sides))
