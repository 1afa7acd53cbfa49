"""Trials: other pairs for the windows of a chain, which replace it only where they hold."""

import numpy as np

from ...vectors import Floats, Indices, Mask, dot
from .chain import Chain, Runs
from .targets import Targets

# Noise of this size, in tolerances, leaves no room for an error of the fit.
_FULL_NOISE = 0.22
# A sample that takes away less than this many squares of the noise has only fitted noise.
_SIGNIFICANT = 4.5


def propose(
    chain: Chain, targets: Targets, runs: Runs, pairs: Indices, points: Floats, tangents: Floats
) -> Chain:
    """The runs, cut at new samples that lie on or near these `pairs` of the chain."""
    members, cut, _ = chain.take(pairs).members()
    behind = dot(targets.points[:, members] - points[:, cut], tangents[:, cut]) < 0
    cuts = chain.start[pairs] + np.bincount(cut[behind], minlength=len(pairs))
    return chain.divided(runs, cuts, points, tangents)


def headroom(chain: Chain) -> tuple[Floats, Floats]:
    """For each window, the share of the tolerance that noise leaves, and the noise's square."""
    noise = chain.totals(chain.noise) / chain.totals(chain.measured).clip(1)
    return (1 - np.sqrt(noise) / _FULL_NOISE).clip(0), noise


def adopt(chain: Chain, trial: Chain, leeway: Floats | float = 0.0) -> tuple[Chain, Mask]:
    """Take over the windows where the trial holds. Also tells which of its pairs are left.

    To hold, it must be within the tolerance, and must not fit significantly less well by more
    than the noise leaves room for, plus `leeway` times the noise's square at each point.
    """
    (room, noise), counts = headroom(chain), chain.totals()
    windows = len(counts)
    tried = trial.totals(None, windows)
    loss = trial.totals(trial.squares, windows) - chain.totals(chain.squares)
    bearable = chain.totals(chain.measured) * (room**2 + leeway * noise)
    bearable += _SIGNIFICANT * (counts - tried + 1) * noise
    holds = (tried > 0) & (trial.totals(trial.errors > 1, windows) == 0) & (loss <= bearable)
    left = ~holds[trial.window]
    return chain.take(~holds[chain.window]).merged(trial.take(~left)), left
