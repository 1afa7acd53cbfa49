"""Curves that already have a shape, as rational Bézier pieces."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask
from .control_points import ControlPoints


@dataclass(frozen=True, eq=False)
class Pieces:
    """Pieces of one degree, in the order of their curves.

    `controls` has shape (degree + 1, rows, pieces). The rows are the coordinates, the place among
    the curve's control points, and the attributes, each times the weight, which is the last row.
    """

    nets: Floats
    curve: Indices
    dimension: int

    @classmethod
    def of_cubics(cls, controls: ControlPoints, curves: Mask) -> "Pieces":
        """The segments of these curves of a drawing."""
        layout, dimension = controls.layout, len(controls.points)
        first, second = (ends[curves[layout.curve[layout.pairs[0]]]] for ends in layout.pairs)
        rows = control_rows(controls)
        start, end = rows[:, first], rows[:, second]
        end[dimension] = start[dimension] + 1  # also across the seam
        nets = start + np.linspace(0, 1, 4)[:, None, None] * (end - start)
        # Without handles, the controls stay on the chord.
        bent = controls.has_handles[layout.curve[first]] & ~controls.straight[first]
        np.add(start[:dimension], controls.ahead[:, first], out=nets[1, :dimension], where=bent)
        np.add(end[:dimension], controls.back[:, second], out=nets[2, :dimension], where=bent)
        nets[3] = end
        return cls(nets, layout.curve[first], dimension)

    @property
    def polygon(self) -> Floats:
        """The controls without their weights."""
        unweighted: Floats = self.nets[:, :-1] / self.nets[:, -1:]
        return unweighted

    def at(self, t: float | Floats) -> Floats:
        """The rows of each piece at this parameter, without the weight."""
        level = self.nets
        while len(level) > 1:
            level = level[:-1] + t * (level[1:] - level[:-1])
        unweighted: Floats = level[0, :-1] / level[0, -1]
        return unweighted

    def halves(self) -> "Pieces":
        """Each piece in two, by de Casteljau's algorithm."""
        level, halves = self.nets, np.empty((*self.nets.shape, 2))
        for step in range(len(level)):
            halves[step, ..., 0], halves[-1 - step, ..., 1] = level[0], level[-1]
            level = (level[:-1] + level[1:]) / 2
        nets = halves.reshape(*halves.shape[:2], -1)
        return Pieces(nets, np.repeat(self.curve, 2), self.dimension)

    def select(self, chosen: Mask | Indices) -> "Pieces":
        return Pieces(self.nets[..., chosen], self.curve[chosen], self.dimension)

    def sizes(self, curves: int) -> Floats:
        """The largest extent of each of that many curves, but no less than float32 can tell."""
        points = np.array([self.at(t)[: self.dimension] for t in np.linspace(0, 1, 5)])
        own, starts = np.unique(self.curve, return_index=True)
        low = np.minimum.reduceat(points.min(axis=0), starts, axis=1)
        high = np.maximum.reduceat(points.max(axis=0), starts, axis=1)
        sizes = np.zeros(curves)
        sizes[own] = np.maximum(high - low, 1e-6 * np.maximum(high, -low)).max(axis=0)
        return sizes


def control_rows(controls: ControlPoints) -> Floats:
    """The rows of `Pieces.controls` at a drawing's points, with a weight of 1."""
    layout = controls.layout
    return np.vstack(
        [controls.points, layout.places, *controls.attributes.values(), np.ones(layout.size)]
    )
