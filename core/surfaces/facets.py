"""Normals for a triangle mesh that turn smoothly, except at its sharp edges.

With the facets' own normals a curve would never settle: each vertex would be a cone's tip. The
mesh's shading is no help either, since it is often flat, or bent for looks.
"""

import numpy as np

from ..errors import HermiteError
from ..meshes.directions import cross
from ..meshes.topology import components
from ..vectors import Floats, Indices, Mask, angle, dot, norm, ranges, unit

# Facets that differ by more meet in an edge. An octagonal prism is round, and a hexagonal one not.
_SHARP = np.cos(np.radians(50))
# A triangle that is thinner than this share of its length has no normal to speak of.
_SLIVER = 1e-6


class Facets:
    """Triangles, joined where their vertices coincide. Normals are worked out when first needed."""

    def __init__(self, vertices: Floats, triangles: Indices) -> None:
        """From (n, 3) points and (k, 3) numbers of those. Triangles without area are dropped."""
        self.vertices, self.triangles = _welded(vertices.T, triangles.T)
        a, b, c = self.vertices[:, self.triangles].swapaxes(0, 1)
        areas = cross(b - a, c - a)
        has_area = norm(areas) > _SLIVER * np.maximum(dot(b - a, b - a), dot(c - a, c - a))
        if not has_area.any():
            raise HermiteError("the surface has no area")
        kept = np.flatnonzero(has_area & _are_first(self.triangles))
        self.triangles, self._areas = self.triangles[:, kept], areas[:, kept]
        is_flipped = _are_flipped(self.triangles, norm(self._areas))
        self.triangles[:, is_flipped] = self.triangles[::-1, is_flipped]
        self._areas[:, is_flipped] *= -1
        self._normals = unit(self._areas)
        self._by_vertex = np.argsort(self.triangles.ravel(), kind="stable")
        self._valences = np.bincount(self.triangles.ravel())
        self._firsts = np.cumsum(self._valences) - self._valences
        self._at_corners = np.full((3, *self.triangles.shape), np.nan)

    def projected(self, points: Floats, triangles: Indices) -> Floats:
        """(3, k) points, each moved straight into the plane of its triangle."""
        normals, corners = self._normals[:, triangles], self.triangles[0, triangles]
        return points - dot(points - self.vertices[:, corners], normals) * normals

    def normals_at(self, points: Floats, triangles: Indices) -> Floats:
        """For (3, k) points, each on its triangle."""
        if (new := triangles[np.isnan(self._at_corners[0, 0, triangles])]).size:
            self._at_corners[:, :, new] = self._corner_normals(new)
        offsets = self.vertices[:, self.triangles[:, triangles]] - points[:, None]
        opposite = cross(offsets[:, [1, 2, 0]], offsets[:, [2, 0, 1]])
        weights = np.maximum(dot(opposite, self._normals[:, None, triangles]), 1e-100)
        return unit((weights * self._at_corners[:, :, triangles]).sum(axis=1))

    def _corner_normals(self, triangles: Indices) -> Floats:
        """Means of the facets around, by area and angle: a wall stays flat beside a bevel."""
        vertices = self.triangles[:, triangles].ravel()
        counts = self._valences[vertices]
        around = self._by_vertex[ranges(self._firsts[vertices], counts)]
        corner, other = np.divmod(around, self.triangles.shape[1])
        tip, ahead, behind = (self.vertices[:, self.triangles[corner - i, other]] for i in range(3))
        own = self._normals[:, np.repeat(np.tile(triangles, 3), counts)]
        weights = angle(unit(ahead - tip), unit(behind - tip))
        weights *= dot(own, self._normals[:, other]) > _SHARP
        sums = np.add.reduceat(weights * self._areas[:, other], np.cumsum(counts) - counts, axis=1)
        return unit(sums).reshape(3, 3, -1)


def _welded(vertices: Floats, triangles: Indices) -> tuple[Floats, Indices]:
    """Files such as glTF and STL split their vertices at seams."""
    order = np.lexsort(vertices)
    is_new = np.append(True, np.diff(vertices[:, order]).any(axis=0))
    numbers = np.empty_like(order)
    numbers[order] = np.cumsum(is_new) - 1
    return vertices[:, order[is_new]], numbers[triangles]


def _are_first(triangles: Indices) -> Mask:
    """Game assets show both sides of a sheet by having each face twice."""
    corners = np.sort(triangles, axis=0)
    order = np.lexsort(corners)
    is_first = np.ones(len(order), dtype=bool)
    is_first[order[1:]] = np.diff(corners[:, order]).any(axis=0)
    return is_first


def _are_flipped(triangles: Indices, areas: Floats) -> Mask:
    """Which triangles face the other way than most of their sheet."""
    count, starts, ends = len(areas), triangles.ravel(), triangles[[1, 2, 0]].ravel()
    edges = np.minimum(starts, ends).astype(np.int64) << 32 | np.maximum(starts, ends)
    order = np.argsort(edges)
    firsts = np.flatnonzero(np.diff(edges[order], prepend=-1, append=-1))
    pairs = firsts[:-1][np.diff(firsts) == 2]
    one, other = order[pairs], order[pairs + 1]
    disagree = starts[one] == starts[other]
    if not disagree.any():
        return np.zeros(count, dtype=bool)
    # The fronts are numbered first, then the backs. A sheet's two sides are two components.
    one, other = one % count, other % count + count * disagree
    sides = components(
        np.r_[one, one + count], np.r_[other, (other + count) % (2 * count)], 2 * count
    )
    fronts, backs = sides[:count], sides[count:]
    facing = np.bincount(fronts, areas, minlength=2 * count)
    return np.where(facing[fronts] == facing[backs], fronts > backs, facing[fronts] < facing[backs])
