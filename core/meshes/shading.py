"""What the normals of a mesh say about its shape."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..vectors import Floats, Mask, angle, dot, mirror, unit
from .fans import Fans
from .surface import Surface
from .topology import any_in, total

# Normals that differ by more make a visible edge. Less would take the rounding of compressed
# normals for one, and more would round slight ridges.
_VISIBLE = np.radians(5)
# Normals within this angle of their face's shade it flat. Less would miss compressed ones, and more
# would leave finely cut round parts as they are.
_ALONG_FACE = np.radians(1)
# A mesh with a smaller share of smooth folds is shaded flat, and has them from its warped quads.
# More would take a part with one small hole for that.
_SMOOTH_SHARE = 0.02
# True normals lean equally at both ends of an edge: at half of them and at three quarters, to these
# sines. More would take in normals that were bent for shading, and less would lose free forms.
_TRUE = {0.5: 0.015, 0.75: 0.05}
# And this share of them differ by this angle from the average of the faces around. Averages say
# nothing new, and would bow the sides of a bevelled box, though they fit it by symmetry.
_NEWS_SHARE, _NEWS_ANGLE = 0.03, np.radians(1)
# A normal that misses both its edges by this sine is that of a pole, where CAD has none to give.
_SINGULAR = 0.3


@dataclass(frozen=True, eq=False)
class Shaded:
    """A surface with a normal for each corner."""

    surface: Surface
    normals: Floats

    @cached_property
    def sharp(self) -> Mask:
        """The edges whose two faces have different normals there."""
        mesh, normals = self.surface.mesh, self.normals
        edges, one, other = mesh.hinges
        following = mesh.faces.following
        is_flipped = mesh.ahead[one] == mesh.ahead[other]
        at_start = np.where(is_flipped, -normals[:, other], normals[:, following[other]])
        at_end = np.where(is_flipped, -normals[:, following[other]], normals[:, other])
        jumps = angle(normals[:, one], at_start), angle(normals[:, following[one]], at_end)
        return any_in(edges, np.maximum(*jumps) > _VISIBLE, len(mesh.marked))

    @cached_property
    def flat(self) -> Mask:
        """The faces whose normals are all their own, as weighted normals leave large ones."""
        faces = self.surface.mesh.faces
        leans = angle(self.normals, self.surface.normals[:, faces.curve]) > _ALONG_FACE
        return ~any_in(faces.curve, leans, len(faces))

    @cached_property
    def smooth_share(self) -> float:
        """Of the folds that could be seen and could be rounded, how many are shaded away."""
        dihedrals = self.surface.dihedrals
        is_fold = (dihedrals > _VISIBLE) & (dihedrals < self.surface.sharp_angle)
        return float(1 - self.sharp[is_fold].mean()) if is_fold.any() else 1.0

    @property
    def is_smooth(self) -> bool:
        return self.smooth_share > _SMOOTH_SHARE and not self.flat.all()

    @cached_property
    def is_true(self) -> bool:
        """Whether the normals are those of a surface through the vertices, as CAD gives them."""
        is_round = ~self.flat[self.surface.mesh.faces.curve]
        if not is_round.any():
            return False
        fits = (np.quantile(self._misfits[is_round], list(_TRUE)) < list(_TRUE.values())).all()
        return bool(
            fits
            and (angle(self.normals, self._averages())[is_round] > _NEWS_ANGLE).mean() > _NEWS_SHARE
        )

    def mended(self) -> "Shaded":
        """With a normal at each pole that suits the edge ahead."""
        mesh, misfits = self.surface.mesh, self._misfits
        is_singular = np.minimum(misfits, misfits[mesh.faces.preceding]) > _SINGULAR
        is_singular |= mesh.vertices_of(self.surface.lengths[::2] == 0)[mesh.corner_vertex]
        following = self.normals[:, mesh.faces.following]
        suiting = -mirror(following, self.surface.directions[:, mesh.ahead])
        return replace(self, normals=np.where(is_singular, suiting, self.normals))

    @cached_property
    def _misfits(self) -> Floats:
        """Of the edge ahead of each corner. On an arc it is zero."""
        mesh = self.surface.mesh
        both = self.normals + self.normals[:, mesh.faces.following]
        return abs(dot(both, self.surface.directions[:, mesh.ahead]))

    def _averages(self) -> Floats:
        """As Blender shades the mesh: by the angle that each face has at the vertex."""
        mesh, directions = self.surface.mesh, self.surface.directions
        smooth = Surface(replace(mesh, marked=self.sharp), self.surface.points, np.pi)
        fan = Fans.of(smooth, smooth.sharp).of_corner
        weights = angle(directions[:, mesh.ahead], directions[:, mesh.back])
        return unit(total(fan, weights * smooth.normals[:, mesh.faces.curve], len(fan)))[:, fan]
