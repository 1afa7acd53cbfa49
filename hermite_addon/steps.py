"""The steps after reading: simplify, round corners, refine.

They work in the source's own space, while the settings' lengths are those of the world.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..core import HermiteError
from ..core.batch import (
    FLOAT32,
    Bundle,
    Floats,
    Request,
    fit_bundle,
    graded,
    norm,
    round_bundle,
    unit,
)
from .settings import Settings

_EVEN = 1e-5
_FINEST = 8 * FLOAT32.epsilon  # A shorter piece would have no direction once Blender stores it.
# IHB's curve is not that of its stretched samples, so those are made this much finer first.
_LEVELS_BEFORE_STRETCHING = 4
# What these cost for each point, beside a point that is made by levels.
_SAMPLING, _READING, _FITTING_ARCS, _SIMPLIFYING = 4, 16, 100, 1000


@dataclass(frozen=True, eq=False)
class Space:
    """How an object's transform changes lengths."""

    scale: float  # the most that it lengthens anything
    stretch: Floats | None  # the rest, as a 4 × 4 matrix, if directions are scaled unevenly

    @classmethod
    def of(cls, world: Floats) -> "Space":
        if not np.isfinite(world).all():
            raise HermiteError("its transform is not finite")
        _, scales, axes = np.linalg.svd(world[:3, :3])
        # What flattens an object cannot be undone.
        if not _EVEN * scales[0] < scales[-1] < (1 - _EVEN) * scales[0]:
            return cls(float(scales[0]) or 1.0, None)
        stretch = np.eye(4)
        stretch[:3, :3] = axes.T * (scales / scales[0]) @ axes
        return cls(float(scales[0]), stretch)

    def as_it_matters(self, settings: Settings) -> str:
        """In words that change whenever the result would."""
        is_even = settings.detail in ("COUNT", "SPACING")
        words = []
        if settings.detail in ("TOLERANCE", "SPACING") or settings.reshapes:
            words.append(f"scale={self.scale:.4g}")
        if self.stretch is not None and (is_even or settings.corner_radius):
            words.append(f"stretch={(self.stretch.round(4) + 0.0).tolist()}")
        return " ".join(words)

    def stretched(self, bundle: Bundle) -> Bundle:
        return bundle if self.stretch is None else bundle.transformed(self.stretch)

    def unstretched(self, bundle: Bundle) -> Bundle:
        if self.stretch is None:
            return bundle
        return bundle.transformed(np.asarray(np.linalg.inv(self.stretch), dtype=np.float64))


class Shaped(NamedTuple):
    """Curves ready to be refined."""

    bundle: Bundle
    cramped: Floats  # the (3, k) corners that had no room for the radius
    radii: Floats  # what they got, in the world
    lacks_corners: bool = False  # whether there was a radius, but nothing to round


def reshape(bundle: Bundle, settings: Settings, space: Space) -> Shaped:
    if settings.simplify:
        bundle = fit_bundle(bundle, _local("simplify", settings.simplify, space)).bundle
    cramped, radii, lacks_corners = np.empty((3, 0)), np.empty(0), False
    if settings.corner_radius:
        radius = _local("corner_radius", settings.corner_radius, space)
        stretched = space.stretched(bundle)
        rounding = round_bundle(stretched, radius, settings.scheme_order, _FINEST)
        lacks_corners = rounding.bundle is stretched and not rounding.cramped.size
        cramped, radii = bundle.points[:, rounding.cramped], rounding.radii * space.scale
        bundle = rounding.bundle
    return Shaped(graded(bundle) if settings.is_graded else bundle, cramped, radii, lacks_corners)


def refine(bundle: Bundle, settings: Settings, space: Space, max_points: int) -> Bundle:
    """Takes the curves of `reshape`, which are still stretched if they were rounded."""
    order, is_stretched = settings.scheme_order, bool(settings.corner_radius)
    if settings.detail == "LEVELS":
        requests = [Request(settings.levels, order)]
    elif settings.detail == "TOLERANCE":
        requests = _to_tolerance(bundle, settings, space)
    else:
        if space.stretch is not None and not is_stretched:
            (bundle,) = Request(_LEVELS_BEFORE_STRETCHING, order).apply([bundle], np.inf)
            bundle, order, is_stretched = space.stretched(bundle), 1, True
        if settings.detail == "COUNT":
            if settings.count < 2:
                raise HermiteError(f"count must be 2 or more, not {settings.count}")
            requests = [Request(order=order, point_count=settings.count)]
        else:
            requests = [Request(order=order, spacing=_local("spacing", settings.spacing, space))]
    for request in requests:
        (bundle,) = request.apply([bundle], max_points)
    return space.unstretched(bundle) if is_stretched else bundle


def effort(bundle: Bundle, settings: Settings, world: Floats) -> float:
    """Roughly how many points by levels of IHB take as long as these steps would."""
    samples = bundle.layout.size
    if settings.detail == "LEVELS":
        work = samples * 2.0**settings.levels
    elif settings.detail == "COUNT":
        work = _SAMPLING * settings.count * len(bundle.layout)
    else:
        chord, v0, v1 = bundle.pairs()
        lengths, u = Space.of(world).scale * norm(chord), unit(chord)
        if settings.detail == "SPACING":
            points = lengths.sum() / (settings.spacing or np.inf)
        else:
            sags = lengths * (norm(v0 - u) + norm(v1 - u)) / 8
            points = np.sqrt(sags / (settings.tolerance or np.inf)).sum()
        work = (_FITTING_ARCS if settings.segments == "ARCS" else _SAMPLING) * points
    work *= min(settings.scheme_order, 8)
    return max(work, samples * (_SIMPLIFYING if settings.simplify else _READING))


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


def _local(name: str, length: float, space: Space) -> float:
    if not 0 < length < np.inf:
        raise HermiteError(f"{name} must be a positive length, not {length:g}")
    return length / space.scale
