"""What the spacing and the turns of a sketch say, as in `core.estimation.spacing`.

The thresholds are copies, since those of saved groups cannot change. The core explains them.
"""

import math
from typing import NamedTuple

from .builder import Builder, node_group
from .expressions import (
    Value,
    combine,
    distance,
    dot,
    linear_ramp,
    log,
    maximum,
    mix,
    multiply_add,
    norm,
    reflect,
    separate,
    turn_of,
    where,
)
from .point_data import HELD, after, before, index_after, index_before, is_end, is_start

# Each pair is where a measure begins to count, and where it is certain.
_ROUGH, _NOT_SMOOTH, _UNSTEADY = (0.03, 0.7), (0.05, 0.2), (0.15, 0.5)  # changes of curvature
_BY_TOLERANCE = 0.9, 1.3  # the slope of log curvature against log spacing
_NO_TURN, _LEAST_SPREAD = 0.035, 0.08  # keep that slope finite
_TRIPLINGS = 4  # of the window that it is taken over
_REACH_BY_TOLERANCE = -0.3  # towards an S, and away from an arc
_COARSE = turn_of(25), turn_of(55)  # the mean turn nearby
_DAMPING = 0.6  # of the roughness, where the points are coarse
_NEGLIGIBLE = 0.015  # a curvature, as a share of the mean nearby
_NOTABLE = turn_of(15), turn_of(30)
_OUTWEIGHS = math.log(4), math.log(12)
_HAIRPIN = turn_of(70), turn_of(130)
_DOUBLING_BACK = turn_of(125), turn_of(170)

_STANDSTILL = math.log(5), math.log(10)
_SWING = 2, 4  # in lengths of the shorter chord
_LONE_TURN = turn_of(35), turn_of(55)
_STANDS_OUT = 4, 8  # times the largest turn nearby
_REVERSAL, _GUESSED_REVERSAL = (turn_of(175), turn_of(179)), (turn_of(150), turn_of(179))


class Chords(NamedTuple):
    """Around each point. An open end borrows the one on its other side."""

    back: Value  # unit vectors, along the curve
    ahead: Value
    circle: Value  # the tangent of the circle through the three points
    gap_before: Value
    gap_after: Value


class Weights(NamedTuple):
    """How the two sides of each point count."""

    inner: Value  # 0 at ends and marked corners
    odds: Value  # the logarithm of the arriving side's weight over the leaving side's
    scale: Value  # makes the bending of the two sides comparable
    roughness: Value
    openness: Value  # how much of a corner the point is
    leaving_reach: Value  # how far an offer goes from its chord (0) to an arc (1)
    arriving_reach: Value


class _Turns(NamedTuple):
    inner: Value
    turn: Value
    length_ratio: Value  # the logarithm of the chord before over the chord after
    curvature: Value
    slope: Value  # of the curvature against the spacing, over the points nearby
    mean_turn: Value  # over the same


class _Changes(NamedTuple):
    """Of curvature."""

    bumpiness: Value  # the mean second difference at three points
    step: Value  # the first difference along the next pair
    inner_before: Value
    inner_after: Value


def weigh_evidence(
    b: Builder, curves: Value, chords: Chords, guesses_corners: Value
) -> tuple[Value, Weights]:
    curves, turns = _measure_turns(b, curves, chords)
    curves, changes = _changes_of_curvature(b, curves, chords, turns)
    curves, odds, roughness, openness, within, calm, steady = b.capture(
        curves, *_measures(b, turns, changes, guesses_corners)
    )

    b.step("An end completes an arc only if the pair beyond bends like one")
    steadiness = steady * after(b, calm)
    beyond = (
        after(b, steadiness) * changes.inner_after,
        before(b, before(b, steadiness)) * changes.inner_before,
    )
    reaches = (mix(openness, within, multiply_add(each, 0.5, 0.5)) for each in beyond)
    scale = (odds - turns.length_ratio).math("EXPONENT")
    return curves, Weights(turns.inner, odds, scale, roughness, openness, *reaches)


def _measure_turns(b: Builder, curves: Value, chords: Chords) -> tuple[Value, _Turns]:
    b.step("The turn, and the curvature of the circle through each three points")
    inner = 1 - (b.read(HELD) | is_start(b) | is_end(b))
    turn = distance(chords.back, chords.ahead)
    sideways = chords.ahead - chords.circle * dot(chords.ahead, chords.circle)
    # The logarithms of the spacing and of the radius.
    x = log(chords.gap_before + chords.gap_after)
    y = x - log(turn + _NO_TURN)
    curves, *own, firsts, seconds = b.capture(
        curves,
        inner.named("Inner"),
        turn.named("Turn"),
        log(chords.gap_before / chords.gap_after).named("Length Ratio"),
        (sideways / chords.gap_after).named("Curvature"),
        (combine(x, y, 1) * inner).named("x, y, 1"),
        (combine(x * x, x * y, turn) * inner).named("xx, xy, turn"),
    )
    curves, *trends = b.call(_trends_nearby, curves, firsts, seconds)
    return curves, _Turns(*own, *trends)


