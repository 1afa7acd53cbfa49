"""Biarcs: two circular arcs that join a pair of samples with a continuous tangent.

Of the many for each pair this is the one whose four control legs are equally long, which exists
in any dimension.
"""

import numpy as np

from ..vectors import Floats, dot, norm, unit
from .circles import distance_to_circle, mismatch


def middle_legs(chord: Floats, v0: Floats, v1: Floats) -> tuple[Floats, Floats]:
    """The length of each control leg, and the direction of the two that meet at the joint."""
    both, apart = v0 + v1, v0 - v1
    along, squared = dot(chord, both), dot(chord, chord)
    leg = squared / (along + np.sqrt(along * along + squared * dot(apart, apart)))
    return leg, unit(chord - leg * both)


def joint_of(chord: Floats, v0: Floats, v1: Floats) -> tuple[Floats, Floats]:
    """The point, from the pair's start, and the tangent at which the two arcs meet."""
    leg, tangent = middle_legs(chord, v0, v1)
    return (chord + leg * (v0 - v1)) / 2, tangent


def biarc_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The distance between a flat pair's cubic and its biarc, to first order."""
    return norm(chord) * mismatch(chord, v0, v1) / 108


def distance_to_biarc(target: Floats, chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The distance to the biarc that starts at the origin, if neither arc turns by 180°."""
    joint, tangent = joint_of(chord, v0, v1)
    target = target - joint
    is_second = dot(target, tangent) > 0
    end, outwards = np.where(is_second, chord, 0) - joint, np.where(is_second, v1, -v0)
    is_beyond = dot(target - end, outwards) > 0
    return np.where(is_beyond, norm(target - end), distance_to_circle(target, end, tangent))
