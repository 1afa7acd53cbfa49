"""The new vertices that cutting edges makes: their numbers, and their places while all is flat."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..schemes.between import shares
from ..vectors import Floats, Indices, Mask
from .topology import Topology


@dataclass(frozen=True, eq=False)
class Cut:
    """Some edges, each cut `cuts` times. A quad or triangle of such edges becomes a grid.

    New vertices are in the order in which Blender's Subdivide makes them: edge by edge, and then
    the grids from the last face to the first.
    """

    mesh: Topology
    edges: Mask
    cuts: int

    @cached_property
    def count(self) -> int:
        return self.count_on_edges + int(self.grid_sizes.sum())

    @cached_property
    def count_on_edges(self) -> int:
        return int(self.edges.sum()) * self.cuts

    @cached_property
    def quads(self) -> Indices:
        """The corners of the quads that become grids, as (4, n)."""
        return self.mesh.faces_within(self.edges, 4)

    @cached_property
    def triangles(self) -> Indices:
        """Likewise, as (3, n)."""
        return self.mesh.faces_within(self.edges, 3)

    @cached_property
    def grid_sizes(self) -> Indices:
        """How many new vertices are inside each face."""
        faces = self.mesh.faces
        sizes = np.zeros_like(faces.counts)
        sizes[faces.curve[self.quads[0]]] = self.cuts**2
        sizes[faces.curve[self.triangles[0]]] = self.cuts * (self.cuts - 1) // 2
        return sizes

    def along(self, halfedges: Indices) -> Indices:
        """The new vertices on halfedges that are cut, as (cuts, n)."""
        steps = np.arange(self.cuts)[:, None]
        starts: Indices = self._edge_starts[halfedges >> 1]
        return starts + np.where(halfedges & 1, steps[::-1], steps)

    def inside(self, corners: Indices) -> Indices:
        """The new vertices inside some of the `quads`, or of the `triangles`, as (in each, n)."""
        size = self.cuts**2 if len(corners) == 4 else self.cuts * (self.cuts - 1) // 2
        starts: Indices = self.grid_starts[self.mesh.faces.curve[corners[0]]]
        return np.arange(size)[:, None] + starts

    def flat(self, points: Floats) -> Floats:
        """The new vertices where Blender's Subdivide puts them."""
        share = shares(self.cuts)
        ends = points.take(self.mesh.vertex.reshape(-1, 2)[self.edges].T, axis=1)
        quads, triangles = (
            points.take(self.mesh.corner_vertex[corners], axis=1)
            for corners in (self.quads, self.triangles)
        )
        u, v = np.repeat(share, self.cuts), np.tile(share, self.cuts)
        return self.in_order(
            np.array([1 - share, share]).T @ ends,
            np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]).T @ quads,
            triangle_steps(self.cuts).T / (self.cuts + 1) @ triangles,
        )

    def moved(self, flat: Floats, moves: Floats) -> Floats:
        """All vertices, old and new, once the new ones have made these moves."""
        points = flat.copy()
        points[:, self.mesh.size :] += moves
        return points

    def for_new(self, of_edges: NDArray[Any], of_faces: NDArray[Any]) -> NDArray[Any]:
        """For each new vertex, the value of the edge or face that it is in."""
        on_edges = np.repeat(of_edges[self.edges], self.cuts)
        return np.append(on_edges, np.repeat(of_faces, self.grid_sizes)[::-1])

    def in_order(self, on_edges: Floats, in_quads: Floats, in_triangles: Floats) -> Floats:
        """One (3, n) array from three of the shape (3, points in each, edges or faces)."""
        points = np.empty((3, self.count))
        points[:, : self.count_on_edges] = on_edges.swapaxes(1, 2).reshape(3, -1)
        points[:, self.inside(self.quads)] = in_quads
        points[:, self.inside(self.triangles)] = in_triangles
        return points

    def numbers_in(self, other: "Cut", halfedge: Indices, face: Indices) -> Indices:
        """The same new vertices in the cut of a mesh that has these halfedges and faces as ours.

        Those of a face −1 get −1.
        """
        on_edges = other.along(halfedge[::2][self.edges]).T.ravel()
        owner = np.repeat(np.arange(len(face)), self.grid_sizes)[::-1]
        place = np.arange(self.count_on_edges, self.count) - self.grid_starts[owner]
        starts = np.append(other.grid_starts, -self.count)[face[owner]]
        return np.append(on_edges, np.maximum(starts + place, -1))

    @cached_property
    def grid_starts(self) -> Indices:
        """The first new vertex inside each face."""
        return self.count - np.cumsum(self.grid_sizes)

    @cached_property
    def _edge_starts(self) -> Indices:
        return (np.cumsum(self.edges) - 1) * self.cuts


def triangle_steps(cuts: int) -> Indices:
    """The barycentric coordinates of the inner points, times cuts + 1, as (3, n).

    They are in rows from the last corner to the first side, each in the direction of that side.
    """
    row, place = np.tril_indices(cuts, -1)
    return np.array([row - place, place + 1, cuts - row])
