"""The Bézier average and the steps of HB-LRm, as in `core.schemes`."""

from ...core.internal import RUNAWAY
from .builder import Builder, node_group
from .expressions import Value, distance, maximum, minimum, multiply_add, norm, unit, where
from .point_data import ARRIVING, CHOSEN, HELD, LEAVING, POSITION, is_end, is_start, neighbour
from .skipping import may_hold

_MOST_HALVINGS = 12  # as in `core.sampling.grading`
_LEVELS = {"Curves": "GEOMETRY", "Levels": "INT", "Selection": "BOOLEAN"}
_PAIR = {"p0": "VECTOR", "v0": "VECTOR", "p1": "VECTOR", "v1": "VECTOR"}


@node_group(".Hermite Handle Ratio")
def handle_ratio(b: Builder) -> None:
    """The length of a pair's handles for a unit chord u."""
    b.step("α / d = 1 / (3 cos²((θ0 + θ1) / 4)), without arccos")
    v0, v1, u = b.inputs(v0="VECTOR", v1="VECTOR", u="VECTOR")
    cosine = multiply_add(norm(v0 + u), norm(v1 + u), 4) - distance(v0, u) * distance(v1, u)
    # Bounded, for tangents that point straight back.
    b.result("Ratio", (8 / 3) / maximum(cosine.named("8 cos²((θ0 + θ1) / 4)"), 1 / RUNAWAY))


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
    bulge = (v0 - v1) * (ratio * d * 0.375).named("3α / 8")
    b.result("Point", p0 + multiply_add(chord, 0.5, bulge))
    b.result("Tangent", unit(multiply_add((v0 + v1) * ratio, -0.5, u)))


class _Steps:
    """The steps of a level. They share their fields, which are then built once for all levels."""

    def __init__(self, b: Builder, chosen: Value, has_corners: bool = True) -> None:
        self.b, self.chosen = b, chosen
        b.step("The average of each point and the next")
        following = b.node("OffsetPointInCurve", {"Offset": 1}, "Point Index")
        arriving = b.read(LEAVING)
        if has_corners:
            arriving = where(b.read(HELD), b.read(ARRIVING), arriving)
        end = b.at(b.position(), following), b.at(arriving, following)
        self.average = b.call(average, b.position(), b.read(LEAVING), *end)

        b.step("Which points are new, once each segment is halved")
        # Modulo takes several times as long.
        is_odd = b.node("SplineParameter", key="Index").math("PINGPONG", 1)
        self.is_new = (is_odd & chosen).named("Is New")
        self.previous = b.index() - 1

    def insert_averages(self, curves: Value) -> list[Value]:
        """One step of IHB, which puts the average between each two points. Tells the new ones."""
        b = self.b
        curves, averages = self.halve(curves)
        curves, is_new = b.capture(curves, self.is_new)
        curves = self.fill_in(curves, averages, is_new)
        return [b.store(curves, HELD, b.read(HELD).without(is_new)), is_new]

    def halve(self, curves: Value) -> tuple[Value, list[Value]]:
        """Also gives the averages, taken while the points are few. Attributes get their means."""
        b = self.b
        curves, *averages = b.capture(curves, *self.average)
        return b.node("SubdivideCurve", {"Curve": curves, "Cuts": self.chosen}), averages

    def fill_in(self, curves: Value, averages: list[Value], is_new: Value) -> Value:
        b = self.b
        for attribute, value in zip((POSITION, LEAVING), averages, strict=True):
            # A switch is quicker than a selection of every other point.
            taken = where(is_new, b.at(value, self.previous), b.read(attribute))
            curves = b.store(curves, attribute, taken)
        return curves

    def smooth(self, curves: Value, keep: Value, beside_kept: bool = False) -> Value:
        """Replace the points by the averages of their neighbours, except those to keep.

        The averages beside a kept point get a share of its 1, and go unless they are wanted.
        """
        b = self.b
        curves, kept = b.capture(curves, (keep * 1).named("Kept"))
        curves, is_new = self.insert_averages(curves)
        unwanted = where(is_new, False if beside_kept else kept > 0, kept < 1)
        return b.delete(curves, unwanted & self.chosen)


