"""Where the new vertices of a cut go: on the surface through the old ones."""

from dataclasses import replace

import numpy as np

from ..schemes.between import on_curve, shares
from ..vectors import Floats, Indices, Mask, dot, norm, unit
from .cutting import Cut, triangle_steps
from .directions import cross
from .edge_tangents import halfedge_tangents
from .ellipsoids import Ellipsoids
from .patches import Side, fill_quads, fill_triangles
from .pinches import pinching_edges
from .quadrics import move_onto_quadrics
from .surface import FLAT, Surface
from .topology import any_in

# How far filling two triangles as a quad may slide a vertex, as a share of their diagonal. Less
# loses the exact quads of cones and spheres, and more drags textures along.
_LARGEST_SLIDE = 0.1
# Nor may it slide more than so many times as far as the quad bows, for a like reason. The
# normals of CAD fill triangles well enough.
_BOWS, _BOWS_FROM_CAD = 20, 3


def curved_points(cut: Cut, surface: Surface) -> Floats:
    """The (3, n) new vertices. A scaled sphere is cut as the sphere that it was."""
    stretches = Ellipsoids.of(surface)
    if (stretches.of_vertex < 0).all():
        return _on_surface(cut, surface)
    mesh = cut.mesh
    beside = cut.for_new(mesh.vertex[::2], mesh.corner_vertex[mesh.faces.firsts])
    spheres = replace(surface, points=stretches.apply(surface.points))
    return stretches.undo(_on_surface(cut, spheres), beside)


def _on_surface(cut: Cut, surface: Surface) -> Floats:
    mesh, tangents = cut.mesh, halfedge_tangents(surface)
    if (pinching := pinching_edges(surface, tangents)).any():
        surface = replace(surface, mesh=replace(mesh, marked=mesh.marked | pinching))
        tangents = halfedge_tangents(surface)
    new = _on_patches(cut, surface, tangents)
    move_onto_quadrics(surface, tangents, new, _faces_off(cut, surface.creases))
    return new


def _on_patches(cut: Cut, surface: Surface, tangents: Floats) -> Floats:
    """On the curves of the edges, and on the patches between those."""
    mesh = cut.mesh
    diagonals = _curved_split_quads(surface, tangents, cut.edges)
    around = mesh.quads_around(diagonals)
    needed = cut.edges | any_in(around >> 1, np.ones(around.shape, bool), len(cut.edges))
    curves = _EdgeCurves(surface, tangents, needed, cut.cuts)

    on_edges = curves.along(2 * np.flatnonzero(cut.edges)).points[:, 1:-1]
    in_quads = fill_quads(*map(curves.along, mesh.ahead[cut.quads]))
    in_triangles = fill_triangles(
        list(map(curves.along, mesh.ahead[cut.triangles])),
        surface.normals[:, mesh.faces.curve[cut.triangles[0]]],
    )
    if diagonals.size:
        grids = fill_quads(*map(curves.along, around))
        on_edges[..., np.cumsum(cut.edges)[diagonals] - 1] = grids[:, :: cut.cuts + 1]
        halves, quads, places = _halves(cut, diagonals, mesh.vertex[around])
        in_triangles[..., halves] = grids[:, places, quads]
    return cut.in_order(on_edges, in_quads, in_triangles)


def _faces_off(cut: Cut, creases: Mask) -> Indices:
    """A face that each new vertex is in or beside, or −1 if it is on a crease."""
    faces, beside = cut.mesh.faces, np.zeros(len(creases), dtype=np.intp)
    beside[cut.mesh.corner_edge] = faces.curve
    return cut.for_new(np.where(creases, -1, beside), np.arange(len(faces)))


def _halves(cut: Cut, diagonals: Indices, corners: Indices) -> tuple[Indices, Indices, Indices]:
    """The grid triangles that are half a quad, that quad, and their places in its grid."""
    quad_of = np.full(len(cut.edges), -1)
    quad_of[diagonals] = np.arange(len(diagonals))
    quads = quad_of[cut.mesh.corner_edge[cut.triangles]].max(axis=0)
    halves = np.flatnonzero(quads >= 0)
    is_at = cut.mesh.corner_vertex[cut.triangles[:, halves]] == corners[:, None, quads[halves]]
    column, row = (triangle_steps(cut.cuts).T @ (is_at[2] | is_at[k]) - 1 for k in (1, 3))
    return halves, quads[halves], column * cut.cuts + row


class _EdgeCurves:
    """The cuts of some edges. They are kept both ways round, as the faces need them."""

    def __init__(self, surface: Surface, tangents: Floats, edges: Mask, cuts: int) -> None:
        halfedges, vertex = 2 * np.flatnonzero(edges), surface.mesh.vertex
        p0, p1 = (
            surface.points.take(vertex[end], axis=1)[:, None] for end in (halfedges, halfedges + 1)
        )
        v0, v1 = (
            tangents.take(halfedges, axis=1)[:, None],
            -tangents.take(halfedges + 1, axis=1)[:, None],
        )
        points, directions = on_curve(p0, v0, p1, v1, shares(cuts)[:, None])
        forwards = Side(np.hstack([p0, points, p1]), np.hstack([v0, directions, v1]))
        self._sides = Side(*map(np.dstack, zip(forwards, forwards.reversed(), strict=True)))
        self._number = ((np.cumsum(edges) - 1)[:, None] + [0, len(halfedges)]).ravel()

    def along(self, halfedges: Indices) -> Side:
        return Side(*(each.take(self._number[halfedges], axis=2) for each in self._sides))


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
    is_convex, is_curved = (dot(turns, normals) > 0).all(axis=0), (slopes > FLAT).any(axis=0)
    # The middle of the diagonal goes to that of the quad.
    a, b, c, d = surface.points[:, surface.mesh.vertex[around]].swapaxes(0, 1)
    slides = norm(a - b + c - d) / 4
    bows = (slopes * surface.lengths[np.vstack([around, around])]).max(axis=0) / 4
    stays = slides <= np.minimum(
        _LARGEST_SLIDE * surface.lengths[2 * diagonals],
        (_BOWS_FROM_CAD if surface.from_cad else _BOWS) * bows,
    )
    chosen: Indices = diagonals[is_convex & is_curved & stays]
    return chosen
