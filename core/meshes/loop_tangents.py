"""The tangents of the curves that edge loops stand for."""

from typing import NamedTuple

import numpy as np

from ..estimation.auto import find_shape
from ..estimation.tangents import estimate_tangents
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, mirror, norm, unit
from .surface import FLAT
from .topology import any_in

# A side of a bevelled part is at least this many times as long as the segments of the bevel. Less
# would flatten unevenly cut round things, and more would bow the sides of widely bevelled ones.
SIDE_RATIO = 2.5


class LoopTangents(NamedTuple):
    leaving: Floats
    arriving: Floats
    passes: Mask  # false at the ends of a loop, and where it turns sharply


def loop_tangents(points: Floats, layout: Layout, sharp_angle: float) -> LoopTangents:
    """The tangents at (3, n) points, of which no neighbours coincide."""
    before, after = layout.preceding, layout.following
    chords = layout.chords(points)
    gaps, chords = norm(chords), unit(chords)
    turns = angle(chords.take(before, axis=1), chords)
    stops = (turns > sharp_angle + FLAT) | layout.is_start | layout.is_end
    straight = _find_sides(layout, gaps, turns, stops)
    begins, ends = straight & ~stops, straight[before] & ~stops
    leaving, arriving = _estimate(points, layout, stops | begins | ends, chords, gaps)

    # A bevel sets off along its side, and if it is one segment long, that makes it an arc.
    arriving[:, begins], leaving[:, ends] = leaving[:, begins], arriving[:, ends]
    into, out_of = before[begins & stops[before]], np.flatnonzero(ends & stops[after])
    leaving[:, into] = mirror(arriving[:, after[into]], chords[:, into])
    arriving[:, after[out_of]] = mirror(leaving[:, out_of], chords[:, out_of])
    return LoopTangents(leaving, arriving, ~stops)


def _estimate(
    points: Floats, layout: Layout, corners: Mask, chords: Floats, gaps: Floats
) -> tuple[Floats, Floats]:
    """Most loops are plain circles or lines. Only the others need "auto", which is slower.

    An evenly spaced loop in which that finds no line, arc or corner is a smooth form. It may have
    too few vertices for "auto" to see that, and so takes "fair".
    """
    leaving, arriving = estimate_tangents(points, layout, corners, "circle")
    before = gaps[layout.preceding]
    is_drafted = (np.maximum(gaps, before) > SIDE_RATIO * np.minimum(gaps, before)) & ~corners
    misfit = norm(mirror(leaving, chords) - arriving.take(layout.following, axis=1))
    is_doubtful = is_drafted | ((misfit > FLAT) & ~layout.is_end)
    if not is_doubtful.any():
        return leaving, arriving

    loops, own = _picked(layout, any_in(layout.curve, is_doubtful, len(layout)))
    shape = find_shape(points.take(own, axis=1), loops, corners[own])
    leaving[:, own], arriving[:, own] = shape.leaving, shape.arriving
    is_drafted = is_drafted[own] | shape.lines | shape.arcs | (shape.corners & ~corners[own])
    loops, smooth = _picked(loops, ~any_in(loops.curve, is_drafted, len(loops)))
    if (own := own[smooth]).size:
        fair = estimate_tangents(points.take(own, axis=1), loops, corners[own], "fair")
        leaving[:, own], arriving[:, own] = fair
    return leaving, arriving


def _picked(layout: Layout, loops: Mask) -> tuple[Layout, Indices]:
    return Layout(layout.counts[loops], layout.closed[loops]), np.flatnonzero(loops[layout.curve])


def _find_sides(layout: Layout, gaps: Floats, turns: Floats, stops: Mask) -> Mask:
    """Which chords are the flat sides between bevels.

    Bevels of one or two segments are too short for the estimate to know them as arcs: the eight
    points around a chamfered square even lie on a circle.
    """
    before, after = layout.preceding, layout.following

    def meets_bevel(end: Indices, beyond: Indices, first: Floats, second: Floats) -> Mask:
        # On a circle, the turn for each length would be the same at both points.
        is_fillet = turns[beyond] * (gaps + first) > 2 * turns[end] * (first + second)
        is_fillet &= gaps > SIDE_RATIO * second
        is_long = (gaps > SIDE_RATIO * first) & (is_fillet | stops[beyond])
        # One long side bears out a chamfer, and so the side beyond it.
        is_chamfer = abs(turns[beyond] - turns[end]) < FLAT
        is_chamfer &= np.maximum(gaps, second * ~stops[beyond]) > SIDE_RATIO * first
        # However short a chord is, it does not touch an evenly cut arc by chance.
        touches = (abs(turns[beyond] / 2 - turns[end]) < FLAT * turns[end]) & ~stops[beyond]
        touches &= abs(first - second) < FLAT * first
        return stops[end] | is_long | is_chamfer | touches

    return (
        meets_bevel(np.arange(layout.size), before, gaps[before], gaps[before[before]])
        & meets_bevel(after, after[after], gaps[after], gaps[after[after]])
        & ~layout.is_end
    )
