"""Rounding corners: each gives way to a bend, and the sides are cut back to meet it."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import validation
from ..bundle import Bundle
from ..data import HermiteData, require_data
from ..errors import HermiteError
from ..estimation.auto import find_bends
from ..layout import Layout
from ..measures import curvature_vectors
from ..schemes.cubics import require_admissible
from ..schemes.refinement import Request
from ..vectors import Floats, Indices, Mask, angle, mirror, norm, ranges, unit
from .fillets import BEHIND_AND_AHEAD, Fillets, find_fillets, joint
from .grading import graded
from .route import Route

# `round_corners` cannot know the scheme to come, so it provides for all up to this order.
_USUAL_ORDER = 5
# What is left of a side is dropped if it is below this share of the setback.
_SLIVER = 1e-10
# As a share of the coordinates, the shortest gap whose direction float64 can tell.
_FINEST = 256 * float(np.finfo(np.float64).eps)
# A setback below this share of the radius is that of a kink of about a degree.
_SLIGHT = 0.01
# A Bézier segment stays within 3e-4 of an arc up to a quarter circle.
_LONGEST_ARC = np.pi / 2 + 1e-6
# Easing is measured at these turns. It changes abruptly where a bend begins to take two arcs.
_TURNS = np.radians([1, 30, 50, 70, 80, 90, 90.001, 120, 150, 175])
_GAUGE_LEVELS = 4  # the default of `refine`


@dataclass(frozen=True, eq=False)
class Rounding:
    """Curves with their corners rounded. The sample numbers are those of the input."""

    bundle: Bundle
    origin: Indices  # the sample behind each new one
    cramped: Indices  # the corners without room for the radius
    radii: Floats  # what those got instead; 0 if they stay sharp


class _Samples(NamedTuple):
    columns: Floats
    origin: Indices
    mileage: Floats


def round_corners(
    data: HermiteData, radius: float, *, report: Callable[[str], object] | None = None
) -> HermiteData:
    """Replace each corner by an arc of this radius that touches both its sides.

    Data made from points alone is a polyline, whatever its method: every turn is a corner, except
    the gentle ones of a curve. Other data has the corners that it was given. The sides keep their
    shape, straight or curved. Refined by IHB the bends are exact arcs; HB-LRm eases into them.

    Where there is no room, the largest radius that fits is used. `report` gets a note on each
    such corner, and one if there is no corner to round. Without it, they are one warning.
    """
    if report is not None and not callable(report):
        raise HermiteError(f"report must be a function, not {report!r}")
    bundle = Bundle.of(_with_bends(data))
    require_admissible(bundle)
    rounding = _round(bundle, radius, _USUAL_ORDER, np.ones_like)
    notes = [
        f"the corner at {bundle.layout.name(corner)} "
        + (f"has room for a radius of {fitted:.6g} only" if fitted else "stays sharp: no room")
        for corner, fitted in zip(rounding.cramped, rounding.radii, strict=True)
    ]
    if rounding.bundle is bundle and not notes:
        notes = ["there is no corner to round; from_points(corner_angle=0) makes one of every turn"]
    if report is not None:
        for note in notes:
            report(note)
    elif notes:
        more = f", and {len(notes) - 1:,} more lack room" if len(notes) > 1 else ""
        warnings.warn(notes[0] + more, stacklevel=2)
    return rounding.bundle.split()[0]


def _with_bends(data: HermiteData) -> HermiteData:
    """A polyline as the add-on reads it for a bend radius. Its estimate may have no corner."""
    require_data(data)
    if not data._is_polyline:
        return data
    bends = find_bends(data.points.T, Layout.of([len(data)], [data.closed]))
    if not bends.any():
        return data
    return HermiteData.from_points(
        data.points, data.closed, "auto", corners=bends, attributes=data.attributes
    )


def round_bundle(
    bundle: Bundle, radius: float, order: int = 1, finest: float = _FINEST
) -> Rounding:
    """Round the corners of admissible curves that HB-LR of this `order` is to refine.

    Easing into an arc tightens its middle, so where there is room the arc is that much wider.
    No piece is left shorter than the `finest` share of its coordinates.
    """
    if order == 1:
        return _round(bundle, radius, order, np.ones_like, finest)
    return _round(
        bundle, radius, order, lambda turns: np.interp(turns, _TURNS, _tightening(order)), finest
    )


@cache
def _tightening(order: int) -> Floats:
    """By how much HB-LR raises the curvature of a bend between long straights, at `_TURNS`."""
    reach = 100 * order
    polygons = [
        HermiteData.from_points(
            reach * np.array([[-1, 0], [0, 0], [np.cos(turn), np.sin(turn)]]), corners=[1]
        )
        for turn in _TURNS
    ]
    bends = graded(_round(Bundle.join(polygons), 1, order, np.ones_like).bundle)
    (eased,) = Request(_GAUGE_LEVELS, order).apply([bends], np.inf)
    return np.maximum.reduceat(norm(curvature_vectors(eased)), eased.layout.firsts)


def _round(
    bundle: Bundle,
    radius: float,
    order: int,
    widening: Callable[[Floats], Floats],
    finest: float = _FINEST,
) -> Rounding:
    """`widening` gives a factor for the radius from each corner's turn."""
    radius = validation.real_number(
        radius, "radius", validation.SMALLEST_GAP, validation.LARGEST_VALUE
    )
    route = Route(bundle)
    with np.errstate(all="ignore"):
        corners, radii, setbacks = find_fillets(route, lambda turns: radius * widening(turns))
    resolution = finest * np.abs(bundle.points[:, corners]).max(axis=0)
    rounded = np.minimum(radii, setbacks.min(axis=0)) > 4 * resolution
    is_slight = setbacks.max(axis=0) < _SLIGHT * radii
    cramped = (radii < radius * (1 - 1e-9)) | ~(rounded | is_slight)
    radii = np.where(rounded, radii, 0.0)
    result, origin = bundle, np.arange(bundle.layout.size)
    if rounded.any():
        fillets = Fillets(corners[rounded], radii[rounded], setbacks[:, rounded])
        slivers = np.maximum(_SLIVER * fillets.setbacks, resolution[rounded])
        result, origin = _rebuild(route, fillets, slivers, order)
    return Rounding(result, origin, corners[cramped], radii[cramped])


