"""A span that is held in a direction at one end or both, and so cannot be a catenary.

A simulated cable buckles and flops over, so a small edit could change it wholly. This one is
built from its *bearings*: each tangent as a vector square to the chord, as long as the angle
between the two. Unlike tangents, bearings can be added and scaled without making a cusp:

    bearings = the turns at the ends + an amount of belly + a tilt

The belly has the form of the curve as drawn at slack 0, and soon that of the catenary. The amount
and the tilt are solved for, so that a chain of arcs of the right length arrives at the far end.
"""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Mask, angle, dot, norm, reject, unit
from .catenary import Catenaries
from .spans import GRADED, Spans, half_turns, side_of, up_like

# The slack over which a drawn shape gives way. More keeps an arch standing; less drops it faster.
GIVING_WAY = 0.08
# As a share of the length. Less is nearer to a chain, and more is kinder to a thick tube.
_LEAST_RADIUS = 0.07
# How far an upright span prefers the side to which it is drawn to the one to which it leans.
_DRAWN_SIDE = 0.4
# The bearing of a bulge that stands for about all of `GIVING_WAY`. Slighter ones go sooner.
_FIRM_BULGE = 0.3
# A turn's share of the length shrinks by this power of the tautness, down to this tautness. At a
# power of 1 a long cable would bend as tightly as a short one, and at 0 in proportion.
_TIGHTENING, _LEAST_TAUTNESS = 0.7, 0.4
# Of the spare length. More makes wider turns at the ends, and a flatter belly.
_FOR_TURNS = 0.6
# Longer steps, in radians, need fewer but may leap to another solution.
_NEWTON_STEPS, _LONGEST_STEP = 30, 0.3
_ARRIVED = 1e-9  # as a share of the length


class _Rod(NamedTuple):
    """Where the samples of each span are, and how far they are held by its ends."""

    shares: Floats  # (k, m): of the length, before each sample
    weights: Floats  # (k, m): of the length, around each sample
    holds: Floats  # (2, k, m)

    @property
    def freedom(self) -> Floats:
        freedom: Floats = 1 - self.holds.sum(axis=0)
        return freedom

    def turns(self, ends: Floats) -> Floats:
        """The (d, 2, m) bearings of the ends, fading towards the middle."""
        fading: Floats = ends[:, :1] * self.holds[0] + ends[:, 1:] * self.holds[1]
        return fading

    def untilted(self, bearings: Floats) -> Floats:
        """With a mean of 0, so that to first order the span ends on its chord."""
        tilt = (self.weights * bearings).sum(axis=1) / (self.weights * self.freedom).sum(axis=0)
        without: Floats = bearings - self.freedom * tilt[:, None]
        return without


def hang_stiffly(drawn: Spans, slack: float, directions: Floats, reaches: Floats) -> Spans:
    """Spans that have the (d, 2, m) `directions` at their ends.

    Each direction is felt over its (2, m) share of the length in `reaches`; 0 leaves an end free.
    """
    lengths, u = (1 + slack) * drawn.lengths, unit(drawn.chords)[:, None]
    tautness = norm(drawn.chords) / lengths
    goes_round = _goes_round(drawn.tangents, u)
    held = _bearings(directions, u, goes_round[[0, -1]])

    # The samples leave the bends of the drawn curve as those fade.
    shares = GRADED + (drawn.shares - GRADED) / (1 + slack) ** 2
    pieces = np.diff(shares, axis=0)
    holds = _holds(shares, _affordable(reaches, norm(held), tautness))
    rod = _Rod(shares, _at_samples(pieces), holds)
    forms = _forms(rod, drawn, _bearings(drawn.tangents, u, goes_round), slack)

    # A bearing θ costs θ² / 2 of the length, which gives a first amount of belly.
    tight = rod.untilted(rod.turns(held))
    spare = (rod.weights * np.cos(norm(tight))).sum(axis=0) - tautness
    guess = tight + np.sqrt(2 * np.maximum(spare, 1e-16)) * forms[0]
    tangents = _arriving(guess, forms, pieces, u, tautness)

    steps = lengths * _legs(pieces, tangents) * (tangents[:, :-1] + tangents[:, 1:])
    offsets = np.concatenate([0 * u, steps.cumsum(axis=1)], axis=1)
    return Spans(offsets, tangents, lengths * shares)


def _forms(rod: _Rod, drawn: Spans, as_drawn: Floats, slack: float) -> Floats:
    """The bearings whose amounts are solved for: the belly, a slide, and a tilt for each axis."""
    lengths, u = (1 + slack) * drawn.lengths, unit(drawn.chords)[:, None]
    sideways = rod.freedom * _side(drawn)
    inclines = _inclines(drawn.chords, lengths, rod.shares)

    bulge = rod.untilted(as_drawn - rod.turns(as_drawn[:, [0, -1]]))
    dip = rod.untilted(np.sin(4 * np.pi * rod.shares) * sideways)
    sag = rod.untilted(inclines * sideways)
    belly = _giving_way(bulge, dip, sag, rod.weights, slack)

    # Tilting hardly moves the end of a deep loop, but sliding the bend at its bottom along does.
    bend = np.gradient(inclines, axis=0) / rod.weights / np.pi
    looseness = 1 - norm(drawn.chords) / lengths
    slide = np.tanh(slack) * looseness * bend * sideways
    tilts = [rod.freedom * reject(axis[:, None, None], u) for axis in np.eye(len(u))]
    return np.array([belly, slide, *tilts])


