"""Where the new vertices go when edges are cut."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..schemes.between import on_curve, shares
from ..vectors import Floats, Indices, Mask, dot, unit
from .geometry import cross
from .patches import Side, fill_quads, fill_triangles, triangle_steps
from .pinches import pinching_edges
from .quadrics import move_onto_quadrics
from .spokes import spoke_tangents
from .stretches import Stretches
from .surface import FLAT, Surface
from .topology import Topology, any_in

# The mesh beyond this many faces from a cut has no say in it, and so costs no time.
REACH = 12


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
        return int(self.edges.sum()) * self.cuts + int(self._grid_sizes.sum())

    def curved(self, shapes: Sequence[Floats], sharp_angle: float) -> list[Floats]:
        """For each shape of (3, n) old points, the new vertices on the surface through them."""
        part, vertices, edges = self.mesh.near(self.mesh.vertices_of(self.edges), REACH)
        cut = Cut(part, self.edges[edges], self.cuts)
        # Most shape keys leave most of the mesh as it is.
        known: dict[bytes, Floats] = {}
        results = []
        for shape in shapes:
            points = shape.compress(vertices, axis=1)
            if (key := points.tobytes()) not in known:
                known[key] = cut._on_shape(Surface(part, points, sharp_angle))
            results.append(known[key])
        return results

    def _on_shape(self, surface: Surface) -> Floats:
        """A scaled sphere is cut as the sphere that it was."""
        stretches = Stretches.of(surface)
        if (stretches.of_vertex < 0).all():
            return self._on_surface(surface)
        mesh = self.mesh
        beside = self._for_new(mesh.vertex[::2], mesh.corner_vertex[mesh.faces.firsts])
        spheres = replace(surface, points=stretches.apply(surface.points))
        return stretches.undo(self._on_surface(spheres), beside)

    def _on_surface(self, surface: Surface) -> Floats:
        mesh, tangents = self.mesh, spoke_tangents(surface)
        if (pinching := pinching_edges(surface, tangents)).any():
            surface = replace(surface, mesh=replace(mesh, marked=mesh.marked | pinching))
            tangents = spoke_tangents(surface)
        split = _curved_split_quads(surface, tangents, self.edges)
        around = mesh.quads_around(split)
        needed = self.edges | any_in(around >> 1, np.ones(around.shape, bool), len(self.edges))
        curves = _EdgeCurves(surface, tangents, needed, self.cuts)

        on_edges = curves.along(2 * np.flatnonzero(self.edges)).points[:, 1:-1]
        in_quads = fill_quads(*map(curves.along, mesh.ahead[self._quads]))
        in_triangles = fill_triangles(
            list(map(curves.along, mesh.ahead[self._triangles])),
            surface.normals[:, mesh.faces.curve[self._triangles[0]]],
        )
        if split.size:
            grids = fill_quads(*map(curves.along, around))
            on_edges[..., np.cumsum(self.edges)[split] - 1] = grids[:, :: self.cuts + 1]
            halves, quads, places = self._halves(split, mesh.vertex[around])
            in_triangles[..., halves] = grids[:, places, quads]
        new = self._in_order(on_edges, in_quads, in_triangles)
        move_onto_quadrics(surface, tangents, new, self._faces_off(surface.seams))
        return new

    def flat(self, points: Floats) -> Floats:
        """The new vertices where Blender's Subdivide puts them."""
        share = shares(self.cuts)
        ends = points[:, self.mesh.vertex.reshape(-1, 2)[self.edges].T]
        quads, triangles = (
            points[:, self.mesh.corner_vertex[corners]]
            for corners in (self._quads, self._triangles)
        )
        u, v = np.repeat(share, self.cuts), np.tile(share, self.cuts)
        return self._in_order(
            np.array([1 - share, share]).T @ ends,
            np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]).T @ quads,
            triangle_steps(self.cuts).T / (self.cuts + 1) @ triangles,
        )

    @cached_property
    def _quads(self) -> Indices:
        return self.mesh.faces_within(self.edges, 4)

    @cached_property
    def _triangles(self) -> Indices:
        return self.mesh.faces_within(self.edges, 3)

    @cached_property
    def _grid_sizes(self) -> Indices:
        faces = self.mesh.faces
        sizes = np.zeros_like(faces.counts)
        sizes[faces.curve[self._quads[0]]] = self.cuts**2
        sizes[faces.curve[self._triangles[0]]] = self.cuts * (self.cuts - 1) // 2
        return sizes

    def _faces_off(self, seams: Mask) -> Indices:
        """A face that each new vertex is in or beside, or −1 if it is on a seam."""
        faces, beside = self.mesh.faces, np.zeros(len(seams), dtype=np.intp)
        beside[self.mesh.corner_edge] = faces.curve
        return self._for_new(np.where(seams, -1, beside), np.arange(len(faces)))

    def _for_new(self, of_edges: Indices, of_faces: Indices) -> Indices:
        """For each new vertex, the value of the edge or face that it is in."""
        on_edges = np.repeat(of_edges[self.edges], self.cuts)
        return np.append(on_edges, np.repeat(of_faces, self._grid_sizes)[::-1])

    def _halves(self, diagonals: Indices, corners: Indices) -> tuple[Indices, Indices, Indices]:
        """The grid triangles that are half a quad, that quad, and their places in its grid."""
        quad_of = np.full(len(self.edges), -1)
        quad_of[diagonals] = np.arange(len(diagonals))
        quads = quad_of[self.mesh.corner_edge[self._triangles]].max(axis=0)
        halves = np.flatnonzero(quads >= 0)
        is_at = (
            self.mesh.corner_vertex[self._triangles[:, halves]] == corners[:, None, quads[halves]]
        )
        column, row = (triangle_steps(self.cuts).T @ (is_at[2] | is_at[k]) - 1 for k in (1, 3))
        return halves, quads[halves], column * self.cuts + row

    def _in_order(self, on_edges: Floats, in_quads: Floats, in_triangles: Floats) -> Floats:
        """One (3, n) array from three of the shape (3, points in each, edges or faces)."""
        points = np.empty((3, self.count))
        points[:, : on_edges[0].size] = on_edges.swapaxes(1, 2).reshape(3, -1)
        starts = self.count - np.cumsum(self._grid_sizes)
        for corners, inner in ((self._quads, in_quads), (self._triangles, in_triangles)):
            places = starts[self.mesh.faces.curve[corners[0]]] + np.arange(inner.shape[1])[:, None]
            points[:, places] = inner
        return points


