"""Samples at equal distances along a curve on the ground."""

from dataclasses import replace

import numpy as np

from ..bundle import Bundle
from ..sampling.refining import Request
from ..schemes.average import on_cubic
from ..vectors import Floats, norm
from .ground import Ground

# What is further from the ground than this share of the curves' extent is in the air.
_NEAR = 1e-2


def evened(
    dense: Bundle, ground: Ground, request: Request, max_points: float
) -> tuple[Bundle, Floats]:
    """By a count or a spacing, with the normals there. Samples over a gap stay in the air."""
    (even,) = replace(request, order=1).apply([dense], max_points)
    points, normals = ground.land(even.points)
    is_near = norm(points - even.points) < _NEAR * _extent(dense)
    even.points[:, is_near] = points[:, is_near]
    return even, normals


def cuts_across(curves: Bundle, ground: Ground, as_cubics: bool) -> bool:
    """Whether the samples are so far apart that what joins them leaves the ground."""
    starts = curves.points[:, curves.layout.pairs[0]]
    chords, leaving, arriving = curves.pairs()
    middles = starts + chords / 2
    if as_cubics:
        on_cubics, _ = on_cubic(starts, leaving, starts + chords, arriving)
        middles = np.where(np.isfinite(on_cubics), on_cubics, middles)
    least = _NEAR * _extent(curves)
    middles = middles[:, norm(chords) > 2 * least]  # A shorter step cannot get that far.
    return bool(middles.size and (norm(ground.land(middles)[0] - middles) > least).any())


def _extent(curves: Bundle) -> float:
    return float(np.ptp(curves.points, axis=1).max())
