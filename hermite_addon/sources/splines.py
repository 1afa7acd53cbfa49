"""Curve and text objects."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Depsgraph
from numpy.typing import DTypeLike

from ...core.batch import ATTRIBUTE_DEFAULTS, FLOAT32, Drawing, Layout, Mask, Nurbs
from .. import arrays
from ..arrays import Array
from .forms import Forms
from .shapes import BEZIER, NURBS, Splines, drawing_from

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
        self._collections: dict[bool, list[Any]] = {True: [], False: []}
        for spline, bezier in zip(splines, self.is_bezier.tolist(), strict=True):
            self._collections[bezier].append(spline.bezier_points if bezier else spline.points)

    def read(self, bezier: bool, name: str, dtype: DTypeLike = np.float32, width: int = 1) -> Array:
        """A property of the Bézier points, or of all the others."""
        return arrays.read_each(*self._of_kind(bezier), name, dtype, width)

    def write(self, bezier: bool, name: str, values: Array) -> None:
        arrays.write_each(*self._of_kind(bezier), name, values)

    def merged(self, of_bezier: Array, of_others: Array | float) -> Array:
        """Values for all points in order, from those of the two kinds."""
        if self.is_bezier.all():
            return of_bezier
        is_bezier = self.is_bezier[self.layout.curve]
        values = np.empty((self.layout.size, *of_bezier.shape[1:]), dtype=of_bezier.dtype)
        values[is_bezier], values[~is_bezier] = of_bezier, of_others
        return values

    def _of_kind(self, bezier: bool) -> tuple[list[Any], list[int]]:
        return self._collections[bezier], self.layout.counts[self.is_bezier == bezier].tolist()


def read(obj: Any, depsgraph: Depsgraph | None) -> Splines:
    """The splines as the user sees them: animated, with shape keys and hooks."""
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
        bent = _read_curve(curve, False).drawing
    drawing = replace(edited.drawing, points=bent.points, back=bent.back, ahead=bent.ahead)
    return replace(edited, drawing=drawing)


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
    drawing = text.drawing
    straight = drawing.straight | ~drawing.has_handles[drawing.layout.curve]
    has_handles = np.ones_like(drawing.has_handles)
    drawing = replace(drawing, has_handles=has_handles, straight=straight)
    return replace(text, drawing=drawing, forms=replace(text.forms, is_text=True))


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
        return points.merged(points.read(True, name, dtype), points.read(False, name, dtype))

    def of_sides(name: str, dtype: DTypeLike, width: int) -> tuple[Array, Array]:
        left, right = (points.read(True, name.format(s), dtype, width) for s in ("left", "right"))
        return points.merged(left, 0), points.merged(right, 0)

    drawing = drawing_from(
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
    return Splines(drawing, selected, read_styles(curve), _forms(curve, points, drawing))


def _forms(curve: Any, points: SplinePoints, drawing: Drawing) -> Forms:
    def of_splines(name: str, dtype: DTypeLike = np.int32) -> Array:
        return arrays.read(curve.splines, name, dtype)

    nurbs = None
    if (is_nurbs := points.types == NURBS).any():
        weights = np.ones(points.layout.size)
        weights[~points.is_bezier[points.layout.curve]] = points.read(False, "co", width=4)[:, 3]
        switches = of_splines("use_endpoint_u", bool), of_splines("use_bezier_u", bool)
        nurbs = Nurbs(of_splines("order_u") * is_nurbs, *switches, weights)
    # Only Bézier splines heed these.
    modes = {n: of_splines(f"{n}_interpolation") * points.is_bezier for n in drawing.attributes}
    uneven = {name: each for name, each in modes.items() if each.any()}
    custom = _with_custom_knots(curve, nurbs, drawing) if nurbs else ()
    return Forms(nurbs, custom_knots=custom, is_path=True, interpolations=uneven)


def _with_custom_knots(curve: Any, nurbs: Nurbs, drawing: Drawing) -> list[int]:
    """An imported NURBS can have knots that no property shows, but its length does."""
    if bpy.app.version < (4, 5):
        return []
    with np.errstate(all="ignore"):
        expected = nurbs.lengths(drawing, _PROBED_RESOLUTION)
    reach = np.maximum.reduceat(np.abs(drawing.points).max(axis=0), drawing.layout.firsts)
    slack = 1e-4 * expected + 16 * FLOAT32.epsilon * reach * np.sqrt(drawing.layout.counts)
    lengths = np.zeros(len(expected))
    for number, spline in enumerate(curve.splines):
        if nurbs.orders[number]:
            lengths[number] = spline.calc_length(resolution=_PROBED_RESOLUTION)
    # A spline whose points do not fit its knots has no length.
    differs = (lengths > 0) & (np.abs(lengths - expected) > slack)
    return [int(number) for number in np.flatnonzero(differs)]
