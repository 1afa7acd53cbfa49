"""The small faces that a cut makes."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask, ranges
from .cutting import Cut, triangle_steps
from .directions import cross
from .topology import any_in


class Tiles(NamedTuple):
    """Their vertices are counted through the old ones and then the new.

    A face that becomes no grid stays one polygon, and its tiles are only a fan that covers it.
    """

    corners: Indices  # (4, n). A triangle has its last corner twice.
    face: Indices  # that each is a piece of
    is_fan: Mask

    @classmethod
    def of(cls, cut: Cut, faces: Mask) -> "Tiles":
        owner = cut.mesh.faces.curve
        quads, triangles = (
            corners[:, faces[owner[corners[0]]]] for corners in (cut.quads, cut.triangles)
        )
        in_grid = np.append(owner[quads[0]], owner[triangles[0]])
        polygons = faces & ~any_in(in_grid, np.ones(len(in_grid), dtype=bool), len(faces))
        kinds = (_in_quads(cut, quads), _in_triangles(cut, triangles), _in_fans(cut, polygons))
        corners, face = map(np.hstack, zip(*kinds, strict=True))
        return cls(corners, face, polygons[face])

    def areas(self, points: Floats) -> Floats:
        """As vectors along their normals."""
        a, b, c, d = (points.take(corner, axis=1) for corner in self.corners)
        return cross(c - a, d - b) / 2


def _side(cut: Cut, corners: Indices) -> Indices:
    """Each corner's vertex and the cuts that follow it, as (cuts + 1, n)."""
    mesh = cut.mesh
    return np.vstack([mesh.corner_vertex[corners], mesh.size + cut.along(mesh.ahead[corners])])


def _in_quads(cut: Cut, quads: Indices) -> tuple[Indices, Indices]:
    size, count = cut.cuts + 2, quads.shape[1]
    grid = np.empty((size, size, count), dtype=np.intp)
    grid[1:-1, 1:-1] = cut.mesh.size + cut.inside(quads).reshape(cut.cuts, cut.cuts, count)
    grid[:-1, 0], grid[-1, :-1], grid[:0:-1, -1], grid[0, :0:-1] = (_side(cut, c) for c in quads)
    corners = np.array([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]])
    return corners.reshape(4, -1), np.tile(cut.mesh.faces.curve[quads[0]], (size - 1) ** 2)


def _in_triangles(cut: Cut, triangles: Indices) -> tuple[Indices, Indices]:
    """The grid is indexed by the steps towards the second corner, and towards the third."""
    last = cut.cuts + 1
    grid = np.empty((last + 1, last + 1, triangles.shape[1]), dtype=np.intp)
    _, second, third = triangle_steps(cut.cuts)
    grid[second, third] = cut.mesh.size + cut.inside(triangles)
    step = np.arange(last)
    grid[step, 0], grid[last - step, step], grid[0, last - step] = (
        _side(cut, corner) for corner in triangles
    )
    i, j = np.nonzero(step[:, None] + step < last)
    upright = [grid[i, j], grid[i + 1, j], grid[i, j + 1]]
    i, j = np.nonzero(step[:, None] + step < last - 1)
    inverted = [grid[i + 1, j], grid[i + 1, j + 1], grid[i, j + 1]]
    corners = np.hstack([np.array(upright), np.array(inverted)])[[0, 1, 2, 2]]
    return corners.reshape(4, -1), np.tile(cut.mesh.faces.curve[triangles[0]], last**2)


def _in_fans(cut: Cut, faces: Mask) -> tuple[Indices, Indices]:
    mesh = cut.mesh
    corners = np.flatnonzero(faces[mesh.faces.curve])
    counts = 1 + cut.cuts * cut.edges[mesh.corner_edge[corners]]
    steps = ranges(np.zeros_like(counts), counts)
    vertices = _side(cut, corners)[steps, np.repeat(np.arange(len(corners)), counts)]
    face = np.repeat(mesh.faces.curve[corners], counts)
    rims = Layout(np.unique(face, return_counts=True)[1], np.ones(faces.sum(), dtype=bool))
    hubs, following = vertices[rims.firsts[rims.curve]], vertices[rims.following]
    return np.array([hubs, vertices, following, following]), face