class _EdgeCurves:
    """The cuts of some edges. They are kept both ways round, as the faces need them."""

    def __init__(self, surface: Surface, tangents: Floats, edges: Mask, cuts: int) -> None:
        spokes, vertex = 2 * np.flatnonzero(edges), surface.mesh.vertex
        p0, p1 = (surface.points.take(vertex[end], axis=1)[:, None] for end in (spokes, spokes + 1))
        v0, v1 = tangents.take(spokes, axis=1)[:, None], -tangents.take(spokes + 1, axis=1)[:, None]
        points, directions = on_curve(p0, v0, p1, v1, shares(cuts)[:, None])
        forwards = Side(np.hstack([p0, points, p1]), np.hstack([v0, directions, v1]))
        self._sides = Side(*map(np.dstack, zip(forwards, forwards.reversed(), strict=True)))
        self._number = ((np.cumsum(edges) - 1)[:, None] + [0, len(spokes)]).ravel()

    def along(self, spokes: Indices) -> Side:
        return Side(*(each.take(self._number[spokes], axis=2) for each in self._sides))


def _curved_split_quads(surface: Surface, tangents: Floats, edges: Mask) -> Indices:
    """The diagonals among `edges` whose quad is convex and does not stay in its plane.

    Such a pair of triangles is filled as the quad, since no single curve follows a helix.
    """
    diagonals = np.flatnonzero(surface.diagonals & edges)
    around = surface.mesh.quads_around(diagonals)
    sides = surface.directions[:, around]
    turns = cross(sides, np.roll(sides, 1, axis=1))
    normals = unit(turns.sum(axis=1))[:, None]
    slopes = abs(dot(tangents[:, np.vstack([around, around ^ 1])], normals))
    chosen: Indices = diagonals[(dot(turns, normals) > 0).all(axis=0) & (slopes > FLAT).any(axis=0)]
    return chosen
