"""Where one curve of a table ends and the next begins."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...layout import Layout
from ...vectors import Floats, Indices, Mask, dot, norm
from .. import aerofoils
from ..columns import CURVE, HINTS, MAYBE_CURVE, POSITION
from ..listing import Guess
from .rows import Rows, Values

_MARKERS = (999, 999.25, 999.9, 999.99, 999.999, 9999, 99999, 999999, 1e30)
# A gap this many times as long as any step beside it is no step of the same curve.
_JUMP = 3
# A block is a loop if its ends are closer than this share of its length.
_LOOP = 0.02


def divide(
    rows: Rows, in_degrees: bool, split: bool | None, notes: list[str]
) -> tuple[Indices, Indices, str]:
    """The rows curve by curve, how many each has, and the role that names the curves."""
    lines, order = rows.lines, np.arange(len(rows.lines))
    points = np.array([rows.values[role] for role in POSITION if role in rows.values])
    markers = _find_nines(points)
    if rows.values.keys() == {"x", "y"} and points[0, 0] >= 2:
        if (outline := aerofoils.outline_order(points.T)) is not None:
            notes.append("read as an aerofoil in Lednicer's order")
            return outline, np.array([len(outline)]), ""
        if (counts := _find_counts(points)).size:
            notes.append(Guess(f"line {lines[0]} was taken as the number of rows below it"))
            markers = np.union1d(markers, counts)
    if len(markers) < len(order):
        order = np.delete(order, markers)

    breaks = lines[:0] if split is False else np.sort([*rows.texts, *lines[markers]])
    curve = np.searchsorted(breaks, lines)
    label, numbers = _find_label(rows.values) or ("", 0)
    if label:
        curve = curve * len(lines) + numbers
        order = order[np.argsort(curve[order], kind="stable")]
    starts = _changes(curve[order])
    if not label and starts[1:].any():
        notes.append(f"{starts.sum():,} curves, the second from line {lines[order][starts][1]}")

    if split or (split is None and label != CURVE):
        unseen = np.searchsorted(sorted([*rows.commented_out, *rows.joined]), lines)
        gaps = np.diff(lines - unseen, prepend=0)[order] > 1
        for hint in () if split else rows.values.keys() & HINTS:
            gaps |= _changes(rows.values[hint][order])
        gaps &= ~starts
        if gaps.any() and not split:
            gaps = _find_jumps(points[: 2 if in_degrees else 3, order], starts, gaps)
            if gaps.any():
                count, line = (starts | gaps).sum(), lines[order][gaps][0]
                notes.append(Guess(f"split into {count:,} curves at jumps, as at line {line}"))
        starts |= gaps
    return order, np.diff(np.flatnonzero(starts), append=len(starts)), label


def _find_nines(points: Floats) -> Indices:
    """The rows such as "999 999" that stand between curves, unless a curve is heading there."""
    rows = np.flatnonzero(points[0] == points[1])
    x, z = points[0, rows], points[-1, rows]
    rows = rows[np.isin(np.abs(x), _MARKERS) & ((z == x) | (z == 0))]
    is_marker = np.ones(len(rows), dtype=bool)
    for side in (-1, 1):
        near, far = (points.take(rows + n * side, axis=1, mode="clip") for n in (1, 2))
        is_marker &= norm(points[:, rows] - 2 * near + far) >= norm(near - far) / 2
    return np.compress(is_marker, rows)


def _find_counts(points: Floats) -> Indices:
    """The rows such as "4 2" that count those below them, and give a width or a flag."""
    rows, row, size = [], 0, points.shape[1]
    while row < size and points[1, row] in (0, 1, 2) and (count := points[0, row]) >= 2:
        rows.append(row)
        row += size + 1 if count % 1 else int(count) + 1
    steps = norm(np.diff(points)) if row == size else np.zeros(2)
    return np.array(rows if steps[0] > 2 * np.median(steps[1:]) else [], dtype=np.intp)


def _find_label(values: Values) -> tuple[str, Indices] | None:
    """The role of the column that names the curves, and each row's curve."""
    found = {r: _number_curves(values[r], r == CURVE) for r in (CURVE, *MAYBE_CURVE) if r in values}
    numbered = {role: curve for role, curve in found.items() if curve is not None}
    sizes = {role: np.bincount(curve) for role, curve in numbered.items()}
    # Several stretches of one road share its name, and differ in their ids.
    finest = max(sizes, key=lambda role: (sizes[role].min() > 1, len(sizes[role])), default=None)
    return (finest, numbered[finest]) if finest else None


def _number_curves(labels: NDArray[Any], is_certain: bool) -> Indices | None:
    """Each row's curve. None if the labels lack the long unbroken runs of curves' names."""
    starts = np.flatnonzero(_changes(labels))
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels[starts]))}
    lengths = np.diff(starts, append=len(labels))
    are_names = len(starts) == len(numbers) and 2 * (lengths == 1).sum() < len(labels)
    if not is_certain and ("" in numbers or not are_names):
        return None
    return np.repeat([numbers[label] for label in labels[starts]], lengths)


def _changes(labels: NDArray[Any]) -> Mask:
    """Whether each label differs from the one before it."""
    return np.append(True, labels[1:] != labels[:-1])


def _find_jumps(points: Floats, starts: Mask, gaps: Mask) -> Mask:
    """Those of the `gaps`, each before its row, across which the curve does not go on.

    There the points leap, or go back to start again, or two loops meet. If they do at most gaps,
    then gaps are how this file parts its curves, and all of them count.
    """
    firsts = np.flatnonzero(starts | gaps)
    blocks = Layout.of(np.diff(firsts, append=len(gaps)), np.zeros(len(firsts)))
    chords = blocks.chords(points)
    longest, length = (way.reduceat(norm(chords), firsts) for way in (np.maximum, np.add))
    is_loop = norm(points[:, blocks.lasts] - points[:, firsts]) < _LOOP * length

    # A single row has no steps to compare a gap with.
    after = np.flatnonzero(gaps[firsts] & (blocks.counts > 1) & np.roll(blocks.counts > 1, 1))
    rows, step = firsts[after], np.maximum(longest[after], longest[after - 1])
    leap = points[:, rows] - points[:, rows - 1]
    starts_again = (dot(leap, chords[:, rows - 2]) < 0) & (dot(leap, chords[:, rows]) < 0)
    starts_again &= norm(leap) > np.maximum(step, np.minimum(length[after], length[after - 1]) / 2)
    shows = (norm(leap) > _JUMP * step) | starts_again | (is_loop[after] & is_loop[after - 1])
    if 2 * shows.sum() > len(shows) and 2 * (blocks.counts > 1).sum() > len(blocks):
        return gaps
    # Among stray gaps, it takes a leap that is longer than any step.
    return blocks.mask(rows[shows & (norm(leap) > np.maximum(_JUMP * step, longest.max()))])
