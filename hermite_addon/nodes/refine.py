"""The "Hermite Refine" group, which users see."""

import bpy

from ..jobs import MAX_POINTS
from . import interface, nurbs
from .builder import Builder, node_group
from .drawings import read_curves
from .expressions import Value, maximum, minimum, unit, where
from .interface import MAX_LEVELS, MAX_ORDER, SCHEMES, TUBE
from .samples import ARRIVING, CHOSEN, GIVEN, HELD, LEAVING, ORIGIN, POSITION
from .schemes import level
from .tubes import tube

NAME = "Hermite Refine"
ARRIVES_AS_MESH = (
    "a curve with bevel, extrusion or fill reaches the modifier as a mesh. Use a live result, "
    "or clear these and set the modifier's Radius, or put Fill Curve after it"
)


@node_group(NAME)
def refine(b: Builder) -> None:
    """Refine curves with IHB, through their points, or with the smoother HB-LRm."""
    b.tree.is_modifier = True
    scheme = interface.declare(b)

    b.step("Read the tangents and corners")
    curves = b.store(b.input("Curves"), CHOSEN, b.input("Selection"))
    curves = b.store(curves, GIVEN, unit(b.input("Tangent")))
    curves = nurbs.set_aside(b, curves, b.input("NURBS as Shown"))
    (curves,) = b.call(read_curves, curves, b.input("Corner Angle"), b.input("Keep Straights"))

    b.step("Limit the levels and the order")
    count = b.node("AttributeDomainSize", {"Geometry": curves}, "Point Count", component="CURVE")
    is_tube = (b.input("Radius") > 0).named("Is Tube")
    size = maximum(count, 1) * where(is_tube, b.input("Sides"), 1)
    room = (MAX_POINTS / size).math("LOGARITHM", 2).math("FLOOR")
    levels = minimum(b.input("Levels"), maximum(minimum(room, MAX_LEVELS), 0)).named("Levels")
    orders = {SCHEMES["IHB"]: 1, SCHEMES["HB_LR"]: b.input("Order")}
    order = maximum(minimum(b.choose(b.input("Scheme"), orders, "INT"), MAX_ORDER), 1)
    scheme.default_value = SCHEMES["HB_LR"]  # With it, Order alone decides, as in version 1.
    _warn(b, levels, count)

    b.step("Splines that are not refined have Blender's tangents")
    curves = nurbs.sample(b, curves, levels)
    curves = b.store(curves, LEAVING, b.node("InputTangent"), only=~b.read(CHOSEN))

    b.step("Work near the origin, where float32 is finest")
    first = b.node("PointsOfCurve", key="Point Index")
    curves = b.store(curves, ORIGIN, b.at(b.position(), first), only=b.read(CHOSEN))
    curves = b.store(curves, POSITION, b.position() - b.read(ORIGIN))

    b.step("Refine")
    with b.repeat(levels, curves) as loop:
        (loop.curves,) = b.call(level, loop.curves, order.named("Order"))

    b.step("Move back, and tidy up")
    curves = b.store(loop.curves, POSITION, b.position() + b.read(ORIGIN))
    curves, tangent = b.capture(curves, b.read(LEAVING).named("Tangent"))
    curves = b.remove(curves, CHOSEN, ORIGIN, LEAVING, ARRIVING, HELD)

    b.step("Make a tube, if there is a radius")
    (tubes,) = b.call(tube, curves, *map(b.input, ("Radius", *TUBE)))
    b.give("Curves", where(is_tube, tubes, curves))
    b.give("Tangent", tangent)


def _warn(b: Builder, levels: Value, count: Value) -> None:
    if not hasattr(bpy.types, "GeometryNodeWarning"):  # It came with Blender 4.3.
        return
    b.step("Say why, if the result is not what was asked for")
    vertices = b.node("AttributeDomainSize", {"Geometry": b.input("Curves")}, "Point Count")
    no_curves = f"No curves. Put this before whatever makes a mesh; {ARRIVES_AS_MESH}"
    warnings = {
        no_curves: count.equals(0) & (vertices > 0),
        "Using fewer levels, to limit the number of points": levels < b.input("Levels"),
    }
    for message, condition in warnings.items():
        b.node("Warning", {"Show": condition, "Message": message}, warning_type="WARNING")
