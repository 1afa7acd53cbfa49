"""NURBS and Catmull-Rom splines, with Blender's knots and ends."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask, norm, reject, unit
from .control_points import ControlPoints
from .pieces import Pieces, control_rows

_LEAST_WEIGHT = 1e-9  # Blender allows 0, where a NURBS has no point.


@dataclass(frozen=True, eq=False)
class Nurbs:
    """What makes NURBS of some of the curves."""

    orders: Indices  # for each curve; 0 if it is no NURBS
    to_endpoints: Mask  # Blender's two switches for the knots
    like_bezier: Mask
    weights: Floats  # for each point

    def pieces(self, controls: ControlPoints) -> Iterator[Pieces]:
        """One piece for each span of knots. A curve whose points do not fit its knots has none."""
        layout, rows, dimension = controls.layout, control_rows(controls), len(controls.points)
        weights = np.maximum(np.nan_to_num(self.weights), _LEAST_WEIGHT)
        for (count, order, closed, *switches), curves in self._alike(layout).items():
            knots = knots_of(count, order, bool(closed), *map(bool, switches))
            spans = order - 1 + np.flatnonzero(np.diff(knots[order - 1 : len(knots) - order + 1]))
            if not spans.size:
                continue
            places = spans + np.arange(1 - order, 1)[:, None]
            points = layout.firsts[curves, None, None] + places % count
            own = rows[:, points]
            own[dimension] = places  # not wrapped, so that it rises across the seam
            blend = to_bezier(knots, spans, order)
            nets = np.einsum("jks,rcks->jrcs", blend, own * weights[points])
            nets = nets.reshape(order, len(rows), -1)
            yield Pieces(nets, np.repeat(curves, len(spans)), dimension)

    def _alike(self, layout: Layout) -> dict[tuple[int, ...], list[int]]:
        """The curves that have the same knots, by their count, order, closure and switches."""
        orders = np.minimum(self.orders, layout.counts)
        kinds = layout.counts, orders, layout.closed, self.to_endpoints, self.like_bezier
        spare = np.where(layout.closed, layout.counts % np.maximum(orders - 1, 1), 0)
        alike: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
        for curve in np.flatnonzero((orders > 1) & ~(self.like_bezier & (spare > 0))).tolist():
            alike[tuple(int(values[curve]) for values in kinds)].append(curve)
        return alike

    def lengths(self, controls: ControlPoints, resolution: int) -> Floats:
        """Of the polylines that Blender draws at this resolution; NaN where there is no NURBS."""
        layout = controls.layout
        lengths = np.full(len(layout), np.nan)
        for pieces in self.pieces(controls):
            curves = np.unique(pieces.curve)
            count, closed = layout.counts[curves[0]], int(layout.closed[curves[0]])
            spans = len(pieces.curve) // len(curves)
            places = np.linspace(0, spans, resolution * (count - 1 + closed) + closed)
            span = np.minimum(places.astype(np.intp), spans - 1)
            probed = pieces.select((spans * np.arange(len(curves))[:, None] + span).ravel())
            points = probed.at(np.tile(places - span, len(curves)))[: pieces.dimension]
            steps = np.diff(points.reshape(len(points), len(curves), -1))
            lengths[curves] = norm(steps).sum(axis=1)
        return lengths

    def control_offsets(self, controls: ControlPoints) -> Floats:
        """For each curve, how far its control points are off its NURBS, as a share of its size."""
        layout, shares = controls.layout, np.zeros(len(controls.layout))
        for pieces in self.pieces(controls):
            probes = np.stack([pieces.at(t) for t in np.linspace(0, 1, 9)], axis=1)
            points, places, curve = (
                probes[: pieces.dimension],
                probes[pieces.dimension],
                pieces.curve,
            )
            place = np.rint(places[4])  # Each piece answers for the control point at its middle.
            control = layout.firsts[curve] + place.astype(np.intp) % layout.counts[curve]
            step, each = np.abs(places[:-1] - place).argmin(axis=0), np.arange(len(curve))
            here, ahead = points[:, step, each], points[:, step + 1, each]
            offsets = norm(reject(controls.points[:, control] - here, unit(ahead - here)))
            np.maximum.at(shares, curve, offsets / (pieces.sizes(len(layout))[curve] + 1e-300))
        return shares


def knots_of(count: int, order: int, closed: bool, to_endpoints: bool, like_bezier: bool) -> Floats:
    """Whole numbers, each of which repeats as often as the curve is to be pinned there."""
    inner = order - 1 if like_bezier else 1
    clamped = [1, order - 1] if closed else [order]
    leading = clamped if to_endpoints else [min(2, inner)]
    total = count + order + (order - 1) * closed
    repeats = [*leading, *[inner] * total]
    knots = np.repeat(np.arange(len(repeats), dtype=float), repeats)[:total]
    # The last knots repeat the steps between the first ones: the period, or the clamped end.
    trailing = 2 * order - 1 if closed else order * to_endpoints
    for step in range(trailing):
        knots[total - trailing + step] = knots[total - trailing] + knots[step]
    return knots


def to_bezier(knots: Floats, spans: Indices, order: int) -> Floats:
    """For each span, the share of each of its control points in each of its Bézier controls.

    Bézier control j is the blossom with j arguments at the span's end, and the rest at its start.
    """
    shares = np.tile(np.eye(order)[:, None, :, None], (1, order, 1, len(spans)))
    for level in range(1, order):
        ends = knots[spans + (np.arange(order) >= level)[:, None]]
        low = spans + np.arange(level + 1 - order, 1)[:, None, None]
        t = (ends - knots[low]) / (knots[low + order - level] - knots[low])
        shares = shares[:-1] + t[:, :, None] * (shares[1:] - shares[:-1])
    blend: Floats = shares[0]
    return blend


def with_catmull_rom_handles(controls: ControlPoints, curves: Mask) -> ControlPoints:
    """These curves as the Bézier splines that they are. An open end is its own neighbour."""
    layout, points = controls.layout, controls.points
    ahead = (points[:, layout.following] - points[:, layout.preceding]) / 6
    chosen = curves[layout.curve]
    return replace(
        controls,
        back=np.where(chosen, -ahead, controls.back),
        ahead=np.where(chosen, ahead, controls.ahead),
        has_handles=controls.has_handles | curves,
        straight=controls.straight & ~chosen,
    )
