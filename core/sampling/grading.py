"""Evening out the lengths of neighbouring pairs, for HB-LRm.

It spreads a bend over the pairs beside it, however long those are, and so would bow a straight.
"""

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..schemes.average import on_cubic
from ..vectors import Indices, norm

# A pair may be this many times as long as the next. Less keeps straights straighter, but the curve
# changes as a drag passes the ratio. Points on a grid often have 6 exactly, and never 2π.
_STEEPEST, _STEEPEST_IN_A_SKETCH = 6, 2 * np.pi
# A sketch of so few points is left as it is, so that no drag changes it at once. Its longest pair
# may then bow by about 2% of its length, which on a mapped road would be metres.
_BY_HAND = 16
_MOST_HALVINGS = 12  # More would spend samples on evening out a short edge.


def graded(bundle: Bundle, is_sketch: bool = False) -> Bundle:
    """With IHB's own samples in each pair that is far longer than one beside it."""
    steepest = _STEEPEST_IN_A_SKETCH if is_sketch else _STEEPEST
    is_spared = is_sketch & (bundle.layout.counts <= _BY_HAND)
    for _ in range(_MOST_HALVINGS):
        layout = bundle.layout
        gaps = norm(layout.chords(bundle.points))
        is_held = layout.mask(bundle.corners) | layout.is_start | layout.is_end
        behind = np.where(is_held, np.inf, gaps[layout.preceding])
        ahead = np.where(is_held, np.inf, gaps)[layout.following]
        is_steep = gaps > steepest * np.minimum(behind, ahead)
        too_long = np.flatnonzero(is_steep & ~is_spared[layout.curve])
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
    return bundle.resampled(
        layout=Layout(layout.counts + layout.count_in_curves(first), layout.closed),
        samples=np.insert(bundle.samples, first + 1, middles, axis=1),
        corners=bundle.corners + np.searchsorted(first, bundle.corners),
    )
