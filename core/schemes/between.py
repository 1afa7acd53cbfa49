"""Points on the IHB curve of a pair, at any share of the way."""

import numpy as np

from ..vectors import Floats, dot, unit
from .average import on_cubic


def shares(cuts: int) -> Floats:
    """How far along a pair each of so many even cuts is."""
    return np.arange(1, cuts + 1) / (cuts + 1)


def on_curve(
    p0: Floats, v0: Floats, p1: Floats, v1: Floats, share: Floats, halvings: int = 3
) -> tuple[Floats, Floats]:
    """The point and unit tangent of the IHB curve, where ½ is its first average, ¼ its next, ….

    Coordinates come first, and the rest broadcasts. A pair without a curve gives its chord.
    What the `halvings` leave is taken as a cubic. After three, that is within 1e-7 of a semicircle.
    """
    chord = p1 - p0
    start, end = np.zeros_like(chord), chord
    within = share
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(halvings):
            if (within == 0.5).all():
                break
            point, tangent = on_cubic(start, v0, end, v1)
            is_late = within > 0.5
            start, v0 = np.where(is_late, point, start), np.where(is_late, tangent, v0)
            end, v1 = np.where(is_late, end, point), np.where(is_late, v1, tangent)
            within = 2 * within - is_late
        point, tangent = on_cubic(start, v0, end, v1, weight=within)
    failed = ~np.isfinite(dot(point, tangent))
    if failed.any():
        point, tangent = (
            np.where(failed, share * chord, point),
            np.where(failed, unit(chord), tangent),
        )
    return p0 + point, tangent
