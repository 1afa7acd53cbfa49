"""What the groups keep on the curves while they work, and how a point reaches its neighbours."""

from .builder import Attribute, Builder, node_group
from .expressions import Value, where

# Unlike Set Position, storing this reaches into instances, as the other curve nodes do.
POSITION = Attribute("position", "VECTOR")
CURVE_TYPE = Attribute("curve_type", "INT", "CURVE")
CHOSEN = Attribute("_hermite_chosen", "BOOLEAN", "CURVE")
ORIGIN = Attribute("_hermite_origin", "VECTOR", "CURVE")
LEAVING = Attribute("_hermite_leaving", "VECTOR")
ARRIVING = Attribute("_hermite_arriving", "VECTOR")  # while refining, only at held points
HELD = Attribute("_hermite_held", "BOOLEAN")  # a corner or an open end
RULED = Attribute("_hermite_ruled", "BOOLEAN")  # a segment between two vector handles
GIVEN = Attribute("_hermite_given", "VECTOR")


@node_group(".Hermite Neighbour")
def _neighbour(b: Builder) -> None:
    """The index of a point's neighbour, or its own at an open end."""
    b.step("Along the spline, across the seam if it is cyclic")
    (offset,) = b.inputs(Offset="INT")
    exists = b.node("OffsetPointInCurve", {"Offset": offset})
    b.result("Index", where(exists, exists.sibling("Point Index"), b.node("InputIndex")))


def before(b: Builder, value: Value) -> Value:
    return b.at(value, b.call(_neighbour, -1)[0]).named("Before")


def after(b: Builder, value: Value) -> Value:
    return b.at(value, b.call(_neighbour, 1)[0]).named("After")


def is_start(b: Builder) -> Value:
    return (~b.node("OffsetPointInCurve", {"Offset": -1})).named("Is Open Start")


def is_end(b: Builder) -> Value:
    return (~b.node("OffsetPointInCurve", {"Offset": 1})).named("Is Open End")


def chord_after(b: Builder) -> Value:
    return (after(b, b.position()) - b.position()).named("Chord")
