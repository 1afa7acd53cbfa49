"""New control points in a drawing, on its IHB curve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..layout import Layout
from ..schemes.between import on_curve, shares
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, angle, unit
from .drawing import CORNER_ANGLE, Drawing, Rules, interpret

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

    def curved(self, drawing: Drawing) -> tuple[Drawing, Indices]:
        """The drawing with its new points, and the old segments that had no curve to follow.

        The pieces get the handles of their own pairs, so cutting again stays on the same curve.
        """
        first = np.flatnonzero(self.segments)
        second, share = self.layout.following[first], shares(self.cuts)
        *directions, has_curve = _segment_tangents(drawing)
        v0, v1 = (each[:, first, None] for each in directions)
        p0, p1 = (drawing.points[:, end, None] for end in (first, second))
        middle, along = on_curve(p0, v0, p1, v1, share, _HALVINGS)
        tangents = np.dstack([v0, along, v1])
        starts, ends = tangents[..., :-1], tangents[..., 1:]
        lengths = handle_length(np.diff(np.dstack([p0, middle, p1])), starts, ends)

        layout = Layout(self.layout.count_in_curves(self.origin), self.layout.closed)
        points, back, ahead = (
            each[:, self.origin] for each in (drawing.points, drawing.back, drawing.ahead)
        )
        pieces = np.flatnonzero(self.segments[self.origin])
        points[:, self.is_new] = middle.reshape(len(points), -1)
        ahead[:, pieces] = (lengths * starts).reshape(len(points), -1)
        back[:, layout.following[pieces]] = (-lengths * ends).reshape(len(points), -1)
        attributes = {name: values[self.origin] for name, values in drawing.attributes.items()}
        for name, values in drawing.attributes.items():
            attributes[name][self.is_new] += np.outer(values[second] - values[first], share).ravel()
        straight = drawing.straight[self.origin]
        grown = Drawing(layout, points, back, ahead, drawing.has_handles, straight, attributes)
        return grown, first[~has_curve[first]]


def has_aligned_handles(drawing: Drawing) -> Mask:
    aligned: Mask = angle(unit(-drawing.back), unit(drawing.ahead)) < CORNER_ANGLE
    return aligned


def _segment_tangents(drawing: Drawing) -> tuple[Floats, Floats, Mask]:
    """At the start and the end of the segment after each point, and whether they are its own.

    Between repeated points, and where the handles allow no curve, the chord stands in.
    """
    layout = drawing.layout
    leaving = unit(layout.chords(drawing.points))
    arriving, has_curve = leaving.copy(), np.zeros(layout.size, dtype=bool)
    if reading := interpret(drawing, Rules(method="auto")):
        first, second = reading.bundle.layout.pairs
        segments = layout.preceding[reading.origin[second]]
        _, leaving[:, segments], arriving[:, segments] = reading.bundle.pairs()
        has_curve[segments] = ~np.isin(first, reading.straightened)
    return leaving, arriving, has_curve
