"""Between Blender objects and `HermiteData`, for scripts and the Python console."""

from collections.abc import Iterable

import bpy
import numpy as np
from bpy.types import Object

from ..core import HermiteData, HermiteError, validation
from ..core.bundle import Bundle
from ..core.cubics import require_admissible
from ..core.data import require_data
from . import jobs, objects, sources
from .geometry import Geometry
from .placement import place_on
from .settings import Settings
from .sources.shapes import POINT_DEFAULTS


def from_object(
    obj: Object,
    *,
    tangents: str = "HANDLES",
    smooth_corners: bool = False,
    corner_angle: float | None = None,
) -> list[HermiteData]:
    """One `HermiteData` for each spline of an object, in its local space, as Refine reads it.

    Radius and tilt are attributes, unless all points have Blender's defaults. The options are
    those of `bpy.ops.hermite.refine`.
    """
    if not isinstance(obj, Object):
        raise HermiteError(f"expected a Blender object, not {type(obj).__name__}")
    validation.require_choice(tangents, "tangents", ("HANDLES", "ESTIMATED"))
    settings = Settings(
        tangents=tangents,
        smooth_corners=smooth_corners,
        use_corner_angle=corner_angle is not None,
        corner_angle=validation.real_number(corner_angle or 0, "corner_angle", 0, np.pi),
    )
    shape = sources.read_shape(obj, bpy.context.evaluated_depsgraph_get())
    return jobs.Job.of(shape, settings).reading.bundle.split()


def to_object(
    curves: HermiteData | Iterable[HermiteData],
    name: str = "Hermite",
    *,
    output: str = "POLY",
    like: Object | None = None,
) -> Object:
    """A new object in the scene, with one spline for each 2D or 3D curve.

    `output` is "POLY", "BEZIER" or "MESH". The attributes "radius" and "tilt" are used. With
    `like`, the object takes that one's transform, collections, materials and bevel.
    """
    validation.require_choice(output, "output", ("POLY", "BEZIER", "MESH"))
    bundle = in_three_dimensions(list(curves) if isinstance(curves, Iterable) else [curves])
    if output == "BEZIER":
        require_admissible(bundle)
    obj = objects.new_object(bpy.context, name, Geometry.of(bundle, output, {}), like)
    if like is not None:
        place_on(like, obj, bpy.context.evaluated_depsgraph_get())
    return obj


def in_three_dimensions(curves: list[HermiteData]) -> Bundle:
    """Curves of any kind that Blender can hold, as one bundle."""
    if not curves:
        raise HermiteError("there are no curves")
    for curve in curves:
        require_data(curve)
        if curve.points.shape[1] > 3:
            raise HermiteError(f"Blender has three dimensions, not {curve.points.shape[1]}")
    used = {n: v for n, v in POINT_DEFAULTS.items() if any(n in c.attributes for c in curves)}

    def lifted(curve: HermiteData) -> HermiteData:
        padding = [(0, 0), (0, 3 - curve.points.shape[1])]
        values = {n: curve.attributes.get(n, np.full(len(curve), v)) for n, v in used.items()}
        if any(value.ndim > 1 for value in values.values()):
            raise HermiteError("radius and tilt must be one number for each sample")
        points, tangents, incoming = (
            np.pad(rows, padding) for rows in (curve.points, curve.tangents, curve.incoming)
        )
        return HermiteData(
            points,
            tangents,
            curve.closed,
            incoming=incoming,
            corners=curve.corners,
            attributes=values,
        )

    return Bundle.join([lifted(curve) for curve in curves], range(len(curves)))
