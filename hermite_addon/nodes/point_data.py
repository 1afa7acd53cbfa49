"""What the groups keep on the curves while they work, and how a point reaches its neighbours."""

from collections.abc import Callable

from .builder import Attribute, Builder, node_group
from .expressions import Value, where

Side = Callable[[Builder, Value], Value]  # `before` or `after`

# Unlike Set Position, storing this reaches into instances, as the other curve nodes do.
POSITION = Attribute("position", "VECTOR")
CURVE_TYPE = Attribute("curve_type", "INT", "CURVE")

OURS = "_hermite_"
CHOSEN = Attribute(f"{OURS}chosen", "BOOLEAN", "CURVE")
ORIGIN = Attribute(f"{OURS}origin", "VECTOR", "CURVE")
LEAVING = Attribute(f"{OURS}leaving", "VECTOR")
ARRIVING = Attribute(f"{OURS}arriving", "VECTOR")  # while refining, only at held points
HELD = Attribute(f"{OURS}held", "BOOLEAN")  # a corner or an open end

# These go before the refining starts, since each level would interpolate them.
SCRATCH = f"{OURS}scratch_"
GIVEN = Attribute(f"{SCRATCH}given", "VECTOR")
STEERED = Attribute(f"{SCRATCH}steered", "BOOLEAN")  # whether the point follows its handles
_BEFORE = Attribute(f"{SCRATCH}before", "INT")
_AFTER = Attribute(f"{SCRATCH}after", "INT")


def to_poly(b: Builder, curves: Value) -> Value:
    inputs = {"Curve": curves, "Selection": b.read(CHOSEN)}
    return b.node("CurveSplineType", inputs, spline_type="POLY")


def _has_neighbour(b: Builder, offset: int) -> Value:
    return b.shared(offset, lambda: b.node("OffsetPointInCurve", {"Offset": offset}))


def neighbour(b: Builder, offset: int) -> Value:
    """The index of a point's neighbour, or its own at an open end."""
    exists = _has_neighbour(b, offset)
    return where(exists, exists.sibling("Point Index"), b.index())


@node_group(".Hermite Link Neighbours")
def link_neighbours(b: Builder) -> None:
    """Note each point's neighbours. They hold until points are added or deleted."""
    b.step("Along the spline, across the seam if it is cyclic")
    (curves,) = b.inputs(Curves="GEOMETRY")
    curves = b.store(curves, _BEFORE, neighbour(b, -1))
    b.result("Curves", b.store(curves, _AFTER, neighbour(b, 1)))


def before(b: Builder, value: Value) -> Value:
    return b.at(value, index_before(b)).named("Before")


def after(b: Builder, value: Value) -> Value:
    return b.at(value, index_after(b)).named("After")


def index_before(b: Builder) -> Value:
    return b.read(_BEFORE)


def index_after(b: Builder) -> Value:
    return b.read(_AFTER)


def is_start(b: Builder) -> Value:
    return b.shared("start", lambda: (~_has_neighbour(b, -1)).named("Is Open Start"))


def is_end(b: Builder) -> Value:
    return b.shared("end", lambda: (~_has_neighbour(b, 1)).named("Is Open End"))


def chord_after(b: Builder) -> Value:
    return b.shared("chord after", lambda: (after(b, b.position()) - b.position()).named("Chord"))


def chord_before(b: Builder) -> Value:
    return b.shared("chord before", lambda: (b.position() - before(b, b.position())).named("Chord"))
