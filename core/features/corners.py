"""Where a turn is a corner: by a typed angle, in a sketch, and in an outline."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Mask, angle, unit
from .polygon import SHARP, Polygon, on_curves, ramp, turn_of

# Each is a ramp, so that a corner opens gradually while a point is dragged. A wider ramp moves the
# curve less for each step, and gives more turns a slight kink.
_STANDSTILL = np.log(5), np.log(10)  # how uneven the chords are
_SWING = 2, 4  # in lengths of the shorter chord
_LONE_TURN = turn_of(35), turn_of(55)
_STANDS_OUT = 4, 8  # times the largest turn nearby
# In an outline, a gentle turn is still a corner if it is this many times those beside it, and
# large enough to be seen.
_KINK_IN_A_CURVE, _NO_KINK = 3, turn_of(5)


class Guesses(NamedTuple):
    """The corners that a sketch has without being marked."""

    reversals: tuple[float, float] = (turn_of(175), turn_of(179))  # the ramp of their turns
    standstills: bool = True  # a long chord, and then a short one that turns back
    lone_turns: bool = True  # one sharp turn in a straight run


# The tangents at a hairpin swing by a right angle as it closes, and this gives them room to.
SKETCHED = Guesses(reversals=(turn_of(150), turn_of(179)))
MARKED_ONLY = Guesses(standstills=False, lone_turns=False)


def find_sharp_turns(points: Floats, layout: Layout, limit: float) -> Mask:
    """Where the polygon through the (d, n) points turns by more than `limit` radians."""
    after = unit(layout.chords(points))
    turns = angle(after[:, layout.preceding], after)
    return (turns > limit) & ~layout.is_start & ~layout.is_end


def sharpness(polygon: Polygon, guesses: Guesses) -> Floats:
    """How much of a corner each point of a sketch is, from 0 to 1."""
    layout, turn = polygon.layout, polygon.turn
    if turn.max() <= _LONE_TURN[0]:
        return np.zeros_like(turn)
    # Two points can only be closed by a circle.
    sharp = ramp(turn, *guesses.reversals) * (layout.counts > 2)[layout.curve]
    if guesses.standstills:
        # Past 90°, a smooth tangent would swing the longer chord out by about the shorter one.
        unevenness: Floats = abs(np.log(polygon.gap_before / polygon.gap_after))
        swing: Floats = np.exp(unevenness) * (turn * turn / 2 - 1)
        sharp = np.maximum(sharp, ramp(unevenness, *_STANDSTILL) * ramp(swing, *_SWING))
    if guesses.lone_turns:
        others = np.where(polygon.inner, turn, 2)  # An end does not show that a run is straight.
        before, after = layout.preceding, layout.following
        nearby = np.maximum.reduce(others[[before[before], before, after, after[after]]])
        stands_out = ramp(turn / (nearby + 1e-9), *_STANDS_OUT)
        sharp = np.maximum(sharp, stands_out * ramp(turn, *_LONE_TURN))
    return sharp


def on_free_curves(polygon: Polygon, on_even_arcs: Mask) -> Mask:
    """The points of an outline that are no corners, since they lie on a gentle curve."""
    before, after = polygon.layout.preceding, polygon.layout.following
    gentle = _is_gentle(polygon)
    curved = on_curves(gentle & ~polygon.is_uneven() & ~on_even_arcs, polygon)
    return curved | (gentle & (curved[before] | curved[after]))


def _is_gentle(polygon: Polygon) -> Mask:
    layout, turn = polygon.layout, polygon.turn
    gentle = polygon.inner & (turn <= SHARP)
    beside = np.maximum.reduce((turn * gentle)[[layout.preceding, layout.following]])
    stands_out: Mask = turn > np.maximum(_KINK_IN_A_CURVE * beside, _NO_KINK)
    return gentle & ~stands_out
