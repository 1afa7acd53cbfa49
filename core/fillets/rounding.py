"""Rounding corners: each gives way to a bend, and the sides are cut back to meet it."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import validation
from ..bundle import Bundle
from ..data import HermiteData, require_data
from ..errors import HermiteError, reports_memory
from ..estimation.auto import find_bends
from ..features.repeats import FLOAT64
from ..geometry.biarcs import middle_legs
from ..geometry.circles import mismatch
from ..layout import Layout
from ..measures import curvature_vectors
from ..sampling.grading import graded
from ..sampling.refining import Request
from ..schemes.cubics import require_admissible
from ..vectors import Floats, Indices, Mask, angle, norm, ranges, unit
from .route import Route
from .setbacks import BEHIND_AND_AHEAD, Fillets, find_fillets

# `round_corners` cannot know the scheme to come, so it provides for all up to this order.
_USUAL_ORDER = 5
# What is left of a side is dropped if it is below this share of the setback.
_SLIVER = 1e-10
# As a share of the coordinates, the shortest gap whose direction float64 can tell.
_FINEST = 256 * FLOAT64.epsilon
# A setback below this share of the radius is that of a kink of about a degree.
_SLIGHT = 0.01
# A Bézier segment stays within 3e-4 of an arc up to a quarter circle.
_LONGEST_ARC = np.pi / 2 + 1e-6
_NO_ARC = 1e-6  # the `mismatch` of a pair that is none
# A support keeps this share of its pair from the next sample. Nearer, it would make a short edge.
_CLEARANCE = 0.02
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


class _Stations(NamedTuple):
    columns: Floats
    origin: Indices
    arc_length: Floats


@reports_memory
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
        warnings.warn(notes[0] + more, stacklevel=3)  # past `reports_memory`
    return rounding.bundle.split()[0]


def _with_bends(data: HermiteData) -> HermiteData:
    """A polyline as the add-on reads it for a bend radius, whatever method it was given."""
    require_data(data)
    if not data._is_polyline:
        return data
    bends = find_bends(data.points.T, Layout.of([len(data)], [data.closed]))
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
    radius = validation.length(radius, "radius")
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
    old = _Stations(bundle.samples[:, kept], kept, route.arc_length[kept])
    parts = [old, bends, _supports(route, fillets, pieces, order)]
    columns, origin, arc_length = (
        np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)
    )

    sequence = np.lexsort((arc_length, layout.curve[origin]))
    joined = Layout(layout.count_in_curves(origin), layout.closed)
    # Bends that use up the side between them share a sample.
    sliver = np.zeros(len(origin))
    sliver[len(kept) :][: slivers.size] = slivers.ravel()
    gaps = norm(joined.chords(columns[: bundle.dimension, sequence]))
    slack = sliver[sequence] + sliver[sequence][joined.following]
    sequence = sequence[(gaps > slack) | joined.is_end]

    origin, columns = origin[sequence], columns[:, sequence]
    sharp = np.flatnonzero((sequence < len(kept)) & layout.mask(bundle.corners)[origin])
    result = bundle.resampled(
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
    shares = BEHIND_AND_AHEAD * (route.arc_length - route.arc_length[corners[nearest]])
    shares = np.where(layout.closed[curve], shares % 1, shares)
    within = shares * route.lengths[curve] <= np.take_along_axis(reach, nearest, 1)
    cut: Mask = ((shares >= 0) & within).any(axis=0) & (count > 0)
    return cut


def _bends(route: Route, fillets: Fillets) -> tuple[_Stations, Floats]:
    """The starts, the ends and the middles that are needed; and the chord of each bend's pairs."""
    d, corners = route.bundle.dimension, fillets.corners
    distances = BEHIND_AND_AHEAD * fillets.setbacks
    start, end = np.hsplit(route.samples_at(np.tile(corners, 2), distances.ravel()), 2)
    chord, v0, v1 = end[:d] - start[:d], start[d : 2 * d], end[d : 2 * d]
    length, direction = middle_legs(chord, v0, v1)
    middle = (start + end) / 2
    middle[:d], middle[d : 2 * d] = start[:d] + length * (v0 + direction), direction
    halved = (2 * angle(v0, unit(chord)) > _LONGEST_ARC) | (mismatch(chord, v0, v1) > _NO_ARC)

    origin = np.concatenate([corners, corners, corners[halved]])
    arc_length = route.arc_length_at(origin, np.append(distances, np.zeros(halved.sum())))
    samples = _Stations(np.hstack([start, end, middle[:, halved]]), origin, arc_length)
    return samples, norm(np.where(halved, middle[:d] - start[:d], chord))


def _supports(route: Route, fillets: Fillets, pieces: Floats, order: int) -> _Stations:
    """Samples on what is left of the pairs that were cut, to hold their shape."""
    signs = np.repeat([-1, 1], len(fillets.corners))
    cut, cut_at = route.locate(np.tile(fillets.corners, 2), signs * fillets.setbacks.ravel())
    side, eased_at = _easing_samples(route, cut, cut_at, signs, np.tile(pieces, 2), order)

    sides = np.append(np.arange(len(cut)), side)
    remainders = _remainders(route, cut[sides], np.append(cut_at, eased_at), signs[sides])
    curved, quarters = _quarters(route, np.unique(cut), *remainders)

    pairs, shares = np.append(cut[side], curved), np.append(eased_at, quarters)
    distances = shares * route.gaps[pairs]
    origin = np.where(shares < 0.5, pairs, route.layout.following[pairs])
    return _Stations(
        route.samples_at(pairs, distances), origin, route.arc_length_at(pairs, distances)
    )


def _easing_samples(
    route: Route, cut: Indices, cut_at: Floats, signs: Indices, pieces: Floats, order: int
) -> tuple[Indices, Floats]:
    """For each, the side of a bend that it is on, and its share of the pair that was `cut` there.

    HB-LRm spreads a bend over (m − 1) / 2 pairs on each side, however long those are, so it gets
    as many of the size of the bend's own `pieces`.
    """
    gaps, (start, stop) = route.gaps[cut], _remainders(route, cut, cut_at, signs)
    # Half of what is left, since another bend may ease into the same pair.
    room = (stop - start)[cut] * gaps / (2 * pieces)
    counts = np.floor(room - 0.25).clip(0, order // 2).astype(np.intp)
    side = np.repeat(np.arange(len(cut)), counts)
    return side, cut_at[side] + (signs * pieces / gaps)[side] * ranges(np.ones_like(counts), counts)


def _remainders(
    route: Route, pairs: Indices, shares: Floats, signs: Indices
) -> tuple[Floats, Floats]:
    """The shares between which each pair is left, if bends take these pairs up to these shares.

    The sign is positive where the bend is behind.
    """
    start, stop, is_behind = np.zeros(route.layout.size), np.ones(route.layout.size), signs > 0
    np.maximum.at(start, pairs[is_behind], shares[is_behind])
    np.minimum.at(stop, pairs[~is_behind], shares[~is_behind])
    return start, stop


def _quarters(route: Route, cut: Indices, start: Floats, stop: Floats) -> tuple[Indices, Floats]:
    """A pair that is no arc or line would change when cut. Its quarters keep it as it is."""
    misfits = mismatch(route.chords[:, cut], route.leaving[:, cut], route.arriving[:, cut])
    pairs = np.repeat(cut[misfits > _NO_ARC], 3)
    shares = np.tile([0.25, 0.5, 0.75], len(pairs) // 3)
    is_left = (shares > start[pairs] + _CLEARANCE) & (shares < stop[pairs] - _CLEARANCE)
    return pairs[is_left], shares[is_left]
