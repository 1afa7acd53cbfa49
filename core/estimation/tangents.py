"""Tangents estimated from points alone."""

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Mask, angle, dot, mirror, norm, unit
from .auto import find_shape
from .forwards import keep_forwards
from .sketch import sketch

METHODS = ("sketch", "auto", "fair", "circle", "geodesic")

# Each round halves the error, so this many reach the rounding of float64 on any smooth curve.
FAIRING_ROUNDS = 40
_SETTLED = 1e-13
_BLOCK = 4096


def estimate_tangents(
    points: Floats, layout: Layout, corners: Mask, method: str
) -> tuple[Floats, Floats]:
    """The unit tangents out of and into (d, n) points, of which no neighbours coincide.

    Each stays within 90° of its chords, so every pair has the convergence guarantee.
    """
    if method == "sketch":
        return sketch(points, layout, corners)[:2]
    if method == "auto":
        return find_shape(points, layout, corners)[:2]
    chords = layout.chords(points)
    gap_after, after = norm(chords), unit(chords)
    gap_before, before = gap_after[layout.preceding], after.take(layout.preceding, axis=1)
    smooth = ~(corners | layout.is_start | layout.is_end)
    share = gap_before / (gap_before + gap_after)

    if method == "geodesic":
        turn = angle(before, after)
        # The weights of a spherical interpolation, as sinc so that straight runs need no case.
        guess = (1 - share) * np.sinc((1 - share) * turn / np.pi) * before
        guess += share * np.sinc(share * turn / np.pi) * after
    else:
        guess = (1 - share) * before + share * after
    tangents = keep_forwards(guess, before, after)
    if method == "fair":
        tangents = _fair(tangents, before, after, share, layout, smooth)

    # An end, or one side of a corner, completes the arc that its neighbour begins.
    leaving, arriving = tangents, tangents.copy()
    ends = np.flatnonzero(~smooth)
    for side, chord, neighbour in (
        (leaving, after[:, ends], layout.following[ends]),
        (arriving, before[:, ends], layout.preceding[ends]),
    ):
        side[:, ends] = np.where(smooth[neighbour], mirror(side[:, neighbour], chord), chord)
    leaving[:, layout.is_end] = arriving[:, layout.is_end]
    arriving[:, layout.is_start] = leaving[:, layout.is_start]
    return leaving, arriving


def _fair(
    tangents: Floats, before: Floats, after: Floats, share: Floats, layout: Layout, smooth: Mask
) -> Floats:
    """Move each tangent towards those that would make its two sides arcs, until they settle.

    For nearly straight data the fixed point is that of the cubic spline through the points.
    """
    # Both sides at once, on the second axis. All that does not change is worked out beforehand.
    neighbours = np.array([layout.preceding, layout.following])
    chords, weights = np.stack([before, after], axis=1), np.array([1 - share, share])
    constant = np.where(smooth, (weights * chords).sum(axis=1), before + after)
    weights *= smooth
    # An end or corner adapts to this tangent, so that side is an arc already: no mirroring.
    mirrored = smooth[neighbours]
    neighbours = np.where(mirrored, neighbours, np.arange(layout.size))
    along, direct = 2 * weights * mirrored * chords, np.where(mirrored, -weights, weights)

    blocks = [np.s_[..., start : start + _BLOCK] for start in range(0, layout.size, _BLOCK)]
    updated = np.empty_like(tangents)
    for _ in range(FAIRING_ROUNDS):
        change = 0.0
        for block in blocks:
            theirs = tangents.take(neighbours[block], axis=1)
            wanted = dot(theirs, chords[block]) * along[block] + direct[block] * theirs
            guess = constant[block] + wanted[:, 0] + wanted[:, 1]
            updated[block] = keep_forwards(guess, before[block], after[block])
            change = max(change, np.abs(updated[block] - tangents[block]).max())
        tangents, updated = updated, tangents
        if change < _SETTLED:
            break
    return tangents
