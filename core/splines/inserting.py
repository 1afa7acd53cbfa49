"""New control points, on the IHB curve of the old ones."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..layout import Layout
from ..schemes.between import on_curve, shares
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, angle, unit
from .control_points import ControlPoints
from .handle_directions import CORNER_ANGLE
from .interpretation import Rules, interpret

# Handles can make pairs far wilder than those of a mesh. This many halvings reach float32.
_HALVINGS = 8


@dataclass(frozen=True, eq=False)
class Insertion:
    """Some segments of some curves, each cut `cuts` times."""

    layout: Layout
    segments: Mask  # by the point at which each begins
    cuts: int

    @classmethod
    def between(cls, layout: Layout, chosen: Mask, cuts: int) -> "Insertion":
        is_segment = layout.following != np.arange(layout.size)
        return cls(layout, is_segment & chosen & chosen[layout.following], cuts)

    @cached_property
    def count(self) -> int:
        return int(self.segments.sum()) * self.cuts

    @cached_property
    def origin(self) -> Indices:
        """For each point afterwards, the old point that it is, or that it follows."""
        return np.repeat(np.arange(self.layout.size), 1 + self.cuts * self.segments)

    @cached_property
    def is_new(self) -> Mask:
        is_new: Mask = np.diff(self.origin, prepend=-1) == 0
        return is_new

    def curved(self, controls: ControlPoints) -> tuple[ControlPoints, Indices]:
        """The curves with their new points, and the old segments that had no curve to follow.

        The pieces get the handles of their own pairs, so cutting again stays on the same curve.
        """
        *directions, has_curve = _segment_tangents(controls)
        middle, leaving, arriving = self._cut(controls.points, *directions)

        layout = Layout(self.layout.count_in_curves(self.origin), self.layout.closed)
        points, back, ahead = (
            each[:, self.origin] for each in (controls.points, controls.back, controls.ahead)
        )
        pieces = np.flatnonzero(self.segments[self.origin])
        points[:, self.is_new] = middle
        ahead[:, pieces] = leaving
        back[:, layout.following[pieces]] = -arriving
        attributes = {name: self._between(values) for name, values in controls.attributes.items()}
        straight = controls.straight[self.origin]
        grown = ControlPoints(
            layout, points, back, ahead, controls.has_handles, straight, attributes
        )
        return grown, np.flatnonzero(self.segments & ~has_curve)

    def _cut(self, points: Floats, leaving: Floats, arriving: Floats) -> list[Floats]:
        """The new points, and the handles at the start and the end of each piece, forwards."""
        first = np.flatnonzero(self.segments)
        v0, v1 = leaving[:, first, None], arriving[:, first, None]
        p0, p1 = points[:, first, None], points[:, self.layout.following[first], None]
        middle, along = on_curve(p0, v0, p1, v1, shares(self.cuts), _HALVINGS)
        tangents = np.dstack([v0, along, v1])
        starts, ends = tangents[..., :-1], tangents[..., 1:]
        lengths = handle_length(np.diff(np.dstack([p0, middle, p1])), starts, ends)
        return [
            each.reshape(len(points), -1) for each in (middle, lengths * starts, lengths * ends)
        ]

    def _between(self, values: Floats) -> Floats:
        """One value for each point afterwards, from those of the old ones."""
        rises = (values[self.layout.following] - values)[self.segments]
        spread: Floats = values[self.origin]
        spread[self.is_new] += np.outer(rises, shares(self.cuts)).ravel()
        return spread


def has_aligned_handles(controls: ControlPoints) -> Mask:
    aligned: Mask = angle(unit(-controls.back), unit(controls.ahead)) < CORNER_ANGLE
    return aligned


def _segment_tangents(controls: ControlPoints) -> tuple[Floats, Floats, Mask]:
    """At the start and the end of the segment after each point, and whether they are its own.

    Between repeated points, and where the handles allow no curve, the chord stands in.
    """
    layout = controls.layout
    leaving = unit(layout.chords(controls.points))
    arriving, has_curve = leaving.copy(), np.zeros(layout.size, dtype=bool)
    if interpretation := interpret(controls, Rules(method="auto")):
        first, second = interpretation.bundle.layout.pairs
        segments = layout.preceding[interpretation.origin[second]]
        _, leaving[:, segments], arriving[:, segments] = interpretation.bundle.pairs()
        has_curve[segments] = ~np.isin(first, interpretation.straightened)
    return leaving, arriving, has_curve
