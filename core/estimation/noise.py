"""How far the rounding of a program or a file may have moved a curve's points."""

import numpy as np

from ..layout import Layout
from ..vectors import Floats
from .repeats import FLOAT32

# Blender's own primitives and transforms leave a few roundings of float32.
_ROUNDINGS = 2
_DECIMALS = range(6, 0, -1)  # a curve that needs n + 1 decimals shows at n
# Typed numbers are exact. It takes this many that use the last decimal to show rounding.
_WITNESSES = 6


def position_noise(points: Floats, layout: Layout) -> Floats:
    """For each curve of (d, n) points, a bound on the error of the difference of two of them."""
    low = np.minimum.reduceat(points, layout.firsts, axis=1)
    high = np.maximum.reduceat(points, layout.firsts, axis=1)
    with np.errstate(over="ignore"):
        is_single = (points.astype(np.float32) == points).all(axis=0)
    was_single = np.logical_and.reduceat(is_single, layout.firsts)
    # Numbers that are not float32 now may have been before they were moved.
    size = np.where(was_single, np.maximum(high, -low), high - low).max(axis=0)
    binary = _ROUNDINGS * FLOAT32.epsilon * size
    slack = np.where(was_single, binary / _ROUNDINGS, 1e-15 * np.maximum(high, -low).max(axis=0))
    noise: Floats = binary + np.sqrt(len(points)) * _decimal_step(points, layout, slack)
    return noise


def _decimal_step(points: Floats, layout: Layout, slack: Floats) -> Floats:
    """The last decimal place of each curve that was rounded to one, and else zero."""
    steps = np.zeros(len(layout))
    # Chords, since the curve may have been moved after it was rounded.
    chords, slack = layout.chords(points), slack[layout.curve]
    could_be_rounded = np.zeros(len(layout), dtype=bool)
    for decimals in _DECIMALS:
        scaled = chords * 10.0**decimals
        off_grid = np.abs(scaled - np.rint(scaled)) > slack * 10.0**decimals
        witnesses = np.add.reduceat(off_grid.sum(axis=0), layout.firsts)
        steps[could_be_rounded & (witnesses >= _WITNESSES)] = 10.0 ** -(decimals + 1)
        could_be_rounded = witnesses == 0
        if not could_be_rounded.any():
            break
    return steps
