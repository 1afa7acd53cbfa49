"""The facets of a mesh, and the slight folds between them.

A *facet* is the faces that lie together in one plane, and a *fold* is all the edges between two.

        onward[0]       fold       onward[1]
            |── width[0] ─|─ width[1] ──|
            |   facet 0   |   facet 1   |
"""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm, ranges, reject
from .surface import FLAT, Surface

# So many corners stand for a facet when its width is measured, and so many folds when the onward
# one is sought. Only planes have more, and those are found wide all the same.
_SAMPLES = 24


@dataclass(frozen=True, eq=False)
class FacetGraph:
    """Each facet has the number of its first face."""

    facet: Indices  # of each face
    is_lone: Mask  # the facets of one triangle, which would be plane on any surface
    fold: Indices  # of each edge, or −1
    angles: Floats  # of each fold
    sides: Indices  # its (2, n) facets
    widths: Floats  # how far those reach from it
    onward: Indices  # the fold that is most nearly opposite in each of them, or −1

    @classmethod
    def of(cls, surface: Surface, chosen: Mask) -> "FacetGraph":
        """With the folds of the `chosen` edges."""
        mesh, count = surface.mesh, len(surface.mesh.faces)
        facet = mesh.regions(surface.dihedrals < FLAT)
        is_lone = np.bincount(facet, mesh.faces.counts, count) == 3
        edges, *corners = mesh.hinges
        is_fold = (chosen & (surface.dihedrals >= FLAT))[edges]
        edges, faces = edges[is_fold], mesh.faces.curve[np.array(corners)[:, is_fold]]
        faces = np.where(facet[faces[0]] < facet[faces[1]], faces, faces[::-1])
        sides = facet[faces]
        _, firsts, numbers = np.unique(
            sides[0] * count + sides[1], return_index=True, return_inverse=True
        )
        fold = np.full(len(chosen), -1)
        fold[edges] = numbers
        edges, sides = edges[firsts], sides[:, firsts]

        # The top of a torus is in one plane by symmetry, but only as wide as its quads.
        in_strip = surface.is_quad & ~surface.flat
        piece = np.where(in_strip, count + mesh.regions(surface.diagonals), facet)
        across = _across(surface, piece, piece[faces[:, firsts]].ravel(), 2 * np.tile(edges, 2))
        across = across.reshape(3, 2, -1)
        is_convex = dot(across[:, 1], surface.normals[:, sides[0]]) < 0
        onward = _onward(sides, surface.directions[:, 2 * edges], is_convex, is_lone)
        return cls(facet, is_lone, fold, surface.dihedrals[edges], sides, norm(across), onward)

    def sags(self, widths: Floats) -> Floats:
        """Of each fold, at these widths. Lone triangles, being curved both ways, sag twice."""
        factors = np.where(self.is_lone[self.sides].any(axis=0), 2, 1)
        sags: Floats = factors * self.angles * widths / 8
        return sags

    def at_onward(self, folds: Mask) -> Mask:
        """For both sides of each fold, whether the onward fold is among these."""
        found: Mask = np.append(folds, False)[self.onward]
        return found

    def edges_of(self, folds: Mask) -> Mask:
        edges: Mask = np.append(folds, False)[self.fold]
        return edges


def _across(surface: Surface, facet: Indices, facets: Indices, halfedges: Indices) -> Floats:
    """From the line of each halfedge to the farthest corner of a facet beside it."""
    mesh = surface.mesh
    asking, corners = _members(facet[mesh.faces.curve], facets)
    starts = surface.points[:, mesh.vertex[halfedges]]
    offsets = surface.points[:, mesh.corner_vertex[corners]] - starts[:, asking]
    offsets = reject(offsets, surface.directions[:, halfedges[asking]])
    return offsets[:, _best(asking, norm(offsets), len(facets))]


def _onward(sides: Indices, directions: Floats, is_convex: Mask, is_lone: Mask) -> Indices:
    """A round surface goes on turning the same way, about much the same axis.

    Among lone triangles, which may lie any way on it, any other fold will do.
    """
    count, facets = sides.shape[1], sides.ravel()
    asking, others = _members(facets, facets)
    own, other = asking % max(count, 1), others % max(count, 1)
    alignment = abs(dot(directions[:, own], directions[:, other]))
    goes_on = (is_convex[own] == is_convex[other]) & (alignment > 0.5)
    scores = np.where((own != other) & (goes_on | is_lone[facets[asking]]), alignment, -1)
    best = _best(asking, scores, len(facets))
    return np.where(scores[best] >= 0, other[best], -1).reshape(2, -1)


def _members(group: Indices, asked: Indices) -> tuple[Indices, Indices]:
    """Each place in `asked`, paired with the items of the group there, or with a sample of them."""
    sizes = np.bincount(group)
    starts, sizes = (np.cumsum(sizes) - sizes)[asked], sizes[asked]
    counts = sizes.clip(max=_SAMPLES)
    asking = np.repeat(np.arange(len(asked)), counts)
    places = ranges(np.zeros_like(counts), counts) * sizes[asking] // counts[asking]
    return asking, np.argsort(group, kind="stable")[starts[asking] + places]


def _best(group: Indices, scores: Floats, count: int) -> Indices:
    """The item with the highest score in each group. The groups are in order, and none is empty."""
    if not count:
        return group
    starts = np.searchsorted(group, np.arange(count))
    is_best = np.flatnonzero(scores == np.maximum.reduceat(scores, starts)[group])
    return is_best[np.searchsorted(group[is_best], np.arange(count))]
