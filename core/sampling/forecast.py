"""Tells how many samples a tolerance will take, at a cost that does not grow with their number.

This is Knuth's estimate of the size of a tree: only a sample of the pairs is halved further, and
each of those stands for the others. It is good to about one per cent.
"""

import numpy as np

from ..bundle import Bundle
from ..schemes.scheme import Scheme
from ..vectors import Floats, Indices
from .adaptive import DEEPEST, Pairs
from .deviation import Measure

_SAMPLE = 4096  # pairs at each level; more makes the forecast surer, and a refusal slower


def forecast(bundle: Bundle, scheme: Scheme, measure: Measure, tolerance: float) -> float:
    """About how many samples `refine_adaptively` would give."""
    random = np.random.default_rng(0)

    def draw(errors: Floats, weights: Floats) -> tuple[Indices, Floats]:
        """Some of the pairs that need halving, the worse ones more often, and their weights."""
        split = np.flatnonzero((errors > tolerance) & np.isfinite(errors))
        if len(split) <= _SAMPLE:
            return split, weights[split]
        pieces = measure.pieces(errors[split], tolerance)
        bounds = np.cumsum(weights[split] * pieces)
        share = bounds[-1] / _SAMPLE
        chosen = np.searchsorted(bounds[:-1], share * (np.arange(_SAMPLE) + random.random(_SAMPLE)))
        return split[chosen], share / pieces[chosen]

    count = float(bundle.layout.size)
    first, weights = draw(measure.of_samples(bundle), np.ones(bundle.layout.size))
    pairs = Pairs.of(bundle, first)
    for _ in range(DEEPEST):
        if not len(pairs):
            break
        count += weights.sum()
        pairs = pairs.halves(scheme)
        chosen, weights = draw(pairs.errors(measure, bundle.dimension), np.tile(weights, 2))
        pairs = pairs[chosen]
    return count
