"""Measuring what Draw and Connect make, in the world."""

import bpy
import numpy as np
from numpy.testing import assert_allclose

from .geometry import unit
from .scene import points_of


def add_box(location):
    bpy.ops.mesh.primitive_cube_add(location=location)
    return bpy.context.active_object


def results():
    return [
        obj for obj in bpy.data.objects if obj.is_property_set("hermite") and obj.hermite.version
    ]


def made_by(operator, **settings):
    before = results()
    assert operator(**settings) == {"FINISHED"}
    (result,) = set(results()) - set(before)
    return result


def line_of(result):
    """The middle line of a poly result."""
    bpy.context.view_layer.update()
    world = np.array(result.matrix_world)
    return points_of(result) @ world[:3, :3].T + world[:3, 3]


def summed(line):
    return np.linalg.norm(np.diff(line, axis=0), axis=1).sum()


def assert_ends(result, start, end, within=1e-4):
    """Each is a point, and the direction in which the curve goes away from it."""
    line = line_of(result)
    for (point, direction), own in zip((start, end), (line, line[::-1]), strict=True):
        assert_allclose(own[0], point, atol=within)
        # A chord leans by half of what it turns.
        leaving = unit(1.5 * unit(own[1] - own[0]) - 0.5 * unit(own[2] - own[1]))
        assert_allclose(leaving, direction, atol=0.06)


def bends_of(result):
    """The angle and the radius of each bend between straight runs."""
    chords = np.diff(line_of(result), axis=0)
    turns = np.linalg.norm(np.diff(unit(chords), axis=0), axis=1)
    edges = np.flatnonzero(np.diff(turns > 1e-3, prepend=False, append=False)).reshape(-1, 2)
    angles = [turns[first:last].sum() for first, last in edges]
    lengths = [np.linalg.norm(chords[first + 1 : last], axis=1).sum() for first, last in edges]
    return [(angle, length / angle) for angle, length in zip(angles, lengths, strict=True)]
