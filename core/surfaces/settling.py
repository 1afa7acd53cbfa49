"""Moves a guide until its development is the plane curve.

A move changes the development by as much, but for the Gaussian curvature that it sweeps over.
That acts on the long waves of a move, so those alone are damped, and kinks still go at once.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Mask
from .development import Development, Plane, heading
from .ground import Ground
from .guide import LEVELS, STEPS, Guide
from .landed_spans import LandedSpans
from .mending import leaps, mended, tidied
from .plane_curve import PlaneCurve
from .shortcuts import shortened
from .strip import Estimator

# As shares of a span's length: the longest move, and one that is not worth making.
_LONGEST_MOVE, _NEGLIGIBLE = 0.12, 5e-5
# On rough ground the moves never die out. So after this many rounds the tangents stay as they are,
# and what counts as negligible grows by that factor a round. This ends it within 20 rounds.
_PATIENCE, _IMPATIENCE = 7, 2
# From then on, a span that is within this share of its length of its curve is left alone.
_JITTER = 5e-3
# What becomes of a span's moves after one that tore it, and after one that did not.
_DISTRUST, _RECOVERY = 0.35, 1.3
# A span is crumpling if a move leaves it so much longer than in the plane, or with so many points.
_MOST_STRETCH, _MOST_POINTS = 1.1, 20 * STEPS
# A span that misses its plane curve by more than this share of its length has not settled.
LARGEST_MISS = 0.05
_WAVES = np.arange(1, STEPS)
_SINES = np.sin(np.outer(_WAVES, np.arange(STEPS + 1)) * np.pi / STEPS) * np.sqrt(2 / STEPS)


class Settled(NamedTuple):
    guide: Guide
    development: Development
    curve: PlaneCurve
    misses: Floats  # how far each span is from the curve, as a share of its length


def settle(
    ground: Ground, spans: LandedSpans, estimator: Estimator, guide: Guide, cracks: Floats
) -> Settled:
    """Spans with an infinite crack stay as they are."""
    pace = _Pace(trust=np.where(np.isinf(cracks), 0.0, 1.0))
    for done in count():
        development = Development.of(guide)
        curve = PlaneCurve.of(spans, estimator, development)
        if done == _PATIENCE:
            spans = spans.held(development.in_space(curve.end_tangents, guide.ends))
        moves, sizes = pace.moves(development, curve)
        is_moving = sizes > _NEGLIGIBLE * _IMPATIENCE ** max(done - _PATIENCE, 0)
        if done >= _PATIENCE:
            is_moving &= pace.misses > _JITTER
        if not is_moving.any():
            break
        guide, is_torn = moved(ground, development, moves, is_moving, cracks)
        pace.learn_from(is_torn)
    # One that is shorter than its plane curve only lacks room, as at the rim of a sheet.
    is_ragged = (pace.misses > LARGEST_MISS) & (guide.lengths > curve.lengths) & np.isfinite(cracks)
    if is_ragged.any():
        guide = shortened(ground, guide, is_ragged, cracks)
        development = Development.of(guide)
        curve = PlaneCurve.of(spans, estimator, development)
    return Settled(guide, development, curve, pace.misses)


def moved(
    ground: Ground, development: Development, moves: Plane, is_moving: Mask, cracks: Floats
) -> tuple[Guide, Mask]:
    """The guide after `moves` in the plane, and the spans that stay since they would tear."""
    guide = development.guide
    points, normals = guide.points.copy(), guide.normals.copy()
    inner = np.flatnonzero(is_moving[guide.span] & (moves != 0))
    steps = development.in_space(moves[inner], inner)
    points[:, inner], normals[:, inner] = ground.walk(points[:, inner], normals[:, inner], steps)
    after = Guide(guide.places, points, normals)[is_moving[guide.span]]
    after, tears = mended(ground, tidied(after, cracks), cracks)
    is_torn = (tears > 0) | _is_crumpled(after, development, moves)
    is_torn[after.span[leaps(ground, after, cracks)]] = True
    return guide.with_spans(after, is_moving & ~is_torn), is_torn


def _is_crumpled(after: Guide, before: Development, moves: Plane) -> Mask:
    """On a thin limb, points that set off side by side may arrive far apart."""
    steps = before.guide.steps
    foreseen = np.bincount(before.guide.span[steps], np.abs(np.diff(before.trace + moves))[steps])
    lengths = np.bincount(after.span, after.gaps, len(foreseen))
    counts = np.bincount(after.span, minlength=len(foreseen))
    is_crumpled: Mask = (lengths > _MOST_STRETCH * foreseen) | (counts > _MOST_POINTS)
    return is_crumpled


class _Pace:
    """How much of the way to its plane curve each span goes in a round."""

    def __init__(self, trust: Floats) -> None:
        self._trust = trust  # the share of every wave, which falls when a move tears the span
        self._gain = np.ones_like(trust)  # that of the longest wave, which falls with overshooting
        self._wishes = np.zeros((len(trust), STEPS + 1), dtype=complex)

    @property
    def misses(self) -> Floats:
        """How far each span was from its curve, as a share of its length."""
        misses: Floats = np.abs(self._wishes).max(axis=1)
        return misses

    def moves(self, development: Development, curve: PlaneCurve) -> tuple[Plane, Floats]:
        """For each point of the guide, and the largest of each span as a share of its length."""
        guide = development.guide
        wishes = np.nan_to_num(curve.at(guide.places) - development.trace)
        # At equal steps and in the frame of its chord, a span's wishes compare from round to round.
        on_grid, frames = guide.on_level(LEVELS), heading(curve.points[-1]) * guide.lengths
        regular = wishes[on_grid].reshape(self._wishes.shape) / frames[:, None]
        self._gain, self._wishes = _adapted(self._gain, regular, self._wishes), regular

        held_back = _held_back(regular, self._gain * _share_within_reach(self.misses))
        sizes = np.abs(regular - held_back).max(axis=1)
        shares = self._trust * _share_within_reach(sizes)
        held_back = (held_back * frames[:, None]).ravel()
        damped = wishes - np.interp(guide.places, guide.places[on_grid], held_back)
        return shares[guide.span] * damped * ~guide.on_level(0), shares * sizes

    def learn_from(self, is_torn: Mask) -> None:
        self._trust = np.minimum(_RECOVERY * self._trust, 1) * np.where(is_torn, _DISTRUST, 1)


def _share_within_reach(moves: Floats) -> Floats:
    return _LONGEST_MOVE / np.maximum(moves, _LONGEST_MOVE)


def _adapted(gain: Floats, wishes: Plane, earlier: Plane) -> Floats:
    """A span that overshot gets the gain that would have stopped it in time."""
    repeated = (wishes * earlier.conj()).real.sum(axis=1) / ((np.abs(earlier) ** 2).sum(1) + 1e-300)
    adapted: Floats = np.minimum(gain / (1 - repeated.clip(-1, 0.2)), 1)
    return adapted


def _held_back(wishes: Plane, gain: Floats) -> Plane:
    """The part of each span's wishes that damping takes. It leaves `gain` of the longest wave."""
    damping = 1 / np.maximum(gain, 1e-3)[:, None] - 1
    held: Plane = (wishes @ _SINES.T * damping / (_WAVES**2 + damping)) @ _SINES
    return held
