"""Map coordinates in a program that stores float32, which is half a metre at 5,000 km.

Points far from zero are stored relative to an origin. It is a custom property, which holds
float64 and stays visible without the add-on: on the scene for later imports to share, and on
each imported object, so that it keeps its place when it is appended to another file.
"""

from typing import Any

import numpy as np

from ..core.vectors import Floats

_KEY = "hermite_origin"
# From here on, float32 is coarser than half a thousandth of a unit.
_FAR = 4096.0


def choose(scene: Any, points: Floats) -> tuple[Floats, Floats]:
    """For (3, n) points, their origin and the location of their object relative to it."""
    low, high = points.min(axis=1), points.max(axis=1)
    centre, zero = (low + high) / 2, np.zeros(3)

    def whole_units_if_far(offset: Floats) -> Floats:
        if np.abs(offset).max() < max(_FAR, float(np.max(high - low))):
            return zero
        # Heights usually fit as they are.
        return np.where([True, True, abs(offset[2]) >= _FAR], np.round(offset), 0.0)

    origin = _stored(scene)
    if origin is None:
        return whole_units_if_far(centre), zero
    # A small part that comes into a scene with a map is not on that map.
    if (
        not whole_units_if_far(centre).any()
        and np.abs(centre).max() < np.abs(centre - origin).max()
    ):
        return zero, zero
    return origin, whole_units_if_far(centre - origin).astype(np.float32).astype(np.float64)


def store(scene: Any, obj: Any, origin: Floats) -> None:
    obj[_KEY] = origin.tolist()
    if origin.any():
        scene[_KEY] = origin.tolist()


def inherit(source: Any, result: Any) -> None:
    if (origin := _stored(source)) is not None:
        result[_KEY] = origin.tolist()


def of(scene: Any, obj: Any) -> Floats:
    """What to add to world coordinates. An object drawn in a scene with a map is on that map."""
    return next((o for o in (_stored(obj), _stored(scene)) if o is not None), np.zeros(3))


def _stored(owner: Any) -> Floats | None:
    try:
        origin = np.array(owner[_KEY], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    return origin if origin.shape == (3,) and np.isfinite(origin).all() else None
