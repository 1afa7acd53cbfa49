"""Faces of which a piece would turn over."""

import numpy as np

from ..vectors import Floats, Mask, dot, norm
from .cutting import Cut
from .surface import Surface
from .tiles import Tiles
from .topology import any_in, total
from .welding import rounding

# Seen from where it faced, a small face has to keep this share of its area. More would hold back
# the rims of holes, and less would leave slivers whose normals are noise.
_LEAST_AREA = 0.05
# And it may turn this far. The coarsest round things, of five sides, turn by up to 50°.
_LARGEST_TURN = np.radians(70)


def may_fold(cut: Cut, surface: Surface, reach: Floats) -> Mask:
    """Most faces move by far less than their tiles are wide, and need no closer look."""
    mesh = cut.mesh
    longest = np.maximum.reduceat(surface.lengths[mesh.ahead], mesh.faces.firsts)
    is_doubtful: Mask = 5 * (cut.cuts + 1) * reach * longest > surface.areas
    return is_doubtful


def folding_faces(cut: Cut, flat: Floats, moves: Floats, faces: Mask) -> Mask:
    """Among `faces`. `flat` has the old vertices and then the new, and `moves` only the new."""
    if not faces.any():
        return faces
    tiles = Tiles.of(cut, faces)
    before, after = tiles.areas(flat), tiles.areas(cut.moved(flat, moves))
    for areas in (before, after):
        polygons = total(tiles.face[tiles.is_fan], areas[:, tiles.is_fan], len(faces))
        areas[:, tiles.is_fan] = polygons[:, tiles.face[tiles.is_fan]]

    # Storing the vertices as float32 must not turn a sliver over either.
    first, second, third, _ = (flat.take(corner, axis=1) for corner in tiles.corners)
    noise = rounding(flat) * (norm(second - first) + norm(third - first)) / 4
    old, new = norm(before), norm(after)
    least = np.maximum(_LEAST_AREA * old, np.minimum(noise, old / 2))
    folds = dot(before, after) <= old * np.maximum(least, np.cos(_LARGEST_TURN) * new)
    # What had no area faced nowhere.
    return any_in(tiles.face, folds & (np.maximum(old, new) > noise / 16), len(faces))
