"""Where one curve of a table ends and the next begins."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...layout import Layout
from ...vectors import Floats, Indices, Mask, dot, norm
from .. import aerofoils
from ..columns import CURVE, HEMISPHERES, MAYBE_CURVE, NUMBERS, POSITION
from ..listing import Guess
from .markers import find_counts, find_nines
from .row_reader import Rows, Values

_ZONE_WIDTH = re.compile(r"\bI *= *0*([1-9]\d{0,8})[\s,]+J *=", re.IGNORECASE)
# A gap this many times as long as any step beside it is no step of the same curve.
_JUMP = 3
# One this many times as long is worth a warning. Less would warn of stray empty rows.
_POSSIBLE_LEAP = 1.25
# A block is a loop if its ends are closer than this share of its length.
_LOOP = 0.02


def divide(
    rows: Rows, in_degrees: bool, split: bool | None, notes: list[str]
) -> tuple[Indices, Indices, str]:
    """The rows curve by curve, how many each has, and the role that names the curves."""
    lines, order = rows.lines, np.arange(len(rows.lines))
    points = np.array([rows.values[role] for role in POSITION if role in rows.values])
    points = points[: 2 if in_degrees else 3]
    markers = find_nines(points, lines, notes)
    if rows.values.keys() == {"x", "y"} and points[0, 0] >= 2:
        if (outline := aerofoils.outline_order(points.T)) is not None:
            notes.append("read as an aerofoil in Lednicer's order")
            return outline, np.array([len(outline)]), ""
        markers = np.union1d(markers, find_counts(points, lines, notes))
    order = np.delete(order, markers)

    breaks = [] if split is False else sorted([*rows.texts, *lines[markers], *_grid_lines(rows)])
    curve = np.searchsorted(breaks, lines, "right")
    label, numbers = _find_label(rows.values) or ("", 0)
    if label:
        curve = curve * len(lines) + numbers
        order = order[np.argsort(curve[order], kind="stable")]
    starts = _changes(curve[order])
    if not label and starts[1:].any():
        notes.append(f"{starts.sum():,} curves, the second from line {lines[order][starts][1]}")

    if split:
        starts = starts | next(_gaps(rows, order))
    elif split is None and label != CURVE:
        starts = _with_jumps(rows, order, points[:, order], starts, notes)
    return order, np.diff(np.flatnonzero(starts), append=len(starts)), label


def _with_jumps(
    rows: Rows, order: Indices, points: Floats, certain: Mask, notes: list[str]
) -> Mask:
    """The `certain` starts of curves, and the gaps at which the points jump."""
    starts, doubtful, lines = certain, np.zeros_like(certain), rows.lines[order]
    for gaps in _gaps(rows, order):
        if (gaps := gaps & ~starts).any():
            jumps, possible = _find_jumps(points, starts, gaps)
            starts, doubtful = starts | jumps, doubtful | possible
    if (found := lines[starts & ~certain]).size:
        notes.append(Guess(f"split into {starts.sum():,} curves at jumps, as at line {found[0]}"))
    if (passed := lines[doubtful & ~starts]).size:
        cure = "if a new one begins there, set New Curve to At Every Gap (split=True)"
        notes.append(Guess(f"the curve goes on past the gap above line {passed[0]}; {cure}"))
    return starts


def _gaps(rows: Rows, order: Indices) -> Iterator[Mask]:
    """Where a curve may begin: after empty rows and comments, then where each label changes."""
    unseen = np.searchsorted(sorted([*rows.commented_out, *rows.joined]), rows.lines)
    yield np.diff(rows.lines - unseen, prepend=0)[order] > 1
    for role, labels in rows.values.items():
        if role not in (*NUMBERS, *MAYBE_CURVE, CURVE, *HEMISPHERES.values()):
            yield _changes(labels[order])


def _grid_lines(rows: Rows) -> Iterator[int]:
    """Where the lines of a Tecplot zone such as "I=40, J=3" begin."""
    ends = np.searchsorted(rows.lines, [*rows.texts, np.inf])
    for first, text in zip(ends, rows.texts.values(), strict=False):
        if (found := _ZONE_WIDTH.search(text)) and int(found[1]) > 1 and first < ends[-1]:
            stop = ends[np.searchsorted(ends, first, "right")]
            yield from rows.lines[first : stop : int(found[1])]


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


def _find_jumps(points: Floats, starts: Mask, gaps: Mask) -> tuple[Mask, Mask]:
    """Those of the `gaps`, each before its row, across which the curve does not go on, or may not.

    There the points leap, or go back to start again, or two loops meet, or a ring is complete.
    If they do at most gaps, then gaps are how this file parts its curves, and all of them count.
    """
    firsts = np.flatnonzero(starts | gaps)
    blocks = Layout.of(np.diff(firsts, append=len(gaps)), np.zeros(len(firsts)))
    chords = blocks.chords(points)
    longest, length = (way.reduceat(norm(chords), firsts) for way in (np.maximum, np.add))
    opening = norm(points[:, blocks.lasts] - points[:, firsts])
    is_loop = opening < _LOOP * length
    is_ring = (opening == 0) & (length > 0) & (blocks.counts > 3)

    # A single row has no steps to compare a gap with.
    after = np.flatnonzero(gaps[firsts] & (blocks.counts > 1) & np.roll(blocks.counts > 1, 1))
    rows, step = firsts[after], np.maximum(longest[after], longest[after - 1])
    leap = points[:, rows] - points[:, rows - 1]
    starts_again = (dot(leap, chords[:, rows - 2]) < 0) & (dot(leap, chords[:, rows]) < 0)
    starts_again &= norm(leap) > np.maximum(step, np.minimum(length[after], length[after - 1]) / 2)
    shows = (norm(leap) > _JUMP * step) | starts_again | (is_loop[after] & is_loop[after - 1])
    shows |= is_ring[after] | is_ring[after - 1]
    is_long = np.minimum(blocks.counts[after], blocks.counts[after - 1]) > 2
    possible = blocks.mask(rows[is_long & (shows | (norm(leap) > _POSSIBLE_LEAP * step))])
    if 2 * shows.sum() > len(shows) and 2 * (blocks.counts > 1).sum() > len(blocks):
        return gaps, possible
    # Among stray gaps, it takes a leap that is longer than any step.
    is_leap = norm(leap) > np.maximum(_JUMP * step, longest.max())
    return blocks.mask(rows[shows & is_leap]), possible
