"""The Bézier average and the steps of HB-LRm, as in `core.average` and `core.scheme`."""

from ...core.batch import RUNAWAY
from .builder import Builder, node_group
from .expressions import Value, distance, maximum, norm, unit, where
from .samples import ARRIVING, CHOSEN, HELD, KEPT, LEAVING, after, before

_PAIR = {"p0": "VECTOR", "v0": "VECTOR", "p1": "VECTOR", "v1": "VECTOR"}


@node_group(".Hermite Handle Ratio")
def handle_ratio(b: Builder) -> None:
    """The length of a pair's handles for a unit chord u."""
    b.step("α / d = 1 / (3 cos²((θ0 + θ1) / 4)), without arccos")
    v0, v1, u = b.inputs(v0="VECTOR", v1="VECTOR", u="VECTOR")
    cosine = norm(v0 + u) * norm(v1 + u) - distance(v0, u) * distance(v1, u)
    # Bounded, for tangents that point straight back.
    b.result("Ratio", (8 / 3) / maximum(cosine.named("4 cos((θ0 + θ1) / 2)") + 4, 1 / RUNAWAY))


@node_group("Hermite Average")
def average(b: Builder) -> None:
    """The point and unit tangent half way between two points with unit tangents."""
    b.step("The chord and the handles")
    p0, v0, p1, v1 = b.inputs(**_PAIR)
    chord = (p1 - p0).named("Chord")
    d = norm(chord).named("d")
    u = where(d > 0, unit(chord), v0).named("u")
    (ratio,) = b.call(handle_ratio, v0, v1, u)

    b.step("The middle of the cubic")
    v0, v1 = b.input("v0"), b.input("v1")
    point = b.input("p0") + (chord * 0.5 + (v0 - v1) * (ratio * d * 0.375).named("3α / 8"))
    b.result("Point", point)
    b.result("Tangent", unit(u - (v0 + v1) * (ratio * 0.5)))


def _is_new(b: Builder) -> Value:
    is_odd = b.node("SplineParameter", key="Index") % 2 > 0.5
    return (is_odd & b.read(CHOSEN)).named("Is New")


@node_group(".Hermite Insert Averages")
def insert_averages(b: Builder) -> None:
    """One step of IHB: keep every point, and put the average between each two."""
    b.step("Halve each segment, which also averages all attributes")
    (curves,) = b.inputs(Curves="GEOMETRY")
    curves = b.node("SubdivideCurve", {"Curve": curves, "Cuts": b.read(CHOSEN)})

    b.step("Average the neighbours")
    start = before(b, b.position()), before(b, b.read(LEAVING))
    end = after(b, b.position()), after(b, b.read(ARRIVING))
    curves, point, tangent, is_new = b.capture(curves, *b.call(average, *start, *end), _is_new(b))

    b.step("Give the average to the new points")
    curves = b.move(curves, point, only=is_new)
    for attribute, value in ((LEAVING, tangent), (ARRIVING, tangent), (HELD, False)):
        curves = b.store(curves, attribute, value, only=is_new)
    b.result("Curves", curves)


@node_group(".Hermite Smoothing Round")
def _smoothing_round(b: Builder) -> None:
    """Replace the points by the averages of their neighbours, except those to keep."""
    b.step("Insert the averages")
    curves, keep, beside_kept = b.inputs(Curves="GEOMETRY", Keep="BOOLEAN", Beside="BOOLEAN")
    (curves,) = b.call(insert_averages, b.store(curves, KEPT, keep))

    b.step("Drop the old points, and the averages beside kept ones unless they are wanted")
    crowds = (before(b, b.read(KEPT)) | after(b, b.read(KEPT))) & ~beside_kept
    unwanted = where(_is_new(b), crowds, ~b.read(KEPT))
    b.result("Curves", b.delete(curves, unwanted & b.read(CHOSEN)))


@node_group(".Hermite Level")
def level(b: Builder) -> None:
    """One level of HB-LRm, with corners and open ends held in place."""
    b.step("IHB")
    curves, order = b.inputs(Curves="GEOMETRY", Order="INT")
    (curves,) = b.call(insert_averages, curves)

    b.step("Rounds in pairs, which leave each point in its place")
    with b.repeat(((order - 1) / 2).math("FLOOR"), curves) as loop:
        (loop.curves,) = b.call(_smoothing_round, loop.curves, b.read(HELD), True)
        (loop.curves,) = b.call(_smoothing_round, loop.curves, b.read(HELD), False)

    b.step("An even order has one round left, which also keeps the neighbours of held points")
    held = b.read(HELD)
    (rounded,) = b.call(
        _smoothing_round, loop.curves, held | before(b, held) | after(b, held), False
    )
    b.result("Curves", where((b.input("Order") % 2).equals(0), rounded, loop.curves))
