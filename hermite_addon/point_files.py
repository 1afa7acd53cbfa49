"""Between point files and objects: units, map coordinates, and which curve an object stands for."""

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ..core import HermiteData, HermiteError
from ..core.batch import Bundle, Floats
from . import jobs, map_origin, sources
from .console import in_three_dimensions
from .jobs import Job
from .output import geometry, objects
from .output.geometry import Geometry
from .results import updating
from .results.link import link_of
from .results.placement import world_of
from .settings import Settings


def add_imported(
    context: Context, name: str, curves: list[HermiteData], scale: float
) -> tuple[Object, Floats]:
    """An editable Bézier curve in the scene, and the origin that its points are relative to."""
    if (count := sum(map(len, curves))) > jobs.MAX_POINTS:
        raise HermiteError(
            f"{name}: {count:,} points is more than the limit of {jobs.MAX_POINTS:,}"
        )
    bundle = _placed(in_three_dimensions(curves), _scaling(scale))
    origin, location = map_origin.choose(context.scene, bundle.points)
    local = bundle.shifted(np.tile(-(origin + location)[:, None], len(curves)))
    obj = objects.new_object(context, name, Geometry.of(local, "BEZIER", {}), like=None)
    obj.location = location.tolist()
    map_origin.store(context.scene, obj, origin)
    return obj, origin


def curves_to_export(
    context: Context, chosen: list[Object], settings: Settings, scale: float
) -> tuple[list[HermiteData], list[str]]:
    """The refined curves of objects in map coordinates, with the name of each one's object."""
    depsgraph = context.evaluated_depsgraph_get()
    planned = []
    for obj in chosen:
        try:
            planned.append(_job_for(obj, depsgraph, settings))
        except HermiteError as error:
            raise HermiteError(f'"{obj.name}": {error}') from None
    refined = jobs.refine_all([job for job, _ in planned], [world for _, world in planned])

    curves: list[HermiteData] = []
    names: list[str] = []
    for obj, fine in zip(chosen, refined, strict=True):
        world = world_of(obj, depsgraph)
        world[:3, 3] += map_origin.of(context.scene, obj)
        placed = _placed(fine, _scaling(1 / scale) @ world)
        if not (placed.tangents.any(axis=0).all() and np.isfinite(placed.samples).all()):
            raise HermiteError(f'"{obj.name}": its transform flattens the curve to a point')
        curves += placed.split()
        names += [obj.name] * len(fine.layout)
    return curves, names


def _job_for(obj: Object, depsgraph: Depsgraph, settings: Settings) -> tuple[Job, Floats]:
    """A result is computed again, in float64. One that its source no longer gives is read as is."""
    if link := link_of(obj):
        try:
            job, world = updating.job_of(obj, depsgraph), world_of(link.source, depsgraph)
            if job.fingerprint(world) == link.fingerprint and not geometry.was_edited(obj.data):
                return job, world
        except HermiteError:
            pass
        settings = Settings(levels=0)
    return Job.of(sources.read_shape(obj, depsgraph), settings), world_of(obj, depsgraph)


def _scaling(factor: float) -> Floats:
    return np.diag([factor, factor, factor, 1.0])


def _placed(bundle: Bundle, matrix: Floats) -> Bundle:
    """The image under a matrix, with the radius scaled as Apply Transform scales it."""
    placed = bundle.transformed(matrix)
    if "radius" in placed.attribute_shapes:
        placed.attributes["radius"] *= np.sqrt(np.sum(matrix[:3, :3] ** 2) / 3)
    return placed
