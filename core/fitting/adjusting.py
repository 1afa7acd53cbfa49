"""Fitting a model of so many pairs to its targets, and measuring how well it then does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..estimation.forwards import keep_forwards
from ..vectors import Floats, Indices, angle, dot, norm, unit
from .distances import project, quartered, to_bezier
from .least_squares import binned, improve
from .model import P0, P1, Links, Model
from .targets import Targets

# The rest of the tolerance covers the closed form that stands for the curve.
_SAFE = 0.995
# The largest angle from a chord to its tangents, which is within IHB's proof of convergence.
_STEEPEST = np.radians(91)
# A pair that misses by this share of its length, and so many tolerances, is too far off for least
# squares to mend. It would only pull its neighbours away.
_LOST, _LOST_BY = 0.25, 2
# A sample may move this far from the targets, as a corner does to where its sides meet. More
# gives sharper corners, and spikes at hairpins.
_DRIFT = 1.5
# The curve between two targets leaves their chord by at most this share of it.
_SAG = 0.1
# Targets that are missed by more than this share of what is allowed pull harder, as in Lawson's
# algorithm. Less saves samples, but noise would get there, and no longer be averaged evenly.
_NEARLY_OUT = 0.9
# The worst target of a pair is drawn to this share, from at most so much further. A harder pull
# pushes another target out.
_AIM, _MOST_PULL = 0.95, 0.3


class _Members(NamedTuple):
    """The targets that the pairs answer for, in a row."""

    chosen: Indices
    points: Floats
    allowed: Floats  # how far each may be missed
    pair: Indices
    starts: Indices  # of each pair's members

    @classmethod
    def of(cls, model: Model, targets: Targets) -> "_Members":
        chosen, pair, starts = model.members()
        allowed = _SAFE + targets.allowance[chosen]
        return cls(chosen, targets.points.take(chosen, axis=1), allowed, pair, starts)

    def worst(self, values: Floats) -> Floats:
        """For each pair."""
        return np.maximum.reduceat(values, self.starts)


class _Residuals(NamedTuple):
    """For each member."""

    misses: Floats  # the vector to it from the curve
    along: Floats  # the share of its pair at which that starts
    aims: Floats  # how the curve should move there
    errors: Floats  # the miss, as a share of what is allowed

    @classmethod
    def of(cls, model: Model, members: _Members, with_bezier: bool) -> "_Residuals":
        """`with_bezier`, each pair's Bézier segment has to hold as well as its curve."""
        quarters, pair = quartered(model.ends), members.pair
        misses, along = project(members.points - model.ends[P0].take(pair, axis=1), pair, *quarters)
        if not with_bezier:
            return cls(misses, along, misses, norm(misses) / members.allowed)
        apart = to_bezier(pair, along, *quarters)
        errors = np.maximum(norm(misses), norm(misses - apart)) / members.allowed
        return cls(misses, along, misses - apart / 2, errors)


def adjust(model: Model, targets: Targets, steps: Sequence[float] = ()) -> None:
    """Take `steps` of least squares, in place, and record the errors.

    Each step is a number from 0 to 1: how freely samples may slide along the curve in it.
    """
    links, members = model.links(targets), _Members.of(model, targets)
    weights = targets.weights[members.chosen]
    for step, mobility in enumerate(steps):
        # The first step is a rough one, to which the Bézier segment and the worst miss are details.
        residuals = _Residuals.of(model, members, with_bezier=step > 0)
        worst = members.worst(residuals.errors)
        if step:
            weights = _reweighted(weights, residuals.errors, worst, members.pair, model)
        bins = binned(members.pair, residuals.along, residuals.aims, weights, len(model))
        within_reach = worst < _LOST * norm(model.ends[P1] - model.ends[P0]) + _LOST_BY
        bins[0, ~within_reach] = 0
        improve(model, links, bins, mobility * _may_slide(model, links))
        keep_ahead(model, links)
        if mobility:
            members = _hand_over(model, links, members, residuals.along)

    residuals = _Residuals.of(model, members, with_bezier=True)
    model.errors[:] = _errors(model, targets, members, residuals)
    measured = targets.is_sample[members.chosen]
    _record_squares(model, residuals.misses[:, measured], members.pair[measured])


