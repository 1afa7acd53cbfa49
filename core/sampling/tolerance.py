"""Refinement to a distance from the limit curve, in place of a number of levels.

IHB needs `refine_adaptively` alone. HB-LRm takes three steps, which share the tolerance: smooth
until the rest of its work is negligible, sample the curve densely, and drop the samples that the
lines or cubics between the others make needless.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..features.repeats import FLOAT64
from ..layout import Layout
from ..schemes.blocks import BLOCK, in_batches
from ..schemes.scheme import Scheme
from ..schemes.uniform import refine_uniformly
from ..vectors import Floats, Indices, nearby_origins, ranges
from .adaptive import refine_adaptively
from .deviation import CUBICS, LINES, Measure
from .forecast import forecast
from .smoothing import by_levels, levels_needed
from .stretches import Stretches
from .thinning_out import Segments, Thinning

# Of the tolerance. Larger shares take fewer samples on the way, and leave more in the result.
_SMOOTHING_SHARE = _SAMPLING_SHARE = 1 / 8
_THINNING_SHARE = 1 - _SMOOTHING_SHARE - _SAMPLING_SHARE
# Distances of fewer roundings than this cannot be told from noise.
_ROUNDINGS = 64
# A forecast has to pass the limit by this factor to be believed.
_UNCERTAINTY = 1.03
# Cubics are so few that thinning needs this many levels of samples between them to judge by.
_LEVELS_IN_CUBICS = 2
# A stretch needs none if it has this many pairs, all within this share of what is allowed.
_CLEAR_LENGTH, _CLEAR_SHARE = 8, 0.8


def require_reachable(bundle: Bundle, tolerance: float) -> None:
    finest = _ROUNDINGS * FLOAT64.epsilon * np.abs(bundle.points).max()
    if tolerance < finest:
        raise HermiteError(
            f"a tolerance of {tolerance:g} cannot be met: at these coordinates float64 allows "
            f"{finest:.1g} at best"
        )


def refine_to_tolerance(
    bundle: Bundle, scheme: Scheme, tolerance: float, segments: Segments, max_points: float
) -> Bundle:
    job = _Refiner(scheme, tolerance, segments, max_points)
    job.require_room(bundle)
    if scheme.order == 1:
        return refine_adaptively(bundle, scheme, job.measure, tolerance, max_points)[0]
    origins = nearby_origins(bundle.points, bundle.layout.firsts)
    bundle = bundle.shifted(-origins)
    tolerances = np.full(len(bundle.layout), _SMOOTHING_SHARE * tolerance)
    levels = levels_needed(bundle, scheme, tolerances, max_points)
    return by_levels(bundle, levels, job.sample).shift(origins)


@dataclass
class _Refiner:
    scheme: Scheme
    tolerance: float
    segments: Segments
    max_points: float
    count: int = 0  # of the samples so far

    @property
    def cubics(self) -> bool:
        return self.segments is not Segments.LINES

    @property
    def measure(self) -> Measure:
        return CUBICS if self.cubics else LINES

    @property
    def ihb(self) -> Scheme:
        return replace(self.scheme, order=1)

    def require_room(self, bundle: Bundle) -> None:
        """Refuse at once what is sure to pass the limit."""
        if bundle.layout.size > self.max_points:
            raise TooManyPointsError(bundle.layout.size, self.max_points)
        if (
            4 * self.measure.pieces(LINES.of_samples(bundle), self.tolerance).sum()
            < self.max_points
        ):
            return
        if self.scheme.order == 1:
            expected = forecast(bundle, self.ihb, self.measure, self.tolerance)
        else:
            # One level is near enough to the limit. The margin keeps the forecast on the low side.
            smoother, share = refine_uniformly(bundle, self.scheme, 1), 1.15 * _THINNING_SHARE
            expected = forecast(smoother, self.ihb, self.measure, share * self.tolerance)
            expected -= smoother.layout.size - bundle.layout.size
        if expected > _UNCERTAINTY * self.max_points:
            raise TooManyPointsError(expected, self.max_points)

    def sample(self, bundle: Bundle, levels: int) -> Bundle:
        """The three steps of HB-LRm, for a batch of stretches at a time."""
        stretches = Stretches.of(bundle, self.scheme, levels)
        parts, counts = [], np.empty(stretches.layout.size, dtype=np.intp)
        for batch in in_batches(self._dense_sizes(bundle, stretches), 2 * BLOCK):
            samples, counts[batch] = self._thin(*stretches.refined(batch), stretches.length[batch])
            parts.append(samples)
            self.count += samples.shape[1]
            if self.count > self.max_points:
                raise TooManyPointsError(self.count, self.max_points)
        layout = Layout(np.add.reduceat(counts, stretches.layout.firsts), stretches.layout.closed)
        corners = (np.cumsum(counts) - counts)[stretches.corners]
        return bundle.resampled(layout, np.hstack(parts), corners)

    def _dense_sizes(self, bundle: Bundle, stretches: Stretches) -> Indices:
        """About how many samples each stretch has before it is thinned."""
        if self.cubics:
            return 2 * stretches.length
        pieces = LINES.pieces(LINES.of_samples(bundle), _SAMPLING_SHARE * self.tolerance)
        places = np.linspace(0, len(pieces) - 1, len(stretches.length)).astype(np.intp)
        sampled = (1.5 * pieces[places]).astype(np.intp)
        return np.where(stretches.length > 0, np.maximum(stretches.length, sampled), 0)

    def _thin(self, smooth: Bundle, start: Indices, length: Indices) -> tuple[Floats, Indices]:
        """The samples that stay of these stretches, and how many in each."""
        anchors = start
        if self.cubics:  # Smoothing has left each pair's cubic within its share already.
            smooth, anchors, start, length = self._without_clear_cases(smooth, start, length)
            dense = refine_uniformly(smooth, self.ihb, _LEVELS_IN_CUBICS)
            pairs_before = np.arange(smooth.layout.size) - smooth.layout.curve
            places = (pairs_before << _LEVELS_IN_CUBICS) + smooth.layout.curve
        else:
            dense, places = refine_adaptively(
                smooth, self.ihb, LINES, _SAMPLING_SHARE * self.tolerance
            )
        kept, _ = self._thinning(dense).halve(places[start], places[start + length])
        counts = np.diff(np.searchsorted(kept, places[anchors]), append=len(kept))
        return dense.samples.take(kept, axis=1), counts

    def _without_clear_cases(
        self, smooth: Bundle, start: Indices, length: Indices
    ) -> tuple[Bundle, Indices, Indices, Indices]:
        """Halve the stretches as far as these samples show the need, before there are more.

        Pieces that are one cubic by a wide margin are emptied, and left no length. Returns what
        remains, where the stretches start in it, and the starts and lengths of their pieces.
        """
        thinning = self._thinning(smooth)
        pieces, misses = thinning.halve(start, start + length, evenly=True)
        stops = (start + length)[np.searchsorted(start, pieces, side="right") - 1]
        length = np.minimum(np.append(pieces[1:], stops[-1]), stops) - pieces
        clear = (length >= _CLEAR_LENGTH) & (misses <= _CLEAR_SHARE * thinning.tolerance)
        kept = ~smooth.layout.mask(ranges(pieces[clear] + 1, length[clear] - 1))
        places = np.cumsum(kept) - 1
        return smooth.keep(kept), places[start], places[pieces], np.where(clear, 0, length)

    def _thinning(self, dense: Bundle) -> Thinning:
        return Thinning.of(dense, _THINNING_SHARE * self.tolerance, self.segments)
