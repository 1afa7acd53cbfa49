"""The corners that lead a pipe straight out of a surface, with room for its bends.

Each end has a few ways out, and the best of them by `_cost` is taken.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from mathutils import Vector

# In bend radii, how far a pipe runs straight out of a surface. More leaves room for a larger
# radius later; less keeps the pipe near its wall.
LEAD = 3
IN_LINE = 1e-4  # an angle
# What a length of one radius costs, where a square bend costs 1: if a bend lacks it, if a run is
# that much shorter than `LEAD`, and anywhere.
_CRAMPED, _TIGHT, _LONG = 100, 0.05, 0.01

Way = list[Vector]


def way_out(start: Vector, normal: Vector, goal: Vector, radius: float) -> Way:
    """From `start` up to where the pipe can head for the `goal`."""
    ways = _ways_out(start, normal, goal, radius)
    return min(ways, key=lambda way: _cost([*way, goal], radius))


def ways_between(
    one: tuple[Vector, Vector], other: tuple[Vector, Vector], radius: float
) -> tuple[Way, Way]:
    """The ways out of two ends, each a point and a normal, that suit each other."""
    goals = [point + LEAD * radius * normal for point, normal in (other, one)]
    pairs = product(_ways_out(*one, goals[0], radius), _ways_out(*other, goals[1], radius))
    return min(pairs, key=lambda pair: _cost(pair[0] + pair[1][::-1], radius))


def side_towards(normal: Vector, chord: Vector) -> Vector:
    """Square to the normal: towards the chord's end, or else down, or else along x."""
    ways = chord.normalized(), Vector((0, 0, -1)), Vector((1, 0, 0))
    sides = (way - way.project(normal) for way in ways)
    return next(side for side in sides if side.length > IN_LINE).normalized()


def _ways_out(start: Vector, normal: Vector, goal: Vector, radius: float) -> Iterator[Way]:
    chord, lead = goal - start, LEAD * radius
    ahead, aside = chord.dot(normal), (chord - chord.project(normal)).length
    for height in (lead, ahead, ahead / 2, 1.01 * radius):
        if height > radius:
            yield [start, start + height * normal]
    tip, side = start + lead * normal, side_towards(normal, chord)
    for across in (aside, lead, aside + lead):
        if across > radius:
            yield [start, tip, tip + across * side]


def _cost(corners: Way, radius: float) -> float:
    """Few bends are best, and square ones. Rounding keeps equal routes from taking turns."""
    runs = [end - start for start, end in pairwise(corners)]
    turns = [before.angle(after, math.pi) for before, after in pairwise(runs)]
    # How much of each of its runs a bend takes up, in radii.
    taken = [0.0, *(math.tan(min(turn, 3) / 2) for turn in turns), 0.0]
    lengths = [run.length / radius for run in runs]
    lacking = sum(
        max(a + b - room, 0) for (a, b), room in zip(pairwise(taken), lengths, strict=True)
    )
    bends = sum(1 + math.sin(2 * turn) ** 2 for turn in turns if turn > IN_LINE)
    sharp = sum(max(-math.cos(turn), 0) for turn in turns)
    tight = sum(max(LEAD - length, 0) for length in lengths)
    for_lengths = _CRAMPED * lacking + _TIGHT * tight + _LONG * sum(lengths)
    return round(bends + 2 * sharp + for_lengths, 3)
