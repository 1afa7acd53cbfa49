"""Tangents from points alone: the "fair" estimate of `core.estimation`, with straights."""

from ...core.internal import FAIRING_ROUNDS
from .builder import Builder, node_group
from .expressions import (
    Value,
    cross,
    distance,
    dot,
    maximum,
    minimum,
    mirror,
    mix,
    multiply_add,
    norm,
    ramp,
    reflect,
    reject,
    unit,
    where,
)
from .point_data import (
    ARRIVING,
    HELD,
    LEAVING,
    STEERED,
    Side,
    after,
    before,
    chord_after,
    chord_before,
    index_after,
    index_before,
    is_end,
    is_start,
)
from .skipping import may_hold
from .straights import find_straights

# Wider than in the core, for float32.
_REVERSAL = 1e-5
# 1 − cos of the angle between a chord and its arc: for a quarter of a circle, and for a half.
_BULGING = (1 - 0.5**0.5, 1)
# Most curves settle in the first of these. Asking whether they have takes as long as one round.
_ROUNDS = 11, 4, FAIRING_ROUNDS - 15
# The change of a unit tangent in one more round. It moves the curve by a tenth of that, in chords.
_SETTLED = 1e-5
# The cosine from a tangent to a chord, below which it may have to be kept forwards.
_FORWARDS = 1e-3


@node_group(".Hermite Keep Forwards")
def keep_forwards(b: Builder) -> None:
    """The unit vector nearest to a guess that is within 90° of two unit chords."""
    b.step("The allowed directions are a wedge around the bisector")
    guess, back, ahead = b.inputs(Guess="VECTOR", Before="VECTOR", After="VECTOR")
    total, change = back + ahead, ahead - back
    bisector, across = unit(total).named("Bisector"), unit(change).named("Across")
    sideways = dot(guess, across)
    outside = sideways.math("ABSOLUTE") * norm(change) > dot(guess, total)

    b.step("Project onto its nearer face")
    face = (bisector * norm(change) + across * (sideways.math("SIGN") * norm(total))) * 0.5
    nearest = face * maximum(dot(guess, face), 0) + reject(reject(guess, bisector), across)
    nearest = where(outside, nearest, guess)
    nearest = where(norm(nearest) > 1e-7, unit(nearest), bisector)

    b.step("Where the path turns straight back, go sideways")
    flat = cross(back, (0, 0, -1))
    turned = unit(where(norm(flat) > 1e-6, flat, cross(back, (0, -1, 0))))
    b.result("Tangent", where(norm(total) < _REVERSAL, turned, nearest))


@node_group(".Hermite Estimate Tangents")
def estimate_tangents(b: Builder) -> None:
    """Tangents that make both sides of each point as near to arcs as they can be."""
    b.step("The chords around each point, and where a smooth run ends")
    curves, keep_straights = b.inputs(Curves="GEOMETRY", Straights="BOOLEAN")
    wanted = (~b.read(STEERED)).named("Wanted")
    gap_before, gap_after = norm(chord_before(b)), norm(chord_after(b))
    curves, back, ahead, share, ends = b.capture(
        curves,
        unit(chord_before(b)).named("Before"),
        unit(chord_after(b)).named("After"),
        (gap_before / (gap_before + gap_after)).named("Share"),
        (b.read(HELD) | is_start(b) | is_end(b)).named("Is End"),
    )

    b.step("A straight draws the tangent to itself, and two of them meet in a corner")
    found, *straights = b.call(find_straights, curves, back, ahead, share, ends)
    curves = where(keep_straights, found, curves)
    pull, freedom, ends, no_arc = (
        where(keep_straights, value, otherwise)
        for value, otherwise in zip(straights, (0, 1, ends, 0), strict=True)
    )
    # An open end that follows its handle has a direction to offer.
    ends = ((ends & wanted) | b.read(HELD)).named("Is End")
    moves = wanted.without(ends).named("Moves")
    (curves,) = b.call(
        _fair, curves, moves, back, ahead, share, ends, keep_straights, pull, freedom
    )

    b.step("An end, or one side of a corner, completes the arc that its neighbour begins")
    own = b.read(LEAVING)

    def completed(side: Side, chord: Value) -> Value:
        """An arc that would balloon runs out along its chord instead."""
        theirs = side(b, own)
        arc = mirror(theirs, chord)
        flat = ramp(1 - dot(theirs, chord), *_BULGING) * side(b, no_arc)
        return where(side(b, ends), chord, unit(multiply_add(chord - arc, flat, arc)))

    leaving, arriving = completed(after, ahead), completed(before, back)
    curves = b.store(curves, ARRIVING, where(ends, arriving, own), only=wanted)
    curves = b.store(curves, LEAVING, leaving, only=wanted & ends)
    # HB-LRm would bend a straight whose ends were not held.
    b.result("Curves", b.store(curves, HELD, ends | (freedom <= 0), only=wanted))


