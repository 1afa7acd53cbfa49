"""Which points without handles are corners."""

from .builder import Builder, node_group
from .expressions import Value, cross, distance, dot, maximum, minimum, norm, turn_of, unit
from .point_data import HELD, STEERED, after, before, chord_after, chord_before, is_end, is_start

# A turn of just the corner angle, as in a regular polygon, must not be decided by rounding.
_ANGLE_MARGIN = 1e-4
# The largest turns of a free curve, of an arc, and of a fillet between its tangents.
_GENTLE, _COARSEST_ARC, _COARSEST_FILLET = turn_of(30.5), turn_of(40.5), turn_of(61)
_NO_TURN = 1e-3  # what rounding leaves of a straight
_SIDES = before, after
# By what share the chords and turns of one arc may differ. Less would miss the arcs of a drawing
# that was saved with few decimals, and more would find them in a sketch.
_EQUAL = 0.05
# As in `core.features`: the ratio of chords that are not cut from one curve, that of a kink's turn
# to those beside it, and the least kink.
_UNLIKE, _KINK_IN_A_CURVE, _NO_KINK = 4, 3, turn_of(5)


@node_group(".Hermite Mark Sharp Turns")
def mark_sharp_turns(b: Builder) -> None:
    """Make a corner of each point that turns by more than an angle."""
    b.step("The angle between the chords")
    curves, angle = b.inputs(Curves="GEOMETRY", Angle="FLOAT")
    back, ahead = unit(chord_before(b)), unit(chord_after(b))
    turn = distance(back, ahead).math("ARCTAN2", norm(back + ahead)) * 2
    is_sharp = turn.named("Turn") > angle + _ANGLE_MARGIN
    b.result("Curves", b.store(curves, HELD, True, only=is_sharp.without(b.read(STEERED))))


@node_group(".Hermite Mark Joints")
def mark_joints(b: Builder) -> None:
    """Hold every point of an outline, except those inside an arc or a gentle curve.

    Between two held points the estimate then gives a line, or the arc through the others.
    """
    b.step("The turns, and how even the chords are")
    (curves,) = b.inputs(Curves="GEOMETRY")
    back, ahead = unit(chord_before(b)), unit(chord_after(b))
    gaps = norm(chord_before(b)), norm(chord_after(b))
    turn, inner = distance(back, ahead), ~(is_start(b) | is_end(b))
    curves, turn, axis, bend, unevenness, is_gentle = b.capture(
        curves,
        (turn * inner).named("Turn"),
        (unit(cross(back, ahead)) * turn).named("Axis"),
        (ahead - back).named("Bend"),
        (maximum(*gaps) / minimum(*gaps)).named("Unevenness"),
        ((turn <= _GENTLE) & inner).named("Gentle"),
    )

    turns = turn > _NO_TURN
    in_arc = _in_arc(b, turn, axis, (unevenness < 1 + _EQUAL) & turns)

    b.step("A gentle turn that stands out from those beside it is a kink")
    beside = maximum(*(side(b, turn * is_gentle) for side in _SIDES))
    curves, in_arc, is_gentle = b.capture(
        curves,
        in_arc.named("In Arc"),
        (is_gentle & (turn <= maximum(beside * _KINK_IN_A_CURVE, _NO_KINK))).named("Gentle"),
    )

    b.step("The other gentle turns may show a free curve, which takes in one more at each end")
    on_arc = in_arc | before(b, in_arc) | after(b, in_arc)
    is_free = (is_gentle & turns & (unevenness <= _UNLIKE)).without(on_arc)
    curves, in_curve = b.call(_find_curves, curves, is_free, bend)
    is_smooth = in_arc | in_curve | (is_gentle & (before(b, in_curve) | after(b, in_curve)))
    b.result("Curves", b.store(curves, HELD, True, only=~(is_smooth | b.read(STEERED))))


def _in_arc(b: Builder, turn: Value, axis: Value, is_even: Value) -> Value:
    b.step("An arc has equal chords and turns, and half a turn where it meets its tangent")
    margin = turn * _EQUAL
    goes_on = [side(b, is_even) & (distance(side(b, axis), axis) < margin) for side in _SIDES]
    touches = [distance(side(b, axis), axis * 0.5) < margin for side in _SIDES]
    fits_before, fits_after = map(Value.__or__, goes_on, touches)
    in_arc = (fits_before | fits_after) & (turn <= _COARSEST_ARC)
    in_fillet = fits_before & fits_after & (touches[0] | touches[1]) & (turn <= _COARSEST_FILLET)
    return is_even & (in_arc | in_fillet)


@node_group(".Hermite Find Curves")
def _find_curves(b: Builder) -> None:
    """Those of the gentle turns that show a curve: four in a row to one side, or eight to any."""

    def ahead(value: Value, steps: int) -> Value:
        side = after if steps > 0 else before
        for _ in range(abs(steps)):
            value = side(b, value)
        return value

    b.step("Where such a row begins")
    curves, gentle, bend = b.inputs(Curves="GEOMETRY", Gentle="BOOLEAN", Bend="VECTOR")
    curves, gentle = b.capture(curves, gentle)
    twice = gentle & ahead(gentle, 1)
    alike = twice & (dot(bend, ahead(bend, 1)) > 0)
    curves, four, alike = b.capture(curves, (twice & ahead(twice, 2)).named("Four"), alike)
    eight = four & ahead(four, 4)
    begins = (alike & ahead(alike, 1) & ahead(alike, 2)) | eight | ahead(eight, -4)
    curves, begins = b.capture(curves, begins.named("Begins Four"))

    b.step("From the first of each four to all of them")
    found = begins | ahead(begins, -2)
    curves, in_curve = b.capture(curves, (found | ahead(found, -1)).named("In Curve"))
    b.result("Curves", curves)
    b.result("In Curve", in_curve)
