"""Fitting a chain of so many pairs to its targets, and measuring how well it then does."""

from collections.abc import Sequence

import numpy as np

from ...estimation.forwards import keep_forwards
from ...vectors import Floats, Indices, angle, dot, norm, unit
from .chain import P0, P1, Chain, Links
from .distances import project, quartered, to_bezier
from .least_squares import binned, improve
from .targets import Targets

# The rest of the tolerance covers the closed form that stands for the curve.
_SAFE = 0.995
# The largest angle from a chord to its tangents, which is within IHB's proof of convergence.
_STEEPEST = np.radians(91)
# A pair that misses by this share of its length is too far off for least squares to mend.
_LOST = 0.25
# A sample may move this far from the targets, as a corner does to where its sides meet.
_DRIFT = 1.5
# The curve between two targets leaves their chord by at most this share of it.
_SAG = 0.1
# Targets that are missed by more than this share of what is allowed pull harder, as in Lawson's
# algorithm. Noise seldom gets there, and so is averaged evenly.
_NEARLY_OUT = 0.9
# The worst target of a pair is drawn to this share, from at most so much further.
_AIM, _MOST_PULL = 0.95, 0.3


def adjust(chain: Chain, targets: Targets, steps: Sequence[float] = ()) -> None:
    """Take `steps` of least squares, in place, and record the errors.

    Each step is a number from 0 to 1: how freely samples may slide along the curve in it.
    """
    links = chain.links(targets)
    chosen, pair, starts = chain.members()
    points, weights = targets.points.take(chosen, axis=1), targets.weights[chosen]
    allowed = _SAFE + targets.slack[chosen]
    for step in range(len(steps) + 1):
        p0, v0, p1, v1 = chain.ends
        quarters = quartered(chain.ends)
        misses, along = project(points - p0.take(pair, axis=1), pair, *quarters)
        aims, shares = misses, norm(misses) / allowed
        if step or not steps:  # The Bézier segment should hold too, which is a fine point at first.
            apart = to_bezier(pair, along, *quarters)
            aims, shares = misses - apart / 2, np.maximum(shares, norm(misses - apart) / allowed)
        worst = np.maximum.reduceat(shares, starts)
        if step == len(steps):
            break
        if step:
            weights = weights * (shares / np.maximum(_NEARLY_OUT, worst / 2)[pair]).clip(1, 2) ** 2
            # One point has to outweigh a share of all in its pair to draw the curve towards it.
            excess = (worst - _AIM).clip(0, _MOST_PULL) * (chain.stop - chain.start) / 2
            weights = weights + (shares == worst[pair]) * excess[pair]
        bins = binned(pair, along, aims, weights, len(chain))
        bins[0, ~(worst < _LOST * norm(p1 - p0) + 2)] = 0
        improve(chain, links, bins, steps[step] * _may_slide(chain, links))
        keep_ahead(chain, links)
        if steps[step]:
            _hand_over(chain, links, points, pair, starts, along)
            _, pair, starts = chain.members()

    errors = np.maximum(worst, _drift(chain, targets) / _DRIFT)
    if len(targets.courses):
        start, end = chain.values_at_ends(targets, targets.courses).take(pair, axis=2)
        strays = np.abs(start + along * (end - start) - targets.courses[:, chosen]).max(axis=0)
        errors = np.maximum(errors, np.maximum.reduceat(strays, starts))
    u = unit(p1 - p0)
    usable = np.isfinite(errors) & (np.maximum(angle(v0, u), angle(v1, u)) < _STEEPEST)
    chain.errors[:] = np.where(usable, errors, np.inf)
    measured = targets.is_sample[chosen]
    _record_squares(chain, misses[:, measured], pair[measured])


def keep_ahead(chain: Chain, links: Links) -> None:
    """Keep tangents within 90° of their chords, which a pair that is all noise would not."""
    p0, v0, p1, v1 = chain.ends
    u = unit(p1 - p0)
    if (np.minimum(dot(v0, u), dot(v1, u)) > 0).all():
        return
    behind, smooth = u.copy(), ~chain.sharp[0, links.after]
    behind[:, links.after[smooth]] = u[:, links.before[smooth]]
    _, free_out, free_in = chain.freedom(links)
    v0[:, free_out] = keep_forwards(v0[:, free_out], behind[:, free_out], u[:, free_out])
    v1[:, free_in] = keep_forwards(v1[:, free_in], u[:, free_in], u[:, free_in])
    chain.weld(links)


def _drift(chain: Chain, targets: Targets) -> Floats:
    """How far each pair starts from its first target, or if smoothly, from the way to that.

    No target would miss a sample that has overshot a turn, since the curve passes them all.
    """
    first = targets.points[:, chain.start]
    back = (targets.points[:, targets.layout.preceding[chain.start]] - first) * ~chain.sharp[0]
    offsets, gaps, u = chain.ends[P0] - first, norm(back), unit(back)
    along = dot(offsets, u).clip(0, gaps)
    sag = 4 * _SAG * along * (1 - along / gaps.clip(1e-9))
    drift: Floats = (norm(offsets - along * u) - sag) * ~chain.held[P0]
    return drift


def _may_slide(chain: Chain, links: Links) -> Floats:
    """Not towards an end or corner that stays on a noisy point, or the curve would hook to it."""
    before, after = links
    counts, ease = chain.stop - chain.start, np.where(chain.anchored, 0.0, 1.0)
    pinned = (chain.sharp[0] & chain.held[P0]) | (chain.sharp[1] & chain.held[P1])
    for own, other in ((before, after), (after, before)):
        ease[after[pinned[own] & (counts[own] < counts[other] / 2)]] = 0
    return ease


def _hand_over(
    chain: Chain, links: Links, points: Floats, pair: Indices, starts: Indices, along: Floats
) -> None:
    """Give the targets that a sample has slid past to the pair on its other side."""
    late = along > 0.5
    both_ends = np.concatenate([chain.ends[:P1], chain.ends[P1:]], axis=2)
    point, tangent = both_ends.take(pair + late * len(chain), axis=2)
    ahead = dot(points - point, tangent) >= 0
    passed = np.add.reduceat([~late & ~ahead, late & ahead], starts, axis=1, dtype=np.intp)
    to_previous, to_next = np.minimum(passed, (chain.stop - chain.start - 1) // 2)
    before, after = (side[~chain.anchored[links.after]] for side in links)
    chain.start[after] += to_previous[after] - to_next[before]
    chain.stop[before] = chain.start[after]


def _record_squares(chain: Chain, misses: Floats, pair: Indices) -> None:
    chain.measured[:] = np.bincount(pair, minlength=len(chain))
    chain.squares[:] = np.bincount(pair, dot(misses, misses), len(chain))
    # Second differences leave little of a smooth miss, and six times the square of noise.
    jitter, within = np.diff(misses, 2), pair[2:] == pair[:-2]
    sums = np.bincount(pair[2:][within], dot(jitter, jitter)[within], len(chain))
    chain.noise[:] = sums / 6 * chain.measured / (chain.measured - 2).clip(1)