def _affordable(reaches: Floats, turns: Floats, tautness: Floats) -> Floats:
    """The reaches, short enough for these turns at the ends to leave some length for a belly."""
    reaches = reaches * np.maximum(tautness, _LEAST_TAUTNESS) ** _TIGHTENING
    detours = (reaches * turns**2 / 10).sum(axis=0)  # the integral of θ² / 2 over `_holds`
    allowed = _FOR_TURNS * (1 - tautness) + 1e-15
    shortened: Floats = reaches / np.maximum(detours / allowed, 1)
    return shortened


def _holds(shares: Floats, reaches: Floats) -> Floats:
    """How much of each end's bearing is left at each sample. The curvature fades linearly."""
    from_ends = np.array([shares, 1 - shares])
    return (np.maximum(reaches[:, None] - from_ends, 0) / np.maximum(reaches[:, None], 1e-9)) ** 2


def _bearings(tangents: Floats, u: Floats, goes_round: Mask) -> Floats:
    return (angle(tangents, u) - 2 * np.pi * goes_round) * unit(reject(tangents, u))


def _goes_round(tangents: Floats, u: Floats) -> Mask:
    """Where a curve has turned by more than 180° from its chord, as seen from its middle."""
    sides, is_backward = reject(tangents, u), dot(tangents, u) < 0
    passes = (dot(sides[:, :-1], sides[:, 1:]) < 0) & is_backward[:-1] & is_backward[1:]
    passed = np.insert(passes.cumsum(axis=0), 0, 0, axis=0)
    is_past: Mask = passed != passed[len(passed) // 2]
    return is_past


def _side(drawn: Spans) -> Floats:
    """The direction square to each chord away from which its span sags."""
    u = unit(drawn.chords)
    inwards = reject(drawn.tangents[:, -1] - drawn.tangents[:, 0], u)
    return side_of(reject(up_like(u), u) + _DRAWN_SIDE * u[-1] ** 2 * inwards, u)[:, None]


def _inclines(chords: Floats, lengths: Floats, shares: Floats) -> Floats:
    """The angles of a rounded catenary, about their mean."""
    inclines = Catenaries.over(chords, lengths).inclines(lengths * shares, _LEAST_RADIUS * lengths)
    centred: Floats = inclines - (_at_samples(np.diff(shares, axis=0)) * inclines).sum(axis=0)
    return centred


def _giving_way(bulge: Floats, dip: Floats, sag: Floats, weights: Floats, slack: float) -> Floats:
    """A form of size 1 on the way from `bulge` to `sag`. A slight bulge gives way sooner.

    An arch and a sag would cancel half way, so an arch comes down by a `dip` in its middle.
    """

    def size(form: Floats) -> Floats:
        mean_square: Floats = (weights * dot(form, form)).sum(axis=0)
        return np.maximum(np.sqrt(mean_square), 1e-30)

    share = np.tanh(slack / (GIVING_WAY * np.tanh(size(bulge) / _FIRM_BULGE)))
    bulge, dip, sag = (form / size(form) for form in (bulge, dip, sag))
    opposed = np.maximum(-(weights * dot(bulge, sag)).sum(axis=0), 0)
    form: Floats = (1 - share) * bulge + 2 * opposed**2 * share * (1 - share) * dip + share * sag
    return form / size(form)


def _arriving(
    bearings: Floats, forms: Floats, pieces: Floats, u: Floats, tautness: Floats
) -> Floats:
    """The tangents, once Gauss–Newton has added as little of the `forms` as closes the gap."""
    for _ in range(_NEWTON_STEPS):
        size, side = norm(bearings), unit(bearings)
        cos, sin, sinc = np.cos(size), np.sin(size), np.sinc(size / np.pi)
        tangents = cos * u + sin * side
        weights = _at_samples(2 * _legs(pieces, tangents))
        gap = tautness * u[:, 0] - (weights * tangents).sum(axis=1)
        if not (is_open := norm(gap) > _ARRIVED).any():
            break
        # A change δ of a bearing moves its tangent by sinc δ + (side · δ) swing.
        swing, outwards = (cos - sinc) * side - sin * u, np.einsum("ikm,fikm->fkm", side, forms)
        jacobian = np.einsum("km,fikm->mif", weights * sinc, forms)
        jacobian += np.einsum("ikm,fkm->mif", weights * swing, outwards)
        amounts = np.einsum("mfi,im->fm", np.linalg.pinv(jacobian), gap * is_open)
        amounts /= np.maximum(norm(amounts) / _LONGEST_STEP, 1)
        bearings = bearings + np.einsum("fm,fikm->ikm", amounts, forms)
    return tangents


def _legs(pieces: Floats, tangents: Floats) -> Floats:
    """From the ends of arcs of these lengths to where their two tangents meet."""
    half_turn = half_turns(tangents).clip(1e-9, 1.4)
    legs: Floats = pieces / 2 * np.tan(half_turn) / half_turn
    return legs


def _at_samples(pieces: Floats) -> Floats:
    """Half of each piece for each of its two samples."""
    halves = np.zeros((len(pieces) + 1, pieces.shape[1]))
    halves[:-1] += pieces / 2
    halves[1:] += pieces / 2
    return halves
