"""Tangents for the pairs that are no line and no arc.

Each pair offers its ends a tangent: part of the way from its chord to the one that would make it
an arc. A point takes a weighted mean of its two offers. Half the way and weights of 1 / length
give "fair", or a cubic spline, and smooth data keeps those. Elsewhere the evidence shifts both.
"""

import numpy as np

from ..vectors import Floats, Mask, dot, unit
from .forwards import keep_forwards
from .polygon import Polygon
from .recognition import Recognised
from .spacing import Evidence, weigh_evidence

# A fixed number of rounds, each of which halves the error, keeps the result continuous.
_WEIGHINGS, _ROUNDS_EACH = 4, 2
# Thinning to a tolerance keeps the points that stand out, so its pairs tend to be an S, not an arc.
_REACH_BY_TOLERANCE = -0.3
# How much more a pair weighs for bending less than its neighbour, as a power.
_SPARSITY = 0.5
# A pair counts as straight only as far as one beside it does: an inflection is no straight.
_NEIGHBOURLY = 0.06
_STRAIGHT = 1e-8


def relax(
    polygon: Polygon, known: Recognised | None, is_smooth: bool
) -> tuple[Floats, Floats, Mask]:
    """The unit tangents out of and into each point, and where those may differ.

    Arrays of shape (d, 2, n) hold both sides of each point: the leaving one first.
    """
    layout, evidence = polygon.layout, weigh_evidence(polygon, is_smooth)
    chords = np.stack([polygon.after, polygon.before], axis=1)
    far_ends = np.array([layout.size + layout.following, layout.preceding])
    openness, reach = evidence.openness, _reach(polygon, evidence)

    tangents = np.where(polygon.inner, polygon.circle_tangents[:, None], chords)
    is_free, fixed = np.ones((2, layout.size), dtype=bool), 0.0
    if known:
        is_known = known.lines | known.arcs
        sides = np.array([is_known, is_known[layout.preceding]])
        is_free = ~(sides | (sides[::-1] & polygon.inner))
        openness = np.where(is_free.all(axis=0), openness, ~polygon.inner)
        fixed = known.tangents * ~is_free
        tangents = np.where(is_free, tangents, fixed)

    def offers(tangents: Floats) -> Floats:
        far = tangents.reshape(len(chords), -1).take(far_ends, axis=1)
        far *= reach
        return (2 * dot(far, chords) + (1 - reach)) * chords - far

    offered = offers(tangents)
    tangents = np.where(is_free & ~polygon.inner, offered, tangents)
    # A pair weighs its length to this power. At 1, all chords get about the same sag.
    power = 2 * evidence.long_is_straight - 1
    odds = by_length = power * evidence.length_ratio
    scale = np.exp(by_length - evidence.length_ratio)
    for weighing in range(_WEIGHINGS + 1):
        if weighing:
            odds = by_length - _SPARSITY * evidence.roughness * _bending(polygon, tangents, scale)
        share = 1 / (1 + np.exp(odds.clip(-50, 50)))
        theirs = np.array([1 - share, share]) * (1 - openness) * is_free
        own = is_free - theirs
        for _ in range(_ROUNDS_EACH):
            offered = offers(tangents)
            tangents = own * offered + theirs * offered[:, ::-1] + fixed

    shared = share * offered[:, 0] + (1 - share) * offered[:, 1]
    # A guess that points backwards would flip from one limit to the other.
    shared = _forwards(shared, unit(polygon.before + polygon.after))
    shared = keep_forwards(shared, polygon.before, polygon.after)
    tangents = np.where(is_free, shared[:, None], fixed)
    loose = np.flatnonzero(openness)
    alone = _forwards(offered[..., loose], chords[..., loose])
    opened = unit(tangents[..., loose] + openness[loose] * (alone - tangents[..., loose]))
    tangents[..., loose] = np.where(is_free[:, loose], opened, tangents[..., loose])
    return tangents[:, 0], tangents[:, 1], openness > 0


def _reach(polygon: Polygon, evidence: Evidence) -> Floats:
    """How far each side's offer goes from its chord (0) to an arc (1)."""
    before, after = polygon.layout.preceding, polygon.layout.following
    within = np.maximum(
        0.5 - evidence.long_is_straight, _REACH_BY_TOLERANCE * evidence.by_tolerance
    )
    within *= 1 - evidence.hairpin
    # An end completes an arc only if the pair beyond bends like one. Otherwise it straightens out.
    beyond = evidence.steadiness[[after, before[before]]] * polygon.inner[[after, before]]
    at_ends = (1 + beyond) / 2
    reach: Floats = within + evidence.openness * (at_ends - within)
    return reach


def _bending(polygon: Polygon, tangents: Floats, scale: Floats) -> Floats:
    """The logarithm of how much more the pair before each point bends than the pair after it."""
    before, after = polygon.layout.preceding, polygon.layout.following
    squares = dot(tangents, tangents) + 1e-300
    # The squared sines of the angles from the chord to the tangents, at both ends of each pair.
    energy = 1 - dot(tangents[:, 0], polygon.after) ** 2 / squares[0]
    energy += 1 - (dot(tangents[:, 1], polygon.before) ** 2 / squares[1])[after] + _STRAIGHT
    behind = np.where(polygon.inner, energy[before] * scale, energy)
    ahead = np.where(polygon.inner[after], (energy / scale)[after], energy)
    energy += _NEIGHBOURLY * np.minimum(behind, ahead)
    ratio: Floats = np.log(energy[before] * scale / energy)
    return ratio


def _forwards(tangents: Floats, chords: Floats) -> Floats:
    """The nearest unit vectors within 90° of the chords."""
    return unit(tangents + np.maximum(1e-9 - dot(tangents, chords), 0) * chords)
