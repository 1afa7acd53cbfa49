"""Evening out the lengths of neighbouring pairs, for HB-LRm.

It spreads a bend over the pairs beside it, however long those are, and so would bow a straight.
"""

from dataclasses import replace

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..schemes.average import on_cubic
from ..vectors import Indices, norm

# Sketches stay below this ratio, so they do not change while a point is dragged.
_STEEPEST = 6
_MOST_HALVINGS = 12


def graded(bundle: Bundle) -> Bundle:
    """With IHB's own samples in each pair that is far longer than one beside it."""
    for _ in range(_MOST_HALVINGS):
        layout = bundle.layout
        gaps = norm(layout.chords(bundle.points))
        is_held = layout.mask(bundle.corners) | layout.is_start | layout.is_end
        behind = np.where(is_held, np.inf, gaps[layout.preceding])
        ahead = np.where(is_held, np.inf, gaps)[layout.following]
        too_long = np.flatnonzero(gaps > _STEEPEST * np.minimum(behind, ahead))
        if not too_long.size:
            break
        bundle = _halved(bundle, too_long)
    return bundle


def _halved(bundle: Bundle, first: Indices) -> Bundle:
    layout, second = bundle.layout, bundle.layout.following[first]
    middles = (bundle.samples[:, first] + bundle.samples[:, second]) / 2
    start = bundle.points[:, first], bundle.tangents[:, first]
    end = bundle.points[:, second], bundle.arriving(second)
    middles[: 2 * bundle.dimension] = np.vstack(on_cubic(*start, *end))
    return replace(
        bundle,
        layout=Layout(layout.counts + layout.count_in_curves(first), layout.closed),
        samples=np.insert(bundle.samples, first + 1, middles, axis=1),
        corners=bundle.corners + np.searchsorted(first, bundle.corners),
    )
