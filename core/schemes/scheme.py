"""One level of HB-LRm, of which IHB is the order 1.

The paper's Algorithm 1 is misprinted. This follows its text and the authors' program: insert the
average of each pair, then m − 1 times replace the sequence by the averages of its neighbours.
"""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask
from .average import AverageInto


@dataclass(frozen=True)
class Scheme:
    """HB-LR of some order, on blocks of shape (rows of a `Bundle`, samples, runs).

    The paper's sequences are infinite. Here a free end loses samples in every round, as in the
    authors' program, and a pinned end stays where it is.
    """

    order: int
    average: AverageInto
    dimension: int

    def step(self, block: Floats, pin_start: bool, pin_end: bool) -> Floats:
        rows, count, runs = block.shape
        fine = np.empty((rows, 2 * count - 1, runs))
        self.insert(block, fine)

        # Two rounds leave each sample in its place, so the ends can simply stay.
        for _ in range((self.order - 1) // 2):
            halves = self._averages(fine)
            self.fill_between(halves[:, :-1], halves[:, 1:], fine[:, 1:-1])
            fine = fine[:, 0 if pin_start else 1 : None if pin_end else -1]

        # A single round shifts the samples by half a gap. Two kept ones even that out.
        if self.order % 2 == 0 and not (pin_start and pin_end and fine.shape[1] == 3):
            halves = self._averages(fine)
            if pin_start:
                halves[:, :2] = fine[:, :2]
            if pin_end:
                halves[:, -2:] = fine[:, -2:]
            fine = halves
        return fine

    def insert(self, block: Floats, into: Floats) -> None:
        """A level of IHB. The last sample is left out if there is no room for it."""
        into[:, ::2] = block[:, : (into.shape[1] + 1) // 2]
        self.fill_between(block[:, :-1], block[:, 1:], into[:, 1::2])

    def count_after(self, counts: Indices, pin_start: Mask, pin_end: Mask, levels: int) -> Floats:
        """How many samples runs have after `levels` steps, as floats, which cannot overflow."""
        free_ends = 2 - pin_start.astype(int) - pin_end
        result = counts.astype(np.float64)
        for _ in range(levels):
            result = 2 * result - 1 - (self.order - 1) // 2 * free_ends
            if self.order % 2 == 0:
                result -= (free_ends > 0) | (result > 3)
        return result

    def lead_after(self, counts: Indices, levels: int) -> Indices:
        """How many samples come before a closed curve's first corner after `levels` steps.

        Each round moves the seam on by half a gap, as without corners, until it meets that one.
        """
        for _ in range(levels):
            counts = np.maximum(2 * counts - (self.order - 1) // 2, 0)
            if self.order % 2 == 0:
                counts = counts - (counts > 1)
        return counts

    def fill_between(self, first: Floats, second: Floats, into: Floats) -> None:
        """Average samples. Attributes take the plain mean, which cannot overshoot."""
        d = self.dimension
        out = into[:d], into[d : 2 * d]
        self.average(first[:d], first[d : 2 * d], second[:d], second[d : 2 * d], out=out)
        if len(into) > 2 * d:
            into[2 * d :] = 0.5 * (first[2 * d :] + second[2 * d :])

    def _averages(self, block: Floats) -> Floats:
        averages = np.empty(block[:, 1:].shape)
        self.fill_between(block[:, :-1], block[:, 1:], averages)
        return averages
