"""Points in a row, which say nothing that their neighbours do not."""

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Mask, distance_to_segment, norm
from .polygon import Polygon
from .precision import Windows


def find_vertices(polygon: Polygon, precision: float) -> Mask:
    """The points that the polyline needs: all but those within `precision` of a straight run.

    The points of an evenly cut arc stay, however slightly each of them turns.
    """
    layout, windows = polygon.layout, Windows.of(polygon)
    is_even = (windows.spread <= 2 * precision) & (norm(windows.misses).max(axis=0) <= precision)
    on_arcs = layout.mask(windows.points[:, is_even & (windows.sag > 2 * precision)].ravel())
    is_needed = ~polygon.inner | on_arcs | (polygon.offsets() > precision)
    is_needed[layout.greatest(polygon.turn)] = True
    kept = _douglas_peucker(polygon.points, layout, is_needed, precision)
    # A closed curve that is smaller than the precision is no line, and stays as it is.
    is_lost = layout.closed & (layout.count_in_curves(np.flatnonzero(kept)) < 3)
    return kept | is_lost[layout.curve]


def _douglas_peucker(points: Floats, layout: Layout, kept: Mask, tolerance: float) -> Mask:
    """Keep more points, the farthest first, until the others are within `tolerance` of a chord."""
    kept, pending = kept.copy(), np.flatnonzero(~kept)
    while pending.size:
        numbers = np.flatnonzero(kept)
        coarse, curve = (
            Layout(layout.count_in_curves(numbers), layout.closed),
            layout.curve[pending],
        )
        chord = np.searchsorted(numbers, pending) - 1
        chord = np.where(chord < coarse.firsts[curve], coarse.lasts[curve], chord)
        start, end = points[:, numbers[chord]], points[:, numbers[coarse.following[chord]]]
        distances = distance_to_segment(points[:, pending] - start, end - start)
        farthest = np.zeros(len(numbers))
        np.maximum.at(farthest, chord, distances)
        is_open = farthest[chord] > tolerance
        is_farthest = is_open & (distances == farthest[chord])
        kept[pending[is_farthest][np.unique(chord[is_farthest], return_index=True)[1]]] = True
        pending = pending[is_open & ~kept[pending]]
    return kept
