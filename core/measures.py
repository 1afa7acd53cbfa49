"""Length and curvature, read off the samples. Refine first: they are as good as the sampling."""

import numpy as np

from .bundle import Bundle
from .data import HermiteData
from .errors import reports_memory
from .geometry.circles import length_of_arc
from .schemes.cubics import require_admissible
from .vectors import Floats, angle, dot, norm, reject, unit


@reports_memory
def curvature(data: HermiteData) -> Floats:
    """The curvature at each sample: exact on circles, and of second order in the gaps elsewhere.

    At a corner it is that of the side which leaves.
    """
    bundle = Bundle.of(data)
    require_admissible(bundle)
    return norm(curvature_vectors(bundle))


@reports_memory
def length(data: HermiteData) -> float:
    """The length of the curve, with each pair taken as an arc."""
    bundle = Bundle.of(data)
    require_admissible(bundle)
    return total_length(bundle)


def curvature_vectors(bundle: Bundle) -> Floats:
    """For each sample, the vector towards the centre of curvature with the curvature as length.

    Each neighbour gives the circle through it that touches the tangent. Weighting the two by the
    other one's distance cancels their errors of first order.
    """
    layout = bundle.layout
    ahead = layout.chords(bundle.points)
    behind = -ahead.take(layout.preceding, axis=1)
    gap_ahead, gap_behind = norm(ahead), norm(behind)
    share_behind = gap_ahead / (gap_ahead + gap_behind)
    share_behind[layout.is_start | layout.mask(bundle.corners)] = 0
    share_behind[layout.is_end] = 1

    def towards(chord: Floats) -> Floats:
        squared = dot(chord, chord)
        return 2 * reject(chord, bundle.tangents) / np.where(squared > 0, squared, 1.0)

    return share_behind * towards(behind) + (1 - share_behind) * towards(ahead)


def total_length(bundle: Bundle) -> float:
    chord, v0, v1 = bundle.pairs()
    u = unit(chord)
    half_turn = (angle(v0, u) + angle(v1, u)) / 2
    return float(np.sum(length_of_arc(chord, half_turn)))
