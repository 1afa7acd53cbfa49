"""The one check on the result: where a face would fold, or move too far, it is curved less.

A *move* leads from where a flat cut puts a new vertex to where it goes. Each edge keeps a share of
its moves, and the faces beside it follow. With no share left a face is as it was, so this ends.
"""

from typing import NamedTuple

import numpy as np

from ..schemes.between import shares
from ..vectors import Floats, Indices, Mask, dot, norm
from .crossings import Walls
from .cutting import Cut, triangle_steps
from .folds import folding_faces, may_fold
from .surface import Surface
from .topology import any_in, greatest
from .untangling import untangle

# What the edges of a face give up each time that it fails. Less keeps more, in more rounds.
_STEP = 0.25
# Losing less than this share of the mesh's size is not worth a word.
_NOTICEABLE = 5e-4


class Restrained(NamedTuple):
    moves: Floats
    held: Mask  # the faces that would have folded or passed through others


def restrain(
    cut: Cut, surface: Surface, wanted: Floats, fixed: Mask, limits: Floats | None
) -> Restrained:
    """For the `wanted` new vertices. `fixed` edges stay straight, and no face passes its limit."""
    flat = np.hstack([surface.points, cut.flat(surface.points)])
    moves = _within_limit(cut, surface, wanted - flat[:, cut.mesh.size :], fixed, limits)
    reach = _longest_in_faces(cut, norm(moves))
    failing = folding_faces(cut, flat, moves, may_fold(cut, surface, reach))
    if (failing & surface.flat).any():
        untangled = untangle(cut, surface, flat, moves, failing, fixed)
        failing = folding_faces(cut, flat, moves, failing | untangled)
    walls = Walls.of(cut, surface, flat, reach)
    failing |= walls.crossing_faces(moves, reach > 0)
    if not failing.any():
        return Restrained(moves, failing)

    lessened, held = _held_back(cut, flat, moves, walls, failing)
    lost = _longest_in_faces(cut, norm(moves - lessened))
    return Restrained(lessened, held & (lost > _NOTICEABLE * norm(np.ptp(surface.points, axis=1))))


def _within_limit(
    cut: Cut, surface: Surface, moves: Floats, fixed: Mask, limits: Floats | None
) -> Floats:
    """The limit is on the height over each face, since a slide within it leaves the shape alone."""
    mesh = cut.mesh
    kept, too_high = np.where(fixed, 0.0, 1.0), np.zeros(len(mesh.faces), dtype=bool)
    if limits is not None:
        corners = np.flatnonzero(cut.edges[mesh.corner_edge])
        normals = surface.normals[:, None, mesh.faces.curve[corners]]
        heights = abs(dot(moves[:, cut.along(mesh.ahead[corners])], normals)).max(axis=0)
        excess = heights / limits[mesh.faces.curve[corners]].clip(min=1e-30)
        kept /= greatest(mesh.corner_edge[corners], excess, len(kept)).clip(min=1)
        owner = cut.for_new(np.full(len(kept), -1), np.arange(len(too_high)))
        inside = np.flatnonzero(owner >= 0)
        heights = abs(dot(moves[:, inside], surface.normals[:, owner[inside]]))
        too_high = any_in(owner[inside], heights > limits[owner[inside]], len(too_high))
    blended = mesh.faces_of(kept < 1) | too_high
    return _lessened(cut, moves, kept, blended) if blended.any() or fixed.any() else moves


def _held_back(
    cut: Cut, flat: Floats, full: Floats, walls: Walls, failing: Mask
) -> tuple[Floats, Mask]:
    """Moves with which no face fails, and the faces for which edges had to yield."""
    mesh = cut.mesh
    kept, moves = np.ones(len(cut.edges)), full
    blended, held = cut.grid_sizes == 0, np.zeros_like(failing)
    while (failing := failing & (~blended | mesh.faces_of(kept > 0))).any():
        # Often only the inside of a face is at fault, so its edges yield from the second time.
        yielding = mesh.edges_of(failing & blended) & (kept > 0)
        kept[yielding] -= _STEP
        held |= failing & blended
        changed = failing | mesh.faces_of(yielding)
        blended |= changed
        moves = _lessened(cut, full, kept, blended)
        failing = folding_faces(cut, flat, moves, changed) | walls.crossing_faces(moves, changed)
    return moves, held


def _blend_in_quads(cut: Cut, moves: Floats, quads: Indices) -> None:
    """Let their insides follow their edges, in place. These are Coons patches."""
    bottom, right, top, left = (moves[:, cut.along(side)] for side in cut.mesh.ahead[quads])
    top, left, share = top[:, ::-1], left[:, ::-1], shares(cut.cuts)[:, None]
    columns = bottom[:, :, None] + share * (top - bottom)[:, :, None]
    rows = left[:, None] + share[:, None] * (right - left)[:, None]
    moves[:, cut.inside(quads)] = (columns + rows).reshape(3, cut.cuts**2, quads.shape[1])


def _blend_in_triangles(cut: Cut, moves: Floats, triangles: Indices) -> None:
    """Likewise, along the three rows through each inner point."""
    sides = [moves[:, cut.along(side)] for side in cut.mesh.ahead[triangles]]
    inner = np.zeros((3, *cut.inside(triangles).shape))
    for corner in range(3):
        own, following, preceding = np.roll(triangle_steps(cut.cuts), -corner, axis=0)
        start, end = sides[corner][:, cut.cuts - own], sides[corner - 1][:, own - 1]
        inner += (start + (preceding / (following + preceding))[:, None] * (end - start)) / 2
    moves[:, cut.inside(triangles)] = inner


def _lessened(cut: Cut, full: Floats, kept: Floats, blended: Mask) -> Floats:
    """Each edge has its `kept` share of the moves, and the `blended` faces follow their edges."""
    moves: Floats = full * cut.for_new(kept, np.ones(len(blended)))
    for blend, corners in ((_blend_in_quads, cut.quads), (_blend_in_triangles, cut.triangles)):
        blend(cut, moves, corners[:, blended[cut.mesh.faces.curve[corners[0]]]])
    return moves


def _longest_on_edges(cut: Cut, lengths: Floats) -> Floats:
    longest = np.zeros(len(cut.edges))
    longest[cut.edges] = lengths[cut.along(2 * np.flatnonzero(cut.edges))].max(axis=0)
    return longest


def _longest_in_faces(cut: Cut, lengths: Floats) -> Floats:
    """Of the moves inside each face and on its edges."""
    mesh = cut.mesh
    on_sides = _longest_on_edges(cut, lengths)[mesh.corner_edge]
    longest: Floats = np.maximum.reduceat(on_sides, mesh.faces.firsts)
    for corners in (cut.quads, cut.triangles):
        faces = mesh.faces.curve[corners[0]]
        inside = lengths[cut.inside(corners)].max(axis=0, initial=0)
        longest[faces] = np.maximum(longest[faces], inside)
    return longest
