"""The guide: a chain of short steps on the ground, which is moved until it is the curve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm
from .ground import Ground, mean_normals

# Each span has the steps of this many levels. More follow a rough surface better, but take longer.
LEVELS = 4
STEPS = 2**LEVELS


@dataclass(frozen=True, eq=False)
class Guide:
    """Points of one or more spans. A span joins two samples, and has its own copy of both.

        span      0               1
        places    0 … ½ … 1       2 … 2½ … 3

    So a place is twice the span's number plus a share of it, which comes from halving.
    """

    places: Floats
    points: Floats
    normals: Floats

    @cached_property
    def span(self) -> Indices:
        return self.places.astype(np.intp) // 2

    @cached_property
    def shares(self) -> Floats:
        return self.places - 2 * self.span

    @cached_property
    def firsts(self) -> Indices:
        return np.flatnonzero(self.shares == 0)

    @cached_property
    def lasts(self) -> Indices:
        return np.flatnonzero(self.shares == 1)

    @cached_property
    def ends(self) -> Indices:
        return np.array([self.firsts, self.lasts])

    @cached_property
    def steps(self) -> Indices:
        """The points at which a step starts."""
        return np.flatnonzero(self.shares < 1)

    @cached_property
    def widths(self) -> Floats:
        """The share of its span that the step from each point has. It is negative at an end."""
        return np.diff(self.shares, append=0)

    @cached_property
    def gaps(self) -> Floats:
        """From each point to the next of its span."""
        return np.where(self.shares < 1, np.append(norm(np.diff(self.points)), 0), 0)

    @cached_property
    def lengths(self) -> Floats:
        """Of each span, by its number."""
        return np.bincount(self.span, self.gaps).astype(np.float64)

    @cached_property
    def sizes(self) -> Floats:
        """What tolerances are shares of: each span's chord, unless it goes a long way round."""
        chords = norm(self.points[:, self.lasts] - self.points[:, self.firsts])
        return np.maximum(chords, self.lengths / 3)

    def on_level(self, level: int) -> Mask:
        """Which points are those of so many levels."""
        return np.equal(self.shares * 2.0**level % 1, 0)

    def __getitem__(self, chosen: Mask | Indices) -> "Guide":
        return Guide(self.places[chosen], self.points[:, chosen], self.normals[:, chosen])

    def without(self, points: Indices) -> "Guide":
        return self[np.delete(np.arange(len(self.places)), points)] if points.size else self

    def merged(self, other: "Guide") -> "Guide":
        places = np.append(self.places, other.places)
        points = np.hstack([self.points, other.points])
        normals = np.hstack([self.normals, other.normals])
        return Guide(places, points, normals)[np.argsort(places, kind="stable")]

    def with_spans(self, other: "Guide", spans: Mask) -> "Guide":
        """With these spans taken from another guide."""
        return self[~spans[self.span]].merged(other[spans[other.span]])

    def aims(self, steps: Indices) -> tuple[Floats, Floats]:
        """Half way along steps, over the tent that their ends' tangent planes make, and its normal.

        Across an edge that is on the surface, and on a sphere or cylinder right above the middle.
        """
        start, end = self.points[:, steps], self.points[:, steps + 1]
        before, after = self.normals[:, steps], self.normals[:, steps + 1]
        chord, upwards = end - start, mean_normals(before, after)
        ridge = dot(after - before, chord) / np.maximum(norm(before + after), 0.5)
        height = np.sign(ridge) * np.maximum(np.abs(ridge) - np.abs(dot(chord, upwards)), 0)
        return (start + end + height * upwards) / 2, upwards

    def halved(self, ground: Ground, steps: Indices, bulges: Floats | float = 0.0) -> "Guide":
        """With a point on the ground in the middle of each of these steps."""
        aims, upwards = self.aims(steps)
        points, normals = ground.land_on_side(aims + bulges, upwards, self.gaps[steps] / 2)
        return self.merged(Guide(self.middles(steps), points, normals))

    def middles(self, steps: Indices) -> Floats:
        return (self.places[steps] + self.places[steps + 1]) / 2
