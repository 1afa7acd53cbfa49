"""What the spacing and the turns of a polygon say about the curve behind it.

Every measure runs from 0 to 1 without a step, so that the curve does not jump while a point is
dragged. The thresholds were tuned on thinned race tracks, and checked on other roads.
"""

from typing import NamedTuple

import numpy as np

from ..features.corners import Guesses, sharpness
from ..features.polygon import Polygon, ramp, turn_of
from ..layout import Layout
from ..vectors import Floats, dot, norm

# How far a curvature is from the mean of its neighbours, as a share of their sizes.
_ROUGH = 0.03, 0.7
_NOT_SMOOTH = 0.05, 0.2  # Lower takes noise for straights, and higher bows the true ones.
# How much the curvatures at the ends of a pair differ, as a share of their sum.
_UNSTEADY = 0.15, 0.5
# The slope of log curvature against log spacing: 0 for blind sampling, 2 for a fixed sag.
_BY_TOLERANCE = 0.9, 1.3
_NO_TURN = 0.035  # Turns count as this much more, or one straight would set the whole slope.
# Chords of nearly one length give no slope. This is added to the variance of their logarithms.
_LEAST_SPREAD = 0.08
# A polygon that turns this much on average is no road. Looking for straights in it would only make
# it twitch, so `_DAMPING` takes that share of their weight. All of it would bow rows of points.
_COARSE, _DAMPING = (turn_of(25), turn_of(55)), 0.6
# Of the mean turn. Less lets the curve jerk as points fall into a row, and more hides how rough the
# gentle parts of a road are.
_NEGLIGIBLE = 0.015
_OUTWEIGHS = np.log(4), np.log(12)
_HAIRPIN = turn_of(70), turn_of(130)
_DOUBLING_BACK = turn_of(125), turn_of(170)


class Evidence(NamedTuple):
    """One number for each point."""

    length_ratio: Floats  # the logarithm of the chord before over the chord after
    roughness: Floats  # 0 on a circle, and little on any curve that is sampled finely enough
    by_tolerance: Floats  # whether the polyline was thinned to a tolerance
    long_is_straight: Floats  # whether a chord is long because the curve is straight there
    hairpin: Floats  # whether the turn is too sharp for the neighbours to have any weight
    steadiness: Floats  # whether the pair after the point bends like an arc
    openness: Floats  # whether the point is a corner


def weigh_evidence(polygon: Polygon, guesses: Guesses, is_damped: bool = True) -> Evidence:
    """Only "auto" goes undamped, to keep the shapes that it was released with."""
    layout, inner, turn = polygon.layout, polygon.inner, polygon.turn
    length_ratio = np.log(polygon.gap_before / polygon.gap_after)
    unevenness: Floats = abs(length_ratio)
    slope, mean_turn = _trends_nearby(polygon)
    mean_turn *= is_damped
    coarseness = ramp(mean_turn, *_COARSE)
    bumps, steps = _changes_of_curvature(polygon, _NEGLIGIBLE * mean_turn)
    total, count = _sums_nearby(np.array([bumps * inner, inner]), layout, 1)
    bumpiness = total / np.maximum(count, 1)
    is_rough = ramp(bumpiness, *_NOT_SMOOTH)

    # A long chord beside a short one is straight, unless all around is gentle and even.
    is_notable = np.maximum(is_rough, ramp(turn, turn_of(15), turn_of(30)))
    outweighs = ramp(unevenness, *_OUTWEIGHS) * is_notable
    by_tolerance = ramp(slope, *_BY_TOLERANCE) * is_rough * (1 - coarseness)
    calm = 1 - inner * np.maximum(outweighs, ramp(turn, *_DOUBLING_BACK))
    steadiness = (1 - ramp(steps * inner, *_UNSTEADY)) * calm * calm[layout.following]
    return Evidence(
        length_ratio,
        ramp(bumpiness, *_ROUGH) * (1 - _DAMPING * coarseness),
        by_tolerance,
        np.maximum(by_tolerance, outweighs),
        ramp(turn, *_HAIRPIN),
        steadiness,
        np.maximum(sharpness(polygon, guesses), ~inner),
    )


def _changes_of_curvature(polygon: Polygon, negligible: Floats) -> tuple[Floats, Floats]:
    """The second difference at each point and the first one along each pair, both relative.

    Points in a row have no curvature to compare with, so that of a `negligible` turn is added.
    """
    layout, inner, tangents = polygon.layout, polygon.inner, polygon.circle_tangents
    own = (polygon.after - dot(polygon.after, tangents) * tangents) / polygon.gap_after
    size = norm(own) + negligible / (polygon.gap_before + polygon.gap_after) + 1e-300
    steps, sizes = [], []
    for other, chord in ((layout.preceding, polygon.before), (layout.following, polygon.after)):
        # Carried along the chord, as it would be on a circle.
        theirs = own.take(other, axis=1)
        steps.append((theirs - 2 * dot(theirs, chord) * chord - own) * inner[other])
        sizes.append(size + size[other] * inner[other])
    share = polygon.gap_before / (polygon.gap_before + polygon.gap_after)
    bumps = 2 * norm((1 - share) * steps[0] + share * steps[1]) / (sizes[0] + sizes[1])
    return bumps, norm(steps[1]) / sizes[1]


def _trends_nearby(polygon: Polygon) -> tuple[Floats, Floats]:
    """How fast curvature falls with spacing, by a regression, and the mean turn."""
    x = np.log(polygon.gap_before + polygon.gap_after)
    y = x - np.log(polygon.turn + _NO_TURN)
    terms = np.array([np.ones_like(x), x, y, x * x, x * y, polygon.turn]) * polygon.inner
    count, *sums = _sums_nearby(terms, polygon.layout, 4)
    mean_x, mean_y, mean_xx, mean_xy, mean_turn = sums / np.maximum(count, 1)
    slope: Floats = (mean_xy - mean_x * mean_y) / (mean_xx - mean_x**2 + _LEAST_SPREAD)
    return slope, mean_turn


def _sums_nearby(values: Floats, layout: Layout, triplings: int) -> Floats:
    """Along the last axis, the sums over windows of 3 ** `triplings` points of one curve."""
    before, after = layout.preceding, layout.following
    for done in range(triplings):
        if done:
            before, after = before[before[before]], after[after[after]]
        values = values + values.take(before, axis=-1) + values.take(after, axis=-1)
    return values
