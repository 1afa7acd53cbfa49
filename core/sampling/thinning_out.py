"""Drops the samples of a dense curve that the lines or cubics between the others make needless."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..bundle import Bundle
from ..schemes.blocks import in_blocks
from ..schemes.cubics import distance_to_cubic, power_form
from ..vectors import Floats, Indices, distance_to_segment, norm, ranges
from .deviation import cubic_error, is_gentle


class Segments(Enum):
    """What will join the samples that stay."""

    LINES = "lines"
    CUBICS = "cubics"
    LIMITS = "limits"  # IHB's limit curves, which may take twice the tolerance


@dataclass(frozen=True, eq=False)
class Thinning:
    """For stretches of open curves without corners, from one sample to a later one."""

    dense: Bundle
    travelled: Floats
    tolerance: float
    segments: Segments

    @classmethod
    def of(cls, dense: Bundle, tolerance: float, segments: Segments) -> "Thinning":
        travelled = np.zeros(dense.layout.size)
        if segments is not Segments.LINES:
            np.cumsum(norm(np.diff(dense.points)), out=travelled[1:])
        return cls(dense, travelled, tolerance, segments)

    def halve(self, start: Indices, stop: Indices, evenly: bool = False) -> tuple[Indices, Floats]:
        """Halve the stretches until each is near its line or cubic: the pieces' starts and misses.

        With `evenly`, one that has no sample half way is left as it is.
        """
        kept, misses = self.dense.layout.mask(start), np.zeros(self.dense.layout.size)
        while len(start):
            length = stop - start
            can_halve = (length > 1) & ~(evenly & (length % 2 == 1))
            misses[start[~can_halve]] = np.inf
            start, stop = start[can_halve], stop[can_halve]
            for block in in_blocks(len(start)):
                misses[start[block]] = self._misses(start[block], stop[block])
            strays = ~(misses[start] <= self.tolerance)
            start, stop = start[strays], stop[strays]
            middle = (start + stop) // 2
            kept[middle] = True
            start, stop = np.concatenate([start, middle]), np.concatenate([middle, stop])
        starts = np.flatnonzero(kept)
        return starts, misses[starts]

    def _misses(self, start: Indices, stop: Indices) -> Floats:
        """How far stretches leave their lines or cubics, or anything beyond the tolerance.

        That is infinite where their ends make a pair too poor to be refined again.
        """
        points, travelled = self.dense.points, self.travelled
        chord, v0, v1 = self.dense.between(start, stop)
        origin = points.take(start, axis=1)
        is_line = self.segments is Segments.LINES
        shape = chord if is_line else power_form(chord, v0, v1)
        begin, length = travelled[start], travelled[stop] - travelled[start]

        def distances(samples: Indices, stretch: Indices) -> Floats:
            target = points.take(samples, axis=1) - origin.take(stretch, axis=1)
            own = shape.take(stretch, axis=-1)
            if is_line:
                return distance_to_segment(target, own)
            share = (travelled[samples] - begin[stretch]) / length[stretch]
            return _distance_if_beyond(target, own, share, self.tolerance)

        # Most that stray do so half way, which spares a look at their other samples.
        misses = distances((start + stop) // 2, np.arange(len(start)))
        misses[~is_gentle(chord, v0, v1)] = np.inf
        if self.segments is Segments.LIMITS:
            misses[cubic_error(chord, v0, v1) > self.tolerance] = np.inf
        unchecked = np.flatnonzero((misses <= self.tolerance) & (stop - start > 2))
        misses[unchecked] = _furthest(distances, unchecked, start[unchecked], stop[unchecked])
        return misses


def _furthest(
    distances: Callable[[Indices, Indices], Floats],
    stretches: Indices,
    start: Indices,
    stop: Indices,
) -> Floats:
    """For each stretch, the greatest of the `distances` of the samples within it."""
    counts = stop - start - 1
    inner, stretch = ranges(start + 1, counts), np.repeat(stretches, counts)
    found = np.empty(len(inner))
    for block in in_blocks(len(inner)):
        found[block] = distances(inner[block], stretch[block])
    return np.maximum.reduceat(found, np.cumsum(counts) - counts)


def _distance_if_beyond(target: Floats, cubic: Floats, share: Floats, tolerance: float) -> Floats:
    """One step of the search clears nearly all targets, and the rest get the whole of it."""
    distances = distance_to_cubic(target, cubic, share, steps=1)
    beyond = np.flatnonzero(~(distances <= tolerance))
    if beyond.size:
        distances[beyond] = distance_to_cubic(target[:, beyond], cubic[..., beyond], share[beyond])
    return distances
