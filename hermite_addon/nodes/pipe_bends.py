"""An arc in place of each corner, as in `core.fillets`.

Between straight sides it is exact. A curved side is cut back along its cubic as if it were
straight, so the bend is smooth there, and only near to the radius.
"""

from collections.abc import Callable
from functools import partial

from ...core.internal import ALONG_CHORD
from .builder import Attribute, Builder, node_group
from .expressions import Value, distance, maximum, minimum, norm, set_mode, unit, where
from .levels import handle_ratio
from .point_data import (
    ARRIVING,
    CHOSEN,
    HELD,
    LEAVING,
    POSITION,
    SCRATCH,
    Side,
    after,
    before,
    chord_after,
    is_end,
    is_start,
    link_neighbours,
)
from .repeated_points import without_repeats
from .skipping import count_of

NO_ROOM = "No room for the bend radius: a bend is tighter, or a corner stays sharp"
NO_CORNER = "No corner takes the bend radius. Use a poly spline, or vector handles"

_Stop = Callable[[Value], Value]  # a value at the far end of a side
_RADIUS = Attribute(f"{SCRATCH}bend_radius", "FLOAT")
# A corner that turns by less than this is a point on a line, rounded to float32. One that is as
# near to a half turn goes straight back.
_LEAST_TURN = 1e-3
# A corner that stays sharp keeps this share of its sides.
_STUB = 1e-3
# Each pair of rounds hands the room that a corner cannot use two corners further.
_SHARING_PAIRS = 4
# Nothing is kept within this share of a setback from the end of a bend.
_SLIVER = 1e-4


@node_group(".Hermite Round Corners")
def round_corners(b: Builder) -> None:
    """Replace each corner by an arc of this radius, or the largest that there is room for."""
    b.step("The corners, and the setback that each needs for a radius of 1")
    curves, radius = b.inputs(Curves="GEOMETRY", Radius="FLOAT")
    is_inner = b.read(CHOSEN).without(is_start(b) | is_end(b))
    curves, turns, need, is_stop = b.capture(curves, *_corners(b, is_inner))

    b.step("A side runs to the next point that does not lie on a straight")
    curves, *indices = b.capture(curves, *b.call(_find_sides, is_stop))
    stops: list[_Stop] = [partial(b.at, index=index) for index in indices]
    lengths = [distance(stop(b.position()), b.position()) for stop in stops]
    spared = [1 - stop(turns.without(need > 0)) * _STUB for stop in stops]
    curves, *rooms = b.capture(curves, *map(Value.__mul__, lengths, spared))
    curves = _share_room(b, curves, radius, need, list(zip(rooms, stops, strict=True)))

    b.step("Say where the radius is not met")
    is_cramped = turns & ((b.read(_RADIUS) < radius * 0.999) | (need <= 0))
    has_none = (count_of(b, curves, turns) <= 0) & (count_of(b, curves, is_inner) > 0)
    shown = b.warn(count_of(b, curves, is_cramped) > 0, NO_ROOM) | b.warn(has_none, NO_CORNER)

    b.step("Points on a straight give way to the bends")
    curves, setback = b.capture(curves, where(need > 0, b.read(_RADIUS) * need, 0).named("Setback"))
    within = [lengths[k] <= stops[k](setback) * (1 + _SLIVER) for k in range(2)]
    curves = b.delete(curves, (within[0] | within[1]).without(is_stop))
    (bent,) = b.call(_cut_corners, b.call(link_neighbours, curves)[0], setback)
    # A warning whose output is used shows only while the group's own output is.
    b.result("Curves", where(shown, bent, bent))


def _corners(b: Builder, is_inner: Value) -> list[Value]:
    leaving, arriving, u = b.read(LEAVING), b.read(ARRIVING), unit(chord_after(b))
    turn, spread = distance(leaving, arriving), norm(leaving + arriving)
    turns = is_inner & b.read(HELD) & (turn > _LEAST_TURN)
    is_flat = maximum(distance(leaving, u), distance(after(b, arriving), u)) < ALONG_CHORD
    return [
        turns.named("Turns"),
        where(turns & (spread > _LEAST_TURN), turn / spread, 0).named("Need"),
        (turns | ~(is_inner & is_flat & before(b, is_flat))).named("Ends a Side"),
    ]


