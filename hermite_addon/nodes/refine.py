"""The "Hermite Refine" group, which users see."""

import bpy

from ..jobs import MAX_POINTS
from . import samples
from .builder import Builder, node_group
from .drawings import read_curves
from .expressions import Value, maximum, minimum, unit, where
from .samples import CHOSEN, GIVEN, LEAVING, ORIGIN
from .schemes import level

NAME = "Hermite Refine"
MAX_LEVELS = 12
MAX_ORDER = 16
ARRIVES_AS_MESH = (
    "a curve with bevel, extrusion or fill reaches the modifier as a mesh. Use a live result, "
    "or clear these and put Curve to Mesh or Fill Curve after the modifier"
)


@node_group(NAME)
def refine(b: Builder) -> None:
    """Refine curves with IHB, through their points, or with the smoother HB-LRm."""
    b.tree.is_modifier = True
    _declare_inputs(b)

    b.step("Read the tangents and corners")
    curves = b.store(b.input("Curves"), CHOSEN, b.input("Selection"))
    (curves,) = b.call(read_curves, b.store(curves, GIVEN, unit(b.input("Tangent"))))

    b.step("Limit the levels and the order")
    count = b.node("AttributeDomainSize", {"Geometry": curves}, "Point Count", component="CURVE")
    room = (MAX_POINTS / maximum(count, 1)).math("LOGARITHM", 2).math("FLOOR")
    levels = minimum(b.input("Levels"), maximum(minimum(room, MAX_LEVELS), 0)).named("Levels")
    order = maximum(minimum(b.input("Order"), MAX_ORDER), 1).named("Order")
    _warn(b, levels, count)

    b.step("Work near the origin, where float32 is finest")
    first = b.node("PointsOfCurve", key="Point Index")
    curves = _shift(b, b.store(curves, ORIGIN, b.at(b.position(), first)), -b.read(ORIGIN))

    b.step("Refine")
    with b.repeat(levels, curves) as loop:
        (loop.curves,) = b.call(level, loop.curves, order)

    b.step("Move back, and tidy up")
    tangent = where(b.read(CHOSEN), b.read(LEAVING), b.node("InputTangent")).named("Tangent")
    curves, tangent = b.capture(_shift(b, loop.curves, b.read(ORIGIN)), tangent)
    for attribute in samples.ALL:
        curves = b.node("RemoveAttribute", {"Geometry": curves, "Name": attribute.name})
    b.result("Curves", curves, "The refined splines as poly splines, with all else unchanged")
    b.result(
        "Tangent",
        tangent,
        "The unit tangent at each point; at a corner, the one in which the curve leaves",
        default_attribute_name="hermite_tangent",
    )


def _declare_inputs(b: Builder) -> None:
    b.declare("Curves", "GEOMETRY", "Curves of any spline type")
    b.declare("Selection", "BOOLEAN", "The splines to refine", default_value=True, hide_value=True)
    b.declare(
        "Levels",
        "INT",
        f"How many times to double the points. Fewer are used beyond {MAX_POINTS:,} points",
        default_value=4,
        min_value=0,
        max_value=MAX_LEVELS,
        force_non_field=True,
    )
    b.declare(
        "Order",
        "INT",
        "1 passes through the points (IHB). Higher is smoother, and passes close to them (HB-LRm)",
        default_value=1,
        min_value=1,
        max_value=MAX_ORDER,
        force_non_field=True,
    )
    b.declare(
        "Tangent",
        "VECTOR",
        "The direction at each point. Where it is zero, Bézier handles or an estimate give it",
        hide_value=True,
    )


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


def _shift(b: Builder, curves: Value, offset: Value) -> Value:
    return b.move(curves, b.position() + offset, only=b.read(CHOSEN))


@node_group("Hermite To Mesh")
def to_mesh(b: Builder) -> None:
    """Turn curves into edges, for the mesh modifiers that follow."""
    b.tree.is_modifier = True
    b.step("Without a profile, Curve to Mesh gives edges")
    b.result("Mesh", b.node("CurveToMesh", {"Curve": b.inputs(Curves="GEOMETRY")[0]}))
