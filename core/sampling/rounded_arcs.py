"""The lines and arcs behind a curve whose points were rounded to a few decimals.

Such a curve wavers by the last decimal, and biarcs that follow it are many and all different.
"""

import numpy as np

from ..bundle import Bundle
from ..features.polygon import Polygon
from ..features.precision import format_error, position_noise
from ..features.recognition import recognise
from ..geometry.circles import distance_to_circle
from ..outlines.chains import Polylines
from ..outlines.finding import outlines_of, segment
from ..outlines.outline_samples import Outlines
from ..schemes.between import on_curve
from ..vectors import Floats, Indices, Mask

# Noise of more roundings of float32 than this comes from decimals.
_DECIMAL = 4
# A curve or a circle through the points swings this many times their noise. More would straighten
# what was meant to waver.
_SWING = 2
_PROBES = np.arange(8) / 8  # the shares of each pair at which it is measured


def restore_arcs(bundle: Bundle, tolerance: float = np.inf) -> Bundle:
    """With each curve that is only lines and arcs, but for its decimals, made exactly those.

    None moves by more than `tolerance`, or much more than its decimals allow.
    """
    layout = bundle.layout
    noise = position_noise(bundle.points, layout)
    rounded = np.flatnonzero(noise > _DECIMAL * format_error(bundle.points, layout))
    if rounded.size:
        rounded = rounded[_may_have_arcs(bundle.select(rounded))]

    parts, curves = [], []
    decades = np.rint(np.log10(noise[rounded]))
    for decade in np.unique(decades):
        alike = rounded[decades == decade]
        given = bundle.select(alike)
        exact = _outlines(given, _SWING * float(noise[alike].max()))
        allowed = np.minimum(_SWING * noise[alike], tolerance)
        holds = _is_of_same_build(exact, given) & (_distances(given, exact) <= allowed)
        parts.append(exact.bundle.select(np.flatnonzero(holds)))
        curves += alike[holds].tolist()
    if not curves:
        return bundle
    order = np.arange(len(layout))
    order[curves] = len(layout) + np.arange(len(curves))
    return Bundle.chain([bundle, *parts]).select(order)


def _may_have_arcs(bundle: Bundle) -> Mask:
    """A quick look, which spares most free curves the search."""
    layout = bundle.layout
    found = recognise(Polygon.through(bundle.points, layout, layout.mask(bundle.corners)))
    if found is None:
        return np.zeros(len(layout), dtype=bool)
    return layout.count_in_curves(np.flatnonzero(found.arcs)) > 0


def _outlines(bundle: Bundle, precision: float) -> Outlines:
    """One for each curve, since each is a layer of its own."""
    layout = bundle.layout
    polylines = Polylines(layout, bundle.points, np.arange(layout.size))
    # The curve is round where it is no polygon, however few its points.
    drawing = segment(polylines, precision, 2, layout.mask(bundle.corners), layout.curve)
    return outlines_of(drawing, bundle.attributes)


def _is_of_same_build(exact: Outlines, given: Bundle) -> Mask:
    """Whether each outline has no free part, and as many corners and ends as its curve."""
    new, old = exact.bundle.layout, given.layout
    free = np.flatnonzero(~(exact.lines | exact.arcs | new.is_end))
    same: Mask = new.count_in_curves(exact.bundle.corners) == old.count_in_curves(given.corners)
    same &= (new.closed == old.closed) & (new.count_in_curves(free) == 0)
    return same


def _distances(given: Bundle, exact: Outlines) -> Floats:
    """How far each limit curve is from the lines and circles of its outline."""
    layout, pairs = given.layout, _pairs_beside(given, exact)
    chords, v0, v1 = given.between(np.arange(layout.size), layout.following)
    spans, tangents, _ = exact.bundle.between(pairs, exact.bundle.layout.following[pairs])
    start = given.points - exact.bundle.points[:, pairs]
    probes = (on_curve(start, v0, start + chords, v1, np.array(share))[0] for share in _PROBES)
    distances = np.max([distance_to_circle(each, spans, tangents) for each in probes], axis=0)
    return np.maximum.reduceat(distances, layout.firsts)


def _pairs_beside(given: Bundle, exact: Outlines) -> Indices:
    """For each sample, the pair of the outline that it is on."""
    layout, starts = given.layout, exact.bundle.layout.pairs[0]
    starts = starts[np.argsort(exact.origin[starts])]
    latest = np.searchsorted(exact.origin[starts], np.arange(layout.size), side="right") - 1
    # What comes before the first of a closed curve is on its last.
    first = np.minimum.reduceat(exact.origin, exact.bundle.layout.firsts)
    is_early = np.arange(layout.size) < first[layout.curve]
    pairs: Indices = starts[np.where(is_early, latest[layout.lasts[layout.curve]], latest)]
    return pairs
