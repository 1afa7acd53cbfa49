"""Curves objects and Grease Pencil, which both keep their curves in attributes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from bpy.types import Depsgraph
from numpy.typing import DTypeLike

from ...core.internal import ATTRIBUTE_DEFAULTS, Floats, Indices, Layout, Mask, Nurbs
from .. import arrays
from ..arrays import Array
from ..settings import Settings
from .forms import Forms
from .source import (
    BEZIER_CURVE_TYPE,
    CATMULL_ROM_CURVE_TYPE,
    NURBS_CURVE_TYPE,
    Selection,
    Splines,
    control_points_from,
)

_SELECTION = ".selection"
_TO_ENDPOINTS, _LIKE_BEZIER, _CUSTOM = 1, 2, 4  # the bits of "knots_mode"
_STROKE_RADIUS = 0.01  # Grease Pencil's default
_UNDEFORMED = (
    "its modifiers change the number of points, so they are left out, and with them any moving "
    "surface; Add Modifier refines the curves as they are shown"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Strokes(Splines):
    radii: Floats | None  # those that Grease Pencil is drawn with
    caveats: tuple[str, ...]

    def selection(self, chosen: Mask | None, settings: Settings) -> Selection:
        controls = self.controls
        if settings.stand_in and self.radii is not None:
            controls = replace(controls, attributes={**controls.attributes, "radius": self.radii})
        selection = Splines.selection(replace(self, controls=controls), chosen, settings)
        return replace(selection, caveats=selection.caveats + self.caveats)


@dataclass(frozen=True)
class _Sheet:
    """A Curves object's data, or the drawing of one Grease Pencil layer."""

    attributes: Any
    counts: Indices
    matrix: Floats
    locked: bool = False
    radius_offset: float = 0.0

    def values(self, name: str, domain: str, dtype: DTypeLike, default: float) -> Array:
        attribute = self.attributes.get(name)
        if attribute is None:
            return np.full(
                self.counts.sum() if domain == "POINT" else len(self.counts), default, dtype
            )
        stored = {"FLOAT": np.float32, "BOOLEAN": bool}.get(attribute.data_type, np.int32)
        values = arrays.read(attribute.data, "value", stored).astype(dtype)
        if attribute.domain == domain:
            return values
        if domain == "POINT":
            return np.repeat(values, self.counts)
        return np.asarray(values[np.cumsum(self.counts) - self.counts])

    def positions(self, name: str) -> Array:
        attribute = self.attributes.get(name) or self.attributes["position"]
        local = arrays.read(attribute.data, "vector", width=3)
        return np.asarray(local @ self.matrix[:3, :3].T + self.matrix[:3, 3])


def read(obj: Any, depsgraph: Depsgraph | None) -> Strokes:
    """The curves as deformed on screen, unless modifiers change their number of points."""
    sheets = _sheets(obj, depsgraph)
    shown, caveats = sheets, []
    if depsgraph is not None and obj.mode != "EDIT" and (obj.modifiers or obj.data.animation_data):
        evaluated = _sheets(obj.evaluated_get(depsgraph), depsgraph)
        if [s.counts.tolist() for s in evaluated] == [s.counts.tolist() for s in sheets]:
            # Blender has added the layers' offsets to these.
            shown = [replace(sheet, radius_offset=0.0) for sheet in evaluated]
        else:
            caveats.append(_UNDEFORMED)

    def values(name: str, domain: str, dtype: DTypeLike, default: float = 0) -> Array:
        parts = [sheet.values(name, domain, dtype, default) for sheet in shown]
        return np.concatenate([np.empty(0, dtype), *parts])

    def positions(name: str) -> Array:
        return np.concatenate([np.empty((0, 3)), *(sheet.positions(name) for sheet in shown)])

    counts = [count for sheet in sheets for count in sheet.counts.tolist()]
    controls = control_points_from(
        Layout.of(counts, values("cyclic", "CURVE", bool)),
        positions("position"),
        (positions("handle_left"), positions("handle_right")),
        (values("handle_type_left", "POINT", int), values("handle_type_right", "POINT", int)),
        values("curve_type", "CURVE", int) == BEZIER_CURVE_TYPE,
        {
            name: values(name, "POINT", float, default)
            for name, default in ATTRIBUTE_DEFAULTS.items()
        },
    )
    # Without the attribute, everything is selected.
    unlocked = np.repeat([not s.locked for s in sheets], [s.counts.sum() for s in sheets])
    selected = values(_SELECTION, "POINT", bool, True) & unlocked.astype(bool)
    styles, radii = {}, None
    if obj.type == "CURVES":
        styles["material_index"] = values("material_index", "CURVE", np.int32)
    else:
        offsets = np.repeat([s.radius_offset for s in shown], [s.counts.sum() for s in shown])
        radii = np.maximum(values("radius", "POINT", float, _STROKE_RADIUS) + offsets, 0)
    return Strokes(controls, selected, styles, _forms(values), radii=radii, caveats=tuple(caveats))


