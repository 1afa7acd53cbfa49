"""Fewer samples. Two ways to place them roughly; least squares then slides them into place."""

import numpy as np

from ..schemes.average import on_cubic
from ..vectors import Floats, Indices, Mask, dot, norm, unit
from .adjusting import adjust
from .distances import off_pair, quartered
from .model import P0, P1, Model, Regrouping
from .observations import STRIDE
from .targets import Targets
from .trials import adopt, headroom, propose

# Least squares brings down about this error of samples that lie on the curve to the tolerance.
# More gives longer leaps, of which more fail.
_GAIN = 2.1
# However noisy the points, a leap may use this share of the tolerance. Below the second share, a
# window is noisy enough to repay one more fit.
_LEAST_HEADROOM, _NOISY_HEADROOM = 0.12, 0.4
# How many quarters of pairs a leap may cover, and the places in it at which it is checked. More
# of either places samples better, and takes that much longer.
_LEAPS = np.array([4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 30, 35, 40, 48])
_PROBES = np.arange(1, 6) / 6
_STEEPEST_LEAP = 0.5  # the cosine from its chord to its tangents, up to which `off_pair` holds
# A window of more pairs wastes fewer samples at its ends, and loses more if it fails.
_LEAP_WINDOW, _LEAP_RETRIES = 100, 2
_BLOCK = 256  # stations at a time, whose probes then fit the processor's cache
# The sizes of the windows that are merged in turn, and the share of their demand that is tried.
# Each size costs a fit. A lower share saves more samples where it holds, and holds less often.
_WINDOWS = (6, 4, 3, 4)
_OPTIMISM = 0.85
# A window that would be short of more pairs than this is not worth the time of a trial.
_MOST_SHORTFALL = 0.7
# This share of a pair's squared misses counts as its own, so that a noisy pair still has a demand.
_LEAST_SYSTEMATIC = 0.05
# A long window is hardly ever mended if it loses more than one pair in so many.
_PAIRS_PER_DROP = 6
# The last step corrects, without sliding, what was not linear in the others.
_STEPS = (1, 0.25, 0)


