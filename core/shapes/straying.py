"""How far curves stray from the drawing that they were read from."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..schemes.refinement import Request
from ..vectors import Floats, Indices, distance_to_segment, norm
from .drawing import Drawing, Reading
from .grading import graded
from .pieces import Pieces
from .places import MARKS, marks, places_of

_LEVELS = 2
# The drawing is searched this finely, up to one point's place on either side of a probe.
_NEARBY = np.linspace(-1, 1, 25)


class Straying(NamedTuple):
    """For each curve of a reading."""

    distance: Floats
    share: Floats  # of the curve's size
    point: Indices  # the drawing's point that is nearest to where it strays most


def measure_straying(
    drawing: Drawing, reading: Reading, order: int, is_graded: bool, least: float
) -> Straying:
    """Of the curves that HB-LR of this `order` makes. Shares below `least` may be overstated."""
    layout, bundle = drawing.layout, reading.bundle
    own = marks(layout, layout.curve[reading.origin], layout.places[reading.origin].astype(float))
    samples = np.vstack([bundle.points, bundle.tangents, *own.values()])
    marked = replace(bundle, samples=samples, attribute_shapes=dict.fromkeys(MARKS, ()))
    (fine,) = Request(_LEVELS, order).apply([graded(marked) if is_graded else marked], np.inf)
    curves = layout.curve[reading.origin[bundle.layout.firsts]]
    curve, places = curves[fine.layout.curve], places_of(fine, layout, curves)

    drawn = _Drawn(drawing)
    sizes = drawn.pieces.sizes(len(layout))
    distances = norm(fine.points - drawn.at(curve, places))
    far = np.flatnonzero(distances > least * sizes[curve])
    nearby = np.stack([drawn.at(curve[far], places[far] + step) for step in _NEARBY], axis=1)
    offsets, chords = fine.points[:, None, far] - nearby[:, :-1], np.diff(nearby, axis=1)
    distances[far] = distance_to_segment(offsets, chords).min(axis=0)

    largest = np.maximum.reduceat(distances, fine.layout.firsts)
    worst = fine.layout.firsts + fine.layout.first_among(
        np.flatnonzero(distances == largest[fine.layout.curve])
    )
    points = layout.firsts[curves] + np.rint(places[worst]).astype(np.intp) % layout.counts[curves]
    return Straying(largest, largest / sizes[curves], points)


class _Drawn:
    """A drawing as Blender shows it: Bézier segments where it has handles, or else its chords."""

    def __init__(self, drawing: Drawing) -> None:
        layout = self.layout = drawing.layout
        every = np.ones(len(layout), dtype=bool)
        self.pieces = Pieces.of_cubics(replace(drawing, attributes={}), every)
        self.counts = layout.counts - ~layout.closed
        self.firsts = np.cumsum(self.counts) - self.counts

    def at(self, curve: Indices, places: Floats) -> Floats:
        counts = self.counts[curve]
        places = np.where(self.layout.closed[curve], places % counts, places.clip(0, counts))
        piece = np.minimum(places.astype(np.intp), counts - 1)
        return self.pieces.select(self.firsts[curve] + piece).at(places - piece)[:-1]
