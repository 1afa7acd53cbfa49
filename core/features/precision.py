"""How far the rounding of a program or a file may have moved points.

The number format bounds that. Decimals that were cut off show in the numbers themselves, until
the drawing is turned or scaled. After that they show only in how far points miss their arcs and
lines.
"""

from typing import NamedTuple

import numpy as np

from ..geometry.circles import Circles
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, distance_to_segment, norm
from .polygon import COARSEST_ARC, Polygon, turn_of
from .repeats import FLOAT32

# Blender's own primitives and transforms leave a few roundings of float32.
_ROUNDINGS = 2
# Typed numbers are exact. It takes this many that use the last decimal to show rounding.
_WITNESSES = 6
# Nobody types numbers this fine: so many steps across a curve, and so many times its points.
_FEWEST_STEPS, _FEWEST_STEPS_IN_ALL = 150, 10_000
_DECIMALS = 6  # how many places beyond those are looked at

# The largest miss that rounding causes is about this many times the median one. More would swallow
# small details, and less would break long arcs.
_LARGEST_BY_MEDIAN = 5
# A precision of more than this share of the chords is the course of a free curve, and no noise.
_SHARE_OF_CHORD = 0.05
# Without an arc to measure, only misses below this share of the drawing's size are noise.
_SHARE_OF_SIZE = 1e-4
# Noise shows alike in all measures of an arc, within this factor. The course of a curve does not.
_ALIKE = 10
_IN_A_ROW = turn_of(2)
_ALL_BUT_TANGENT = 0.02  # of a fillet's turn. More would put a drawn kink down to rounding.


def was_float32(points: Floats, layout: Layout) -> Mask:
    """For each curve of (d, n) points, whether float32 holds all its numbers."""
    with np.errstate(over="ignore"):
        is_single = (points.astype(np.float32) == points).all(axis=0)
    found: Mask = np.logical_and.reduceat(is_single, layout.firsts)
    return found


def format_error(points: Floats, layout: Layout) -> Floats:
    """For each curve, how far one rounding to float32 may have moved its points.

    Numbers that are not float32 now may have been before they were moved into place.
    """
    low, high = layout.bounds(points)
    reach = np.where(was_float32(points, layout), np.maximum(high, -low), high - low)
    error: Floats = FLOAT32.epsilon * reach.max(axis=0)
    return error


def position_noise(points: Floats, layout: Layout) -> Floats:
    """For each curve, a bound on the error of the difference of two points, by their numbers."""
    binary = format_error(points, layout)
    noise: Floats = _ROUNDINGS * binary + np.sqrt(len(points)) * _decimal_step(points, layout)
    return noise


def least_precision(points: Floats, layout: Layout) -> float:
    """The precision of a drawing that has only been through float32."""
    return float(2 * _ROUNDINGS * format_error(points, layout).max())


def measure_precision(polygon: Polygon) -> float:
    """How far the points of a whole drawing are from the lines and arcs that they stand for."""
    least = least_precision(polygon.points, polygon.layout)
    misses = _misses_of_arcs(polygon, least)
    if not misses.size:
        misses = _misses_of_rows_and_fillets(polygon, least)
    return max(least, _LARGEST_BY_MEDIAN * float(np.median(misses)) if misses.size else 0.0)


class Windows(NamedTuple):
    """Five neighbours that turn gently, and how far they are from an arc of equal chords."""

    points: Indices  # (5, k)
    shortest: Floats  # chord
    spread: Floats  # of the chords' lengths
    misses: Floats  # (d, 2, k): of the second and fourth point, from the circle through the others
    sag: Floats

    @classmethod
    def of(cls, polygon: Polygon) -> "Windows":
        before, after = polygon.layout.preceding, polygon.layout.following
        is_gentle = polygon.inner & (polygon.turn <= COARSEST_ARC)
        middle = np.flatnonzero(is_gentle & is_gentle[before] & is_gentle[after])
        five = np.array([before[before], before, np.arange(len(after)), after, after[after]])
        five = five[:, middle]
        gaps = polygon.gap_after[five[:4]]
        p0, p1, p2, p3, p4 = polygon.points[:, five].swapaxes(0, 1)
        circles = Circles.through(p0, p2, p4)
        misses = np.stack([circles.misses(p1), circles.misses(p3)], axis=1)
        sag = distance_to_segment(p2 - p0, p4 - p0)
        return cls(five, gaps.min(axis=0), np.ptp(gaps, axis=0), misses, sag)


