"""The "Hermite Refine" group, which users see."""

import math
from typing import Any

from ..pipeline.refinements import MAX_POINTS
from . import interface
from .builder import Builder, node_group
from .expressions import Value, maximum, minimum, where
from .interface import MAX_LEVELS, MAX_ORDER, READINGS, SCHEMES, TUBE
from .interpreting import Reading, interpret
from .levels import grade, hb_lr, ihb
from .pipe_bends import round_corners
from .point_data import CHOSEN, HELD, LEAVING, ORIGIN, OURS, POSITION, SCRATCH, is_end, is_start
from .shown_splines import choose_splines, sample_splines
from .skipping import ShortCut, may_hold
from .tubes import tube

NAME = "Hermite Refine"
ARRIVES_AS_MESH = (
    "a curve with bevel, extrusion or fill reaches the modifier as a mesh. Use a live result, "
    "or clear these and set the modifier's Thickness, or put Fill Curve after it"
)
# How many times as long as the next a pair may be, as in `core.sampling.grading`.
_STEEPEST, _STEEPEST_IN_A_SKETCH, _NEVER_TOO_STEEP = 6, 2 * math.pi, 1e12
_BY_HAND = 16


@node_group(NAME)
def refine(b: Builder) -> None:
    """Refine curves with IHB, through their points, or with the smoother HB-LRm."""
    b.tree.is_modifier = True
    sockets = interface.declare(b)

    b.step("The settings")
    cut = ShortCut(b)
    order = cut.offer(_order(b, sockets["Scheme"]))
    is_lr = cut.offer(order > 1).named("Is HB-LRm")
    bend_radius = cut.offer(b.input("Bend Radius"))
    reading = _reading(b, sockets["Read As"], cut, is_lr)
    radius = cut.offer(where(b.input("Thickness") > 0, b.input("Thickness") / 2, b.input("Radius")))
    is_tube = cut.offer(radius > 0).named("Is Tube")
    cut.offer(b.input("Levels"))

    b.step("Choose the splines")
    # A spline that is only sampled would get no bends.
    beziers = where(reading.for_bends, False, b.input("Béziers as Shown"))
    choices = b.input("Selection"), b.input("NURBS as Shown"), beziers
    curves, has_others = choose_splines(b, *map(cut.offer, choices))
    has_chosen = where(has_others, may_hold(b, curves, b.read(CHOSEN)), True).named("Has Chosen")
    curves = where(has_chosen, _shaped(b, curves, reading, bend_radius, is_lr), curves)

    b.step("Limit the levels")
    levels = _levels(b, curves, cut.offer(where(is_tube, b.input("Sides"), 1)))

    b.step("Splines that are not refined have Blender's tangents")
    sampled = sample_splines(b, curves, levels)
    sampled = b.store(sampled, LEAVING, b.node("InputTangent"), only=~b.read(CHOSEN))
    curves = where(has_others, sampled, curves)

    b.step("Refine near the origin, where float32 is finest")
    first = b.node("PointsOfCurve", key="Point Index")
    chosen = where(has_others, b.read(CHOSEN), True)  # A single value is quicker than a field.
    near = b.store(curves, ORIGIN, b.at(b.position(), first), only=chosen)
    near = b.store(near, POSITION, b.position() - b.read(ORIGIN))
    (smoothest,), (through,) = b.call(hb_lr, near, levels, order), b.call(ihb, near, levels, chosen)
    fine = where(is_lr, smoothest, through)
    curves = where(has_chosen, b.store(fine, POSITION, b.position() + b.read(ORIGIN)), curves)

    b.step("Tidy up, and make a tube if there is a thickness")
    curves, tangent = b.capture(curves, b.read(LEAVING).named("Tangent"))
    curves = b.remove(curves, OURS)
    b.give("Curves", where(is_tube, b.call(tube, curves, radius, *map(b.input, TUBE))[0], curves))
    b.give("Tangent", cut.around(tangent))


def _order(b: Builder, menu: Any) -> Value:
    """IHB is order 1. A menu can take a default only once it is connected."""
    orders = {SCHEMES["IHB"]: 1, SCHEMES["HB_LR"]: b.input("Order")}
    order = minimum(b.choose(b.input("Scheme"), orders, "INT"), MAX_ORDER).named("Order")
    menu.default_value = SCHEMES["HB_LR"]  # Order alone decides, as in version 1.
    return order


def _reading(b: Builder, menu: Any, cut: ShortCut, is_lr: Value) -> Reading:
    """A setting that counts only with another goes through a switch, so that it is greyed out."""
    numbers = {label: number for number, label in enumerate(READINGS.values())}
    kind = cut.offer(b.choose(b.input("Read As"), numbers, "INT"))
    menu.default_value = READINGS["PLAIN"]
    is_sketch, is_outline = (kind.equals(numbers[READINGS[k]]) for k in ("SKETCH", "OUTLINE"))
    use_handles = cut.offer(b.input("Use Handles"))
    # HB-LRm holds a corner however slight it is, so the curve would jump as one opens.
    guesses = where(is_sketch.without(is_lr), b.input("Find Corners"), False)
    return Reading(
        tangent=cut.offer(b.input("Tangent")),
        use_handles=use_handles,
        use_auto=cut.offer(where(use_handles, b.input("Use Auto Handles"), True)),
        corner_angle=cut.offer(b.input("Corner Angle")),
        for_bends=(b.input("Bend Radius") > 0).named("Has Bends"),
        keep_straights=cut.offer(where(is_sketch | is_outline, True, b.input("Keep Straights"))),
        is_sketch=is_sketch.named("Is Sketch"),
        is_outline=is_outline.named("Is Outline"),
        guesses_corners=cut.offer(guesses),
    )


def _shaped(b: Builder, curves: Value, reading: Reading, bend_radius: Value, is_lr: Value) -> Value:
    """The Hermite data to refine."""
    b.step("Read the tangents and corners, and round those")
    (read,) = b.call(interpret, curves, *reading)
    (bent,) = b.call(round_corners, read, bend_radius)
    shaped = b.remove(where(reading.for_bends, bent, read), SCRATCH)

    b.step("For HB-LRm, hold the ends, and even out the pairs of a sketch or an outline")
    held = b.store(shaped, HELD, b.read(HELD) | is_start(b) | is_end(b))
    is_long = b.node("SplineLength", key="Point Count") > _BY_HAND
    in_a_sketch = where(is_long, _STEEPEST_IN_A_SKETCH, _NEVER_TOO_STEEP)
    steepest = where(reading.is_sketch.without(reading.for_bends), in_a_sketch, _STEEPEST)
    (graded,) = b.call(grade, held, steepest)
    return where(is_lr, where(reading.is_sketch | reading.is_outline, graded, held), shaped)


def _levels(b: Builder, curves: Value, copies: Value) -> Value:
    """As many as stay within the limit, with `copies` of each point. Also gives the warnings."""
    count = b.node("AttributeDomainSize", {"Geometry": curves}, "Point Count", component="CURVE")
    room = (MAX_POINTS / (maximum(count, 1) * copies)).math("LOGARITHM", 2).math("FLOOR")
    levels = minimum(b.input("Levels"), maximum(minimum(room, MAX_LEVELS), 0)).named("Levels")
    b.warn(levels < b.input("Levels"), "Using fewer levels, to limit the number of points")
    vertices = b.node("AttributeDomainSize", {"Geometry": b.input("Curves")}, "Point Count")
    no_curves = f"No curves. Put this before whatever makes a mesh; {ARRIVES_AS_MESH}"
    b.warn(count.equals(0) & (vertices > 0), no_curves)
    return levels
