"""The corners that the points bear out at the tolerance, whether the data marks them or not."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, dot, ranges, unit
from .observations import STRIDE, Observations

# From this many tolerances off, noise turns the polygon by less than `_CLEAR_TURN`. From further
# off, close corners would merge. A short curve is seen from this share of its length.
_REACH, _SHORT_REACH = 5.0, 1 / 16
_CLEAR_TURN = np.radians(25)
# A corner turns this many times as much as its neighbours; a slight one has to stand out more.
# Less finds more corners, and takes tight bends for some.
_CONTRAST, _SLIGHT_CONTRAST = 4, 20
_SLIGHT_TURN = np.radians(1)
# A curve through a polygon leaves it by an eighth of turn times side. Below this product, as on
# a staircase of pixels, the corners are lost in the tolerance.
_NOTICEABLE = 3.0
_LEAST_RADIUS = 0.5  # A bend that is tighter, in tolerances, may as well be a corner.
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
    def of(cls, observed: Observations, points: Floats, behind: Indices, ahead: Indices) -> "_View":
        """The turn at an open end is no number, so nothing stands out beside it."""
        tips = observed.layout.is_start | observed.layout.is_end
        return cls(behind, ahead, np.where(tips, np.nan, observed.turns(points, behind, ahead)))

    @property
    def beside(self) -> Floats:
        """The larger of the turns at those two."""
        return np.maximum(self.turns[self.behind], self.turns[self.ahead])

    def bears_out(self, turns: Floats) -> Mask:
        """Whether these turns, seen from nearer by, show in this view too."""
        return self.turns > np.minimum(turns / 2, _CLEAR_TURN)


def find_corners(observed: Observations) -> Corners:
    layout = observed.layout
    reach = np.minimum(_REACH, _SHORT_REACH * observed.lengths)[layout.curve]
    near = _View.of(observed, observed.points, layout.preceding, layout.following)
    far = _View.of(observed, observed.smoothed, *observed.reach(reach))
    shorter_gaps = np.minimum(observed.gaps, observed.gaps[layout.preceding])
    sharp = _marked(observed, near, far, shorter_gaps)
    sharp |= _unmarked(observed, near, far, shorter_gaps)
    return Corners(sharp, _blurred(observed, near, far, reach, sharp))


def _marked(observed: Observations, near: _View, far: _View, shorter_gaps: Floats) -> Mask:
    """A mark is taken on trust between points far apart. Among close ones it has to stand out."""
    turns = angle(observed.arriving, observed.bundle.tangents)
    spacious = (shorter_gaps > STRIDE) & (turns * shorter_gaps > 1)
    stands_out = ~(near.turns < _CONTRAST * near.beside) & far.bears_out(turns)
    return _noticeable(observed, turns, turns > _SLIGHT_TURN / 10) & (spacious | stands_out)


def _unmarked(observed: Observations, near: _View, far: _View, shorter_gaps: Floats) -> Mask:
    """Where the polygon turns far more than at the two points on each side."""
    is_clear = (near.turns > _CLEAR_TURN) & (near.turns * shorter_gaps > STRIDE)
    beyond = np.maximum(near.turns[near.behind[near.behind]], near.turns[near.ahead[near.ahead]])
    needed = np.where(is_clear, _CONTRAST, _SLIGHT_CONTRAST) * np.maximum(near.beside, beyond)
    stands_out = near.turns > np.maximum(needed, _SLIGHT_TURN)
    if observed.is_sketch and (stands_out & ~is_clear).any():
        stands_out &= is_clear | _has_calm_sides(observed, np.nan_to_num(near.turns))
    return _noticeable(observed, near.turns, stands_out & far.bears_out(near.turns))


def _has_calm_sides(observed: Observations, turns: Floats) -> Mask:
    """Whether each turn outweighs all others, as far out as it takes to be noticeable.

    A mouse moves in short runs that are exactly straight, and each would end in a corner.
    """
    furthest = observed.lengths[observed.layout.curve] / 3
    reach = np.minimum(_NOTICEABLE / np.maximum(turns, _SLIGHT_TURN), furthest)
    return observed.sum_between(turns, *observed.reach(reach)) < 2 * turns


def _blurred(observed: Observations, near: _View, far: _View, reach: Floats, sharp: Mask) -> Mask:
    """Corners under noise or pixels, or between two points."""
    found = (far.turns > _CLEAR_TURN) & (far.turns > _CONTRAST * far.beside)
    # From twice as far a corner looks the same, and a bend twice as sharp.
    twice = observed.turns(observed.smoothed, far.behind[far.behind], far.ahead[far.ahead])
    found &= np.abs(twice - far.turns) < far.turns / _CONTRAST
    found &= (far.behind != near.behind) | (far.ahead != near.ahead)
    found &= observed.sum_between(sharp.astype(float), far.behind, far.ahead) == 0
    # A bend turns steadily one way, and has a radius that shows at the tolerance.
    steady = observed.sum_between(np.nan_to_num(near.turns), far.behind, far.ahead) < 2 * far.turns
    sharpest = np.fmax(near.turns, near.beside)
    found &= ~(steady & (sharpest < far.turns / 3) & (sharpest * _LEAST_RADIUS < observed.gaps))
    tips = np.flatnonzero(_tips(observed, far, _sharpest(observed, found, far.turns, reach)))
    return observed.layout.mask(tips[~_are_round(observed, far, tips)])


def _are_round(observed: Observations, far: _View, tips: Indices) -> Mask:
    """Whether the points around each tip lie on a parabola, and nearer to it than to a wedge.

    Noise makes a few single points of any tight bend look like a corner, but not all together.
    """
    if not tips.size:
        return np.zeros(0, dtype=bool)
    layout, behind, ahead = observed.layout, tips, tips
    for _ in range(_OVERVIEW):
        behind, ahead = far.behind[behind], far.ahead[ahead]
    tip, samples = _spans(observed, behind, ahead)
    starts, curve = np.searchsorted(tip, np.arange(len(tips))), layout.curve[samples]
    way, lap = (
        observed.arc_length[samples] - observed.arc_length[tips[tip]],
        observed.lengths[curve],
    )
    way -= layout.closed[curve] * lap * np.rint(way / lap)
    offsets = observed.points[:, samples] - observed.points[:, tips[tip]]
    heights = dot(offsets, unit(_outwards(observed, far, tips))[:, tip])

    def squared_misfit(profile: Floats) -> Floats:
        terms = np.array([np.ones_like(way), way, profile])
        moments = np.add.reduceat(terms[:, None] * terms, starts, axis=2).T
        sums = np.add.reduceat(terms * heights, starts, axis=1).T
        factors = (np.linalg.pinv(moments) @ sums[..., None])[..., 0].T
        return np.bincount(tip, (heights - dot(factors[:, tip], terms)) ** 2) / np.bincount(tip)

    return squared_misfit(way**2) < np.minimum(squared_misfit(abs(way)), _ROUND_MISFIT**2)


def _sides(observed: Observations, corners: Indices) -> tuple[Layout, Floats]:
    """These samples as curves, and the way to the next one or end, behind and ahead."""
    layout = observed.layout
    counts = layout.count_in_curves(corners)
    own = Layout(counts[counts > 0], layout.closed[counts > 0])
    curves = layout.curve[corners]
    at = observed.arc_length[corners] - observed.arc_length[layout.firsts[curves]]
    ahead = np.where(own.is_end, 0, at[own.following]) - at
    ahead[own.lasts] += observed.lengths[counts > 0]
    return own, np.array([np.where(own.is_start, at, ahead[own.preceding]), ahead])


def _noticeable(observed: Observations, turns: Floats, candidates: Mask) -> Mask:
    corners = np.flatnonzero(candidates)
    shorter = _sides(observed, corners)[1].min(axis=0)
    return observed.layout.mask(corners[turns[corners] * shorter > _NOTICEABLE])


def _sharpest(observed: Observations, candidates: Mask, turns: Floats, reach: Floats) -> Indices:
    """Of candidates within reach of each other, the one that turns most."""
    corners = np.flatnonzero(candidates)
    own, sides = _sides(observed, corners)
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


def _tips(observed: Observations, far: _View, corners: Indices) -> Mask:
    """Near each of these, the sample that juts out furthest."""
    layout = observed.layout
    corner, samples = _spans(observed, far.behind[corners], far.ahead[corners])
    heights = dot(observed.smoothed[:, samples], _outwards(observed, far, corners)[:, corner])
    highest = samples[np.lexsort((heights, corner))[np.cumsum(np.bincount(corner)) - 1]]
    return layout.mask(highest) & ~layout.is_start & ~layout.is_end


def _outwards(observed: Observations, far: _View, corners: Indices) -> Floats:
    sides = observed.smoothed[:, np.array([far.behind[corners], far.ahead[corners]])]
    outwards: Floats = unit(observed.smoothed[:, None, corners] - sides).sum(axis=1)
    return outwards


def _spans(observed: Observations, behind: Indices, ahead: Indices) -> tuple[Indices, Indices]:
    """All samples from each of `behind` to its `ahead`: the number of the span, and the sample."""
    counts = (ahead - behind) % observed.layout.counts[observed.layout.curve[behind]] + 1
    span = np.repeat(np.arange(len(counts)), counts)
    return span, observed.onwards(behind[span], ranges(0 * counts, counts))
