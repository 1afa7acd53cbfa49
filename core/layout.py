"""Which samples belong to which curve, when many curves share flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .vectors import Floats, Indices, Mask, ranges


@dataclass(frozen=True, eq=False)
class Layout:
    """Curves laid end to end: the number of samples in each, and whether it is closed."""

    counts: Indices
    closed: Mask
    numbers: Sequence[int] | None = None  # what the caller calls the curves, if there are several

    @classmethod
    def of(
        cls, counts: ArrayLike, closed: ArrayLike, numbers: Sequence[int] | None = None
    ) -> "Layout":
        return cls(np.asarray(counts, dtype=np.intp), np.asarray(closed, dtype=bool), numbers)

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def size(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def firsts(self) -> Indices:
        ends: Indices = self.counts.cumsum()
        return ends - self.counts

    @cached_property
    def lasts(self) -> Indices:
        return self.firsts + self.counts - 1

    @cached_property
    def curve(self) -> Indices:
        """The curve of each sample."""
        return np.arange(len(self)).repeat(self.counts)

    @cached_property
    def places(self) -> Indices:
        """The number of each sample within its curve."""
        return np.arange(self.size) - self.firsts[self.curve]

    @cached_property
    def following(self) -> Indices:
        """The sample after each sample. At an open end that is the sample itself."""
        following = np.arange(1, self.size + 1)
        following[self.lasts] = self._after_lasts
        return following

    @cached_property
    def _after_lasts(self) -> Indices:
        return np.where(self.closed, self.firsts, self.lasts)

    @cached_property
    def preceding(self) -> Indices:
        """The sample before each sample. At an open start that is the sample itself."""
        preceding = np.arange(-1, self.size - 1)
        preceding[self.firsts] = np.where(self.closed, self.lasts, self.firsts)
        return preceding

    @cached_property
    def is_start(self) -> Mask:
        """Whether each sample starts an open curve."""
        return self.mask(self.firsts[~self.closed])

    @cached_property
    def is_end(self) -> Mask:
        """Whether each sample ends an open curve."""
        return self.mask(self.lasts[~self.closed])

    @cached_property
    def pairs(self) -> tuple[Indices, Indices]:
        """The first and the second sample of each pair of neighbours."""
        first = (~self.is_end).nonzero()[0]
        return first, self.following[first]

    def chords(self, points: Floats) -> Floats:
        """From each of the (d, n) points to the following one; zero at an open end."""
        chords = np.empty(points.shape)
        np.subtract(points[:, 1:], points[:, :-1], out=chords[:, :-1])
        chords[:, self.lasts] = points.take(self._after_lasts, 1) - points.take(self.lasts, 1)
        return chords

    def bounds(self, values: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest of each curve's values, along the last axis."""
        low, high = (f.reduceat(values, self.firsts, axis=-1) for f in (np.minimum, np.maximum))
        return low, high

    def walk(self, shift: Indices, extra: Indices | Mask | int = 0) -> Indices:
        """The samples of each curve from its `shift` on: once around, and `extra` more."""
        steps = self.counts + extra
        return np.repeat(self.firsts, steps) + ranges(shift, steps) % np.repeat(self.counts, steps)

    def joined(self, places: Sequence[Indices]) -> Indices:
        """The samples that each curve lists by their places within it."""
        samples: Indices = np.concatenate(places)
        if len(self) == 1:
            return samples
        return samples + self.firsts.repeat([len(own) for own in places])

    def mask(self, samples: Indices) -> Mask:
        mask = np.zeros(self.size, dtype=bool)
        mask[samples] = True
        return mask

    def count_in_curves(self, samples: Indices) -> Indices:
        return np.bincount(self.curve[samples], minlength=len(self))

    def first_among(self, samples: Indices) -> Indices:
        """For each curve, where in it the first of these rising samples is; 0 if it has none."""
        curves, first = np.unique(self.curve[samples], return_index=True)
        places = np.zeros_like(self.counts)
        places[curves] = samples[first] - self.firsts[curves]
        return places

    def greatest(self, values: Floats) -> Indices:
        """The first sample of each curve with its greatest value."""
        is_greatest = values == np.maximum.reduceat(values, self.firsts)[self.curve]
        return self.firsts + self.first_among(np.flatnonzero(is_greatest))

    def spans(self) -> list[slice]:
        """The samples of each curve."""
        return list(map(slice, self.firsts.tolist(), (self.lasts + 1).tolist()))

    def name(self, *samples: int) -> str:
        """Samples of one curve in words, numbered as the caller numbers them."""
        curve = self.curve[samples[0]]
        numbers = " and ".join(str(sample - self.firsts[curve]) for sample in samples)
        words = f"samples {numbers}" if len(samples) > 1 else f"sample {numbers}"
        return words if self.numbers is None else f"{words} of curve {self.numbers[curve]}"
