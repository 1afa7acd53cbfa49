"""Subdividing a `Polyhedron` without Blender."""

from typing import NamedTuple

import numpy as np

from hermite_curves.core import meshes
from hermite_curves.core.meshes.tiles import Tiles


def topology_of(model):
    pairs = [sorted((face[k - 1], face[k])) for face in model.faces for k in _from_one(face)]
    edges, corner_edges = np.unique(pairs, axis=0, return_inverse=True)
    sizes, corners = np.array([len(face) for face in model.faces]), np.concatenate(model.faces)
    marked = np.zeros(len(edges), dtype=bool)
    return meshes.Topology.of(
        len(model.points), edges, sizes, corners, corner_edges.ravel(), marked
    )


def _from_one(face):
    return (*range(1, len(face)), 0)


class Result(NamedTuple):
    flat: np.ndarray  # all vertices, old and new, as a plain cut leaves them
    points: np.ndarray
    tiles: Tiles
    held: np.ndarray

    @property
    def moves(self):
        return np.linalg.norm(self.points - self.flat, axis=1)

    @property
    def gap(self):
        """How far vertices that a plain cut leaves together have come apart."""
        together = np.linalg.norm(self.flat - self.flat[:, None], axis=2) < 1e-9
        one, other = np.nonzero(together)
        return np.linalg.norm(self.points[one] - self.points[other], axis=1).max()

    @property
    def flips(self):
        """How many small triangles and quads have turned over."""
        before, after = (
            np.cross(corners[2] - corners[0], corners[3] - corners[1])
            for corners in (self.flat[self.tiles.corners], self.points[self.tiles.corners])
        )
        return (((before * after).sum(axis=1) < 0) & ~self.tiles.is_fan).sum()


def welded(model, normals=None, mirrors=(), keys=()):
    shading = None if normals is None else meshes.Shading(np.array(normals).T, True)
    shapes = [points.T for points in (model.points, *keys)]
    return meshes.Welded.of(topology_of(model), shapes, shading, mirrors)


def subdivided(model, cuts=3, from_cad=False, edges=None, **options):
    """`edges` chooses them from their (n, 2) vertices. The options are those of `welded`."""
    mesh = topology_of(model)
    chosen = np.ones_like(mesh.marked) if edges is None else edges(mesh.vertex.reshape(-1, 2))
    cut, facet_angle = meshes.Cut(mesh, chosen, cuts), meshes.FACET_ANGLE if from_cad else None
    result = meshes.subdivide(cut, welded(model, **options), facet_angle=facet_angle)
    flat, points = (
        np.vstack([model.points, new.T]) for new in (cut.flat(model.points.T), result.shapes[0])
    )
    return Result(flat, points, Tiles.of(cut, np.ones(len(model.faces), bool)), result.held)
