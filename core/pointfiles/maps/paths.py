"""What the map formats share: they hold paths of two or three coordinates, and nothing else."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats, norm
from ..columns import POSITION
from ..listing import Guess, Listing

MAX_DEPTH = 64
TOO_DEEP = f"it is nested deeper than the limit of {MAX_DEPTH} levels"
_DECIMALS = 10  # of a degree, which is a hundredth of a millimetre


def listing_of(paths: Sequence[Floats], in_degrees: bool, lone_points: int) -> Listing:
    """From (n, 3) paths with NaN for a missing height. One that ends where it began is closed."""
    empty = sum(not len(path) for path in paths)
    paths = [path for path in paths if len(path)]
    if not paths:
        only = f", only {lone_points:,} separate points" if lone_points else ""
        raise HermiteError(f"it has no tracks, lines or polygons{only}")
    left_out = {"separate points": lone_points, "entries without points": empty}
    notes = [f"{what} left out: {count:,}" for what, count in left_out.items() if count]
    counts = np.array([len(path) for path in paths])
    missing = sum(int(np.isnan(path[:, 2]).sum()) for path in paths)
    has_heights = missing < counts.sum()
    if has_heights and missing:
        paths = [_with_heights(path) for path in paths]
        notes.append(Guess(f"{missing:,} points have no height, and take their neighbours' or 0"))
    points = np.concatenate(paths).T[: 2 + has_heights]
    lasts = np.cumsum(counts) - 1
    is_ring = (points[:, lasts] == points[:, lasts - counts + 1]).all(axis=0) & (counts > 3)
    values = dict(zip(POSITION, points, strict=False))
    values["closed"] = np.repeat(is_ring.astype(float), counts)
    return Listing(values, counts, None, in_degrees, notes=notes)


def as_text(places: Floats, closed: bool) -> Iterator[list[str]]:
    """The (2 or 3, n) places of a path as plain decimals, with the first again if it is closed.

    Heights that are all zero say nothing, and are left out.
    """
    rows = places[: 3 if places[2:].any() else 2].T.round(_DECIMALS) + 0.0
    for row in (*rows, rows[0]) if closed else rows:
        yield [np.format_float_positional(value, trim="0") for value in row]


def _with_heights(path: Floats) -> Floats:
    known = ~np.isnan(path[:, 2])
    along = np.cumsum(norm(np.diff(path[:, :2], axis=0, prepend=path[:1, :2]).T))
    between = np.interp(along, along[known], path[known, 2]) if known.any() else 0.0
    return np.column_stack([path[:, :2], np.where(known, path[:, 2], between)])
