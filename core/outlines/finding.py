"""The entry points for outlines: the fewest lines and arcs through the points of a drawing."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from .. import validation
from ..bundle import Bundle, kind_of
from ..data import HermiteData, listed
from ..errors import reports_memory
from ..features.polygon import MOST_SIDES, Polygon, turn_of
from ..features.precision import least_precision, measure_precision
from ..features.rows import find_vertices
from ..features.segmentation import abruptness, find_pieces
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, norm, unit
from .chains import Chains, Polylines, cut, joined
from .elements import Outline
from .outline_samples import Outlines, sampled

# A tangent within this angle of its chord says nothing that the points do not.
_ALONG_CHORD = 1e-3


@reports_memory
def find_outlines(
    curves: HermiteData | Iterable[HermiteData],
    precision: float | None = None,
    *,
    sides: int = MOST_SIDES,
) -> list[HermiteData]:
    """The fewest lines and arcs that hold the points of a drawing's polylines.

    Polylines whose ends touch are joined. Whatever else turns sharply is a corner, and a gentle
    free curve stays smooth. Pieces that were tangent are exactly so, and a border that two curves
    share stays shared. A curve that was given tangents of its own comes back as it is.

    `precision` is how far the points may be from their lines and arcs, and ends from each other.
    By default it is measured. Polygons of up to so many `sides` stay polygons.
    """
    curves = listed(curves)
    if precision is not None:
        validation.real_number(precision, "precision", 0, validation.LARGEST_VALUE)
    validation.whole_number(sides, "sides", 2, 10**6)
    found: dict[int, HermiteData] = {}
    kinds: dict[object, list[int]] = {}
    for number, curve in enumerate(curves):
        if _is_polyline(Bundle.of(curve)):
            kinds.setdefault(kind_of(curve), []).append(number)
        else:
            found[number] = curve
    for numbers in kinds.values():
        bundle = Bundle.join([curves[number] for number in numbers])
        polylines = Polylines(bundle.layout, bundle.points, np.arange(bundle.layout.size))
        outlines = outlines_of(segment(polylines, precision, sides), bundle.attributes)
        layout = outlines.bundle.layout
        firsts = np.minimum.reduceat(bundle.layout.curve[outlines.origin], layout.firsts)
        found.update(zip(np.take(numbers, firsts).tolist(), outlines.bundle.split(), strict=True))
    return [found[number] for number in sorted(found)]


def _is_polyline(bundle: Bundle) -> bool:
    chord, v0, v1 = bundle.pairs()
    is_straight = np.maximum(norm(v0 - unit(chord)), norm(v1 - unit(chord))) <= _ALONG_CHORD
    return bool(is_straight.all() or (bundle.estimated is not None and bundle.estimated.all()))


class Segmented(NamedTuple):
    """A drawing's polylines, divided into lines, arcs and free curves."""

    curves: Polylines  # joined
    chains: Chains  # those, cut, and each loop turned to start where a piece does
    vertices: Indices  # the chains' points that are not in a row
    polygon: Polygon  # through those
    outline: Outline
    precision: float


def segment(
    polylines: Polylines,
    precision: float | None = None,
    sides: int = MOST_SIDES,
    corners: Mask | None = None,
    layers: Indices | None = None,
) -> Segmented:
    """`corners` and `layers` go by the polylines' `origin`. Only curves of one layer join."""
    count = polylines.origin.max() + 1
    layers = np.zeros(count, dtype=np.intp) if layers is None else layers
    least = least_precision(polylines.points, polylines.layout)
    curves = joined(polylines, least, layers)
    is_typed = bool(precision)
    precision = max(least, precision or measure_precision(_polygon(curves)))
    if precision > least:
        curves = joined(curves, precision, layers)

    layout = curves.layout
    is_vertex = find_vertices(_polygon(curves), precision)
    is_polygon = layout.closed & (layout.count_in_curves(np.flatnonzero(is_vertex)) <= sides)
    cuts = is_vertex & is_polygon[layout.curve]
    chains = cut(curves, cuts if corners is None else cuts | corners[curves.origin])

    chains, vertices = _turned(chains, precision)
    layout = chains.polylines.layout
    own = Layout(layout.count_in_curves(vertices), layout.closed)
    polygon = _polygon(chains.polylines.pick(own, vertices))
    is_joint = find_pieces(polygon, precision, turn_of(360 / (sides + 1) + 0.01), is_typed)
    return Segmented(
        curves, chains, vertices, polygon, Outline.of(polygon, is_joint, precision), precision
    )


def outlines_of(drawing: Segmented, attributes: Mapping[str, Floats]) -> Outlines:
    """As Hermite data. `attributes` go by the polylines' `origin`."""
    curves, chains, vertices, _, outline, _ = drawing
    return sampled(curves, chains, vertices, outline, attributes)


def _polygon(polylines: Polylines) -> Polygon:
    layout = polylines.layout
    return Polygon.through(polylines.points, layout, np.zeros(layout.size, dtype=bool))


def _turned(chains: Chains, precision: float) -> tuple[Chains, Indices]:
    """With each loop starting where a piece surely ends. Also gives the points not in a row."""
    polylines, layout = chains.polylines, chains.polylines.layout
    is_vertex = find_vertices(_polygon(polylines), precision)
    scores = np.full(layout.size, -1.0)
    scores[is_vertex] = abruptness(_polygon(polylines.keep(is_vertex)), precision)
    order = layout.walk((layout.greatest(scores) - layout.firsts) * layout.closed)
    turned = chains._replace(polylines=polylines.pick(layout, order))
    return turned, np.flatnonzero(is_vertex[order])