def _misses_of_arcs(polygon: Polygon, least: float) -> Floats:
    windows = Windows.of(polygon)
    misses = norm(windows.misses).max(axis=0)
    # A change of curvature moves the two points to opposite sides, and cancels here.
    noise = np.maximum(norm(windows.misses.mean(axis=1)), least)
    is_arc = (np.maximum(misses, windows.spread) <= _ALIKE * noise) & (windows.sag > least)
    if not is_arc.any():
        return np.empty(0)
    is_noise = (
        _LARGEST_BY_MEDIAN * np.median((misses / windows.shortest)[is_arc]) <= _SHARE_OF_CHORD
    )
    return np.compress(is_arc & is_noise, misses)


def _misses_of_rows_and_fillets(polygon: Polygon, least: float) -> Floats:
    """Of points that are all but in a row, or all but at the middle of a fillet of two chords."""
    off_row = polygon.offsets()[polygon.inner & (polygon.turn <= _IN_A_ROW)]
    is_bent = polygon.inner & (polygon.turn > _IN_A_ROW) & (polygon.turn <= turn_of(61))
    misses = np.append(off_row, _off_middle(polygon)[is_bent])
    misses = misses[misses <= _SHARE_OF_SIZE * np.ptp(polygon.points, axis=1).max()]
    # Rounding spares what runs along an axis. One or two misses among exact points were meant.
    inexact = np.compress(misses > least, misses)
    return inexact if len(inexact) >= max(3, len(misses) / 4) else inexact[:0]


def _off_middle(polygon: Polygon) -> Floats:
    """The middle of a fillet is midway, and turns as much as its two ends together."""
    layout, angle = polygon.layout, 2 * np.arcsin(np.minimum(polygon.turn / 2, 1))
    along = abs(polygon.gap_after - polygon.gap_before) / 2
    excess = abs(angle - angle[layout.preceding] - angle[layout.following])
    across = np.where(excess <= _ALL_BUT_TANGENT * angle, excess * polygon.gap_after / 4, 0)
    return np.hypot(along, across)


def _decimal_step(points: Floats, layout: Layout) -> Floats:
    """The last decimal place of each curve that was rounded to one, and else zero.

    Places count from the curve's size, so the unit plays no part.
    """
    low, high = layout.bounds(points)
    reach = np.maximum(high, -low).max(axis=0)
    slack = np.where(was_float32(points, layout), FLOAT32.epsilon, 1e-15) * reach
    fewest = np.maximum(_FEWEST_STEPS, _FEWEST_STEPS_IN_ALL / layout.counts)
    coarsest = 10 ** np.floor(np.log10((high - low).max(axis=0) / fewest) + 1e-6)
    # Chords, since the curve may have been moved after it was rounded.
    chords = layout.chords(points)

    steps, could_be_rounded = np.zeros(len(layout)), np.zeros(len(layout), dtype=bool)
    for place in range(-_DECIMALS + 1, 2):
        step = coarsest * 10.0**place
        scaled = chords / step[layout.curve]
        off_grid = np.abs(scaled - np.rint(scaled)) > (slack / step)[layout.curve]
        witnesses = np.add.reduceat(off_grid.sum(axis=0), layout.firsts)
        steps = np.where(could_be_rounded & (witnesses >= _WITNESSES), step / 10, steps)
        could_be_rounded = witnesses == 0
        if not could_be_rounded.any():
            break
    return steps
