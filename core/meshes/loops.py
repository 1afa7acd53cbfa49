"""Edge loops, and the tangents of the curves that they stand for."""

from typing import NamedTuple

import numpy as np

from ..estimation.tangents import estimate_tangents
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, mirror, norm, unit
from .surface import FLAT, Surface
from .topology import any_in, rank_in_chains, total

# A side of a bevelled part is at least this many times as long as the segments of the bevel.
SIDE_RATIO = 2.5


class Loops(NamedTuple):
    """Every edge that has a length lies in one loop, which may be that edge alone."""

    layout: Layout
    vertex: Indices  # of each sample
    ahead: Indices  # the spoke from each sample to the following one; meaningless at an open end


class Tangents(NamedTuple):
    leaving: Floats
    arriving: Floats
    passes: Mask  # false at the ends of a loop, and where it turns sharply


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

    A loop crosses a vertex of four edges, and follows a seam that does not branch. It never
    crosses a barrier. Loose edges join only each other.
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


def loop_tangents(points: Floats, layout: Layout, sharp_angle: float) -> Tangents:
    """The tangents at (3, n) points, of which no neighbours coincide."""
    before, after = layout.preceding, layout.following
    chords = layout.chords(points)
    gaps, chords = norm(chords), unit(chords)
    turns = angle(chords.take(before, axis=1), chords)
    stops = (turns > sharp_angle + FLAT) | layout.is_start | layout.is_end
    straight = _find_sides(layout, gaps, turns, stops)
    begins, ends = straight & ~stops, straight[before] & ~stops
    leaving, arriving = estimate_tangents(points, layout, stops | begins | ends, "fair")

    # A bevel sets off along its side, and if it is one segment long, that makes it an arc.
    arriving[:, begins], leaving[:, ends] = leaving[:, begins], arriving[:, ends]
    into, out_of = before[begins & stops[before]], np.flatnonzero(ends & stops[after])
    leaving[:, into] = mirror(arriving[:, after[into]], chords[:, into])
    arriving[:, after[out_of]] = mirror(leaving[:, out_of], chords[:, out_of])
    return Tangents(leaving, arriving, ~stops)


def _find_sides(layout: Layout, gaps: Floats, turns: Floats, stops: Mask) -> Mask:
    """Which chords are the flat sides between bevels.

    Bevels of one or two segments are too short for the estimate to know them as arcs: the eight
    points around a chamfered square even lie on a circle.
    """
    before, after = layout.preceding, layout.following

    def meets_bevel(end: Indices, beyond: Indices, first: Floats, second: Floats) -> Mask:
        # On a circle, the turn at a long chord would be the larger one.
        is_fillet = (turns[beyond] > 1.2 * turns[end]) & (gaps > SIDE_RATIO * second)
        is_chamfer = (abs(turns[beyond] - turns[end]) < FLAT) | stops[beyond]
        return stops[end] | ((gaps > SIDE_RATIO * first) & (is_fillet | is_chamfer))

    return (
        meets_bevel(np.arange(layout.size), before, gaps[before], gaps[before[before]])
        & meets_bevel(after, after[after], gaps[after], gaps[after[after]])
        & ~layout.is_end
    )
