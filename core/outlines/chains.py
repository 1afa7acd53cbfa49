"""A drawing's polylines, joined where their ends touch and cut where they part company.

Between two such places a border that two curves share is the same chain in both, point for point.
So whatever is made of it is the same too.
"""

from typing import NamedTuple

import numpy as np

from ..features.joining import join_ends, places_of_points
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, ranges


class Polylines(NamedTuple):
    layout: Layout
    points: Floats
    origin: Indices  # the number of each point in the drawing

    def pick(self, layout: Layout, points: Indices) -> "Polylines":
        return Polylines(layout, self.points.take(points, axis=1), self.origin[points])

    def keep(self, kept: Mask) -> "Polylines":
        points = np.flatnonzero(kept)
        return self.pick(Layout(self.layout.count_in_curves(points), self.layout.closed), points)


class Chains(NamedTuple):
    """The curves in turn, each as one closed chain or as open ones that share their ends."""

    polylines: Polylines
    curve: Indices  # of each chain
    is_shared: Mask
    is_reversed: Mask  # whether it runs against its curve


def joined(polylines: Polylines, tolerance: float, layers: Indices) -> Polylines:
    """`layers` has a number for each point of the drawing. Only curves of one layer join."""
    layout, points = polylines.layout, polylines.points
    if layout.closed.all():
        return polylines
    loose = np.flatnonzero(~layout.closed)
    firsts, lasts = layout.firsts[loose], layout.lasts[loose]
    contours = join_ends(
        points[:, firsts],
        points[:, lasts],
        tolerance,
        (lasts - firsts > 2) & ~_starts_at_a_junction(points, firsts, lasts),
        layers[polylines.origin[firsts]],
    )
    # Each curve leaves its last point to the one that follows it.
    walks = {
        curve: (list(range(span.start, span.stop)), True)
        for curve, span in enumerate(layout.spans())
        if layout.closed[curve]
    }
    for curves, are_reversed, closed in contours:
        walk: list[int] = []
        for curve, is_reversed in zip(curves, are_reversed, strict=True):
            del walk[-1:]
            walk += range(firsts[curve], lasts[curve] + 1)[:: -1 if is_reversed else 1]
        walks[loose[min(curves)]] = (walk[:-1] if closed else walk, closed)
    in_order, are_closed = zip(*(walks[curve] for curve in sorted(walks)), strict=True)
    counts = [len(walk) for walk in in_order]
    return polylines.pick(Layout.of(counts, are_closed), np.concatenate(in_order))


def _starts_at_a_junction(points: Floats, firsts: Indices, lasts: Indices) -> Mask:
    """Where ends leave in three or more ways. A loop stays open there, and so stays attached."""
    ends, beside = np.append(firsts, lasts), np.append(firsts + 1, lasts - 1)
    places = places_of_points(points[:, ends])
    ways = places_of_points(np.vstack([places, points[:, beside]]))
    counts = np.bincount(places[np.unique(ways, return_index=True)[1]])
    found: Mask = counts[places[: len(firsts)]] > 2
    return found


def cut(polylines: Polylines, corners: Mask) -> Chains:
    """Cut at the `corners`, and at the ends of shared borders."""
    layout, places = polylines.layout, places_of_points(polylines.points)
    is_shared, cuts = _shared_borders(layout, places, corners)
    # Both copies of a shared loop start at the lowest of their places.
    lowest = layout.greatest(-places.astype(float)) - layout.firsts
    chains, points, curve = _split(layout, cuts, lowest * is_shared[layout.firsts])

    # Both copies of a shared chain run towards the higher of their places.
    is_border = is_shared[points[chains.firsts]]
    is_reversed = is_border & _are_descending(chains, places[points])
    backwards = (chains.counts - ~chains.closed)[chains.curve] - chains.places
    backwards = chains.firsts[chains.curve] + backwards % chains.counts[chains.curve]
    points = np.where(is_reversed[chains.curve], points[backwards], points)
    return Chains(polylines.pick(chains, points), curve, is_border, is_reversed)


def _split(layout: Layout, cuts: Mask, loop_starts: Indices) -> tuple[Layout, Indices, Indices]:
    """The chains between the `cuts`, their points, and the curve of each."""
    has_cuts = layout.count_in_curves(np.flatnonzero(cuts)) > 0
    is_loop = layout.closed & ~has_cuts
    shift = np.where(is_loop, loop_starts, layout.first_among(np.flatnonzero(cuts)) * layout.closed)

    # A closed curve that is cut returns to its first point.
    walk = layout.walk(shift, layout.closed & has_cuts)
    walked = Layout(layout.counts + (layout.closed & has_cuts), is_loop)
    starts = np.flatnonzero((cuts[walk] | (walked.places == 0)) & ~walked.is_end)
    curve = walked.curve[starts]
    stops = np.minimum(np.append(starts[1:], walked.size), walked.lasts[curve])
    chains = Layout(stops - starts + 1, is_loop[curve])
    return chains, walk[ranges(starts, chains.counts)], curve


def _are_descending(chains: Layout, places: Indices) -> Mask:
    """Whether each ends at a lower place than it starts. At the same one, the next decide."""
    first, second = places[chains.firsts], places[chains.firsts + 1]
    last = np.where(chains.closed, first, places[chains.lasts])
    last_but_one = places[chains.lasts - ~chains.closed]
    return np.where(first == last, second > last_but_one, first > last)


def _shared_borders(layout: Layout, places: Indices, corners: Mask) -> tuple[Mask, Mask]:
    """Whether the edge after each point is drawn twice, and where the curves are to be cut."""
    first, second = layout.pairs
    low, high = np.sort([places[first], places[second]], axis=0)
    edges, edge, uses = np.unique(low * layout.size + high, return_inverse=True, return_counts=True)
    is_shared = layout.mask(first[uses[edge] > 1])
    neighbours = np.bincount(np.concatenate(np.divmod(edges, layout.size)), minlength=layout.size)
    # What cuts one curve on a border cuts all. So does turning back on it.
    turns_back = places[layout.preceding] == places[layout.following]
    stops = layout.mask(places[corners | layout.is_start | layout.is_end | turns_back])
    is_node = (stops | (neighbours != 2))[places]
    return is_shared, corners | (is_node & (is_shared | is_shared[layout.preceding]))
