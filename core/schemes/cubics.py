"""The cubic Bézier segments that join neighbouring samples."""

import numpy as np

from ..bundle import Bundle
from ..data import HermiteData
from ..errors import reports_memory
from ..vectors import Floats, dot, norm
from .average import has_curve, require_curves
from .handles import handle_length


@reports_memory
def bezier_handles(data: HermiteData) -> tuple[Floats, Floats]:
    """The (n, d) handles before and after each point, of the length α of their pair.

    The outer handle of an open end mirrors the inner one.
    """
    bundle = Bundle.of(data)
    require_admissible(bundle)
    left, right = handles_of(bundle)
    return left.T, right.T


def require_admissible(bundle: Bundle) -> None:
    first, second = bundle.layout.pairs
    require_curves(*bundle.pairs(), lambda pair: bundle.layout.name(first[pair], second[pair]))


def handles_of(bundle: Bundle) -> tuple[Floats, Floats]:
    layout = bundle.layout
    first, second = layout.pairs
    chord, v0, v1 = bundle.pairs()
    with np.errstate(divide="ignore", invalid="ignore"):
        # A pair without a curve has no α, but its handles should still show its tangents.
        alpha = np.where(has_curve(chord, v0, v1), handle_length(chord, v0, v1), norm(chord) / 3)
    back, ahead = np.zeros((2, bundle.dimension, layout.size))
    back[:, second], ahead[:, first] = -alpha * v1, alpha * v0
    back[:, layout.is_start] = -ahead[:, layout.is_start]
    ahead[:, layout.is_end] = -back[:, layout.is_end]
    return bundle.points + back, bundle.points + ahead


def power_form(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The coefficients of t, t² and t³ in each pair's cubic, if it starts at the origin."""
    speed = 3 * handle_length(chord, v0, v1)
    c1 = speed * v0
    c2 = 3 * chord - speed * (2 * v0 + v1)
    return np.array([c1, c2, chord - c1 - c2])


def distance_to_cubic(target: Floats, cubic: Floats, t: Floats | float, steps: int = 4) -> Floats:
    """The distance from `target` to a cubic in `power_form`, searched from `t`.

    A search that goes astray or stops short overestimates the distance, which is the safe side.
    """
    c1, c2, c3 = cubic
    for _ in range(steps):
        miss = target - t * (c1 + t * (c2 + t * c3))
        velocity = c1 + t * (2 * c2 + 3 * t * c3)
        t = (t + dot(miss, velocity) / dot(velocity, velocity)).clip(0, 1)
    return norm(target - t * (c1 + t * (c2 + t * c3)))
