"""The start of a fit: the samples that have to stay, joined by one pair each."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...layout import Layout
from ...schemes.ruler import starting_at
from ...vectors import Indices, Mask
from .chain import Chain
from .corners import find_corners
from .junctions import Junctions, find_junctions
from .targets import Targets
from .trace import Trace


class Outline(NamedTuple):
    trace: Trace  # with each closed curve turned to start at a sample that has to stay, if any
    order: Indices  # the input sample at each place of that
    targets: Targets
    chain: Chain


def outline(trace: Trace) -> Outline:
    sharp, blurred = find_corners(trace)
    corners = sharp | blurred
    junctions = find_junctions(trace, corners)
    features = np.union1d(np.flatnonzero(corners), junctions.samples)
    turned, order = starting_at(trace.bundle, features)
    if (order != np.arange(len(order))).any():
        trace, sharp, corners = replace(trace, bundle=turned), sharp[order], corners[order]
        samples = np.argsort(order)[junctions.samples]
        junctions = junctions._replace(samples=samples, exact=junctions.exact[:, order])
    targets = Targets.of(trace, corners, junctions)
    return Outline(trace, order, targets, _chain(trace, targets, corners, sharp, junctions))


def _chain(
    trace: Trace, targets: Targets, corners: Mask, sharp: Mask, junctions: Junctions
) -> Chain:
    layout = trace.layout
    points, leaving, arriving = state = np.array(
        [trace.points, trace.bundle.tangents, trace.arriving]
    )
    state[..., junctions.samples] = junctions.points, junctions.tangents, junctions.tangents
    joins, tips = layout.mask(junctions.samples), layout.is_start | layout.is_end
    pinned = joins | sharp | tips
    kept = np.flatnonzero(corners | joins | tips | layout.mask(layout.firsts))
    first, second = kept[np.array(Layout(layout.count_in_curves(kept), layout.closed).pairs)]
    start = targets.places[first]
    return Chain(
        start,
        np.append(start[1:], targets.layout.size),
        layout.curve[first],
        np.array([points[:, first], leaving[:, first], points[:, second], arriving[:, second]]),
        np.array([pinned[first], joins[first], pinned[second], joins[second]]),
        (corners | tips)[np.array([first, second])],
        np.ones(len(first), dtype=bool),
        *np.zeros((4, len(first))),
    )
