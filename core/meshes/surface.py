"""Where one shape of a mesh is sharp, and where it is flat."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..vectors import Floats, Indices, Mask, angle, dot, norm, unit
from .directions import cross
from .topology import Topology, any_in, total

# Tubes of five sides are round, and those of four are boxes.
SHARP_ANGLE = float(np.radians(80))
# A smaller angle counts as none. Less would take the rounding of float32 for a shape, and more
# would take finely cut round things for planes.
FLAT = 1e-3


@dataclass(frozen=True, eq=False)
class Surface:
    """A mesh with (3, n) positions."""

    mesh: Topology
    points: Floats
    sharp_angle: float
    moving: Mask | None = None  # vertices that are out of place, and so prove nothing flat
    planes: Mask | None = None  # faces that are known to be flat
    from_cad: bool = False
    true_normals: Floats | None = None  # of each corner, where CAD has given them

    @cached_property
    def lengths(self) -> Floats:
        """Of each halfedge."""
        return norm(self._chords)

    @cached_property
    def directions(self) -> Floats:
        """Of each halfedge's chord."""
        return unit(self._chords)

    @cached_property
    def normals(self) -> Floats:
        """Of each face, by Newell's method. Zero if it has no area."""
        return unit(self._vector_areas)

    @cached_property
    def areas(self) -> Floats:
        """Of each face."""
        return norm(self._vector_areas)

    @cached_property
    def dihedrals(self) -> Floats:
        """The angle between the two faces of each edge. Infinite if it has not two."""
        mesh = self.mesh
        edges, *corners = mesh.hinges
        one, other = (self.normals.take(mesh.faces.curve[each], axis=1) for each in corners)
        is_flipped = mesh.ahead[corners[0]] == mesh.ahead[corners[1]]
        dihedrals = np.full(len(mesh.marked), np.inf)
        dihedrals[edges] = angle(one, np.where(is_flipped, -other, other))
        return dihedrals

    @cached_property
    def sharp(self) -> Mask:
        """The edges that no surface crosses smoothly. Borders and loose edges are among them."""
        is_steep = self.dihedrals > self.sharp_angle + FLAT
        sharp: Mask = self.mesh.marked | is_steep | (self.lengths[::2] == 0)
        return sharp

    @cached_property
    def flat(self) -> Mask:
        """The faces that are meant flat: plane n-gons, and those in one plane around a vertex.

        A plane quad or triangle says nothing, since cylinders and spheres are made of them.
        """
        if self.from_cad and self.planes is not None:
            return self.planes
        mesh, faces = self.mesh, self.mesh.faces
        is_coplanar = np.repeat(self.dihedrals < FLAT, 2)
        inside = (mesh.count_at_vertices(~is_coplanar) == 0) & (
            mesh.count_at_vertices(is_coplanar) > 2
        )
        # Around the pole of a fine sphere, many slight folds add up.
        corners = np.flatnonzero((inside & self._is_fixed)[mesh.corner_vertex])
        vertex, face = mesh.corner_vertex[corners], faces.curve[corners]
        some_face = np.zeros(mesh.size, dtype=np.intp)
        some_face[vertex] = face
        is_domed = any_in(vertex, self._leaves_plane(corners, some_face[vertex]), mesh.size)
        flat = any_in(face, ~is_domed[vertex], len(faces))
        flat |= self._in_plane_polygons()
        return flat if self.planes is None else flat | self.planes

    @cached_property
    def in_flat(self) -> Mask:
        """The edges of flat faces."""
        return self.mesh.edges_of(self.flat)

    @cached_property
    def creases(self) -> Mask:
        """The edges at which a smooth piece ends: sharp ones, and the rims of flat parts."""
        return self.sharp | (self.in_flat & (self.dihedrals >= FLAT))

    @cached_property
    def to_creases(self) -> Mask:
        """The halfedges that lead from within a smooth piece to its rim."""
        on_crease = self.mesh.vertices_of(self.creases)[self.mesh.vertex]
        to_creases: Mask = on_crease[self.mesh.halfedges ^ 1] & ~on_crease
        return to_creases

    @cached_property
    def barriers(self) -> Mask:
        """The creases that no loop crosses: all but those that moving vertices may have made."""
        mesh = self.mesh
        if self.moving is None:
            return self.creases
        is_bent = any_in(mesh.faces.curve, self.moving[mesh.corner_vertex], len(mesh.faces))
        is_meant = mesh.marked | self.in_flat | (mesh.face_count != 2)
        barriers: Mask = self.creases & (is_meant | ~mesh.edges_of(is_bent))
        return barriers

    @cached_property
    def diagonals(self) -> Mask:
        """The edges that only split a plane quad into two triangles."""
        mesh, faces = self.mesh, self.mesh.faces
        if not (faces.counts == 3).any():
            return np.zeros_like(mesh.marked)
        is_coplanar = (self.dihedrals < FLAT) & ~self.sharp & ~mesh.edges_of(faces.counts > 3)
        # The pieces of a triangle that was cut lie in one plane too.
        is_coplanar &= self._is_fixed[mesh.vertex[::2]] & self._is_fixed[mesh.vertex[1::2]]
        sides = mesh.corner_edge[faces.firsts[faces.counts == 3] + np.arange(3)[:, None]]
        longest = (is_coplanar[sides] * self.lengths[2 * sides]).argmax(axis=0)
        votes = np.bincount(sides[longest, np.arange(len(longest))], minlength=len(is_coplanar))
        diagonals: Mask = is_coplanar & (votes == 2)
        return diagonals

    @cached_property
    def is_quad(self) -> Mask:
        """The faces that are more than triangles, or were until a diagonal split them."""
        mesh, faces = self.mesh, self.mesh.faces
        is_half = any_in(faces.curve, self.diagonals[mesh.corner_edge], len(faces))
        return is_half | (faces.counts > 3)

    @cached_property
    def in_quad(self) -> Mask:
        """The edges of those."""
        return self.mesh.edges_of(self.is_quad)

    def _in_plane_polygons(self) -> Mask:
        """The plane faces with more than four corners, and those that together make such a face.

        A bent strip does not count, since that is also the top of a six-sided pipe where it bends.
        """
        mesh, faces = self.mesh, self.mesh.faces
        count, polygon = len(faces), mesh.regions(self.dihedrals < FLAT)
        is_split = np.bincount(polygon, minlength=count) > 1
        corners = np.flatnonzero((is_split[polygon] | (faces.counts > 4))[faces.curve])
        owner = polygon[faces.curve[corners]]
        is_warped = any_in(owner, self._leaves_plane(corners, owner), count)

        has_many, is_concave, is_forked = self._outlines(corners, owner)
        is_ngon = np.bincount(faces.curve, self._is_fixed[mesh.corner_vertex], count) > 4
        is_wide = is_forked | any_in(polygon, is_ngon, count)
        found: Mask = (has_many & ~is_warped & (is_wide | ~is_concave))[polygon]
        return found

    def _outlines(self, corners: Indices, owner: Indices) -> tuple[Mask, Mask, Mask]:
        """Which polygons have over four corners, which a concave one, and which are no strip."""
        mesh, count = self.mesh, len(self.mesh.faces)
        # The corners that a polygon has at one vertex make up one corner of the polygon.
        pairs = owner * mesh.size + mesh.corner_vertex[corners]
        pairs, merged = np.unique(pairs, return_inverse=True)
        owner, vertex = np.divmod(pairs, mesh.size)
        ahead, back = mesh.ahead[corners], mesh.back[corners]
        inner_angles = angle(self.directions[:, ahead], self.directions[:, back])
        turns = np.pi - np.bincount(merged, inner_angles)
        has_many = np.bincount(owner[abs(turns) > FLAT], minlength=count) > 4

        # In a strip of quads, no vertex has two rungs. Each shows in the corners on both its sides.
        is_rung = np.repeat((self.dihedrals < FLAT) & ~self.diagonals, 2)
        rungs = np.bincount(merged, is_rung[ahead]) + np.bincount(merged, is_rung[back])
        is_fork = (rungs > 2) & self._is_fixed[vertex]
        return has_many, any_in(owner, turns < -FLAT, count), any_in(owner, is_fork, count)

    def _leaves_plane(self, corners: Indices, faces: Indices) -> Mask:
        """Whether the edge ahead of each corner is at an angle to each face."""
        ahead = self.directions.take(self.mesh.ahead[corners], axis=1)
        leaves: Mask = abs(dot(ahead, self.normals.take(faces, axis=1))) > FLAT
        return leaves

    @cached_property
    def _is_fixed(self) -> Mask:
        return np.ones(self.mesh.size, dtype=bool) if self.moving is None else ~self.moving

    @cached_property
    def _vector_areas(self) -> Floats:
        faces = self.mesh.faces
        places = self.points.take(self.mesh.corner_vertex, axis=1)
        places -= np.repeat(places[:, faces.firsts], faces.counts, axis=1)
        doubled = cross(places, self._chords.take(self.mesh.ahead, axis=1))
        return total(faces.curve, doubled / 2, len(faces))

    @cached_property
    def _chords(self) -> Floats:
        return self.mesh.chords(self.points)
