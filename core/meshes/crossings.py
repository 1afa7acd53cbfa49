"""Thin walls whose two sides would pass through each other."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm, unit
from .boxes import opposed_pairs
from .cutting import Cut
from .directions import cross
from .surface import FLAT, Surface
from .tiles import Tiles
from .topology import any_in, components
from .welding import rounding


@dataclass(frozen=True, eq=False)
class Walls:
    """The faces of a cut that have an opposite one within reach. Most meshes have none."""

    cut: Cut
    flat: Floats  # all vertices, before they move
    pairs: Indices  # (2, n)

    @classmethod
    def of(cls, cut: Cut, surface: Surface, flat: Floats, reach: Floats) -> "Walls":
        """`reach` is how far each face moves. Loose parts may overlap: they are often meant to."""
        mesh = cut.mesh
        pairs = _near_opposite_faces(surface, reach, _noise(flat))
        if pairs.size:
            part = components(mesh.vertex[::2], mesh.vertex[1::2], mesh.size)
            one, other = part[mesh.corner_vertex[mesh.faces.firsts[pairs]]]
            pairs = pairs[:, one == other]
        return cls(cut, flat, pairs)

    def crossing_faces(self, moves: Floats, changed: Mask) -> Mask:
        """The faces of which a vertex changes sides with a face opposite, and those faces."""
        suspects, crossing = np.zeros((2, len(changed)), dtype=bool)
        known = self.pairs[:, changed[self.pairs].any(axis=0)]
        if not known.size:
            return crossing
        suspects[known] = True
        triangles, face = _triangles(Tiles.of(self.cut, suspects), self.flat)
        before, after = self.flat[:, triangles], self.cut.moved(self.flat, moves)[:, triangles]
        low, high = np.minimum(before, after).min(axis=1), np.maximum(before, after).max(axis=1)
        names = np.array([len(changed), 1])
        for pairs in opposed_pairs(low, high, _normals(before)):
            pairs = pairs[:, np.isin(names @ np.sort(face[pairs], axis=0), names @ known)]
            pairs = np.hstack([pairs, pairs[::-1]])
            passing = _passing(before[..., pairs], after[..., pairs], _noise(self.flat))
            crossing[face[pairs[:, passing]]] = True
        return crossing


def _noise(points: Floats) -> float:
    """Heights over a face that are this small say nothing about the side."""
    return 4 * rounding(points)


def _passing(before: Floats, after: Floats, noise: float) -> Indices:
    """Of (3, corners, 2, n) triangles, where a corner of the first goes through the second."""
    old, new = (
        dot(pair[:, :, 0] - pair[:, :1, 1], _normals(pair[:, :, 1])[:, None])
        for pair in (before, after)
    )
    corner, pair = np.nonzero((old * new < 0) & (np.minimum(abs(old), abs(new)) > noise))
    return pair[_is_over(after[:, corner, 0, pair], after[:, :, 1, pair])]


def _near_opposite_faces(surface: Surface, reach: Floats, noise: float) -> Indices:
    """As (2, n), the lower number first."""
    mesh, faces = surface.mesh, surface.mesh.faces
    found = [np.empty((2, 0), dtype=np.intp)]
    if not reach.any():
        return found[0]
    corners = surface.points.take(mesh.corner_vertex, axis=1)
    low = np.minimum.reduceat(corners, faces.firsts, axis=1) - reach
    high = np.maximum.reduceat(corners, faces.firsts, axis=1) + reach
    first_four = np.minimum(faces.firsts + np.arange(4)[:, None], faces.lasts)
    for pairs in opposed_pairs(low, high, surface.normals):
        both = reach[pairs].sum(axis=0)
        is_near = both > noise
        for this, that in (pairs, pairs[::-1]):
            offsets = corners[:, first_four[:, this]] - corners[:, None, faces.firsts[that]]
            heights = dot(offsets, surface.normals[:, None, that])
            is_apart = (heights.min(axis=0) > both) | (heights.max(axis=0) < -both)
            is_near &= ~is_apart | (faces.counts[this] > 4)
        found.append(np.sort(pairs[:, is_near], axis=0))
    return np.hstack(found)


def _triangles(tiles: Tiles, flat: Floats) -> tuple[Indices, Indices]:
    """Their (3, n) vertices and their faces. The fan of a concave polygon covers too much."""
    areas = tiles.areas(flat)
    largest = np.zeros(tiles.face.max() + 1, dtype=np.intp)
    order = np.argsort(norm(areas))
    largest[tiles.face[order]] = order
    usual = areas[:, largest[tiles.face]]
    is_reversed = tiles.is_fan & (dot(areas, usual) < -1e-4 * dot(usual, usual))
    is_usable = ~any_in(tiles.face, is_reversed, len(largest))[tiles.face]
    a, b, c, d = tiles.corners[:, is_usable]
    face = tiles.face[is_usable]
    return np.hstack([[a, b, c], np.array([a, c, d])[:, c != d]]), np.append(face, face[c != d])


def _normals(triangles: Floats) -> Floats:
    return unit(cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]))


def _is_over(points: Floats, triangles: Floats) -> Mask:
    """Whether each point is straight above or below its triangle."""
    sides = np.roll(triangles, -1, axis=1) - triangles
    turns = dot(cross(sides, points[:, None] - triangles), _normals(triangles)[:, None])
    is_over: Mask = turns.min(axis=0) >= -FLAT * turns.sum(axis=0)  # Its rim counts too.
    return is_over