def _changes_of_curvature(
    b: Builder, curves: Value, chords: Chords, turns: _Turns
) -> tuple[Value, _Changes]:
    b.step("How the curvature changes, relative to its size")
    inner, own, span = turns.inner, turns.curvature, chords.gap_before + chords.gap_after
    size = multiply_add(turns.mean_turn / span, _NEGLIGIBLE, norm(own))
    beside, steps, sizes = (before(b, inner), after(b, inner)), [], []
    for side, chord, is_inner in zip((before, after), chords[:2], beside, strict=True):
        steps.append((reflect(side(b, own), chord) - own) * is_inner)
        sizes.append(multiply_add(side(b, size), is_inner, size))
    bump = norm(mix(chords.gap_before / span, *steps)) / (sizes[0] + sizes[1]) * 2
    curves, bump, step, inner_before, inner_after = b.capture(
        curves,
        (bump * inner).named("Bump"),
        (norm(steps[1]) / sizes[1] * inner).named("Step"),
        *beside,
    )
    bumpiness = (before(b, bump) + bump + after(b, bump)) / (inner_before + inner + inner_after)
    return curves, _Changes(bumpiness, step, inner_before, inner_after)


def _measures(b: Builder, turns: _Turns, changes: _Changes, guesses: Value) -> list[Value]:
    b.step("A long chord beside a short one is straight, unless all around is gentle and even")
    inner, turn, unevenness = turns.inner, turns.turn, turns.length_ratio.math("ABSOLUTE")
    is_rough = linear_ramp(changes.bumpiness, *_NOT_SMOOTH)
    is_notable = maximum(is_rough, linear_ramp(turn, *_NOTABLE))
    outweighs = linear_ramp(unevenness, *_OUTWEIGHS) * is_notable
    coarseness = linear_ramp(turns.mean_turn, *_COARSE)
    roughness = linear_ramp(changes.bumpiness, *_ROUGH) * multiply_add(coarseness, -_DAMPING, 1)
    by_tolerance = linear_ramp(turns.slope, *_BY_TOLERANCE) * is_rough * (1 - coarseness)
    long_is_straight = maximum(by_tolerance, outweighs)
    within = maximum(0.5 - long_is_straight, by_tolerance * _REACH_BY_TOLERANCE)
    calm = 1 - inner * maximum(outweighs, linear_ramp(turn, *_DOUBLING_BACK))

    b.step("Corners")
    reversal = where(guesses, linear_ramp(turn, *_GUESSED_REVERSAL), linear_ramp(turn, *_REVERSAL))
    reversal *= b.node("SplineLength", key="Point Count") > 2
    (guessed,) = b.call(_guess_corners, turn, unevenness, inner)
    sharpness = where(guesses, maximum(reversal, guessed), reversal)
    return [
        (multiply_add(long_is_straight, 2, -1) * turns.length_ratio).named("Odds"),
        roughness.named("Roughness"),
        maximum(sharpness, 1 - inner).named("Openness"),
        (within * (1 - linear_ramp(turn, *_HAIRPIN))).named("Reach"),
        calm.named("Calm"),
        ((1 - linear_ramp(changes.step, *_UNSTEADY)) * calm).named("Steady"),
    ]


@node_group(".Hermite Trends Nearby")
def _trends_nearby(b: Builder) -> None:
    """How fast curvature falls with spacing, by a regression, and the mean turn."""
    b.step("Sum over 3, 9, 27 and 81 points")
    curves, *sums = b.inputs(Curves="GEOMETRY", Firsts="VECTOR", Seconds="VECTOR")
    far = [index_before(b), index_after(b)]
    for left in reversed(range(_TRIPLINGS)):
        sums = [b.at(each, far[0]) + each + b.at(each, far[1]) for each in sums]
        far = [b.at(b.at(index, index), index) for index in far if left]
        curves, *captured = b.capture(curves, *sums, *far)
        sums, far = captured[:2], captured[2:]

    b.step("The covariance over the variance")
    count = separate(sums[0])[2]
    means, products = (each / count for each in sums)
    mean_x, mean_y, _ = separate(means)
    variance, covariance, mean_turn = separate(products - combine(mean_x, mean_y, 0) * mean_x)
    b.result("Curves", curves)
    b.result("Slope", covariance / (variance + _LEAST_SPREAD))
    b.result("Mean Turn", mean_turn)


@node_group(".Hermite Guess Corners")
def _guess_corners(b: Builder) -> None:
    """How much of a corner each point is, from 0 to 1."""
    b.step("A long chord, and then a short one that turns back")
    turn, unevenness, inner = b.inputs(Turn="FLOAT", Unevenness="FLOAT", Inner="FLOAT")
    swing = unevenness.math("EXPONENT") * multiply_add(turn * turn, 0.5, -1)
    standstill = linear_ramp(unevenness, *_STANDSTILL) * linear_ramp(swing, *_SWING)

    b.step("One sharp turn in a straight run. An end does not show that a run is straight")
    others = mix(inner, 2, turn)

    def largest(index: Value) -> Value:
        return b.at(maximum(others, b.at(others, index)), index)

    nearby = maximum(largest(index_before(b)), largest(index_after(b)))
    lone_turn = linear_ramp(turn / (nearby + 1e-9), *_STANDS_OUT) * linear_ramp(turn, *_LONE_TURN)
    b.result("Sharpness", maximum(standstill, lone_turn))
