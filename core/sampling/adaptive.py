"""IHB that halves a pair only while its error is above a tolerance.

The halving goes depth first, in blocks that fit the processor's cache, and leaves a tree. That
tells where each new sample belongs, so nothing has to be sorted.
"""

from dataclasses import dataclass

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..layout import Layout
from ..schemes.blocks import in_blocks
from ..schemes.scheme import Scheme
from ..schemes.uniform import breakdown
from ..vectors import Floats, Indices
from .deviation import Measure

# Below this depth float64 cannot tell the halves of a pair apart.
DEEPEST = 52


@dataclass(frozen=True, eq=False)
class Pairs:
    """Parts of a bundle's pairs, each relative to the first point of the whole pair."""

    start: Floats
    end: Floats
    owner: Indices  # the sample at which the whole pair starts

    @classmethod
    def of(cls, bundle: Bundle, first: Indices) -> "Pairs":
        d, second = bundle.dimension, bundle.layout.following[first]
        start, end = bundle.samples.take(first, axis=1), bundle.samples.take(second, axis=1)
        end[:d] -= start[:d]
        start[:d] = 0
        if bundle.corners.size:
            end[d : 2 * d] = bundle.arriving(second)
        return cls(start, end, first)

    def __len__(self) -> int:
        return len(self.owner)

    def __getitem__(self, chosen: slice | Indices) -> "Pairs":
        if isinstance(chosen, slice):
            return Pairs(self.start[:, chosen], self.end[:, chosen], self.owner[chosen])
        start, end = self.start.take(chosen, axis=1), self.end.take(chosen, axis=1)
        return Pairs(start, end, self.owner[chosen])

    def errors(self, measure: Measure, d: int) -> Floats:
        start, end = self.start, self.end
        return measure.error(end[:d] - start[:d], start[d : 2 * d], end[d : 2 * d])

    def halves(self, scheme: Scheme) -> "Pairs":
        """All first halves, then all second ones."""
        count = len(self)
        samples = np.empty((len(self.start), 3 * count))
        samples[:, :count], samples[:, 2 * count :] = self.start, self.end
        scheme.fill_between(self.start, self.end, samples[:, count : 2 * count])
        return Pairs(samples[:, : 2 * count], samples[:, count:], np.tile(self.owner, 2))


@dataclass(frozen=True, eq=False)
class _Node:
    """What became of a block of pairs."""

    split: Indices  # those that were halved
    middles: Floats
    before: Indices  # how many pieces their first halves became
    branches: list[tuple[slice, "_Node"]]  # the same for blocks of the halves

    def write(self, samples: Floats, places: Indices) -> None:
        """Put the new samples in their places, given those at which the pairs start."""
        starts = places[self.split]
        middles = starts + self.before
        for row, values in zip(samples, self.middles, strict=True):
            row[middles] = values
        places = np.concatenate([starts, middles])
        for block, branch in self.branches:
            branch.write(samples, places[block])


@dataclass
class _Halving:
    bundle: Bundle
    scheme: Scheme
    measure: Measure
    tolerance: float
    max_points: float
    count: int

    def grow(self, pairs: Pairs, pieces: Indices, depth: int = 0) -> _Node | None:
        """Halve those of the pairs that need it, and note in `pieces` how many each becomes."""
        layout, d = self.bundle.layout, self.bundle.dimension
        errors = pairs.errors(self.measure, d)
        if not np.isfinite(errors).all():
            raise breakdown(layout, pairs.owner[np.isfinite(errors).argmin()])
        split = np.flatnonzero(errors > self.tolerance)
        if not split.size:
            return None
        if depth == DEEPEST:
            place = layout.name(pairs.owner[split[0]])
            raise HermiteError(f"the tolerance cannot be met near {place}")
        count = len(split)
        self.count += count
        if self.count > self.max_points:
            raise TooManyPointsError(self.count, self.max_points)

        halves = (pairs if count == len(pairs) else pairs[split]).halves(self.scheme)
        middles = halves.end[:, :count].copy()
        middles[:d] += self.bundle.points.take(halves.owner[:count], axis=1)
        in_halves = np.ones(2 * count, dtype=np.intp)
        branches = [
            (block, branch)
            for block in in_blocks(2 * count)
            if (branch := self.grow(halves[block], in_halves[block], depth + 1))
        ]
        pieces[split] = in_halves[:count] + in_halves[count:]
        return _Node(split, middles, in_halves[:count].copy(), branches)


def refine_adaptively(
    bundle: Bundle, scheme: Scheme, measure: Measure, tolerance: float, max_points: float = np.inf
) -> tuple[Bundle, Indices]:
    """The refined curves, and where the samples of `bundle` are in them."""
    layout, first = bundle.layout, bundle.layout.pairs[0]
    halving = _Halving(bundle, scheme, measure, tolerance, max_points, layout.size)
    pieces = np.ones(len(first), dtype=np.intp)
    roots = [
        (first[block], root)
        for block in in_blocks(len(first))
        if (root := halving.grow(Pairs.of(bundle, first[block]), pieces[block]))
    ]
    if not roots:
        return bundle, np.arange(layout.size)

    counts = np.ones(layout.size, dtype=np.intp)
    counts[first] = pieces
    places = np.cumsum(counts) - counts
    samples = np.empty((len(bundle.samples), halving.count))
    samples[:, places] = bundle.samples
    for owners, root in roots:
        root.write(samples, places[owners])
    fine = Layout(np.add.reduceat(counts, layout.firsts), layout.closed)
    return bundle.resampled(fine, samples, places[bundle.corners]), places
