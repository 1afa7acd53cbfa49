"""A fit in the making: pairs of samples, each with the targets that it answers for."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, ranges
from .targets import Targets

P0, V0, P1, V1 = range(4)


class Links(NamedTuple):
    """Pairs that share a sample, and so may change it."""

    before: Indices
    after: Indices


class Regrouping(NamedTuple):
    """Runs of neighbouring pairs, and the number of pairs that each is to become."""

    first: Indices
    last: Indices
    parts: Indices

    def cuts(self) -> tuple[Indices, Indices]:
        """For each new sample, its run and its number there, from 1."""
        counts = self.parts - 1
        return np.repeat(np.arange(len(counts)), counts), ranges(np.ones_like(counts), counts)


@dataclass(frozen=True, eq=False)
class Model:
    """The pair is the last axis of every array. Pairs are in order, but need not be all.

    A sample is in two pairs. It may change only if both are here, and in the same window, so that
    windows can be tried side by side and judged apart.
    """

    start: Indices  # the pair's first target
    stop: Indices  # one past its last
    window: Indices
    ends: Floats  # (4, d, pairs): P0, V0, P1 and V1
    held: Mask  # (4, pairs): which of those must not change
    sharp: Mask  # (2, pairs): whether its start and its end are corners or open ends
    anchored: Mask  # whether it starts at a sample that can neither go nor slide
    errors: Floats  # the worst miss, as a share of what is allowed
    measured: Floats  # how many of its targets are input points
    squares: Floats  # the sum of their squared misses
    noise: Floats  # how much of that sum changes from each point to the next

    def __len__(self) -> int:
        return len(self.start)

    def take(self, chosen: Mask | Indices) -> "Model":
        return Model(*(getattr(self, field.name)[..., chosen] for field in fields(self)))

    def merged(self, other: "Model") -> "Model":
        arrays = ([getattr(part, field.name) for part in (self, other)] for field in fields(self))
        both = Model(*(np.concatenate(parts, axis=-1) for parts in arrays))
        return both.take(np.argsort(both.start))

    def tiled(self, size: int, offset: int = 0) -> "Model":
        """In windows of up to `size` pairs, of which none reaches past an anchored sample."""
        starts = np.flatnonzero(self.anchored)
        counts = np.diff(starts, append=len(self))
        due = ranges(np.full(len(counts), offset), counts) % size == 0
        begins = self.anchored | (due & np.repeat(counts > size, counts))
        return replace(self, window=np.cumsum(begins) - 1)

    def windows(self) -> Regrouping:
        """Each window as it is."""
        first = np.flatnonzero(np.diff(self.window, prepend=-1))
        counts = np.diff(first, append=len(self))
        return Regrouping(first, first + counts - 1, counts)

    def totals(self, values: Floats | Mask | None = None, windows: int = 0) -> Floats:
        """By the number of the window, the sums of `values`, or else how many pairs it has."""
        return np.bincount(self.window, values, windows).astype(np.float64)

    def members(self) -> tuple[Indices, Indices, Indices]:
        """The targets of all pairs, the pair of each, and where each pair's begin among them."""
        counts = self.stop - self.start
        pair = np.repeat(np.arange(len(self)), counts)
        return ranges(self.start, counts), pair, np.cumsum(counts) - counts

    def links(self, targets: Targets) -> Links:
        wanted = targets.layout.following[self.stop - 1]
        following = np.searchsorted(self.start, wanted).clip(max=len(self) - 1)
        linked = (self.start[following] == wanted) & (self.window[following] == self.window)
        linked &= ~targets.layout.is_end[self.stop - 1]
        return Links(np.flatnonzero(linked), following[linked])

    def freedom(self, links: Links) -> Mask:
        """(3, pairs): which of P0, V0 and V1 each pair may change. The next one sets the rest."""
        linked = np.zeros(len(self), dtype=bool)
        linked[links.after] = True
        free: Mask = np.array([linked, linked | self.sharp[0], self.sharp[1]])
        return free & ~self.held[[P0, V0, V1]]

    def weld(self, links: Links) -> None:
        """Make the pairs before the links end as those after them start."""
        before, after = links
        smooth = ~self.sharp[0, after]
        self.sharp[1, before] = ~smooth
        for values in (self.ends, self.held):
            values[P1][..., before] = values[P0][..., after]
            values[V1][..., before[smooth]] = values[V0][..., after[smooth]]

    def divided(self, runs: Regrouping, cuts: Indices, points: Floats, tangents: Floats) -> "Model":
        """Only these runs, cut anew before the targets `cuts`, by samples that are free."""
        model, final = self.take(np.repeat(runs.first, runs.parts)), np.cumsum(runs.parts) - 1
        model.stop[final], model.sharp[1, final] = self.stop[runs.last], self.sharp[1, runs.last]
        model.ends[P1:, :, final] = self.ends[P1:, :, runs.last]
        model.held[P1:, final] = self.held[P1:, runs.last]

        run, number = runs.cuts()
        new = final[run] - runs.parts[run] + number + 1
        cuts = spread(runs, cuts, self.start[runs.first], self.stop[runs.last])
        model.start[new] = model.stop[new - 1] = cuts
        model.ends[P0][:, new], model.ends[V0][:, new] = points, tangents
        model.held[:P1, new] = model.sharp[0, new] = model.anchored[new] = False
        model.weld(Links(new - 1, new))
        return model

    def values_at_ends(self, targets: Targets, values: Floats) -> Floats:
        """(2, rows, pairs), from values at the targets. A sample that has slid lies between two."""
        after = np.array([self.start, targets.layout.following[self.stop - 1]])
        before = targets.layout.preceding[after]
        point, tangent = self.ends[::2].swapaxes(0, 1), self.ends[1::2].swapaxes(0, 1)
        gap = dot(targets.points[:, after] - targets.points[:, before], tangent)
        back = dot(targets.points[:, after] - point, tangent) / np.where(gap > 0, gap, np.inf)
        back = back.clip(0, 1) * ~self.sharp
        found: Floats = values[:, after] + back * (values[:, before] - values[:, after])
        return found.swapaxes(0, 1)


def spread(runs: Regrouping, cuts: Indices, start: Indices, stop: Indices) -> Indices:
    """The `cuts` of runs from `start` to `stop`, moved apart so that no part is empty."""
    (run, number), shifts = runs.cuts(), np.arange(len(cuts))
    inside = cuts.clip(start[run] + number, (stop - runs.parts)[run] + number)
    rising: Indices = np.maximum.accumulate(inside - shifts) + shifts
    return rising
