"""A mesh that stands in for another: its chains joined as they were, with their layers."""

from collections.abc import Mapping

import numpy as np

from ...core.internal import Floats, Indices, Interpretation, Layout
from ..arrays import Array
from ..sources.edges import EdgeSelection, channel_names
from ..sources.layers import KINDS, SKIN, Layer
from .mesh_data import nearest


def joints(chains: EdgeSelection, interpretation: Interpretation, is_outline: bool) -> Indices:
    """For the start and the end of each curve, a number that is the same where they meet."""
    own, curves = chains.controls.layout, interpretation.bundle.layout
    points = interpretation.origin[np.array([curves.firsts, curves.lasts])]
    if is_outline:  # Its curves are not the chains, since it joins whatever touches.
        places = chains.controls.points.T[points.ravel()] + 0.0
        return np.unique(places, axis=0, return_inverse=True)[1].reshape(points.shape)
    refined = own.curve[points[0]]
    ends = chains.numbers[np.array([own.firsts, own.lasts])]
    # A chain without length was not refined, but still joins its two ends.
    for chain in np.setdiff1d(np.arange(len(own)), refined):
        ends[ends == ends[1, chain]] = ends[0, chain]
    return np.array(ends[:, refined], dtype=np.intp)


def join(ends: Indices, layout: Layout) -> tuple[Indices, Indices]:
    """The samples that become vertices, and the edges, of curves that end at these `joints`."""
    is_open = ~layout.closed
    samples = np.array([layout.firsts, layout.lasts])[:, is_open].T.ravel()
    _, first, joint = np.unique(ends[:, is_open].T.ravel(), return_index=True, return_inverse=True)
    stands_for = np.arange(layout.size)
    stands_for[samples] = samples[first][joint]
    kept, vertex = np.unique(stands_for, return_inverse=True)

    edges = vertex[np.stack(layout.pairs, axis=1)]
    # Chains of a single edge can come to lie on each other, or to end where they start.
    _, distinct = np.unique(edges.min(axis=1) * len(kept) + edges.max(axis=1), return_index=True)
    edges = edges[np.sort(distinct)]
    return kept, edges[edges[:, 0] != edges[:, 1]]


def layers_at(
    chains: EdgeSelection, points: Array, refined: Mapping[str, Floats]
) -> dict[str, Layer]:
    """The source's layers at the new vertices, whose `refined` attributes hold the channels."""
    given, layers = chains.controls, {}
    is_stepped = any(kind in KINDS and not KINDS[kind].blends for kind in chains.layers.values())
    models = nearest(given.points.T, points) if is_stepped else None
    for name, data_type in chains.layers.items():
        channels = channel_names(name, data_type)
        if data_type == SKIN:
            roots = given.points.T[given.attributes[channels[2]] > 0]
            is_root = np.isin(np.arange(len(points)), nearest(points, roots))
            columns = [refined[channels[0]], refined[channels[1]], is_root]
        elif KINDS[data_type].blends:
            columns = [refined[channel] for channel in channels]
        else:
            columns = [given.attributes[channel][models] for channel in channels]
        layers[name] = Layer(data_type, np.column_stack(columns))
    return layers
