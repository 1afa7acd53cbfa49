"""Where an arc touches the two sides of a corner, and how large it can be.

Two curved sides in space have no circle that touches both. So a fillet is two congruent arcs, which
in a plane, and between straight sides, are the halves of one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..geometry.biarcs import middle_legs
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, dot, norm, unit
from .route import Route

# A corner that turns by less than this is a point on a line, rounded to float32. One that is as
# near to a half turn goes straight back.
_LEAST_TURN = 1e-4
# A fillet below this share of its sides is none.
_VANISHING = 1e-9
# A corner that stays sharp keeps this share of its sides.
_STUB = 1e-3
# A side that turns by less takes the closed form, which would miss a more bent one.
_STRAIGHT = 1e-10
# More steps take longer where no fillet exists, and fewer give up on some that do.
_NEWTON_STEPS = 12
# These find the largest radius to about 0.1%. Each costs a search by Newton's method.
_BISECTIONS = 13
# Spare room passes on by two corners a round. Cut short, the radii still fit, but may be smaller.
_SHARING_ROUNDS = 32
BEHIND_AND_AHEAD = np.array([[-1.0], [1.0]])


class Fillets(NamedTuple):
    """One entry for each corner that turns. Arrays of two rows are for behind it and ahead."""

    corners: Indices
    radii: Floats  # 0 where nothing fits
    setbacks: Floats  # along the sides, from the corner to the fillet


class _CornerSides(NamedTuple):
    """What lies between each corner and the next one or an open end, behind it and ahead."""

    lengths: Floats
    straight: Mask
    neighbours: Indices  # the corner at the far end
    shared: Mask  # whether there is one

    def of_neighbours(self, values: Floats) -> Floats:
        """What the corners at the far ends have on these same sides."""
        return np.where(self.shared, np.take_along_axis(values[::-1], self.neighbours, 1), 0.0)


def find_fillets(route: Route, radius_for: Callable[[Floats], Floats]) -> Fillets:
    """Fillets of the radius for each turn, or the largest that leave room for the neighbours."""
    bundle = route.bundle
    arriving, leaving = bundle.incoming, bundle.tangents[:, bundle.corners]
    turning = angle(arriving, leaving) > _LEAST_TURN
    corners, arriving, leaving = bundle.corners[turning], arriving[:, turning], leaving[:, turning]
    if not corners.size:
        return Fillets(corners, np.empty(0), np.empty((2, 0)))
    sides = _sides(route, corners)

    # Between straight sides the setback is the radius times the tangent of half the turn.
    slope = norm(leaving - arriving) / np.maximum(norm(leaving + arriving), _VANISHING**2)
    radii, needs = radius_for(angle(arriving, leaving)), np.array([slope, slope])
    curved = np.flatnonzero(~sides.straight.all(axis=0))
    radii[curved], setbacks = _largest(
        route, corners[curved], slope[curved], radii[curved], sides.lengths[:, curved]
    )
    needs[:, curved] = setbacks / np.where(radii[curved] > 0, radii[curved], 1)
    hopeless = (radii == 0) | (needs.max(axis=0) > 2 / _LEAST_TURN)
    radii[hopeless], needs[:, hopeless] = 0, 1
    spared = _STUB * sides.of_neighbours(np.array([hopeless, hopeless], dtype=float))
    sides = sides._replace(lengths=sides.lengths * (1 - spared))

    shared = _share(radii, needs, sides)
    setbacks = shared * needs
    # On a curved side the setback is not in proportion, so solve again within the room given.
    again = curved[shared[curved] < radii[curved]]
    room = setbacks + (sides.lengths - setbacks - sides.of_neighbours(setbacks)) / 2
    shared[again], setbacks[:, again] = _largest(
        route, corners[again], slope[again], radii[again], room[:, again]
    )
    return Fillets(corners, shared, setbacks)


def _sides(route: Route, corners: Indices) -> _CornerSides:
    layout = route.layout
    own = Layout(layout.count_in_curves(corners), layout.closed)
    present = Layout(own.counts[own.counts > 0], own.closed[own.counts > 0])
    neighbours = np.array([present.preceding, present.following])
    shared = ~np.array([present.is_start, present.is_end])

    def totals(values: Floats) -> Floats:
        """The sums over the pairs of each side."""
        starts = np.union1d(layout.firsts, corners)
        sums = np.add.reduceat(values, starts)
        ahead = sums[np.searchsorted(starts, corners)]
        firsts = layout.firsts[own.counts > 0]
        lead = np.where(corners[present.firsts] > firsts, sums[np.searchsorted(starts, firsts)], 0)
        ahead[present.lasts] += lead * present.closed
        behind = ahead[present.preceding]
        behind[present.is_start] = lead[~present.closed]
        return np.array([behind, ahead])

    kinks = angle(route.arriving, route.leaving[:, layout.following])
    kinks[layout.mask(corners)[layout.following]] = 0
    bent = np.maximum(route.half_turns, kinks) > _STRAIGHT
    return _CornerSides(totals(route.gaps), totals(bent.astype(float)) == 0, neighbours, shared)


def _share(wanted: Floats, needs: Floats, sides: _CornerSides) -> Floats:
    """The largest radii up to those `wanted` whose setbacks, `needs` times as long, fit the sides.

    Two corners on a short side get the same radius, unless one is held below that by its other
    side, and leaves the rest. Each round grants what the last one left, which is in turns too much
    and too little, so only every second one fits.
    """
    even = sides.lengths / (needs + sides.of_neighbours(needs))

    def granted(radii: Floats) -> Floats:
        left = (sides.lengths - sides.of_neighbours(radii * needs)) / needs
        fitting: Floats = np.maximum(even, left).min(axis=0)
        return np.minimum(wanted, fitting)

    radii: Floats = np.minimum(wanted, even.min(axis=0))
    for _ in range(_SHARING_ROUNDS):
        radii, before = granted(granted(radii)), radii
        if np.array_equal(radii, before):
            break
    return radii


def _largest(
    route: Route, corners: Indices, slope: Floats, wanted: Floats, room: Floats
) -> tuple[Floats, Floats]:
    """The largest radii up to those `wanted` with setbacks within `room`, and those setbacks."""
    radii, setbacks = np.zeros(len(corners)), np.zeros((2, len(corners)))
    # Far above what straight sides would take, a search only loses its digits.
    trial = np.minimum(wanted, 16 * room.sum(axis=0) / np.minimum(slope, 1))
    too_large, halvings = trial.copy(), np.zeros(len(corners))
    pending = np.arange(len(corners))
    while pending.size:
        known, radius, limit = radii[pending], trial[pending], room[:, pending]
        fresh = np.minimum(radius * slope[pending], limit.min(axis=0) / 2)
        guess = np.where(known > 0, setbacks[:, pending], fresh)
        found, fits = _touch(route, corners[pending], radius, guess, limit)
        radii[pending[fits]], setbacks[:, pending[fits]] = radius[fits], found[:, fits]
        too_large[pending[~fits]] = radius[~fits]
        halvings += radii > 0
        trial = np.where(radii > 0, (radii + too_large) / 2, too_large / 4)
        worthwhile = trial > _VANISHING * room.min(axis=0)
        pending = np.flatnonzero((radii < too_large) & (halvings < _BISECTIONS) & worthwhile)
    return radii, setbacks


def _touch(
    route: Route, corners: Indices, radii: Floats, setbacks: Floats, room: Floats
) -> tuple[Floats, Mask]:
    """Newton's method for the setbacks of fillets of these radii, and where it found them."""
    turn = route.leaving[:, corners] - route.arriving[:, route.layout.preceding[corners]]
    for _ in range(_NEWTON_STEPS):
        step = 1e-6 * setbacks
        distances = BEHIND_AND_AHEAD * np.array([setbacks, setbacks - step])
        points, tangents = (
            part.reshape(-1, 2, 2, len(corners))
            for part in route.relative(np.tile(corners, 4), distances.ravel())
        )
        # As they are, with the start moved, and with the end moved.
        start, end = np.s_[:, [0, 1, 0], 0], np.s_[:, [0, 0, 1], 1]
        misfit = _misfit(points[end] - points[start], tangents[start], tangents[end], radii)
        miss = misfit[:, 0]
        error = np.abs(miss).max(axis=0) / setbacks.sum(axis=0)
        change = _solved((miss[:, None] - misfit[:, 1:]) / step, miss)
        moved = np.minimum(np.fmax(setbacks - change, setbacks / 4), np.minimum(4 * setbacks, room))
        if not ((error > 1e-13) & (np.abs(moved - setbacks) > 1e-13 * setbacks)).any():
            break
        setbacks = moved
    same_way = dot(tangents[:, 0, 1] - tangents[:, 0, 0], turn) > 0
    return setbacks, (error < 1e-8) & same_way


def _solved(matrices: Floats, sides: Floats) -> Floats:
    """Cramer's rule for (2, 2, k) systems. Unlike numpy's solver, it lets singular ones pass."""
    (a, b), (c, d) = matrices
    first, second = sides
    solutions: Floats = np.array([d * first - b * second, a * second - c * first]) / (a * d - b * c)
    return solutions


def _misfit(chord: Floats, v0: Floats, v1: Floats, radii: Floats) -> Floats:
    """Two lengths that vanish where a biarc's arcs are congruent, and have these radii."""
    length, middle = middle_legs(chord, v0, v1)
    slope = (norm(v0 - middle) + norm(v1 - middle)) / (norm(v0 + middle) + norm(v1 + middle))
    return np.array([dot(chord, unit(v1 - v0)), length - radii * slope])
