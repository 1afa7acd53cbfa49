"""Fewer samples. Two ways to place them roughly; least squares then slides them into place."""

import numpy as np

from ...schemes.average import on_cubic
from ...vectors import Floats, Indices, Mask, dot, norm, unit
from .adjusting import adjust
from .chain import P0, P1, Chain, Runs
from .distances import off_pair, quartered
from .targets import Targets
from .trace import STRIDE
from .trials import adopt, headroom, propose

# Least squares brings down about this error of samples that lie on the curve to the tolerance.
_GAIN = 2.1
_LEAST_HEADROOM, _NOISY_HEADROOM = 0.12, 0.4
# How many quarters of pairs a leap may cover, and the places in it at which it is checked.
_LEAPS = np.array([4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 23, 26, 30, 35, 40, 48])
_PROBES = np.arange(1, 6) / 6
_LEAP_WINDOW, _LEAP_RETRIES = 100, 2
_BLOCK = 256
# The sizes of the windows that are merged in turn, and the share of their demand that is tried.
_WINDOWS = (6, 4, 3, 4)
_OPTIMISM = 0.85
# A long window is hardly ever mended if it loses more than one pair in so many.
_PAIRS_PER_DROP = 6
# The last step corrects, without sliding, what was not linear in the others.
_STEPS = (1, 0.25, 0)


def prune(chain: Chain, targets: Targets) -> Chain:
    chain = _leap(chain.tiled(_LEAP_WINDOW), targets)
    for number, size in enumerate(_WINDOWS):
        chain = _merge(chain.tiled(size, offset=number % 2 * (size // 2)), targets)
    return _polish(chain.tiled(_LEAP_WINDOW), targets)


def _polish(chain: Chain, targets: Targets) -> Chain:
    """Fit noisy windows once more as a whole: the short ones held their ends where they were."""
    # A pair that is a window by itself has had its fit, and may be an exact line or arc.
    trial = chain.take(
        ((headroom(chain)[0] < _NOISY_HEADROOM) & (chain.totals() > 1))[chain.window]
    )
    if not len(trial):
        return chain
    adjust(trial, targets, steps=[0])
    return adopt(chain, trial)[0]


def _leap(chain: Chain, targets: Targets) -> Chain:
    """Go along each window's curve in leaps as long as least squares is likely to mend."""
    first, last, counts = chain.windows()
    points, tangents = quartered(chain.ends)
    points += chain.ends[P0][:, None]
    # All quarters in a row, with the end of each window after its last.
    points, tangents = (
        np.insert(
            a[:, :-1].swapaxes(1, 2).reshape(len(a), -1), 4 * last + 4, a[:, -1, last], axis=1
        )
        for a in (points, tangents)
    )
    window = np.repeat(np.arange(len(first)), 4 * counts + 1)
    ends, here = 4 * last[window] + 4 + window, np.arange(len(window))
    allowed = _GAIN * headroom(chain)[0].clip(_LEAST_HEADROOM)[window]
    blocks = np.split(here, here[_BLOCK::_BLOCK])
    furthest = np.concatenate([_furthest(points, tangents, b, ends[b], allowed[b]) for b in blocks])
    landings = _follow(np.maximum(furthest, np.minimum(here + 4 - (here - window) % 4, ends)), ends)

    runs = Runs(first, last, np.bincount(window[landings], minlength=len(first)) + 1)
    pairs = (landings - window[landings]) // 4
    trial = propose(chain, targets, runs, pairs, points[:, landings], tangents[:, landings])
    trial = trial.take((runs.parts < counts)[trial.window])
    for _ in range(_LEAP_RETRIES + 1):
        if not len(trial):
            break
        adjust(trial, targets, _STEPS)
        chain, left = adopt(chain, trial)
        trial = _halve_failures(trial.take(left), targets, counts)
    return chain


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
    gentle = np.minimum(dot(v0, unit(chords)), dot(v1, unit(chords))) > 0.5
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


def _halve_failures(trial: Chain, targets: Targets, limits: Indices) -> Chain:
    """The windows with pairs that miss, with those halved, if that is still below the `limits`."""
    failing = (trial.errors > 1) & (trial.stop - trial.start > 1)
    added = trial.totals(failing, len(limits))
    worthwhile = ((added > 0) & (trial.totals(None, len(limits)) + added < limits))[trial.window]
    pairs, halved = np.flatnonzero(worthwhile), np.flatnonzero(worthwhile & failing)
    runs = Runs(pairs, pairs, 1 + failing[pairs])
    return propose(trial, targets, runs, halved, *on_cubic(*trial.ends[..., halved]))


def _merge(chain: Chain, targets: Targets) -> Chain:
    """Try each window with fewer pairs, which share its demand evenly."""
    # How many pairs could do the work of each: the error goes with the length to the fourth.
    systematic = np.sqrt(np.fmax(1 - chain.noise / chain.squares, 0.05))
    demand = np.fmax(chain.errors * systematic, 1e-3) ** 0.25
    (first, last, counts), needed = chain.windows(), chain.totals(demand)
    parts = np.ceil(_OPTIMISM * needed).astype(np.intp)
    parts = parts.clip(counts - 1 - counts // _PAIRS_PER_DROP, counts - 1)
    hopeful = (parts > 0) & (_OPTIMISM * needed < parts + 0.7)
    if not hopeful.any():
        return chain

    runs = Runs(first[hopeful], last[hopeful], parts[hopeful])
    (run, number), total = runs.cuts(), np.cumsum(demand) - demand
    places = total[runs.first[run]] + needed[hopeful][run] * number / runs.parts[run]
    pairs = np.searchsorted(total, places, side="right") - 1
    p0, v0, p1, v1 = chain.ends[..., pairs]
    samples = on_cubic(p0, v0, p1, v1, weight=(places - total[pairs]) / demand[pairs])
    trial = propose(chain, targets, runs, pairs, *samples)
    adjust(trial, targets, _STEPS)
    # Two samples that have slid together are a nuisance to edit, however well they fit the noise.
    relieved = _is_huddled(chain, len(first)) & ~_is_huddled(trial, len(first))
    return adopt(chain, trial, leeway=relieved.astype(float))[0]


def _is_huddled(chain: Chain, windows: int) -> Mask:
    """Whether each window has two samples that could be one place."""
    return chain.totals(norm(chain.ends[P1] - chain.ends[P0]) < STRIDE, windows) > 0
