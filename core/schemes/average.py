"""Hermite averages: a point and a unit tangent between two samples."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import validation
from ..errors import HermiteError
from ..vectors import Floats, Mask, dot, norm, reject, unit

# A function of (p0, v0, p1, v1) that returns the point and the tangent half way.
Average = Callable[[Floats, Floats, Floats, Floats], tuple[Floats, Floats]]
# The same with coordinates first, which writes its results to `out=(point, tangent)`.
AverageInto = Callable[..., object]
# A function of (v0, v1, u) that returns α / d, the length of the handles for a unit chord.
HandleRatio = Callable[[Floats, Floats, Floats], Floats]

# Within this angle of the chord's line, rounding decides which way a backward tangent loops.
_COLLINEAR = 1e-6


def bezier_ratio(v0: Floats, v1: Floats, u: Floats) -> Floats:
    """α / d = 1 / (3 cos²((θ0 + θ1) / 4)), without trigonometry.

    With |v − u| = 2 sin(θ/2) and |v + u| = 2 cos(θ/2), the addition theorem gives the cosine of
    (θ0 + θ1) / 2. Angles from arccos would lose half their digits as the pairs get flat.
    """
    sines0, sines1 = _squared(v0 - u), _squared(v1 - u)
    if max(sines0.max(initial=0), sines1.max(initial=0)) < 3.5:
        cosines = (4 - sines0) * (4 - sines1)
    else:  # The shortcut above cancels for tangents that point backwards.
        cosines = _squared(v0 + u) * _squared(v1 + u)
    ratio: Floats = (8 / 3) / (4 + np.sqrt(cosines) - np.sqrt(sines0 * sines1))
    return ratio


def lipovetsky_ratio(v0: Floats, v1: Floats, u: Floats) -> Floats:
    """α / d = 1 / (3 cos²(θ / 4)), from |v0 + v1| = 2 cos(θ/2)."""
    return (4 / 3) / (2 + norm(v0 + v1))


def _squared(a: Floats) -> Floats:
    return dot(a, a)


def on_cubic(
    p0: Floats,
    v0: Floats,
    p1: Floats,
    v1: Floats,
    ratio: HandleRatio = bezier_ratio,
    weight: float | Floats = 0.5,
    out: tuple[Floats, Floats] | None = None,
) -> tuple[Floats, Floats]:
    """The point and unit tangent at `weight` of the cubic p0, p0 + α v0, p1 − α v1, p1.

    Coordinates come first, and nothing is checked. The Bernstein form is regrouped by v0 ± v1,
    so that the terms which vanish half way cost nothing there. This is where refining spends its
    time, hence the arithmetic in place.
    """
    chord = p1 - p0
    distance = norm(chord)
    u = chord * (1 / distance)
    handle = ratio(v0, v1, u)
    bulge, lean = weight * (1 - weight), 0.5 - weight

    point, tangent = v0 - v1, v0 + v1
    off_centre = isinstance(weight, np.ndarray) or weight != 0.5
    if off_centre:
        point, turn = point + 2 * lean * tangent, lean * handle * point
    point *= (1.5 * bulge * handle) * distance
    chord *= weight * weight * (3 - 2 * weight)
    point += chord
    point = np.add(point, p0, out=point if out is None else out[0])

    # The derivative divided by 3d, and half way doubled, which saves scaling u.
    if off_centre:
        tangent = (0.5 - 3 * bulge) * handle * tangent + turn + 2 * bulge * u
    else:
        tangent *= -0.5 * handle
        tangent += u
    return point, np.multiply(tangent, 1 / norm(tangent), out=tangent if out is None else out[1])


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
    return _checked_average(bezier_ratio, p0, v0, p1, v1, weight)


def lipovetsky_average(
    p0: ArrayLike, v0: ArrayLike, p1: ArrayLike, v1: ArrayLike, weight: ArrayLike = 0.5
) -> tuple[Floats, Floats]:
    """As `bezier_average`, with α = d / (3 cos²(θ / 4)): exact for arcs up to 180° only."""
    return _checked_average(lipovetsky_ratio, p0, v0, p1, v1, weight)


def _checked_average(
    ratio: HandleRatio,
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
        point, tangent = on_cubic(start.T, leaving.T, end.T, arriving.T, ratio, weights)
    stalled = np.flatnonzero(~np.isfinite(tangent).all(axis=0))
    if stalled.size:
        raise HermiteError(f"the cubic of pair {stalled[0]} has a cusp, and no tangent, there")
    return point.T.reshape(shape), tangent.T.reshape(shape)


def coordinates_first(average: Average) -> AverageInto:
    """A public average as the schemes call it: half way, with the coordinate as first axis."""
    if average is bezier_average:
        return on_cubic
    if average is lipovetsky_average:
        return partial(on_cubic, ratio=lipovetsky_ratio)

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
