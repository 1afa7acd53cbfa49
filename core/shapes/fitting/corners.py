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
# A bend is told from a corner over so many reaches, if it misses the points by at most this RMS.
_OVERVIEW, _ROUND_MISFIT = 3, 0.5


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
    tips = np.flatnonzero(_tips(trace, far, _sharpest(trace, found, far.turns, reach)))
    return trace.layout.mask(tips[~_are_round(trace, far, tips)])


def _are_round(trace: Trace, far: _View, tips: Indices) -> Mask:
    """Whether the points around each tip lie on a parabola, and nearer to it than to a wedge.

    Noise makes a few single points of any tight bend look like a corner, but not all together.
    """
    if not tips.size:
        return np.zeros(0, dtype=bool)
    layout, behind, ahead = trace.layout, tips, tips
    for _ in range(_OVERVIEW):
        behind, ahead = far.behind[behind], far.ahead[ahead]
    tip, samples = _spans(trace, behind, ahead)
    starts, curve = np.searchsorted(tip, np.arange(len(tips))), layout.curve[samples]
    way, lap = trace.mileage[samples] - trace.mileage[tips[tip]], trace.lengths[curve]
    way -= layout.closed[curve] * lap * np.rint(way / lap)
    offsets = trace.points[:, samples] - trace.points[:, tips[tip]]
    heights = dot(offsets, unit(_outwards(trace, far, tips))[:, tip])

    def squared_misfit(profile: Floats) -> Floats:
        terms = np.array([np.ones_like(way), way, profile])
        moments = np.add.reduceat(terms[:, None] * terms, starts, axis=2).T
        sums = np.add.reduceat(terms * heights, starts, axis=1).T
        factors = (np.linalg.pinv(moments) @ sums[..., None])[..., 0].T
        return np.bincount(tip, (heights - dot(factors[:, tip], terms)) ** 2) / np.bincount(tip)

    return squared_misfit(way**2) < np.minimum(squared_misfit(abs(way)), _ROUND_MISFIT**2)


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
    layout = trace.layout
    corner, samples = _spans(trace, far.behind[corners], far.ahead[corners])
    heights = dot(trace.calm[:, samples], _outwards(trace, far, corners)[:, corner])
    highest = samples[np.lexsort((heights, corner))[np.cumsum(np.bincount(corner)) - 1]]
    return layout.mask(highest) & ~layout.is_start & ~layout.is_end


def _outwards(trace: Trace, far: _View, corners: Indices) -> Floats:
    sides = trace.calm[:, np.array([far.behind[corners], far.ahead[corners]])]
    outwards: Floats = unit(trace.calm[:, None, corners] - sides).sum(axis=1)
    return outwards


def _spans(trace: Trace, behind: Indices, ahead: Indices) -> tuple[Indices, Indices]:
    """All samples from each of `behind` to its `ahead`: the number of the span, and the sample."""
    counts = (ahead - behind) % trace.layout.counts[trace.layout.curve[behind]] + 1
    span = np.repeat(np.arange(len(counts)), counts)
    return span, trace.onwards(behind[span], ranges(0 * counts, counts))
