"""Spheres that were scaled. They fold steeply where they are thin, and yet have no edge there."""

from dataclasses import dataclass, replace

import numpy as np

from ..vectors import Floats, Indices, dot
from .quadrics import Quadrics
from .surface import FLAT, SHARP_ANGLE, Surface
from .topology import any_in, components

# As on a sphere of eight sides. A coarser mesh, such as a pencil, is on an ellipsoid by symmetry.
_STEEPEST = np.pi / 4 + FLAT
# Longer ellipsoids cannot be told from cylinders and paraboloids.
_LONGEST = 100


@dataclass(frozen=True, eq=False)
class Ellipsoids:
    """The linear maps that make spheres of the parts of a mesh that are ellipsoids."""

    of_vertex: Indices  # −1 where there is none
    matrices: Floats  # (parts, 3, 3)

    @classmethod
    def of(cls, surface: Surface) -> "Ellipsoids":
        mesh = surface.mesh
        none = cls(np.full(mesh.size, -1), np.empty((0, 3, 3)))
        in_triangles = mesh.corner_vertex[mesh.faces.firsts[mesh.faces.counts == 3]]
        # Whoever lowers the angle wants to keep folds.
        if not in_triangles.size or surface.sharp_angle < SHARP_ANGLE - FLAT:
            return none
        root = components(mesh.vertex[::2], mesh.vertex[1::2], mesh.size)
        is_wanted = np.bincount(root[in_triangles], minlength=mesh.size) > 0
        part = np.where(is_wanted, np.cumsum(is_wanted) - 1, -1)[root]
        quadrics, holds = Quadrics.through(surface.points[:, part >= 0], part[part >= 0])

        squares, axes = np.linalg.eigh(quadrics.matrices[:3, :3].T)
        squares /= np.where(squares[:, [0]] < 0, squares[:, [0]], squares[:, [2]] + FLAT**4)
        holds &= squares.min(axis=1) > _LONGEST**-2
        if not holds.any():
            return none
        matrices = axes * np.sqrt(abs(squares))[:, None] @ axes.swapaxes(1, 2)
        found = cls(part, matrices)
        dihedrals = replace(surface, points=found.apply(surface.points)).dihedrals
        is_steep = (dihedrals > _STEEPEST) & (mesh.face_count == 2)
        holds = np.append(holds, False) & ~any_in(part[mesh.vertex[::2]], is_steep, len(holds) + 1)
        return cls(
            np.where(holds[part], part, -1), np.where(holds[:-1, None, None], matrices, np.eye(3))
        )

    def apply(self, points: Floats) -> Floats:
        return _mapped(points, self.matrices, self.of_vertex)

    def undo(self, points: Floats, beside: Indices) -> Floats:
        """For new points, each with an old vertex of its part."""
        inverses = np.asarray(np.linalg.inv(self.matrices), dtype=np.float64)
        return _mapped(points, inverses, self.of_vertex[beside])


def _mapped(points: Floats, matrices: Floats, numbers: Indices) -> Floats:
    points, chosen = points.copy(), np.flatnonzero(numbers >= 0)
    rows = matrices.transpose(1, 2, 0)
    points[:, chosen] = [dot(row[:, numbers[chosen]], points[:, chosen]) for row in rows]
    return points
