"""Surface: the result's points are made on a mesh object, in place of refining in space."""

from dataclasses import replace

import numpy as np

from ....core import HermiteError
from ....core.internal import Bundle, TooManyPointsError, unit
from ....core.surfaces import MOST_LAID, Estimator, Ground, Laid, lay
from ...sources.closest import read_surface
from ..space import Space, Transform
from ..tilts import tilted_towards
from . import detail
from .step import Curves, Finding, Step, Task

# The efforts of a span, and of each point beside that of making it in space.
_SPAN, _POINT = 30_000, 100
_FLAT = 1e5  # Scales that differ by this factor cannot be undone.


def _on_surface(curves: Curves, task: Task) -> Curves:
    settings, world, local = task.settings, task.space.world, curves.local(task.space)
    if np.linalg.cond(world[:3, :3]) > _FLAT:
        raise HermiteError("a scale of 0 keeps it flat, and off the surface; apply the scale")
    laid = _resting(local.transformed(world), task)
    fine = laid.bundle.transformed(np.linalg.inv(world).astype(np.float64))
    fine = tilted_towards(unit(world[:3, :3].T @ laid.normals), fine, settings.output == "BEZIER")

    findings = [
        Finding(f"{trouble}; add a point between", local.points[:, pairs.ravel()])
        for trouble, pairs in laid.troubles.items()
    ]
    if laid.is_coarse:
        cure = "raise the count" if settings.detail == "COUNT" else "lower the spacing"
        findings.append(Finding(f"its points are too far apart to stay on the surface; {cure}"))
    if settings.detail == "TOLERANCE" and settings.segments == "ARCS":
        findings.append(Finding("Lines and Arcs does not apply on a surface; choose Any Curves"))
    return Curves(fine, findings=(*curves.findings, *findings))


def _resting(bundle: Bundle, task: Task) -> Laid:
    """Curves in the world, laid so that their tubes are at the offset from the surface."""
    settings = task.settings
    if not np.isfinite(settings.surface_offset):
        raise HermiteError("the offset must be a finite length")
    radii = bundle.attributes.get("radius", np.ones(1))
    usual = float(np.clip(1, radii.min(), radii.max()))  # where the tube has its Thickness
    bevel = task.bevel * task.space.scale * (settings.output != "MESH")
    tube = settings.thickness / 2 / (usual or 1) or bevel
    offset = settings.surface_offset + tube * usual

    side = -1 if settings.surface_back else 1
    laid = _laid(bundle, side * offset, task)
    # They point to the side of the lift, which a negative offset can turn round.
    normals = laid.normals * (np.sign(offset) or side)
    laid.bundle.points[:] += tube * (laid.bundle.attributes.get("radius", usual) - usual) * normals
    return laid._replace(normals=normals)


def _laid(bundle: Bundle, offset: float, task: Task) -> Laid:
    settings, ground = task.settings, Ground(task.inputs["surface"].closest, offset)
    (request,) = detail.requests(bundle, replace(settings, segments="ANY"), Space.of(np.eye(4)))
    request = replace(request, segments="cubics" if settings.output == "BEZIER" else "lines")
    guesses_corners = settings.guess_corners and settings.scheme_order == 1
    estimator = Estimator("sketch" if settings.is_auto else "fair", guesses_corners)
    try:
        return lay(bundle, estimator, ground, request, min(task.max_points, MOST_LAID))
    except TooManyPointsError:
        if task.max_points <= MOST_LAID:
            raise
        raise HermiteError(
            f"a surface takes at most {MOST_LAID:,} points at once; ask for less detail"
        ) from None


def _effort(bundle: Bundle, task: Task) -> float:
    return _SPAN * bundle.layout.size + _POINT * detail.STEP.effort(bundle, task)


STEP = Step(
    switches=("surface",),
    options=("surface_offset", "surface_back"),
    apply=_on_surface,
    depends_on=lambda _: ~Transform.NONE,
    is_slow=True,
    effort=_effort,
    is_last=True,
    moves_away=True,
    read=lambda settings, depsgraph: read_surface(settings.surface, depsgraph),
)