def _share_room(
    b: Builder, curves: Value, radius: Value, need: Value, sides: list[tuple[Value, _Stop]]
) -> Value:
    """Stores the radius of each corner. The `sides` have their lengths."""
    b.step("Two corners on a side get one radius, unless one of them cannot use its share")
    setback = (b.read(_RADIUS) * need).named("Setback")
    even = [room / (need + stop(need)) for room, stop in sides]
    left = [(room - stop(setback)) / need for room, stop in sides]
    curves = b.store(curves, _RADIUS, minimum(minimum(*even), radius))
    granted = minimum(minimum(*map(maximum, even, left)), radius)
    # What is granted is in turns too much and too little, so only every second round fits.
    with b.repeat(_SHARING_PAIRS, curves) as loop:
        loop.curves = b.store(b.store(loop.curves, _RADIUS, granted), _RADIUS, granted)
    return loop.curves


@node_group(".Hermite Find Sides")
def _find_sides(b: Builder) -> None:
    """The indices of the stops before and after each point."""

    def accumulate(value: Value, group: Value) -> Value:
        return b.node("AccumulateField", {"Value": value, "Group ID": group}, data_type="INT")

    b.step("Number the sides. Across the seam of a loop, the first points are on the last side")
    (is_stop,) = b.inputs(Stops="BOOLEAN")
    spline = b.node("CurveOfPoint")
    so_far = accumulate(is_stop, spline)
    first_point = b.index() - spline.sibling("Index in Curve")
    side = (first_point + where(so_far > 0, so_far, so_far.sibling("Total")) - 1).named("Side")

    b.step("Each side has one point that is a stop, and one that comes before a stop")
    start = accumulate(where(is_stop, b.index(), 0), side).sibling("Total")
    is_last = after(b, is_stop).without(is_end(b))
    end = accumulate(where(is_last, after(b, b.index()), 0), side).sibling("Total")
    b.result("Behind", before(b, start))
    b.result("Ahead", end)


@node_group(".Hermite Cut Corners")
def _cut_corners(b: Builder) -> None:
    """Replace each corner by the two points at a distance along its sides."""
    b.step("Where each bend begins and ends")
    curves, setback = b.inputs(Curves="GEOMETRY", Setback="FLOAT")
    leaving, arriving = b.read(LEAVING), b.read(ARRIVING)

    def cut(side: Side, own: Value, theirs: Value) -> list[Value]:
        return b.call(_along_cubic, side(b, b.position()) - b.position(), own, theirs, setback)

    to_start, backwards = cut(before, -arriving, -before(b, leaving))
    to_end, forwards = cut(after, leaving, after(b, arriving))
    start, end = b.position() + to_start, b.position() + to_end
    curves, number, *ends = b.capture(curves, b.index(), start, -backwards, end, forwards)

    b.step("Fillet Curve only doubles the corners, with all their attributes")
    is_cut = setback > 0
    curves = b.node("FilletCurve", {"Curve": curves, "Radius": is_cut})
    set_mode(curves, "mode", "POLY")
    is_second = b.at(number, b.index() - 1).equals(number) & (b.index() > 0)
    point, tangent = (where(is_second, ends[k + 2], ends[k]) for k in range(2))
    for attribute, value in ((POSITION, point), (LEAVING, tangent), (ARRIVING, tangent)):
        curves = b.store(curves, attribute, value, only=is_cut)

    b.step("Bends that use up the side between them share a point")
    b.result("Curves", without_repeats(b, b.call(link_neighbours, curves)[0]))


@node_group(".Hermite Along Cubic")
def _along_cubic(b: Builder) -> None:
    """The offset and the unit tangent, about this far along the cubic of a pair."""
    b.step("The steps between its four control points")
    chord, v0, v1, length = b.inputs(Chord="VECTOR", v0="VECTOR", v1="VECTOR", Length="FLOAT")
    handle = b.call(handle_ratio, v0, v1, unit(chord))[0] * norm(chord)
    first, last = v0 * handle, v1 * handle
    middle = chord - first - last

    b.step("The cubic and its derivative")
    t = (length / norm(chord)).named("t")
    s = 1 - t
    offset = first * (1 - s * s * s) + middle * (t * t * (3 - 2 * t)) + last * (t * t * t)
    b.result("Offset", offset)
    b.result("Tangent", unit(first * (s * s) + middle * (2 * s * t) + last * (t * t)))
