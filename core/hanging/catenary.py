"""The catenary: how a chain hangs between two points."""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, dot, norm, reject, unit
from .spans import EVEN, Spans, side_of, up_like

# An upright chain folds back on itself. Leaning gravity a little opens the fold into a bend that
# can be refined, and moves the chain by at most this share of its span.
_LEAST_LEAN = 2e-3
_NEWTON_STEPS = 6  # enough for any slack, from the first guess
_TAUT = 1e-3  # Below this x, the series of sinh(x) / x has more digits than the function.


class Catenaries(NamedTuple):
    """The curves a (τ, cosh τ), whose slope is sinh τ, for τ from `start` to `start + sweep`."""

    forwards: Floats  # (d, m) unit vectors, as is `up`
    up: Floats
    a: Floats  # the radius at the lowest point
    start: Floats
    sweep: Floats

    @classmethod
    def over(cls, chords: Floats, lengths: Floats) -> "Catenaries":
        u, up = unit(chords), up_like(chords)
        across = reject(up, u)
        depth = (1 + lengths / norm(chords)) / 2  # of the fold below the upper end, in spans
        lean = _LEAST_LEAN / depth
        leaning = unit(dot(up, u) * u + lean * side_of(across, u))
        up = np.where(norm(across) < lean, leaning, up)
        level = reject(chords, up)
        run, rise = norm(level), dot(chords, up)
        level_length = np.sqrt(np.maximum(lengths**2 - rise**2, run**2))
        half = _inverse_of_sinhc(level_length / run)
        middle = np.arcsinh(rise / level_length)
        return cls(unit(level), up, run / (2 * half), middle - half, 2 * half)

    def spans(self) -> Spans:
        """Even steps of τ put the samples closest where the chain bends most."""
        swept = EVEN * self.sweep
        tau, half_way = self.start + swept, self.start + swept / 2
        # Differences of sinh and cosh as products, which keep their digits on a taut chain.
        common = 2 * self.a * np.sinh(swept / 2)
        forwards, up = self.forwards[:, None], self.up[:, None]
        return Spans(
            self.a * swept * forwards + common * np.sinh(half_way) * up,
            forwards / np.cosh(tau) + np.tanh(tau) * up,
            common * np.cosh(half_way),
        )

    def inclines(self, arc_length: Floats, least_radius: Floats) -> Floats:
        """The angles to the horizontal, had the chain a bend of `least_radius` at the bottom."""
        past_the_bottom = arc_length + self.a * np.sinh(self.start)
        return np.arctan2(past_the_bottom, np.hypot(self.a, least_radius))


def _inverse_of_sinhc(ratio: Floats) -> Floats:
    """The x > 0 for which sinh(x) / x is `ratio`. Its logarithm is convex, so Newton is safe."""
    by_series = np.sqrt(6 * np.maximum(ratio - 1, 1e-18))
    x = np.clip(by_series, _TAUT, 2 * np.log(2 * ratio) + 1)
    for _ in range(_NEWTON_STEPS):
        miss = np.log(np.sinh(x) / (x * ratio))
        x = np.maximum(x - miss / (1 / np.tanh(x) - 1 / x), _TAUT)
    root: Floats = np.where(by_series < _TAUT, by_series, x)
    return root
