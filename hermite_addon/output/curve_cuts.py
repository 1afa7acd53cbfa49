"""Changing a curve in Edit Mode. Blender adds the points, and this sets their values.

Left to Blender, the old points keep their hooks, keyframes and shape keys.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import bpy
import numpy as np

from ...core.internal import ATTRIBUTE_DEFAULTS, ControlPoints, Insertion, has_aligned_handles
from ..arrays import Array
from ..sources import curve_objects
from ..sources.curve_objects import SplinePoints
from ..sources.editing import each_shape
from ..sources.source import ALIGNED, FREE, POLY, VECTOR, Selection

_HANDLE_TYPES = ("handle_left_type", "handle_right_type")


class CurveCut:
    """The points that one curve is about to get."""

    NOTHING_SELECTED = "select neighbouring points of a Bézier or poly spline"

    def __init__(self, obj: Any, cuts: int) -> None:
        self.obj, points = obj, SplinePoints(obj.data)
        layout = points.layout
        self.selected = curve_objects.read(obj, None).selected
        can_cut = (points.is_bezier | (points.types == POLY))[layout.curve]
        self.insertion = Insertion.between(layout, self.selected & can_cut, cuts)
        self.count = self.insertion.count
        self.skips_nurbs = bool((self.selected & ~can_cut).any())
        self.shapes = _read_shapes(obj) if self.count else []

    @staticmethod
    def apply(plans: Sequence["CurveCut"]) -> list[str]:
        """Cut all curves in Edit Mode. Gives what the user should know."""
        notes = []
        curved = [[plan.insertion.curved(shape) for shape in plan.shapes] for plan in plans]
        for plan in plans:
            # Blender would also cut NURBS, and segments of which only handles are selected.
            segments, layout = plan.insertion.segments, plan.insertion.layout
            curve_objects.select(
                plan.obj, segments | (segments[layout.preceding] & ~layout.is_start)
            )
        bpy.ops.curve.subdivide(number_cuts=plans[0].insertion.cuts)
        for plan, results in zip(plans, curved, strict=True):
            curve_objects.select(plan.obj, plan.selected[plan.insertion.origin])
            if plan.skips_nurbs:
                notes.append(f'"{plan.obj.name}": NURBS splines were not cut')
            if results:
                shapes, straight = zip(*results, strict=True)
                plan._write(shapes)
                if count := len(np.unique(np.concatenate(straight))):
                    notes.append(
                        f'"{plan.obj.name}": {count:,} of the segments were cut straight, since '
                        "their ends coincide or their handles point backwards"
                    )
        return notes

    def _write(self, shapes: Sequence[ControlPoints]) -> None:
        points = SplinePoints(self.obj.data)
        is_bezier = points.is_bezier[points.layout.curve]
        for name, types in zip(_HANDLE_TYPES, self._handle_types(points, shapes), strict=True):
            points.write(True, name, types[is_bezier])
        for shape in each_shape(self.obj):
            _write_shape(self.obj.data, shapes[shape])
        self.obj.data.update_tag()

    def _handle_types(
        self, points: SplinePoints, shapes: Sequence[ControlPoints]
    ) -> Iterator[Array]:
        """Types under which Blender leaves the left and the right handles where they are."""
        layout, is_new, straight = points.layout, self.insertion.is_new, shapes[0].straight
        cut_after = self.insertion.segments[self.insertion.origin]
        cut_before = cut_after[layout.preceding] & ~layout.is_start
        held = np.where(np.all(list(map(has_aligned_handles, shapes)), axis=0), ALIGNED, FREE)
        sides = (cut_before, straight[layout.preceding]), (cut_after, straight)
        for name, (is_cut, is_straight) in zip(_HANDLE_TYPES, sides, strict=True):
            old = points.merged(points.read(True, name, np.uint8), FREE)
            stays = ~is_new & ((old == FREE) | ((old == VECTOR) & ~is_cut))
            types = np.where(stays | ~(cut_before | cut_after), old, held)
            yield np.where(is_cut & is_straight, VECTOR, types).astype(np.uint8)


def _read_shapes(obj: Any) -> list[ControlPoints]:
    drawings = [curve_objects.read(obj, None).controls for _ in each_shape(obj)]
    for controls in drawings:
        Selection(controls, np.arange(controls.layout.size), controls.layout, {}).require_finite()
    return drawings


def _write_shape(curve: Any, shape: ControlPoints) -> None:
    points = SplinePoints(curve)
    is_bezier = points.is_bezier[points.layout.curve]
    for name, offset in (("co", 0), ("handle_left", shape.back), ("handle_right", shape.ahead)):
        points.write(True, name, (shape.points + offset).T[is_bezier].astype(np.float32))
    weighted = points.read(False, "co", width=4)
    weighted[:, :3] = shape.points.T[~is_bezier]
    points.write(False, "co", weighted)
    for name, default in ATTRIBUTE_DEFAULTS.items():
        values = shape.attributes.get(name, np.full(len(is_bezier), default)).astype(np.float32)
        points.write(True, name, values[is_bezier])
        points.write(False, name, values[~is_bezier])
