"""How far a pair's chord, or its cubic, is from its limit curve under IHB."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..bundle import Bundle
from ..schemes.average import on_cubic
from ..schemes.blocks import in_blocks
from ..schemes.cubics import distance_to_cubic, power_form
from ..schemes.handles import handle_length
from ..vectors import Floats, Mask, angle, dot, unit

# Above this angle to the chord, the limit curve can swing wider than the pair's cubic.
_STEEP = np.pi / 3


def chord_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """A bound on the distance between each pair's chord and its limit curve.

    The cubic stays within 3αθ/4 of the chord, for the larger angle θ, and flat arcs reach that.
    That the limit curve does so too is measured, not proved.
    """
    steepest = _steepest(chord, v0, v1)
    swing: Floats = np.maximum(1, steepest / _STEEP) ** 2
    return 0.75 * handle_length(chord, v0, v1) * steepest * swing


def cubic_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """An estimate of the distance between each pair's cubic and its limit curve.

    Half way they meet, and about a quarter of the way from each end they are furthest apart.
    """
    start, cubic = np.broadcast_to(0.0, chord.shape), power_form(chord, v0, v1)
    middle = on_cubic(start, v0, chord, v1)
    misses = (
        distance_to_cubic(on_cubic(start, v0, *middle)[0], cubic, 0.25),
        distance_to_cubic(on_cubic(*middle, chord, v1)[0], cubic, 0.75),
    )
    # Both curves stay near the chord, which is all that can be said of a steep pair.
    bound = 2 * chord_error(chord, v0, v1)
    return np.where(is_gentle(chord, v0, v1), np.fmin(1.5 * np.maximum(*misses), bound), bound)


def is_gentle(chord: Floats, v0: Floats, v1: Floats) -> Mask:
    """Whether pairs bend so little that a few points tell how near their cubics are to a curve."""
    u = unit(chord)
    return np.maximum(angle(v0, u), angle(v1, u)) < _STEEP


def _steepest(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The larger of the two angles to the chord, from |v − u| = 2 sin(θ/2)."""
    u = unit(chord)
    first, second = v0 - u, v1 - u
    sine = 0.5 * np.sqrt(np.maximum(dot(first, first), dot(second, second)))
    return 2 * np.arcsin(np.minimum(sine, 1))


class Measure(NamedTuple):
    """The error of pairs, from their chords and tangents."""

    error: Callable[[Floats, Floats, Floats], Floats]
    power: int  # halving a flat pair divides its error by about two to this power

    def of_samples(self, bundle: Bundle) -> Floats:
        """The error of the pair that starts at each sample; zero at an open end."""
        first, second = bundle.layout.pairs
        errors = np.zeros(bundle.layout.size)
        for block in in_blocks(len(first)):
            errors[first[block]] = self.error(*bundle.between(first[block], second[block]))
        return errors

    def pieces(self, errors: Floats, tolerance: float) -> Floats:
        """About how many pieces pairs with these errors take, if they could be cut anywhere."""
        pieces: Floats = np.fmax(1, errors / tolerance) ** (1 / self.power)
        return pieces


LINES, CUBICS, STEEPNESS = Measure(chord_error, 2), Measure(cubic_error, 4), Measure(_steepest, 1)
