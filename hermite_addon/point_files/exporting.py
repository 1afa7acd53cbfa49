"""From objects to the curves that a file should hold."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from ...core.batch import FLOAT32, Bundle, Export, Floats, Guess, Origin, default_tolerance
from .. import jobs, map_origin, sources
from ..jobs import Job
from ..output import geometry
from ..results import updating
from ..results.link import link_of
from ..results.placement import world_of
from ..settings import Settings
from ..steps import Space
from .placing import placed, scaling

# Of a drawing's tolerance, for a curve that has to be sampled before arcs are fitted to it.
_SAMPLING_SHARE = 0.25


class Selection:
    """Objects to export. Without `settings`, those that are no results stay as they are."""

    def __init__(
        self, context: Context, chosen: list[Object], settings: Settings | None, scale: float
    ) -> None:
        depsgraph = context.evaluated_depsgraph_get()
        planned = [_job_for(obj, depsgraph, settings) for obj in chosen]
        self._scene, self._objects, self._scale = context.scene, chosen, scale
        self._jobs, self._source_worlds = zip(*planned, strict=True)
        self._worlds = [world_of(obj, depsgraph) for obj in chosen]
        self._is_refined = settings is not None

    @property
    def is_slow(self) -> bool:
        return any(map(Job.is_slow, self._jobs, self._worlds))

    def notes(self) -> list[str]:
        """What Refine would have said of the objects that are refined only for the file."""
        return [
            Guess(f'"{obj.name}": {note}')
            for obj, job, world in zip(self._objects, self._jobs, self._worlds, strict=True)
            if self._is_refined and not link_of(obj)
            for note in job.notes(world)
        ]

    def as_table(self, prefers_degrees: bool) -> Export:
        origins = [map_origin.on_earth(self._scene, obj) for obj in self._objects]
        in_degrees = prefers_degrees and all(origins)
        return self._export(self._refined(), [*filter(None, origins)] if in_degrees else [])

    def as_map(self) -> Export:
        origins = [map_origin.require_on_earth(self._scene, obj) for obj in self._objects]
        return self._export(self._refined(), origins)

    def as_drawing(self, tolerance: float) -> Export:
        """The limit curves, whatever number of points the objects show. 0 chooses a `tolerance`."""
        metres = metres_in_unit(self._scene, self._scale)
        if not self._is_refined:
            return replace(self._export(self._refined(), []), metres=metres, as_polygons=True)
        tolerance = tolerance or self._default_tolerance()
        sampled = [
            _for_arcs(job, world, _SAMPLING_SHARE * tolerance)
            for job, world in zip(self._jobs, self._worlds, strict=True)
        ]
        export = self._export(jobs.refine_all(sampled, self._worlds), [])
        left = (1 - _SAMPLING_SHARE) * tolerance / self._scale
        return replace(export, metres=metres, tolerance=left)

    def _default_tolerance(self) -> float:
        """The core's, unless a result was made to a finer one, or float32 is too coarse for it."""
        coarse = self._export([job.reading.bundle for job in self._jobs], []).curves
        wanted, roundings = [self._scale * default_tolerance(c.points for c in coarse)], []
        for obj, job, world in zip(self._objects, self._jobs, self._worlds, strict=True):
            if link_of(obj) and job.settings.detail == "TOLERANCE":
                wanted.append(job.settings.tolerance)
            largest = np.abs(job.reading.bundle.points).max() * Space.of(world).scale
            roundings.append(float(FLOAT32.epsilon * largest))
        return max(min(wanted), 3 * max(roundings) / _SAMPLING_SHARE)

    def _refined(self) -> list[Bundle]:
        return jobs.refine_all(self._jobs, self._source_worlds)

    def _export(self, bundles: Sequence[Bundle], origins: Sequence[Origin]) -> Export:
        """With one bundle for each object, and one origin if the file is to be in degrees."""
        curves, owners = [], []
        for number, (obj, bundle) in enumerate(zip(self._objects, bundles, strict=True)):
            world = self._worlds[number].copy()
            world[:3, 3] += 0 if origins else map_origin.of(self._scene, obj)
            image = placed(bundle, scaling(1 / self._scale) @ world)
            if not (image.tangents.any(axis=0).all() and np.isfinite(image.samples).all()):
                raise HermiteError(f'"{obj.name}": its transform flattens the curve to a point')
            curves += image.split()
            owners += [number] * len(image.layout)
        names = [self._objects[number].name for number in owners]
        return Export(curves, names, [origins[number] for number in owners if origins])


def metres_in_unit(scene: Any, scale: float) -> float:
    """The true length of a file's unit, which is `scale` units of the scene."""
    units = scene.unit_settings
    return scale * float(f"{units.scale_length:.7g}" if units.system != "NONE" else 1)


def _job_for(obj: Object, depsgraph: Depsgraph, settings: Settings | None) -> tuple[Job, Floats]:
    """A result is computed again, in float64. One that its source no longer gives is read as is."""
    if link := link_of(obj):
        try:
            job, world = updating.job_of(obj, depsgraph), world_of(link.source, depsgraph)
            if job.fingerprint(world) == link.fingerprint and not geometry.was_edited(obj.data):
                return job, world
        except HermiteError:
            pass
        settings = None
    try:
        world = world_of(obj, depsgraph)
        job = Job.of(sources.read_shape(obj, depsgraph), settings or Settings(levels=0))
        return job.suited(world), world
    except HermiteError as error:
        raise HermiteError(f'"{obj.name}": {error}') from None


def _for_arcs(job: Job, world: Floats, tolerance: float) -> Job:
    """A job whose samples have the same limit curve under IHB, once they are in world space."""
    stretches = np.linalg.svd(np.nan_to_num(world[:3, :3]), compute_uv=False)
    if job.settings.scheme_order == 1 and np.ptp(stretches) <= 1e-6 * stretches.max():
        return job.at_levels(0)
    dense = replace(
        job.settings, detail="TOLERANCE", tolerance=tolerance, segments="ANY", output="POLY"
    )
    return replace(job, settings=dense)
