"""Keeps a tangent within 90° of its chords, so that each pair has the convergence guarantee."""

import numpy as np

from ..vectors import Floats, dot, norm, perpendicular, reject, unit

# Unit chords whose sum is shorter than this turn straight back: no side is the better one.
_REVERSAL = 1e-7


def keep_forwards(guess: Floats, before: Floats, after: Floats) -> Floats:
    """The unit vectors nearest to `guess` that are within 90° of both unit chords.

    Taking the nearest one keeps the curve from jumping while a point is dragged.
    """
    tangents = unit(guess)
    # Tangents on the limit come here too, since a reversal always has one of them.
    steep = (np.minimum(dot(tangents, before), dot(tangents, after)) < _REVERSAL).nonzero()[0]
    if steep.size:
        tangents[:, steep] = _nearest_forwards(
            tangents[:, steep], before[:, steep], after[:, steep]
        )
    return tangents


def _nearest_forwards(guess: Floats, before: Floats, after: Floats) -> Floats:
    # In the frame of the bisector and the turn, the allowed directions are a symmetric wedge.
    spread, turn = norm(before + after), norm(after - before)
    bisector, across = unit(before + after), unit(after - before)
    forward, sideways = dot(guess, bisector), dot(guess, across)
    outside = np.abs(sideways) * turn > forward * spread
    face = (turn * bisector + np.copysign(spread, sideways) * across) / 2
    nearest = np.maximum(dot(guess, face), 0) * face + reject(reject(guess, bisector), across)
    nearest = np.where(outside, nearest, guess)
    nearest = np.where(norm(nearest) > 1e-12, unit(nearest), bisector)
    return np.where(spread < _REVERSAL, perpendicular(before), nearest)
