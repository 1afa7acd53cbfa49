"""Biarcs: two circular arcs that join a pair of samples with a continuous tangent.

Of the many for each pair this is the one whose four control legs are equally long, which exists
in any dimension.
"""

import numpy as np

from ..vectors import Floats, dot, mirror, norm, reject, unit


def joint_of(chord: Floats, v0: Floats, v1: Floats) -> tuple[Floats, Floats]:
    """The point, from the pair's start, and the tangent at which the two arcs meet."""
    both, apart = v0 + v1, v0 - v1
    along, squared = dot(chord, both), dot(chord, chord)
    leg = squared / (along + np.sqrt(along * along + squared * dot(apart, apart)))
    return (chord + leg * apart) / 2, unit(chord - leg * both)


def mismatch(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """About the angle by which each pair fails to be an arc or a line."""
    return norm(mirror(v0, unit(chord)) - v1)


def biarc_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The distance between a flat pair's cubic and its biarc, to first order."""
    return norm(chord) * mismatch(chord, v0, v1) / 108


def distance_to_circle(target: Floats, chord: Floats, tangent: Floats) -> Floats:
    """The distance to the circle, or line, from the origin along `tangent` through `chord`.

    The centre is not used, since it runs away as the circle gets flat.
    """
    bend = reject(chord, tangent) * (2 / dot(chord, chord))
    curvature, normal = norm(bend), unit(bend)
    across = reject(target, tangent)
    x, y = dot(target, tangent), dot(across, normal)
    radial = (curvature * (x * x + y * y) - 2 * y) / (
        1 + np.sqrt((curvature * x) ** 2 + (1 - curvature * y) ** 2)
    )
    aside = across - y * normal
    distances: Floats = np.sqrt(radial * radial + dot(aside, aside))
    return distances


def distance_to_biarc(target: Floats, chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """The distance to the biarc that starts at the origin, if neither arc turns by 180°."""
    joint, tangent = joint_of(chord, v0, v1)
    target = target - joint
    is_second = dot(target, tangent) > 0
    end, outwards = np.where(is_second, chord, 0) - joint, np.where(is_second, v1, -v0)
    is_beyond = dot(target - end, outwards) > 0
    return np.where(is_beyond, norm(target - end), distance_to_circle(target, end, tangent))
