"""Relaxation: tangents for the points whose direction is not known.

Each pair offers its ends a tangent: part of the way from its chord to the one that would make it
an arc. A point takes a weighted mean of its two offers. Half the way and weights of 1 / length
give "fair", or a cubic spline, and smooth data keeps those. Elsewhere the evidence shifts both.
"""

from typing import NamedTuple

import numpy as np

from ..features.polygon import Polygon
from ..layout import Layout
from ..vectors import Floats, Mask, dot, unit
from .forwards import keep_forwards
from .spacing import Evidence

# A fixed number of rounds, each of which halves the error, keeps the result continuous.
_WEIGHINGS, _ROUNDS_EACH = 4, 2
# Thinning to a tolerance keeps the points that stand out, so its pairs tend to be an S, not an arc.
_REACH_BY_TOLERANCE = -0.3
# How much more a pair weighs for bending less than its neighbour, as a power.
_SPARSITY = 0.5
# A pair counts as straight only as far as one beside it does: an inflection is no straight.
_NEIGHBOURLY = 0.06
_STRAIGHT = 1e-8  # The energy of a line. Less gives rounding a weight, and more bends the line.


class Known(NamedTuple):
    """Directions that stay as they are, for the side that leaves each point and that arrives."""

    sides: Mask  # (2, n)
    tangents: Floats  # (d, 2, n)


class Tangents(NamedTuple):
    """The unit tangents out of and into each point."""

    leaving: Floats
    arriving: Floats
    corners: Mask  # where they may differ, and never at an open end

    @classmethod
    def of(cls, layout: Layout, leaving: Floats, arriving: Floats, corners: Mask) -> "Tangents":
        """An open end has one side only, which it gives to the other."""
        starts, ends = layout.firsts[~layout.closed], layout.lasts[~layout.closed]
        leaving[:, ends], arriving[:, starts] = arriving[:, ends], leaving[:, starts]
        return cls(leaving, arriving, corners & ~layout.is_start & ~layout.is_end)


def relax(polygon: Polygon, known: Known | None, evidence: Evidence) -> Tangents:
    """Arrays of shape (d, 2, n) hold both sides of each point: the leaving one first."""
    sides = _Sides(polygon, known, evidence)
    tangents = np.where(polygon.inner, polygon.circle_tangents[:, None], sides.chords)
    if known:
        tangents = np.where(sides.is_free, tangents, sides.fixed)
    tangents = np.where(sides.is_free & ~polygon.inner, sides.offers(tangents), tangents)

    # A pair weighs its length to this power. At 1, all chords get about the same sag.
    power = 2 * evidence.long_is_straight - 1
    odds = by_length = power * evidence.length_ratio
    scale = np.exp(by_length - evidence.length_ratio)
    sparsity = _SPARSITY * evidence.roughness
    for weighing in range(_WEIGHINGS + 1):
        if weighing:
            odds = by_length - sparsity * _bending(polygon, sides.chords, tangents, scale)
        share = 1 / (1 + np.exp(np.minimum(np.maximum(odds, -50.0), 50.0)))
        tangents, offered = sides.exchange(tangents, share)

    shared = share * offered[:, 0] + (1 - share) * offered[:, 1]
    # A guess that points backwards would flip from one limit to the other.
    shared = _forwards(shared, unit(polygon.before + polygon.after))
    tangents = sides.opened(keep_forwards(shared, polygon.before, polygon.after), offered)
    return Tangents.of(polygon.layout, tangents[:, 0], tangents[:, 1], sides.openness > 0)


class _Sides:
    """What stays the same through all rounds. A short sketch spends its time on numpy's calls."""

    def __init__(self, polygon: Polygon, known: Known | None, evidence: Evidence) -> None:
        layout = polygon.layout
        self.chords = np.stack([polygon.after, polygon.before], axis=1)
        self.openness, self.is_free = evidence.openness, np.ones((2, layout.size), dtype=bool)
        self.fixed: Floats | float = 0.0
        if known:
            self.is_free = ~(known.sides | (known.sides[::-1] & polygon.inner))
            self.openness = np.where(self.is_free.all(axis=0), self.openness, ~polygon.inner)
            self.fixed = known.tangents * ~self.is_free
        self._has_fixed = known is not None
        self._far_ends = np.array([layout.size + layout.following, layout.preceding])
        self._reach = _reach(polygon, evidence)
        self._doubled, self._rest = 2 * self.chords, 1 - self._reach
        self._coupling = (1 - self.openness) * self.is_free

    def offers(self, tangents: Floats) -> Floats:
        """Part of the way from each chord to the mirror image of the tangent at its far end."""
        far = tangents.reshape(len(tangents), -1).take(self._far_ends, axis=1)
        far *= self._reach
        along = dot(far, self._doubled)
        along += self._rest
        return np.subtract(along * self.chords, far, out=far)

    def exchange(self, tangents: Floats, share: Floats) -> tuple[Floats, Floats]:
        """The tangents and the last offers, if the leaving side's has this `share` of the mean."""
        theirs = np.array([1 - share, share]) * self._coupling
        own = self.is_free - theirs
        for _ in range(_ROUNDS_EACH):
            offered = self.offers(tangents)
            tangents = own * offered
            tangents += theirs * offered[:, ::-1]
            if self._has_fixed:
                tangents += self.fixed
        return tangents, offered

    def opened(self, shared: Floats, offered: Floats) -> Floats:
        """As a corner opens, each side goes from the `shared` tangent to its own offer."""
        tangents = np.where(self.is_free, shared[:, None], self.fixed)
        loose = self.openness.nonzero()[0]
        joint, own, chords = (each.take(loose, axis=2) for each in (tangents, offered, self.chords))
        opened = unit(joint + self.openness[loose] * (_forwards(own, chords) - joint))
        tangents[..., loose] = np.where(self.is_free.take(loose, axis=1), opened, joint)
        return tangents


def _reach(polygon: Polygon, evidence: Evidence) -> Floats:
    """How far each side's offer goes from its chord (0) to an arc (1)."""
    before, after = polygon.layout.preceding, polygon.layout.following
    within = np.maximum(
        0.5 - evidence.long_is_straight, _REACH_BY_TOLERANCE * evidence.by_tolerance
    )
    within *= 1 - evidence.hairpin
    # An end completes an arc only if the pair beyond bends like one. Otherwise it straightens out.
    beyond = evidence.steadiness[np.array([after, before[before]])]
    beyond *= polygon.inner[np.array([after, before])]
    at_ends = (1 + beyond) / 2
    reach: Floats = within + evidence.openness * (at_ends - within)
    return reach


def _bending(polygon: Polygon, chords: Floats, tangents: Floats, scale: Floats) -> Floats:
    """The logarithm of how much more the pair before each point bends than the pair after it."""
    before, after = polygon.layout.preceding, polygon.layout.following
    # The squared sines of the angles from the chord to the tangents, at both ends of each pair.
    sines = 1 - dot(tangents, chords) ** 2 / (dot(tangents, tangents) + 1e-300)
    energy = sines[0] + (sines[1][after] + _STRAIGHT)
    behind = np.where(polygon.inner, energy[before] * scale, energy)
    ahead = np.where(polygon.inner[after], (energy / scale)[after], energy)
    energy += _NEIGHBOURLY * np.minimum(behind, ahead)
    ratio: Floats = np.log(energy[before] * scale / energy)
    return ratio


def _forwards(tangents: Floats, chords: Floats) -> Floats:
    """The nearest unit vectors within 90° of the chords."""
    return unit(tangents + np.maximum(1e-9 - dot(tangents, chords), 0) * chords)
