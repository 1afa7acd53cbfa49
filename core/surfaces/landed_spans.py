"""The samples of curves, put down on the ground with the directions that they ask for."""

from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError
from ..features.repeats import FLOAT32, find_repeats
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, norm, reject, unit
from .ground import Ground, ramp

# A direction counts less the more it points out of the surface: the sines of its angle to the
# normal, from where it does not count to where it does in full.
_STEEP = 0.05, 0.3
# Within this angle of its chord, a direction only points at the neighbour.
_ALONG_CHORD = 1e-5


@dataclass(frozen=True, eq=False)
class LandedSpans:
    """One span for each of the layout's pairs. Arrays about their ends have the start first."""

    layout: Layout
    origin: Indices  # which of the bundle's samples each one is
    points: Floats
    normals: Floats
    corners: Mask
    directions: Floats  # (3, 2, spans), along the ground
    firmness: Floats  # (2, spans): 1 where the direction is given, 0 where it is to be estimated
    is_straight: Mask  # (2, spans): whether it heads straight for the other end

    @classmethod
    def of(cls, bundle: Bundle, ground: Ground) -> "LandedSpans":
        """Neighbours that come down in the same place become one sample."""
        points, normals = ground.land(bundle.points)
        layout, origin, last, group = find_repeats(points, bundle.layout, FLOAT32)
        if layout.counts.min() < 2:
            sample = bundle.layout.firsts[layout.counts.argmin()]
            raise HermiteError(
                "all points of a curve are nearest to one place on the surface, from "
                f"{bundle.layout.name(sample)} on; move them closer to it"
            )
        corners = layout.mask(group[bundle.corners]) & ~layout.is_start & ~layout.is_end
        ends = np.array(layout.pairs)
        samples = np.array([last[ends[0]], origin[ends[1]]])
        chords, *tangents = bundle.between(*samples)
        in_space = np.stack(tangents, axis=1)
        along = reject(in_space, normals[:, samples])

        is_given = np.ones(samples.shape, dtype=bool)
        if bundle.estimated is not None:
            is_given = ~bundle.estimated[samples]
        # Vector handles, and the sides of a polygon, are as straight as the ground lets them be.
        is_straight = is_given & (norm(in_space - unit(chords)[:, None]) < _ALONG_CHORD)
        is_straight &= (corners | layout.is_start | layout.is_end)[ends]
        firmness = np.where(is_straight, 1, ramp(norm(along), *_STEEP) * is_given)
        points, normals = points[:, origin], normals[:, origin]
        return cls(layout, origin, points, normals, corners, unit(along), firmness, is_straight)

    def held(self, directions: Floats) -> "LandedSpans":
        """With nothing left to estimate."""
        return replace(self, directions=directions, firmness=np.ones_like(self.firmness))

    def __len__(self) -> int:
        return len(self.layout.pairs[0])
