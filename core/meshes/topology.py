"""How the vertices, edges and faces of a mesh are joined.

Edge e has two *halfedges*, 2e and 2e + 1, which leave its first and its second vertex. So
`halfedge ^ 1` is the twin, which runs the other way. Unlike the usual ones they belong to no face,
so an edge may have any number of faces. A *corner* is a vertex of one face, between two halfedges:

      preceding corner ←── back ── corner ── ahead ──→ following corner
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..layout import Layout
from ..vectors import Floats, Indices, Mask


@dataclass(frozen=True, eq=False)
class Topology:
    """A mesh without its positions, which all shape keys share."""

    size: int  # the number of vertices
    vertex: Indices  # of each halfedge
    faces: Layout  # of the corners
    ahead: Indices  # the halfedge from each corner to the following one
    marked: Mask  # the edges that their owner wants sharp

    @classmethod
    def of(
        cls,
        size: int,
        edges: Indices,
        face_sizes: Indices,
        corner_vertices: Indices,
        corner_edges: Indices,
        marked: Mask,
    ) -> "Topology":
        """From arrays as Blender has them, with `edges` of shape (n, 2)."""
        vertex = edges.ravel()
        ahead = 2 * corner_edges + (vertex[2 * corner_edges] != corner_vertices)
        faces = Layout(face_sizes, np.ones(len(face_sizes), dtype=bool))
        return cls(size, vertex, faces, ahead, marked)

    @cached_property
    def halfedges(self) -> Indices:
        return np.arange(len(self.vertex))

    @cached_property
    def back(self) -> Indices:
        """The halfedge from each corner to the preceding one."""
        return self.ahead[self.faces.preceding] ^ 1

    @cached_property
    def corner_vertex(self) -> Indices:
        return self.vertex[self.ahead]

    @cached_property
    def corner_edge(self) -> Indices:
        return self.ahead >> 1

    @cached_property
    def valence(self) -> Indices:
        """How many edges each vertex has."""
        return np.bincount(self.vertex, minlength=self.size)

    @cached_property
    def face_count(self) -> Indices:
        """How many faces each edge has."""
        return np.bincount(self.corner_edge, minlength=len(self.marked))

    @cached_property
    def hinges(self) -> tuple[Indices, Indices, Indices]:
        """The edges that have two faces, and the corner in each face that the edge follows."""
        edges = np.flatnonzero(self.face_count == 2)
        one, other = _both(self.corner_edge, np.arange(self.faces.size), len(self.marked))
        return edges, one[edges], other[edges]

    @cached_property
    def beside(self) -> tuple[Indices, Indices]:
        """The two halfedges that share a corner with each halfedge, if its edge has two faces."""
        halfedges, others = np.append(self.ahead, self.back), np.append(self.back, self.ahead)
        return _both(halfedges, others, len(self.vertex))

    def count_at_vertices(self, halfedges: Mask) -> Indices:
        return np.bincount(self.vertex[halfedges], minlength=self.size)

    def vertices_of(self, edges: Mask) -> Mask:
        return any_in(self.vertex, np.repeat(edges, 2), self.size)

    def edges_of(self, faces: Mask) -> Mask:
        return any_in(self.corner_edge, faces[self.faces.curve], len(self.marked))

    def regions(self, joining: Mask) -> Indices:
        """For each face, the lowest one that can be reached from it across these edges."""
        edges, *corners = self.hinges
        one, other = (self.faces.curve[each[joining[edges]]] for each in corners)
        return components(one, other, len(self.faces))

    def faces_within(self, edges: Mask, sides: int) -> Indices:
        """The corners of the faces with so many sides, all among `edges`, as (sides, n)."""
        faces = self.faces
        corners: Indices = faces.firsts[~self.faces_of(~edges) & (faces.counts == sides)]
        return corners + np.arange(sides)[:, None]

    def faces_of(self, edges: Mask) -> Mask:
        return any_in(self.faces.curve, edges[self.corner_edge], len(self.faces))

    def near(self, vertices: Mask, steps: int) -> "Submesh":
        """The part within so many faces of these vertices."""
        faces, edges = np.zeros(len(self.faces), dtype=bool), np.zeros_like(self.marked)
        for _ in range(steps):
            if vertices.all():
                faces[:], edges[:] = True, True
                return Submesh(self, vertices, edges, faces, faces[self.faces.curve])
            faces = any_in(self.faces.curve, vertices[self.corner_vertex], len(faces))
            edges = self.edges_of(faces) | vertices[self.vertex[::2]] | vertices[self.vertex[1::2]]
            vertices = self.vertices_of(edges)
        vertex = (np.cumsum(vertices) - 1)[self.vertex[np.repeat(edges, 2)]]
        ahead = (np.cumsum(np.repeat(edges, 2)) - 1)[self.ahead[faces[self.faces.curve]]]
        layout = Layout(self.faces.counts[faces], self.faces.closed[faces])
        part = Topology(int(vertices.sum()), vertex, layout, ahead, self.marked[edges])
        return Submesh(part, vertices, edges, faces, faces[self.faces.curve])

    def quads_around(self, diagonals: Indices) -> Indices:
        """The halfedges that lead round the two triangles of each of these edges, as (4, n).

        The first leaves the edge's first vertex, and the third its second.
        """
        (first, last), (one, other) = (
            [side[halfedges] for side in self.beside]
            for halfedges in (2 * diagonals, 2 * diagonals + 1)
        )
        second = np.where(self.vertex[one ^ 1] == self.vertex[first ^ 1], one, other)
        return np.array([first, second ^ 1, one + other - second, last ^ 1])

    def chords(self, points: Floats) -> Floats:
        """From the vertex of each halfedge to its far end."""
        ends = points.take(self.vertex, axis=1)
        return ends.take(self.halfedges ^ 1, axis=1) - ends


class Submesh(NamedTuple):
    """A mesh of its own, and what it has of a larger one."""

    mesh: Topology
    vertices: Mask
    edges: Mask
    faces: Mask
    corners: Mask


def any_in(group: Indices, chosen: Mask, count: int) -> Mask:
    """Whether each of `count` groups has a chosen member."""
    found = np.zeros(count, dtype=bool)
    found[group[chosen]] = True
    return found


def total(group: Indices, values: NDArray[Any], count: int) -> NDArray[Any]:
    """The sum of the numbers, or of the (d, n) vectors, in each of `count` groups."""
    if values.ndim > 1:
        return np.array([total(group, row, count) for row in values])
    return np.bincount(group, values, count).astype(values.dtype)


def greatest(group: Indices, values: Floats, count: int) -> Floats:
    """The largest value in each of `count` groups, and at least zero."""
    found, order = np.zeros(count), np.argsort(values)
    found[group[order]] = values[order]
    return found.clip(min=0)


def _both(group: Indices, values: Indices, count: int) -> tuple[Indices, Indices]:
    """The two values of each group. They mean nothing for groups of another size."""
    one = np.zeros(count, dtype=np.intp)
    one[group] = values
    return one, total(group, values, count) - one


def rank_in_chains(following: Indices) -> tuple[Indices, Indices]:
    """For items that are linked into chains and rings: each one's first, and its place after it.

    `following` is −1 at the end of a chain. A ring begins at its lowest item. This is list ranking
    by pointer jumping, so the rounds are as many as the longest chain has binary digits.
    """
    count = len(following)
    items = np.arange(count)
    behind = items.copy()
    behind[following[following >= 0]] = items[following >= 0]
    first = np.where(behind == items, items - count, items)  # A chain's start beats every other.
    place, reach = np.zeros_like(items), 1
    while (better := np.flatnonzero(first[behind] < first)).size:
        first[better], place[better] = first[behind[better]], place[behind[better]] + reach
        behind, reach = behind[behind], 2 * reach
    return first % max(count, 1), place


def components(one: Indices, other: Indices, count: int) -> Indices:
    """For each of `count` items, the lowest one that the pairs join it to."""
    root = np.arange(count)
    while (apart := root[one] != root[other]).any():
        one, other = root[one[apart]], root[other[apart]]
        np.minimum.at(root, np.maximum(one, other), np.minimum(one, other))
        while ((higher := root[root]) != root).any():
            root = higher
    return root
