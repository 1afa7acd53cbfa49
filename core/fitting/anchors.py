"""The start of a fit: the samples that have to stay, joined by one pair each."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Indices, Mask
from .junctions import Junctions, find_junctions
from .model import Model
from .noisy_corners import find_corners
from .observations import Observations
from .targets import Targets


class Anchors(NamedTuple):
    # With each closed curve turned to start at a sample that has to stay, if any.
    observed: Observations
    order: Indices  # the input sample at each place of that
    targets: Targets
    model: Model


def find_anchors(observed: Observations) -> Anchors:
    sharp, blurred = find_corners(observed)
    corners = sharp | blurred
    junctions = find_junctions(observed, corners)
    features = np.union1d(np.flatnonzero(corners), junctions.samples)
    turned, order = observed.bundle.starting_at(features)
    if (order != np.arange(len(order))).any():
        observed, sharp, corners = replace(observed, bundle=turned), sharp[order], corners[order]
        samples = np.argsort(order)[junctions.samples]
        junctions = junctions._replace(samples=samples, exact=junctions.exact[:, order])
    targets = Targets.of(observed, corners, junctions)
    return Anchors(observed, order, targets, _model(observed, targets, corners, sharp, junctions))


def _model(
    observed: Observations, targets: Targets, corners: Mask, sharp: Mask, junctions: Junctions
) -> Model:
    layout = observed.layout
    points, leaving, arriving = state = np.array(
        [observed.points, observed.bundle.tangents, observed.arriving]
    )
    state[..., junctions.samples] = junctions.points, junctions.tangents, junctions.tangents
    joins, tips = layout.mask(junctions.samples), layout.is_start | layout.is_end
    pinned = joins | sharp | tips
    kept = np.flatnonzero(corners | joins | tips | layout.mask(layout.firsts))
    first, second = kept[np.array(Layout(layout.count_in_curves(kept), layout.closed).pairs)]
    start = targets.places[first]
    return Model(
        start,
        np.append(start[1:], targets.layout.size),
        layout.curve[first],
        np.array([points[:, first], leaving[:, first], points[:, second], arriving[:, second]]),
        np.array([pinned[first], joins[first], pinned[second], joins[second]]),
        (corners | tips)[np.array([first, second])],
        np.ones(len(first), dtype=bool),
        *np.zeros((4, len(first))),
    )
