"""The Bézier average and the steps of HB-LRm, as in `core.schemes`."""

from ...core.batch import RUNAWAY
from .builder import Builder, node_group
from .expressions import distance, maximum, norm, unit, where
from .samples import ARRIVING, CHOSEN, HELD, LEAVING, POSITION, after, before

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


@node_group(".Hermite Insert Averages")
def _insert_averages(b: Builder) -> None:
    """One step of IHB: keep every point, and put the average between each two."""
    b.step("Average each point with the next, while there are half as many")
    (curves,) = b.inputs(Curves="GEOMETRY")
    following = b.node("OffsetPointInCurve", {"Offset": 1}, "Point Index")
    start = b.position(), b.read(LEAVING)
    arriving = where(b.read(HELD), b.read(ARRIVING), b.read(LEAVING))
    end = b.at(b.position(), following), b.at(arriving, following)
    curves, point, tangent = b.capture(curves, *b.call(average, *start, *end))

    b.step("Halve each segment, which also averages all attributes")
    curves = b.node("SubdivideCurve", {"Curve": curves, "Cuts": b.read(CHOSEN)})
    # Modulo takes several times as long.
    is_odd = (b.node("SplineParameter", key="Index") * 0.5).math("FRACT") > 0.25
    curves, is_new = b.capture(curves, (is_odd & b.read(CHOSEN)).named("Is New"))

    b.step("Each new point takes the average from the point before it")
    previous = b.node("InputIndex") - 1
    for attribute, value in ((POSITION, point), (LEAVING, tangent)):
        # A switch is quicker than a selection of every other point.
        curves = b.store(curves, attribute, where(is_new, b.at(value, previous), b.read(attribute)))
    b.result("Curves", b.store(curves, HELD, b.read(HELD) & ~is_new))
    b.result("New", is_new)


@node_group(".Hermite Smoothing Round")
def _smoothing_round(b: Builder) -> None:
    """Replace the points by the averages of their neighbours, except those to keep."""
    b.step("Insert the averages. Those beside a kept point get a share of its 1")
    curves, keep, beside_kept = b.inputs(Curves="GEOMETRY", Keep="FLOAT", Beside="BOOLEAN")
    curves, keep = b.capture(curves, keep)
    curves, is_new = b.call(_insert_averages, curves)

    b.step("Drop the old points, and the averages beside kept ones unless they are wanted")
    unwanted = where(is_new, (keep > 0) & ~beside_kept, keep < 1)
    b.result("Curves", b.delete(curves, unwanted & b.read(CHOSEN)))


@node_group(".Hermite Level")
def level(b: Builder) -> None:
    """One level of HB-LRm, with corners and open ends held in place."""
    b.step("IHB")
    curves, order = b.inputs(Curves="GEOMETRY", Order="INT")
    curves = b.call(_insert_averages, curves)[0]

    b.step("Rounds in pairs, which leave each point in its place")
    with b.repeat(((order - 1) / 2).math("FLOOR"), curves) as loop:
        (loop.curves,) = b.call(_smoothing_round, loop.curves, b.read(HELD), True)
        (loop.curves,) = b.call(_smoothing_round, loop.curves, b.read(HELD), False)

    b.step("An even order has one round left, which also keeps the neighbours of held points")
    held, order = b.read(HELD), b.input("Order")
    (rounded,) = b.call(
        _smoothing_round, loop.curves, held | before(b, held) | after(b, held), False
    )
    b.result("Curves", where((order % 2).equals(0), rounded, loop.curves))
