"""Curves as people draw them, and the Hermite data that they mean.

Drawings have repeated points, handles that lie on their points, corners and pairs without a
curve. Everything here is judged beside the local size and the rounding of float32.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..diagnostics import within_guarantee
from ..estimation.auto import Shape, find_bends, find_shape
from ..estimation.forwards import keep_forwards
from ..estimation.repeats import FLOAT32, find_repeats, is_negligible, rounding_of
from ..estimation.tangents import estimate_tangents, find_sharp_turns
from ..layout import Layout
from ..schemes.average import has_curve
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, angle, dot, norm, reject, unit

# Handles that differ in direction by more than this make a corner.
CORNER_ANGLE = np.radians(1)
# Handles longer than this many chords are a runaway loop. An arc of 330° still passes.
RUNAWAY = 20
# Within this angle, a handle was meant to lie along its chord.
ALONG_CHORD = 1e-3


@dataclass(frozen=True, eq=False)
class Drawing:
    """Control points in (d, n) arrays. Every curve has at least one."""

    layout: Layout
    points: Floats
    back: Floats  # from each point to its handle before
    ahead: Floats  # and to its handle after
    has_handles: Mask  # for each curve; without, `back` and `ahead` mean nothing
    straight: Mask  # whether the segment after each point is drawn as a straight line
    attributes: Mapping[str, Floats]

    @classmethod
    def of_points(
        cls, layout: Layout, points: Floats, attributes: Mapping[str, Floats]
    ) -> "Drawing":
        none = np.zeros_like(points)
        no_curve, no_point = np.zeros(len(layout), dtype=bool), np.zeros(layout.size, dtype=bool)
        return cls(layout, points, none, none, no_curve, no_point, attributes)

    def pick(self, layout: Layout, first: Indices, last: Indices) -> "Drawing":
        """New curves whose points arrive as the points `first` do, and leave as `last` do."""
        unbroken = self.layout.following[last] == first[layout.following]
        return Drawing(
            layout,
            self.points.take(first, axis=1),
            self.back.take(first, axis=1),
            self.ahead.take(last, axis=1),
            self.has_handles[self.layout.curve[first[layout.firsts]]],
            self.straight[last] & unbroken,
            {name: values[first] for name, values in self.attributes.items()},
        )


@dataclass(frozen=True, eq=False)
class Reading:
    """The Hermite data of a drawing, all of it admissible, with what the author should know."""

    bundle: Bundle
    origin: Indices  # the drawing's point behind each sample
    skipped: Indices  # a point of each curve that is only a point
    straightened: Indices  # the first samples of pairs that had no usable curve
    unproved: Indices  # the first samples of pairs beyond the convergence guarantee
    lines: Indices  # and of those that "auto" recognised
    arcs: Indices


@dataclass(frozen=True)
class Rules:
    """How to read a drawing."""

    method: str = "fair"  # for the curves without handles
    kind: str = "any"  # as "auto" takes it
    corner_angle: float | None = None  # those have corners where they turn by more than this
    for_bends: bool = False  # and else where a polyline is to be bent
    use_handles: bool = True
    kink: float | None = CORNER_ANGLE  # handles further out of line than this make a corner


def interpret(drawing: Drawing, rules: Rules | None = None) -> Reading | None:
    """Read a drawing with finite coordinates; None if no curve has two distinct points."""
    rules = rules or Rules()
    repeats = find_repeats(drawing.points, drawing.layout, FLOAT32)
    is_curve = repeats.layout.counts > 1
    if not is_curve.any():
        return None
    in_curve = np.repeat(is_curve, repeats.layout.counts)
    origin = repeats.first[in_curve]
    if len(origin) < drawing.layout.size:
        layout = Layout(repeats.layout.counts[is_curve], repeats.layout.closed[is_curve])
        drawing = drawing.pick(layout, origin, repeats.last[in_curve])
    has_handles = drawing.has_handles & ~_flat_loops(drawing) & rules.use_handles
    if rules.kind == "drafted" and rules.method == "auto" and has_handles.any():
        has_handles = has_handles & ~_are_polylines(drawing)
    drawing = replace(drawing, has_handles=has_handles)

    layout = drawing.layout
    leaving, arriving, corners, lines, arcs = _directions(drawing, rules)

    straightened, unproved = _repair(drawing, leaving, arriving, corners)
    bundle = Bundle.build(layout, drawing.points, leaving, arriving, corners, drawing.attributes)
    recognised = np.flatnonzero(lines), np.flatnonzero(arcs)
    return Reading(bundle, origin, repeats.first[~in_curve], straightened, unproved, *recognised)


def _repair(
    drawing: Drawing, leaving: Floats, arriving: Floats, corners: Mask
) -> tuple[Indices, Indices]:
    """Straighten the pairs without a usable curve, in place. Gives those, and the unproved ones."""
    following = drawing.layout.following
    chord, v1 = drawing.layout.chords(drawing.points), arriving.take(following, axis=1)
    # Only a pair with a tangent that points backwards can be in trouble.
    steep = np.flatnonzero(np.minimum(dot(leaving, chord), dot(v1, chord)) < 0)
    if not steep.size:
        return steep, steep
    chord, v0, v1 = chord[:, steep], leaving[:, steep], v1[:, steep]
    u = unit(chord)
    with np.errstate(divide="ignore"):
        usable = has_curve(chord, v0, v1, ALONG_CHORD) & (abs(handle_length(u, v0, v1)) <= RUNAWAY)
    broken = steep[~usable]
    leaving[:, broken] = arriving[:, following[broken]] = u[:, ~usable]
    corners[broken] = corners[following[broken]] = True
    return broken, steep[usable & ~within_guarantee(u, v0, v1)]


def _are_polylines(drawing: Drawing) -> Mask:
    """Curves whose handles all lie along their chords, as those of an SVG polygon do."""
    layout = drawing.layout
    u = unit(layout.chords(drawing.points))
    handles = drawing.ahead, drawing.back.take(layout.following, axis=1)
    is_flat = [norm(reject(each, u)) <= ALONG_CHORD * norm(each) for each in handles]
    found: Mask = np.logical_and.reduceat((is_flat[0] & is_flat[1]) | layout.is_end, layout.firsts)
    return found


def _flat_loops(drawing: Drawing) -> Mask:
    """Closed curves of two points with no handle off the line, as automatic handles come out."""
    layout = drawing.layout
    flat: Mask = layout.closed & (layout.counts == 2)
    if not flat.any():
        return flat
    ends = np.array([layout.firsts[flat], layout.lasts[flat]])
    chord = drawing.points[:, ends[::-1]] - drawing.points[:, ends]
    sideways = [norm(reject(side[:, ends], unit(chord))) for side in (drawing.back, drawing.ahead)]
    on_line = np.max(sideways, axis=0) < ALONG_CHORD * norm(chord)
    flat[flat] = (on_line & ~drawing.straight[ends]).all(axis=0)
    return flat


def _directions(drawing: Drawing, rules: Rules) -> Shape:
    if drawing.has_handles.all():
        return _follow_handles(drawing, rules.kink)
    shape = _estimate(drawing.points, drawing.layout, rules)
    if not drawing.has_handles.any():
        return shape
    drawn = drawing.has_handles[drawing.layout.curve]
    both = zip(_follow_handles(drawing, rules.kink), shape, strict=True)
    return Shape._make(np.where(drawn, given, estimated) for given, estimated in both)


def _estimate(points: Floats, layout: Layout, rules: Rules) -> Shape:
    corners = np.zeros(layout.size, dtype=bool)
    if rules.corner_angle is not None:
        corners = find_sharp_turns(points, layout, rules.corner_angle)
    elif rules.for_bends:
        corners = find_bends(points, layout)
    if rules.method == "auto":
        return find_shape(points, layout, corners, rules.kind)
    return Shape.plain(*estimate_tangents(points, layout, corners, rules.method), corners)


def _follow_handles(drawing: Drawing, kink: float | None) -> Shape:
    layout = drawing.layout
    before, after = layout.preceding, layout.following
    rounding = rounding_of(drawing.points, FLOAT32)
    chord = layout.chords(drawing.points)
    gap = norm(chord)

    # Segment by segment: `start` and `end` point along the curve, from each point to the next.
    start, end = drawing.ahead, -drawing.back.take(after, axis=1)
    no_start = is_negligible(norm(start), gap, rounding, FLOAT32)
    no_end = is_negligible(norm(end), gap, rounding[after], FLOAT32)
    # Without its handle, a Bézier segment heads for the other one.
    start, end = np.where(no_start, chord - end, start), np.where(no_end, chord - start, end)
    ruled = (drawing.straight | (no_start & no_end)) & ~layout.is_end
    start = np.where(ruled | is_negligible(norm(start), gap, rounding, FLOAT32), chord, start)
    end = np.where(ruled | is_negligible(norm(end), gap, rounding[after], FLOAT32), chord, end)

    u, leaving, arriving = unit(chord), unit(start), unit(end)
    flat = np.maximum(norm(leaving - u), norm(arriving - u)) < ALONG_CHORD
    arriving = arriving.take(before, axis=1)
    np.copyto(leaving, arriving, where=layout.is_end)
    np.copyto(arriving, leaving, where=layout.is_start)

    if kink is not None:
        # Rounding turns a short handle noticeably.
        shortest = np.minimum(norm(start), norm(end)[before])
        doubt = 2 * rounding / np.where(shortest > 0, shortest, np.inf)
        corners = angle(leaving, arriving) > kink + np.minimum(doubt, 10 * CORNER_ANGLE)
        # The ends of a ruled segment are held like corners, or HB-LRm would bend it.
        corners |= ruled | ruled[before]
        # Otherwise a straight side has the last word, and so stays straight.
        guess = (flat | ~flat[before]) * leaving + (flat[before] | ~flat) * arriving
        guess = np.where(layout.is_start | layout.is_end, leaving, guess)
    else:
        corners = np.zeros(layout.size, dtype=bool)
        guess = leaving + arriving
    smooth = keep_forwards(guess, arriving, leaving)
    leaving, arriving = np.where(corners, leaving, smooth), np.where(corners, arriving, smooth)
    return Shape.plain(leaving, arriving, corners)
