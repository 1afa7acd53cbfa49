"""Circles in any dimension, held so that a line is simply one without curvature."""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Indices, dot, mirror, norm, reject, unit


class Circles(NamedTuple):
    point: Floats
    tangent: Floats
    curvature: Floats  # towards the centre

    @classmethod
    def through(cls, point: Floats, second: Floats, third: Floats) -> "Circles":
        """From `point`, by way of the other two in this order."""
        tangent = circle_tangent(second - point, third - point)
        return cls(point, tangent, 2 * reject(_inverted(second - point), tangent))

    def take(self, chosen: Indices) -> "Circles":
        return Circles(*(part.take(chosen, axis=1) for part in self))

    def misses(self, points: Floats) -> Floats:
        """Vectors as long as points are far from the circles, to first order."""
        offset = points - self.point
        return reject(offset, self.tangent) - self.curvature * dot(offset, offset) / 2

    def refitted(self, points: Floats, weights: Floats, starts: Indices) -> "Circles":
        """The circles that best fit runs of points, which these are near already."""
        each = self.take(np.repeat(np.arange(len(starts)), np.diff(starts, append=len(weights))))
        bend, inwards = norm(self.curvature), unit(self.curvature)
        offsets = (points - each.point) * norm(each.curvature)
        # Any small change to a circle is a combination of these, as seen in its `misses`.
        basis = np.array([np.ones_like(weights), dot(offsets, each.tangent), dot(offsets, offsets)])
        products = (weights * basis)[:, None] * np.vstack([basis, each.misses(points)])
        sums = np.nan_to_num(np.add.reduceat(products, starts, axis=2)).transpose(2, 0, 1)
        changes = np.linalg.pinv(sums[..., :3]) @ sums[..., 3:]

        thirds = []
        for turn in np.array([0, 2, 4]) * np.pi / 3:
            miss = ([1, np.sin(turn), 2 - 2 * np.cos(turn)] @ changes).T
            there = self.advanced(turn / bend)
            thirds.append(
                there.point + miss + dot(miss, inwards) * (unit(there.curvature) - inwards)
            )
        return Circles.through(*thirds)

    def advanced(self, lengths: Floats) -> "Circles":
        """The same circles, from a point that much further along."""
        squared = dot(self.curvature, self.curvature)
        turn = lengths * np.sqrt(squared)
        forward = lengths * np.sinc(turn / np.pi)
        inward = (lengths * np.sinc(turn / (2 * np.pi))) ** 2 / 2
        return Circles(
            self.point + forward * self.tangent + inward * self.curvature,
            np.cos(turn) * self.tangent + forward * self.curvature,
            np.cos(turn) * self.curvature - forward * squared * self.tangent,
        )


def circle_tangent(sooner: Floats, later: Floats) -> Floats:
    """The tangent at the origin of the circle that goes on through these two points.

    Inversion turns that circle into a line, parallel to the tangent.
    """
    return unit(_inverted(sooner) - _inverted(later))


def length_of_arc(chord: Floats, half_turn: Floats) -> Floats:
    """Of the arc over `chord` whose tangents leave it by `half_turn`."""
    length: Floats = norm(chord) / np.sinc(half_turn / np.pi)
    return length


def mismatch(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """About the angle by which each pair fails to be an arc or a line."""
    return norm(mirror(v0, unit(chord)) - v1)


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


def _inverted(offsets: Floats) -> Floats:
    squared = dot(offsets, offsets)
    return offsets / np.where(squared > 0, squared, 1.0)
