"""Tracing: the samples whose IHB curve keeps the shape of a given curve."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..features.repeats import FLOAT32, is_negligible, rounding_of
from ..layout import Layout
from ..schemes.average import on_cubic
from ..schemes.cubics import distance_to_cubic, power_form
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, distance_to_segment, dot, norm, unit
from .control_points import ControlPoints, Hint
from .pieces import Pieces, control_rows

# As a share of each curve's size. The rest of a thousandth is for what `interpret` evens out.
_TOLERANCE = 4e-4
# Evening out a kink of more than this between two pieces would move them too far.
KINK = np.radians(0.1)
_PROBES = np.arange(1, 16) / 16
_MOST_HALVINGS = 40  # Past this, float64 could not keep the pieces in order.


class Traced(NamedTuple):
    controls: ControlPoints
    places: Floats  # of each new point among its curve's old ones: 1.5 is between 1 and 2


class _Samples(NamedTuple):
    curve: Indices
    rows: Floats  # as in `Pieces`, without the weight
    back: Floats
    ahead: Floats
    straight: Mask


def trace(controls: ControlPoints, groups: Iterable[Pieces]) -> Traced:
    """The drawing, with each curve that has pieces replaced by samples of those."""
    layout, dimension = controls.layout, len(controls.points)
    parts = [_samples(pieces, layout) for pieces in groups if pieces.curve.size]
    is_traced = np.zeros(len(layout), dtype=bool)
    for part in parts:
        is_traced[part.curve] = True
    own = (
        layout.curve,
        control_rows(controls)[:-1],
        controls.back,
        controls.ahead,
        controls.straight,
    )
    parts.append(_Samples._make(values[..., ~is_traced[layout.curve]] for values in own))

    curve = np.concatenate([part.curve for part in parts])
    in_order = np.argsort(curve, kind="stable")
    _, rows, back, ahead, straight = (
        np.concatenate(values, axis=-1)[..., in_order] for values in zip(*parts, strict=True)
    )
    hints = np.full(len(curve), Hint.DIRECTION, dtype=np.intp)
    if controls.hints is not None:
        hints[~is_traced[curve[in_order]]] = controls.hints[~is_traced[layout.curve]]
    traced = ControlPoints(
        Layout(np.bincount(curve, minlength=len(layout)), layout.closed),
        _as_stored(rows[:dimension]),
        _as_stored(back),
        _as_stored(ahead),
        controls.has_handles | is_traced,
        straight,
        dict(zip(controls.attributes, _as_stored(rows[dimension + 1 :]), strict=True)),
        hints,
    )
    return Traced(traced, rows[dimension])


def _samples(pieces: Pieces, layout: Layout) -> _Samples:
    tolerance = _TOLERANCE * pieces.sizes(len(layout))
    pieces, straight = halve_until_followed(pieces, tolerance)
    polygon, dimension = pieces.polygon, pieces.dimension
    start, end = polygon[0], polygon[-1]
    chord = (end - start)[:dimension]
    leaving, arriving = np.where(straight, unit(chord), end_tangents(polygon[:, :dimension]))
    handle = handle_length(chord, leaving, arriving)

    # Every piece gives its start, and the last one of an open curve gives its end too.
    curves, counts = np.unique(pieces.curve, return_counts=True)
    own = Layout(counts, layout.closed[curves])
    ahead, back = handle * leaving, -handle * arriving
    ends = own.lasts[~own.closed]
    return _Samples(
        np.append(pieces.curve, pieces.curve[ends]),
        np.hstack([start, end[:, ends]]),
        np.hstack([np.where(own.is_start, -ahead, back[:, own.preceding]), back[:, ends]]),
        np.hstack([ahead, -back[:, ends]]),
        np.append(straight, np.zeros(len(ends), dtype=bool)),
    )


def halve_until_followed(pieces: Pieces, tolerance: Floats) -> tuple[Pieces, Mask]:
    """Halve pieces until IHB follows each, or it is as good as straight. Tells which are that.

    There is a `tolerance` for each curve.
    """
    position = np.arange(len(pieces.curve), dtype=float)
    finished: list[tuple[Floats, Indices, Mask, Floats]] = []
    for halvings in range(1, _MOST_HALVINGS + 1):
        allowed = tolerance[pieces.curve]
        is_followed = _distance_from_ihb(pieces) <= allowed
        is_done = is_followed | (_distance_from_chord(pieces) <= allowed)
        is_done |= halvings == _MOST_HALVINGS
        done = pieces.select(is_done)
        finished.append((done.nets, done.curve, ~is_followed[is_done], position[is_done]))
        if is_done.all():
            break
        pieces = pieces.select(~is_done).halves()
        position = (position[~is_done, None] + [0, 0.5**halvings]).ravel()
    nets, curve, straight, position = (
        np.concatenate(values, axis=-1) for values in zip(*finished, strict=True)
    )
    in_order = np.argsort(position)
    return Pieces(nets, curve, pieces.dimension).select(in_order), straight[in_order]


def end_tangents(polygon: Floats) -> Floats:
    """A piece leaves each end towards the first control point that does not lie on it."""
    tangents = []
    for nets in (polygon, polygon[::-1]):
        legs = (nets[1:] - nets[0]).swapaxes(0, 1)
        lengths = norm(legs)
        rounding = rounding_of(nets[0], FLOAT32)
        first = (~is_negligible(lengths, lengths.max(axis=0), rounding, FLOAT32)).argmax(axis=0)
        tangents.append(unit(legs[:, first, np.arange(len(first))]))
    return np.array([tangents[0], -tangents[1]])


def _distance_from_ihb(pieces: Pieces) -> Floats:
    """After one step of IHB, two cubics are as good as its limit. NaN where there is no curve."""
    polygon = pieces.polygon[:, : pieces.dimension]
    start, end, (leaving, arriving) = polygon[0], polygon[-1], end_tangents(polygon)
    probes = np.stack([pieces.at(t)[: pieces.dimension] for t in _PROBES], axis=1)
    with np.errstate(all="ignore"):
        middle, tangent = on_cubic(start, leaving, end, arriving)
        distances = []
        for p0, v0, p1, v1 in ((start, leaving, middle, tangent), (middle, tangent, end, arriving)):
            offsets, chord = probes - p0[:, None], (p1 - p0)[:, None]
            t = (dot(offsets, chord) / dot(chord, chord)).clip(0, 1)
            cubic = power_form(chord, v0[:, None], v1[:, None])
            distances.append(distance_to_cubic(offsets, cubic, t))
    is_forwards = np.minimum(dot(leaving, end - start), dot(arriving, end - start)) > 0
    return np.where(is_forwards, np.minimum(*distances).max(axis=0), np.nan)


def _distance_from_chord(pieces: Pieces) -> Floats:
    """Of the control points, which bound the piece."""
    polygon = pieces.polygon[:, : pieces.dimension]
    offsets = (polygon - polygon[0]).swapaxes(0, 1)
    chord = offsets[:, -1:]
    farthest: Floats = distance_to_segment(offsets, chord).max(axis=0)
    return farthest


def _as_stored(values: Floats) -> Floats:
    """Rounded as all drawings are, which also makes them the same on every machine."""
    return values.astype(np.float32).astype(np.float64)
