"""Reading Blender objects. Nothing else in the add-on looks inside a source."""

from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Depsgraph, Object

from ...core import HermiteError
from ...core.internal import Indices, reports_memory
from . import curve_objects, edges, strokes
from .source import Source

_READERS: dict[str, Any] = {
    "CURVE": curve_objects,
    "FONT": curve_objects,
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


def has_surface_selected(obj: Any) -> bool:
    """Whether the selection in Edit Mode is a patch of faces, which nobody means as a curve."""
    return obj.type == "MESH" and obj.mode == "EDIT" and edges.has_surface_selected(obj.data)


@reports_memory
def read_source(obj: Object, depsgraph: Depsgraph | None) -> Source:
    """The object in its local space. Without a depsgraph, as stored and not as shown."""
    if reason := refusal(obj):
        raise HermiteError(reason)
    stored = _READERS[obj.type].read(obj, depsgraph if _needs_evaluation(obj) else None)
    source: Source = replace(stored, scale=max(map(abs, obj.matrix_world.to_scale()[:])))
    return source


def _needs_evaluation(obj: Any) -> bool:
    """Stored data is quicker to read, and current even after a script's `foreach_set`."""
    return bool(obj.modifiers) or is_deformed(obj) or obj.type in ("FONT", "GREASEPENCIL")


def is_deformed(obj: Any) -> bool:
    """Whether the points that the user sees may differ from the stored ones."""
    if any(getattr(obj.data, name, None) for name in ("animation_data", "shape_keys")):
        return True
    if obj.type in ("CURVE", "FONT"):
        return any(map(curve_objects.moves_control_points, obj.modifiers))
    return bool(obj.modifiers)


def has_selectable_points(obj: Object) -> bool:
    return obj.type in _READERS and obj.type != "FONT"


def select_points(obj: Object, numbers: Indices) -> None:
    """Select just these control points or vertices of an object in Edit Mode."""
    source = read_source(obj, None)
    everything = source.vertices if isinstance(source, edges.Edges) else source.positions
    _READERS[obj.type].select(obj, np.isin(np.arange(everything.shape[1]), numbers))
