"""The entry points for fitting."""

from dataclasses import dataclass, replace

import numpy as np

from .. import validation
from ..bundle import Bundle
from ..data import HermiteData
from ..errors import HermiteError, reports_memory
from ..features.precision import format_error, was_float32
from ..features.repeats import FLOAT64
from ..layout import Layout
from ..schemes.cubics import require_admissible
from ..vectors import Floats, Indices, norm
from .anchors import Anchors, find_anchors
from .growing import grow
from .model import V1, Model
from .observations import Observations
from .pruning import prune
from .snapping import snap

# A tolerance above this share of a curve's size would leave nothing of its shape.
_COARSEST = 1 / 8
# What float64 can tell apart after a few steps of arithmetic, as a share of the coordinates.
_FINEST = 4096 * FLOAT64.epsilon
# Points that are further than this share of the tolerance from an arc are not exactly on it.
_ROUGHEST = 0.01


@dataclass(frozen=True, eq=False)
class Fit:
    bundle: Bundle
    origin: Indices  # the input sample behind each new one


@reports_memory
def fit(data: HermiteData, tolerance: float) -> HermiteData:
    """Few samples whose IHB curve stays within `tolerance` of every point of `data`.

    Points and tangents are fitted, so a tolerance above the noise removes the noise. Between
    points that are far apart, the result follows the curve of `data`. Open ends stay, corners
    are found and kept, lines and arcs stay lines and arcs, and attributes keep their course.
    """
    bundle = Bundle.of(data)
    require_admissible(bundle)
    if data._method == "auto":  # It has looked for lines, arcs and corners, and is taken on trust.
        bundle = replace(bundle, estimated=None)
    tolerance = validation.length(tolerance, "tolerance")
    return fit_bundle(bundle, tolerance, data._method == "sketch").bundle.split()[0]


def fit_bundle(bundle: Bundle, tolerance: float | Floats, is_sketch: bool = False) -> Fit:
    """Fit admissible curves, each by itself, to one tolerance or to one for each.

    None gets more samples than it has. Tangents that are `estimated` give way to the lines, arcs
    and corners that the points show.
    """
    layout, points = bundle.layout, bundle.points
    _require_reachable(bundle, np.broadcast_to(tolerance, len(layout)))
    low, high = layout.bounds(points)
    tolerances = np.minimum(tolerance, _COARSEST * norm(high - low))
    # A pair without a curve gets an error that is no number, and that counts as a miss.
    with np.errstate(all="ignore"):
        start = find_anchors(_in_tolerances(bundle, tolerances, is_sketch))
        model = grow(start.model, start.observed, start.targets)
        model = prune(snap(model, start.targets), start.targets)
    return _result(bundle, start, model, tolerances)


def _finest(bundle: Bundle) -> Floats:
    return _FINEST * np.maximum.reduceat(np.abs(bundle.points).max(axis=0), bundle.layout.firsts)


def _require_reachable(bundle: Bundle, tolerances: Floats) -> None:
    finest = _finest(bundle)
    worst = (finest / tolerances).argmax()
    if tolerances[worst] < finest[worst]:
        raise HermiteError(
            f"a tolerance of {tolerances[worst]:g} cannot be met: at these coordinates float64 "
            f"allows a fit to {finest[worst]:.1g} at best"
        )


def _in_tolerances(bundle: Bundle, tolerances: Floats, is_sketch: bool) -> Observations:
    layout, points = bundle.layout, bundle.points
    # Only what Blender has stored is taken for rounded. Other points are exact, or noisy.
    errors = np.where(was_float32(points, layout), format_error(points, layout), _finest(bundle))
    scaled = bundle.shifted(-points[:, layout.firsts])
    scaled.points[:] /= tolerances[layout.curve]
    return Observations(scaled, np.minimum(errors / tolerances, _ROUGHEST), is_sketch)


def _result(bundle: Bundle, start: Anchors, model: Model, tolerances: Floats) -> Fit:
    (observed, order, targets, _), layout, d = start, bundle.layout, bundle.dimension
    attributes = model.values_at_ends(targets, targets.values)
    columns = np.concatenate([model.ends.reshape(2, 2 * d, -1), attributes], axis=1)
    # Each pair gives its first sample, and the last pair of an open curve its second too.
    last = np.flatnonzero(targets.layout.is_end[model.stop - 1])
    samples = np.insert(columns[0], last + 1, columns[1][:, last], axis=1)
    source = targets.sample[np.insert(model.start, last + 1, model.stop[last] - 1)]
    # As a change to the input, so that a point which stayed is the same to the last bit.
    moves = (samples[:d] - observed.points[:, source]) * tolerances[layout.curve[source]]
    samples[:d] = bundle.points[:, order[source]] + moves

    own = Layout(layout.count_in_curves(source), layout.closed)
    corners = np.flatnonzero(np.insert(model.sharp[0], last + 1, False) & ~own.is_start)
    incoming = model.ends[V1][:, np.searchsorted(own.pairs[0], own.preceding[corners])]
    return Fit(bundle.resampled(own, samples, corners, incoming), order[source])
