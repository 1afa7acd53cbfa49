"""The two orders in which aerofoil files list their points.

Selig's runs from the trailing edge over the upper side to the nose, and back underneath.
Lednicer's gives the two sides' numbers of points, then each side from the nose to the tail.
"""

import numpy as np

from ..vectors import Floats, Indices

_FEWEST_POINTS = 6  # With fewer, any small table might pass for an aerofoil.


def outline_order(points: Floats) -> Indices | None:
    """For (n, 2) points in Lednicer's order, the rows in Selig's. None for any other points."""
    counts, sides = points[0], points[1:]
    if len(sides) < _FEWEST_POINTS or (counts < 2).any() or (counts % 1).any():
        return None
    # The counts are wrong in some files, so go by where x starts again.
    steps = np.diff(sides[:, 0])
    second = int(steps.argmin()) + 1
    order = np.append(np.arange(second, 0, -1), np.arange(second, len(sides)) + 1)
    chord, nose = np.ptp(sides[:, 0]), np.linalg.norm(sides[second] - sides[0])
    starts_again = steps.min() < -0.75 * chord and nose < 0.15 * chord
    are_counts = counts.sum() == len(sides) or (counts > 2 * np.abs(sides).max()).all()
    if not (starts_again and are_counts and 1 < second < len(sides) - 1):
        return None
    # Both sides usually begin with the nose.
    return np.delete(order, second) if (sides[0] == sides[second]).all() else order


def has_sharp_tail(points: Floats) -> bool:
    """Whether (n, 2) points leave a trailing edge at the largest x and come back to it sharply."""
    if len(points) < _FEWEST_POINTS:
        return False
    chord, thickness = np.ptp(points, axis=0)
    at_tail = points[[0, -1], 0].min() > points[:, 0].max() - 0.2 * chord
    leaving, returning = (
        side[(side != side[0]).any(axis=1).argmax()] - side[0] for side in (points, points[::-1])
    )
    return bool(at_tail and thickness < chord and leaving @ returning > 0)
