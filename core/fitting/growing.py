"""A first fit: split the pairs that miss until none does."""

import numpy as np

from ..geometry.circles import circle_tangent
from ..vectors import Floats, Indices, Mask
from .adjusting import adjust, keep_ahead
from .model import P0, V0, V1, Links, Model, Regrouping, spread
from .observations import Observations
from .targets import Targets

# Noise of this size, in tolerances, hides from the worst miss how far the fit itself is off.
_NOISY = 0.13
_ENOUGH_TO_AVERAGE = 24  # points in a pair; the halves of a shorter one would follow the noise
# More parts at once take fewer rounds, and leave more to prune.
_MOST_PARTS = 8


def grow(model: Model, observed: Observations, targets: Targets) -> Model:
    """A model within the tolerance, whose samples stem from distinct samples of the input."""
    _guess(model, observed, targets)
    adjust(model, targets)
    model = _mend(model, observed, targets)
    # On noisy points take more samples than needed: pruning can tell which of them matter.
    noisy = (model.noise > model.measured * _NOISY**2) & (model.measured >= _ENOUGH_TO_AVERAGE)
    if noisy.any():
        model = _mend(_split(model, observed, targets, noisy + 1, noisy), observed, targets)
    return model


def _mend(model: Model, observed: Observations, targets: Targets) -> Model:
    """This ends, since at worst a pair becomes that of the input."""
    restored = np.zeros(targets.layout.size, dtype=bool)
    while (failing := (model.errors > 1) & ~restored[model.start]).any():
        first, stop = targets.samples_of(model.start, model.stop)
        if (single := failing & (stop - first == 1)).any():
            _restore(model, observed, targets, single)
            restored[model.start[single]] = True
        # The error of a pair goes with its length to the fourth.
        parts = np.ceil(np.minimum(model.errors**0.25, np.minimum(stop - first, _MOST_PARTS)))
        model = _split(
            model, observed, targets, np.where(failing, parts, 1).astype(np.intp), failing
        )
    model.errors[:] = np.minimum(model.errors, 1)
    return model


def _split(
    model: Model, observed: Observations, targets: Targets, parts: Indices, changed: Mask
) -> Model:
    """Split pairs at input samples, and fit those that `changed` anew, with their neighbours."""
    before, after = model.links(targets)
    touched = changed.copy()
    touched[before] |= changed[after]
    touched[after] |= changed[before]
    pairs = np.flatnonzero(touched)
    runs = Regrouping(pairs, pairs, parts[pairs])
    first, stop = targets.samples_of(model.start[pairs], model.stop[pairs])
    run, number = runs.cuts()
    cuts = spread(
        runs, observed.between(first[run], stop[run], number / runs.parts[run]), first, stop
    )
    part = model.divided(
        runs, targets.places[cuts], observed.points[:, cuts], observed.bundle.tangents[:, cuts]
    )
    _guess(part, observed, targets)
    adjust(part, targets, steps=[0])
    return model.take(~touched).merged(part)


def _restore(model: Model, observed: Observations, targets: Targets, pairs: Mask) -> None:
    """Make these pairs, of neighbours in the input, what they are there."""
    links, first = model.links(targets), targets.sample[model.start]
    meets = pairs.copy()
    meets[links.after] |= pairs[links.before]
    model.sharp[0] |= meets & observed.marked[first]
    for row, where, values in (
        (P0, meets, observed.points[:, first]),
        (V0, pairs | (meets & ~model.sharp[0]), observed.bundle.tangents[:, first]),
        (V1, pairs, observed.arriving[:, observed.layout.following[first]]),
    ):
        model.ends[row][:, where], model.held[row, where] = values[:, where], True
    model.weld(links)


def _guess(model: Model, observed: Observations, targets: Targets) -> None:
    """Put what is free on the input's points, with its tangents where those can be trusted."""
    links = model.links(targets)
    first, stop = targets.samples_of(model.start, model.stop)
    second = observed.layout.following[stop - 1]
    v0, v1 = _circle_tangents(model, links, observed, first, stop)
    one_sided = observed.marked[first] & ~model.sharp[0]
    v0 = np.where(targets.trusted[first] & ~one_sided, observed.bundle.tangents[:, first], v0)
    v1 = np.where(targets.trusted[second], observed.arriving[:, second], v1)
    guesses = observed.smoothed[:, first], v0, v1
    for row, free, guess in zip((P0, V0, V1), model.freedom(links), guesses, strict=True):
        model.ends[row][:, free] = guess[:, free]
    model.weld(links)
    keep_ahead(model, links)


def _circle_tangents(
    model: Model, links: Links, observed: Observations, first: Indices, stop: Indices
) -> tuple[Floats, Floats]:
    """At both ends of each pair, those of circles through the points a quarter of it away."""
    second, wide = observed.layout.following[stop - 1], stop - first > 1
    inner = observed.between(first, stop, np.array([[0.25], [0.75]])).clip(first + 1, stop - 1)
    samples = first, second, *np.where(wide, inner, [second, first])
    p0, p1, early, late = (observed.smoothed[:, each] for each in samples)
    # From a corner the circle goes on to the pair's far end, and elsewhere back into the last pair.
    third = wide * (p1 - p0)
    arriving = -circle_tangent(late - p1, -third)
    smooth = ~model.sharp[0, links.after]
    third[:, links.after[smooth]] = (late - p1)[:, links.before[smooth]]
    return circle_tangent(early - p0, third), arriving
