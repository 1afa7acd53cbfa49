"""Which sides of a point were meant to be straight.

In maps and CAD outlines a chord is long because the curve is straight there. The evidence for
that counts from 0 to 1, so that the curve does not jump while a point is dragged.
"""

from collections.abc import Callable

from .builder import Builder, node_group
from .expressions import Value, cross, distance, dot, maximum, minimum, norm, ramp, unit, where
from .samples import after, before, chord_after

Neighbour = Callable[[Builder, Value], Value]

# Each pair is where the evidence begins to count, and where it is certain.
_LONGER = (1.5, 3)  # a chord's length, over that of the next
_OFF_CIRCLE = (2, 8)  # that ratio, times the relative change of curvature
_NO_ARC = (0.05, 0.5)  # the relative change of curvature alone
_SHARPER = (10, 50)  # a point's turn, over that of its neighbour
_POINTS_OF_A_CIRCLE = 5  # Fewer lie on one by chance, as a rectangle's do.
_NO_CIRCLE = 1e6
_NO_TURN = 1e-4


@node_group(".Hermite Off Circle")
def _off_circle(b: Builder) -> None:
    """The relative change of curvature among five points, which is 0 on a circle."""
    b.step("The curvature of the circle through each three points")
    back, ahead, ends = b.inputs(Before="VECTOR", After="VECTOR", Ends="BOOLEAN")
    curvature = cross(back, ahead) * (1 / distance(before(b, b.position()), after(b, b.position())))

    b.step("Compare it with the neighbours'")
    change = maximum(*(distance(curvature, side(b, curvature)) for side in (before, after)))
    near_end = ends | before(b, ends) | after(b, ends)
    is_few = b.node("SplineLength", key="Point Count") < _POINTS_OF_A_CIRCLE
    off = where(~(near_end | is_few), change / maximum(norm(curvature), 1e-20), _NO_CIRCLE)

    b.step("Beside an end, the five points are those around the neighbour")
    b.result("Change", where(near_end, minimum(before(b, off), after(b, off)), off))


@node_group(".Hermite Find Straights")
def find_straights(b: Builder) -> None:
    """How surely a point's chords are straight, if it is their corner, and if it is on no arc."""
    b.step("A chord that is much longer than the next, unless the points lie on a circle")
    back, ahead, ends = b.inputs(Before="VECTOR", After="VECTOR", Ends="BOOLEAN")
    (off_circle,) = b.call(_off_circle, back, ahead, ends)
    gap = norm(chord_after(b))
    ratio = before(b, gap) / gap
    is_long = [ramp(r, *_LONGER) * ramp(r * off_circle, *_OFF_CIRCLE) for r in (ratio, 1 / ratio)]

    b.step("Three points in a line, unless the curve only changes its side there")
    turn = where(~ends, distance(back, ahead), 0).named("Turn")
    axis = where(~ends, cross(back, ahead), 0).named("Axis")

    def in_line(side: Neighbour) -> Value:
        against = -dot(side(b, side(b, axis)), unit(axis))
        theirs = maximum(maximum(side(b, turn), against), _NO_TURN)
        return where(~side(b, ends), ramp(turn / theirs, *_SHARPER), 0)

    b.step("Either will do")
    to_back, to_ahead = map(maximum, is_long, (in_line(before), in_line(after)))
    b.result("Before", to_back)
    b.result("After", to_ahead)
    # Beyond a right angle, no smooth tangent can lie along the straight.
    is_acute = dot(back, ahead) < -_NO_TURN
    certainty = where(is_acute, maximum(to_back, to_ahead), minimum(to_back, to_ahead))
    b.result("Corner", ~(certainty < 1))
    b.result("No Arc", ramp(off_circle, *_NO_ARC))
