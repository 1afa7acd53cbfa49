"""Makes closed curves start at given points: paths, the Curve modifier and UVs begin there."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from ...core.internal import Bundle, Floats, Indices, Layout
from ..arrays import Array
from ..sources.source import ALIGNED

Values = Mapping[str, Array]  # as in a `Geometry`
_NEAR_A_POINT = 0.01  # of a segment


def start_as(
    model: Bundle, layout: Layout, values: Values, may_split: bool
) -> tuple[Layout, Values]:
    """Start each closed curve next to its model's first point, which HB-LRm moves it on from.

    With `may_split`, a start between two points becomes a point. The shape stays the same.
    """
    if not np.count_nonzero(layout.closed):
        return layout, values
    segments, t = _nearest_places(model, layout, values)
    curves, shift = layout.curve[segments], np.zeros_like(layout.counts)
    is_split = may_split & (np.minimum(t, 1 - t) > _NEAR_A_POINT)
    shift[curves] = segments - layout.firsts[curves] + (is_split | (t > 0.5))
    if is_split.any():
        values = _split(layout, values, segments[is_split], t[is_split])
        layout = Layout(layout.counts + layout.count_in_curves(segments[is_split]), layout.closed)
    if "handle_left" in values:  # Blender starts a cyclic Bézier spline at its last point.
        shift += layout.closed
    order = layout.walk(shift)
    return layout, {name: rows[order] for name, rows in values.items()}


def _nearest_places(model: Bundle, layout: Layout, values: Values) -> tuple[Indices, Floats]:
    """For each closed curve that starts elsewhere, the segment of its new start, and where."""
    firsts, points = model.layout.firsts, values["co"][:, :3].astype(np.float64)
    targets = model.points.T[firsts]
    distance = np.linalg.norm(points - targets.astype(np.float32)[layout.curve], axis=1)
    length = np.linalg.norm(points[layout.following] - points, axis=1)
    least = np.minimum.reduceat(distance, layout.firsts)
    is_off = layout.closed & (distance[layout.firsts] > 0)
    segments = np.flatnonzero(
        is_off[layout.curve] & (distance <= 2 * (least[layout.curve] + length))
    )

    curves, controls = layout.curve[segments], _controls(layout, values, segments)
    t, miss, direction = _project(targets[curves], controls)
    # A figure of eight passes its middle twice, and only once in the right direction.
    is_across = np.sum(direction * model.tangents.T[firsts][curves], axis=1) < 0.5
    ranked = np.lexsort((miss, is_across, curves))
    best = ranked[np.unique(curves[ranked], return_index=True)[1]]
    return segments[best], t[best]


def _project(targets: Floats, controls: list[Floats]) -> tuple[Floats, Floats, Floats]:
    """Where each segment is nearest to its target: the parameter, the distance and the tangent."""
    t = np.full(len(targets), 0.5)
    for _ in range(8):
        before, after = _divide(controls, t)
        miss, velocity = targets - after[0], 3 * (after[1] - before[2])
        speed = np.linalg.norm(velocity, axis=1).clip(min=1e-30)
        t = (t + np.sum(miss * velocity, axis=1) / speed**2).clip(0, 1)
    return t, np.linalg.norm(miss, axis=1), velocity / speed[:, None]


def _split(layout: Layout, values: Values, segments: Indices, t: Floats) -> Values:
    following, values = layout.following[segments], dict(values)
    new = {
        name: (rows[segments].T * (1 - t) + rows[following].T * t).T
        for name, rows in values.items()
    }
    if "handle_left" in values:
        before, after = _divide(_controls(layout, values, segments), t)
        left, right = values["handle_left"].copy(), values["handle_right"].copy()
        right[segments], left[following] = before[1], after[2]
        values |= {"handle_left": left, "handle_right": right}
        new |= {"handle_left": before[2], "co": after[0], "handle_right": after[1]}
        new["handle_left_type"] = new["handle_right_type"] = np.full(len(t), ALIGNED)
    return {name: np.insert(rows, segments + 1, new[name], axis=0) for name, rows in values.items()}


def _controls(layout: Layout, values: Values, segments: Indices) -> list[Floats]:
    """The four Bézier control points of the segments that begin at these points."""
    following = layout.following[segments]
    start, end = (values["co"][at, :3].astype(np.float64) for at in (segments, following))
    if "handle_left" in values:
        return [start, values["handle_right"][segments], values["handle_left"][following], end]
    return [start, (2 * start + end) / 3, (start + 2 * end) / 3, end]


def _divide(controls: list[Floats], t: Floats) -> tuple[list[Floats], list[Floats]]:
    """De Casteljau: the control points before and after `t`."""
    before: list[Floats] = []
    after: list[Floats] = []
    while controls:
        before.append(controls[0])
        after.insert(0, controls[-1])
        controls = [a + t[:, None] * (b - a) for a, b in pairwise(controls)]
    return before, after
