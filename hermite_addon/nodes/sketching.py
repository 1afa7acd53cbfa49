"""The tangents of a sketch, as in `core.estimation.relaxation`.

Each pair offers its ends a tangent, and each point takes a weighted mean of its two offers.
"""

from .builder import Attribute, Builder, node_group
from .estimates import keep_forwards
from .expressions import (
    Value,
    cross,
    distance,
    dot,
    linear_ramp,
    log,
    maximum,
    minimum,
    mix,
    multiply_add,
    norm,
    reflect,
    turn_of,
    unit,
    where,
)
from .point_data import (
    ARRIVING,
    HELD,
    LEAVING,
    SCRATCH,
    STEERED,
    after,
    before,
    chord_after,
    chord_before,
    is_end,
    is_start,
)
from .skipping import may_hold
from .spacing_evidence import Chords, Weights, weigh_evidence

# Copies, since those of saved groups cannot change. The core explains them.
_WEIGHINGS, _SPARSITY, _NEIGHBOURLY, _STRAIGHT = 4, 0.5, 0.06, 1e-8
_NO_CIRCLE = turn_of(150), turn_of(179)
_JUST_FORWARDS = 1e-6  # Wider than in the core, for float32.

Sides = list[Value]  # for the side that leaves each point, and for the one that arrives
# A round reads the one pair of offers, and writes the other.
_OFFERS, _NEXT_OFFERS = (
    [Attribute(f"{SCRATCH}{name}_{side}", "VECTOR") for side in ("leaving", "arriving")]
    for name in ("offer", "next_offer")
)
_SHARE = Attribute(f"{SCRATCH}share", "FLOAT")  # of the leaving side's offer
_ENERGY = Attribute(f"{SCRATCH}energy", "FLOAT")


@node_group(".Hermite Sketch")
def sketch(b: Builder) -> None:
    """Tangents and corners for the points that follow no handles."""
    b.step("The chords around each point")
    curves, guesses = b.inputs(Curves="GEOMETRY", Corners="BOOLEAN")
    behind = where(is_start(b), chord_after(b), chord_before(b))
    in_front = where(is_end(b), chord_before(b), chord_after(b))
    back, ahead, gaps = unit(behind), unit(in_front), (norm(behind), norm(in_front))
    fading = 1 - linear_ramp(distance(back, ahead), *_NO_CIRCLE)
    circle = (unit(back * gaps[1] + ahead * gaps[0]) * fading).named("Circle")
    curves, *captured = b.capture(curves, back.named("Before"), ahead.named("After"), circle, *gaps)
    chords = Chords(*captured)
    curves, weights = weigh_evidence(b, curves, chords, guesses)
    b.result("Curves", _settle(b, _relax(b, curves, chords, weights), chords, weights.openness))


class _Exchange:
    """The two halves of a round: the pairs' offers, and the points' means of them."""

    def __init__(self, b: Builder, curves: Value, chords: Chords, weights: Weights) -> None:
        b.step("An offer goes from the chord towards an arc. Handles offer their own direction")
        self.b, self.chords = b, [chords.ahead, chords.back]
        is_given, drawn = b.read(STEERED), [b.read(LEAVING), b.read(ARRIVING)]
        reaches = weights.leaving_reach, weights.arriving_reach
        self.curves, self.scale, closed, *terms = b.capture(
            curves,
            weights.scale.named("Scale"),
            ((1 - weights.openness) * ~is_given).named("Closed"),
            *(where(is_given, drawn[k], self.chords[k] * (1 - reaches[k])) for k in range(2)),
            *(where(is_given, 0, -reach).as_vector() for reach in reaches),
        )
        self.constants, self.factors = terms[:2], terms[2:]
        self.heeded = closed * (1 - b.read(_SHARE)), closed * b.read(_SHARE)

    def offers(self, tangents: Sides) -> Sides:
        far = after(self.b, tangents[1]), before(self.b, tangents[0])
        reflected = map(reflect, far, self.chords)
        return list(map(multiply_add, reflected, self.factors, self.constants))

    def means(self, offered: list[Attribute]) -> Sides:
        own = [self.b.read(each) for each in offered]
        return list(map(mix, self.heeded, own, reversed(own)))


