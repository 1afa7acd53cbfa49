"""IHB for small jobs. Each pair's curve depends on that pair alone, so all can go side by side.

That spares the runs and blocks, whose upkeep would take longer than the averages.
"""

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..vectors import Floats, nearby_origins
from .blocks import BLOCK
from .scheme import Scheme

# With more levels a few pairs make long, thin arrays, which numpy is slow to go through.
_MOST_LEVELS = 6


def is_small(bundle: Bundle, levels: int, max_points: float) -> bool:
    return 0 < levels <= _MOST_LEVELS and bundle.layout.size << levels <= min(BLOCK, max_points)


def refine_pairwise(bundle: Bundle, scheme: Scheme, levels: int) -> Bundle:
    """Nothing is checked. Where an average fails, the tangents are not finite."""
    layout, d, parts = bundle.layout, bundle.dimension, 2**levels
    first, second = layout.pairs
    grid = np.empty((len(bundle.samples), parts + 1, len(first)))
    grid[:, 0], grid[:, -1] = bundle.samples.take(first, 1), bundle.samples.take(second, 1)
    grid[d : 2 * d, -1] = bundle.arriving(second)

    origins = _origins(bundle, grid[:d, ::parts])
    grid[:d, ::parts] -= origins
    with np.errstate(all="ignore"):
        for step in (parts >> level for level in range(levels)):
            scheme.fill_between(grid[:, :-1:step], grid[:, step::step], grid[:, step // 2 :: step])
    grid[:d] += origins

    # Each pair leaves its second sample to the next, unless there is none.
    is_kept = np.ones((len(first), parts + 1), dtype=bool)
    is_kept[:, -1] = layout.is_end[second]
    places = np.arange(grid[0].size).reshape(parts + 1, -1).T[is_kept]
    is_open = ~layout.closed
    fine = Layout((layout.counts - is_open) * parts + is_open, layout.closed)
    corners = bundle.corners + (parts - 1) * first.searchsorted(bundle.corners)
    return bundle.resampled(fine, grid.reshape(len(grid), -1).take(places, axis=1), corners)


def _origins(bundle: Bundle, ends: Floats) -> Floats:
    """(d, 1, pairs) from the (d, 2, pairs) `ends`: those of the runs, as a large job has them."""
    layout = bundle.layout
    if len(layout) == 1 and not bundle.corners.size:
        return nearby_origins(bundle.points, layout.firsts)[:, None]
    begins = layout.mask(np.concatenate([layout.firsts, bundle.corners]))[layout.pairs[0]]
    in_a_row = ends.swapaxes(1, 2).reshape(len(ends), -1)
    origins: Floats = nearby_origins(in_a_row, 2 * begins.nonzero()[0])[:, begins.cumsum() - 1]
    return origins[:, None]
