"""Tangents from points alone: the "fair" estimate of `core.estimation`, with straights."""

from ...core.batch import FAIRING_ROUNDS
from .builder import Builder, node_group
from .expressions import (
    Value,
    cross,
    distance,
    dot,
    maximum,
    mirror,
    norm,
    ramp,
    reject,
    unit,
    where,
)
from .samples import ARRIVING, HELD, LEAVING, after, before, chord_after, is_end, is_start
from .straights import Neighbour, find_straights

# Wider than in the core, for float32.
_REVERSAL = 1e-5
# A turn of just the corner angle, as in a regular polygon, must not be decided by rounding.
_ANGLE_MARGIN = 1e-4
# 1 − cos of the angle between a chord and its arc: for a quarter of a circle, and for a half.
_BULGING = (1 - 0.5**0.5, 1)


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
    back = b.input("Before")
    flat = cross(back, (0, 0, -1))
    turned = unit(where(norm(flat) > 1e-6, flat, cross(back, (0, -1, 0))))
    b.result("Tangent", where(norm(total) < _REVERSAL, turned, nearest))


@node_group(".Hermite Estimate Tangents")
def estimate_tangents(b: Builder) -> None:
    """Tangents that make both sides of each point as near to arcs as they can be."""
    b.step("The chords around each point, and where a smooth run ends")
    curves, wanted, corner_angle, keep_straights = b.inputs(
        Curves="GEOMETRY", Selection="BOOLEAN", Angle="FLOAT", Straights="BOOLEAN"
    )
    chord = chord_after(b)
    previous = before(b, chord)
    back, ahead = unit(previous).named("Before"), unit(chord).named("After")
    turn = distance(back, ahead).math("ARCTAN2", norm(back + ahead)) * 2
    ends = is_start(b) | is_end(b) | (turn > corner_angle + _ANGLE_MARGIN)
    share = (norm(previous) / (norm(previous) + norm(chord))).named("Share")
    curves, back, ahead, share, ends = b.capture(curves, back, ahead, share, ends.named("Is End"))

    b.step("A straight draws the tangent to itself, and two of them meet in a corner")
    to_back, to_ahead, corner, no_arc = b.call(find_straights, back, ahead, ends)
    pull = where(keep_straights, back * to_back + ahead * to_ahead, 0).named("Pull")
    freedom = where(keep_straights, 1 - maximum(to_back, to_ahead), 1).named("Freedom")
    ends = where(keep_straights, ends | corner, ends).named("Is End")
    no_arc = where(keep_straights, no_arc, 0).named("No Arc")
    curves, pull, freedom, ends, no_arc = b.capture(curves, pull, freedom, ends, no_arc)

    def settle(guess: Value) -> Value:
        return b.call(keep_forwards, unit(guess) * freedom + pull, back, ahead)[0]

    b.step("Start from the circle through three points")
    curves = b.store(curves, LEAVING, settle(back * (1 - share) + ahead * share), only=wanted)

    b.step("Move towards the tangents that would make each side an arc")
    with b.repeat(FAIRING_ROUNDS, curves) as loop:
        own = b.read(LEAVING)
        # An end adapts to its neighbour, so that side is an arc already.
        arc_before = where(before(b, ends), own, mirror(before(b, own), back))
        arc_after = where(after(b, ends), own, mirror(after(b, own), ahead))
        guess = (back + arc_before) * (1 - share) + (ahead + arc_after) * share
        loop.curves = b.store(loop.curves, LEAVING, settle(guess), only=wanted)

    b.step("An end, or one side of a corner, completes the arc that its neighbour begins")
    own = b.read(LEAVING)

    def completed(side: Neighbour, chord: Value) -> Value:
        """An arc that would balloon runs out along its chord instead."""
        theirs = side(b, own)
        flat = ramp(1 - dot(theirs, chord), *_BULGING) * side(b, no_arc)
        return where(side(b, ends), chord, unit(mirror(theirs, chord) * (1 - flat) + chord * flat))

    leaving, arriving = completed(after, ahead), completed(before, back)
    curves = b.store(loop.curves, ARRIVING, where(ends, arriving, own), only=wanted)
    curves = b.store(curves, LEAVING, leaving, only=wanted & ends)
    # HB-LRm would bend a straight whose ends were not held.
    b.result("Curves", b.store(curves, HELD, ends | (freedom <= 0), only=wanted))