def prune(model: Model, targets: Targets) -> Model:
    model = _leap(model.tiled(_LEAP_WINDOW), targets)
    for number, size in enumerate(_WINDOWS):
        model = _merge(model.tiled(size, offset=number % 2 * (size // 2)), targets)
    return _polish(model.tiled(_LEAP_WINDOW), targets)


def _polish(model: Model, targets: Targets) -> Model:
    """Fit noisy windows once more as a whole: the short ones held their ends where they were."""
    # A pair that is a window by itself has had its fit, and may be an exact line or arc.
    trial = model.take(
        ((headroom(model)[0] < _NOISY_HEADROOM) & (model.totals() > 1))[model.window]
    )
    if not len(trial):
        return model
    adjust(trial, targets, steps=[0])
    return adopt(model, trial)[0]


def _leap(model: Model, targets: Targets) -> Model:
    """Go along each window's curve in leaps as long as least squares is likely to mend."""
    first, last, counts = model.windows()
    points, tangents = _stations(model, last)
    window = np.repeat(np.arange(len(first)), 4 * counts + 1)
    here = np.arange(len(window))
    # Each window before a station has added one, for its end.
    quarter, ends = here - window, 4 * (last[window] + 1) + window
    allowed = _GAIN * headroom(model)[0].clip(_LEAST_HEADROOM)[window]
    blocks = np.split(here, here[_BLOCK::_BLOCK])
    furthest = np.concatenate([_furthest(points, tangents, b, ends[b], allowed[b]) for b in blocks])
    next_sample = np.minimum(here + 4 - quarter % 4, ends)
    landings = _follow(np.maximum(furthest, next_sample), ends)

    runs = Regrouping(first, last, np.bincount(window[landings], minlength=len(first)) + 1)
    pairs = quarter[landings] // 4
    trial = propose(model, targets, runs, pairs, points[:, landings], tangents[:, landings])
    trial = trial.take((runs.parts < counts)[trial.window])
    for _ in range(_LEAP_RETRIES + 1):
        if not len(trial):
            break
        adjust(trial, targets, _STEPS)
        model, left = adopt(model, trial)
        trial = _halve_failures(trial.take(left), targets, counts)
    return model


def _stations(model: Model, last: Indices) -> tuple[Floats, Floats]:
    """The points and tangents at all quarters in a row, and at the ends of the `last` pairs."""

    def in_a_row(values: Floats) -> Floats:
        starts = values[:, :-1].swapaxes(1, 2).reshape(len(values), -1)
        return np.insert(starts, 4 * (last + 1), values[:, -1, last], axis=1)

    offsets, tangents = quartered(model.ends)
    return in_a_row(offsets + model.ends[P0][:, None]), in_a_row(tangents)


def _furthest(
    points: Floats, tangents: Floats, here: Indices, ends: Indices, allowed: Floats
) -> Indices:
    """From each of the stations `here`, the furthest that one pair reaches; 0 if none."""
    there = np.minimum(here + _LEAPS[:, None], ends)
    probes = here + np.rint((there - here) * _PROBES[:, None, None]).astype(np.intp)
    start, v0, v1 = points[:, None, here], tangents[:, None, here], tangents.take(there, axis=1)
    chords = points.take(there, axis=1) - start
    offsets = points.take(probes, axis=1) - start[:, None]
    errors = off_pair(offsets, chords[:, None], v0[:, None], v1[:, None]).max(axis=0)
    gentle = np.minimum(dot(v0, unit(chords)), dot(v1, unit(chords))) > _STEEPEST_LEAP
    furthest: Indices = (there * (gentle & (errors < allowed))).max(axis=0)
    return furthest


def _follow(furthest: Indices, ends: Indices) -> Indices:
    """The stations that leaps land on from the start of each window, short of its end."""
    onward, end, landings, here = furthest.tolist(), ends.tolist(), [], 0
    while here < len(onward):
        here = onward[here]
        if here == end[here]:
            here += 1
        else:
            landings.append(here)
    return np.array(landings, dtype=np.intp)


def _halve_failures(trial: Model, targets: Targets, limits: Indices) -> Model:
    """The windows with pairs that miss, with those halved, if that is still below the `limits`."""
    failing = (trial.errors > 1) & (trial.stop - trial.start > 1)
    added = trial.totals(failing, len(limits))
    worthwhile = ((added > 0) & (trial.totals(None, len(limits)) + added < limits))[trial.window]
    pairs, halved = np.flatnonzero(worthwhile), np.flatnonzero(worthwhile & failing)
    runs = Regrouping(pairs, pairs, 1 + failing[pairs])
    return propose(trial, targets, runs, halved, *on_cubic(*trial.ends[..., halved]))


def _merge(model: Model, targets: Targets) -> Model:
    """Try each window with fewer pairs, which share its demand evenly."""
    demand = _demand(model)
    (first, last, counts), needed = model.windows(), model.totals(demand)
    parts = np.ceil(_OPTIMISM * needed).astype(np.intp)
    parts = parts.clip(counts - 1 - counts // _PAIRS_PER_DROP, counts - 1)
    hopeful = (parts > 0) & (_OPTIMISM * needed < parts + _MOST_SHORTFALL)
    if not hopeful.any():
        return model

    runs = Regrouping(first[hopeful], last[hopeful], parts[hopeful])
    trial = propose(model, targets, runs, *_even_cuts(model, runs, demand, needed[hopeful]))
    adjust(trial, targets, _STEPS)
    # Two samples that have slid together are a nuisance to edit, however well they fit the noise.
    relieved = _is_crowded(model, len(first)) & ~_is_crowded(trial, len(first))
    return adopt(model, trial, leeway=relieved.astype(float))[0]


def _demand(model: Model) -> Floats:
    """How many pairs could do the work of each: the error goes with the length to the fourth."""
    systematic = np.sqrt(np.fmax(1 - model.noise / model.squares, _LEAST_SYSTEMATIC))
    demand: Floats = np.fmax(model.errors * systematic, 1e-3) ** 0.25
    return demand


def _even_cuts(
    model: Model, runs: Regrouping, demand: Floats, totals: Floats
) -> tuple[Indices, Floats, Floats]:
    """The pairs, points and tangents that divide the total demand of each run evenly."""
    (run, number), before = runs.cuts(), np.cumsum(demand) - demand
    places = before[runs.first[run]] + totals[run] * number / runs.parts[run]
    pairs = np.searchsorted(before, places, side="right") - 1
    p0, v0, p1, v1 = model.ends[..., pairs]
    return pairs, *on_cubic(p0, v0, p1, v1, weight=(places - before[pairs]) / demand[pairs])


def _is_crowded(model: Model, windows: int) -> Mask:
    """Whether each window has two samples that could be one place."""
    return model.totals(norm(model.ends[P1] - model.ends[P0]) < STRIDE, windows) > 0
