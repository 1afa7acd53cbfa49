"""The method "sketch": a smooth curve through the points, which changes little when one moves."""

import numpy as np

from ..features.corners import SKETCHED, Guesses
from ..features.polygon import Polygon, ramp
from ..layout import Layout
from ..vectors import Floats, Mask
from .relaxation import Known, Tangents, relax
from .short_edges import groups_of_short_edges, with_short_edges
from .spacing import weigh_evidence


def sketch(
    points: Floats,
    layout: Layout,
    corners: Mask,
    guesses: Guesses = SKETCHED,
    known: Known | None = None,
) -> Tangents:
    """From (d, n) points, of which no neighbours coincide, and the `corners` among them."""
    polygon = Polygon.through(points, layout, corners)
    is_meant = None if known is None else known.sides[0] | known.sides[1, layout.following]
    groups = groups_of_short_edges(polygon, is_meant)
    if groups is None:
        return _relaxed(polygon, known, guesses)
    if known is not None:
        ends = np.array([groups.last, groups.first])
        known = Known(known.sides[[[0], [1]], ends], known.tangents[:, [[0], [1]], ends])
    corners = groups.layout.mask(groups.group[corners])
    merged = Polygon.through(points[:, groups.first], groups.layout, corners)
    return with_short_edges(_relaxed(merged, known, guesses), polygon, groups)


def _relaxed(polygon: Polygon, known: Known | None, guesses: Guesses) -> Tangents:
    # Three points that double back lie on no one circle, so its tangent fades out there.
    fading = 1 - ramp(polygon.turn, *SKETCHED.reversals)
    polygon = polygon._replace(circle_tangents=polygon.circle_tangents * fading)
    return relax(polygon, known, weigh_evidence(polygon, guesses))
