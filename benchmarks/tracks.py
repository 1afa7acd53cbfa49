"""Race tracks from TUMFTM/racetrack-database (LGPL-3.0), thinned as a sparse survey would be."""

from pathlib import Path

import numpy as np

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
