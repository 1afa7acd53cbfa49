"""Tangents from points alone: the "fair" estimate of `core.tangents`."""

from ...core.batch import FAIRING_ROUNDS
from .builder import Builder, node_group
from .expressions import dot, maximum, mirror, norm, reject, unit, where
from .samples import ARRIVING, HELD, LEAVING, after, before, chord_after, is_end, is_start

# Wider than in the core, for float32.
_REVERSAL = 1e-5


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
    flat = back.math("CROSS_PRODUCT", (0, 0, -1))
    turned = unit(where(norm(flat) > 1e-6, flat, back.math("CROSS_PRODUCT", (0, -1, 0))))
    b.result("Tangent", where(norm(total) < _REVERSAL, turned, nearest))


@node_group(".Hermite Estimate Tangents")
def estimate_tangents(b: Builder) -> None:
    """Tangents that make both sides of each point as near to arcs as they can be."""
    b.step("The chords around each point")
    (curves,) = b.inputs(Curves="GEOMETRY")
    chord = chord_after(b)
    previous = before(b, chord)
    share = (norm(previous) / (norm(previous) + norm(chord))).named("Share")
    curves, back, ahead, share, ends = b.capture(
        curves,
        unit(previous).named("Before"),
        unit(chord).named("After"),
        share,
        (is_start(b) | is_end(b)).named("Is End"),
    )
    wanted = b.inputs(Selection="BOOLEAN")[0]

    b.step("Start from the circle through three points")
    (tangent,) = b.call(keep_forwards, back * (1 - share) + ahead * share, back, ahead)
    curves = b.store(curves, LEAVING, tangent, only=wanted)

    b.step("Move towards the tangents that would make each side an arc")
    with b.repeat(FAIRING_ROUNDS, curves) as loop:
        own = b.read(LEAVING)
        # An open end adapts to its neighbour, so that side is an arc already.
        arc_before = where(before(b, ends), own, mirror(before(b, own), back))
        arc_after = where(after(b, ends), own, mirror(after(b, own), ahead))
        guess = (back + arc_before) * (1 - share) + (ahead + arc_after) * share
        (tangent,) = b.call(keep_forwards, guess, back, ahead)
        loop.curves = b.store(loop.curves, LEAVING, tangent, only=wanted)

    b.step("An open end completes the arc that its neighbour begins")
    own, starts = b.read(LEAVING), is_start(b)
    chord = where(starts, ahead, back)
    arc = mirror(where(starts, after(b, own), before(b, own)), chord)
    is_lone_pair = b.node("SplineLength", key="Point Count") < 3
    curves = b.store(loop.curves, LEAVING, where(is_lone_pair, chord, arc), only=wanted & ends)
    curves = b.store(curves, ARRIVING, b.read(LEAVING), only=wanted)
    b.result("Curves", b.store(curves, HELD, False, only=wanted))