def _reweighted(
    weights: Floats, errors: Floats, worst: Floats, pair: Indices, model: Model
) -> Floats:
    """Weights that lead least squares towards the least worst miss."""
    lawson = (errors / np.maximum(_NEARLY_OUT, worst / 2)[pair]).clip(1, 2) ** 2
    # One point has to outweigh a share of all in its pair to draw the curve towards it.
    pull = (worst - _AIM).clip(0, _MOST_PULL) * (model.stop - model.start) / 2
    reweighted: Floats = weights * lawson + (errors == worst[pair]) * pull[pair]
    return reweighted


def _errors(model: Model, targets: Targets, members: _Members, residuals: _Residuals) -> Floats:
    """For each pair, the worst of its misses, its drift and its attributes. Above 1 it fails."""
    errors = np.maximum(members.worst(residuals.errors), _drift(model, targets) / _DRIFT)
    if len(targets.courses):
        start, end = model.values_at_ends(targets, targets.courses).take(members.pair, axis=2)
        strays = start + residuals.along * (end - start) - targets.courses[:, members.chosen]
        errors = np.maximum(errors, members.worst(np.abs(strays).max(axis=0)))
    p0, v0, p1, v1 = model.ends
    u = unit(p1 - p0)
    usable = np.isfinite(errors) & (np.maximum(angle(v0, u), angle(v1, u)) < _STEEPEST)
    return np.where(usable, errors, np.inf)


def keep_ahead(model: Model, links: Links) -> None:
    """Keep tangents within 90° of their chords, which a pair that is all noise would not."""
    p0, v0, p1, v1 = model.ends
    u = unit(p1 - p0)
    if (np.minimum(dot(v0, u), dot(v1, u)) > 0).all():
        return
    behind, smooth = u.copy(), ~model.sharp[0, links.after]
    behind[:, links.after[smooth]] = u[:, links.before[smooth]]
    _, free_out, free_in = model.freedom(links)
    v0[:, free_out] = keep_forwards(v0[:, free_out], behind[:, free_out], u[:, free_out])
    v1[:, free_in] = keep_forwards(v1[:, free_in], u[:, free_in], u[:, free_in])
    model.weld(links)


def _drift(model: Model, targets: Targets) -> Floats:
    """How far each pair starts from its first target, or if smoothly, from the way to that.

    No target would miss a sample that has overshot a turn, since the curve passes them all.
    """
    first = targets.points[:, model.start]
    back = (targets.points[:, targets.layout.preceding[model.start]] - first) * ~model.sharp[0]
    offsets, gaps, u = model.ends[P0] - first, norm(back), unit(back)
    along = dot(offsets, u).clip(0, gaps)
    sag = 4 * _SAG * along * (1 - along / gaps.clip(1e-9))
    drift: Floats = (norm(offsets - along * u) - sag) * ~model.held[P0]
    return drift


def _may_slide(model: Model, links: Links) -> Floats:
    """Not towards an end or corner that stays on a noisy point, or the curve would hook to it."""
    before, after = links
    counts, mobility = model.stop - model.start, np.where(model.anchored, 0.0, 1.0)
    pinned = (model.sharp[0] & model.held[P0]) | (model.sharp[1] & model.held[P1])
    for own, other in ((before, after), (after, before)):
        mobility[after[pinned[own] & (counts[own] < counts[other] / 2)]] = 0
    return mobility


def _hand_over(model: Model, links: Links, members: _Members, along: Floats) -> _Members:
    """Give the targets that a sample has slid past to the pair on its other side."""
    late = along > 0.5
    both_ends = np.concatenate([model.ends[:P1], model.ends[P1:]], axis=2)
    point, tangent = both_ends.take(members.pair + late * len(model), axis=2)
    ahead = dot(members.points - point, tangent) >= 0
    passed = np.add.reduceat([~late & ~ahead, late & ahead], members.starts, axis=1, dtype=np.intp)
    to_previous, to_next = np.minimum(passed, (model.stop - model.start - 1) // 2)
    before, after = (side[~model.anchored[links.after]] for side in links)
    model.start[after] += to_previous[after] - to_next[before]
    model.stop[before] = model.start[after]
    _, pair, starts = model.members()
    return members._replace(pair=pair, starts=starts)


def _record_squares(model: Model, misses: Floats, pair: Indices) -> None:
    model.measured[:] = np.bincount(pair, minlength=len(model))
    model.squares[:] = np.bincount(pair, dot(misses, misses), len(model))
    # Second differences leave little of a smooth miss, and six times the square of noise.
    jitter, within = np.diff(misses, 2), pair[2:] == pair[:-2]
    sums = np.bincount(pair[2:][within], dot(jitter, jitter)[within], len(model))
    model.noise[:] = sums / 6 * model.measured / (model.measured - 2).clip(1)
