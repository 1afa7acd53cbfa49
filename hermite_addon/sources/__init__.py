"""Reading Blender objects. Nothing else in the add-on looks inside a source."""

from typing import Any

import numpy as np
from bpy.types import Depsgraph, Object

from ...core import HermiteError
from ...core.batch import Indices
from . import edges, splines, strokes
from .shapes import Shape

_READERS: dict[str, Any] = {
    "CURVE": splines,
    "FONT": splines,
    "CURVES": strokes,
    "GREASEPENCIL": strokes,
    "MESH": edges,
}


def refusal(obj: Object) -> str | None:
    """Why this kind of object cannot be refined, if it cannot."""
    if obj.type in _READERS:
        return None
    kind = obj.type.replace("_", " ").lower()
    if kind == "gpencil":
        return "Grease Pencil needs Blender 4.3 or newer"
    return f"{kind} objects have no curve; use a curve, text, mesh edges or Grease Pencil"


def is_bare(obj: Any) -> bool:
    """Whether it plainly has no curve. This is quick and only reads, so a poll may ask."""
    if obj.type == "MESH":
        return edges.has_no_loose_edge(obj.data)
    return obj.type == "CURVE" and not obj.data.splines


def read_shape(obj: Object, depsgraph: Depsgraph | None) -> Shape:
    """The object in its local space. Without a depsgraph, as stored and not as shown."""
    if reason := refusal(obj):
        raise HermiteError(reason)
    shape: Shape = _READERS[obj.type].read(obj, depsgraph if _needs_evaluation(obj) else None)
    return shape


def _needs_evaluation(obj: Any) -> bool:
    """Stored data is quicker to read, and current even after a script's `foreach_set`."""
    return bool(obj.modifiers) or is_deformed(obj) or obj.type == "FONT"


def is_deformed(obj: Any) -> bool:
    """Whether the points that the user sees may differ from the stored ones."""
    if any(getattr(obj.data, name, None) for name in ("animation_data", "shape_keys")):
        return True
    if obj.type in ("CURVE", "FONT"):
        return any(map(splines.moves_control_points, obj.modifiers))
    return bool(obj.modifiers)


def has_selectable_points(obj: Object) -> bool:
    return obj.type in _READERS and obj.type != "FONT"


def select_points(obj: Object, numbers: Indices) -> None:
    """Select just these control points or vertices of an object in Edit Mode."""
    shape = read_shape(obj, None)
    everything = shape.vertices if isinstance(shape, edges.Edges) else shape.positions
    _READERS[obj.type].select(obj, np.isin(np.arange(everything.shape[1]), numbers))
