"""Bend Radius: an arc in place of each corner."""

import numpy as np

from ....core.internal import FLOAT32, round_bundle
from ...units import distance
from ..space import Transform
from .step import Curves, Finding, Step, Task

_FINEST = 8 * FLOAT32.epsilon  # A shorter piece would have no direction once Blender stores it.


def _round_corners(curves: Curves, task: Task) -> Curves:
    settings, space = task.settings, task.space
    radius, sharp = (
        space.local_length("corner_radius", settings.corner_radius),
        curves.stretched(space),
    )
    rounding = round_bundle(sharp.bundle, radius, settings.scheme_order, _FINEST)
    if rounding.cramped.size:
        tightest_first = rounding.cramped[np.argsort(rounding.radii, kind="stable")]
        share = rounding.radii.min() / radius
        outcome = f"it shrinks to {distance(share * settings.corner_radius)}, {share:.0%} of it"
        text = f"no room for the bend radius; {outcome if share else 'a corner stays sharp'}"
        return sharp.then(
            rounding.bundle, Finding(text, curves.local(space).points[:, tightest_first])
        )
    if rounding.bundle is sharp.bundle and sharp.bundle.layout.counts.max() > 2:
        advice = "; use a poly spline, or vector handles" * (settings.tangents != "ESTIMATED")
        return sharp.then(sharp.bundle, Finding(f"no corner takes the bend radius{advice}"))
    return sharp.then(rounding.bundle)


STEP = Step(
    switches=("corner_radius",),
    apply=_round_corners,
    depends_on=lambda _: Transform.SCALE | Transform.STRETCH,
    effort=lambda bundle, _: 16 * bundle.layout.size,
    is_separable=lambda _: True,
)
