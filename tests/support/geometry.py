"""Curves in closed form, and distances that owe nothing to the code under test."""

import numpy as np


def unit(vectors):
    vectors = np.asarray(vectors, dtype=float)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def direction(angles):
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def circle(angles):
    """Points and tangents of the unit circle."""
    angles = np.asarray(angles, dtype=float)
    return direction(angles), direction(angles + np.pi / 2)


def helix(t, pitch=0.5):
    t = np.asarray(t, dtype=float)
    points, tangents = circle(t)
    return np.c_[points, pitch * t], np.c_[tangents, np.full(len(t), pitch)]


def wander(rng, count, dimension=3, wobble=0.4):
    """Points and tangents of a random walk that keeps roughly to its tangents."""
    steps = unit(np.cumsum(rng.normal(size=(count, dimension)), axis=0) / 8 + np.eye(dimension)[0])
    points = np.cumsum(steps * rng.uniform(0.5, 2, (count, 1)), axis=0)
    return points, unit(steps + wobble * rng.normal(size=steps.shape))


def ring(rng, count, dimension=3, wobble=0.2):
    """Points and tangents of a dented circle."""
    angles = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) * 2 * np.pi / count
    points, tangents = (np.pad(part, [(0, 0), (0, dimension - 2)]) for part in circle(angles))
    points = points + wobble / count * rng.normal(size=points.shape)
    return points, unit(tangents + wobble * rng.normal(size=points.shape))


def rotation(rng, dimension):
    return np.linalg.qr(rng.normal(size=(dimension, dimension)))[0]


def distance_to_polyline(targets, vertices, closed=False):
    """The distance of each target from a polyline, by trying every segment."""
    targets, vertices = np.asarray(targets, dtype=float), np.asarray(vertices, dtype=float)
    if closed:
        vertices = np.vstack([vertices, vertices[:1]])
    starts, chords = vertices[:-1], np.diff(vertices, axis=0)
    squares = np.maximum(np.sum(chords**2, axis=1), 1e-300)
    distances = []
    for batch in np.array_split(targets, 1 + len(targets) * len(starts) // 200_000):
        offsets = batch[:, None] - starts
        along = np.clip(np.einsum("ijk,jk->ij", offsets, chords) / squares, 0, 1)
        misses = offsets - along[..., None] * chords
        distances.append(np.sqrt(np.einsum("ijk,ijk->ij", misses, misses).min(axis=1)))
    return np.concatenate(distances)


def sample_bezier(points, left, right, closed, steps=32):
    """A polyline on the Bézier spline with these points and handles."""
    following = np.roll(np.arange(len(points)), -1)
    t = np.arange(steps)[:, None, None] / steps
    samples = (
        (1 - t) ** 3 * points
        + 3 * t * (1 - t) ** 2 * right
        + 3 * t**2 * (1 - t) * left[following]
        + t**3 * points[following]
    )
    samples = samples.swapaxes(0, 1).reshape(-1, points.shape[1])
    return samples if closed else samples[: 1 - steps]


def grid_sketch(rng):
    """Five to nine points that someone snapped to the grid, going on and turning by up to 120°."""
    points, heading = [np.zeros(2)], 0.0
    for _ in range(rng.integers(4, 9)):
        step = np.round(rng.uniform(1, 4) * direction(heading + rng.uniform(-1.6, 1.6)))
        points.append(points[-1] + step)
        heading = np.arctan2(step[1], step[0])
    return np.array(points)
