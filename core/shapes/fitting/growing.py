"""A first fit: split the pairs that miss until none does."""

import numpy as np

from ...vectors import Indices, Mask
from .adjusting import adjust, keep_ahead
from .chain import P0, V0, V1, Chain, Runs, spread
from .circles import circle_tangent
from .targets import Targets
from .trace import Trace

# Noise of this size, in tolerances, hides from the worst miss how far the fit itself is off.
_NOISY = 0.13
_ENOUGH_TO_AVERAGE = 24
_MOST_PARTS = 8


def grow(chain: Chain, trace: Trace, targets: Targets) -> Chain:
    """A chain within the tolerance, whose samples stem from distinct samples of the input."""
    _guess(chain, trace, targets)
    adjust(chain, targets)
    chain = _mend(chain, trace, targets)
    # On noisy points take more samples than needed: pruning can tell which of them matter.
    noisy = (chain.noise > chain.measured * _NOISY**2) & (chain.measured >= _ENOUGH_TO_AVERAGE)
    if noisy.any():
        chain = _mend(_split(chain, trace, targets, noisy + 1, noisy), trace, targets)
    return chain


def _mend(chain: Chain, trace: Trace, targets: Targets) -> Chain:
    """This ends, since at worst a pair becomes that of the input."""
    restored = np.zeros(targets.layout.size, dtype=bool)
    while (failing := (chain.errors > 1) & ~restored[chain.start]).any():
        first, stop = targets.samples_of(chain.start, chain.stop)
        if (single := failing & (stop - first == 1)).any():
            _restore(chain, trace, targets, single)
            restored[chain.start[single]] = True
        # The error of a pair goes with its length to the fourth.
        parts = np.ceil(np.minimum(chain.errors**0.25, np.minimum(stop - first, _MOST_PARTS)))
        chain = _split(chain, trace, targets, np.where(failing, parts, 1).astype(np.intp), failing)
    chain.errors[:] = np.minimum(chain.errors, 1)
    return chain


def _split(chain: Chain, trace: Trace, targets: Targets, parts: Indices, changed: Mask) -> Chain:
    """Split pairs at input samples, and fit those that `changed` anew, with their neighbours."""
    before, after = chain.links(targets)
    touched = changed.copy()
    touched[before] |= changed[after]
    touched[after] |= changed[before]
    pairs = np.flatnonzero(touched)
    runs = Runs(pairs, pairs, parts[pairs])
    first, stop = targets.samples_of(chain.start[pairs], chain.stop[pairs])
    run, number = runs.cuts()
    cuts = spread(runs, trace.between(first[run], stop[run], number / runs.parts[run]), first, stop)
    part = chain.divided(
        runs, targets.places[cuts], trace.points[:, cuts], trace.bundle.tangents[:, cuts]
    )
    _guess(part, trace, targets)
    adjust(part, targets, steps=[0])
    return chain.take(~touched).merged(part)


def _restore(chain: Chain, trace: Trace, targets: Targets, pairs: Mask) -> None:
    """Make these pairs, of neighbours in the input, what they are there."""
    links, first = chain.links(targets), targets.sample[chain.start]
    meets = pairs.copy()
    meets[links.after] |= pairs[links.before]
    chain.sharp[0] |= meets & trace.marked[first]
    for row, where, values in (
        (P0, meets, trace.points[:, first]),
        (V0, pairs | (meets & ~chain.sharp[0]), trace.bundle.tangents[:, first]),
        (V1, pairs, trace.arriving[:, trace.layout.following[first]]),
    ):
        chain.ends[row][:, where], chain.held[row, where] = values[:, where], True
    chain.weld(links)


def _guess(chain: Chain, trace: Trace, targets: Targets) -> None:
    """Put what is free on the input's points, with the tangents of circles through others near."""
    before, after = links = chain.links(targets)
    first, stop = targets.samples_of(chain.start, chain.stop)
    second, wide = trace.layout.following[stop - 1], stop - first > 1
    inner = trace.between(first, stop, np.array([[0.25], [0.75]])).clip(first + 1, stop - 1)
    samples = first, second, *np.where(wide, inner, [second, first])
    p0, p1, early, late = (trace.calm[:, each] for each in samples)
    # From a corner the circle goes on to the pair's far end, and elsewhere back into the last pair.
    third = wide * (p1 - p0)
    v1 = -circle_tangent(late - p1, -third)
    smooth = ~chain.sharp[0, after]
    third[:, after[smooth]] = (late - p1)[:, before[smooth]]
    v0 = circle_tangent(early - p0, third)

    one_sided = trace.marked[first] & ~chain.sharp[0]
    v0 = np.where(targets.trusted[first] & ~one_sided, trace.bundle.tangents[:, first], v0)
    v1 = np.where(targets.trusted[second], trace.arriving[:, second], v1)
    for row, free, guess in zip((P0, V0, V1), chain.freedom(links), (p0, v0, v1), strict=True):
        chain.ends[row][:, free] = guess[:, free]
    chain.weld(links)
    keep_ahead(chain, links)
