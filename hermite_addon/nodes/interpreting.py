"""From control points to Hermite data. Each step is taken only if some spline needs it."""

import math
from typing import NamedTuple

from ..sources.source import BEZIER_CURVE_TYPE
from .builder import Builder, node_group
from .estimates import estimate_tangents
from .expressions import Value, dot, minimum, norm, unit, where
from .marking import mark_joints, mark_sharp_turns
from .point_data import (
    ARRIVING,
    CURVE_TYPE,
    GIVEN,
    HELD,
    LEAVING,
    STEERED,
    after,
    chord_after,
    is_end,
    link_neighbours,
    to_poly,
)
from .repeated_points import without_repeats
from .sketching import sketch
from .skipping import may_hold
from .steering import aligned_handles, follow_handles, has_auto_handles, save_handles, straighten


class Reading(NamedTuple):
    """The inputs of `interpret`, after the curves."""

    tangent: Value
    use_handles: Value
    use_auto: Value
    corner_angle: Value
    for_bends: Value
    keep_straights: Value
    is_sketch: Value
    is_outline: Value
    guesses_corners: Value


@node_group(".Hermite Interpret")
def interpret(b: Builder) -> None:
    """Turn the chosen splines into poly splines with tangents and corners."""
    b.step("Save the handles and the given tangents")
    (curves,) = b.inputs(Curves="GEOMETRY")
    kinds = dict.fromkeys(Reading._fields, "BOOLEAN")
    reading = Reading(*b.inputs(**kinds | {"tangent": "VECTOR", "corner_angle": "FLOAT"}))
    has_given = may_hold(b, curves, norm(reading.tangent) > 0).named("Has Given Tangents")
    curves = where(has_given, b.store(curves, GIVEN, unit(reading.tangent)), curves)
    is_bezier = b.read(CURVE_TYPE).equals(BEZIER_CURVE_TYPE)
    speaks = where(reading.use_auto, is_bezier, is_bezier.without(has_auto_handles(b)))
    has_handles = where(reading.use_handles, may_hold(b, curves, speaks), False)
    (curves,) = b.call(link_neighbours, curves)
    aligned, needs_rules = b.call(aligned_handles, curves, is_bezier, reading.use_auto)
    (saved,) = b.call(save_handles, curves, is_bezier, reading.use_auto)
    curves = where(has_handles.named("Has Handles"), saved, curves)

    b.step("Poly splines without repeats, which follow their handles")
    curves = without_repeats(b, to_poly(b, curves), reading.is_sketch)
    curves = where(has_handles, b.call(follow_handles, curves)[0], curves)

    b.step("The other points get their corners, and an estimate")
    needs_estimate = where(has_handles, may_hold(b, curves, ~b.read(STEERED)), True)
    curves = where(needs_estimate, _estimated(b, curves, reading), curves)

    b.step("A given tangent goes before both")
    curves = where(has_given, _with_given(b, curves), curves)

    b.step("Only handles and given tangents can point backwards")
    chord = chord_after(b)
    backwards = minimum(dot(b.read(LEAVING), chord), dot(after(b, b.read(ARRIVING)), chord)) < 0
    is_doubtful = where(has_handles | has_given, may_hold(b, curves, backwards), False)
    curves = where(is_doubtful, b.call(straighten, curves)[0], curves)
    curves = b.store(curves, LEAVING, b.read(ARRIVING), only=is_end(b))

    b.step("Aligned handles need none of that")
    needs_rules = where(has_handles.without(has_given), needs_rules, True)
    b.result("Curves", where(needs_rules, curves, aligned))


def _estimated(b: Builder, curves: Value, reading: Reading) -> Value:
    is_typed = (reading.corner_angle < math.pi).named("Has Corner Angle")
    has_joints = reading.is_outline | reading.for_bends.without(is_typed)
    curves = where(has_joints, b.call(mark_joints, curves)[0], curves)
    curves = where(is_typed, b.call(mark_sharp_turns, curves, reading.corner_angle)[0], curves)
    (faired,) = b.call(estimate_tangents, curves, reading.keep_straights)
    return where(reading.is_sketch, b.call(sketch, curves, reading.guesses_corners)[0], faired)


def _with_given(b: Builder, curves: Value) -> Value:
    given = unit(b.read(GIVEN))
    is_given = norm(given) > 0
    for attribute, value in ((LEAVING, given), (ARRIVING, given), (HELD, False)):
        curves = b.store(curves, attribute, value, only=is_given)
    return curves
