"""A span is the part of a curve between two neighbouring samples. Up is the last axis."""

from typing import NamedTuple

import numpy as np

from ..schemes.between import on_curve
from ..vectors import Floats, angle, norm, perpendicular, unit

# Enough arcs for a cable that turns back at both ends and in the middle. More only cost points.
PIECES = 24
EVEN = np.linspace(0, 1, PIECES + 1)[:, None]
# A held cable bends most near its ends, so the pieces there are half as long.
GRADED = EVEN - np.sin(2 * np.pi * EVEN) / (4 * np.pi)
_ROUNDING = 1e-6  # what float32 points leave of a direction that should be upright


class Spans(NamedTuple):
    """Samples along each of m spans, from end to end."""

    offsets: Floats  # (d, PIECES + 1, m): from the span's start
    tangents: Floats
    arc_length: Floats  # (PIECES + 1, m)

    @classmethod
    def of(cls, chords: Floats, leaving: Floats, arriving: Floats) -> "Spans":
        """The IHB curves of (d, m) pairs."""
        shape = (len(chords), PIECES + 1, chords.shape[1])
        v0, end, v1 = (np.broadcast_to(a[:, None], shape) for a in (leaving, chords, arriving))
        offsets, tangents = on_curve(np.zeros(shape), v0, end, v1, GRADED)
        pieces = norm(np.diff(offsets, axis=1)) / np.sinc(half_turns(tangents) / np.pi)
        return cls(offsets, tangents, np.vstack([0 * pieces[0], pieces.cumsum(axis=0)]))

    @property
    def chords(self) -> Floats:
        return self.offsets[:, -1]

    @property
    def lengths(self) -> Floats:
        lengths: Floats = self.arc_length[-1]
        return lengths

    @property
    def shares(self) -> Floats:
        """How much of its span's length lies before each sample."""
        return self.arc_length / self.lengths


def half_turns(tangents: Floats) -> Floats:
    """Half of the angle through which each piece turns."""
    return angle(tangents[:, :-1], tangents[:, 1:]) / 2


def up_like(vectors: Floats) -> Floats:
    up = np.zeros_like(vectors)
    up[-1] = 1
    return up


def side_of(across: Floats, axis: Floats) -> Floats:
    """The direction of `across`, or where that is only rounding, a fixed one square to `axis`."""
    return np.where(norm(across) > _ROUNDING, unit(across), perpendicular(axis))
