"""The tube that an object should get, in place of the bevel that would hide its curve."""

from typing import Any

import bpy
import numpy as np

from .. import arrays
from ..output.animation import channels_of, has_strips


def arrives_as_mesh(obj: Any) -> bool:
    """Blender makes a mesh of such a curve before any nodes see it."""
    return obj.type in ("CURVE", "FONT") and bool(obj.data.bevel_depth or _has_faces(obj.data))


def _has_faces(curve: Any) -> bool:
    """Whether it has any besides those that its bevel depth gives."""
    is_filled = curve.dimensions == "2D" and curve.fill_mode != "NONE"
    return bool(is_filled or curve.extrude or (curve.bevel_mode == "OBJECT" and curve.bevel_object))


def beyond_a_tube(obj: Any) -> str | None:
    """For a curve that arrives as a mesh, what it has that the modifier's tube would lose."""
    curve = obj.data
    is_whole = curve.dimensions == "2D" or curve.fill_mode == "FULL"
    features = {
        "a fill, an extrusion or a bevel object": _has_faces(curve),
        "a bevel that is not fully round": curve.bevel_mode != "ROUND" or not is_whole,
        "a taper": curve.taper_object,
        "an offset": curve.offset,
        "a bevel on part of it": (curve.bevel_factor_start, curve.bevel_factor_end) != (0, 1),
        "an animated bevel": any(each.path.startswith("bevel_") for each in channels_of(curve)),
        "NLA strips, which may hold an animated bevel": has_strips(curve),
        "several materials": len(_materials(obj)) > 1,
    }
    return next((name for name, present in features.items() if present), None)


def tube_inputs(obj: Any, radius: float, as_thickness: bool) -> dict[str, Any]:
    """The modifier's inputs for a tube of this radius, or at 0 for one like the curve's bevel."""
    inputs: dict[str, Any] = {}
    radius /= _usual_radius(obj) if as_thickness or obj.type == "CURVES" else 1
    if arrives_as_mesh(obj):
        curve = obj.data
        radius = radius or abs(curve.bevel_depth)
        inputs = {
            "Sides": 4 + 2 * curve.bevel_resolution,
            "Fill Caps": curve.use_fill_caps,
            "Shade Smooth": not curve.splines or any(each.use_smooth for each in curve.splines),
        }
    inputs |= {"Thickness": 2 * radius} if as_thickness else {"Radius": radius}
    material, slots = _materials(obj)[0], obj.material_slots
    # From Blender 4.5 a tube follows the first slot by itself, also when that changes later.
    if slots and (bpy.app.version < (4, 5) or material != slots[0].material):
        inputs["Material"] = material
    return inputs


def _usual_radius(obj: Any) -> float:
    """The radius of a point at which the tube is as thick as was asked for.

    Those of hair curves are lengths, where those of other curves are factors around 1.
    """
    if obj.type == "CURVES":
        own = obj.data.attributes.get("radius")
        return (own and float(arrays.read(own.data, "value", np.float32).max(initial=0))) or 1
    points = (each.bezier_points or each.points for each in obj.data.splines)
    radii = np.concatenate([[], *(arrays.read(each, "radius", np.float32) for each in points)])
    return float(np.clip(1, radii.min(), radii.max())) if radii.any() else 1


def _materials(obj: Any) -> list[Any]:
    """Those in use, with None for an empty slot."""
    slots = [slot.material for slot in obj.material_slots] or [None]
    users = obj.data.body_format if obj.type == "FONT" else getattr(obj.data, "splines", ())
    numbers = sorted({user.material_index for user in users}) or [0]
    return list(dict.fromkeys(slots[min(number, len(slots) - 1)] for number in numbers))
