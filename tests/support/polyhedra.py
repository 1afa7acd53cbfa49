"""Meshes as plain lists, which need no Blender."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np


class Polyhedron(NamedTuple):
    points: np.ndarray  # (n, 3)
    faces: list

    def triangulated(self):
        fans = [(f[0], f[k], f[k + 1]) for f in self.faces for k in range(1, len(f) - 1)]
        return self._replace(faces=fans)

    def split(self):
        """Every face with vertices of its own."""
        starts = np.cumsum([0, *map(len, self.faces)])
        faces = [tuple(range(start, stop)) for start, stop in pairwise(starts)]
        return Polyhedron(self.at_corners(), faces)

    def joined(self, other):
        faces = [tuple(len(self.points) + k for k in face) for face in other.faces]
        return Polyhedron(np.vstack([self.points, other.points]), self.faces + faces)

    def moved(self, offset):
        return self._replace(points=self.points + offset)

    def at_corners(self):
        return self.points[np.concatenate(self.faces)]

    def flat_normals(self):
        """Of each corner."""
        rims = (self.points[list(face)] for face in self.faces)
        areas = np.array([np.cross(rim, np.roll(rim, -1, axis=0)).sum(axis=0) for rim in rims])
        return np.repeat(normalised(areas), [len(face) for face in self.faces], axis=0)


def normalised(vectors):
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def radii(points):
    return np.hypot(points[:, 0], points[:, 1])


def stacked(rings, caps=True):
    """Closed rings of equally many points, joined by quads."""
    number = np.arange(len(rings) * len(rings[0])).reshape(len(rings), -1)
    beside = np.roll(number, -1, axis=1)
    quads = np.stack([number[:-1], beside[:-1], beside[1:], number[1:]], axis=-1).reshape(-1, 4)
    lids = [tuple(number[0, ::-1].tolist()), tuple(number[-1].tolist())] if caps else []
    return Polyhedron(np.vstack(rings).astype(float), [*map(tuple, quads.tolist()), *lids])


def lathe(profile, sides, caps=True, twist=0):
    """The (radius, height) pairs turned about z. Each ring is `twist` of a side further round."""
    rings = []
    for number, (radius, height) in enumerate(profile):
        angles = 2 * np.pi * (np.arange(sides) + twist * number) / sides
        rings.append(np.c_[radius * np.cos(angles), radius * np.sin(angles), [height] * sides])
    return stacked(rings, caps)


def prism(outline, depth=1):
    return stacked([np.c_[outline, [height] * len(outline)] for height in (0, depth)])


def rounded_rectangle(half_sizes, radius, segments):
    return [
        (np.subtract(half_sizes, radius) * signs + radius * np.array([np.cos(a), np.sin(a)]))
        for quarter, signs in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)])
        for a in np.linspace(quarter, quarter + 1, segments + 1) * np.pi / 2
    ]


def thin_wall():
    """A bent sheet, whose inner side would be curved through its outer one."""
    return prism([(0, 0), (4, 0), (4, 0.1), (2, 0.1), (0.1, 2), (0.1, 4), (0, 4)])
