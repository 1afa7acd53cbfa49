"""Places on the IHB curve, by the distance travelled along it."""

from functools import cached_property

import numpy as np

from ..bundle import Bundle
from ..geometry.circles import length_of_arc
from ..schemes.between import on_curve
from ..vectors import Floats, Indices, angle, unit

# After this many halvings, the cubic of any arc is that arc to 1e-11 of its radius.
_HALVINGS = 6


class Route:
    """The curves of a bundle, measured with each pair taken as an arc.

    A place is a sample and a signed distance from it. Distances are true on lines and arcs, and
    elsewhere at least grow along the curve.
    """

    def __init__(self, bundle: Bundle) -> None:
        self.bundle, self.layout = bundle, bundle.layout
        everything = np.arange(self.layout.size)
        self.chords, self.leaving, self.arriving = bundle.between(everything, self.layout.following)
        u = unit(self.chords)
        self.half_turns = (angle(self.leaving, u) + angle(self.arriving, u)) / 2
        self.half_turns[self.layout.is_end] = 0
        self.gaps = length_of_arc(self.chords, self.half_turns)
        self.lengths = np.add.reduceat(self.gaps, self.layout.firsts)

    @cached_property
    def arc_length(self) -> Floats:
        """How far each sample is along the curves. Each counts as 1, so small ones keep digits."""
        shares = self.gaps / self.lengths[self.layout.curve]
        return np.cumsum(shares) - shares

    def arc_length_at(self, samples: Indices, distances: Floats) -> Floats:
        layout, curve = self.layout, self.layout.curve[samples]
        start = self.arc_length[layout.firsts[curve]]
        share = self.arc_length[samples] - start + distances / self.lengths[curve]
        return start + np.where(layout.closed[curve], share % 1, share.clip(0, 1))

    def locate(self, samples: Indices, distances: Floats) -> tuple[Indices, Floats]:
        """The first sample of the pair that holds each place, and the share of it passed."""
        layout, curve = self.layout, self.layout.curve[samples]
        arc_length = self.arc_length_at(samples, distances)
        last_pairs = layout.lasts - ~layout.closed
        pairs = np.searchsorted(self.arc_length, arc_length, side="right") - 1
        pairs = pairs.clip(layout.firsts[curve], last_pairs[curve])
        passed = (arc_length - self.arc_length[pairs]) * self.lengths[curve]
        # Most places are beside their sample, where nothing need be lost to long sums.
        before = layout.preceding[samples]
        passed = np.where((pairs == samples) & (distances >= 0), distances, passed)
        passed = np.where(
            (pairs == before) & (distances < 0), self.gaps[before] + distances, passed
        )
        return pairs, (passed / self.gaps[pairs]).clip(0, 1)

    def relative(self, samples: Indices, distances: Floats) -> tuple[Floats, Floats]:
        """The points of places, as seen from their samples, and the tangents there."""
        pairs, shares = self.locate(samples, distances)
        offsets, tangents = self._within(pairs, shares)
        points = self.bundle.points
        return points[:, pairs] - points[:, samples] + offsets, tangents

    def samples_at(self, samples: Indices, distances: Floats) -> Floats:
        """Places as columns of the bundle, with their attributes."""
        pairs, shares = self.locate(samples, distances)
        offsets, tangents = self._within(pairs, shares)
        values = self.bundle.samples[2 * self.bundle.dimension :]
        first, second = values[:, pairs], values[:, self.layout.following[pairs]]
        points = self.bundle.points[:, pairs] + offsets
        return np.vstack([points, tangents, first + shares * (second - first)])

    def _within(self, pairs: Indices, shares: Floats) -> tuple[Floats, Floats]:
        """The points at these shares, from the starts of their pairs, and the tangents there."""
        chords, v0, v1 = self.chords[:, pairs], self.leaving[:, pairs], self.arriving[:, pairs]
        halvings = _HALVINGS if self.half_turns[pairs].max(initial=0) > 1e-12 else 0
        return on_curve(np.zeros_like(chords), v0, chords, v1, shares, halvings)
