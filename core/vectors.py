"""Arithmetic on many vectors at once.

Inside the core the coordinate is the first axis, so that each coordinate is contiguous in memory
and one number per vector broadcasts without reshaping. Public arrays have it last.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def dot(a: Floats, b: Floats) -> Floats:
    product: Floats = np.einsum("i...,i...->...", a, b)
    return product


def norm(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def unit(a: Floats) -> Floats:
    """The directions of `a`. Zero vectors stay zero."""
    size = norm(a)
    return a / np.where(size > 0, size, 1.0)


def angle(a: Floats, b: Floats) -> Floats:
    """The angles between unit vectors. Unlike arccos, this is accurate near 0 and π."""
    return 2 * np.arctan2(norm(a - b), norm(a + b))


def reject(a: Floats, axis: Floats) -> Floats:
    """The part of `a` perpendicular to the unit vectors `axis`."""
    return a - dot(a, axis) * axis


def mirror(a: Floats, axis: Floats) -> Floats:
    """`a` reflected in the unit vectors `axis`: the other tangent of an arc over that chord."""
    return 2 * dot(a, axis) * axis - a


def distance_to_segment(offsets: Floats, chords: Floats) -> Floats:
    """From points to segments, both given from the segments' starts."""
    along = (dot(offsets, chords) / np.maximum(dot(chords, chords), 1e-300)).clip(0, 1)
    return norm(offsets - along * chords)


def perpendicular(a: Floats) -> Floats:
    """For (d, n) unit vectors, a quarter turn: in the xy-plane if possible, and odd in `a`."""
    turned = np.zeros_like(a)
    turned[0], turned[1] = -a[1], a[0]
    upright = np.flatnonzero(norm(turned) < 1e-6)
    if upright.size:
        steep = a[:, upright]
        axis = np.abs(steep).argmax(axis=0)
        turned[:, upright] = 0
        turned[0, upright] = steep[axis, np.arange(upright.size)]
        turned[axis, upright] = -steep[0]
    return unit(turned)


def ranges(starts: Indices, counts: Indices) -> Indices:
    """`arange(start, start + count)` for each start and count, joined."""
    shifts = (starts - (counts.cumsum() - counts)).repeat(counts)
    joined: Indices = np.arange(len(shifts)) + shifts
    return joined


def nearby_origins(points: Floats, starts: Indices) -> Floats:
    """An origin for each stretch of (d, n) points, since short chords far out lose their digits.

    Numbers within a factor of two subtract exactly, so a point that is shifted there and back is
    the same to the last bit. Where they spread wider, zero is near enough.
    """
    low = np.minimum.reduceat(points, starts, axis=1)
    high = np.maximum.reduceat(points, starts, axis=1)
    return np.where(high <= 2 * low, low, np.where(low >= 2 * high, high, 0.0))
