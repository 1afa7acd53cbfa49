"""Hermite averages: a point and a unit tangent between two samples."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import validation
from ..errors import HermiteError, reports_memory
from ..vectors import Floats, Mask, dot, norm, reject, unit
from .handles import HandleLength, handle_length, lipovetsky_length

# A function of (p0, v0, p1, v1) that returns the point and the tangent half way.
Average = Callable[[Floats, Floats, Floats, Floats], tuple[Floats, Floats]]
# The same with coordinates first, which writes its results to `out=(point, tangent)`.
AverageInto = Callable[..., object]

# Within this angle of the chord's line, rounding decides which way a backward tangent loops.
_COLLINEAR = 1e-6


def on_cubic(
    p0: Floats,
    v0: Floats,
    p1: Floats,
    v1: Floats,
    handle: HandleLength = handle_length,
    weight: float | Floats = 0.5,
    out: tuple[Floats, Floats] | None = None,
) -> tuple[Floats, Floats]:
    """The point and unit tangent at `weight` of the cubic p0, p0 + α v0, p1 − α v1, p1.

    Coordinates come first, and nothing is checked. The Bernstein form is regrouped by v0 ± v1,
    so that the terms which vanish half way cost nothing there. This is where refining spends its
    time, hence the arithmetic in place.
    """
    chord = p1 - p0
    alpha = handle(chord, v0, v1)
    point_out, tangent_out = out or (None, None)
    work = v0 - v1
    if isinstance(weight, np.ndarray) or weight != 0.5:
        bulge, lean, total = weight * (1 - weight), 0.5 - weight, v0 + v1
        along, aside = weight * weight * (3 - 2 * weight), 1.5 * bulge * alpha
        point = np.add(p0, along * chord + aside * (work + 2 * lean * total), out=point_out)
        tangent = 2 * bulge * chord + alpha * ((0.5 - 3 * bulge) * total + lean * work)
    else:
        work *= 0.75 * alpha
        work += chord
        work *= 0.5
        point = np.add(p0, work, out=point_out)
        np.add(v0, v1, out=work)
        work *= 0.5 * alpha
        tangent = np.subtract(chord, work, out=chord)
    return point, np.multiply(tangent, 1 / norm(tangent), out=tangent_out)


def has_curve(chord: Floats, v0: Floats, v1: Floats, margin: float = _COLLINEAR) -> Mask:
    """Whether pairs are admissible: apart, and not on one line unless both point forwards.

    The paper asks for pairwise independent v0, v1 and u, which would rule out a semicircle.
    """
    admissible = (dot(v0, chord) > 0) & (dot(v1, chord) > 0)
    if not admissible.all():
        u = unit(chord)
        admissible |= ~((norm(reject(v0, u)) < margin) & (norm(reject(v1, u)) < margin))
    return admissible & (norm(chord) > validation.SMALLEST_GAP)


def require_curves(chord: Floats, v0: Floats, v1: Floats, name: Callable[[int], str]) -> None:
    """Refuse the first pair that is not admissible. `name` puts its number into words."""
    admissible = has_curve(chord, v0, v1)
    if not admissible.all():
        pair = int(admissible.argmin())
        if norm(chord[:, pair]) > validation.SMALLEST_GAP:
            cause = "a tangent points backwards along the line through them"
        else:
            cause = "the points coincide"
        raise HermiteError(f"no curve joins {name(pair)} (an inadmissible pair): {cause}")


def bezier_average(
    p0: ArrayLike, v0: ArrayLike, p1: ArrayLike, v1: ArrayLike, weight: ArrayLike = 0.5
) -> tuple[Floats, Floats]:
    """The point and unit tangent at `weight`, from 0 to 1, between two samples.

    They lie on the cubic whose handles have the length α = d / (3 cos²((θ0 + θ1) / 4)). Half way
    that is exact for circles. Coordinates are the last axis; all other axes, and those of
    `weight`, broadcast. Tangents may have any length.
    """
    return _checked_average(handle_length, p0, v0, p1, v1, weight)


def lipovetsky_average(
    p0: ArrayLike, v0: ArrayLike, p1: ArrayLike, v1: ArrayLike, weight: ArrayLike = 0.5
) -> tuple[Floats, Floats]:
    """As `bezier_average`, with α = d / (3 cos²(θ / 4)): exact for arcs up to 180° only."""
    return _checked_average(lipovetsky_length, p0, v0, p1, v1, weight)


@reports_memory
def _checked_average(
    handle: HandleLength,
    p0: ArrayLike,
    v0: ArrayLike,
    p1: ArrayLike,
    v1: ArrayLike,
    weight: ArrayLike,
) -> tuple[Floats, Floats]:
    given = {"p0": p0, "v0": v0, "p1": p1, "v1": v1}
    arrays = [validation.real_array(value, name) for name, value in given.items()]
    weights = validation.real_array(weight, "weight")
    if not np.all((weights >= 0) & (weights <= 1)):
        raise HermiteError("weight must be from 0 to 1")
    shapes = [array.shape for array in arrays]
    if len({shape[-1:] for shape in shapes}) > 1 or shapes[0][-1:] < (2,):
        raise HermiteError(f"p0, v0, p1 and v1 must have shape (..., d) with d >= 2, not {shapes}")
    try:
        shape = np.broadcast_shapes(*shapes, (*weights.shape, 1))
    except ValueError:
        raise HermiteError(f"the shapes {shapes} and {weights.shape} do not broadcast") from None

    start, leaving, end, arriving = (
        np.broadcast_to(array, shape).reshape(-1, shape[-1]) for array in arrays
    )
    validation.require_finite(start, "point p0")
    validation.require_finite(end, "point p1")
    leaving = validation.unit_rows(leaving, start.shape, "tangent v0")
    arriving = validation.unit_rows(arriving, start.shape, "tangent v1")
    require_curves((end - start).T, leaving.T, arriving.T, "the samples of pair {}".format)
    weights = np.broadcast_to(weights, shape[:-1]).ravel()
    with np.errstate(divide="ignore", invalid="ignore"):
        point, tangent = on_cubic(start.T, leaving.T, end.T, arriving.T, handle, weights)
    stalled = np.flatnonzero(~np.isfinite(tangent).all(axis=0))
    if stalled.size:
        raise HermiteError(f"the cubic of pair {stalled[0]} has a cusp, and no tangent, there")
    return point.T.reshape(shape), tangent.T.reshape(shape)


def coordinates_first(average: Average) -> AverageInto:
    """A public average as the schemes call it: half way, with the coordinate as first axis."""
    if average is bezier_average:
        return on_cubic
    if average is lipovetsky_average:
        return partial(on_cubic, handle=lipovetsky_length)

    def adapted(p0: Floats, v0: Floats, p1: Floats, v1: Floats, out: tuple[Floats, Floats]) -> None:
        # Copies, so that an average which works in place cannot disturb the neighbours.
        rows = [array.reshape(len(array), -1).T.copy() for array in (p0, v0, p1, v1)]
        results = validation.real_array(average(*rows), "the average's point and tangent")
        if results.shape != (2, *rows[0].shape):
            raise HermiteError(
                f"the average must return a point and a tangent of shape {rows[0].shape}"
            )
        point, tangent = (result.T.reshape(p0.shape) for result in results)
        out[0][:] = point
        # The schemes watch the tangents for failures.
        out[1][:] = np.where(np.isfinite(dot(point, tangent)), tangent / norm(tangent), np.nan)

    return adapted