@node_group(".Hermite Fair")
def _fair(b: Builder) -> None:
    """Move each tangent towards those that would make its two sides arcs, until they settle."""
    b.step("All that stays the same from round to round")
    curves, moves, back, ahead = b.inputs(
        Curves="GEOMETRY", Selection="BOOLEAN", Before="VECTOR", After="VECTOR"
    )
    curves, start, guess = _one_round(b, curves, moves, back, ahead)
    is_pulled, pull, freedom = b.inputs(Straights="BOOLEAN", Pull="VECTOR", Freedom="FLOAT")
    start, guess = (
        where(is_pulled, multiply_add(unit(each), freedom, pull), each) for each in (start, guess)
    )

    def faired(curves: Value, tangent: Value, rounds: int, only: Value | None = None) -> Value:
        with b.repeat(rounds, curves) as loop:
            loop.curves = b.store(loop.curves, LEAVING, tangent, only)
        return loop.curves

    b.step("A few rounds, and more only while the tangents still move")
    own, following = b.read(LEAVING), unit(guess)
    # Only straights would move a tangent that is to stay, and a selection takes time.
    following = where(is_pulled, where(moves, following, own), following)
    is_unsettled = distance(following, own) > _SETTLED
    settled = faired(b.store(curves, LEAVING, unit(start), moves), following, _ROUNDS[0])
    for rounds in _ROUNDS[1:]:
        more = faired(settled, following, rounds)
        settled = where(may_hold(b, settled, is_unsettled & moves), more, settled)

    b.step("Where one ends up beyond 90° from a chord, start again and keep them all forwards")
    start, guess = (b.call(keep_forwards, each, back, ahead)[0] for each in (start, guess))
    guarded = faired(b.store(curves, LEAVING, start, moves), guess, FAIRING_ROUNDS, moves)
    strays = minimum(dot(own, back), dot(own, ahead)) < _FORWARDS
    b.result("Curves", where(may_hold(b, settled, strays & moves), guarded, settled))


def _one_round(b: Builder, curves: Value, moves: Value, back: Value, ahead: Value) -> list[Value]:
    """The curves, the first guess, and the guess that follows from the neighbours' tangents."""
    share, ends = b.inputs(Share="FLOAT", Ends="BOOLEAN")

    def offer(index: Value, chord: Value, weight: Value) -> tuple[Value, Value, Value]:
        """Whose tangent is reflected, in which plane, and how it counts.

        An end adapts to its neighbour, so that side is an arc already: the point's own stands in.
        """
        adapts = b.at(ends, index)
        signed = multiply_add(adapts, 2, -1) * weight
        return where(adapts, b.index(), index), chord * (1 - adapts), signed.as_vector()

    own, of_back, of_ahead = b.read(LEAVING), (1 - share) * moves, share * moves
    curves, circle, *offers = b.capture(
        curves,
        where(moves, mix(share, back, ahead), own).named("Circle"),
        *offer(index_before(b), back, of_back),
        *offer(index_after(b), ahead, of_ahead),
    )
    b.step("One round")
    guess = circle
    for index, normal, weight in (offers[:3], offers[3:]):
        guess = multiply_add(reflect(b.at(own, index), normal), weight, guess)
    return [curves, circle, guess]