@node_group(".Hermite IHB")
def ihb(b: Builder) -> None:
    """Levels of IHB."""
    b.step("Without corners, no point needs to be held")
    curves, levels, chosen = b.inputs(**_LEVELS)
    has_corners = may_hold(b, curves, b.read(HELD).without(is_start(b) | is_end(b)))
    (cornered,) = b.call(_ihb_held, curves, levels, chosen)
    (smooth,) = b.call(_ihb_smooth, curves, levels, chosen)
    b.result("Curves", where(has_corners, cornered, smooth))


@node_group(".Hermite IHB without Corners")
def _ihb_smooth(b: Builder) -> None:
    """Levels of IHB, with one tangent for both sides of each point."""
    b.step("The splines")
    curves, levels, chosen = b.inputs(**_LEVELS)
    steps = _Steps(b, chosen, has_corners=False)
    b.step("Insert the averages")
    curves = b.remove(curves, ARRIVING.name)  # Each level would interpolate it.
    with b.repeat(levels, curves) as loop:
        loop.curves = steps.fill_in(*steps.halve(loop.curves), steps.is_new)
    b.result("Curves", loop.curves)


@node_group(".Hermite IHB with Corners")
def _ihb_held(b: Builder) -> None:
    """Levels of IHB, with two tangents at held points."""
    b.step("The splines")
    curves, levels, chosen = b.inputs(**_LEVELS)
    steps = _Steps(b, chosen)
    b.step("Insert the averages")
    with b.repeat(levels, curves) as loop:
        loop.curves, _ = steps.insert_averages(loop.curves)
    b.result("Curves", loop.curves)


@node_group(".Hermite Grade")
def grade(b: Builder) -> None:
    """Halve each pair that is far longer than one beside it, since HB-LRm would bow it."""
    b.step("The splines")
    steps = _Steps(b, b.read(CHOSEN))
    b.step("Nothing spreads across a held point")
    curves, steepest = b.inputs(Curves="GEOMETRY", Ratio="FLOAT")
    following = neighbour(b, 1)
    gap = distance(b.at(b.position(), following), b.position())
    behind = where(b.read(HELD), gap, b.at(gap, neighbour(b, -1)))
    ahead = where(b.at(b.read(HELD), following), gap, b.at(gap, following))
    too_long = ((gap > minimum(behind, ahead) * steepest) & steps.chosen).named("Too Long")

    b.step("Insert all averages, and keep those of the long pairs")
    with b.repeat(_MOST_HALVINGS, curves) as loop:
        marked, wanted = b.capture(loop.curves, too_long)
        halved, is_new = steps.insert_averages(marked)
        loop.curves = b.delete(halved, is_new.without(b.at(wanted, steps.previous)))
    b.result("Curves", where(may_hold(b, curves, too_long), loop.curves, curves))


@node_group(".Hermite HB-LRm")
def hb_lr(b: Builder) -> None:
    """Levels of HB-LRm, with corners and open ends held in place."""
    b.step("The splines")
    steps = _Steps(b, b.read(CHOSEN))
    b.step("IHB")
    curves, levels, order = b.inputs(Curves="GEOMETRY", Levels="INT", Order="INT")
    held = b.read(HELD)
    with b.repeat(levels, curves) as level:
        curves, _ = steps.insert_averages(level.curves)

        b.step("Rounds in pairs, which leave each point in its place")
        with b.repeat(((order - 1) / 2).math("FLOOR"), curves) as pair:
            pair.curves = steps.smooth(steps.smooth(pair.curves, held, beside_kept=True), held)

        b.step("An even order has one round left, which also keeps the neighbours of held points")
        near_held = held | b.at(held, neighbour(b, -1)) | b.at(held, neighbour(b, 1))
        is_even = (order % 2).equals(0)
        level.curves = where(is_even, steps.smooth(pair.curves, near_held), pair.curves)
    b.result("Curves", level.curves)
