"""A settled guide made finer: as fine as its levels say, and wherever a step leaves the ground."""

from dataclasses import dataclass

import numpy as np

from ..errors import TooManyPointsError
from ..meshes.directions import cross
from ..vectors import Floats, Indices, Mask, norm
from .ground import Ground
from .guide import Guide
from .plane_curve import PlaneCurve
from .thinning import sags_of_lines

# A step at an edge ends up this many halvings short at most, whatever the tolerance.
_MOST_HALVINGS = 18
# A middle that lands this share of its step from either end is over a gap, and stays in the air.
_NO_NEARER = 0.95


@dataclass(eq=False)
class Hugging:
    """Halves the steps of a guide along its plane curve, and notes where there is no ground."""

    ground: Ground
    guide: Guide
    curve: PlaneCurve
    max_points: float
    clearance: Floats  # for each span, the furthest that it was found from the ground

    def to_level(self, level: int) -> None:
        while (wide := np.flatnonzero(self.guide.widths > 0.5**level)).size:
            self._halve(wide)

    def to_tolerance(self, tolerances: Floats, sideways: Mask) -> None:
        """Until no middle is further from its step than its span's tolerance.

        Except in the spans marked `sideways`, only what is above or below the step counts.
        """
        steps = self.guide.steps
        for _ in range(_MOST_HALVINGS):
            middles, heights = self._halve(steps)
            sags = sags_of_lines(self.guide, sideways, middles - 1, middles, middles + 1)
            middles = middles[np.maximum(sags, heights) > tolerances[self.guide.span[middles]]]
            if not middles.size:
                break
            steps = np.stack([middles - 1, middles], axis=1).ravel()

    def _halve(self, steps: Indices) -> tuple[Indices, Floats]:
        """Returns the numbers of the new points, and how far the steps were from the ground."""
        guide = self.guide
        if (count := len(guide.places) + len(steps)) > self.max_points:
            raise TooManyPointsError(count, self.max_points)
        places, gaps = guide.middles(steps), guide.gaps[steps]
        chords = guide.points[:, steps + 1] - guide.points[:, steps]
        aims, upwards = guide.aims(steps)
        start, middle, end = self.curve.at(
            np.array([guide.places[steps], places, guide.places[steps + 1]])
        )
        bend = np.nan_to_num((middle - start) / (end - start) - 0.5, posinf=0, neginf=0)
        bulges = bend.real * chords + bend.imag * cross(upwards, chords)
        points, normals = self.ground.land_on_side(aims + bulges, upwards, gaps / 2)

        in_air = guide.points[:, steps] + chords / 2 + bulges
        heights = norm(points - in_air)
        halves = norm(points[:, None] - guide.points[:, [steps, steps + 1]])
        is_over_gap = halves.max(axis=0) > _NO_NEARER * gaps
        np.maximum.at(self.clearance, guide.span[steps[is_over_gap]], heights[is_over_gap])
        points, normals = np.where(is_over_gap, [in_air, upwards], [points, normals])
        self.guide = guide.merged(Guide(places, points, normals))
        return steps + 1 + np.arange(len(steps)), heights * ~is_over_gap
