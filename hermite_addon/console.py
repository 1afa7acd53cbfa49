"""Between Blender objects and `HermiteData`, for scripts and the Python console."""

from collections.abc import Iterable

import bpy
import numpy as np
from bpy.types import Object

from ..core import HermiteData, HermiteError
from ..core.internal import Bundle, Layout, known_attributes, listed, scalar_attribute, validation
from . import sources
from .output import objects
from .output.writing import Geometry
from .pipeline import refinements
from .results.placement import place_on
from .settings import OUTPUTS, READINGS, Settings


def from_object(
    obj: Object,
    *,
    tangents: str = "HANDLES",
    kind: str = "ANY",
    smooth_corners: bool = False,
    corner_angle: float | None = None,
) -> list[HermiteData]:
    """One `HermiteData` for each spline of an object, in its local space, as Refine reads it.

    Radius and tilt are attributes, unless all points have Blender's defaults. The options are
    those of `bpy.ops.hermite.refine`.
    """
    if not isinstance(obj, Object):
        raise HermiteError(f"expected a Blender object, not {type(obj).__name__}")
    validation.require_choice(tangents, "tangents", ("AUTO", "DRAWN", "HANDLES", "ESTIMATED"))
    validation.require_choice(kind, "kind", (*READINGS, "ANY", "SMOOTH", "DRAFTED"))
    settings = Settings(
        tangents=tangents,
        kind=kind,
        smooth_corners=smooth_corners,
        use_corner_angle=corner_angle is not None,
        corner_angle=validation.real_number(corner_angle or 0, "corner_angle", 0, np.pi),
    )
    source = sources.read_source(obj, bpy.context.evaluated_depsgraph_get())
    return refinements.Refinement.of(source, settings).interpretation.bundle.split()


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
    validation.require_choice(output, "output", OUTPUTS)
    bundle = in_three_dimensions(curves)
    obj = objects.new_object(bpy.context, name, Geometry.of(bundle, output, {}), like)
    if like is not None:
        place_on(like, obj, bpy.context.evaluated_depsgraph_get())
    return obj


def in_three_dimensions(curves: HermiteData | Iterable[HermiteData]) -> Bundle:
    """Curves of any kind that Blender can hold, as one bundle."""
    curves = listed(curves)
    if (dimension := max(curve.points.shape[1] for curve in curves)) > 3:
        raise HermiteError(f"Blender has three dimensions, not {dimension}")
    layout = Layout.of([len(curve) for curve in curves], [curve.closed for curve in curves])
    vectors = np.zeros((3, 3, layout.size))
    for curve, span in zip(curves, layout.spans(), strict=True):
        own = curve.points.T, curve.tangents.T, curve.incoming.T
        vectors[:, : len(own[0]), span] = own
    attributes = {
        name: np.concatenate([scalar_attribute(curve, name) for curve in curves])
        for name in known_attributes(curves)
    }
    points, leaving, arriving = vectors
    corners = np.concatenate([curve.corners for curve in curves])
    return Bundle.build(layout, points, leaving, arriving, corners, attributes)
