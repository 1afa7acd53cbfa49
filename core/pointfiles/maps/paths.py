"""What the map formats share: they hold paths of two or three coordinates, and nothing else."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats
from ..columns import POSITION
from ..listing import Listing
from ..options import Export

MAX_DEPTH = 64
TOO_DEEP = f"it is nested deeper than the limit of {MAX_DEPTH} levels"
_DECIMALS = 10  # of a degree, which is a hundredth of a millimetre


def listing_of(
    paths: Sequence[Floats], in_degrees: bool, lone_points: int, rings: Sequence[bool] | None = None
) -> Listing:
    """From (n, 3) paths with NaN for a missing height.

    Those that end where they began are closed, and so are the `rings`.
    """
    counts = np.array([len(path) for path in paths], dtype=np.intp)
    if not counts.any():
        only = f", only {lone_points:,} separate point{'s' * (lone_points > 1)}" * bool(lone_points)
        raise HermiteError(f"it has no tracks, lines or polygons{only}")
    left_out = {"separate points": lone_points, "entries without points": (counts == 0).sum()}
    notes = [f"{what} left out: {count:,}" for what, count in left_out.items() if count]
    is_closed = np.array(rings or [False] * len(paths))[counts > 0]
    points, counts = np.concatenate([path for path in paths if len(path)]).T, counts[counts > 0]
    starts, ends = points[:, np.cumsum(counts) - counts], points[:, np.cumsum(counts) - 1]
    is_back = ((starts == ends) | (np.isnan(starts) & np.isnan(ends))).all(axis=0)
    values = dict(zip(POSITION, points, strict=True))
    values["closed"] = np.repeat(is_closed | (is_back & (counts > 3)), counts).astype(float)
    return Listing(values, counts, None, in_degrees, notes=notes)


def paths_of(export: Export) -> Iterator[tuple[str, Floats]]:
    """Each curve's name and its (2 or 3, n) places, with the first again if it is closed.

    Heights that are all zero say nothing, and are left out.
    """
    for name, origin, curve in zip(export.titles, export.origins, export.curves, strict=True):
        places = origin.to_degrees(curve.points.T)
        places = places[: 3 if places[2:].any() else 2].round(_DECIMALS)
        yield name, np.hstack([places, places[:, :1]]) if curve.closed else places


def as_text(places: Floats) -> Iterator[list[str]]:
    """As plain decimals."""
    for row in places.T.round(_DECIMALS) + 0.0:
        yield [np.format_float_positional(value, trim="0") for value in row]
