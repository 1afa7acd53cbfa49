"""Pieces of a mesh that lie on one quadric: a cone, a cylinder, an ellipsoid or the like.

Triangles have no loops, so the curves of their edges only come near such a surface.
"""

from dataclasses import dataclass

import numpy as np

from ..features.repeats import FLOAT32
from ..vectors import Floats, Indices, Mask, dot, norm
from .surface import FLAT, Surface
from .topology import any_in, total

# Any nine points lie on a quadric, and the others bear it out. More would miss coarse cones.
_ENOUGH = 14
# Vertices may be off by this share of their piece's size, and by the rounding of their place.
# More would press free forms onto a quadric, and less would lose those stored as float32.
_PRECISION = 1e-5
# Every other quadric has to miss them by this many times as much, or noise picks one of many.
_UNIQUE = 30
# A quadric corrects the edges' curves, and does not turn them by more than this sine. More would
# blunt tips, and less would lose coarse ellipsoids.
_LARGEST_TURN = 0.4
# Each step doubles the digits, and the edges' curves give at least one.
_NEWTON_STEPS = 4
# The ten terms of a quadric, as products of two of (x, y, z, 1).
_ROW, _COLUMN = np.triu_indices(4)


@dataclass(frozen=True, eq=False)
class Quadrics:
    """The piece is the last axis. Each has coordinates of its own, in which its size is 1."""

    centres: Floats
    sizes: Floats
    matrices: Floats  # (4, 4, pieces), symmetric

    @classmethod
    def through(cls, points: Floats, piece: Indices) -> tuple["Quadrics", Mask]:
        """The best for each piece, and whether its points lie on that one and on no other."""
        counts = np.bincount(piece)
        centres = total(piece, points, len(counts)) / counts
        offsets = points - centres[:, piece]
        sizes = np.sqrt(total(piece, dot(offsets, offsets), len(counts)) / counts)
        sizes[sizes == 0] = 1
        matrices, (best, next_best) = _fit(offsets / sizes[piece], piece, counts)
        found = cls(centres, sizes, matrices)
        is_clear = (best < found._noise) & (next_best > _UNIQUE * found._noise)
        return found, is_clear & (counts >= _ENOUGH)

    @property
    def _noise(self) -> Floats:
        return _PRECISION + FLOAT32.epsilon * norm(self.centres) / self.sizes

    def project(self, points: Floats, pieces: Indices) -> Floats:
        for _ in range(_NEWTON_STEPS):
            values, gradients = self._at(points, pieces)
            steps = values / (dot(gradients, gradients) + FLAT**2) * self.sizes[pieces]
            points = points - steps * gradients
        return points

    def _at(self, points: Floats, pieces: Indices) -> tuple[Floats, Floats]:
        """The values and the gradients."""
        places = _homogeneous((points - self.centres[:, pieces]) / self.sizes[pieces])
        halves = np.array([dot(row[:, pieces], places) for row in self.matrices])
        return dot(halves, places), 2 * halves[:3]

    def contradicted(
        self, surface: Surface, tangents: Floats, halfedges: Indices, pieces: Indices
    ) -> Mask:
        """The quadrics that would blunt a tip or bow a side.

        Symmetry alone puts few vertices on one, such as those of a chamfered box on an ellipsoid.
        """
        mesh, count = surface.mesh, len(self.sizes)
        starts, ends = (surface.points[:, mesh.vertex[end]] for end in (halfedges, halfedges ^ 1))
        gradients = self._at(starts, pieces)[1]
        is_turned = (
            abs(dot(gradients, tangents[:, halfedges])) > _LARGEST_TURN * norm(gradients) + FLAT
        )
        is_straight = norm(tangents - surface.directions) < FLAT
        is_side = is_straight[halfedges] & is_straight[halfedges ^ 1]
        is_meant = np.repeat(surface.in_quad & ~surface.diagonals | surface.creases, 2)
        is_side &= (is_meant | surface.to_creases | surface.to_creases[mesh.halfedges ^ 1])[
            halfedges
        ]
        unseen = self._noise[pieces] + FLAT * surface.lengths[halfedges] / self.sizes[pieces]
        is_bowed = is_side & (abs(self._at((starts + ends) / 2, pieces)[0]) > unseen)
        return any_in(pieces, is_turned | is_bowed, count)


def move_onto_quadrics(surface: Surface, tangents: Floats, points: Floats, faces: Indices) -> None:
    """Move new points onto the quadrics of their faces, in place. Those of face −1 stay."""
    mesh, of_face = surface.mesh, _pieces_with_triangles(surface)
    corners = np.flatnonzero(of_face[mesh.faces.curve] >= 0)
    of_corner = of_face[mesh.faces.curve[corners]]
    names = np.unique(of_corner * mesh.size + mesh.corner_vertex[corners])
    quadrics, holds = Quadrics.through(surface.points[:, names % mesh.size], names // mesh.size)
    if holds.any():
        holds &= ~quadrics.contradicted(surface, tangents, mesh.ahead[corners], of_corner)
        pieces = np.append(of_face, -1)[faces]
        chosen = np.append(holds, False)[pieces]
        points[:, chosen] = quadrics.project(points[:, chosen], pieces[chosen])


def _pieces_with_triangles(surface: Surface) -> Indices:
    """The number of each face's piece between creases, or −1. Halves of quads do not count."""
    faces = surface.mesh.faces
    is_triangle = ~(surface.is_quad | surface.flat) & (norm(surface.normals) > 0)
    if not is_triangle.any():
        return np.full(len(faces), -1)
    root = surface.mesh.regions(~surface.creases)
    is_wanted = any_in(root, is_triangle, len(faces))
    is_wanted &= np.bincount(root[faces.curve], minlength=len(faces)) >= _ENOUGH
    return np.where(is_wanted, np.cumsum(is_wanted) - 1, -1)[root]


def _fit(points: Floats, piece: Indices, counts: Indices) -> tuple[Floats, Floats]:
    """The matrices by least squares, and the RMS misfits of the best and the next best."""
    places = _homogeneous(points)
    terms = places[_ROW] * places[_COLUMN]
    moments = np.array([total(piece, term * terms, len(counts)) for term in terms]) / counts
    squares, vectors = np.linalg.eigh(moments.T)
    matrices = np.zeros((4, 4, len(counts)))
    matrices[_ROW, _COLUMN] = vectors[:, :, 0].T
    return (matrices + matrices.swapaxes(0, 1)) / 2, np.sqrt(abs(squares.T[:2]))


def _homogeneous(points: Floats) -> Floats:
    return np.vstack([points, np.ones(points.shape[1])])
