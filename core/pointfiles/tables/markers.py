"""Rows of numbers that are no points, but stand between curves."""

import numpy as np

from ...vectors import Floats, Indices, norm
from ..listing import Guess

_NINES = np.sort([999.25, *(float(f"{'9' * a}.{'9' * b}") for a in range(2, 10) for b in range(7))])
_BLANK = 1e30  # Surfer and others write this much or more for "no value".


def find_nines(points: Floats, lines: Indices, notes: list[str]) -> Indices:
    """Rows such as "999 999" that lie off the curves, and such as "-999 0" that lie far off."""
    size = np.abs(points[0])
    next_nines = _NINES.take(np.searchsorted(_NINES, size), mode="clip")
    has_nines = (size > 99) & ((size == next_nines) | (size >= _BLANK))
    rows, others = np.flatnonzero(has_nines), np.flatnonzero(~has_nines)
    if not len(rows) or len(others) < 2:
        return rows[:0]
    real = points.take(others, axis=1)
    beside = (real.take(np.searchsorted(others, rows) - n, axis=1, mode="clip") for n in (0, 1))
    leap = np.minimum(*(norm(points[:, rows] - side) for side in beside))
    is_usual = (size[rows] >= 999) & (size[rows] == np.abs(points[1, rows]))
    step, extent = np.median(norm(np.diff(real))), norm(np.ptp(real, axis=1))
    is_marker = leap > np.where(is_usual, 1.5 * step, 3 * extent)
    if (rows := rows[is_marker]).size:
        note = f"line {lines[rows[0]]} was taken as a mark between curves, and not as a point"
        notes.append(note if is_usual[is_marker].all() else Guess(note))
    return rows


def find_counts(points: Floats, lines: Indices, notes: list[str]) -> Indices:
    """The rows such as "4 2" that count those below them, and give a width or a flag."""
    rows, row, size = [], 0, points.shape[1]
    while row < size and points[1, row] in (0, 1, 2) and (count := points[0, row]) >= 2:
        rows.append(row)
        row += size + 1 if count % 1 else int(count) + 1
    if row != size or (steps := norm(np.diff(points)))[0] <= 2 * np.median(steps[1:]):
        return lines[:0]
    notes.append(Guess(f"line {lines[0]} was taken as the number of rows below it"))
    return np.array(rows)