def _rebuild(route: Route, fillets: Fillets, slivers: Floats, order: int) -> tuple[Bundle, Indices]:
    bundle, layout = route.bundle, route.layout
    bends, pieces = _bends(route, fillets)
    kept = np.flatnonzero(~_cut_away(route, fillets.corners, fillets.setbacks + slivers))
    old = _Samples(bundle.samples[:, kept], kept, route.mileage[kept])
    parts = [old, bends, _supports(route, fillets, pieces, order)]
    columns, origin, mileage = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))

    sequence = np.lexsort((mileage, layout.curve[origin]))
    joined = Layout(layout.count_in_curves(origin), layout.closed)
    # Bends that use up the side between them share a sample.
    sliver = np.zeros(len(origin))
    sliver[len(kept) :][: slivers.size] = slivers.ravel()
    gaps = norm(joined.chords(columns[: bundle.dimension, sequence]))
    slack = sliver[sequence] + sliver[sequence][joined.following]
    sequence = sequence[(gaps > slack) | joined.is_end]

    origin, columns = origin[sequence], columns[:, sequence]
    sharp = np.flatnonzero((sequence < len(kept)) & layout.mask(bundle.corners)[origin])
    result = replace(
        bundle,
        layout=Layout(layout.count_in_curves(origin), layout.closed),
        samples=columns,
        corners=sharp,
        incoming=bundle.arriving(origin[sharp]),
    )
    return result, origin


