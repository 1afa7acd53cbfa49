"""Whether polylines are outlines, by evidence that a sketch on a grid does not have."""

import numpy as np

from ..features.polygon import Polygon, turn_of
from ..layout import Layout
from .chains import Polylines
from .finding import Segmented, segment

_MOST_POINTS = 20_000  # The start of a large drawing tells as much as all of it.
# True arcs must hold this share of the points, since a long road has one or two by chance.
_ON_ARCS = 0.15
# A surveyed right angle is off by a few degrees. Wider, and loops drawn by hand would have them.
_RIGHT = turn_of(84), turn_of(96)
_NO_TURN = turn_of(10)
_JOINTS = 2  # A sketch may well go on in a second spline.


def are_outlines(polylines: Polylines) -> bool:
    """They have true arcs beside lines, mostly right angles, common borders, or touching ends."""
    polylines = _start_of(polylines)
    drawing = segment(polylines)
    if len(polylines.layout) - len(drawing.curves.layout) >= _JOINTS:
        return True
    return _has_true_arcs(drawing) or _has_right_angles(drawing) or _shares_borders(drawing)


def _start_of(polylines: Polylines) -> Polylines:
    layout = polylines.layout
    counts = np.minimum(layout.counts, _MOST_POINTS - layout.firsts)
    is_kept = counts > 1
    own = Layout(counts[is_kept], (layout.closed & (counts == layout.counts))[is_kept])
    return polylines.pick(own, np.arange(own.size))


def _has_true_arcs(drawing: Segmented) -> bool:
    """Sure ones, that end where the chords change: in a sampled curve one runs into the next."""
    polygon, outline, precision = drawing.polygon, drawing.outline, drawing.precision
    elements, layout = outline.elements, outline.elements.layout
    is_line = ~(elements.is_arc | outline.is_free | layout.is_end)
    is_corner = ~outline.is_smooth & polygon.inner[elements.vertex]
    is_circle = layout.closed & (layout.counts == 2)
    ends_clearly = is_corner | layout.is_start | layout.is_end | is_circle[layout.curve]
    ends_clearly |= ~polygon.is_midway(precision)[elements.vertex]
    ends_clearly &= ~(outline.is_free | outline.is_free[layout.preceding]) | is_corner
    is_true = elements.is_sure(polygon, precision) & ends_clearly & ends_clearly[layout.following]
    is_common = elements.chords[is_true].sum() >= _ON_ARCS * elements.chords.sum()
    return bool(is_common and (is_line.any() or is_corner.any() or np.count_nonzero(is_circle) > 1))


def _has_right_angles(drawing: Segmented) -> bool:
    layout = drawing.curves.layout
    polygon = Polygon.through(drawing.curves.points, layout, np.zeros(layout.size, dtype=bool))
    turns = polygon.turn[layout.closed[layout.curve] & (polygon.turn > _NO_TURN)]
    return bool(2 * np.count_nonzero((_RIGHT[0] <= turns) & (turns <= _RIGHT[1])) > len(turns))


def _shares_borders(drawing: Segmented) -> bool:
    """As the fields of a map do. A copy that lies on its original shares no border with it."""
    chains, is_closed = drawing.chains, drawing.curves.layout.closed
    has_border, has_rest = (
        np.bincount(chains.curve[own], minlength=len(is_closed)) > 0
        for own in (chains.is_shared, ~chains.is_shared)
    )
    return bool(np.count_nonzero(is_closed & has_border & has_rest) > 1)
