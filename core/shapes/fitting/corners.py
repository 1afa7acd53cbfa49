"""The corners that the points bear out at the tolerance, whether the data marks them or not."""

from typing import NamedTuple

import numpy as np

from ...layout import Layout
from ...vectors import Floats, Indices, Mask, angle, dot, ranges, unit
from .trace import STRIDE, Trace

# From this many tolerances off, noise turns the polygon by less than `_CLEAR_TURN`.
_REACH = 5.0
_CLEAR_TURN = np.radians(25)
# A corner turns this many times as much as its neighbours; a slight one has to stand out more.
_CONTRAST, _SLIGHT_CONTRAST = 4, 20
_SLIGHT_TURN = np.radians(1)
# A curve through a polygon leaves it by an eighth of turn times side. Below this product, as on
# a staircase of pixels, the corners are lost in the tolerance.
_NOTICEABLE = 3.0
_LEAST_RADIUS = 0.5


class Corners(NamedTuple):
    sharp: Mask  # at that very point
    blurred: Mask  # near it: the fit has to find where the sides meet


class _View(NamedTuple):
    """How the polygon turns at each sample, seen from one behind it and one ahead."""

    behind: Indices
    ahead: Indices
    turns: Floats

    @classmethod
    def of(cls, trace: Trace, points: Floats, behind: Indices, ahead: Indices) -> "_View":
        """The turn at an open end is no number, so nothing stands out beside it."""
        tips = trace.layout.is_start | trace.layout.is_end
        return cls(behind, ahead, np.where(tips, np.nan, trace.turns(points, behind, ahead)))

    @property
    def beside(self) -> Floats:
        """The larger of the turns at those two."""
        return np.maximum(self.turns[self.behind], self.turns[self.ahead])


def find_corners(trace: Trace) -> Corners:
    layout = trace.layout
    reach = np.minimum(_REACH, trace.lengths / 16)[layout.curve]
    near = _View.of(trace, trace.points, layout.preceding, layout.following)
    far = _View.of(trace, trace.calm, *trace.reach(reach))
    shorter_gaps = np.minimum(trace.gaps, trace.gaps[layout.preceding])

    def borne_out(turns: Floats) -> Mask:
        return far.turns > np.minimum(turns / 2, _CLEAR_TURN)

    turns = angle(trace.arriving, trace.bundle.tangents)
    marked = _noticeable(trace, turns, turns > _SLIGHT_TURN / 10)
    # A mark is taken on trust between points far apart. Among close ones it has to stand out.
    spacious = (shorter_gaps > STRIDE) & (turns * shorter_gaps > 1)
    stands_out = ~(near.turns < _CONTRAST * near.beside)
    marked &= spacious | (borne_out(turns) & stands_out)

    clear = (near.turns > _CLEAR_TURN) & (near.turns * shorter_gaps > STRIDE)
    around = np.maximum(
        near.beside,
        np.maximum(near.turns[near.behind[near.behind]], near.turns[near.ahead[near.ahead]]),
    )
    alone = near.turns > np.maximum(
        np.where(clear, _CONTRAST, _SLIGHT_CONTRAST) * around, _SLIGHT_TURN
    )
    sharp = marked | _noticeable(trace, near.turns, alone & borne_out(near.turns))
    return Corners(sharp, _blurred(trace, near, far, reach, sharp))


def _blurred(trace: Trace, near: _View, far: _View, reach: Floats, sharp: Mask) -> Mask:
    """Corners under noise or pixels, or between two points."""
    found = (far.turns > _CLEAR_TURN) & (far.turns > _CONTRAST * far.beside)
    # From twice as far a corner looks the same, and a bend twice as sharp.
    twice = trace.turns(trace.calm, far.behind[far.behind], far.ahead[far.ahead])
    found &= np.abs(twice - far.turns) < far.turns / _CONTRAST
    found &= (far.behind != near.behind) | (far.ahead != near.ahead)
    found &= trace.sum_between(sharp.astype(float), far.behind, far.ahead) == 0
    # A bend turns steadily one way, and has a radius that shows at the tolerance.
    steady = trace.sum_between(np.nan_to_num(near.turns), far.behind, far.ahead) < 2 * far.turns
    sharpest = np.fmax(near.turns, near.beside)
    found &= ~(steady & (sharpest < far.turns / 3) & (sharpest * _LEAST_RADIUS < trace.gaps))
    return _tips(trace, far, _sharpest(trace, found, far.turns, reach))


def _sides(trace: Trace, corners: Indices) -> tuple[Layout, Floats]:
    """These samples as curves, and the way to the next one or end, behind and ahead."""
    layout = trace.layout
    counts = layout.count_in_curves(corners)
    own = Layout(counts[counts > 0], layout.closed[counts > 0])
    curves = layout.curve[corners]
    at = trace.mileage[corners] - trace.mileage[layout.firsts[curves]]
    ahead = np.where(own.is_end, 0, at[own.following]) - at
    ahead[own.lasts] += trace.lengths[counts > 0]
    return own, np.array([np.where(own.is_start, at, ahead[own.preceding]), ahead])


def _noticeable(trace: Trace, turns: Floats, candidates: Mask) -> Mask:
    corners = np.flatnonzero(candidates)
    shorter = _sides(trace, corners)[1].min(axis=0)
    return trace.layout.mask(corners[turns[corners] * shorter > _NOTICEABLE])


def _sharpest(trace: Trace, candidates: Mask, turns: Floats, reach: Floats) -> Indices:
    """Of candidates within reach of each other, the one that turns most."""
    corners = np.flatnonzero(candidates)
    own, sides = _sides(trace, corners)
    begins = (sides[0] > reach[corners]) | own.is_start
    group = np.cumsum(begins | own.mask(own.firsts))
    # The group at a seam goes on from the curve's last one.
    renamed = np.arange(len(corners) + 1)
    across = ~begins[own.firsts]
    renamed[group[own.firsts[across]]] = group[own.lasts[across]]
    order = np.lexsort((-turns[corners], renamed[group]))
    best = np.unique(renamed[group][order], return_index=True)[1]
    sharpest: Indices = corners[order[best]]
    return sharpest


def _tips(trace: Trace, far: _View, corners: Indices) -> Mask:
    """Near each of these, the sample that juts out furthest."""
    layout, behind, ahead = trace.layout, far.behind[corners], far.ahead[corners]
    outwards = sum(unit(trace.calm[:, corners] - trace.calm[:, side]) for side in (behind, ahead))
    counts = (ahead - behind) % layout.counts[layout.curve[corners]] + 1
    corner = np.repeat(np.arange(len(corners)), counts)
    samples = trace.onwards(behind[corner], ranges(0 * counts, counts))
    heights = dot(trace.calm[:, samples], np.take(outwards, corner, axis=1))
    highest = samples[np.lexsort((heights, corner))[np.cumsum(counts) - 1]]
    return layout.mask(highest) & ~layout.is_start & ~layout.is_end
