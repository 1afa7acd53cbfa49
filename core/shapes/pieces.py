"""Curves that already have a shape, as rational Bézier pieces."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask
from .drawing import Drawing


@dataclass(frozen=True, eq=False)
class Pieces:
    """Pieces of one degree, in the order of their curves.

    `controls` has shape (degree + 1, rows, pieces). The rows are the coordinates, the place among
    the curve's control points, and the attributes, each times the weight, which is the last row.
    """

    controls: Floats
    curve: Indices
    dimension: int

    @classmethod
    def of_cubics(cls, drawing: Drawing, curves: Mask) -> "Pieces":
        """The segments of these curves of a drawing."""
        layout, dimension = drawing.layout, len(drawing.points)
        first, second = (ends[curves[layout.curve[layout.pairs[0]]]] for ends in layout.pairs)
        rows = control_rows(drawing)
        start, end = rows[:, first], rows[:, second]
        end[dimension] = start[dimension] + 1  # also across the seam
        controls = start + np.linspace(0, 1, 4)[:, None, None] * (end - start)
        # Without handles, the controls stay on the chord.
        bent = drawing.has_handles[layout.curve[first]] & ~drawing.straight[first]
        np.add(start[:dimension], drawing.ahead[:, first], out=controls[1, :dimension], where=bent)
        np.add(end[:dimension], drawing.back[:, second], out=controls[2, :dimension], where=bent)
        controls[3] = end
        return cls(controls, layout.curve[first], dimension)

    @property
    def polygon(self) -> Floats:
        """The controls without their weights."""
        unweighted: Floats = self.controls[:, :-1] / self.controls[:, -1:]
        return unweighted

    def at(self, t: float | Floats) -> Floats:
        """The rows of each piece at this parameter, without the weight."""
        level = self.controls
        while len(level) > 1:
            level = level[:-1] + t * (level[1:] - level[:-1])
        unweighted: Floats = level[0, :-1] / level[0, -1]
        return unweighted

    def halves(self) -> "Pieces":
        """Each piece in two, by de Casteljau's algorithm."""
        level, halves = self.controls, np.empty((*self.controls.shape, 2))
        for step in range(len(level)):
            halves[step, ..., 0], halves[-1 - step, ..., 1] = level[0], level[-1]
            level = (level[:-1] + level[1:]) / 2
        controls = halves.reshape(*halves.shape[:2], -1)
        return Pieces(controls, np.repeat(self.curve, 2), self.dimension)

    def select(self, chosen: Mask | Indices) -> "Pieces":
        return Pieces(self.controls[..., chosen], self.curve[chosen], self.dimension)

    def sizes(self, curves: int) -> Floats:
        """The largest extent of each of that many curves, but no less than float32 can tell."""
        points = np.array([self.at(t)[: self.dimension] for t in np.linspace(0, 1, 5)])
        own, starts = np.unique(self.curve, return_index=True)
        low = np.minimum.reduceat(points.min(axis=0), starts, axis=1)
        high = np.maximum.reduceat(points.max(axis=0), starts, axis=1)
        sizes = np.zeros(curves)
        sizes[own] = np.maximum(high - low, 1e-6 * np.maximum(high, -low)).max(axis=0)
        return sizes


def control_rows(drawing: Drawing) -> Floats:
    """The rows of `Pieces.controls` at a drawing's points, with a weight of 1."""
    layout = drawing.layout
    return np.vstack(
        [drawing.points, layout.places, *drawing.attributes.values(), np.ones(layout.size)]
    )
