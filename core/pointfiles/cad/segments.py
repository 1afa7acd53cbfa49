"""A drawing's shapes as pairs of Hermite samples.

A line or a circular arc is one pair, exactly. Ellipses and splines are halved until IHB follows.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import HermiteError
from ...layout import Layout
from ...splines.nurbs import to_bezier
from ...splines.pieces import Pieces
from ...splines.tracing import end_tangents, halve_until_followed
from ...validation import LARGEST_VALUE
from ...vectors import Floats, Indices, Mask, dot, ranges, unit
from .entities import Bulged, Spline

# As a share of a spline's size. A tenth of this would take twice the points.
_TOLERANCE = 1e-5
# Axes that differ by less than this share are those of a circle.
_ROUND = 1e-7
_HIGHEST_DEGREE = 25  # that CAD programs write


class ShapeSegments(NamedTuple):
    shape: Indices  # the one that each belongs to
    start: Floats
    end: Floats
    leaving: Floats
    arriving: Floats

    def take(self, chosen: Indices | Mask) -> "ShapeSegments":
        return ShapeSegments._make(values[..., chosen] for values in self)


def segments_of(shapes: Sequence[Bulged | Spline], longest_arc: float) -> ShapeSegments:
    """In the order of the shapes. An arc that turns further than `longest_arc` is divided."""
    bulged = {n: shape for n, shape in enumerate(shapes) if isinstance(shape, Bulged)}
    splines = {n: shape for n, shape in enumerate(shapes) if isinstance(shape, Spline)}
    parts = [*_of_bulged(bulged, longest_arc), *_of_splines(splines)]
    found = ShapeSegments._make(
        np.concatenate(values, axis=-1) for values in zip(*parts, strict=True)
    )
    return found.take(np.argsort(found.shape, kind="stable"))


def _of_bulged(shapes: dict[int, Bulged], longest_arc: float) -> Iterator[ShapeSegments]:
    if not shapes:
        return
    vertices, closed, matrices = zip(*shapes.values(), strict=True)
    layout = Layout.of([*map(len, vertices)], closed)
    rows, axes = np.array([row for own in vertices for row in own]).T, np.array(matrices)
    _require_numbers(rows, axes)
    first, second = layout.pairs
    owner, turns = layout.curve[first], 4 * np.arctan(rows[3, first])
    # A block that is stretched turns its arcs into ellipses.
    is_stretched = (np.bincount(owner, np.abs(turns), len(layout)) > 0) & ~_keeps_circles(axes)
    longest = np.where(is_stretched[owner], np.pi / 2, longest_arc)
    counts = np.ceil(np.abs(turns) / longest - 1e-6).clip(1).astype(np.intp)
    arcs = _divided(owner, rows[:3, first], rows[:3, second], turns, counts)
    numbers, is_conic = np.array([*shapes]), is_stretched[arcs.shape]
    yield _placed(arcs.take(~is_conic), axes, numbers)
    if is_conic.any():
        own_turns = np.repeat(turns / counts, counts)[is_conic]
        yield _as_conics(arcs.take(is_conic), own_turns, axes, numbers)


def _placed(arcs: ShapeSegments, axes: Floats, numbers: Indices) -> ShapeSegments:
    """Each shape has its `axes`, and its number in the drawing."""
    own = axes[arcs.shape]
    ends = (_along(own, points) + own[:, 3, :3].T for points in (arcs.start, arcs.end))
    tangents = (unit(_along(own, each)) for each in (arcs.leaving, arcs.arriving))
    return ShapeSegments(numbers[arcs.shape], *ends, *tangents)


def _as_conics(arcs: ShapeSegments, turns: Floats, axes: Floats, numbers: Indices) -> ShapeSegments:
    """Like `_placed`, for axes that stretch: a rational quadratic stays one under them."""
    own, weight = axes[arcs.shape], np.cos(turns / 2)
    to_apex = _along(own, arcs.leaving / (2 * weight))  # where the two tangents meet
    chords = _along(own, arcs.end - arcs.start)
    points = np.array([np.zeros_like(chords), to_apex, chords])
    weights = np.array([np.ones_like(weight), weight, np.ones_like(weight)])[:, None]
    nets = np.concatenate([points * weights, weights], axis=1)
    return _traced(nets, _along(own, arcs.start) + own[:, 3, :3].T, numbers[arcs.shape])


def _along(axes: Floats, vectors: Floats) -> Floats:
    image: Floats = np.einsum("is,sij->js", vectors, axes[:, :3, :3])
    return image


def _keeps_circles(axes: Floats) -> Mask:
    x, y = axes[:, 0, :3].T, axes[:, 1, :3].T
    is_round: Mask = np.hypot(dot(x, x) - dot(y, y), 2 * dot(x, y)) <= _ROUND * dot(x, x)
    return is_round


def _divided(
    shape: Indices, start: Floats, end: Floats, turns: Floats, counts: Indices
) -> ShapeSegments:
    """The arcs in xy that turn so far, each in equal parts. Tangents are as long as chords."""
    whole = np.repeat(np.arange(len(counts)), counts)
    step, parts, half = ranges(np.zeros_like(counts), counts), counts[whole], turns[whole] / 2
    start, end = start[:, whole], end[:, whole]

    def at(share: Floats) -> Floats:
        reach = share * np.sinc(half * share / np.pi) / np.sinc(half / np.pi)
        return np.where(share == 1, end, start + reach * _turned(end - start, half * (share - 1)))

    begin, finish = at(step / parts), at((step + 1) / parts)
    tangents = (_turned(finish - begin, side * half / parts) for side in (-1, 1))
    return ShapeSegments(shape[whole], begin, finish, *tangents)


def _turned(vectors: Floats, angles: Floats) -> Floats:
    (x, y, z), cos, sin = vectors, np.cos(angles), np.sin(angles)
    return np.array([cos * x - sin * y, sin * x + cos * y, z])


def _of_splines(shapes: dict[int, Spline]) -> Iterator[ShapeSegments]:
    by_order = defaultdict(list)
    for number, (controls, knots, axes) in shapes.items():
        _require_numbers(controls, knots, axes)
        count, order = len(controls), len(knots) - len(controls)
        spans = order - 1 + np.flatnonzero(np.diff(knots[order - 1 : count + 1]))
        is_sound = spans.size and (np.diff(knots) >= 0).all() and (controls[:, 3] > 0).all()
        if not (is_sound and 1 < order <= _HIGHEST_DEGREE + 1):
            raise HermiteError("the drawing is damaged: a spline has wrong knots or weights")
        points, weights = controls[:, :3] @ axes[:3, :3] + axes[3, :3], controls[:, 3:]
        rows = np.hstack([(points - points[0]) * weights, weights])
        own = rows[spans + np.arange(1 - order, 1)[:, None]]
        nets = np.einsum("jks,ksr->jrs", to_bezier(knots, spans, order), own)
        origins = np.tile(points[0, :, None], len(spans))
        by_order[order].append((nets, origins, np.full(len(spans), number)))
    for alike in by_order.values():
        yield _traced(*(np.concatenate(parts, axis=-1) for parts in zip(*alike, strict=True)))


def _traced(nets: Floats, origins: Floats, shape: Indices) -> ShapeSegments:
    """From the nets of `Pieces`, each relative to an origin so that a far one keeps its digits."""
    pieces = Pieces(nets, np.arange(len(shape)), 3)
    _, firsts, counts = np.unique(shape, return_index=True, return_counts=True)
    controls = pieces.polygon + origins
    low = np.minimum.reduceat(controls.min(axis=0), firsts, axis=1)
    high = np.maximum.reduceat(controls.max(axis=0), firsts, axis=1)
    sizes = np.repeat((high - low).max(axis=0), counts)
    pieces, is_straight = halve_until_followed(pieces, _TOLERANCE * sizes)
    polygon, origins = pieces.polygon, origins[:, pieces.curve]
    start, end = polygon[0], polygon[-1]
    leaving, arriving = np.where(is_straight, unit(end - start), end_tangents(polygon))
    return ShapeSegments(shape[pieces.curve], start + origins, end + origins, leaving, arriving)


def _require_numbers(*arrays: Floats) -> None:
    if not all((np.abs(values) <= LARGEST_VALUE).all() for values in arrays):
        raise HermiteError("the drawing is damaged: it has a number that is too large, or none")
