"""What the spacing and the turns of a polygon say about the curve behind it.

Every measure runs from 0 to 1 without a step, so that the curve does not jump while a point is
dragged. The thresholds were tuned on thinned race tracks, and checked on other roads.
"""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, dot, norm
from .polygon import Polygon, turn_of

# How far a curvature is from the mean of its neighbours, as a share of their sizes.
_ROUGH = 0.03, 0.7
_NOT_SMOOTH = 0.05, 0.2
# How much the curvatures at the ends of a pair differ, as a share of their sum.
_UNSTEADY = 0.15, 0.5
# The slope of log curvature against log spacing: 0 for blind sampling, 2 for a fixed sag.
_BY_TOLERANCE = 0.9, 1.3
_NO_TURN = 0.035
# Chords of nearly one length give no slope. This is added to the variance of their logarithms.
_LEAST_SPREAD = 0.08
_OUTWEIGHS = np.log(4), np.log(12)
_HAIRPIN = turn_of(70), turn_of(130)
_DOUBLING_BACK = turn_of(125), turn_of(170)
_REVERSAL = turn_of(175), turn_of(179)
_STANDSTILL = np.log(5), np.log(10)


class Evidence(NamedTuple):
    """One number for each point."""

    length_ratio: Floats  # the logarithm of the chord before over the chord after
    roughness: Floats  # 0 on a circle, and little on any curve that is sampled finely enough
    by_tolerance: Floats  # whether the polyline was thinned to a tolerance
    long_is_straight: Floats  # whether a chord is long because the curve is straight there
    hairpin: Floats  # whether the turn is too sharp for the neighbours to have a say
    steadiness: Floats  # whether the pair after the point bends like an arc
    openness: Floats  # whether the point is a corner


def weigh_evidence(polygon: Polygon, is_smooth: bool) -> Evidence:
    layout, inner, turn = polygon.layout, polygon.inner, polygon.turn
    length_ratio = np.log(polygon.gap_before / polygon.gap_after)
    unevenness: Floats = abs(length_ratio)
    bumps, steps = _changes_of_curvature(polygon)
    total, count = _sums_nearby(np.array([bumps * inner, inner]), layout, 1)
    bumpiness = total / np.maximum(count, 1)
    is_rough = _ramp(bumpiness, *_NOT_SMOOTH)

    # A long chord beside a short one is straight, unless all around is gentle and even.
    is_notable = np.maximum(is_rough, _ramp(turn, turn_of(15), turn_of(30)))
    outweighs = _ramp(unevenness, *_OUTWEIGHS) * is_notable
    by_tolerance = _ramp(_slope_of_curvature(polygon), *_BY_TOLERANCE) * is_rough
    calm = 1 - inner * np.maximum(outweighs, _ramp(turn, *_DOUBLING_BACK))
    steadiness = (1 - _ramp(steps * inner, *_UNSTEADY)) * calm * calm[layout.following]
    return Evidence(
        length_ratio,
        _ramp(bumpiness, *_ROUGH),
        by_tolerance,
        np.maximum(by_tolerance, outweighs),
        _ramp(turn, *_HAIRPIN),
        steadiness,
        np.maximum(_sharpness(polygon, unevenness, is_smooth), ~inner),
    )


def _changes_of_curvature(polygon: Polygon) -> tuple[Floats, Floats]:
    """The second difference at each point and the first one along each pair, both relative."""
    layout, inner, tangents = polygon.layout, polygon.inner, polygon.circle_tangents
    own = (polygon.after - dot(polygon.after, tangents) * tangents) / polygon.gap_after
    size = norm(own)
    steps, sizes = [], []
    for other, chord in ((layout.preceding, polygon.before), (layout.following, polygon.after)):
        # Carried along the chord, as it would be on a circle.
        theirs = own.take(other, axis=1)
        steps.append((theirs - 2 * dot(theirs, chord) * chord - own) * inner[other])
        sizes.append(size + size[other] * inner[other] + 1e-300)
    share = polygon.gap_before / (polygon.gap_before + polygon.gap_after)
    bumps = 2 * norm((1 - share) * steps[0] + share * steps[1]) / (sizes[0] + sizes[1])
    return bumps, norm(steps[1]) / sizes[1]


def _slope_of_curvature(polygon: Polygon) -> Floats:
    """How fast curvature falls with spacing, by a regression over the points nearby."""
    x = np.log(polygon.gap_before + polygon.gap_after)
    y = x - np.log(polygon.turn + _NO_TURN)
    terms = np.array([np.ones_like(x), x, y, x * x, x * y]) * polygon.inner
    count, *sums = _sums_nearby(terms, polygon.layout, 4)
    mean_x, mean_y, mean_xx, mean_xy = sums / np.maximum(count, 1)
    slope: Floats = (mean_xy - mean_x * mean_y) / (mean_xx - mean_x**2 + _LEAST_SPREAD)
    return slope


def _sharpness(polygon: Polygon, unevenness: Floats, is_smooth: bool) -> Floats:
    """Corners that need no exact line: a reversal, a standstill, one turn in a straight run."""
    layout, turn = polygon.layout, polygon.turn
    if turn.max() <= turn_of(35):
        return np.zeros_like(turn)
    # Past 90°, a smooth tangent would swing the longer chord out by about the shorter one's length.
    swing = np.exp(unevenness) * (turn * turn / 2 - 1)
    standstill = _ramp(unevenness, *_STANDSTILL) * _ramp(swing, 2, 4)
    others = np.where(polygon.inner, turn, 2)  # An end does not show that a run is straight.
    before, after = layout.preceding, layout.following
    nearby = np.maximum.reduce(others[[before[before], before, after, after[after]]])
    alone = _ramp(turn / (nearby + 1e-9), 4, 8) * _ramp(turn, turn_of(35), turn_of(55))
    # Two points can only be closed by a circle.
    reversal = _ramp(turn, *_REVERSAL) * (layout.counts > 2)[layout.curve]
    sharpness: Floats = np.maximum.reduce([reversal, standstill, alone * (not is_smooth)])
    return sharpness


def _sums_nearby(values: Floats, layout: Layout, triplings: int) -> Floats:
    """Along the last axis, the sums over windows of 3 ** `triplings` points of one curve."""
    before, after = layout.preceding, layout.following
    for done in range(triplings):
        if done:
            before, after = before[before[before]], after[after[after]]
        values = values + values.take(before, axis=-1) + values.take(after, axis=-1)
    return values


def _ramp(values: Floats, start: float, stop: float) -> Floats:
    return np.minimum(np.maximum((values - start) * (1 / (stop - start)), 0), 1)
