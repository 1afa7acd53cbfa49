"""Between two anchored samples, what is nearly a line or an arc becomes one."""

from typing import NamedTuple

import numpy as np

from ..geometry.circles import Circles, length_of_arc
from ..vectors import Floats, Indices, Mask, angle, dot, norm, unit
from .adjusting import adjust
from .distances import LONGEST_ARC, quartered
from .model import P0, P1, V0, V1, Model, Regrouping
from .targets import Targets
from .trials import adopt, propose

# No line or arc is tried that is further than this from the fit. More only costs time.
_NEAR = 2.0
# A line or an arc between two noisy points cannot average their noise away. So it may fit worse,
# by this many squares of the noise at each point. More would flatten gentle waves.
_LEEWAY = 2.0
# Ends that are nearer than this share of the way between them say little about the circle.
_RING = 1 / 8
# The shares of the way at which a circle is probed: in a ring, and otherwise the middle one.
_EARLY, _MIDDLE, _LATE = 0.38, 0.55, 0.7
# An arc is cut by the length of the fit, and may turn out a little longer.
_LONGEST_PART = 0.97 * LONGEST_ARC


class _Quarters(NamedTuple):
    """The quarters of all pairs in a row, as a stand-in for the curve of each window."""

    points: Floats  # at which they start
    lengths: Floats
    firsts: Indices  # of each window
    totals: Floats  # the length of each window

    @classmethod
    def of(cls, model: Model) -> "_Quarters":
        offsets, tangents = (part.swapaxes(1, 2) for part in quartered(model.ends))
        chords = np.diff(offsets)
        lengths = length_of_arc(chords, angle(unit(chords), tangents[..., 1:]))
        points = (offsets[..., :-1] + model.ends[P0][..., None]).reshape(len(offsets), -1)
        totals = model.totals(lengths.sum(axis=1))
        return cls(points, lengths.ravel(), 4 * model.windows().first, totals)

    def at(self, windows: Indices | slice, shares: Floats | float) -> Indices:
        """The quarters that hold these shares of the windows' lengths."""
        arc_length = np.cumsum(self.lengths) - self.lengths
        places = arc_length[self.firsts[windows]] + shares * self.totals[windows]
        return np.searchsorted(arc_length, places, side="right") - 1

    def furthest_from(self, circles: Circles, window: Indices) -> Floats:
        """How far each window leaves its circle. `window` has that of each pair."""
        off = norm(circles.take(np.repeat(window, 4)).misses(self.points))
        return np.maximum.reduceat(off, self.firsts)


def snap(model: Model, targets: Targets) -> Model:
    for bent in (False, True):
        model = _snap_windows(model.tiled(len(model)), targets, bent)
    return model


def _snap_windows(model: Model, targets: Targets, bent: bool) -> Model:
    """Try a line for each window, or if `bent` an arc, and keep those that hold."""
    (first, last, counts), quarters = model.windows(), _Quarters.of(model)
    start, end = model.ends[P0][:, first], model.ends[P1][:, last]
    is_ring = norm(end - start) < _RING * quarters.totals
    if bent:
        circles, end = _circles_along(quarters, start, end, is_ring, _loops(model, targets))
    else:
        circles = Circles(start, unit(end - start), np.zeros_like(start))

    is_near = quarters.furthest_from(circles, model.window) < _NEAR
    parts = np.ceil(quarters.totals * norm(circles.curvature) / _LONGEST_PART).clip(1)
    windows = np.flatnonzero(is_near & (parts <= counts) & (bent | ~is_ring))
    if not windows.size:
        return model

    runs = Regrouping(first[windows], last[windows], parts[windows].astype(np.intp))
    circles = circles.take(windows)
    lengths = _lengths_to(end[:, windows], circles, quarters.totals[windows])
    trial = propose(model, targets, runs, *_even_cuts(runs, circles, lengths, quarters, windows))
    _set_ends(trial, targets, circles, circles.advanced(lengths).tangent)
    adjust(trial, targets)
    trial.anchored[:] = True
    return adopt(model, trial, _LEEWAY)[0]


def _circles_along(
    quarters: _Quarters, start: Floats, end: Floats, is_ring: Mask, is_loop: Mask
) -> tuple[Circles, Floats]:
    """A circle for each window, and where its arc ends. A loop's may leave its `start`."""
    early, middle, late = (
        quarters.points[:, quarters.at(slice(None), share)] for share in (_EARLY, _MIDDLE, _LATE)
    )
    circles = Circles.through(start, np.where(is_ring, early, middle), np.where(is_ring, late, end))
    if is_loop.any():
        best = circles.refitted(quarters.points, quarters.lengths, quarters.firsts)
        circles = Circles(*np.where(is_loop, best, circles))
    return circles, np.where(is_loop, circles.point, end)


def _even_cuts(
    runs: Regrouping, circles: Circles, lengths: Floats, quarters: _Quarters, windows: Indices
) -> tuple[Indices, Floats, Floats]:
    """The pairs, points and tangents that divide the arc of each of the `windows` evenly."""
    run, number = runs.cuts()
    shares = number / runs.parts[run]
    cuts = circles.take(run).advanced(shares * lengths[run])
    return quarters.at(windows[run], shares) // 4, cuts.point, cuts.tangent


def _lengths_to(ends: Floats, circles: Circles, lengths: Floats) -> Floats:
    """The way along the circles to their `ends`, by Newton's method from about these lengths."""
    for _ in range(2):
        arrival = circles.advanced(lengths)
        lengths = lengths + dot(ends - arrival.point, arrival.tangent)
    return lengths


def _loops(model: Model, targets: Targets) -> Mask:
    """The windows that are a whole closed curve, with no point that has to stay."""
    first = model.windows().first
    loops: Mask = model.freedom(model.links(targets))[0, first] & ~model.sharp[0, first]
    return loops


def _set_ends(trial: Model, targets: Targets, circles: Circles, arriving: Floats) -> None:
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
