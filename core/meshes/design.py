"""What the maker of a mesh meant: whether it comes from CAD, and what is sharp or flat in it."""

from dataclasses import dataclass, replace

import numpy as np

from ..vectors import Floats, Mask
from .faceting import FACET_ANGLE, Faceting, plausible_heights
from .shading import Shaded
from .surface import FLAT, SHARP_ANGLE, Surface
from .topology import Submesh
from .welding import Welded

# Triangles from CAD have at least this share of their area in planes that they share with a
# neighbour. More would miss free forms on a flat base, and less would take in triangulated figures.
_COPLANAR = 0.05
# A mesh without any edge or flat face is a coarse model if this share of its folds are steep.
_COARSE = 0.05
# With a smaller share of smooth folds, the user will wonder why little became round.
_ANGULAR = 0.25
# Polygons from CAD have this share in flat faces. Less would take in vases with a bottom.
_PRISMATIC = 0.25
# And they show by folds of at most this angle that their round parts were not left coarse.
_FINE = np.radians(15) + FLAT


def is_from_cad(welded: Welded, has_uvs: bool = False) -> bool:
    """Smooth custom normals tell by being true. Without those, planes tell."""
    surface = Surface(welded.mesh, welded.shapes[0], SHARP_ANGLE)
    sides, shaded = welded.mesh.faces.counts, _by_its_maker(welded)
    if shaded and shaded.is_smooth:
        return shaded.is_true
    # Triangles that were unwrapped, or shaded flat as low-poly art, are judged like polygons.
    is_worked_on = has_uvs or (shaded and welded.seams.any())
    if (sides > 4).any() or (is_worked_on and (sides == 3).all()):
        is_prismatic = surface.areas[surface.flat].sum() > _PRISMATIC * surface.areas.sum()
        return bool(is_prismatic and 0 < Faceting.of(surface, FACET_ANGLE).coarsest <= _FINE)
    if (sides > 3).any():
        return False
    coplanar = surface.mesh.faces_of(surface.dihedrals < FLAT)
    has_planes = surface.areas[coplanar].sum() > _COPLANAR * surface.areas.sum()
    is_coarse_all_over = (
        not surface.creases.any() and (surface.dihedrals > FACET_ANGLE).mean() > _COARSE
    )
    return bool(has_planes and not is_coarse_all_over)


def is_kept_angular(welded: Welded) -> bool:
    """Whether the mesh is split, and shaded so that most of its folds will stay."""
    if not (welded.shading and welded.seams.any()):
        return False
    surface = Surface(welded.mesh, welded.shapes[0], SHARP_ANGLE)
    shaded = Shaded(surface, welded.shading.normals)
    return shaded.smooth_share < _ANGULAR and bool(welded.seams[shaded.sharp].mean() > 1 - _ANGULAR)


def _by_its_maker(welded: Welded) -> Shaded | None:
    """The mesh with its custom normals, if it has any."""
    if not (welded.shading and welded.shading.is_custom):
        return None
    return Shaded(Surface(welded.mesh, welded.shapes[0], SHARP_ANGLE), welded.shading.normals)


@dataclass(frozen=True, eq=False)
class Design:
    """For one shape of a welded mesh."""

    points: Floats
    sharp_angle: float
    sharp: Mask  # the edges that stay so at any angle
    planes: Mask  # the faces that stay flat
    limits: Floats | None = None  # on how far each face may rise
    from_cad: bool = False
    normals: Floats | None = None  # of each corner, if they are those of the true surface

    @classmethod
    def of(
        cls, welded: Welded, points: Floats, sharp_angle: float, facet_angle: float | None
    ) -> "Design":
        mesh, shaded = welded.mesh, _by_its_maker(welded)
        sharp, planes = mesh.marked, np.zeros(len(mesh.faces), dtype=bool)
        # Shape keys have no normals of their own, and should all be curved by one rule.
        if facet_angle is not None and shaded and shaded.is_true and len(welded.shapes) == 1:
            shaded = shaded.mended()
            sharp = sharp | shaded.sharp
            return cls(points, sharp_angle, sharp, shaded.flat, None, True, shaded.normals)
        # CAD that is shaded flat has not said which of its folds are edges.
        if shaded and (shaded.is_smooth or facet_angle is None):
            sharp, planes = sharp | (shaded.sharp & welded.seams), shaded.flat
        elif welded.shading and welded.seams.any() and facet_angle is None:
            surface = Surface(mesh, welded.shapes[0], sharp_angle)
            sharp = sharp | (Shaded(surface, welded.shading.normals).sharp & welded.seams)
        surface = Surface(replace(mesh, marked=sharp), points, sharp_angle)
        if facet_angle is None:
            # Exporting has cut its quads into triangles, which leaves the loops less to go by.
            is_exported = shaded is not None and (mesh.faces.counts == 3).all()
            limits = plausible_heights(surface) if is_exported else None
            return cls(points, sharp_angle, sharp, planes, limits)
        found = Faceting.of(surface, facet_angle)
        return cls(points, sharp_angle, found.sharp, planes | found.planes, found.limits, True)

    def surface(self, part: Submesh) -> Surface:
        return Surface(
            replace(part.mesh, marked=self.sharp[part.edges]),
            self.points.compress(part.vertices, axis=1),
            self.sharp_angle,
            planes=self.planes[part.faces],
            from_cad=self.from_cad,
            true_normals=None if self.normals is None else self.normals[:, part.corners],
        )
