"""A way round walls and holes: the shortest that a ball can roll, found by A*."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..meshes.directions import cross
from ..vectors import Floats, Mask, norm, perpendicular, unit
from .ground import Ground

# As shares of the room around the ball's centre: with a shorter stride, it cannot pass a wall.
_STRIDE, _CELL = 0.9, 0.7
# A ball that is nearer to the surface than this share of its radius is stuck.
_SQUEEZED = 0.75
_HEADINGS = np.linspace(0, 2 * np.pi, 7, endpoint=False)[:, None]
# Asking the surface for many points at once is quicker, but some of them will be in vain.
_AT_ONCE = 6
# Above 1, the search heads for the goal sooner, and may miss a way that is so much shorter.
_HASTE = 1.2
# These bound the work: how many balls are tried, and how many places each may visit.
_MOST_BALLS, _MOST_PLACES = 7, 2500
# The first ball's radius, as a share of the straight distance, and the factor to the next.
_FIRST_BALL, _GROWTH = 1 / 6, 2.2


class _Place(NamedTuple):
    """Where the ball has got to. The most promising sorts first."""

    estimate: float  # of the whole path's length
    cost: float  # the length so far
    number: int  # settles a tie
    centre: Floats
    parent: "_Place | None"

    def path(self) -> list[Floats]:
        places = [self]
        while (parent := places[-1].parent) is not None:
            places.append(parent)
        return [place.centre for place in reversed(places)]


def routes(ground: Ground, ends: Floats, normals: Floats) -> Iterator[Floats]:
    """Paths of the ball's centre between two places on the ground, for balls of several sizes.

    Nothing tells the size of the surface. So a ball that runs out of time is followed by a larger
    one. One that is shut in, or whose path was no good, is followed by a smaller one.
    """
    height = abs(ground.offset)
    smallest = largest = radius = max(_FIRST_BALL * float(norm(ends[:, 1] - ends[:, 0])), height)
    for _ in range(_MOST_BALLS):
        ball = Ground(ground.closest, np.copysign(radius, ground.offset or 1.0))
        centres, _ = ball.land(ends + (radius - height) * normals)
        path, is_exhausted = _roll(ball, centres[:, 0], centres[:, 1])
        if path is not None:
            yield path
        if is_exhausted and radius == largest:
            largest = radius = _GROWTH * radius
        elif is_exhausted or smallest <= height:
            return
        else:
            smallest = radius = max(smallest / _GROWTH, height)


def _roll(ball: Ground, start: Floats, goal: Floats) -> tuple[Floats | None, bool]:
    """The path, if one is found, and whether the search ran out of time."""
    radius = abs(ball.offset)
    frontier = [_Place(0.0, 0.0, 0, start, None)]
    visited: set[tuple[float, ...]] = set()
    while frontier and len(visited) < _MOST_PLACES:
        best = [heapq.heappop(frontier) for _ in range(min(_AT_ONCE, len(frontier)))]
        here = np.array([place.centre for place in best]).T
        remaining = norm(here - goal[:, None])
        if remaining.min() < radius:
            return np.array([*best[remaining.argmin()].path(), goal]).T, False

        reached, is_free = _strides(ball, here)
        parents = best * len(_HEADINGS)
        costs = norm(reached - np.tile(here, len(_HEADINGS))) + [each.cost for each in parents]
        estimates = costs + _HASTE * norm(reached - goal[:, None])
        cells = np.floor((reached.T - start) / (_CELL * radius)).tolist()
        cheapest_first = np.argsort(costs)
        for new in cheapest_first[is_free[cheapest_first]].tolist():
            if (cell := tuple(cells[new])) not in visited:
                visited.add(cell)
                place = estimates[new], costs[new], len(visited), reached[:, new], parents[new]
                heapq.heappush(frontier, _Place(*place))
    return None, bool(frontier)


def _strides(ball: Ground, centres: Floats) -> tuple[Floats, Mask]:
    """Where the ball gets in each of the headings, and whether it can roll there."""
    radius, contacts = abs(ball.offset), ball.feet(centres)[0]
    above = centres - contacts
    east = perpendicular(unit(above))
    east, north = east * norm(above), cross(above, east)
    headings = np.cos(_HEADINGS) * east[:, None] + np.sin(_HEADINGS) * north[:, None]
    aims = (centres[:, None] + _STRIDE * headings).reshape(3, -1)
    feet, _ = ball.feet(aims)
    has_room = np.tile(norm(above) > _SQUEEZED * radius, len(_HEADINGS))
    leaps_a_gap = norm(feet - np.tile(contacts, len(_HEADINGS))) > 2 * radius
    return feet + radius * unit(aims - feet), has_room & ~leaps_a_gap
