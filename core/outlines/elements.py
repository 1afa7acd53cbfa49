"""The lines and arcs of an outline, fitted to its points, and how they meet."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..features.arc_reach import circles_of_runs
from ..features.corners import on_free_curves
from ..features.polygon import SHARP, Polygon, turn_of
from ..geometry.circles import Circles
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, dot, norm, ranges, reject, unit
from .tangency import make_tangent

# Moving its points by the precision turns the end of an arc this many times more than a line's.
_ARC_BY_LINE = 3
# An arc that stands for cubics misses their points in waves, and so turns more at its ends.
_BY_MISSES = 3
# Arcs that were cut from one evenly sampled curve meet this many times less exactly.
_LEEWAY_IN_A_CURVE = 4
# However short its pieces, no larger kink is put down to the precision.
_LARGEST_KINK = turn_of(15)
# A joint may slide along this share of a piece, to where its two pieces touch.
_SLIDE = 0.25
# No free curve keeps to a circle by chance for so many chords, over so wide a turn.
_AMPLE_CHORDS, _AMPLE_TURN = 12, np.radians(55)
# An arc whose ends are within this share of a chord is a whole circle.
_NO_GAP = 0.25


@dataclass(frozen=True, eq=False)
class Elements:
    """Lines and arcs. Each goes by the number of the joint at which it starts."""

    layout: Layout  # of the joints
    vertex: Indices  # the polygon's point at each joint
    joints: Floats
    middles: Floats  # a point half way along each piece
    chords: Indices  # how many of the polygon's chords each piece holds; 0 at an open end
    misses: Floats  # how far from it they are, at most

    @classmethod
    def fitted(cls, polygon: Polygon, is_joint: Mask) -> "Elements":
        """The circles of least squares, with the joints put on them."""
        layout, vertex = polygon.layout, np.flatnonzero(is_joint)
        curve = layout.curve[vertex]
        stops = np.minimum(
            np.append(vertex[1:], layout.size), (layout.lasts + layout.closed)[curve]
        )
        arcs = np.flatnonzero(stops - vertex > 1)
        circles, misses = _least_squares(polygon, vertex[arcs], (stops - vertex)[arcs])

        # A whole circle has no two ends to hold it, and so is taken in halves.
        ends = polygon.points[:, [vertex[arcs], layout.following[stops[arcs] - 1]]]
        is_whole = norm(ends[:, 1] - ends[:, 0]) < _NO_GAP * polygon.gap_after[vertex[arcs]]
        halves = (vertex + stops)[arcs[is_whole]] // 2
        owner = np.full(layout.size, -1)
        owner[vertex[arcs]], owner[halves] = np.arange(len(arcs)), np.flatnonzero(is_whole)
        vertex = np.union1d(vertex, halves)
        own, circle = Layout(layout.count_in_curves(vertex), layout.closed), owner[vertex]
        chords = (vertex[own.following] - vertex) % layout.counts[own.curve]

        joints = polygon.points[:, vertex]
        middles = polygon.points[:, vertex + chords // 2]
        middles = np.where(circle < 0, (joints + joints[:, own.following]) / 2, middles)
        arcs = np.flatnonzero(circle >= 0)
        middles[:, arcs] = _nearest(circles.take(circle[arcs]), middles[:, arcs])
        found = cls(own, vertex, joints, middles, chords, np.append(misses, 0)[circle])
        found = found._on_circles(circles, circle, polygon.inner[vertex])
        return found._in_equal_halves(np.searchsorted(vertex, halves))

    def _on_circles(self, circles: Circles, circle: Indices, may_move: Mask) -> "Elements":
        """With each joint on the wider of its arcs. `circle` has each piece's, or −1."""
        layout, joints = self.layout, self.joints.copy()
        width = norm(self.middles - joints) / (norm(layout.chords(joints)) + 1e-300) * (circle >= 0)
        wider = np.where(width > width[layout.preceding], np.arange(layout.size), layout.preceding)
        moved = np.flatnonzero((width[wider] > 0) & may_move)
        joints[:, moved] = _nearest(circles.take(circle[wider[moved]]), joints[:, moved])
        return replace(self, joints=joints)

    def _in_equal_halves(self, second: Indices) -> "Elements":
        """So that the whole circles with these `second` halves come out as four quarters."""
        joints, middles, first = self.joints.copy(), self.middles.copy(), second - 1
        whole = Circles.through(joints[:, first], middles[:, first], joints[:, second])
        quarter = np.pi / 2 / norm(whole.curvature)
        middles[:, first], joints[:, second], middles[:, second] = (
            whole.advanced(count * quarter).point for count in (1, 2, 3)
        )
        return replace(self, joints=joints, middles=middles)

    @property
    def is_arc(self) -> Mask:
        return self.chords > 1

    @cached_property
    def leaving(self) -> Circles:
        """Each piece, from its start."""
        return self._circles(self.joints, self.joints[:, self.layout.following])

    @cached_property
    def arriving(self) -> Circles:
        """The piece before each joint, from that joint on."""
        point, tangent, curvature = self._circles(
            self.joints[:, self.layout.following], self.joints
        )
        return Circles(point, -tangent, curvature).take(self.layout.preceding)

    @cached_property
    def turns(self) -> Floats:
        chord, tangent = self.layout.chords(self.joints), self.leaving.tangent
        halves: Floats = np.arctan2(norm(reject(chord, tangent)), dot(chord, tangent))
        return 2 * halves * self.is_arc

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = norm(self.layout.chords(self.joints)) / np.sinc(self.turns / (2 * np.pi))
        return lengths

    def _circles(self, start: Floats, end: Floats) -> Circles:
        _, tangent, curvature = Circles.through(start, self.middles, end)
        tangent = np.where(self.is_arc, tangent, unit(end - start))
        return Circles(start, tangent, curvature * self.is_arc)

    def kinks(self, precision: float) -> Floats:
        """At each joint, as a multiple of what the precision could cause. Lines are not tangent."""
        layout = self.layout
        lengths = np.where(layout.is_end, np.inf, self.lengths)
        per_length = np.where(self.is_arc, _ARC_BY_LINE, 1) / lengths
        errors = np.where(self.misses > precision, _BY_MISSES * self.misses, precision)
        uncertainty = per_length + per_length[layout.preceding]
        uncertainty *= np.maximum(errors, errors[layout.preceding])
        kinks = norm(self.leaving.tangent - self.arriving.tangent)
        kinks = np.where(kinks <= _LARGEST_KINK, kinks / uncertainty, np.inf)
        has_arc = self.is_arc | self.is_arc[layout.preceding]
        return np.where(has_arc & ~layout.is_start & ~layout.is_end, kinks, np.inf)

    def slid(self, precision: float) -> "Elements":
        """With each joint where its pieces touch, if they do: no point need have been there."""
        leaving, arriving = self.leaving, self.arriving
        kink, change = leaving.tangent - arriving.tangent, leaving.curvature - arriving.curvature
        distance = -dot(kink, change) / (dot(change, change) + 1e-300)
        room = _SLIDE * np.minimum(self.lengths, self.lengths[self.layout.preceding])
        kinks = self.kinks(precision)
        slides = (kinks > 1) & np.isfinite(kinks) & (abs(distance) <= room)
        slides &= abs(distance) * norm(kink) <= 2 * precision
        distance = np.where(slides, distance, 0)
        touching = (leaving.advanced(distance).point + arriving.advanced(distance).point) / 2
        return replace(self, joints=np.where(slides, touching, self.joints))

    def is_sure(self, polygon: Polygon, precision: float) -> Mask:
        """The arcs that are none by chance: cut evenly, as a CAD program does it, or ample."""
        is_inside = ~polygon.layout.mask(self.vertex)
        is_uneven = is_inside & ~polygon.is_midway(precision)
        is_even = self.is_arc & ~np.logical_or.reduceat(is_uneven, self.vertex)
        is_ample: Mask = (self.chords >= _AMPLE_CHORDS) & (self.turns >= _AMPLE_TURN)
        return is_even | is_ample

    def tangent(self, is_tangent: Mask, is_free: Mask) -> "Elements":
        """Exactly tangent at these joints. Only the joints that are free move, and the middles."""
        layout, count = self.layout, self.layout.size
        own = np.flatnonzero(is_tangent)
        before = layout.preceding[own]
        joints = np.array(
            [[own, count + own, layout.following[own]], [own, count + before, before]]
        )
        points = make_tangent(
            np.hstack([self.joints, self.middles]),
            joints,
            self.is_arc[np.array([own, before])],
            np.append(is_free, self.is_arc),
        )
        return replace(self, joints=points[:, :count], middles=points[:, count:])


