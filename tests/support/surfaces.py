"""Surfaces to lay curves on: as functions in closed form, and as meshes."""

import numpy as np

from .geometry import unit


def sphere(points):
    normals = unit(points)
    return normals, normals


def cylinder(points):
    normals = unit(points * [1, 1, 0])
    return normals + points * [0, 0, 1], normals


def plane(points):
    return points * [1, 1, 0], np.tile([0.0, 0.0, 1.0], (len(points), 1))


def box(*halves):
    """A solid box about the origin."""

    def closest(points):
        rows, axis = np.arange(len(points)), (np.abs(points) - halves).argmax(axis=1)
        normals = np.zeros_like(points)
        normals[rows, axis] = np.copysign(1, points[rows, axis])
        return np.where(
            normals, normals * halves, np.clip(points, -np.array(halves), halves)
        ), normals

    return closest


def slotted(points):
    """The `plane` without a slot, which is 0.4 wide and comes up the y axis as far as 1.5."""
    flat, normals = plane(points)
    to_side, to_end = 0.2 - np.abs(flat[:, 0]), 1.5 - flat[:, 1]
    is_over_slot = (to_side > 0) & (to_end > 0)
    flat[:, 0] += np.copysign(to_side, flat[:, 0]) * (is_over_slot & (to_side < to_end))
    flat[:, 1] += to_end * (is_over_slot & (to_side >= to_end))
    return flat, normals


def figure(points):
    """A body with two thin arms, each a capsule."""
    starts = np.array([(0, 0, -0.5), (0, 0, 0.3), (0, 0, 0.3)])
    axes = np.array([(0, 0, 1), (1.2, 0, -0.9), (-0.9, 0.6, 0.6)])
    radii = np.array([0.4, 0.07, 0.05])
    shares = ((points[:, None] - starts) * axes).sum(axis=2) / (axes**2).sum(axis=1)
    centres = starts + shares.clip(0, 1)[..., None] * axes
    part = (np.linalg.norm(points[:, None] - centres, axis=2) - radii).argmin(axis=1)
    centres = centres[np.arange(len(points)), part]
    normals = unit(points - centres + 1e-12)
    return centres + radii[part, None] * normals, normals


def rolled_up(points):
    """Points of the plane on the `cylinder`."""
    around, up = np.transpose(points)
    return np.column_stack([np.cos(around), np.sin(around), up])


def along(points, closed=False, steps=8):
    """Points on a polyline, its own and some between."""
    points = np.vstack([points, points[:1]]) if closed else np.asarray(points)
    shares = np.arange(steps)[:, None, None] / steps
    return (points[:-1] + shares * np.diff(points, axis=0)).swapaxes(0, 1).reshape(-1, 3)


def clearance(points, closest, closed=False):
    """The furthest that a polyline is from a surface."""
    dense = along(points, closed)
    return np.linalg.norm(closest(dense)[0] - dense, axis=1).max()
