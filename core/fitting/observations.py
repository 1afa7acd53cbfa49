"""The input of a fit, measured in tolerances, and seen from further off than its noise."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, norm, unit

# Points this near to each other may be one place, measured twice. More would bear more noise,
# and overlook small details.
STRIDE = 2.0
# Points jostle where the way through them is this many times the direct one. Less would also
# average tight bends.
_DETOUR = 1.1


@dataclass(frozen=True, eq=False)
class Observations:
    """Curves scaled so that the tolerance is 1."""

    bundle: Bundle
    rounding: Floats  # for each curve, how far the format of its numbers may have moved a point
    is_sketch: bool = False  # and so has no slight corner without long, calm sides

    @property
    def layout(self) -> Layout:
        return self.bundle.layout

    @cached_property
    def points(self) -> Floats:
        return self.bundle.points

    @cached_property
    def arriving(self) -> Floats:
        return self.bundle.arriving(np.arange(self.layout.size))

    @cached_property
    def marked(self) -> Mask:
        """The corners of the input."""
        return self.layout.mask(self.bundle.corners)

    @cached_property
    def estimated(self) -> Mask:
        """The samples whose tangents say nothing that the points do not."""
        estimated = self.bundle.estimated
        return np.zeros(self.layout.size, dtype=bool) if estimated is None else estimated

    @cached_property
    def chords(self) -> Floats:
        return self.layout.chords(self.points)

    @cached_property
    def gaps(self) -> Floats:
        return norm(self.chords)

    @cached_property
    def slopes(self) -> Floats:
        """The larger angle between each pair's chord and its tangents."""
        u, arriving = unit(self.chords), self.arriving[:, self.layout.following]
        steeper = np.maximum(angle(self.bundle.tangents, u), angle(arriving, u))
        return np.where(self.layout.is_end, 0.0, steeper)

    @cached_property
    def strides(self) -> Mask:
        """The first and last samples, and each that is a `STRIDE` from the one chosen before."""
        chosen = self.layout.mask(np.append(self.layout.firsts, self.layout.lasts)).tolist()
        here: list[float] = []
        for sample, point in enumerate(self.points.T.tolist()):
            if chosen[sample] or math.dist(point, here) >= STRIDE:
                chosen[sample], here = True, point
        return np.array(chosen)

    @cached_property
    def steps(self) -> Floats:
        """The progress from each sample to the next. Unlike the gaps, noise does not inflate it."""
        starts = np.flatnonzero(self.strides)
        counts = np.diff(starts, append=self.layout.size)
        exits = starts + counts - 1
        across = norm(self.points[:, self.layout.following[exits]] - self.points[:, starts])
        # The last gap of a stride may be a long one. The others share what that leaves.
        last = np.minimum(self.gaps[exits], across)
        walked = np.add.reduceat(self.gaps, starts) - self.gaps[exits]
        steps: Floats = self.gaps * np.repeat(
            (across - last).clip(1e-3) / walked.clip(1e-3), counts
        )
        steps[exits] = last
        return steps

    @cached_property
    def arc_length(self) -> Floats:
        """The steps summed over all curves, up to each sample and to one past the last."""
        return np.append(0, np.cumsum(self.steps + self.layout.is_end))

    @cached_property
    def lengths(self) -> Floats:
        return np.add.reduceat(self.steps, self.layout.firsts)

    @cached_property
    def smoothed(self) -> Floats:
        """The points, but where they jostle each other, the means of those around them."""
        layout, here = self.layout, np.arange(self.layout.size)
        behind, ahead = self.reach(STRIDE)
        counts = layout.counts[layout.curve]
        half = np.minimum((here - behind) % counts, (ahead - here) % counts)
        behind, ahead = self.onwards(here, -half), self.onwards(here, half)
        walked = self.sum_between(self.gaps, behind, ahead) - self.gaps[ahead]
        direct = norm(self.points[:, ahead] - self.points) + norm(
            self.points - self.points[:, behind]
        )
        means = self.sum_between(self.points, behind, ahead) / (2 * half + 1)
        return np.where(walked > _DETOUR * direct, means, self.points)

    def onwards(self, samples: Indices, steps: Indices) -> Indices:
        """The samples so many further on, around closed curves."""
        curve = self.layout.curve[samples]
        first: Indices = self.layout.firsts[curve]
        return np.asarray(
            first + (samples - first + steps) % self.layout.counts[curve], dtype=np.intp
        )

    def sum_between(self, values: Floats, behind: Indices, ahead: Indices) -> Floats:
        """Over the samples from `behind` to `ahead`, which may be across a seam."""
        sums = np.cumsum(values, axis=-1)
        whole = np.add.reduceat(values, self.layout.firsts, axis=-1)[..., self.layout.curve]
        between: Floats = sums[..., ahead] - (sums - values)[..., behind] + whole * (ahead < behind)
        return between

    def between(self, first: Indices, stop: Indices, shares: Floats) -> Indices:
        """The samples nearest to these shares of the way from `first` to `stop`."""
        wanted = self.arc_length[first] + shares * (self.arc_length[stop] - self.arc_length[first])
        after = np.searchsorted(self.arc_length, wanted).clip(1, self.layout.size)
        nearest: Indices = after - (
            self.arc_length[after] - wanted > wanted - self.arc_length[after - 1]
        )
        return nearest

    def reach(self, distances: Floats | float) -> tuple[Indices, Indices]:
        """The nearest samples that far behind each sample and ahead, or else the open ends."""
        layout, arc_length = self.layout, self.arc_length
        first, last = layout.firsts[layout.curve], layout.lasts[layout.curve]
        lap = np.where(layout.closed, self.lengths, 0)[layout.curve]
        back, forth = arc_length[:-1] - distances, arc_length[:-1] + distances
        back += lap * (back < arc_length[first])
        forth -= lap * (forth > arc_length[last])
        behind = np.searchsorted(arc_length, back, side="right") - 1
        return behind.clip(first, last), np.searchsorted(arc_length, forth).clip(first, last)

    def turns(self, points: Floats, behind: Indices, ahead: Indices) -> Floats:
        """The angles at each sample between the chords from `behind` and to `ahead`."""
        before = unit(points - points.take(behind, axis=1))
        after = unit(points.take(ahead, axis=1) - points)
        return np.where(self.layout.is_start | self.layout.is_end, 0.0, angle(before, after))
