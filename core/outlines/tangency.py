"""Makes pieces that are all but tangent exactly so, by the least moves of their points.

A line is held by its ends, and an arc by its middle too. Each joint asks that two tangents agree,
and Newton's method meets all of those conditions at once.
"""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm, reject, unit

# At most. Fewer are quicker on a drawing that never settles, and leave kinks in long chains.
_NEWTON_STEPS, _GRADIENT_STEPS = 8, 200
_MET = 1e-11  # in radians
# Conditions can repeat each other, as at the two ends of a half circle. This keeps their rounding
# from growing into moves.
_DAMPING = 1e-8


def make_tangent(points: Floats, joints: Indices, is_arc: Mask, is_free: Mask) -> Floats:
    """The (d, n) `points`, of which those that are free have moved.

    For the piece that leaves each joint and the one that arrives, `joints` has the numbers of the
    joint, the middle and the far end, as a (2, 3, k) array. `is_arc` is (2, k).
    """
    points = points.copy()
    for _ in range(_NEWTON_STEPS):
        kinks, slopes = _kinks(points, joints, is_arc)
        if norm(kinks).max(initial=0) <= _MET:
            break
        points -= _least_moves(slopes * is_free[joints], joints, kinks, points.shape[1])
    return points


def _kinks(points: Floats, joints: Indices, is_arc: Mask) -> tuple[Floats, Floats]:
    """The (d, k) differences of the tangents, and their (d, d, 2, 3, k) derivatives."""
    own = points[:, joints]
    offsets = own[:, :, 1:] - own[:, :, :1]
    squares = dot(offsets, offsets)
    # Inverted in the joint, an arc is a line along its tangent: see `circle_tangent`.
    signs = np.stack([is_arc * 1.0, np.where(is_arc, -1.0, 1.0)], axis=1)
    outwards = (signs * offsets / squares).sum(axis=2)
    tangents = unit(outwards)
    along = unit(tangents[:, 0] - tangents[:, 1])

    identity, directions = np.eye(len(points))[..., None, None, None], unit(offsets)
    inversions = signs * (identity - 2 * directions[:, None] * directions) / squares
    turns = reject(inversions, along[:, None, None, None]) / norm(outwards)[:, None]
    slopes = np.concatenate([-turns.sum(axis=3, keepdims=True), turns], axis=3)
    return tangents.sum(axis=1), slopes


def _least_moves(slopes: Floats, joints: Indices, kinks: Floats, count: int) -> Floats:
    """The shortest moves that change the kinks by so much, by conjugate gradients."""
    sizes = np.sqrt((slopes**2).sum(axis=(0, 1, 2, 3))) + 1e-300
    slopes, residual = slopes / sizes, kinks / sizes

    def moves_of(forces: Floats) -> Floats:
        shares = np.einsum("ijsrk,ik->jsrk", slopes, forces)
        return np.array([np.bincount(joints.ravel(), each.ravel(), count) for each in shares])

    moves, search = np.zeros((len(kinks), count)), residual.copy()
    left = first = float(np.sum(residual**2))
    for _ in range(_GRADIENT_STEPS):
        step = moves_of(search)
        effort = float(np.sum(step**2) + _DAMPING * np.sum(search**2))
        if left <= 1e-10 * first or not effort:
            break
        moves += left / effort * step
        change = np.einsum("ijsrk,jsrk->ik", slopes, step[:, joints]) + _DAMPING * search
        residual = residual - left / effort * change
        before, left = left, float(np.sum(residual**2))
        search = residual + left / before * search
    return moves
