"""Subdividing a welded mesh from start to end: read its design, curve it, and check the result."""

from typing import NamedTuple

import numpy as np

from ..features.repeats import FLOAT32
from ..vectors import Floats, Indices, Mask, norm
from .curving import curved_points
from .cutting import Cut
from .design import Design
from .restraint import Restrained, restrain
from .surface import SHARP_ANGLE
from .topology import Submesh
from .welding import Welded, first_together, rounding

# The mesh beyond this many faces from a cut does not bear on it, and so costs no time. With
# fewer, a patch would no longer be cut as the whole mesh is.
REACH = 12


class Subdivided(NamedTuple):
    shapes: list[Floats]  # the (3, n) new vertices in each
    moved: Mask  # those that leave their place in any shape
    held: Mask  # the old faces that were curved less, so as not to fold or cross


def subdivide(
    cut: Cut, welded: Welded, sharp_angle: float = SHARP_ANGLE, facet_angle: float | None = None
) -> Subdivided:
    """The `cut` is one of the mesh before welding. With a `facet_angle`, that is from CAD."""
    edges = welded.any_twin(cut.edges)
    part = welded.mesh.near(welded.mesh.vertices_of(edges), REACH)
    own = Cut(part.mesh, edges[part.edges], cut.cuts)
    fixed = welded.any_twin(~cut.edges)[part.edges]  # An edge cannot leave a twin that is not cut.
    numbers, face = _numbers_in_part(cut, welded, part, own)

    shapes, moved, held = [], np.zeros(cut.count, dtype=bool), np.zeros(len(face), dtype=bool)
    known: dict[bytes, Floats] = {}  # Most shape keys leave most of the mesh as it is.
    for original, shape in zip(welded.originals, welded.shapes, strict=True):
        if (key := shape.compress(part.vertices, axis=1).tobytes()) not in known:
            result = _curved(own, part, Design.of(welded, shape, sharp_angle, facet_angle), fixed)
            known[key] = result.moves.take(numbers, axis=1) * (numbers >= 0)
            held |= np.append(result.held, False)[face]
            moved |= norm(known[key]) > FLOAT32.epsilon * abs(original).max() / 2
        shapes.append(cut.flat(original) + known[key])
    return Subdivided(shapes, moved, held)


def _curved(cut: Cut, part: Submesh, design: Design, fixed: Mask) -> Restrained:
    surface = design.surface(part)
    limits = None if design.limits is None else design.limits[part.faces]
    return restrain(cut, surface, curved_points(cut, surface), fixed, limits)


def _numbers_in_part(cut: Cut, welded: Welded, part: Submesh, own: Cut) -> tuple[Indices, Indices]:
    """Of the new vertices of `cut` among those of `own`, and of its faces there. −1 is none."""
    halfedge = (np.cumsum(np.repeat(part.edges, 2)) - 1)[welded.halfedge]
    face = np.append(np.where(part.faces, np.cumsum(part.faces) - 1, -1), -1)[welded.face]
    numbers = cut.numbers_in(own, halfedge, face)
    if (numbers < 0).any():
        # Faces that were doubled or had no area go with what lies where they do.
        numbers = _shared_by_place(numbers, cut.flat(welded.originals[0]))
    return numbers, face


def _shared_by_place(numbers: Indices, points: Floats) -> Indices:
    place = first_together([points], np.arange(len(numbers)), rounding(points))
    at_place = np.full(len(numbers), -1)
    at_place[place[numbers >= 0]] = numbers[numbers >= 0]
    return np.where(numbers >= 0, numbers, at_place[place])
