"""The lines and arcs in a polyline, and the corners beside them.

A line is three points in a row. An arc is three equal chords on one circle, as CAD programs cut
it, or five points on one. A chord that leaves an arc along its tangent is a line too, and so is
one between two right or half right angles of an outline. All of it must hold to the rounding of
the points, so it does not happen in a sketch by chance.
"""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Mask, dot, mirror, norm, unit
from .polygon import SHARP, Polygon, on_curves, turn_of
from .precision import position_noise

# Six chords still make a circle. Fewer are a polygon as often as not.
_COARSEST_ARC = turn_of(61)
# An arc must turn this many times more than rounding could. Equal chords need less proof.
_CLEARLY, _CLEARLY_IF_UNEVEN = 4, 40
# Where rounding could turn a chord by more than this, its points are not said to be in a row.
_CROOKED = 0.03
# Three points in a row between opposite turns below this are the inflection of a wave.
_WAVE = turn_of(75)
# A closed curve of fewer points may be a sketch on a grid.
_OUTLINE = 6
_RIGHT, _CHAMFER = turn_of(90), turn_of(45)
# What meets an arc at less than this, besides rounding, was meant to be tangent.
_TANGENT = turn_of(0.25)
_IN_LINE = turn_of(0.01)
# The weight of a line in the tangent that it shares with an arc. Less would let the line bow.
_LINE_OVER_ARC = 1000
# A chord this many times as long as its neighbour is no part of the same tessellation.
_LONG = 4


class Recognised(NamedTuple):
    lines: Mask  # by pair
    arcs: Mask
    corners: Mask  # by point; those that were given too
    tangents: Floats  # (d, 2, n): out of and into each point, where that side is a line or an arc


def recognise(polygon: Polygon, is_drafted: bool = False) -> Recognised | None:
    """None if there is no line and no arc. What is said to be drafted needs no sign of it."""
    layout = polygon.layout
    before, after = layout.preceding, layout.following
    noise = position_noise(polygon.points, layout)[layout.curve]
    uncertainty = polygon.uncertainty(noise)

    in_a_row = polygon.inner & (polygon.turn <= np.minimum(uncertainty, _CROOKED))
    on_arc = _inside_arcs(polygon, noise, uncertainty)
    is_outline = (layout.closed & (layout.counts >= _OUTLINE))[layout.curve]
    off_square = np.minimum(abs(polygon.turn - _RIGHT), abs(polygon.turn - _CHAMFER))
    is_square = is_outline & ~on_arc & (off_square <= np.minimum(uncertainty, _CROOKED))
    is_square &= is_square[after]
    if not (is_drafted or in_a_row.any() or on_arc.any() or is_square.any()):
        return None
    arcs = (on_arc | on_arc[after]) & ~layout.is_end
    tangents, uncertainty = (
        _arc_tangents(polygon, on_arc),
        np.maximum(uncertainty, uncertainty[after]),
    )

    in_a_row &= ~(arcs | arcs[before] | _inflections(polygon, in_a_row))
    leaves_arc = arcs[before] & (norm(tangents[:, 1] - polygon.after) <= uncertainty[before])
    enters_arc = arcs & (norm(tangents[:, 0] - polygon.before) <= uncertainty)
    leaves_arc, enters_arc = leaves_arc & polygon.inner, enters_arc & polygon.inner
    lines = in_a_row | leaves_arc | (in_a_row | enters_arc)[after] | is_square
    lines = (lines | _long_continuations(polygon, lines, uncertainty)) & ~(arcs | layout.is_end)

    uncertainty = np.maximum(uncertainty, uncertainty[before])
    fillets = (leaves_arc | enters_arc) & (polygon.turn > _CLEARLY_IF_UNEVEN * uncertainty)
    fillets |= leaves_arc & (polygon.gap_after > _LONG * polygon.gap_before)
    fillets |= enters_arc & (polygon.gap_before > _LONG * polygon.gap_after)
    signs = fillets | is_square | is_drafted
    corners, lines = _corners(polygon, lines, arcs, signs, tangents, uncertainty)
    loose = corners | layout.is_start | layout.is_end
    return Recognised(lines, arcs, corners, _joined(polygon, lines, arcs, loose, tangents))


def _inside_arcs(polygon: Polygon, noise: Floats, uncertainty: Floats) -> Mask:
    """The points both of whose chords belong to one arc."""
    layout, turn, tangents = polygon.layout, polygon.turn, polygon.circle_tangents
    before, after = layout.preceding, layout.following
    mirrored = mirror(tangents, polygon.after)
    can_bend = polygon.inner & (turn > _CLEARLY * uncertainty)
    # A pair is round if its points and the two beside them lie on one circle.
    misfit = norm(mirrored - tangents.take(after, axis=1))
    is_round = can_bend & can_bend[after] & (misfit <= uncertainty + uncertainty[after])
    is_even = can_bend & polygon.is_midway(noise)
    is_even &= turn <= _COARSEST_ARC
    if not (is_round.any() or is_even.any()):
        return is_round

    even = is_round & is_even & is_even[after]
    on_even = even | even[before]
    # Two chords are enough for a fillet, since the lines on both sides bear it out.
    runs_on = norm(mirrored - polygon.after.take(after, axis=1)) <= uncertainty
    ran_in = (
        norm(mirror(tangents, polygon.before) - polygon.before.take(before, axis=1)) <= uncertainty
    )
    on_even |= is_even & runs_on & ran_in & polygon.inner[before] & polygon.inner[after]

    uneven = _uneven_arcs(polygon, is_round, on_even, misfit, noise, uncertainty)
    on_arc: Mask = on_even | uneven | uneven[before]
    return on_arc


