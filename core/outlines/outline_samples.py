"""An outline's lines, arcs and free curves as Hermite data, whose every pair is one of those."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..bundle import Bundle
from ..estimation.relaxation import Known
from ..estimation.sketch import sketch
from ..features.corners import MARKED_ONLY
from ..geometry.circles import Circles
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, norm, ranges
from .chains import Chains, Polylines
from .elements import Outline

# A Bézier segment stays within 3e-4 of an arc up to a quarter circle.
_LONGEST_ARC = np.radians(91)


class Outlines(NamedTuple):
    bundle: Bundle
    origin: Indices  # the drawing's point nearest to each sample
    lines: Mask  # for the pair after each sample
    arcs: Mask


class _ElementPairs(NamedTuple):
    """The second axis from the end has the start of each pair, and then its end."""

    points: Floats  # (d, 2, k)
    tangents: Floats
    origin: Indices  # (2, k)
    is_smooth: Mask
    piece: Indices  # (k,)


def sampled(
    curves: Polylines,
    chains: Chains,
    vertices: Indices,
    outline: Outline,
    attributes: Mapping[str, Floats],
) -> Outlines:
    """`vertices` tells which of the chains' points the outline's polygon has."""
    elements = outline.elements
    keeps_points = _are_varied(curves, attributes)[chains.curve]
    pairs = _pairs(chains.polylines, vertices[elements.vertex], outline, keeps_points)
    pairs, layout = _in_curves(pairs, elements.layout.curve[pairs.piece], chains, curves)

    # Each pair gives its start, and the last one of an open curve its end too.
    own = Layout(layout.counts + ~layout.closed, layout.closed)
    side = own.is_end.astype(np.intp)
    pair = np.cumsum(~own.is_end) - 1
    points, origin = pairs.points[:, side, pair], pairs.origin[side, pair]
    corners = ~pairs.is_smooth[side, pair]
    is_free, is_arc = outline.is_free[pairs.piece[pair]], elements.is_arc[pairs.piece[pair]]
    sides = pairs.tangents[:, side, pair], pairs.tangents[:, 1, pair[own.preceding]]
    leaving, arriving = _tangents(points, own, *sides, corners, is_free)

    bundle = Bundle.build(own, points, leaving, arriving, corners, {})
    bundle = _with_attributes(bundle, {name: values[origin] for name, values in attributes.items()})
    return Outlines(bundle, origin, ~(is_free | is_arc | own.is_end), is_arc & ~own.is_end)


def _are_varied(curves: Polylines, attributes: Mapping[str, Floats]) -> Mask:
    """Whether any attribute changes along each curve."""
    layout, is_varied = curves.layout, np.zeros(len(curves.layout), dtype=bool)
    for values in attributes.values():
        changes = layout.chords(values[curves.origin].reshape(layout.size, -1).T)
        is_varied |= np.logical_or.reduceat(changes.any(axis=0), layout.firsts)
    return is_varied


def _tangents(
    points: Floats, layout: Layout, leaving: Floats, before: Floats, corners: Mask, is_free: Mask
) -> tuple[Floats, Floats]:
    """Out of and into each sample, from those of the pair after it and the pair `before`.

    Free curves are sketched. Beside one, the line or the arc decides.
    """
    arriving = np.where((corners | is_free) & ~layout.is_start, before, leaving)
    if not is_free.any():
        return leaving, arriving
    sides = ~np.array([is_free, is_free[layout.preceding]])
    exact = np.stack([np.where(sides[0] | corners, leaving, arriving), arriving], axis=1)
    return sketch(points, layout, corners, MARKED_ONLY, Known(sides, exact))[:2]


def _pairs(chains: Polylines, at: Indices, outline: Outline, keeps_points: Mask) -> _ElementPairs:
    """An arc is cut into equal parts, unless its chain `keeps_points` for the values at them.

    The joints are `at` these points of the `chains`.
    """
    elements, layout = outline.elements, chains.layout
    following, chain = elements.layout.following, elements.layout.curve
    spans = (at[following] - at) % layout.counts[chain]
    parts = np.maximum(np.ceil(elements.turns / _LONGEST_ARC).astype(np.intp), 1)
    parts = np.where(keeps_points[chain], spans, parts) * ~elements.layout.is_end
    piece = np.repeat(np.arange(len(parts)), parts)
    shares = (ranges(np.zeros_like(parts), parts) + np.array([[0], [1]])) / parts[piece]
    is_start, is_end = shares[0] == 0, shares[1] == 1
    nearest = at[piece] + np.rint(shares * spans[piece]).astype(np.intp)

    by_length = _shares_of_length(chains, at[piece], nearest, (at + spans)[piece])
    shares = np.where(keeps_points[chain[piece]], by_length, shares)
    nearest[1, is_end] = at[following[piece[is_end]]]
    points, tangents = _along(elements.leaving.take(piece), shares * elements.lengths[piece])
    points[:, 1, is_end] = elements.joints[:, following[piece[is_end]]]
    is_smooth = [
        ~is_start | outline.is_smooth[piece],
        ~is_end | outline.is_smooth[following[piece]],
    ]
    return _ElementPairs(points, tangents, chains.origin[nearest], np.array(is_smooth), piece)


def _shares_of_length(chains: Polylines, first: Indices, points: Indices, last: Indices) -> Floats:
    """How far the `points` are on the way from `first` to `last`."""
    arc_length = np.append(0, np.cumsum(norm(chains.layout.chords(chains.points))))
    start, stop = arc_length[first], arc_length[last]
    # After a point that is absurdly far out, the sum has no digits left for the other chords.
    shares: Floats = (arc_length[points] - start) / np.where(stop > start, stop - start, 1)
    return shares


def _along(circles: Circles, lengths: Floats) -> tuple[Floats, Floats]:
    """The (d, 2, k) points and tangents at the (2, k) `lengths`."""
    start, end = (circles.advanced(each) for each in lengths)
    return np.stack([start.point, end.point], axis=1), np.stack(
        [start.tangent, end.tangent], axis=1
    )


def _in_curves(
    pairs: _ElementPairs, chain: Indices, chains: Chains, curves: Polylines
) -> tuple[_ElementPairs, Layout]:
    """In the order and the direction of the curves, which start as near as may be to their own."""
    is_reversed, numbers = chains.is_reversed[chain], np.arange(len(chain))
    order = np.lexsort((np.where(is_reversed, -numbers, numbers), chain))
    layout = Layout(np.bincount(chains.curve[chain]), curves.layout.closed)
    sides = np.array([is_reversed, ~is_reversed]).astype(np.intp)

    place = np.zeros(curves.origin.max() + 1)
    place[curves.origin] = curves.layout.places
    first = layout.greatest(-place[pairs.origin[sides[0], order]])
    order = order[layout.walk((first - layout.firsts) * layout.closed)]
    sides, signs = sides[:, order], np.where(is_reversed[order], -1, 1)
    points, tangents = pairs.points[:, sides, order], signs * pairs.tangents[:, sides, order]
    origin, is_smooth = pairs.origin[sides, order], pairs.is_smooth[sides, order]
    return _ElementPairs(points, tangents, origin, is_smooth, pairs.piece[order]), layout


def _with_attributes(bundle: Bundle, attributes: Mapping[str, Floats]) -> Bundle:
    rows = [values.reshape(len(values), -1).T for values in attributes.values()]
    shapes = {name: values.shape[1:] for name, values in attributes.items()}
    return replace(bundle, samples=np.vstack([bundle.samples, *rows]), attribute_shapes=shapes)