@dataclass(frozen=True, eq=False)
class Outline:
    """Elements, of which some chords stand for a free curve."""

    elements: Elements
    is_free: Mask  # for each piece
    is_smooth: Mask  # for each joint

    @classmethod
    def of(cls, polygon: Polygon, is_joint: Mask, precision: float) -> "Outline":
        elements = Elements.fitted(polygon, is_joint).slid(precision)
        is_sure = elements.is_sure(polygon, precision)
        piece = np.cumsum(polygon.layout.mask(elements.vertex)) - 1
        is_curved = on_free_curves(polygon, is_sure[piece] & ~is_joint)

        # Some points of a free curve lie on a circle by chance, which then meets it at an angle.
        is_loose = is_curved[elements.vertex] & ~_tangent_joints(elements, polygon, precision)
        by_chance = elements.is_arc & ~is_sure & (is_loose | is_loose[elements.layout.following])
        if by_chance.any():
            elements = Elements.fitted(polygon, is_joint | by_chance[piece]).slid(precision)

        layout, is_arc = elements.layout, elements.is_arc
        is_tangent = _tangent_joints(elements, polygon, precision)
        is_loose = is_curved[elements.vertex] & ~is_tangent
        is_free = (
            ~is_arc & (is_loose | is_loose[layout.following]) & ~_long_chords(elements, polygon)
        )
        is_free = (is_free | by_chance[piece[elements.vertex]]) & ~layout.is_end
        is_dissolved = ~is_joint[elements.vertex]
        has_free = is_free | is_free[layout.preceding]
        is_smooth = is_tangent | (has_free & (is_loose | is_dissolved))
        elements = elements.tangent(is_tangent & ~has_free, polygon.inner[elements.vertex])
        return cls(elements, is_free, is_smooth)


