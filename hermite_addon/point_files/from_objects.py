"""From objects to the curves that a file should hold."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from ...core.internal import FLOAT32, Bundle, Floats, restore_arcs
from ...core.pointfiles import Export, Guess, Origin, default_tolerance
from .. import map_origin, sources
from ..output import writing
from ..pipeline import refinements
from ..pipeline.refinements import Refinement
from ..pipeline.space import Space
from ..results import updating
from ..results.link import link_of
from ..results.placement import world_of
from ..settings import Settings
from .placing import metres_in_unit, placed, scaling

# Of a drawing's tolerance, for a curve that has to be sampled before arcs are fitted to it.
_SAMPLING_SHARE = 0.25
_ROUNDINGS = 2  # of a point, and of its handle


class ExportedObjects:
    """Objects to export. Without `settings`, those that are no results stay as they are."""

    def __init__(
        self, context: Context, chosen: list[Object], settings: Settings | None, scale: float
    ) -> None:
        depsgraph = context.evaluated_depsgraph_get()
        planned = [_refinement_for(obj, depsgraph, settings) for obj in chosen]
        self._scene, self._objects, self._scale = context.scene, chosen, scale
        self._refinements, self._source_worlds = zip(*planned, strict=True)
        self._worlds = [world_of(obj, depsgraph) for obj in chosen]
        self._is_refined = settings is not None

    @property
    def is_slow(self) -> bool:
        return any(map(Refinement.is_slow, self._refinements, self._worlds))

    def notes(self) -> list[str]:
        """What Refine would have said of the objects that are refined only for the file."""
        return [
            Guess(f'"{obj.name}": {note}')
            for obj, refinement, world in zip(
                self._objects, self._refinements, self._worlds, strict=True
            )
            if self._is_refined and not link_of(obj)
            for note in refinement.notes(world)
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
        is_given, tolerance = bool(tolerance), tolerance or self._default_tolerance()
        sampled = [
            _for_arcs(refinement, world, _SAMPLING_SHARE * tolerance)
            for refinement, world in zip(self._refinements, self._worlds, strict=True)
        ]
        bundles = refinements.refine_all(sampled, self._worlds)
        if not is_given:  # Before the transform, which hides the decimals.
            bundles = [
                bundle if refinement.settings.kind == "OUTLINE" else restore_arcs(bundle)
                for refinement, bundle in zip(sampled, bundles, strict=True)
            ]
        return replace(
            self._export(bundles, []),
            metres=metres,
            tolerance=(1 - _SAMPLING_SHARE) * tolerance / self._scale,
            precision=_ROUNDINGS * self._rounding() / self._scale,
        )

    def _default_tolerance(self) -> float:
        """The core's, unless a result was made to a finer one, or float32 is too coarse for it."""
        coarse = self._export([each.interpretation.bundle for each in self._refinements], []).curves
        wanted = [self._scale * default_tolerance(curve.points for curve in coarse)]
        for obj, refinement in zip(self._objects, self._refinements, strict=True):
            if link_of(obj) and refinement.settings.detail == "TOLERANCE":
                wanted.append(refinement.settings.tolerance)
        return max(min(wanted), 3 * self._rounding() / _SAMPLING_SHARE)

    def _rounding(self) -> float:
        """How far float32 may have moved a point, in the world."""
        reaches = (
            np.abs(refinement.interpretation.bundle.points).max() * Space.of(world).scale
            for refinement, world in zip(self._refinements, self._worlds, strict=True)
        )
        return float(FLOAT32.epsilon * max(reaches))

    def _refined(self) -> list[Bundle]:
        return refinements.refine_all(self._refinements, self._source_worlds)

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


def _refinement_for(
    obj: Object, depsgraph: Depsgraph, settings: Settings | None
) -> tuple[Refinement, Floats]:
    """A result is computed again, in float64. One that its source no longer gives is read as is."""
    if link := link_of(obj):
        try:
            refinement, world = (
                updating.refinement_of(obj, depsgraph),
                world_of(link.source, depsgraph),
            )
            if refinement.fingerprint(world) == link.fingerprint and not writing.was_edited(
                obj.data
            ):
                return refinement, world
        except HermiteError:
            pass
        settings = None
    try:
        world = world_of(obj, depsgraph)
        refinement = Refinement.of(
            sources.read_source(obj, depsgraph), settings or Settings(levels=0)
        )
        return refinement.suited(world), world
    except HermiteError as error:
        raise HermiteError(f'"{obj.name}": {error}') from None


def _for_arcs(refinement: Refinement, world: Floats, tolerance: float) -> Refinement:
    """One whose samples have the same limit curve under IHB, once they are in world space."""
    stretches = np.linalg.svd(np.nan_to_num(world[:3, :3]), compute_uv=False)
    if refinement.settings.scheme_order == 1 and np.ptp(stretches) <= 1e-6 * stretches.max():
        return refinement.at_levels(0)
    dense = replace(
        refinement.settings, detail="TOLERANCE", tolerance=tolerance, segments="ANY", output="POLY"
    )
    return replace(refinement, settings=dense)
