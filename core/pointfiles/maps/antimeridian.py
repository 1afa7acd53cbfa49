"""Lines across longitude 180°, which RFC 7946 wants cut there (section 3.1.9)."""

import numpy as np

from ...vectors import Floats

_ROUNDING = np.array([1e-8, 1e-8, 1e-3])  # of a place, in degrees and metres


def cut(places: Floats) -> list[Floats]:
    """The parts of a path of (2 or 3, n) places. Each cut gives both sides a place on the line."""
    parts, start, entry = [], 0, places[:, :0]
    for before in np.flatnonzero(np.abs(np.diff(places[0])) > 180).tolist():
        here, beyond = places[:, [before]], places[:, [before + 1]].copy()
        edge = np.copysign(180.0, here[0, 0])
        beyond[0] += 2 * edge
        share = (edge - here[0, 0]) / (beyond[0, 0] - here[0, 0] or 1)
        crossing = here + share * (beyond - here)
        crossing[0] = edge
        parts.append(np.hstack([entry, places[:, start : before + 1], crossing]))
        start, entry = before + 1, np.vstack([-crossing[:1], crossing[1:]])
    parts.append(np.hstack([entry, places[:, start:]]))
    if len(parts) == 1:
        return parts
    # A place that lies on the line is its own crossing.
    parts = [part[:, np.append(True, np.diff(part).any(axis=0))] for part in parts]
    return [part for part in parts if part.shape[1] > 1] or [places]


def rejoined(paths: list[Floats]) -> list[Floats]:
    """The (n, 3) paths of one geometry, with those that were cut made one again."""
    groups: list[list[Floats]] = []
    for before, path in zip([None, *paths], paths, strict=False):
        if before is None or not _goes_on(before, path):
            groups.append([path])
            continue
        if _is_only_a_cut(before, path):
            groups[-1][-1] = groups[-1][-1][:-1]
        groups[-1].append(path[1:])
    return [np.concatenate(group) for group in groups]


def _goes_on(before: Floats, after: Floats) -> bool:
    if min(len(before), len(after)) < 2:
        return False
    (east, north), (west, latitude) = before[-1, :2], after[0, :2]
    return bool(abs(east) == 180 and west == -east and latitude == north)


def _is_only_a_cut(before: Floats, after: Floats) -> bool:
    """Whether the place that they share lies straight between its neighbours."""
    arriving, leaving = np.nan_to_num([before[-1] - before[-2], after[1] - after[0]])
    whole = arriving + leaving
    return bool(whole[0] and (abs(arriving - whole * arriving[0] / whole[0]) < _ROUNDING).all())