def _tangent_joints(elements: Elements, polygon: Polygon, precision: float) -> Mask:
    is_in_a_curve = elements.is_arc & elements.is_arc[elements.layout.preceding]
    is_in_a_curve &= polygon.is_midway(precision)[elements.vertex]
    return elements.kinks(precision) <= np.where(is_in_a_curve, _LEEWAY_IN_A_CURVE, 1)


def _long_chords(elements: Elements, polygon: Polygon) -> Mask:
    """Those that are too long to belong with the chords at either end."""
    is_end, following = ~polygon.inner | (polygon.turn > SHARP), polygon.layout.following
    is_break = is_end | polygon.is_uneven()
    starts_longer = is_end | (polygon.gap_after >= polygon.gap_before)
    ends_longer = is_end | (polygon.gap_before >= polygon.gap_after)
    found: Mask = is_break & is_break[following] & (starts_longer | ends_longer[following])
    return found[elements.vertex]


def _least_squares(polygon: Polygon, first: Indices, chords: Indices) -> tuple[Circles, Floats]:
    """The circles of runs, and their largest misses."""
    layout, runs = polygon.layout, Layout(chords + 1, np.zeros(len(first), dtype=bool))
    numbers = ranges(first, runs.counts)
    numbers[runs.lasts] = layout.following[numbers[runs.lasts - 1]]
    points = polygon.points[:, numbers]
    circles = circles_of_runs(points, runs.firsts, runs.lasts)
    if not len(first):
        return circles, np.empty(0)
    circles = circles.refitted(points, np.ones(runs.size), runs.firsts)
    return circles, np.maximum.reduceat(norm(circles.take(runs.curve).misses(points)), runs.firsts)


def _nearest(circles: Circles, points: Floats) -> Floats:
    """On each circle, the point nearest to one that is all but on it."""
    offsets, inwards = points - circles.point, unit(circles.curvature)
    bend = norm(circles.curvature)
    turn = np.arctan2(bend * dot(offsets, circles.tangent), 1 - bend * dot(offsets, inwards))
    return circles.advanced(turn / bend).point
