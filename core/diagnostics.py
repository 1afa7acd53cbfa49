"""What the method's theory says about each pair of neighbouring samples."""

from dataclasses import dataclass

import numpy as np

from .bundle import Bundle
from .data import HermiteData
from .errors import reports_memory
from .schemes.average import has_curve
from .schemes.handles import handle_length
from .vectors import Floats, Mask, angle, dot, norm, reject, unit

_GUARANTEE = 0.75 * np.pi * (1 + 1e-12)
# A cubic that gets slower than this share of its handles' speed has a cusp.
_STALLED = 1e-9


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """One entry for each pair: entry i is about samples i and i + 1. Angles are in radians."""

    theta0: Floats
    """The angle between the first tangent and the chord; 0 where the points coincide."""
    theta1: Floats
    """The angle between the second tangent and the chord."""
    theta: Floats
    """The angle between the two tangents."""
    sigma: Floats
    """The root of theta0² + theta1²."""
    admissible: Mask
    """Whether a curve joins the samples. `refine` refuses data where one does not."""
    guaranteed: Mask
    """Whether IHB is proved to converge: admissible, with sigma <= 3π/4."""
    regular: Mask
    """Whether the pair is admissible and its cubic has no cusp (the paper's set X)."""


@reports_memory
def diagnose(data: HermiteData) -> Diagnostics:
    """The angles of every pair of neighbours, and what follows from them."""
    chord, v0, v1 = Bundle.of(data).pairs()
    u = unit(chord)
    theta0, theta1 = (np.where(u.any(axis=0), angle(v, u), 0.0) for v in (v0, v1))
    admissible = has_curve(chord, v0, v1)
    regular = admissible.copy()
    regular[admissible] = _is_regular(u[:, admissible], v0[:, admissible], v1[:, admissible])
    guaranteed = admissible & within_guarantee(u, v0, v1)
    sigma = np.hypot(theta0, theta1)
    return Diagnostics(theta0, theta1, angle(v0, v1), sigma, admissible, guaranteed, regular)


def within_guarantee(u: Floats, v0: Floats, v1: Floats) -> Mask:
    return np.hypot(angle(v0, u), angle(v1, u)) <= _GUARANTEE


def _is_regular(u: Floats, v0: Floats, v1: Floats) -> Mask:
    """A cusp needs the sideways speed to vanish, which is a quadratic: try its two roots."""
    side0, side1 = reject(v0, u), reject(v1, u)
    side = unit(np.where(norm(side0) > norm(side1), side0, side1))
    y0, y1 = dot(side0, side), dot(side1, side)
    handle = handle_length(u, v0, v1)
    half_sum = 2 * y0 + y1 + np.copysign(np.sqrt(y0 * y0 + y0 * y1 + y1 * y1), 2 * y0 + y1)
    with np.errstate(divide="ignore", invalid="ignore"):
        roots = np.nan_to_num([y0 / half_sum, half_sum / (3 * (y0 + y1))]).clip(0, 1)
    regular = np.ones(len(handle), dtype=bool)
    for t in roots:
        velocity = 2 * t * (1 - t) * u / handle + (3 * t - 1) * (t - 1) * v0 + t * (3 * t - 2) * v1
        regular &= norm(velocity) > _STALLED
    return regular