def _uneven_arcs(
    polygon: Polygon,
    is_round: Mask,
    on_even: Mask,
    misfit: Floats,
    noise: Floats,
    uncertainty: Floats,
) -> Mask:
    """The round pairs that prove an arc, though its chords differ."""
    layout, turn, tangents = polygon.layout, polygon.turn, polygon.circle_tangents
    before, after = layout.preceding, layout.following
    # The flat of a half disc or a shaft ends on the circle too.
    is_flat = on_even[before] & on_even[after[after]] & (turn > SHARP)
    is_flat &= polygon.gap_after > 2 * polygon.gap_before
    is_flat |= dot(tangents, polygon.after) < -uncertainty
    is_clear = (turn > _CLEARLY_IF_UNEVEN * uncertainty) & ~(is_flat | is_flat[before])
    # The four corners of a rectangle are on a circle too.
    is_round = is_round & is_clear & is_clear[after]
    is_round &= (layout.counts > 3 + layout.closed)[layout.curve]
    # A short edge could point anywhere, which is no licence to turn the long chords beside it.
    longest = np.maximum(polygon.gap_before, polygon.gap_after)
    is_round &= misfit <= _CLEARLY_IF_UNEVEN * noise / np.maximum(longest, longest[after])
    # Whatever is symmetric about a pair is round, so that proves nothing.
    tells = is_round & (abs(polygon.gap_before - polygon.gap_after[after]) > 2 * noise)
    is_all = layout.is_start[before] & layout.is_end[after[after]]
    uneven: Mask = tells & (is_round[before] | is_round[after] | is_all)
    uneven |= is_round & (uneven[before] | uneven[after])
    return uneven


def _arc_tangents(polygon: Polygon, on_arc: Mask) -> Floats:
    """Out of and into each point: those of the arc on that side, if there is one."""
    own, layout = polygon.circle_tangents, polygon.layout
    sides = ((layout.following, polygon.after), (layout.preceding, polygon.before))
    return np.stack(
        [np.where(on_arc, own, mirror(own.take(other, axis=1), chord)) for other, chord in sides],
        axis=1,
    )


def _inflections(polygon: Polygon, in_a_row: Mask) -> Mask:
    before, after = polygon.layout.preceding, polygon.layout.following
    bend = polygon.after - polygon.before
    is_gentle = polygon.inner & ~in_a_row & (polygon.turn < _WAVE)
    is_opposite = dot(bend.take(before, axis=1), bend.take(after, axis=1)) < 0
    return is_gentle[before] & is_gentle[after] & is_opposite


def _long_continuations(polygon: Polygon, lines: Mask, uncertainty: Floats) -> Mask:
    """Chords so much longer than a line beside them that its rounding alone would bow them."""
    before, after = polygon.layout.preceding, polygon.layout.following
    lengths, turn = polygon.gap_after, np.where(polygon.inner, polygon.turn, np.inf)
    found = np.zeros_like(lines)
    for other, between in ((before, turn), (after, turn[after])):
        is_long = lengths > _LONG * lengths[other]
        found |= lines[other] & is_long & (between <= _CLEARLY * uncertainty[other])
    return found


def _corners(
    polygon: Polygon, lines: Mask, arcs: Mask, signs: Mask, tangents: Floats, uncertainty: Floats
) -> tuple[Mask, Mask]:
    """The corners, and the lines: those given, and those that the corners leave no choice."""
    layout, known = polygon.layout, lines | arcs
    before, after = layout.preceding, layout.following
    leaving = np.where(arcs, tangents[:, 0], polygon.after)
    arriving = np.where(arcs[before], tangents[:, 1], polygon.before)
    kink = norm(leaving - arriving)
    # A fillet, a squared end or a corner at an arc shows a drafted outline, all of whose sharp
    # turns are corners.
    is_sharp = polygon.inner & (kink > SHARP)
    signs = signs | (is_sharp & (arcs | arcs[before]))
    is_drafted = np.logical_or.reduceat(signs, layout.firsts)[layout.curve]
    corners = ~polygon.inner | (is_sharp & (known | known[before] | is_drafted))

    # Nothing bends a lone chord from a corner to a line or an arc, or a few in a drafted outline.
    sharp = corners & ~layout.is_start & ~layout.is_end
    straight = known | (sharp & known[after]) | (known[before] & sharp[after])
    curved = on_curves(~corners & ~(known & known[before]), polygon)
    straight |= (is_drafted & ~(curved | curved[after])) | (corners & corners[after])
    leeway = _TANGENT * (arcs | arcs[before]) + _IN_LINE + 2 * uncertainty
    sharp |= polygon.inner & straight & straight[before] & (kink > leeway)
    return sharp, straight & ~(arcs | layout.is_end)


def _joined(polygon: Polygon, lines: Mask, arcs: Mask, loose: Mask, tangents: Floats) -> Floats:
    """With one tangent wherever the curve runs on. The longer chord knows it better."""
    before = polygon.layout.preceding
    chords = np.stack([polygon.after, polygon.before], axis=1)
    tangents = np.where(np.array([arcs, arcs[before]]), tangents, chords)
    # A line counts for far more, or it would bow.
    longest = np.maximum.reduceat(polygon.gap_after, polygon.layout.firsts)[polygon.layout.curve]
    weight = (_LINE_OVER_ARC * lines + arcs) * (polygon.gap_after / longest) ** 2
    shared = unit(weight * tangents[:, 0] + weight[before] * tangents[:, 1])
    return np.where(loose, tangents, shared[:, None])
