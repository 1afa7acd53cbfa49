"""Making way for a rim within a flat face.

The rim of a hole grows into the thin triangles around it. Their new vertices can move within the
plane at no cost to the shape, so they step aside, each as little as it can.
"""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm, unit
from .cutting import Cut
from .directions import cross
from .surface import FLAT, Surface
from .tiles import Tiles
from .topology import total

# A tile is pushed until it has this share of its area, and left in peace with half of that. More
# sets more vertices moving, and less leaves slivers.
_AIM = 0.3
# The push spreads by one tile in each round. More rounds cost time, and free few more rims.
_ROUNDS = 100
# The same holds for the rings of faces around a folding one that give way.
_RINGS = 3
# Pushing further than needed settles sooner, but from 2 on not at all.
_OVERSHOOT = 1.5
# A vertex may slide this many times as far as the rim moves. More would drag textures along.
_FARTHEST = 2


def untangle(
    cut: Cut, surface: Surface, flat: Floats, moves: Floats, folding: Mask, fixed: Mask
) -> Mask:
    """Change the `moves` around the folding flat faces, in place. Gives the faces affected."""
    mesh = cut.mesh
    is_plane = surface.flat & (mesh.faces.counts == 3) & ~mesh.faces_of(~cut.edges)
    is_inner = (surface.dihedrals < FLAT) & ~mesh.edges_of(~is_plane) & ~fixed
    faces: Mask = folding & is_plane
    if not faces.any():
        return faces
    for _ in range(_RINGS):
        edges = mesh.edges_of(faces) & is_inner
        faces = faces | mesh.faces_of(edges)
    tiles = Tiles.of(cut, faces)
    vertices, corners = np.unique(tiles.corners[:3].ravel(), return_inverse=True)
    is_free = np.append(np.zeros(mesh.size, dtype=bool), cut.for_new(edges, faces))[vertices]
    start = cut.moved(flat, moves)[:, vertices]
    farthest = _FARTHEST * norm(start - flat[:, vertices])[~is_free].max()
    points = _pushed_apart(start, corners.reshape(3, -1), tiles.areas(flat), is_free, farthest)
    moves[:, vertices[is_free] - mesh.size] += (points - start)[:, is_free]
    return faces


def _pushed_apart(
    start: Floats, triangles: Indices, vector_areas: Floats, is_free: Mask, farthest: float
) -> Floats:
    """Each triangle that has lost too much of its area moves its free corners to regain it."""
    normals, aims = unit(vector_areas), _AIM * norm(vector_areas)
    points, watched = start.copy(), np.arange(len(aims))
    for _ in range(_ROUNDS):
        places = points[:, triangles[:, watched]]
        opposite_sides = np.roll(places, 1, axis=1) - np.roll(places, -1, axis=1)
        areas = dot(cross(opposite_sides[:, 0], opposite_sides[:, 1]), normals[:, watched]) / 2
        lacks = aims[watched] - areas
        if not (lacks > aims[watched] / 2).any():
            break
        short = watched[lacks > 0]
        own = triangles[:, short]
        gradients = cross(normals[:, None, short], opposite_sides[..., lacks > 0]) / 2
        pushed, pushes = _mean_pushes(own, gradients * is_free[own], lacks[lacks > 0])
        slides = points[:, pushed] + _OVERSHOOT * pushes - start[:, pushed]
        points[:, pushed] = start[:, pushed] + unit(slides) * norm(slides).clip(max=farthest)
        watched = np.flatnonzero(np.isin(triangles, pushed).any(axis=0))
    return points


def _mean_pushes(triangles: Indices, gradients: Floats, lacks: Floats) -> tuple[Indices, Floats]:
    """The vertices, and for each the mean of the least moves that would restore its triangles."""
    pushes = gradients * lacks / dot(gradients, gradients).sum(axis=0).clip(min=1e-300)
    vertices, which = np.unique(triangles.ravel(), return_inverse=True)
    return vertices, total(which, pushes.reshape(3, -1), len(vertices)) / np.bincount(which)
