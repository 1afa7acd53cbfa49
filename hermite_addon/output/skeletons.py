"""A mesh that stands in for another: its chains joined as they were, with their layers."""

from collections.abc import Mapping

import numpy as np

from ...core.batch import Floats, Indices, Layout
from ..arrays import Array
from ..sources.edges import Chains, channel_names
from ..sources.layers import KINDS, SKIN, Layer
from .mesh_data import nearest


def join(chains: Chains, refined: Indices, layout: Layout) -> tuple[Indices, Indices]:
    """The samples that become vertices, and the edges. `refined` has each curve's chain."""
    own, is_open = chains.drawing.layout, ~layout.closed
    ends = chains.numbers[np.array([own.firsts, own.lasts])]
    # A chain without length was not refined, but still joins its two ends.
    for chain in np.setdiff1d(np.arange(len(own)), refined):
        ends[ends == ends[1, chain]] = ends[0, chain]

    samples = np.array([layout.firsts, layout.lasts])[:, is_open].T.ravel()
    _, first, joint = np.unique(
        ends[:, refined[is_open]].T.ravel(), return_index=True, return_inverse=True
    )
    stands_for = np.arange(layout.size)
    stands_for[samples] = samples[first][joint]
    kept, vertex = np.unique(stands_for, return_inverse=True)

    edges = vertex[np.stack(layout.pairs, axis=1)]
    # Chains of a single edge can come to lie on each other, or to end where they start.
    _, distinct = np.unique(edges.min(axis=1) * len(kept) + edges.max(axis=1), return_index=True)
    edges = edges[np.sort(distinct)]
    return kept, edges[edges[:, 0] != edges[:, 1]]


def layers_at(chains: Chains, points: Array, refined: Mapping[str, Floats]) -> dict[str, Layer]:
    """The source's layers at the new vertices, whose `refined` attributes hold the channels."""
    given, layers = chains.drawing, {}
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
