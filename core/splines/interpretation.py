"""The Hermite data that control points mean.

People's curves have repeated points, handles that lie on their points, corners and pairs without
a curve. What comes out has none of that trouble, and says where it was.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..diagnostics import within_guarantee
from ..estimation.auto import Features, find_bends, find_shape
from ..estimation.relaxation import Known
from ..estimation.sketch import sketch
from ..estimation.tangents import estimate_tangents
from ..features.corners import MARKED_ONLY, SKETCHED, find_sharp_turns
from ..features.polygon import MOST_SIDES
from ..features.repeats import FLOAT32, find_repeats
from ..layout import Layout
from ..outlines.chains import Polylines
from ..outlines.detection import are_outlines
from ..outlines.finding import outlines_of, segment
from ..schemes.average import has_curve
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, dot, ranges, unit
from .control_points import ControlPoints, Hint
from .handle_directions import ALONG_CHORD, CORNER_ANGLE, are_polylines, flat_loops, follow_handles

# Handles longer than this many chords are a runaway loop. An arc of 330° still passes.
RUNAWAY = 20
# A cable between two box tops has tangents that point backwards. Only beyond this does it loop.
_LOOPING = np.cos(np.radians(135))


@dataclass(frozen=True, eq=False)
class Interpretation:
    """The Hermite data of control points, all admissible, with what the author should know."""

    bundle: Bundle
    origin: Indices  # the control point behind each sample
    skipped: Indices  # a point of each curve that is only a point
    straightened: Indices  # the first samples of pairs that had no usable curve
    unproved: Indices  # the first samples of pairs beyond the convergence guarantee
    lines: Indices  # and of those that were recognised
    arcs: Indices
    precision: float = 0.0  # of the polylines, if they were read as outlines


@dataclass(frozen=True, eq=False)
class Rules:
    """How to read control points."""

    method: str = "fair"  # for the curves without handles: as `from_points`, or "outline"
    kind: str = "any"  # as "auto" takes it
    corner_angle: float | None = None  # those have corners where they turn by more than this
    for_bends: bool = False  # and else where a polyline is to be bent
    use_handles: bool = True
    kink: float | None = CORNER_ANGLE  # handles further out of line than this make a corner
    # For "sketch":
    use_hints: bool = False
    guesses_corners: bool = True
    # For "outline":
    precision: float | None = None
    sides: int = MOST_SIDES
    layers: Indices | None = None  # for each curve; only those of one layer are joined
    flattens: bool = True  # whether a spline of straight segments alone is a polyline


def interpret(controls: ControlPoints, rules: Rules | None = None) -> Interpretation | None:
    """Read control points with finite coordinates; None if no curve has two distinct points."""
    rules, given = rules or Rules(), controls.layout
    controls, origin, skipped = _without_repeats(controls)
    if not origin.size:
        return None
    has_handles = controls.has_handles & ~flat_loops(controls) & rules.use_handles
    is_drafted = rules.method == "outline" or (rules.method, rules.kind) == ("auto", "drafted")
    if is_drafted and rules.flattens and has_handles.any():
        has_handles = has_handles & ~are_polylines(controls)
    controls = replace(controls, has_handles=has_handles)

    if rules.method == "outline" and not has_handles.all():
        layers = None if rules.layers is None else rules.layers[given.curve[origin]]
        found = _as_outlines(controls, rules, layers)
    else:
        found = _point_by_point(controls, rules)
    return replace(found, origin=origin[found.origin], skipped=skipped)


def looks_like_outlines(controls: ControlPoints) -> bool:
    """Whether the curves without handles do."""
    controls, origin, _ = _without_repeats(controls)
    if not origin.size or controls.has_handles.all():
        return False
    return are_outlines(_polylines(controls))


def _without_repeats(controls: ControlPoints) -> tuple[ControlPoints, Indices, Indices]:
    """Also gives the old number of each point, and of one in each curve that is only a point."""
    repeats = find_repeats(controls.points, controls.layout, FLOAT32)
    is_curve = repeats.layout.counts > 1
    in_curve = np.repeat(is_curve, repeats.layout.counts)
    origin = repeats.first[in_curve]
    if 0 < len(origin) < controls.layout.size:
        layout = Layout(repeats.layout.counts[is_curve], repeats.layout.closed[is_curve])
        controls = controls.pick(layout, origin, repeats.last[in_curve])
    return controls, origin, repeats.first[~in_curve]


def _point_by_point(controls: ControlPoints, rules: Rules) -> Interpretation:
    """With a sample for each control point."""
    layout = controls.layout
    is_given = controls.has_handles[layout.curve]
    if rules.use_hints and controls.hints is not None:
        is_given &= controls.hints == Hint.DIRECTION
    leaving, arriving, corners, lines, arcs = _directions(controls, rules, is_given)
    trouble = _repair(controls, leaving, arriving, corners, rules.method == "sketch")
    points, attributes = controls.points, controls.attributes
    bundle = Bundle.build(layout, points, leaving, arriving, corners, attributes, ~is_given)
    origin = np.arange(layout.size)
    return Interpretation(bundle, origin, origin[:0], *trouble, origin[lines], origin[arcs])


def _as_outlines(controls: ControlPoints, rules: Rules, layers: Indices | None) -> Interpretation:
    """The curves with handles stay as they are drawn."""
    corners = None
    if rules.corner_angle is not None:
        corners = find_sharp_turns(controls.points, controls.layout, rules.corner_angle)
    drawing = segment(_polylines(controls), rules.precision, rules.sides, corners, layers)
    bundle, origin, are_lines, are_arcs = outlines_of(drawing, controls.attributes)
    none, lines, arcs = origin[:0], np.flatnonzero(are_lines), np.flatnonzero(are_arcs)
    found = Interpretation(bundle, origin, none, none, none, lines, arcs, drawing.precision)
    if not controls.has_handles.any():
        return found
    layout, points = _curves_of(controls.layout, controls.has_handles)
    drawn = _point_by_point(controls.pick(layout, points, points), rules)
    return _merged(found, replace(drawn, origin=points))


def _merged(outlines: Interpretation, drawn: Interpretation) -> Interpretation:
    """The curves of both, in the order of their control points."""
    both, origin = (
        Bundle.chain([outlines.bundle, drawn.bundle]),
        np.append(outlines.origin, drawn.origin),
    )
    curves = np.argsort(np.minimum.reduceat(origin, both.layout.firsts))
    samples = ranges(both.layout.firsts[curves], both.layout.counts[curves])
    of_outlines, of_drawn = np.split(np.argsort(samples), [len(outlines.origin)])
    return replace(
        outlines,
        bundle=both.select(curves),
        origin=origin[samples],
        straightened=of_drawn[drawn.straightened],
        unproved=of_drawn[drawn.unproved],
        lines=of_outlines[outlines.lines],
        arcs=of_outlines[outlines.arcs],
    )


def _polylines(controls: ControlPoints) -> Polylines:
    layout, points = _curves_of(controls.layout, ~controls.has_handles)
    return Polylines(layout, controls.points[:, points], points)


def _curves_of(layout: Layout, chosen: Mask) -> tuple[Layout, Indices]:
    points = np.flatnonzero(chosen[layout.curve])
    return Layout(layout.counts[chosen], layout.closed[chosen]), points


def _directions(controls: ControlPoints, rules: Rules, is_given: Mask) -> Features:
    if is_given.all():
        return Features.plain(*follow_handles(controls, rules.kink))
    points, layout = controls.points, controls.layout
    corners = np.zeros(layout.size, dtype=bool)
    if rules.corner_angle is not None:
        corners = find_sharp_turns(points, layout, rules.corner_angle)
    elif rules.for_bends:
        corners = find_bends(points, layout)
    drawn = Features.plain(*follow_handles(controls, rules.kink)) if is_given.any() else None

    if rules.method == "sketch":
        estimate = _sketched(controls, rules, corners, is_given, drawn)
    elif rules.method == "auto":
        estimate = find_shape(points, layout, corners, rules.kind)
    else:
        estimate = Features.plain(
            *estimate_tangents(points, layout, corners, rules.method), corners
        )
    if drawn is None:
        return estimate
    return Features._make(np.where(is_given, *both) for both in zip(drawn, estimate, strict=True))


def _sketched(
    controls: ControlPoints, rules: Rules, corners: Mask, is_given: Mask, drawn: Features | None
) -> Features:
    layout, known = controls.layout, None
    if rules.use_hints and controls.hints is not None and rules.kink is not None:
        corners = corners | ((controls.hints == Hint.CORNER) & controls.has_handles[layout.curve])
    if drawn is not None:
        corners = np.where(is_given, drawn.corners, corners)
        known = Known(np.array([is_given, is_given]), np.stack(drawn[:2], axis=1))
    guesses = SKETCHED if rules.guesses_corners else MARKED_ONLY
    return Features.plain(*sketch(controls.points, layout, corners, guesses, known))


def _repair(
    controls: ControlPoints, leaving: Floats, arriving: Floats, corners: Mask, is_sketch: bool
) -> tuple[Indices, Indices]:
    """Straighten the pairs without a usable curve, in place. Gives those, and the unproved ones."""
    following = controls.layout.following
    chord, v1 = controls.layout.chords(controls.points), arriving.take(following, axis=1)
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
    is_unproved = usable & ~within_guarantee(u, v0, v1)
    if is_sketch:
        is_unproved &= np.minimum(dot(u, v0), dot(u, v1)) < _LOOPING
    return broken, steep[is_unproved]
