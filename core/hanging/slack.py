"""Giving curves slack: each span becomes longer, and hangs."""

import numpy as np

from .. import validation
from ..bundle import Bundle
from ..data import HermiteData
from ..errors import TooManyPointsError, reports_memory
from ..estimation.forwards import keep_forwards
from ..layout import Layout
from ..schemes.cubics import require_admissible
from ..vectors import Floats, Mask, norm, unit
from .catenary import Catenaries
from .spans import PIECES, Spans
from .stiff import GIVING_WAY, hang_stiffly

MOST_SLACK = 10.0  # A deeper loop would need more than `PIECES` arcs.
# The share of a span over which it turns into a given direction, as out of a plug, and over a
# point between. More makes wider bends, and leaves less of the span to hang.
_REACH_OF_PLUG, _REACH_OF_SUPPORT = 0.3, 0.15
_SAME_DIRECTION = 1e-6  # an angle, above the rounding of float32
_BLOCK = 512  # spans whose working arrays stay in the cache


@reports_memory
def hang(data: HermiteData, slack: float) -> HermiteData:
    """Make each span between two samples longer by the share `slack`, and let it hang.

    Down is −z, or the last axis. The curve still passes through all its points, and keeps the
    directions that were given. Those that `from_points` estimated give way: the cable hangs freely
    from ends and corners, and passes smoothly over the points between. Between two free ends it
    is a catenary. A slack of 0 changes nothing, and the most is 10.
    """
    bundle = Bundle.of(data)
    require_admissible(bundle)
    hung = hang_bundle(bundle, slack)
    return data if hung is bundle else hung.split()[0]


def hang_bundle(bundle: Bundle, slack: float, max_points: float = np.inf) -> Bundle:
    """`hang` for admissible curves. Each span becomes `PIECES` pairs."""
    slack = validation.real_number(slack, "slack", 0, MOST_SLACK)
    if 1 + slack == 1:
        return bundle
    if (count := PIECES * len(bundle.layout.pairs[0])) > max_points:
        raise TooManyPointsError(count, max_points)
    return _joined(bundle, _hung_spans(bundle, slack))


def _hung_spans(bundle: Bundle, slack: float) -> Spans:
    """Catenaries, but for the spans that are held or drawn with a bend."""
    ends = np.array(bundle.layout.pairs)
    chords, leaving, arriving = bundle.pairs()
    drawn = Spans.of(chords, leaving, arriving)
    spans = Catenaries.over(chords, (1 + slack) * drawn.lengths).spans()

    is_free, is_support = _roles(bundle)
    directions = np.where(
        is_support[ends],
        _over_supports(bundle, spans, slack)[:, ends],
        np.stack([leaving, arriving], axis=1),
    )
    reaches = np.select([is_free, is_support], [0, _REACH_OF_SUPPORT], _REACH_OF_PLUG)[ends]
    is_bent = norm(leaving - unit(chords)) + norm(arriving - unit(chords)) > _SAME_DIRECTION
    stiff = np.flatnonzero(reaches.any(axis=0) | is_bent)
    for start in range(0, len(stiff), _BLOCK):
        block = stiff[start : start + _BLOCK]
        own = Spans._make(array[..., block] for array in drawn)
        held = hang_stiffly(own, slack, directions[..., block], reaches[:, block])
        for array, values in zip(spans, held, strict=True):
            array[..., block] = values
    spans.tangents[:, [0, -1]] = np.where(reaches > 0, directions, spans.tangents[:, [0, -1]])
    return spans


def _roles(bundle: Bundle) -> tuple[Mask, Mask]:
    """Of the samples without a given direction: the ends and kinks, and the smooth ones between."""
    layout = bundle.layout
    estimated = np.zeros(layout.size, dtype=bool) if bundle.estimated is None else bundle.estimated
    kinks = norm(bundle.tangents[:, bundle.corners] - bundle.incoming) > _SAME_DIRECTION
    is_break = layout.is_start | layout.is_end | layout.mask(bundle.corners[kinks])
    return estimated & is_break, estimated & ~is_break


def _over_supports(bundle: Bundle, chains: Spans, slack: float) -> Floats:
    """For each sample, a direction on its way from the drawn one to between its two chains'."""
    layout = bundle.layout
    first, second = layout.pairs
    between = np.zeros_like(bundle.tangents)
    between[:, first] += chains.tangents[:, 0]
    between[:, second] += chains.tangents[:, -1]
    # Some of the drawn direction always stays, for a cable that comes back the way it went.
    guess = bundle.tangents + slack / GIVING_WAY * between
    after = unit(layout.chords(bundle.points))
    return keep_forwards(guess, after[:, layout.preceding], after)


def _joined(bundle: Bundle, spans: Spans) -> Bundle:
    """The spans end to end, with the attributes spread evenly along each."""
    layout, d = bundle.layout, bundle.dimension
    first, second = layout.pairs
    start, end = bundle.samples[:, None, first], bundle.samples[:, None, second]
    along = start + spans.shares * (end - start)
    along[:d], along[d : 2 * d] = start[:d] + spans.offsets, spans.tangents

    counts = np.where(layout.is_end, 1, PIECES)
    places = np.cumsum(counts) - counts
    arriving = np.zeros_like(bundle.tangents)
    arriving[:, second] = spans.tangents[:, -1]
    samples = np.empty((len(bundle.samples), counts.sum()))
    samples[:, places] = bundle.samples
    samples[d : 2 * d, places] = arriving
    samples[:, places[first] + np.arange(PIECES)[:, None]] = along[:, :-1]
    hung = Layout(np.add.reduceat(counts, layout.firsts), layout.closed)
    return bundle.resampled(hung, samples, places[bundle.corners], arriving[:, bundle.corners])
