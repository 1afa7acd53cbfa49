"""Finding the faces that are near each other and face opposite ways, by a tree of their boxes.

Each node also bounds its normals, so a smooth stretch is dismissed as a whole, however many faces
it has. That is the idea of Volino and Magnenat-Thalmann (1994).
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..vectors import Floats, Indices, Mask

# Normals are opposed if their product is less. Nearer zero, the two sides of every sharp edge are
# looked at. Nearer −1, wedges are missed.
_OPPOSED = -0.5
# So many pairs at a time keep the memory small.
_BLOCK = 50_000
# Of each coordinate, for sorting. Fewer would put distant faces in one node of a large mesh.
_BITS = 10


def opposed_pairs(low: Floats, high: Floats, normals: Floats) -> Iterator[Indices]:
    """The items whose boxes overlap and whose normals are opposed, in blocks of shape (2, n)."""
    order = np.argsort(_morton_codes(low + high))
    # Node k of a level holds the nodes 2k and 2k + 1 of the one below.
    levels = [(np.vstack([low, normals])[:, order], np.vstack([high, normals])[:, order])]
    while (count := levels[-1][0].shape[1]) > 1:
        left = np.arange(0, count, 2)
        right = np.minimum(left + 1, count - 1)
        least, most = levels[-1]
        levels.append(
            (np.minimum(least[:, ::2], least[:, right]), np.maximum(most[:, ::2], most[:, right]))
        )

    waiting: list[tuple[int, Any]] = [
        (len(levels) - 1, np.zeros((2, min(len(order), 1)), dtype=np.intp))
    ]
    while waiting:
        level, pairs = waiting.pop()
        pairs = pairs[:, _may_meet(*levels[level], *pairs)]
        if level == 0:
            yield order[pairs]
            continue
        below = (2 * pairs[:, :, None] + [[[0, 0, 1, 1]], [[0, 1, 0, 1]]]).reshape(2, -1)
        below = below[:, (below[0] <= below[1]) & (below[1] < levels[level - 1][0].shape[1])]
        waiting += [(level - 1, below[:, k : k + _BLOCK]) for k in range(0, below.shape[1], _BLOCK)]


def _may_meet(least: Floats, most: Floats, one: Indices, other: Indices) -> Mask:
    """The first three rows bound the positions of each node, and the last three its normals."""
    a, b, c, d = (bound.take(node, axis=1) for node in (one, other) for bound in (least, most))
    overlaps = ((a[:3] <= d[:3]) & (c[:3] <= b[:3])).all(axis=0)
    products = np.min([x[3:] * y[3:] for x in (a, b) for y in (c, d)], axis=0)
    may_meet: Mask = overlaps & (products.sum(axis=0) < _OPPOSED)
    return may_meet


def _morton_codes(points: Floats) -> Indices:
    """Numbers that are mostly close for close points: the bits of their cells, interleaved."""
    offsets = points - points.min(axis=1, keepdims=True, initial=np.inf)
    cells = (offsets * (2**_BITS - 1) / (offsets.max(initial=0) or 1)).astype(np.intp)
    spread = sum((np.arange(2**_BITS) >> bit & 1) << 3 * bit for bit in range(_BITS))
    codes: Indices = np.array([1, 2, 4]) @ np.take(spread, cells)
    return codes
