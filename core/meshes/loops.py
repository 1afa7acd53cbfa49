"""Edge loops: the runs of edges that stand for one curve."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Indices, Mask, dot
from .surface import Surface
from .topology import Topology, any_in, rank_in_chains, total


class Loops(NamedTuple):
    """Every edge that has a length lies in one loop, which may be that edge alone."""

    layout: Layout
    vertex: Indices  # of each sample
    ahead: Indices  # the halfedge from each sample to the following one; meaningless at an open end


def find_loops(surface: Surface) -> Loops:
    mesh = surface.mesh
    # A halfedge is also its edge walked away from its vertex, so each loop is found both ways.
    following = _continuations(surface)[mesh.halfedges ^ 1]
    first, place = rank_in_chains(following)
    halfedges = np.flatnonzero((first < first[mesh.halfedges ^ 1]) & (surface.lengths > 0))
    starts = halfedges[place[halfedges] == 0]
    loop = np.searchsorted(starts, first[halfedges])
    is_open = any_in(loop, following[halfedges] < 0, len(starts))
    layout = Layout(np.bincount(loop, minlength=len(starts)) + is_open, ~is_open)

    ahead = np.zeros(layout.size, dtype=np.intp)
    ahead[layout.firsts[loop] + place[halfedges]] = halfedges
    ahead[layout.is_end] = ahead[layout.lasts[is_open] - 1] ^ 1
    return Loops(layout, mesh.vertex[ahead], ahead)


def _continuations(surface: Surface) -> Indices:
    """The halfedge in which a loop goes on from each halfedge, or −1.

    A loop crosses a vertex of four edges, runs along the bar of a T, and follows a crease that does
    not branch. It never crosses a barrier. Loose edges join only each other.
    """
    mesh = surface.mesh
    vertex, halfedges = mesh.vertex, mesh.halfedges
    is_loose = np.repeat(mesh.face_count == 0, 2)
    is_side = ~is_loose & np.repeat(~surface.diagonals, 2)
    is_crease = np.repeat(surface.creases, 2) & is_side
    is_barrier = np.repeat(surface.barriers, 2) & is_side

    onward = _across_vertices(surface, is_side)
    one, other = _bars(surface)
    onward[one], onward[other] = other, one
    if surface.moving is not None:
        one, other = _through_triangles(surface, surface.moving)
        onward[one] = other
    barriers = mesh.count_at_vertices(is_barrier)[vertex]
    onward[barriers > is_barrier.astype(int) + is_barrier[onward]] = -1
    for line in (is_crease, is_loose):
        if line.any():
            goes_on = line & (mesh.count_at_vertices(line) == 2)[vertex]
            onward = np.where(goes_on, _sum_of_others(mesh, line), onward)

    # Two fans that touch in a vertex only look like a crossing.
    is_valid = (onward >= 0) & (onward < len(halfedges)) & (onward != halfedges)
    is_valid &= surface.lengths > 0
    onward[~is_valid] = -1
    is_mutual = (onward[onward] == halfedges) & (vertex[onward] == vertex)
    return np.where(is_valid & is_mutual, onward, -1)


def _across_vertices(surface: Surface, is_side: Mask) -> Indices:
    """The halfedge opposite each side, where its vertex has two or four sides, or else −1."""
    mesh = surface.mesh
    # The halfedge opposite is the one that is not beside. A diagonal passes that on to the next.
    beside = np.add(*mesh.beside)
    diagonals = np.flatnonzero(np.repeat(surface.diagonals, 2))
    for side in mesh.beside:
        np.add.at(beside, side[diagonals], beside[diagonals] - side[diagonals] - diagonals)
    sides = mesh.count_at_vertices(is_side)
    has_quad = mesh.count_at_vertices(np.repeat(surface.in_quad, 2)) > 0  # Or else it is a pole.
    on_border = mesh.count_at_vertices(is_side & np.repeat(mesh.face_count != 2, 2)) > 0
    is_crossing = ((sides == 4) & has_quad & ~on_border)[mesh.vertex]
    is_midway = (sides == 2)[mesh.vertex]
    onward = _sum_of_others(mesh, is_side) - beside * is_crossing
    return np.where(is_side & (is_crossing | is_midway), onward, -1)


def _sum_of_others(mesh: Topology, among: Mask) -> Indices:
    """The sum of the other halfedges at each one's vertex. If only one is left, that names it."""
    at_vertices = total(mesh.vertex[among], mesh.halfedges[among], mesh.size)
    sums: Indices = at_vertices[mesh.vertex] - mesh.halfedges
    return sums


def _bars(surface: Surface) -> tuple[Indices, Indices]:
    """The two halfedges across each T, where a cut has ended in the side of a face."""
    mesh = surface.mesh
    sides = mesh.faces.counts[mesh.faces.curve]
    may_be_cut = sides > 4
    if surface.moving is not None:  # A triangle with a cut side is a quad.
        is_straight = (
            dot(surface.directions[:, mesh.ahead], surface.directions[:, mesh.back]) < -0.9
        )
        may_be_cut |= (sides == 4) & is_straight & surface.moving[mesh.corner_vertex]
    corners = np.flatnonzero(may_be_cut)
    vertex, one, other = mesh.corner_vertex[corners], mesh.ahead[corners], mesh.back[corners]
    is_bar = np.bincount(vertex, minlength=mesh.size)[vertex] == 1
    is_bar &= mesh.valence[vertex] == 3
    is_bar &= dot(surface.directions[:, one], surface.directions[:, other]) < -0.5
    return one[is_bar], other[is_bar]


def _through_triangles(surface: Surface, moving: Mask) -> tuple[Indices, Indices]:
    """The halfedges where a row of triangles may go on, and the straightest way on from each.

    It crosses a vertex of six triangles, and a moving one between three triangles and the rest.
    """
    mesh = surface.mesh
    is_triangle = (mesh.faces.counts == 3)[mesh.faces.curve]
    count = np.bincount(mesh.corner_vertex[is_triangle], minlength=mesh.size)
    is_open = mesh.vertices_of((mesh.face_count != 2) | surface.diagonals)
    is_crossed = (((count == 6) & (mesh.valence == 6)) | ((count == 3) & moving)) & ~is_open
    corners = np.flatnonzero(is_triangle & is_crossed[mesh.corner_vertex])
    halfedges = np.union1d(mesh.ahead[corners], mesh.back[corners])
    halfedges = halfedges[np.argsort(mesh.vertex[halfedges], kind="stable")]
    _, firsts, counts = np.unique(mesh.vertex[halfedges], return_index=True, return_counts=True)
    rivals = np.repeat(firsts, counts) + np.arange(6)[:, None] % np.repeat(counts, counts)
    directions = surface.directions[:, halfedges]
    straightest = dot(directions[:, None], directions[:, rivals]).argmin(axis=0)
    return halfedges, halfedges[rivals[straightest, np.arange(len(halfedges))]]
