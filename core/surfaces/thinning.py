"""Which points of a fine guide the result needs, as a polyline or as cubics."""

from collections.abc import Callable

import numpy as np

from ..schemes.average import on_cubic
from ..vectors import Floats, Indices, Mask, distance_to_segment, dot, norm, ranges, reject, unit
from .guide import Guide

# For the points `start`, `middle` and `end`: how far the middle is from what joins the others.
Sags = Callable[[Indices, Indices, Indices], Floats]


def needed(guide: Guide, kept: Mask, tolerances: Floats, sags_of: Sags) -> Mask:
    """The `kept` points, and those that keep the rest within tolerance (Douglas and Peucker)."""
    kept = kept.copy()
    while True:
        anchors = np.flatnonzero(kept)
        between = np.diff(anchors) - 1
        others = ranges(anchors[:-1] + 1, between)
        stretch = np.repeat(np.arange(len(between)), between)
        sags = sags_of(anchors[stretch], others, anchors[stretch + 1])
        far = np.flatnonzero(sags > tolerances[guide.span[others]])
        if not far.size:
            return kept
        far = far[np.lexsort((-sags[far], stretch[far]))]
        _, furthest = np.unique(stretch[far], return_index=True)
        kept[others[far[furthest]]] = True


def sags_of_lines(
    guide: Guide, sideways: Mask, start: Indices, middle: Indices, end: Indices
) -> Floats:
    """Except in the spans marked `sideways`, only what is above or below a line counts."""
    offsets = guide.points[:, middle] - guide.points[:, start]
    chords = guide.points[:, end] - guide.points[:, start]
    upwards = np.abs(dot(reject(offsets, unit(chords)), guide.normals[:, middle]))
    return np.where(sideways[guide.span[middle]], distance_to_segment(offsets, chords), upwards)


def sags_of_cubics(
    guide: Guide, tangents: Floats, start: Indices, middle: Indices, end: Indices
) -> Floats:
    """Measured across the cubic, from its point that is about as far along."""
    points, travelled = guide.points, np.cumsum(guide.gaps) - guide.gaps
    weight = (travelled[middle] - travelled[start]) / (travelled[end] - travelled[start])
    abreast, ahead = on_cubic(
        points[:, start], tangents[:, start], points[:, end], tangents[:, end], weight=weight
    )
    return np.nan_to_num(norm(reject(points[:, middle] - abreast, ahead)), nan=np.inf)
