"""Curves in closed form."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy import cos, pi, sin

from hermite_curves import core


@dataclass(frozen=True)
class Curve:
    coordinates: Callable
    stop: float  # the parameter runs from 0 to here
    closed: bool = False

    def points(self, t):
        return np.stack(self.coordinates(t), axis=-1)

    def tangents(self, t):
        """By a complex step, which is exact to rounding."""
        derivatives = self.points(t + 1e-30j).imag * 1e30
        return derivatives / np.linalg.norm(derivatives, axis=-1, keepdims=True)

    def data(self, t):
        return core.HermiteData(self.points(t), self.tangents(t), self.closed)

    def dense(self, count=20_000):
        return self.points(np.linspace(0, self.stop, count))

    def uneven(self, gaps, rng):
        """Parameters whose gaps differ by up to a factor of three."""
        t = np.append(0, np.cumsum(rng.uniform(1, 3, gaps)))
        return (t * self.stop / t[-1])[: -1 if self.closed else None]


CIRCLE = Curve(lambda t: (cos(t), sin(t)), 2 * pi, closed=True)
ELLIPSE = Curve(lambda t: (2 * cos(t), sin(t)), 2 * pi, closed=True)
HELIX = Curve(lambda t: (cos(t), sin(t), t / 4), 4 * pi)
TREFOIL = Curve(
    lambda t: (sin(t) + 2 * sin(2 * t), cos(t) - 2 * cos(2 * t), -sin(3 * t)), 2 * pi, closed=True
)
SPIRAL_2D = Curve(lambda t: (t * cos(t), t * sin(t)), 10 * pi)
SPIRAL_3D = Curve(lambda t: (5 * t * cos(t), 5 * t * sin(t), 5 * t), 10 * pi)


def sine(stop):
    return Curve(lambda t: (t, sin(t)), stop)
