"""Edge loops: the runs of edges that stand for one curve."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Indices, Mask, dot
from .surface import Surface
from .topology import any_in, rank_in_chains, total


class Loops(NamedTuple):
    """Every edge that has a length lies in one loop, which may be that edge alone."""

    layout: Layout
    vertex: Indices  # of each sample
    ahead: Indices  # the spoke from each sample to the following one; meaningless at an open end


def find_loops(surface: Surface) -> Loops:
    mesh = surface.mesh
    # A spoke is also its edge walked away from its vertex, so each loop is found both ways.
    following = _continuations(surface)[mesh.spokes ^ 1]
    first, place = rank_in_chains(following)
    spokes = np.flatnonzero((first < first[mesh.spokes ^ 1]) & (surface.lengths > 0))
    starts = spokes[place[spokes] == 0]
    loop = np.searchsorted(starts, first[spokes])
    is_open = any_in(loop, following[spokes] < 0, len(starts))
    layout = Layout(np.bincount(loop, minlength=len(starts)) + is_open, ~is_open)

    ahead = np.zeros(layout.size, dtype=np.intp)
    ahead[layout.firsts[loop] + place[spokes]] = spokes
    ahead[layout.is_end] = ahead[layout.lasts[is_open] - 1] ^ 1
    return Loops(layout, mesh.vertex[ahead], ahead)


def _continuations(surface: Surface) -> Indices:
    """The spoke in which a loop goes on from each spoke, or −1.

    A loop crosses a vertex of four edges, runs along the bar of a T, and follows a seam that does
    not branch. It never crosses a barrier. Loose edges join only each other.
    """
    mesh = surface.mesh
    vertex, spokes = mesh.vertex, mesh.spokes
    is_loose, is_seam, is_diagonal = (
        np.repeat(edges, 2) for edges in (mesh.face_count == 0, surface.seams, surface.diagonals)
    )
    is_side = ~is_loose & ~is_diagonal
    is_seam &= is_side
    is_barrier = np.repeat(surface.barriers, 2) & is_side

    def others(among: Mask) -> Indices:
        """The sum of the other spokes at the vertex. Where only one is left, that names it."""
        sums: Indices = total(vertex[among], spokes[among], mesh.size)[vertex] - spokes
        return sums

    # The spoke opposite is the one that is not beside. A diagonal passes that on to the next.
    beside = np.add(*mesh.beside)
    diagonals = np.flatnonzero(is_diagonal)
    for side in mesh.beside:
        np.add.at(beside, side[diagonals], beside[diagonals] - side[diagonals] - diagonals)
    in_quad = np.repeat(surface.in_quad, 2)
    is_crossing = (
        (mesh.count_at_vertices(is_side) == 4)
        & (mesh.count_at_vertices(in_quad) > 0)  # Four triangles make a pole.
        & (mesh.count_at_vertices(is_side & np.repeat(mesh.face_count != 2, 2)) == 0)
    )
    is_midway = mesh.count_at_vertices(is_side) == 2
    onward = np.where(is_crossing[vertex], others(is_side) - beside, others(is_side))
    onward[~(is_side & (is_crossing | is_midway)[vertex])] = -1
    one, other = _bars(surface)
    onward[one], onward[other] = other, one
    if surface.moving is not None:
        one, other = _through_triangles(surface, surface.moving)
        onward[one] = other
    barriers = mesh.count_at_vertices(is_barrier)[vertex]
    onward[barriers > is_barrier.astype(int) + is_barrier[onward]] = -1
    for line in (is_seam, is_loose):
        if line.any():
            onward = np.where(
                line & (mesh.count_at_vertices(line) == 2)[vertex], others(line), onward
            )

    # Two fans that touch in a vertex only look like a crossing.
    is_valid = (onward >= 0) & (onward < len(spokes)) & (onward != spokes) & (surface.lengths > 0)
    onward[~is_valid] = -1
    return np.where(is_valid & (onward[onward] == spokes) & (vertex[onward] == vertex), onward, -1)


def _bars(surface: Surface) -> tuple[Indices, Indices]:
    """The two spokes across each T, where a cut has ended in the side of a face."""
    mesh = surface.mesh
    sides = mesh.faces.counts[mesh.faces.curve]
    may_be_cut = sides > 4
    if surface.moving is not None:  # A triangle with a cut side is a quad.
        is_level = dot(surface.directions[:, mesh.ahead], surface.directions[:, mesh.back]) < -0.9
        may_be_cut |= (sides == 4) & is_level & surface.moving[mesh.corner_vertex]
    corners = np.flatnonzero(may_be_cut)
    vertex, one, other = mesh.corner_vertex[corners], mesh.ahead[corners], mesh.back[corners]
    is_bar = np.bincount(vertex, minlength=mesh.size)[vertex] == 1
    is_bar &= mesh.valence[vertex] == 3
    is_bar &= dot(surface.directions[:, one], surface.directions[:, other]) < -0.5
    return one[is_bar], other[is_bar]


def _through_triangles(surface: Surface, moving: Mask) -> tuple[Indices, Indices]:
    """The spokes where a row of triangles may go on, and the straightest way on from each.

    It crosses a vertex of six triangles, and a moving one between three triangles and the rest.
    """
    mesh = surface.mesh
    is_triangle = (mesh.faces.counts == 3)[mesh.faces.curve]
    count = np.bincount(mesh.corner_vertex[is_triangle], minlength=mesh.size)
    is_open = mesh.vertices_of((mesh.face_count != 2) | surface.diagonals)
    is_crossed = (((count == 6) & (mesh.valence == 6)) | ((count == 3) & moving)) & ~is_open
    corners = np.flatnonzero(is_triangle & is_crossed[mesh.corner_vertex])
    spokes = np.union1d(mesh.ahead[corners], mesh.back[corners])
    spokes = spokes[np.argsort(mesh.vertex[spokes], kind="stable")]
    _, firsts, counts = np.unique(mesh.vertex[spokes], return_index=True, return_counts=True)
    rivals = np.repeat(firsts, counts) + np.arange(6)[:, None] % np.repeat(counts, counts)
    directions = surface.directions[:, spokes]
    straightest = dot(directions[:, None], directions[:, rivals]).argmin(axis=0)
    return spokes, spokes[rivals[straightest, np.arange(len(spokes))]]
