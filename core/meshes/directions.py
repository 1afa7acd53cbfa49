"""Directions in space."""

import numpy as np

from ..vectors import Floats, dot, unit


def carry(vector: Floats, tangent: Floats, chord: Floats, new_tangent: Floats) -> Floats:
    """`vector` moved along a curve without twisting, from one unit tangent to another.

    This is the double reflection of Wang, Jüttler, Zheng and Liu (2008). Along an arc it is the
    rotation about the arc's axis, and that keeps surfaces of revolution exact.
    """
    across = unit(chord)
    vector, tangent = (each - 2 * dot(each, across) * across for each in (vector, tangent))
    across = unit(new_tangent - tangent)
    return vector - 2 * dot(vector, across) * across


def cross(a: Floats, b: Floats) -> Floats:
    """Several times as fast as numpy's own, with the coordinate as first axis."""
    return np.array([a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1))])
