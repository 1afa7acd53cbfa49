"""Curves as chains of lines and arcs."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...data import HermiteData
from ...schemes.refinement import refine_many
from ...vectors import Floats
from .planes import find_plane

_SHARE_OF_SIZE = 1e-5
_SHARE_OF_DISTANCE = 1e-12  # from zero, which float64 can still tell
# Of the tolerance: how far a plane curve may leave its plane, and how far a line may sag.
_FLAT, _STRAIGHT = 0.1, 0.01


class Outline(NamedTuple):
    points: Floats  # (n, 3), along the `axes` if there are any
    bulges: Floats  # The tangent of a quarter of the turn to the left on the way to the next point.
    closed: bool
    axes: Floats | None  # None unless the curve is plane


def default_tolerance(curves: Iterable[Floats]) -> float:
    """A small share of the size of the largest of the curves, given as (n, d) points."""
    size, distance = np.max([(np.ptp(p, axis=0).max(), np.abs(p).max()) for p in curves], axis=0)
    return float(max(_SHARE_OF_SIZE * size, _SHARE_OF_DISTANCE * distance))


def outlines_of(
    curves: Sequence[HermiteData], tolerance: float, as_polygons: bool, in_one_view: bool
) -> list[Outline]:
    """Within `tolerance` of the limit curves, unless their points are to be joined `as_polygons`.

    `in_one_view` gives all the same axes, or none.
    """
    bare = [_seen_along(curve, np.eye(3)) for curve in curves]
    probes = [curve.points for curve in (bare if as_polygons else refine_many(bare, levels=2))]
    if in_one_view:
        planes = [find_plane(probes, _FLAT * tolerance)] * len(bare)
    else:
        planes = [find_plane([points], _FLAT * tolerance) for points in probes]
    pairs = list(zip(bare, planes, strict=True))
    if as_polygons:
        return [_polygon(curve, axes) for curve, axes in pairs]

    flat = [_seen_along(curve, axes[:2]) for curve, axes in pairs if axes is not None]
    left = (1 - _FLAT - _STRAIGHT) * tolerance
    arcs = iter(refine_many(flat, tolerance=left, segments="arcs"))
    lines = iter(refine_many([curve for curve, axes in pairs if axes is None], tolerance=tolerance))
    return [
        _polygon(next(lines), None)
        if axes is None
        else _chain(next(arcs), axes, probe.mean(axis=0) @ axes[2], _STRAIGHT * tolerance)
        for probe, axes in zip(probes, planes, strict=True)
    ]


def _seen_along(curve: HermiteData, axes: Floats) -> HermiteData:
    """Without attributes, which CAD has no place for, and which would cut its arcs."""
    matrix = axes.T[: curve.points.shape[1]]
    points, leaving, arriving = (v @ matrix for v in (curve.points, curve.tangents, curve.incoming))
    return HermiteData(points, leaving, curve.closed, incoming=arriving, corners=curve.corners)


def _polygon(curve: HermiteData, axes: Floats | None) -> Outline:
    points = curve.points if axes is None else curve.points @ axes.T
    return Outline(points, np.zeros(len(curve)), curve.closed, axes)


def _chain(arcs: HermiteData, axes: Floats, height: float, least_sag: float) -> Outline:
    points, leaving, arriving = (v @ (1, 1j) for v in (arcs.points, arcs.tangents, arcs.incoming))
    chords = np.roll(points, -1) - points
    turns = np.angle(chords * leaving.conj()) + np.angle(np.roll(arriving, -1) * chords.conj())
    bulges = np.tan(turns / 4)
    bulges[np.abs(bulges * chords) / 2 < least_sag] = 0
    bulges[-1] *= arcs.closed
    return Outline(np.c_[arcs.points, np.full(len(arcs), height)], bulges, arcs.closed, axes)
