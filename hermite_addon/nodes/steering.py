"""Tangents and corners from Bézier handles, by the rules of `core.splines`."""

import math

from ...core.internal import ALONG_CHORD, CORNER_ANGLE, NOTICEABLE, RUNAWAY
from .builder import Attribute, Builder, node_group
from .expressions import Value, distance, dot, maximum, minimum, norm, reject, unit, where
from .levels import handle_ratio
from .point_data import (
    ARRIVING,
    HELD,
    LEAVING,
    SCRATCH,
    STEERED,
    after,
    before,
    chord_after,
    is_end,
    is_start,
    to_poly,
)
from .repeated_points import may_repeat, negligible_length
from .skipping import may_hold

_STRAIGHT = Attribute(f"{SCRATCH}straight", "BOOLEAN")  # a segment between two vector handles
# How far float32 may part the directions of aligned handles. More would be seen beside a straight.
_IN_LINE = 1e-5


def _has_type(b: Builder, handle_type: str, side: str) -> Value:
    return b.node("CurveHandleTypeSelection", handle_type=handle_type, mode={side})


def has_auto_handles(b: Builder) -> Value:
    return _has_type(b, "AUTO", "LEFT") & _has_type(b, "AUTO", "RIGHT")


def _has_either(b: Builder, handle_type: str) -> Value:
    return b.node("CurveHandleTypeSelection", handle_type=handle_type, mode={"LEFT", "RIGHT"})


def _handle_offsets(b: Builder) -> tuple[Value, Value]:
    left = b.node("InputCurveHandlePositions", {"Relative": True}, "Left")
    return left, left.sibling("Right")


def _steers(b: Builder, is_bezier: Value, use_auto: Value) -> Value:
    is_set = _has_either(b, "FREE") | _has_either(b, "ALIGN")
    return where(use_auto, is_bezier, is_bezier & is_set)


@node_group(".Hermite Aligned Handles")
def aligned_handles(b: Builder) -> None:
    """Poly splines with their handles' directions, and whether those need more rules than that."""
    b.step("Most Bézier points have two handles in one line, which is their tangent")
    curves, is_bezier, use_auto = b.inputs(Curves="GEOMETRY", Selection="BOOLEAN", Auto="BOOLEAN")
    left, right = _handle_offsets(b)
    is_aligned = (norm(unit(left) + unit(right)) < _IN_LINE).without(_has_either(b, "VECTOR"))
    is_aligned &= _steers(b, is_bezier, use_auto)
    curves, left, right, is_aligned = b.capture(curves, left, right, is_aligned.named("Aligned"))
    curves = b.store(to_poly(b, curves), LEAVING, unit(right - left))
    b.result("Curves", b.store(curves, ARRIVING, b.read(LEAVING)))

    b.step("Both handles of each segment must reach well into it")
    chord = chord_after(b)
    reach = minimum(dot(right, chord), -dot(after(b, left), chord)) / dot(chord, chord)
    is_doubtful = ((reach <= NOTICEABLE) | may_repeat(b)).without(is_end(b))
    b.result("Needs Rules", may_hold(b, curves, is_doubtful | ~is_aligned))


@node_group(".Hermite Save Handles")
def save_handles(b: Builder) -> None:
    """Store the handles as offsets in the place of the tangents, since a poly spline has none."""
    b.step("The handles, and the segments that they make straight")
    curves, is_bezier, use_auto = b.inputs(Curves="GEOMETRY", Selection="BOOLEAN", Auto="BOOLEAN")
    left, right = _handle_offsets(b)
    curves = b.store(b.store(curves, ARRIVING, left), LEAVING, right)
    is_straight = _has_type(b, "VECTOR", "RIGHT") & after(b, _has_type(b, "VECTOR", "LEFT"))
    curves = b.store(curves, _STRAIGHT, is_straight)

    b.step("Two cyclic points with no handle off their line should still make a loop")
    chord = chord_after(b)
    sideways = maximum(norm(reject(left, chord)), norm(reject(right, chord)))
    on_line = (sideways < norm(chord) * ALONG_CHORD).without(b.read(_STRAIGHT))
    is_pair = b.node("SplineLength", key="Point Count").equals(2) & b.node("InputSplineCyclic")
    flat_loop = is_pair & on_line & after(b, on_line)

    b.step("In a sketch only handles that were set give a direction, and vector ones mark a corner")
    marked = b.store(curves, HELD, is_bezier & _has_either(b, "VECTOR"))
    steers = _steers(b, is_bezier, use_auto).without(flat_loop)
    b.result("Curves", b.store(where(use_auto, curves, marked), STEERED, steers))


