"""Curves as people draw them: control points, with or without handles."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask


class Hint(IntEnum):
    DIRECTION = 0  # Its handles were set.
    NOTHING = 1  # They are automatic.
    CORNER = 2  # They point at the neighbours.


@dataclass(frozen=True, eq=False)
class ControlPoints:
    """Control points in (d, n) arrays. Every curve has at least one."""

    layout: Layout
    points: Floats
    back: Floats  # from each point to its handle before
    ahead: Floats  # and to its handle after
    has_handles: Mask  # for each curve; without, `back` and `ahead` mean nothing
    straight: Mask  # whether the segment after each point is drawn as a straight line
    attributes: Mapping[str, Floats]
    # What the handles' types say of each point, if they are known: a `Hint`.
    hints: Indices | None = None

    @classmethod
    def of_points(
        cls, layout: Layout, points: Floats, attributes: Mapping[str, Floats]
    ) -> "ControlPoints":
        none = np.zeros_like(points)
        no_curve, no_point = np.zeros(len(layout), dtype=bool), np.zeros(layout.size, dtype=bool)
        return cls(layout, points, none, none, no_curve, no_point, attributes)

    def pick(self, layout: Layout, first: Indices, last: Indices) -> "ControlPoints":
        """New curves whose points arrive as the points `first` do, and leave as `last` do."""
        unbroken = self.layout.following[last] == first[layout.following]
        return ControlPoints(
            layout,
            self.points.take(first, axis=1),
            self.back.take(first, axis=1),
            self.ahead.take(last, axis=1),
            self.has_handles[self.layout.curve[first[layout.firsts]]],
            self.straight[last] & unbroken,
            {name: values[first] for name, values in self.attributes.items()},
            None if self.hints is None else np.maximum(self.hints[first], self.hints[last]),
        )