def _forms(values: Callable[..., Array]) -> Forms:
    types, mode = values("curve_type", "CURVE", int), values("knots_mode", "CURVE", int)
    nurbs = None
    if (is_nurbs := types == NURBS_CURVE_TYPE).any():
        orders = values("nurbs_order", "CURVE", int, 4) * is_nurbs
        weights = values("nurbs_weight", "POINT", float, 1)
        nurbs = Nurbs(orders, mode & _TO_ENDPOINTS > 0, mode & _LIKE_BEZIER > 0, weights)
    is_catmull_rom = types == CATMULL_ROM_CURVE_TYPE
    custom = np.flatnonzero(is_nurbs & (mode == _CUSTOM)).tolist()
    return Forms(nurbs, is_catmull_rom if is_catmull_rom.any() else None, custom)


def select(obj: Any, chosen: Mask) -> None:
    stop = 0
    for sheet in _sheets(obj):
        start, stop = stop, stop + sheet.counts.sum()
        if _SELECTION in sheet.attributes:
            sheet.attributes.remove(sheet.attributes[_SELECTION])
        selection = sheet.attributes.new(_SELECTION, "BOOLEAN", "POINT")
        arrays.write(selection.data, "value", chosen[start:stop])
    obj.data.update_tag()


def _sheets(obj: Any, depsgraph: Any = None) -> list[_Sheet]:
    """At the frame of the depsgraph, whose scene need not be the one in the window."""

    def frame_of(layer: Any) -> Any:
        if depsgraph is None:
            return layer.current_frame()
        return layer.get_frame_at(depsgraph.scene_eval.frame_current)

    def counts(offsets: Any) -> Indices:
        # Without curves there is one offset, but no memory behind it.
        starts = arrays.read(offsets, "value", np.int32) if len(offsets) > 1 else [0]
        return np.diff(starts).astype(np.intp)

    if obj.data is None:  # Evaluated hair may have none, if its modifiers make a mesh.
        return []
    if obj.type == "CURVES":
        sheets = [_Sheet(obj.data.attributes, counts(obj.data.curve_offset_data), np.eye(4))]
    else:
        sheets = [
            _Sheet(
                frame.drawing.attributes,
                counts(frame.drawing.curve_offsets),
                _layer_matrix(obj, layer, depsgraph),
                layer.lock,
                layer.radius_offset,
            )
            for layer in obj.data.layers
            if _is_shown(layer) and (frame := frame_of(layer)) and frame.drawing
        ]
    return [sheet for sheet in sheets if sheet.counts.size]


def _layer_matrix(obj: Any, layer: Any, depsgraph: Depsgraph | None) -> Floats:
    """From the layer to its object. A layer's parent takes the place of the object."""
    parent = layer.parent
    if parent is None:
        return np.array(layer.matrix_local)
    if depsgraph is not None:
        obj, parent = obj.evaluated_get(depsgraph), parent.evaluated_get(depsgraph)
    bone = parent.pose and parent.pose.bones.get(layer.parent_bone)
    world = parent.matrix_world @ bone.matrix if bone else parent.matrix_world
    if inverse := getattr(layer, "matrix_parent_inverse", None):
        world = world @ inverse
    return np.array(obj.matrix_world.inverted_safe() @ world @ layer.matrix_local)


def _is_shown(layer: Any) -> bool:
    group = getattr(layer, "parent_group", None)
    return not layer.hide and (group is None or _is_shown(group))