def _cut_away(route: Route, corners: Indices, reach: Floats) -> Mask:
    """Whether each sample is within `reach` of the corner after it or the one before."""
    layout, curve = route.layout, route.layout.curve
    counts = layout.count_in_curves(corners)
    first, count = (np.cumsum(counts) - counts)[curve], counts[curve]
    after = np.searchsorted(corners, np.arange(layout.size)) - first
    nearest = (first + np.array([after, after - 1]) % count.clip(1)).clip(max=len(corners) - 1)
    shares = BEHIND_AND_AHEAD * (route.mileage - route.mileage[corners[nearest]])
    shares = np.where(layout.closed[curve], shares % 1, shares)
    within = shares * route.lengths[curve] <= np.take_along_axis(reach, nearest, 1)
    cut: Mask = ((shares >= 0) & within).any(axis=0) & (count > 0)
    return cut


def _bends(route: Route, fillets: Fillets) -> tuple[_Samples, Floats]:
    """The starts, the ends and the middles that are needed; and the chord of each bend's pairs."""
    d, corners = route.bundle.dimension, fillets.corners
    distances = BEHIND_AND_AHEAD * fillets.setbacks
    start, end = np.hsplit(route.samples_at(np.tile(corners, 2), distances.ravel()), 2)
    chord, v0, v1 = end[:d] - start[:d], start[d : 2 * d], end[d : 2 * d]
    length, direction = joint(chord, v0, v1)
    middle = (start + end) / 2
    middle[:d], middle[d : 2 * d] = start[:d] + length * (v0 + direction), direction
    u = unit(chord)
    halved = (2 * angle(v0, u) > _LONGEST_ARC) | (norm(mirror(v0, u) - v1) > 1e-6)

    origin = np.concatenate([corners, corners, corners[halved]])
    mileage = route.mileage_at(origin, np.append(distances, np.zeros(halved.sum())))
    samples = _Samples(np.hstack([start, end, middle[:, halved]]), origin, mileage)
    return samples, norm(np.where(halved, middle[:d] - start[:d], chord))


def _supports(route: Route, fillets: Fillets, pieces: Floats, order: int) -> _Samples:
    """Samples on what is left of the pairs that were cut, to hold their shape.

    HB-LRm spreads a bend over (m − 1) / 2 pairs on each side, however long those are, so it gets
    as many of the bend's own size. A pair that is no arc or line would change when cut, so it is
    first divided in four, which leaves its curve as it is.
    """
    corners = np.tile(fillets.corners, 2)
    signs, setbacks = np.repeat([-1, 1], len(fillets.corners)), fillets.setbacks.ravel()
    pairs, shares = route.locate(corners, signs * setbacks)
    gaps, pieces = route.gaps[pairs], np.tile(pieces, 2)
    # What is left runs to the pair's far end, or to the middle between two bends on it.
    bounds = np.array([np.zeros(route.layout.size), np.ones(route.layout.size)])
    ahead = signs > 0
    bounds[0, pairs[ahead]], bounds[1, pairs[~ahead]] = shares[ahead], shares[~ahead]
    left = np.diff(bounds[:, pairs], axis=0)[0] * gaps
    counts = np.floor(left / (2 * pieces) - 0.25).clip(0, order // 2).astype(np.intp)
    side = np.repeat(np.arange(len(pairs)), counts)
    eased = shares[side] + (signs * pieces / gaps)[side] * ranges(np.ones_like(counts), counts)
    np.maximum.at(bounds[0], pairs[side[ahead[side]]], eased[ahead[side]])
    np.minimum.at(bounds[1], pairs[side[~ahead[side]]], eased[~ahead[side]])

    cut = np.unique(pairs)
    u = unit(route.chords[:, cut])
    free = np.repeat(cut[norm(mirror(route.leaving[:, cut], u) - route.arriving[:, cut]) > 1e-6], 3)
    quarters = np.tile([0.25, 0.5, 0.75], len(free) // 3)
    clear = (quarters > bounds[0, free] + 0.02) & (quarters < bounds[1, free] - 0.02)

    pairs, shares = np.append(pairs[side], free[clear]), np.append(eased, quarters[clear])
    distances = shares * route.gaps[pairs]
    origin = np.where(shares < 0.5, pairs, route.layout.following[pairs])
    return _Samples(route.samples_at(pairs, distances), origin, route.mileage_at(pairs, distances))
