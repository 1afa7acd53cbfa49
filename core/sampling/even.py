"""Points at equal distances along the limit curve: a number of them, or a spacing."""

from dataclasses import replace

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..schemes.handles import handle_length
from ..schemes.scheme import Scheme
from ..vectors import Floats, Indices, dot, nearby_origins, norm, ranges
from .ruler import Ruler
from .smoothing import smoothed

# HB-LRm is followed to this share of a curve's length, and for at least this many levels.
_ACCURACY, _FEWEST_LEVELS = 4e-6, 4
# A run that is longer than a whole number of spacings by this share gets no further point.
_SLACK = 1e-6
_PROJECTIONS = 4  # Newton's steps towards the place nearest to a closed curve's first point


def refine_to_count(bundle: Bundle, scheme: Scheme, count: int, max_points: float) -> Bundle:
    """`count` samples for each curve, shared among the runs between its corners."""
    layout = bundle.layout
    if count * len(layout) > max_points:
        raise TooManyPointsError(count * len(layout), max_points, f"a count of {count:,}")
    kept = layout.count_in_curves(bundle.corners) + 2 * ~layout.closed
    if kept.max() > count:
        curve = int(kept.argmax())
        name = "a curve" if layout.numbers is None else f"curve {layout.numbers[curve]}"
        raise HermiteError(
            f"a count of {count} is too small: {name} has {kept[curve]} corners and ends to keep"
        )
    ruler, origins = _measure(bundle, scheme)
    return _divide(ruler, _apportion(ruler.lengths, ruler.curve, count), bundle, origins)


def refine_to_spacing(bundle: Bundle, scheme: Scheme, spacing: float, max_points: float) -> Bundle:
    """The fewest samples that leave no gap longer than `spacing`."""

    def require_room(count: float) -> None:
        if count > max_points:
            raise TooManyPointsError(count, max_points, f"a spacing of {spacing:g}")

    if scheme.order == 1:  # The curve is no shorter than its chords, which are quick to measure.
        require_room((1 - _SLACK) * _polygon_lengths(bundle).sum() / spacing)
    ruler, origins = _measure(bundle, scheme)
    # A closed curve stays at least a triangle.
    fewest = np.where(bundle.layout.closed, np.ceil(3 / np.bincount(ruler.curve)), 1)
    counts = np.maximum(np.ceil((1 - _SLACK) * ruler.lengths / spacing), fewest[ruler.curve])
    require_room(counts.sum())
    return _divide(ruler, counts.astype(np.intp), bundle, origins)


def _polygon_lengths(bundle: Bundle) -> Floats:
    return np.add.reduceat(norm(bundle.layout.chords(bundle.points)), bundle.layout.firsts)


def _measure(bundle: Bundle, scheme: Scheme) -> tuple[Ruler, Floats]:
    """A ruler with a span for each run, and the origin of each curve in it."""
    origins = nearby_origins(bundle.points, bundle.layout.firsts)
    bundle = bundle.starting_at(bundle.corners)[0].shifted(-origins)
    if scheme.order > 1:
        bundle = smoothed(bundle, scheme, _levels(bundle))
    return Ruler.of(bundle, replace(scheme, order=1), np.zeros(bundle.layout.size, bool)), origins


def _levels(bundle: Bundle) -> Indices:
    """The levels of HB-LRm after which IHB may take over.

    Measured on rough curves, what is left to smooth is less than the longest pair, and falls
    eightfold with each level.
    """
    layout = bundle.layout
    lengths = np.zeros(layout.size)
    lengths[layout.pairs[0]] = handle_length(*bundle.pairs())
    share = np.maximum.reduceat(lengths, layout.firsts) / np.add.reduceat(lengths, layout.firsts)
    return np.fmax(np.ceil(np.log2(share / _ACCURACY) / 3), _FEWEST_LEVELS).astype(np.intp)


def _apportion(lengths: Floats, curve: Indices, count: int) -> Indices:
    """Share `count` among each curve's spans so that the longest gap is as short as can be.

    Each span gets one, and its share of the rest rounded down, which is never too many. What
    remains then goes to the longest gaps.
    """
    spare = count - np.bincount(curve)
    share = lengths / np.bincount(curve, weights=lengths)[curve]
    counts: Indices = np.maximum(1, np.ceil(spare[curve] * share * (1 - _SLACK))).astype(np.intp)
    left = count - np.bincount(curve, weights=counts).astype(np.intp)
    # Were all that is left given out by length, no span would get more than this.
    offers = np.ceil((count * share - counts).clip(0) + 1).astype(np.intp)
    span = np.repeat(np.arange(len(counts)), offers)
    span = span[np.lexsort((-lengths[span] / ranges(counts, offers), curve[span]))]
    taken = span[ranges(np.searchsorted(curve[span], np.arange(len(left))), left)]
    return counts + np.bincount(taken, minlength=len(counts))


def _divide(ruler: Ruler, counts: Indices, bundle: Bundle, origins: Floats) -> Bundle:
    """Cut each span into its count of equal parts."""
    starts = _seams(ruler, bundle, origins)
    spans = np.repeat(np.arange(len(counts)), counts)
    fractions = ranges(np.zeros_like(counts), counts) / counts[spans]
    even = ruler.joined(ruler.at(spans, (starts[spans] + fractions) % 1), counts)
    return even.shift(origins)


def _seams(ruler: Ruler, bundle: Bundle, origins: Floats) -> Floats:
    """The fraction at which each span starts: for a smooth loop, nearest to its first point.

    HB-LRm moves the seam on at every level, so that all points would jump with their number.
    """
    flat, layout, d = ruler.flat, bundle.layout, bundle.dimension
    starts = np.zeros(len(ruler.lengths))
    firsts = bundle.points[:, layout.firsts] - origins
    is_moved = (flat.points[:, flat.layout.firsts] != firsts).any(axis=0)
    loops = np.flatnonzero(is_moved & (layout.count_in_curves(bundle.corners) == 0))
    if loops.size:
        distances = norm(flat.points - np.repeat(firsts, flat.layout.counts, axis=1))
        nearest = np.lexsort((distances, flat.layout.curve))[flat.layout.firsts[loops]]
        spans = np.searchsorted(ruler.curve, loops)
        starts[spans] = ruler.marks[nearest] - spans
        for _ in range(_PROJECTIONS):
            found = ruler.at(spans, starts[spans])
            ahead = dot(firsts[:, loops] - found[:d], found[d : 2 * d])
            starts[spans] = (starts[spans] + ahead / ruler.lengths[spans]) % 1
    return starts
