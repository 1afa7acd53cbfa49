"""How far curves stray from the drawing that they were read from."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..sampling.grading import graded
from ..sampling.refining import Request
from ..schemes.cubics import handles_of
from ..vectors import Floats, Indices, distance_to_segment, norm, ranges
from .control_points import ControlPoints
from .interpretation import Interpretation
from .pieces import Pieces
from .place_marks import MARKS, marks, places_of

_LEVELS = 2  # of the probes; more finds the furthest place more nearly, and slows every update
# The drawing is searched this finely, up to one point's place on either side of a probe.
_NEARBY = np.linspace(-1, 1, 25)
# Of a large drawing, only the likeliest curves are measured, with about this many points in all.
_MOST_POINTS = 2000


class Straying(NamedTuple):
    """For each curve of a reading."""

    share: Floats  # the largest distance, as a share of the curve's size
    point: Indices  # the drawing's point that is nearest to that place


def measure_straying(
    controls: ControlPoints,
    interpretation: Interpretation,
    order: int,
    is_graded: bool,
    least: float,
) -> Straying:
    """Of the curves that HB-LR of this `order` makes. Shares below `least` are not exact."""
    layout, bundle = controls.layout, interpretation.bundle
    straying = Straying(np.zeros(len(bundle.layout)), interpretation.origin[bundle.layout.firsts])
    chosen = _suspects(controls, interpretation, order, least)
    if not chosen.size:
        return straying

    origin = interpretation.origin[
        ranges(bundle.layout.firsts[chosen], bundle.layout.counts[chosen])
    ]
    curves = layout.curve[straying.point[chosen]]
    own, points = Layout(layout.counts[curves], layout.closed[curves]), layout.firsts[curves]
    bundle = bundle.select(chosen)
    marked = marks(own, bundle.layout.curve, layout.places[origin].astype(float))
    samples = np.vstack([bundle.points, bundle.tangents, *marked.values()])
    bundle = replace(bundle, samples=samples, attribute_shapes=dict.fromkeys(MARKS, ()))
    (fine,) = Request(_LEVELS, order).apply([graded(bundle) if is_graded else bundle], np.inf)

    picked = ranges(points, own.counts)
    shares, places = _farthest(fine, controls.pick(own, picked, picked), least)
    straying.share[chosen] = shares
    straying.point[chosen] = points + np.rint(places).astype(np.intp) % own.counts
    return straying


def _suspects(
    controls: ControlPoints, interpretation: Interpretation, order: int, least: float
) -> Indices:
    """The curves whose handles differ enough from the drawn ones: two cubics differ by less."""
    bundle, origin = interpretation.bundle, interpretation.origin
    layout, points = bundle.layout, bundle.points
    thirds = layout.chords(points) / 3
    has_handles = controls.has_handles[controls.layout.curve[origin]]
    back = np.where(has_handles, controls.back[:, origin], -thirds[:, layout.preceding])
    ahead = np.where(has_handles, controls.ahead[:, origin], thirds)
    left, right = handles_of(bundle)
    bounds = np.maximum(
        norm(left - points - back) * ~layout.is_start, norm(right - points - ahead) * ~layout.is_end
    )
    if order > 1:  # That spreads a bend over the pairs beside it.
        bends = norm(layout.chords(bundle.tangents))
        bounds += norm(thirds) * (bends[layout.preceding] + bends + bends[layout.following])
    sizes = np.maximum.reduceat(points, layout.firsts, axis=1)
    sizes -= np.minimum.reduceat(points, layout.firsts, axis=1)
    shares = np.maximum.reduceat(bounds, layout.firsts) / sizes.max(axis=0)
    likeliest = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares > least)]
    counts = layout.counts[likeliest]
    return np.sort(likeliest[np.cumsum(counts) - counts < _MOST_POINTS])


def _farthest(fine: Bundle, controls: ControlPoints, least: float) -> tuple[Floats, Floats]:
    """For each marked curve, its share and the place of that."""
    layout, curve, drawn = fine.layout, fine.layout.curve, _Drawn(controls)
    places = places_of(fine, controls.layout, np.arange(len(layout)))
    sizes = drawn.pieces.sizes(len(layout))
    distances = norm(fine.points - drawn.at(curve, places))
    far = np.flatnonzero(distances > least * sizes[curve])
    nearby = drawn.at(curve[far], places[far] + _NEARBY[:, None])
    offsets, chords = fine.points[:, None, far] - nearby[:, :-1], np.diff(nearby, axis=1)
    distances[far] = distance_to_segment(offsets, chords).min(axis=0)

    largest = np.maximum.reduceat(distances, layout.firsts)
    worst = layout.firsts + layout.first_among(np.flatnonzero(distances == largest[curve]))
    return largest / sizes, places[worst]


class _Drawn:
    """A drawing as Blender shows it: Bézier segments where it has handles, or else its chords."""

    def __init__(self, controls: ControlPoints) -> None:
        layout = self.layout = controls.layout
        every = np.ones(len(layout), dtype=bool)
        self.pieces = Pieces.of_cubics(replace(controls, attributes={}), every)
        self.counts = layout.counts - ~layout.closed
        self.firsts = np.cumsum(self.counts) - self.counts

    def at(self, curve: Indices, places: Floats) -> Floats:
        counts = self.counts[curve]
        places = np.where(self.layout.closed[curve], places % counts, places.clip(0, counts))
        piece = np.minimum(places.astype(np.intp), counts - 1)
        return self.pieces.select(self.firsts[curve] + piece).at(places - piece)[:-1]
