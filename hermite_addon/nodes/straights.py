"""Which sides of a point were meant to be straight.

In maps and CAD outlines a chord is long because the curve is straight there. The evidence for
that counts from 0 to 1, so that the curve does not jump while a point is dragged.
"""

from .builder import Builder, node_group
from .expressions import (
    Value,
    cross,
    distance,
    dot,
    maximum,
    minimum,
    multiply_add,
    norm,
    ramp,
    unit,
    where,
)
from .point_data import Side, after, before

# Each pair is where the evidence begins to count, and where it is certain.
_LONGER = (1.5, 3)  # a chord's length, over that of the next
_OFF_CIRCLE = (2, 8)  # that ratio, times the relative change of curvature
_NO_ARC = (0.05, 0.5)  # the relative change of curvature alone
_SHARPER = (10, 50)  # a point's turn, over that of its neighbour
_POINTS_OF_A_CIRCLE = 5  # Fewer lie on one by chance, as a rectangle's do.
_NO_CIRCLE = 1e6  # any change that is beyond the ramps
_NO_TURN = 1e-4  # what rounding to float32 leaves of a straight


@node_group(".Hermite Find Straights")
def find_straights(b: Builder) -> None:
    """How straights pull at each tangent, how free it stays, the corners, and what is on no arc."""
    b.step("The turn, and the curvature of the circle through each three points")
    curves, back, ahead, share, ends = b.inputs(
        Curves="GEOMETRY", Before="VECTOR", After="VECTOR", Share="FLOAT", Ends="BOOLEAN"
    )
    inner, normal = 1 - ends, cross(back, ahead)
    curves, curvature, turn, axis, end_before, end_after = b.capture(
        curves,
        (normal / distance(before(b, b.position()), after(b, b.position()))).named("Curvature"),
        (distance(back, ahead) * inner).named("Turn"),
        (normal * inner).named("Axis"),
        before(b, ends),
        after(b, ends),
    )

    curves, off_circle = _off_circle(b, curves, curvature, ends | end_before | end_after)

    b.step("A chord that is much longer than the next, unless the points lie on a circle")
    ratio = share / (1 - share)
    is_long = [ramp(r, *_LONGER) * ramp(r * off_circle, *_OFF_CIRCLE) for r in (ratio, 1 / ratio)]

    b.step("Or else three points in a line")
    to_back, to_ahead = map(maximum, is_long, _in_line(b, turn, axis, (end_before, end_after)))
    strongest = maximum(to_back, to_ahead)
    # Beyond a right angle, no smooth tangent can lie along the straight.
    certainty = where(dot(back, ahead) < -_NO_TURN, strongest, minimum(to_back, to_ahead))
    outputs = {
        "Pull": multiply_add(back, to_back, ahead * to_ahead),
        "Freedom": 1 - strongest,
        "Ends": ends | (certainty >= 1),
        "No Arc": ramp(off_circle, *_NO_ARC),
    }
    captured = b.capture(curves, *(value.named(name) for name, value in outputs.items()))
    for name, value in zip(("Curves", *outputs), captured, strict=True):
        b.result(name, value)


def _off_circle(
    b: Builder, curves: Value, curvature: Value, near_end: Value
) -> tuple[Value, Value]:
    b.step("The relative change of curvature among five points, which is 0 on a circle")
    change = maximum(*(distance(curvature, side(b, curvature)) for side in (before, after)))
    is_few = b.node("SplineLength", key="Point Count") < _POINTS_OF_A_CIRCLE
    off = where(near_end | is_few, _NO_CIRCLE, change / maximum(norm(curvature), 1e-20))
    curves, off = b.capture(curves, off.named("Off Circle"))
    # Beside an end, the five points are those around the neighbour.
    return curves, where(near_end, minimum(before(b, off), after(b, off)), off)


def _in_line(b: Builder, turn: Value, axis: Value, has_ends: tuple[Value, Value]) -> list[Value]:
    """Whether each neighbour lies on a line, where the curve does not only change its side."""
    other_way = -unit(axis)

    def on(side: Side, has_end: Value) -> Value:
        against = dot(side(b, side(b, axis)), other_way)
        theirs = maximum(maximum(side(b, turn), against), _NO_TURN)
        return ramp(turn / theirs, *_SHARPER) * (1 - has_end)

    return list(map(on, (before, after), has_ends))
