"""Refining: the scheme makes the result's points, by levels, a tolerance, a count or a spacing."""

from dataclasses import replace

import numpy as np

from ....core import HermiteError
from ....core.internal import FLOAT32, Bundle, Request, norm, unit
from ...settings import Settings
from ..space import Space, Transform
from .step import Curves, Step, Task

# IHB's curve is not that of its stretched samples, so those are made this much finer first.
_LEVELS_BEFORE_STRETCHING = 4
# A hanging span comes in 24 pieces. Counting them as fewer levels doubles the time of its tube for
# each, and counting them as more would leave the default none to smooth the turns at its ends.
_LEVELS_OF_HANGING = 3
# What these cost for each point, beside a point that is made by levels.
_SAMPLING, _FITTING_ARCS = 4, 100
_DEPENDENCE = {
    "LEVELS": Transform.NONE,
    "TOLERANCE": Transform.SCALE,
    "COUNT": Transform.STRETCH,
    "SPACING": Transform.SCALE | Transform.STRETCH,
}


def requests(bundle: Bundle, settings: Settings, space: Space) -> list[Request]:
    """What to ask of the core, in turn."""
    order = settings.scheme_order
    if settings.detail == "LEVELS":
        done = _LEVELS_OF_HANGING if settings.slack else 0
        return [Request(max(settings.levels - done, 0), order)]
    if settings.detail == "TOLERANCE":
        return _to_tolerance(bundle, settings, space)
    if settings.detail == "SPACING":
        return [Request(order=order, spacing=space.local_length("spacing", settings.spacing))]
    if settings.count < 2:
        raise HermiteError(f"count must be 2 or more, not {settings.count}")
    return [Request(order=order, point_count=settings.count)]


def _sample(curves: Curves, task: Task) -> Curves:
    settings, space = task.settings, task.space
    is_even = Transform.STRETCH in _DEPENDENCE[settings.detail]
    if is_even and space.stretch is not None and not curves.is_stretched:
        finer = Request(_LEVELS_BEFORE_STRETCHING, settings.scheme_order)
        curves = curves.then(finer.apply([curves.bundle], np.inf)[0]).stretched(space)
        settings = replace(settings, scheme="IHB")
    bundle = curves.bundle
    for request in requests(bundle, settings, space):
        (bundle,) = request.apply([bundle], task.max_points)
    return curves.then(bundle)


def _to_tolerance(bundle: Bundle, settings: Settings, space: Space) -> list[Request]:
    # Storing the result as float32 takes its share of the tolerance.
    rounding = FLOAT32.epsilon * float(np.abs(bundle.points).max())
    if settings.tolerance / space.scale < 2 * rounding:
        raise HermiteError(
            f"a tolerance of {settings.tolerance:.2g} cannot be met: Blender stores these "
            f"coordinates too coarsely for less than {2 * rounding * space.scale:.2g}"
        )
    tolerance = settings.tolerance / space.scale - rounding
    segments = "cubics" if settings.output == "BEZIER" else "lines"
    direct = Request(order=settings.scheme_order, tolerance=tolerance, segments=segments)
    if settings.segments != "ARCS":
        return [direct]
    # Blender has no arcs, so they are drawn with the other half of the tolerance.
    half = replace(direct, tolerance=tolerance / 2)
    return [replace(half, segments="arcs"), replace(half, order=1)]


def _effort(bundle: Bundle, task: Task) -> float:
    settings = task.settings
    if settings.detail == "LEVELS":
        work = bundle.layout.size * 2.0**settings.levels
    elif settings.detail == "COUNT":
        work = _SAMPLING * settings.count * len(bundle.layout)
    else:
        chord, v0, v1 = bundle.pairs()
        lengths, u = task.space.scale * norm(chord), unit(chord)
        if settings.detail == "SPACING":
            points = lengths.sum() / (settings.spacing or np.inf)
        else:
            sags = lengths * (norm(v0 - u) + norm(v1 - u)) / 8
            points = np.sqrt(sags / (settings.tolerance or np.inf)).sum()
        work = (_FITTING_ARCS if settings.segments == "ARCS" else _SAMPLING) * points
    return work * min(settings.scheme_order, 8)


STEP = Step(
    switches=("scheme",),
    options=("order", "detail", "levels", "tolerance", "count", "spacing", "segments"),
    apply=_sample,
    depends_on=lambda settings: _DEPENDENCE[settings.detail],
    effort=_effort,
    is_last=True,
    # Rounding takes a share of the tolerance, by the largest coordinate of all.
    is_separable=lambda settings: settings.detail != "TOLERANCE",
)
