"""Map coordinates in a program that stores float32, which is half a metre at 5,000 km.

Points far from zero are stored relative to an origin. It is a custom property, which holds
float64 and stays visible without the add-on: on the scene for later imports to share, and on
each imported object, so that it keeps its place when it is appended to another file.

Longitude and latitude become metres from a place on the Earth, which is stored in the same way.
So is the unit of a drawing, in which it is exported again.
"""

from typing import Any

import numpy as np

from ..core import HermiteError
from ..core.internal import Floats
from ..core.pointfiles import Origin

_KEY = "hermite_origin"
_EARTH_KEY = "hermite_origin_degrees"
_SCALE_KEY = "hermite_drawing_scale"
# From here on, float32 is coarser than half a thousandth of a unit.
_FAR = 4096.0
# In sizes of a drawing. Further from its object, float32 is coarser than an export's tolerance.
_ASIDE = 4
# Imports this close are on one site, whatever its grid begins at.
SITE = 200_000.0


def choose(scene: Any, points: Floats, is_on_earth: bool) -> tuple[Floats, Floats]:
    """For (3, n) points, their origin and the location of their object relative to it."""
    low, high = points.min(axis=1), points.max(axis=1)
    centre, zero = (low + high) / 2, np.zeros(3)

    def whole_units_if_far(offset: Floats) -> Floats:
        if np.abs(offset).max() < max(_FAR, float(np.max(high - low))):
            return zero
        # Heights usually fit as they are.
        return np.where([True, True, abs(offset[2]) >= _FAR], np.round(offset), 0.0)

    def distance(origin: Floats) -> float:
        return float(np.abs(centre - origin).max())

    def beside(origin: Floats) -> tuple[Floats, Floats]:
        return origin, whole_units_if_far(centre - origin).astype(np.float32).astype(np.float64)

    if is_on_earth:
        return beside(zero)
    shared, own = _stored(scene), whole_units_if_far(centre)
    if shared is not None and distance(shared) < SITE:
        return beside(shared)
    in_use = {tuple(origin) for origin in map(_stored, scene.objects) if origin is not None}
    # A small part that comes into a scene with a map is not on that map.
    is_off_map = shared is None or distance(zero) < distance(shared)
    if is_off_map and (not own.any() or (tuple(zero) in in_use and distance(zero) < SITE)):
        return beside(zero)
    # An origin that nothing uses may be left from an import with the wrong scale.
    return beside(shared) if shared is not None and tuple(shared) in in_use else (own, zero)


def location_beside(points: Floats, location: Floats) -> Floats:
    """For a drawing: a part far out on its sheet keeps its digits if its object lies near it."""
    low, high = points.min(axis=1), points.max(axis=1)
    centre = (low + high) / 2
    is_aside = np.abs(centre - location) > _ASIDE * np.max(high - low)
    return np.where(is_aside, np.round(centre), location).astype(np.float32).astype(np.float64)


def store(scene: Any, obj: Any, origin: Floats, place: Origin | None) -> None:
    obj[_KEY] = origin.tolist()
    if origin.any():
        scene[_KEY] = origin.tolist()
    if place:
        if _place(scene) not in set(map(_place, scene.objects)) - {None}:
            scene[_EARTH_KEY] = list(place)
        obj[_EARTH_KEY] = list(place)


def store_drawing_scale(obj: Any, scale: float) -> None:
    obj[_SCALE_KEY] = scale


def drawing_scale(obj: Any) -> float | None:
    """The scene's units in one of the drawing that an object came from."""
    scale = obj.get(_SCALE_KEY)
    return scale if isinstance(scale, float) and 0 < scale < np.inf else None


def inherit(source: Any, result: Any) -> None:
    if (origin := _stored(source)) is not None:
        result[_KEY] = origin.tolist()
    if place := _place(source):
        result[_EARTH_KEY] = list(place)
    if scale := drawing_scale(source):
        store_drawing_scale(result, scale)


def of(scene: Any, obj: Any) -> Floats:
    """What to add to world coordinates. An object drawn in a scene with a map is on that map."""
    return next((o for o in (_stored(obj), _stored(scene)) if o is not None), np.zeros(3))


def all_on_earth(scene: Any) -> list[Origin]:
    """The places that the scene's maps are measured from, its own first."""
    return [*filter(None, dict.fromkeys(map(_place, (scene, *scene.objects))))]


def on_earth(scene: Any, obj: Any) -> Origin | None:
    """The place at zero for an object from a map in degrees, or one drawn in a scene with such."""
    is_drawn = _stored(obj) is None and _stored(scene) is None
    return _place(obj) or (_place(scene) if is_drawn else None)


def require_on_earth(scene: Any, obj: Any) -> Origin:
    """Any object in a scene with a map can be put on it, unless it is on a grid of its own."""
    grid = _stored(obj)
    if place := _place(obj) or (_place(scene) if grid is None or not grid.any() else None):
        return place
    raise HermiteError(
        f'"{obj.name}" has no place on the Earth; import a map in degrees first, or give the '
        f"object the custom property {_EARTH_KEY}: the longitude and latitude of the world's origin"
    )


def _place(owner: Any) -> Origin | None:
    try:
        return Origin.checked(list(owner[_EARTH_KEY]))
    except (KeyError, TypeError, ValueError):
        return None


def _stored(owner: Any) -> Floats | None:
    try:
        origin = np.array(owner[_KEY], dtype=np.float64)
    except (KeyError, TypeError, ValueError):
        return None
    return origin if origin.shape == (3,) and np.isfinite(origin).all() else None
