"""Between two anchored samples, what is nearly a line or an arc becomes one."""

import numpy as np

from ...vectors import Floats, Indices, Mask, angle, dot, norm, unit
from .adjusting import adjust
from .chain import P0, P1, V0, V1, Chain, Runs
from .circles import Circles
from .distances import LONGEST_ARC, quartered
from .targets import Targets
from .trials import adopt, propose

# No line or arc is tried that is further than this from the fit.
_NEAR = 2.0
# A line or an arc between two noisy points cannot average their noise away. So it may fit worse,
# by this many squares of the noise at each point.
_LEEWAY = 2.0


def snap(chain: Chain, targets: Targets) -> Chain:
    for bent in (False, True):
        chain = _try(chain.tiled(len(chain)), targets, bent)
    return chain


def _try(chain: Chain, targets: Targets, bent: bool) -> Chain:
    first, last, counts = chain.windows()
    points, tangents = (part.swapaxes(1, 2) for part in quartered(chain.ends))
    chords = np.diff(points)
    lengths = norm(chords) / np.sinc(angle(unit(chords), tangents[..., 1:]) / np.pi)
    stations = (points[..., :-1] + chain.ends[P0][..., None]).reshape(len(points), -1)
    mileage, total = np.cumsum(lengths) - lengths.ravel(), chain.totals(lengths.sum(axis=1))

    def station(windows: Indices, shares: Floats | float) -> Indices:
        places = mileage[4 * first[windows]] + shares * total[windows]
        return np.searchsorted(mileage, places, side="right") - 1

    start, end, every = chain.ends[P0][:, first], chain.ends[P1][:, last], np.arange(len(first))
    # Ends that all but meet say little about the circle.
    ring = norm(end - start) < total / 8
    circles = Circles(start, unit(end - start), np.zeros_like(start))
    if bent:
        early, middle, late = (stations[:, station(every, share)] for share in (0.38, 0.55, 0.7))
        circles = Circles.through(start, np.where(ring, early, middle), np.where(ring, late, end))
        loops = _loops(chain, targets)
        if loops.any():
            best = circles.refitted(stations, lengths.ravel(), 4 * first)
            circles = Circles(*np.where(loops, best, circles))
            end = np.where(loops, circles.point, end)
    off = norm(circles.take(np.repeat(chain.window, 4)).misses(stations))
    parts = np.ceil(total * norm(circles.curvature) / (0.97 * LONGEST_ARC)).clip(1)
    near = (np.maximum.reduceat(off, 4 * first) < _NEAR) & (parts <= counts) & (bent | ~ring)
    windows = np.flatnonzero(near)
    if not windows.size:
        return chain

    runs = Runs(first[windows], last[windows], parts[windows].astype(np.intp))
    circles, span = circles.take(windows), total[windows]
    for _ in range(2):
        arrival = circles.advanced(span)
        span = span + dot(end[:, windows] - arrival.point, arrival.tangent)
    run, number = runs.cuts()
    shares = number / runs.parts[run]
    cuts = circles.take(run).advanced(shares * span[run])
    pairs = station(windows[run], shares) // 4
    trial = propose(chain, targets, runs, pairs, cuts.point, cuts.tangent)
    _set_ends(trial, targets, circles, circles.advanced(span).tangent)
    adjust(trial, targets)
    trial.anchored[:] = True
    return adopt(chain, trial, _LEEWAY)[0]


def _loops(chain: Chain, targets: Targets) -> Mask:
    """The windows that are a whole closed curve, with no point that has to stay."""
    first = chain.windows().first
    loops: Mask = chain.freedom(chain.links(targets))[0, first] & ~chain.sharp[0, first]
    return loops


def _set_ends(trial: Chain, targets: Targets, circles: Circles, arriving: Floats) -> None:
    """Put the ends of each window on its circle, in so far as they are free."""
    (first, last, _), links = trial.windows(), trial.links(targets)
    for row, free, pairs, values in zip(
        (P0, V0, V1),
        trial.freedom(links),
        (first, first, last),
        (circles.point, circles.tangent, arriving),
        strict=True,
    ):
        trial.ends[row][:, pairs[free[pairs]]] = values[:, free[pairs]]
    trial.weld(links)
