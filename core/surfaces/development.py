"""The development of a guide: its trace in a plane on which the ground is rolled along it.

That keeps lengths, and bending within the surface. Points of the plane are complex numbers.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..meshes.directions import cross
from ..vectors import Floats, Indices, dot, norm, perpendicular, unit
from .ground import mean_normals, ramp, tipped
from .guide import Guide

Plane = NDArray[np.complex128]

# Half the turn of a step, in radians, from where it is taken for an arc to where it is an edge.
_ARC, _EDGE = 0.35, 0.45
# The tent over a step that folds right back would have no end.
_SHARPEST = 1.3


def as_rows(numbers: Plane) -> Floats:
    return np.array([numbers.real, numbers.imag])


def as_complex(rows: Floats) -> Plane:
    numbers: Plane = rows[0] + 1j * rows[1]
    return numbers


def heading(numbers: Plane) -> Plane:
    headings: Plane = np.exp(1j * np.angle(numbers))
    return headings


@dataclass(frozen=True, eq=False)
class Development:
    """Each span has a plane of its own, and starts at its origin."""

    guide: Guide
    trace: Plane
    axes: Plane  # for each point, the plane's two axes in space, as x + iy

    @classmethod
    def of(cls, guide: Guide) -> "Development":
        normals = guide.normals
        before, after = normals[:, :-1], normals[:, 1:]
        axes, middle = rolled_frames(normals), mean_normals(before, after)
        ways = tipped(_ways(np.diff(guide.points), before, after, middle), middle, before)
        trace = np.append(0, np.cumsum((ways * axes[:, :-1]).sum(axis=0) * (guide.shares[:-1] < 1)))
        return cls(guide, trace - trace[guide.firsts][guide.span], axes)

    @property
    def chords(self) -> Plane:
        return self.trace[self.guide.lasts]

    def in_plane(self, vectors: Floats, points: Indices) -> Plane:
        """Vectors along the ground at some of the guide's points."""
        flat: Plane = (vectors * self.axes[:, points]).sum(axis=0)
        return flat

    def in_space(self, vectors: Plane, points: Indices) -> Floats:
        return (vectors.conj() * self.axes[:, points]).real


def rolled_frames(normals: Floats) -> Plane:
    """Two axes across each of the (3, n) unit vectors, as x + iy, that never twist about them."""
    east = perpendicular(normals)  # Any frames will do to measure the twist.
    frames = east + 1j * cross(normals, east)
    carried = tipped(east[:, :-1], normals[:, :-1], normals[:, 1:])
    twists = np.angle((carried * frames[:, 1:]).sum(axis=0))
    untwisted: Plane = frames * np.exp(-1j * np.append(0, np.cumsum(twists)))
    return untwisted


def _ways(chords: Floats, before: Floats, after: Floats, middle: Floats) -> Floats:
    """Steps laid flat across their `middle` normals: a chord is short of the way over a bend."""
    change = after - before
    half_turn = np.minimum(np.arcsin(np.minimum(norm(change) / 2, 1)), _SHARPEST)
    over_arc, over_edge = 1 / np.sinc(half_turn / np.pi), 1 / np.cos(half_turn)
    stretch = over_arc + ramp(half_turn, _ARC, _EDGE) * (over_edge - over_arc)
    across = unit(change)
    return chords + (stretch - 1) * dot(chords, across) * across - dot(chords, middle) * middle
