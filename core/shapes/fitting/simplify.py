"""The entry points for fitting."""

from dataclasses import dataclass, replace

import numpy as np

from ... import validation
from ...bundle import Bundle
from ...data import HermiteData
from ...errors import HermiteError
from ...estimation.repeats import FLOAT32, FLOAT64
from ...layout import Layout
from ...schemes.cubics import require_admissible
from ...vectors import Floats, Indices, norm
from .chain import V1, Chain
from .growing import grow
from .outline import Outline, outline
from .pruning import prune
from .snapping import snap
from .trace import Trace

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


def fit(data: HermiteData, tolerance: float) -> HermiteData:
    """Few samples whose IHB curve stays within `tolerance` of every point of `data`.

    Points and tangents are fitted, so a tolerance above the noise removes the noise. Between
    points that are far apart, the result follows the curve of `data`. Open ends stay, corners
    are found and kept, lines and arcs stay lines and arcs, and attributes keep their course.
    """
    bundle = Bundle.of(data)
    require_admissible(bundle)
    return fit_bundle(bundle, tolerance).bundle.split()[0]


def fit_bundle(bundle: Bundle, tolerance: float) -> Fit:
    """Fit admissible curves, each by itself. None gets more samples than it has."""
    tolerance = validation.real_number(
        tolerance, "tolerance", validation.SMALLEST_GAP, validation.LARGEST_VALUE
    )
    finest = _FINEST * np.abs(bundle.points).max()
    if tolerance < finest:
        raise HermiteError(
            f"a tolerance of {tolerance:g} cannot be met: at these coordinates float64 allows "
            f"a fit to {finest:.1g} at best"
        )
    layout, points = bundle.layout, bundle.points
    low, high = (f.reduceat(points, layout.firsts, axis=1) for f in (np.minimum, np.maximum))
    tolerances = np.minimum(tolerance, _COARSEST * norm(high - low))
    # A pair without a curve gets an error that is no number, and that counts as a miss.
    with np.errstate(all="ignore"):
        start = outline(_trace(bundle, tolerances))
        chain = grow(start.chain, start.trace, start.targets)
        chain = prune(snap(chain, start.targets), start.targets)
    return _result(bundle, start, chain, tolerances)


def _trace(bundle: Bundle, tolerances: Floats) -> Trace:
    layout, points = bundle.layout, bundle.points
    is_single = np.logical_and.reduceat(
        (points.astype(np.float32) == points).all(axis=0), layout.firsts
    )
    largest = np.maximum.reduceat(np.abs(points).max(axis=0), layout.firsts)
    rounding = np.where(is_single, FLOAT32.epsilon, _FINEST) * largest / tolerances
    scaled = bundle.shifted(-points[:, layout.firsts])
    scaled.points[:] /= tolerances[layout.curve]
    return Trace(scaled, np.minimum(rounding, _ROUGHEST))


def _result(bundle: Bundle, start: Outline, chain: Chain, tolerances: Floats) -> Fit:
    (trace, order, targets, _), layout, d = start, bundle.layout, bundle.dimension
    attributes = chain.values_at_ends(targets, targets.values)
    columns = np.concatenate([chain.ends.reshape(2, 2 * d, -1), attributes], axis=1)
    # Each pair gives its first sample, and the last pair of an open curve its second too.
    last = np.flatnonzero(targets.layout.is_end[chain.stop - 1])
    samples = np.insert(columns[0], last + 1, columns[1][:, last], axis=1)
    source = targets.sample[np.insert(chain.start, last + 1, chain.stop[last] - 1)]
    # As a change to the input, so that a point which stayed is the same to the last bit.
    moves = (samples[:d] - trace.points[:, source]) * tolerances[layout.curve[source]]
    samples[:d] = bundle.points[:, order[source]] + moves

    own = Layout(layout.count_in_curves(source), layout.closed)
    corners = np.flatnonzero(np.insert(chain.sharp[0], last + 1, False) & ~own.is_start)
    incoming = chain.ends[V1][:, np.searchsorted(own.pairs[0], own.preceding[corners])]
    fitted = replace(bundle, layout=own, samples=samples, corners=corners, incoming=incoming)
    return Fit(fitted, order[source])
