"""Fans: the corners around a vertex that no crease divides, and which so share a normal."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask, norm, ranges, unit
from .surface import Surface
from .topology import any_in, rank_in_chains

# Tangents that differ by less than this sine do not span a plane reliably. Less lets noise tilt
# the plane, and more leaves thin triangles without one.
DISTINCT = 0.1


@dataclass(frozen=True, eq=False)
class Fans:
    """Each fan has the number of its first corner, so most numbers name none."""

    of_corner: Indices
    is_closed: Mask  # whether it goes all the way round its vertex
    halfedges: Indices  # those inside a fan, but for diagonals
    of_halfedge: Indices  # for each of `halfedges`
    rims: Indices  # for each open fan the halfedges at its two sides, as (2, n)
    place: Indices  # of each corner, counted round its fan

    @classmethod
    def of(cls, surface: Surface, creases: Mask) -> "Fans":
        mesh = surface.mesh
        corners = np.flatnonzero(~creases[mesh.corner_edge])
        corner_of = np.full(len(mesh.vertex), -1)
        corner_of[mesh.ahead[corners]] = corners
        # Between flipped faces, both have the same halfedge ahead.
        corner_of[corner_of[mesh.halfedges ^ 1] < 0] = -1
        following = corner_of[mesh.back]
        fan, place = rank_in_chains(following)
        is_last = following < 0
        rims = np.array([mesh.ahead, mesh.back])
        rims[1, fan[is_last]] = mesh.back[is_last]
        halfedges = np.flatnonzero((corner_of >= 0) & np.repeat(~surface.diagonals, 2))
        is_closed = ~any_in(fan, is_last, len(fan))
        return cls(fan, is_closed, halfedges, fan[corner_of[halfedges]], rims, place)

    def __len__(self) -> int:
        return len(self.of_corner)

    def any(self, chosen: Mask) -> Mask:
        """Whether each fan has a chosen one among `halfedges`."""
        return any_in(self.of_halfedge, chosen, len(self))

    def pairs(self, chosen: Indices) -> tuple[Indices, Indices]:
        """Each of the chosen among `halfedges`, with every halfedge of its fan."""
        counts, fan = np.bincount(self.of_halfedge, minlength=len(self)), self.of_halfedge[chosen]
        places = ranges((np.cumsum(counts) - counts)[fan], counts[fan])
        by_fan = self.halfedges[np.argsort(self.of_halfedge)]
        return np.repeat(self.halfedges[chosen], counts[fan]), by_fan[places]

    def opposite(self) -> Indices:
        """For each corner, the one half way round its fan."""
        counts = np.bincount(self.of_corner, minlength=len(self))
        start, count = (np.cumsum(counts) - counts)[self.of_corner], counts[self.of_corner]
        in_order = np.argsort(start + self.place)
        opposite: Indices = in_order[start + (self.place + count // 2) % count]
        return opposite

    def longest(self, vectors: Floats) -> Floats:
        """For each fan the direction of its longest vector, or zero if all are short."""
        lengths = norm(vectors)
        order = np.flatnonzero(lengths > DISTINCT)
        order = order[np.argsort(-lengths[order], kind="stable")]
        fans, firsts = np.unique(self.of_halfedge[order], return_index=True)
        longest = np.zeros((3, len(self)))
        longest[:, fans] = unit(vectors[:, order[firsts]])
        return longest