def _relax(b: Builder, curves: Value, chords: Chords, weights: Weights) -> Value:
    """Leaves the last offers and their shares on the curves."""
    exchange, inner = _Exchange(b, curves, chords, weights), weights.inner

    def store(curves: Value, attributes: list[Attribute], values: Sides) -> Value:
        return b.store(b.store(curves, attributes[0], values[0]), attributes[1], values[1])

    b.step("Start from circles, and weigh by length alone")
    start = [
        where(b.read(STEERED), b.read(drawn), mix(inner, chord, chords.circle))
        for drawn, chord in zip((LEAVING, ARRIVING), exchange.chords, strict=True)
    ]
    start = [mix(inner, *pair) for pair in zip(exchange.offers(start), start, strict=True)]
    curves = store(exchange.curves, _NEXT_OFFERS, exchange.offers(start))
    second_round = exchange.offers(exchange.means(_NEXT_OFFERS))
    curves = store(b.store(curves, _SHARE, _share_for(weights.odds)), _OFFERS, second_round)

    b.step("A pair weighs more for bending less than its neighbour")
    tangents = exchange.means(_OFFERS)
    sines = list(map(cross, map(unit, tangents), exchange.chords))
    energy = dot(sines[0], sines[0]) + after(b, dot(sines[1], sines[1])) + _STRAIGHT
    bending = _bending(b, inner, exchange.scale) * weights.roughness
    weighed = _share_for(multiply_add(bending, -_SPARSITY, weights.odds))
    first_round = exchange.offers(tangents)
    with b.repeat(_WEIGHINGS, curves) as loop:
        curves = store(b.store(loop.curves, _ENERGY, energy), _NEXT_OFFERS, first_round)
        loop.curves = store(b.store(curves, _SHARE, weighed), _OFFERS, second_round)
    return loop.curves


def _settle(b: Builder, curves: Value, chords: Chords, openness: Value) -> Value:
    b.step("One tangent for both sides, within 90° of the chords")
    back, ahead, free = chords.back, chords.ahead, ~b.read(STEERED)
    offered = [b.read(each) for each in _OFFERS]
    shared = _forwards(mix(b.read(_SHARE), offered[1], offered[0]), unit(back + ahead))
    curves, shared = b.capture(curves, shared.named("Shared"))
    strays = may_hold(b, curves, minimum(dot(shared, back), dot(shared, ahead)) < _JUST_FORWARDS)
    shared = where(strays, b.call(keep_forwards, shared, back, ahead)[0], shared)

    b.step("As a corner opens, each side goes its own way")
    for attribute, own, chord in zip((LEAVING, ARRIVING), offered, (ahead, back), strict=True):
        tangent = unit(mix(openness, shared, _forwards(own, chord)))
        curves = b.store(curves, attribute, tangent, only=free)
    return b.store(curves, HELD, openness > 0, only=free)


def _share_for(odds: Value) -> Value:
    return 1 / (odds.math("EXPONENT") + 1)


def _bending(b: Builder, inner: Value, scale: Value) -> Value:
    """The logarithm of how much more the pair before each point bends than the pair after it."""
    own = b.read(_ENERGY)
    behind = where(inner, before(b, own) * scale, own)
    ahead = where(after(b, inner), after(b, own / scale), own)
    energy = multiply_add(minimum(behind, ahead), _NEIGHBOURLY, own)
    return log(before(b, energy) * scale / energy)


def _forwards(tangent: Value, chord: Value) -> Value:
    """The nearest unit vector within 90° of the chord."""
    return unit(tangent + chord * maximum(_JUST_FORWARDS - dot(tangent, chord), 0))
