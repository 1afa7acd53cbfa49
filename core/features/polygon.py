"""The chords and turns of the polygon through a curve's points."""

import math
from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Mask, distance_to_segment, dot, norm, unit

# Cutting a curve to a tolerance makes neighbouring chords differ by up to about this factor.
_UNLIKE = 4
# An octagon is a nut or a chamfered plate as often as it is a hole.
MOST_SIDES = 8


class Polygon(NamedTuple):
    """Every array has one column for each point. A pair goes by the number of its first point."""

    layout: Layout
    points: Floats
    inner: Mask  # whether the curve runs on through the point: no end, and no corner
    gap_before: Floats
    gap_after: Floats
    before: Floats  # the unit chords
    after: Floats
    turn: Floats  # the distance between the two unit chords: for small turns, the angle
    circle_tangents: Floats  # those of the circle through each point and its two neighbours

    @classmethod
    def through(cls, points: Floats, layout: Layout, corners: Mask) -> "Polygon":
        chords = layout.chords(points)
        # An open end borrows the chord on its other side, so that it has no turn and no zero.
        ends = layout.lasts[~layout.closed]
        chords[:, ends] = chords[:, ends - 1]
        gap_after = norm(chords)
        after = chords / gap_after
        gap_before, before = gap_after[layout.preceding], after.take(layout.preceding, axis=1)
        inner = ~(corners | layout.is_start | layout.is_end)
        tangents = unit(gap_after * before + gap_before * after)
        turn = norm(after - before)
        return cls(layout, points, inner, gap_before, gap_after, before, after, turn, tangents)

    def offsets(self) -> Floats:
        """How far each point is from the chord between its neighbours."""
        arriving = self.gap_before * self.before
        return distance_to_segment(arriving, arriving + self.gap_after * self.after)

    def uncertainty(self, precision: float | Floats) -> Floats:
        """How much each turn may be off, if the points are by `precision`."""
        return precision / self.gap_before + precision / self.gap_after

    def is_midway(self, precision: float | Floats) -> Mask:
        """Whether the chords at each point are equal."""
        return abs(self.gap_before - self.gap_after) <= 2 * precision

    def is_uneven(self) -> Mask:
        """Whether they are too unlike to have been cut from one curve."""
        gaps = self.gap_before, self.gap_after
        return np.maximum(*gaps) > _UNLIKE * np.minimum(*gaps)


def on_curves(gentle: Mask, polygon: Polygon) -> Mask:
    """Those of the `gentle` turns that show a curve: four in a row to one side, or eight to any."""
    layout, bend = polygon.layout, polygon.after - polygon.before
    before, after = layout.preceding, layout.following
    twice = gentle & gentle[after]
    alike = twice & (dot(bend, bend.take(after, axis=1)) > 0)
    four = twice & twice[after[after]]
    eight = four & four[after[after[after[after]]]]
    # From the first of each four to all of them.
    found: Mask = alike & alike[after] & alike[after[after]]
    found |= eight | eight[before[before[before[before]]]]
    found |= found[before[before]]
    return found | found[before]


def ramp(values: Floats, start: float, stop: float) -> Floats:
    """From 0 at `start` to 1 at `stop`: a threshold without a step."""
    return np.minimum(np.maximum((values - start) * (1 / (stop - start)), 0), 1)


def turn_of(degrees: float) -> float:
    """The `Polygon.turn` of an angle."""
    return 2 * math.sin(math.radians(degrees) / 2)


# Beside a line or an arc, a turn of more than this is a corner.
SHARP = turn_of(30.5)
COARSEST_ARC = turn_of(360 / (MOST_SIDES + 1) + 0.01)
