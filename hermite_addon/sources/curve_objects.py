"""Curve and text objects."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Depsgraph
from numpy.typing import DTypeLike

from ...core.internal import ATTRIBUTE_DEFAULTS, FLOAT32, ControlPoints, Hint, Layout, Mask, Nurbs
from .. import arrays, map_origin
from ..arrays import Array
from .forms import Forms
from .source import BEZIER, NURBS, Splines, control_points_from

_STYLES: dict[str, DTypeLike] = {"material_index": np.int32, "use_smooth": bool}
_ON_CONTROL_POINTS = ("HOOK", "MESH_DEFORM", "SOFT_BODY")
_PROBED_RESOLUTION = 2


class SplinePoints:
    """The points of all splines of a curve, as if they were one collection."""

    def __init__(self, curve: Any) -> None:
        splines = curve.splines
        counts = arrays.read(splines, "point_count_u", np.int32)
        self.layout = Layout.of(counts, arrays.read(splines, "use_cyclic_u", bool))
        self.types = arrays.read(splines, "type", np.int32)
        self.is_bezier = self.types == BEZIER
        # The collections of points and their sizes, by whether they are Bézier points.
        self._kinds: dict[bool, tuple[list[Any], list[int]]] = {True: ([], []), False: ([], [])}
        for spline, bezier, count in zip(
            splines.values(), self.is_bezier.tolist(), counts.tolist(), strict=True
        ):
            collections, sizes = self._kinds[bezier]
            collections.append(spline.bezier_points if bezier else spline.points)
            sizes.append(count)

    def has(self, bezier: bool) -> bool:
        """Whether there are Bézier splines, or others."""
        return bool(self._kinds[bezier][0])

    def read(self, bezier: bool, name: str, dtype: DTypeLike = np.float32, width: int = 1) -> Array:
        """A property of the Bézier points, or of all the others."""
        return arrays.read_each(*self._kinds[bezier], name, dtype, width)

    def write(self, bezier: bool, name: str, values: Array) -> None:
        arrays.write_each(*self._kinds[bezier], name, values)

    def merged(self, of_bezier: Array, of_others: Array | float) -> Array:
        """Values for all points in order, from those of the two kinds."""
        if not self.has(bezier=False):
            return of_bezier
        if not self.has(bezier=True) and isinstance(of_others, np.ndarray):
            return of_others
        is_bezier = self.is_bezier[self.layout.curve]
        values = np.empty((self.layout.size, *of_bezier.shape[1:]), dtype=of_bezier.dtype)
        values[is_bezier], values[~is_bezier] = of_bezier, of_others
        return values


def read(obj: Any, depsgraph: Depsgraph | None) -> Splines:
    """The splines as the user sees them: animated, with shape keys and hooks."""
    splines = _read_shown(obj, depsgraph)
    if obj.type == "FONT" or _is_artwork(obj, splines.controls):
        return replace(splines, forms=replace(splines.forms, is_artwork=True))
    if map_origin.drawing_scale(obj):
        return replace(splines, forms=replace(splines.forms, is_from_cad=True))
    return splines


def _is_artwork(obj: Any, controls: ControlPoints) -> bool:
    """Bézier splines without automatic handles, that are filled or came from an SVG file."""
    if not controls.has_handles.any():
        return False
    if (controls.has_handles[controls.layout.curve] & (controls.hints == Hint.NOTHING)).any():
        return False
    # Blender's importer names a collection after the file.
    imports = (each for each in bpy.data.collections if ".svg" in each.name.lower())
    is_filled = obj.data.dimensions == "2D" and obj.data.fill_mode != "NONE"
    return bool(is_filled or any(obj.name in each.objects for each in imports))


def _read_shown(obj: Any, depsgraph: Depsgraph | None) -> Splines:
    editing = obj.type == "CURVE" and obj.data.is_editmode
    if depsgraph is None:
        return _read_curve(obj.data, editing)
    if not editing:
        with _evaluated(obj, depsgraph, deform=obj.type == "CURVE") as curve:
            shown = _read_curve(curve, False)
        return _with_straight_rules(shown) if obj.type == "FONT" else shown

    edited = _read_curve(obj.data, True)
    if not any(modifier.show_in_editmode and modifier.show_viewport for modifier in obj.modifiers):
        return edited
    # Blender copies the deformed points into the splines as they were before Edit Mode, and
    # overruns its memory if their sizes have changed since.
    with _evaluated(obj, depsgraph, deform=False) as curve:
        before, now = SplinePoints(curve), SplinePoints(obj.data)
    if not np.array_equal([before.layout.counts, before.types], [now.layout.counts, now.types]):
        return edited
    with _evaluated(obj, depsgraph, deform=True) as curve:
        bent = _read_curve(curve, False).controls
    controls = replace(edited.controls, points=bent.points, back=bent.back, ahead=bent.ahead)
    return replace(edited, controls=controls)


def moves_control_points(modifier: Any) -> bool:
    return modifier.type in _ON_CONTROL_POINTS or modifier.use_apply_on_spline


def read_styles(curve: Any) -> dict[str, Array]:
    return {name: arrays.read(curve.splines, name, dtype) for name, dtype in _STYLES.items()}


def select(obj: Any, chosen: Mask) -> None:
    points = SplinePoints(obj.data)
    is_bezier = points.is_bezier[points.layout.curve]
    for name in ("select_control_point", "select_left_handle", "select_right_handle"):
        points.write(True, name, chosen[is_bezier])
    points.write(False, "select", chosen[~is_bezier])
    obj.data.update_tag()


def _with_straight_rules(text: Splines) -> Splines:
    """The only poly splines of a text are the rectangles of its underlines."""
    controls = text.controls
    straight = controls.straight | ~controls.has_handles[controls.layout.curve]
    has_handles = np.ones_like(controls.has_handles)
    controls = replace(controls, has_handles=has_handles, straight=straight)
    return replace(text, controls=controls, forms=replace(text.forms, is_text=True))


@contextmanager
def _evaluated(obj: Any, depsgraph: Depsgraph, deform: bool) -> Iterator[Any]:
    evaluated = obj.evaluated_get(depsgraph)
    try:
        yield evaluated.to_curve(depsgraph, apply_modifiers=deform)
    finally:
        evaluated.to_curve_clear()


def _read_curve(curve: Any, with_selection: bool) -> Splines:
    points = SplinePoints(curve)

    def of_all(name: str, dtype: DTypeLike = np.float32) -> Array:
        if not points.has(bezier=True):
            return points.read(False, name, dtype)
        return points.merged(points.read(True, name, dtype), points.read(False, name, dtype))

    def of_sides(name: str, dtype: DTypeLike, width: int) -> tuple[Array, Array]:
        if not points.has(bezier=True):
            none = np.zeros((points.layout.size, width) if width > 1 else points.layout.size, dtype)
            return none, none
        left, right = (points.read(True, name.format(s), dtype, width) for s in ("left", "right"))
        return points.merged(left, 0), points.merged(right, 0)

    controls = control_points_from(
        points.layout,
        points.merged(points.read(True, "co", width=3), points.read(False, "co", width=4)[:, :3]),
        of_sides("handle_{}", np.float32, 3),
        of_sides("handle_{}_type", np.uint8, 1),
        points.is_bezier,
        {name: of_all(name) for name in ATTRIBUTE_DEFAULTS},
    )
    selected = np.zeros(points.layout.size, dtype=bool)
    if with_selection:
        selected = points.merged(
            points.read(True, "select_control_point", bool), points.read(False, "select", bool)
        ) & ~of_all("hide", bool)
    return Splines(controls, selected, read_styles(curve), _forms(curve, points, controls))


def _forms(curve: Any, points: SplinePoints, controls: ControlPoints) -> Forms:
    def of_splines(name: str, dtype: DTypeLike = np.int32) -> Array:
        return arrays.read(curve.splines, name, dtype)

    nurbs = None
    if np.count_nonzero(is_nurbs := points.types == NURBS):
        weights = np.ones(points.layout.size)
        weights[~points.is_bezier[points.layout.curve]] = points.read(False, "co", width=4)[:, 3]
        switches = of_splines("use_endpoint_u", bool), of_splines("use_bezier_u", bool)
        nurbs = Nurbs(of_splines("order_u") * is_nurbs, *switches, weights)
    # Only Bézier splines heed these.
    modes = {n: of_splines(f"{n}_interpolation") * points.is_bezier for n in controls.attributes}
    uneven = {name: each for name, each in modes.items() if each.any()}
    custom = _with_custom_knots(curve, nurbs, controls) if nurbs else ()
    bevel = curve.extrude + curve.bevel_depth * (curve.bevel_mode != "OBJECT")
    return Forms(nurbs, custom_knots=custom, is_path=True, bevel=bevel, interpolations=uneven)


def _with_custom_knots(curve: Any, nurbs: Nurbs, controls: ControlPoints) -> list[int]:
    """An imported NURBS can have knots that no property shows, but its length does."""
    if bpy.app.version < (4, 5):
        return []
    with np.errstate(all="ignore"):
        expected = nurbs.lengths(controls, _PROBED_RESOLUTION)
    reach = np.maximum.reduceat(np.abs(controls.points).max(axis=0), controls.layout.firsts)
    slack = 1e-4 * expected + 16 * FLOAT32.epsilon * reach * np.sqrt(controls.layout.counts)
    lengths = np.zeros(len(expected))
    for number, spline in enumerate(curve.splines):
        if nurbs.orders[number]:
            lengths[number] = spline.calc_length(resolution=_PROBED_RESOLUTION)
    # A spline whose points do not fit its knots has no length.
    differs = (lengths > 0) & (np.abs(lengths - expected) > slack)
    return [int(number) for number in np.flatnonzero(differs)]
