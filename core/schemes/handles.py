"""The length α of the handles that make a cubic of two samples."""

from collections.abc import Callable

import numpy as np

from ..vectors import Floats, dot, norm

# A function of (chord, v0, v1), all of one shape with coordinates first, that returns α.
HandleLength = Callable[[Floats, Floats, Floats], Floats]

# Where one angle is about a thousand times the other, cosines leave α twelve digits.
_LOPSIDED = 1e-6
# Gives a pair without a chord handles of no length.
_TINY = np.finfo(np.float64).tiny


def handle_length(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """α = d / (3 cos²((θ0 + θ1) / 4)), without trigonometry.

    By the addition theorem, 2 cos((θ0 + θ1) / 2) = √Π(1 + cos θ) − √Π(1 − cos θ). Angles from
    arccos would lose half their digits as the pairs get flat. These products do so only where one
    tangent alone lies along the chord's line, and such pairs are measured again.
    """
    squared, along0, along1 = dot(chord, chord), dot(chord, v0), dot(chord, v1)
    d = np.sqrt(squared)
    d += _TINY
    plus, minus, imbalance = d + along0, d - along0, along0 - along1
    plus *= d + along1
    minus *= d - along1
    imbalance *= imbalance
    imbalance *= _LOPSIDED
    if np.count_nonzero(lopsided := np.minimum(plus, minus) < imbalance):
        pairs = chord[:, lopsided], v0[:, lopsided], v1[:, lopsided]
        plus[lopsided], minus[lopsided] = _products_from_distances(*pairs)

    divisor = np.sqrt(plus, out=plus)
    divisor -= np.sqrt(minus, out=minus)
    divisor += 2 * d
    divisor *= 0.75
    return np.divide(squared, divisor, out=divisor)


def _products_from_distances(chord: Floats, v0: Floats, v1: Floats) -> tuple[Floats, Floats]:
    """d² Π(1 + cos θ) and d² Π(1 − cos θ), from |v ± u|² = 2 (1 ± cos θ)."""
    d = norm(chord)
    u = chord / d
    plus, minus = ((0.5 * d * norm(v0 + side) * norm(v1 + side)) ** 2 for side in (u, -u))
    return plus, minus


def lipovetsky_length(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """α = d / (3 cos²(θ / 4)), from |v0 + v1| = 2 cos(θ / 2)."""
    return norm(chord) / (0.75 * (2 + norm(v0 + v1)))
