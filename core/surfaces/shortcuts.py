"""Shortcuts that take the zigzags out of a guide.

They go by lengths alone, and each is taken or left by itself. So they also work in a crevice,
where the development is no help, and on a span that is caught somewhere else.
"""

import numpy as np

from ..vectors import Floats, Mask, norm
from .ground import Ground
from .guide import Guide
from .mending import faulty_steps, leaps

# How many steps a shortcut replaces, in the order in which they are tried.
_REACHES = (8, 4, 16, 8, 4, 2)
# It must save this share of their length, so that the curve keeps its own gentle bends.
_SAVING = 0.03


def shortened(ground: Ground, guide: Guide, chosen: Mask, cracks: Floats) -> Guide:
    """With shortcuts in the `chosen` spans."""
    if not chosen.any():
        return guide
    numbers = np.arange(len(guide.places)) - guide.firsts[guide.span]
    stays = guide.on_level(0) | ~chosen[guide.span]
    for reach in _REACHES:
        for shift in (0, reach // 2):
            is_held = stays | (numbers % reach == shift)
            guide = _shortened_between(ground, guide, is_held, cracks)
    return guide


def _shortened_between(ground: Ground, guide: Guide, is_held: Mask, cracks: Floats) -> Guide:
    """The points between two that are held go straight from one to the other, if that is better."""
    held, stretch = np.flatnonzero(is_held), np.cumsum(is_held) - 1
    to_beat = (1 - _SAVING) * np.add.reduceat(guide.gaps, held)
    may_gain = np.append(norm(np.diff(guide.points[:, held])), np.inf) < to_beat
    free = np.flatnonzero(~is_held & may_gain[stretch])
    if not free.size:
        return guide
    points, normals = guide.points.copy(), guide.normals.copy()
    straight = np.array([np.interp(free, held, row) for row in points[:, held]])
    points[:, free], normals[:, free] = ground.land(straight)
    trial = Guide(guide.places, points, normals)

    faulty = faulty_steps(trial, guide.lengths, cracks)
    is_better = np.add.reduceat(trial.gaps, held) < to_beat
    is_better[stretch[faulty]] = is_better[stretch[leaps(ground, trial, cracks)]] = False
    taken = is_better[stretch]
    return Guide(guide.places, *np.where(taken, [points, normals], [guide.points, guide.normals]))
