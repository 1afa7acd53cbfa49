"""Drops the samples of a dense curve that the lines or cubics between the others make needless."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..bundle import Bundle
from ..vectors import Floats, Indices, Mask, dot, norm, ranges
from .blocks import in_blocks
from .cubics import distance_to_cubic, power_form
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

    def kept(self, start: Indices, stop: Indices) -> Mask:
        """Halve the stretches until each is near its line or cubic, and mark where they start."""
        kept = self.dense.layout.mask(start)
        while (long := stop - start > 1).any():
            start, stop = start[long], stop[long]
            split = np.concatenate([self.strays(start[b], stop[b]) for b in in_blocks(len(start))])
            start, stop = start[split], stop[split]
            middle = (start + stop) // 2
            kept[middle] = True
            start, stop = np.concatenate([start, middle]), np.concatenate([middle, stop])
        return kept

    def strays(self, start: Indices, stop: Indices) -> Mask:
        """Whether stretches leave the tolerance, or make pairs too poor to be refined again."""
        points, travelled = self.dense.points, self.travelled
        chord, v0, v1 = self.dense.between(start, stop)
        origin = points.take(start, axis=1)
        is_line = self.segments is Segments.LINES
        shape = chord if is_line else power_form(chord, v0, v1)

        def is_beyond(samples: Indices, stretch: Indices) -> Mask:
            target = points.take(samples, axis=1) - origin.take(stretch, axis=1)
            own = shape.take(stretch, axis=-1)
            if is_line:
                return ~(_distance_to_chord(target, own) <= self.tolerance)
            begin = travelled[start][stretch]
            share = (travelled[samples] - begin) / (travelled[stop][stretch] - begin)
            return _is_beyond_cubic(target, own, share, self.tolerance)

        # Most that stray do so half way, which spares a look at their other samples.
        strays = ~is_gentle(chord, v0, v1) | is_beyond((start + stop) // 2, np.arange(len(start)))
        if self.segments is Segments.LIMITS:
            strays |= cubic_error(chord, v0, v1) > self.tolerance
        doubtful = np.flatnonzero(~strays & (stop - start > 2))
        counts = (stop - start - 1)[doubtful]
        inner, stretch = ranges(start[doubtful] + 1, counts), np.repeat(doubtful, counts)
        for block in in_blocks(len(inner)):
            strays[stretch[block][is_beyond(inner[block], stretch[block])]] = True
        return strays


def _distance_to_chord(target: Floats, chord: Floats) -> Floats:
    return norm(target - (dot(target, chord) / dot(chord, chord)).clip(0, 1) * chord)


def _is_beyond_cubic(target: Floats, cubic: Floats, share: Floats, tolerance: float) -> Mask:
    """One step of the search clears nearly all targets, and the rest get the whole of it."""
    beyond = ~(distance_to_cubic(target, cubic, share, steps=1) <= tolerance)
    if beyond.any():
        distances = distance_to_cubic(target[:, beyond], cubic[..., beyond], share[beyond])
        beyond[beyond] = ~(distances <= tolerance)
    return beyond
