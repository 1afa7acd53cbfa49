"""Trials: other pairs for the windows of a model, which replace it only where they hold."""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot
from .model import Model, Regrouping
from .targets import Targets

# Noise of this size, in tolerances, leaves no room for an error of the fit. More saves samples,
# and leaves the result further from the curve behind the noise.
_FULL_NOISE = 0.22
# A sample that takes away less than this many squares of the noise has only fitted noise. Less
# keeps finer waves, and more of the noise.
_SIGNIFICANT = 4.5


def propose(
    model: Model,
    targets: Targets,
    runs: Regrouping,
    pairs: Indices,
    points: Floats,
    tangents: Floats,
) -> Model:
    """The runs, cut at new samples that lie on or near these `pairs` of the model."""
    members, cut, _ = model.take(pairs).members()
    behind = dot(targets.points[:, members] - points[:, cut], tangents[:, cut]) < 0
    cuts = model.start[pairs] + np.bincount(cut[behind], minlength=len(pairs))
    return model.divided(runs, cuts, points, tangents)


def headroom(model: Model) -> tuple[Floats, Floats]:
    """For each window, the share of the tolerance that noise leaves, and the noise's square."""
    noise = model.totals(model.noise) / model.totals(model.measured).clip(1)
    return (1 - np.sqrt(noise) / _FULL_NOISE).clip(0), noise


def adopt(model: Model, trial: Model, leeway: Floats | float = 0.0) -> tuple[Model, Mask]:
    """Take over the windows where the trial holds. Also tells which of its pairs are left.

    To hold, it must be within the tolerance, and must not fit significantly less well by more
    than the noise leaves room for, plus `leeway` times the noise's square at each point.
    """
    (room, noise), counts = headroom(model), model.totals()
    windows = len(counts)
    tried = trial.totals(None, windows)
    loss = trial.totals(trial.squares, windows) - model.totals(model.squares)
    bearable = model.totals(model.measured) * (room**2 + leeway * noise)
    bearable += _SIGNIFICANT * (counts - tried + 1) * noise
    holds = (tried > 0) & (trial.totals(trial.errors > 1, windows) == 0) & (loss <= bearable)
    left = ~holds[trial.window]
    return model.take(~holds[model.window]).merged(trial.take(~left)), left
