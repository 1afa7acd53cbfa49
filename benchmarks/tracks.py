"""Other people's roads, and ways to thin them.

The race tracks are from TUMFTM/racetrack-database (LGPL-3.0), and the mapped circuits from
bacinger/f1-circuits (MIT, © Tomislav Bacinger).
"""

from pathlib import Path

import numpy as np

from hermite_curves import core

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "tracks"
DRAWS = 20


def load():
    """By name, the tracks that are there. They are not part of the project."""
    return {
        path.stem: np.loadtxt(path, delimiter=",")[:, :2] for path in sorted(FOLDER.glob("*.csv"))
    }


def thinned(count, rng):
    """The numbers of the points that random steps of 2 to 10 land on."""
    chosen = np.append(0, np.cumsum(rng.integers(2, 11, count)))
    return chosen[chosen < count - 1]


def within_tolerance(points, tolerance):
    """The numbers of the points of a closed polyline that Douglas-Peucker keeps."""
    loop = np.vstack([points, points[:1]])
    farthest = int(np.linalg.norm(loop - loop[0], axis=1).argmax())
    kept, pending = [0, farthest], [(0, farthest), (farthest, len(points))]
    while pending:
        start, stop = pending.pop()
        offsets, chord = loop[start:stop] - loop[start], loop[stop] - loop[start]
        along = np.clip(offsets @ chord / (chord @ chord), 0, 1)
        misses = np.linalg.norm(offsets - along[:, None] * chord, axis=1)
        if misses.max() > tolerance:
            kept.append(start + int(misses.argmax()))
            pending += [(start, kept[-1]), (kept[-1], stop)]
    return np.sort(kept)


def load_maps():
    """By name, the closed circuits that are there, in metres."""
    paths = sorted(FOLDER.with_name("maps").glob("*.geojson"))
    return {path.stem: core.read_points(path, closed=True)[0].points[:, :2] for path in paths}
