"""Cuts a curve into few pieces that biarcs can stand for.

Each piece is made as long as it can be, one after the other. So that numpy has many to work on
at once, long spans are first cut into lanes.
"""

from dataclasses import dataclass

import numpy as np

from ..errors import HermiteError
from ..geometry.biarcs import distance_to_biarc, joint_of
from ..schemes.blocks import in_blocks, members_in_blocks
from ..vectors import Floats, Indices, Mask, dot, norm, ranges
from .ruler import Ruler

# A piece is probed this often evenly, and if it passes, this often in each of the ruler's pairs.
_PROBES, _PROBES_IN_PAIR = 15, 3
# The pieces of a first, rough cut that make a lane. Each lane wastes about half a piece.
_LANE = 48
# A piece is long enough at this share of the tolerance, or this near to a length that fails.
_USED, _NEAR = 0.88, 0.04
# Fractions of a span cannot be told apart below this.
_SHORTEST = 1e-15


@dataclass(frozen=True, eq=False)
class Intervals:
    """Parts of a ruler's spans, from one fraction to another."""

    span: Indices
    start: Floats
    stop: Floats

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Intervals":
        return Intervals(self.span[chosen], self.start[chosen], self.stop[chosen])

    def divided(self, counts: Indices) -> "Intervals":
        """Each cut into its count of equal parts."""
        whole = self[np.repeat(np.arange(len(counts)), counts)]
        part, parts = ranges(np.zeros_like(counts), counts), np.repeat(counts, counts)
        start, stop = (
            (1 - share) * whole.start + share * whole.stop
            for share in (part / parts, (part + 1) / parts)
        )
        return Intervals(whole.span, start, stop)

    def biarcs(self, ruler: Ruler) -> tuple[Floats, Floats]:
        """The samples at which the biarcs start, and at which their arcs meet."""
        d = ruler.flat.dimension
        start, chord, v0, v1 = self._pairs(ruler)
        joint, tangent = joint_of(chord, v0, v1)
        share = norm(joint) / (norm(joint) + norm(chord - joint))
        middle = ruler.at(self.span, self.start + share * (self.stop - self.start))
        middle[:d], middle[d : 2 * d] = start[:d] + joint, tangent
        return start, middle

    def excess(self, ruler: Ruler, tolerance: float) -> Floats:
        """How many tolerances the curve is from the biarcs: infinite where one turns too far."""
        if (self.stop - self.start < _SHORTEST).any():
            raise HermiteError("the tolerance cannot be met with arcs: the curve has a cusp")
        excess = np.empty(len(self.span))
        for block in in_blocks(len(excess)):
            excess[block] = self[block]._errors(ruler, tolerance) / tolerance
        return excess

    def _errors(self, ruler: Ruler, tolerance: float) -> Floats:
        d, marks = ruler.flat.dimension, ruler.marks
        start, chord, v0, v1 = self._pairs(ruler)
        is_gentle = (dot(chord, v0) > 0) & (dot(chord, v1) > 0)
        worst = np.where(is_gentle, 0, np.inf)

        def probe(own: Indices, fractions: Floats) -> None:
            targets = ruler.at(self.span[own], fractions)[:d]
            origin, *pairs = (a.take(own, axis=1) for a in (start[:d], chord, v0, v1))
            np.maximum.at(worst, own, distance_to_biarc(targets - origin, *pairs))

        for own, number in members_in_blocks(_PROBES * is_gentle):
            share = (number + 1) / (_PROBES + 1)
            probe(own, (1 - share) * self.start[own] + share * self.stop[own])
        low, high = np.searchsorted(marks, [self.span + self.start, self.span + self.stop])
        for own, number in members_in_blocks(_PROBES_IN_PAIR * (high - low) * (worst <= tolerance)):
            pair, part = np.divmod(number + _PROBES_IN_PAIR * low[own], _PROBES_IN_PAIR)
            place = marks[pair] + part / _PROBES_IN_PAIR * (marks[pair + 1] - marks[pair])
            probe(own, np.minimum(place - self.span[own], self.stop[own]))
        return np.where(np.isfinite(worst), worst, np.inf)

    def _pairs(self, ruler: Ruler) -> tuple[Floats, Floats, Floats, Floats]:
        """The first samples, then the chords and the tangents at both ends."""
        d = ruler.flat.dimension
        ends = ruler.at(np.tile(self.span, 2), np.append(self.start, self.stop))
        start, stop = ends[:, : len(self.span)], ends[:, len(self.span) :]
        return start, stop[:d] - start[:d], start[d : 2 * d], stop[d : 2 * d]