@node_group(".Hermite Follow Handles")
def follow_handles(b: Builder) -> None:
    """Tangents and corners from the saved handles."""
    b.step("How the segment after each point leaves and arrives")
    (curves,) = b.inputs(Curves="GEOMETRY")
    chord, start, end = chord_after(b), b.read(LEAVING), -after(b, b.read(ARRIVING))
    u, negligible = unit(chord), negligible_length(b, norm(chord))
    no_start, no_end = norm(start) <= negligible, norm(end) <= negligible
    straight = (b.read(_STRAIGHT) | (no_start & no_end)).without(is_end(b)).named("Straight")
    # Without its handle, a Bézier segment heads for the other one.
    start, end = where(no_start, chord - end, start), where(no_end, chord - start, end)
    start, end = (where(straight | (norm(v) <= negligible), u, unit(v)) for v in (start, end))
    flat = maximum(distance(start, u), distance(end, u)) < ALONG_CHORD
    curves, start, end, straight, flat = b.capture(
        curves, start.named("Start"), end.named("End"), straight, flat.named("Flat")
    )

    b.step("Directions that differ make a corner, and so does the end of a straight segment")
    arriving = where(is_start(b), start, before(b, end))
    leaving = where(is_end(b), arriving, start)
    differ = distance(leaving, arriving) > 2 * math.sin(CORNER_ANGLE / 2)
    corner = (differ | straight | before(b, straight)).named("Corner")

    b.step("Elsewhere take the middle, unless one side is straight")
    flat_before = before(b, flat)
    guess = leaving * (flat | ~flat_before) + arriving * (flat_before | ~flat)
    # Handles that make no corner are nearly in line, so this is within 90° of both.
    smooth = unit(guess)
    curves, corner, leaving, arriving = b.capture(
        curves,
        corner,
        where(corner, leaving, smooth).named("Leaving"),
        where(corner, arriving, smooth).named("Arriving"),
    )
    curves = b.store(b.store(curves, LEAVING, leaving), ARRIVING, arriving)
    b.result("Curves", b.store(curves, HELD, corner, only=b.read(STEERED)))


@node_group(".Hermite Straighten")
def straighten(b: Builder) -> None:
    """Make a straight segment of each pair that has no curve, or a runaway loop."""
    b.step("Find those pairs")
    (curves,) = b.inputs(Curves="GEOMETRY")
    u, v0, v1 = unit(chord_after(b)).named("u"), b.read(LEAVING), after(b, b.read(ARRIVING))
    collinear = maximum(norm(reject(v0, u)), norm(reject(v1, u))) < ALONG_CHORD
    backwards = minimum(dot(v0, u), dot(v1, u)) < 0
    runaway = b.call(handle_ratio, v0, v1, u)[0] > RUNAWAY
    unusable = ((collinear & backwards) | runaway).without(is_end(b)).named("Unusable")
    curves, u, unusable = b.capture(curves, u, unusable)

    b.step("Hold their ends")
    follows = before(b, unusable).without(is_start(b))
    curves = b.store(curves, LEAVING, u, only=unusable)
    curves = b.store(curves, ARRIVING, before(b, u), only=follows)
    b.result("Curves", b.store(curves, HELD, True, only=unusable | follows))
