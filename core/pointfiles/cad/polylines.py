"""Curves as chains of lines and arcs."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...bundle import Bundle
from ...data import Directions, HermiteData
from ...features.precision import least_precision
from ...sampling.refining import refine_many
from ...sampling.rounded_arcs import restore_arcs
from ...vectors import Floats, mirror, norm, unit
from ..options import Export
from .bulges import Polyline
from .planes import TOP, find_plane

_SHARE_OF_SIZE = 1e-5  # A tenth of this takes twice the arcs.
_SHARE_OF_DISTANCE = 1e-12  # from zero, which float64 can still tell
# Of the tolerance: how far a plane curve may leave its plane, and how far a line may sag.
_FLAT, _STRAIGHT = 0.1, 0.01
# And the most that is put down to rounding, where an arc is kept whole.
_ROUNDING = 0.25
# A curve that has this many times more samples than it needs arcs was sampled, and not drawn.
_DENSE = 16


def default_tolerance(curves: Iterable[Floats]) -> float:
    """A small share of the size of the largest of the curves, given as (n, d) points."""
    size, distance = np.max([(np.ptp(p, axis=0).max(), np.abs(p).max()) for p in curves], axis=0)
    return float(max(_SHARE_OF_SIZE * size, _SHARE_OF_DISTANCE * distance))


def polylines_of(export: Export, in_one_view: bool) -> list[Polyline]:
    """Within the tolerance of the limit curves, unless their points are to be joined as polygons.

    `in_one_view` gives all the same axes, or none.
    """
    curves, as_polygons = export.curves, export.as_polygons
    tolerance = export.tolerance or default_tolerance(curve.points for curve in curves)
    bare = [_seen_along(curve, np.eye(3)) for curve in curves]
    if export.tolerance is None and not as_polygons:
        bare = restore_arcs(Bundle.join(bare)).split()
    probes = [curve.points for curve in (bare if as_polygons else refine_many(bare, levels=2))]
    if in_one_view:
        planes = [find_plane(probes, _FLAT * tolerance)] * len(bare)
    else:
        planes = [find_plane([points], _FLAT * tolerance) for points in probes]
    pairs = list(zip(bare, planes, strict=True))
    if as_polygons:
        return [_polygon(curve, axes) for curve, axes in pairs]

    flat = [_seen_along(curve, axes[:2]) for curve, axes in pairs if axes is not None]
    whole = Bundle.join(bare)
    rounding = max(export.precision, least_precision(whole.points, whole.layout))
    chains = iter(_chains(flat, tolerance, min(rounding, _ROUNDING * tolerance)))
    lines = iter(refine_many([curve for curve, axes in pairs if axes is None], tolerance=tolerance))
    return [
        _polygon(next(lines), None) if axes is None else _lifted(next(chains), axes, probe)
        for probe, axes in zip(probes, planes, strict=True)
    ]


def _chains(curves: Sequence[HermiteData], tolerance: float, rounding: float) -> list[Polyline]:
    """Of plane curves. Arcs that a curve has are carried over, unless fitting it takes fewer."""

    def fitted(chosen: Iterable[HermiteData], within: float) -> list[Polyline]:
        arcs = refine_many(list(chosen), tolerance=within, segments="arcs")
        chains = (_chain(each, _STRAIGHT * tolerance) for each in arcs)
        return [chain.with_whole_arcs(rounding, _ROUNDING * tolerance) for chain in chains]

    left = (1 - _FLAT - _STRAIGHT) * tolerance
    chains = fitted(curves, left)
    drawn = {
        number: held
        for number, (curve, chain) in enumerate(zip(curves, chains, strict=True))
        if not chain.radius and len(curve) <= _DENSE * len(chain.points)
        if (held := _with_arcs_held(curve, rounding))
    }
    for number, chain in zip(drawn, fitted(drawn.values(), left - 2 * rounding), strict=True):
        if len(chain.points) < len(chains[number].points):
            chains[number] = chain
    return chains


def _with_arcs_held(curve: HermiteData, rounding: float) -> HermiteData | None:
    """With each pair that is an arc but for `rounding` made exact, between two corners."""
    points, leaving = curve.points.T, curve.tangents.T
    chords, arriving = np.roll(points, -1, axis=1) - points, np.roll(curve.incoming.T, -1, axis=1)
    along, lengths = unit(chords), norm(chords)
    mirrored = mirror(arriving, along)
    # A handle is a third of its chord long, and each of the two may be off.
    is_arc = norm(leaving - mirrored) * lengths <= 6 * rounding
    is_arc &= norm(leaving - along) * lengths > 6 * rounding
    is_arc[-1] &= curve.closed
    if not is_arc.any():
        return None
    leaving = np.where(is_arc, unit(leaving + mirrored), leaving)
    incoming = np.roll(np.where(is_arc, mirror(leaving, along), arriving), 1, axis=1)
    corners = curve.corners | is_arc | np.roll(is_arc, 1)
    return HermiteData(points.T, leaving.T, curve.closed, incoming=incoming.T, corners=corners)


def _seen_along(curve: HermiteData, axes: Floats) -> HermiteData:
    """Without attributes, which CAD has no place for, and which would cut its arcs."""
    matrix = axes.T[: curve.points.shape[1]]
    leaving, arriving = (unit(matrix.T @ each.T).T for each in (curve.tangents, curve.incoming))
    directions = Directions.of(leaving, arriving, curve.corners, curve.closed)
    # Checking them again would take a third of the time in a drawing of many small curves.
    return HermiteData._trusted(curve.points @ matrix, directions, curve.closed, {})


def _polygon(curve: HermiteData, axes: Floats | None) -> Polyline:
    points = curve.points if axes is None else curve.points @ axes.T
    return Polyline(points, np.zeros(len(curve)), curve.closed, axes)


def _chain(arcs: HermiteData, least_sag: float) -> Polyline:
    points, leaving, arriving = (v @ (1, 1j) for v in (arcs.points, arcs.tangents, arcs.incoming))
    chords = np.roll(points, -1) - points
    turns = np.angle(chords * leaving.conj()) + np.angle(np.roll(arriving, -1) * chords.conj())
    bulges = np.tan(turns / 4)
    bulges[np.abs(bulges * chords) / 2 < least_sag] = 0
    bulges[-1] *= arcs.closed
    return Polyline(np.c_[arcs.points, np.zeros(len(arcs))], bulges, arcs.closed, TOP)


def _lifted(chain: Polyline, axes: Floats, probes: Floats) -> Polyline:
    """Into the plane that has these `axes`, and goes through the `probes`."""
    height = probes.mean(axis=0) @ axes[2]
    return chain._replace(points=chain.points + height * TOP[2], axes=axes)