def fit_biarcs(ruler: Ruler, spans: Indices, tolerance: float) -> Intervals:
    """Pieces that cover the spans, in order, each with its biarc within the tolerance."""
    whole = Intervals(spans, np.zeros(len(spans)), np.ones(len(spans)))
    if not len(spans):
        return whole
    rough = _divide(ruler, whole, tolerance)
    counts = np.bincount(rough.span)
    first = np.flatnonzero(ranges(np.zeros_like(counts), counts) % _LANE == 0)
    last = np.append(first[1:], len(rough.span)) - 1
    lanes = Intervals(rough.span[first], rough.start[first], rough.stop[last])
    pieces = _advance(ruler, lanes, rough.stop[first] - lanes.start, tolerance)
    return _without_slivers(ruler, pieces, tolerance)


def _divide(ruler: Ruler, pieces: Intervals, tolerance: float) -> Intervals:
    """Divide pieces evenly until they are within the tolerance. Errors are cubic in the length."""
    excess = pieces.excess(ruler, tolerance)
    while (failed := excess > 1).any():
        needed = np.where(np.isfinite(excess), np.ceil(np.cbrt(excess)).clip(2, 8), 2)
        counts = np.where(failed, needed, 1).astype(np.intp)
        pieces, excess = pieces.divided(counts), np.repeat(excess, counts)
        excess[excess > 1] = pieces[excess > 1].excess(ruler, tolerance)
    return pieces


def _advance(ruler: Ruler, lanes: Intervals, trial: Floats, tolerance: float) -> Intervals:
    """Cut the longest pieces off all lanes in step, starting with the lengths in `trial`."""
    good, bad = np.zeros_like(trial), np.full_like(trial, np.inf)
    found: list[Intervals] = []
    while len(trial):
        is_last = lanes.start + trial > lanes.stop - _NEAR * trial / 4
        stop = np.where(is_last, lanes.stop, lanes.start + trial)
        excess = Intervals(lanes.span, lanes.start, stop).excess(ruler, tolerance)
        trial, fits = stop - lanes.start, excess <= 1
        good, bad = np.where(fits, trial, good), np.where(fits, bad, trial)
        done = (fits & (is_last | (excess > _USED))) | (bad - good < _NEAR * good)
        stop = np.where(fits, stop, lanes.start + good)
        found.append(Intervals(lanes.span, lanes.start, stop)[done])

        guess = trial * np.cbrt((1 + _USED) / 2 / excess).clip(0.5, 2)
        trial = np.where(done, good, np.where((good > 0) & (bad < np.inf), (good + bad) / 2, guess))
        good[done], bad[done] = 0, np.inf
        going = ~(fits & is_last)
        lanes = Intervals(lanes.span, np.where(done, stop, lanes.start), lanes.stop)[going]
        trial, good, bad = trial[going], good[going], bad[going]
    span, start, stop = map(
        np.concatenate, zip(*((p.span, p.start, p.stop) for p in found), strict=True)
    )
    return Intervals(span, start, stop)[np.lexsort((start, span))]


def _without_slivers(ruler: Ruler, pieces: Intervals, tolerance: float) -> Intervals:
    """Where little was left of a lane, let its last two pieces share their length, if they can."""
    lengths = pieces.stop - pieces.start
    is_sliver = (pieces.start > 0) & (lengths < np.roll(lengths, 1) / 3)
    second = np.flatnonzero(is_sliver & ~np.roll(is_sliver, -1))
    both = Intervals(pieces.span[second], pieces.start[second - 1], pieces.stop[second])
    halves = both.divided(np.full(len(second), 2))
    fit = (halves.excess(ruler, tolerance) <= 1).reshape(-1, 2).all(axis=1)
    pieces.stop[second[fit] - 1] = pieces.start[second[fit]] = halves.stop[::2][fit]
    return pieces
