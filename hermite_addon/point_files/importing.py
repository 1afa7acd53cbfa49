"""From a file to an object."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from bpy.types import Context, Object

from ...core import HermiteError
from ...core.batch import Bundle, Floats, Guess, ReadingOptions, norm, read_file
from .. import jobs, map_origin
from ..console import in_three_dimensions
from ..output import objects
from ..output.geometry import Geometry
from .placing import placed, scaling


class Imported(NamedTuple):
    obj: Object
    bounds: Floats  # (3, 2) in the scene, known without evaluating the object
    notes: list[str]


def import_file(
    context: Context,
    path: Path,
    options: ReadingOptions,
    scale: float,
    progress: Callable[[float], object],
) -> Imported:
    """Adds an editable Bézier curve to the scene."""
    scene = context.scene
    known = map_origin.all_on_earth(scene)
    options = replace(options, origins=known, reach=map_origin.SITE)
    curves, on_earth, notes = read_file(path, options, progress)
    if (count := sum(map(len, curves))) > jobs.MAX_POINTS:
        raise HermiteError(
            f"{path.stem}: {count:,} points is more than the limit of {jobs.MAX_POINTS:,}"
        )
    bundle = placed(in_three_dimensions(curves), scaling(scale))
    origin, location = map_origin.choose(scene, bundle.points, on_earth is not None)
    local = bundle.shifted(np.tile(-(origin + location)[:, None], len(curves)))
    obj = objects.new_object(context, path.stem, Geometry.of(local, "BEZIER", {}), like=None)
    obj.location = location.tolist()
    map_origin.store(scene, obj, origin, on_earth)

    if origin.any():
        notes.append(f"placed relative to ({', '.join(f'{value:.15g}' for value in origin)})")
    if on_earth and on_earth not in (*known, map_origin.all_on_earth(scene)[0]):
        cause = f"it lies over {map_origin.SITE / 1000:.0f} km from the maps in the scene"
        notes.append(Guess(f"{cause}, so it has an origin of its own"))
    if _has_ends_that_meet(bundle):
        notes.append("the ends nearly meet; Close Curves in Adjust Last Operation joins them")
    bounds = np.array([local.points.min(axis=1), local.points.max(axis=1)]) + location
    return Imported(obj, bounds.T, notes)


def _has_ends_that_meet(bundle: Bundle) -> bool:
    """Whether the gap of an open curve could be one more of its steps."""
    layout, points = bundle.layout, bundle.points
    steps = norm(layout.chords(points))
    longest, length = (way.reduceat(steps, layout.firsts) for way in (np.maximum, np.add))
    gaps = norm(points[:, layout.lasts] - points[:, layout.firsts])
    return bool((gaps < np.minimum(2 * longest, length / 5))[~layout.closed].any())
