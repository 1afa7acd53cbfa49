"""Distances between long polylines."""

import numpy as np
from scipy.spatial import cKDTree


def distance_to_dense_polyline(targets, vertices, closed=False):
    """The distance of each target from the segments at its nearest vertices.

    That is never less than the distance from the whole polyline.
    """
    if closed:
        vertices = np.vstack([vertices, vertices[:1]])
    nearest = cKDTree(vertices).query(targets, k=min(8, len(vertices)))[1]
    segments = np.hstack([nearest - 1, nearest]).clip(0, len(vertices) - 2)
    chords = vertices[segments + 1] - vertices[segments]
    offsets = targets[:, None] - vertices[segments]
    squares = np.maximum(np.sum(chords**2, axis=2), 1e-300)
    along = np.clip(np.sum(offsets * chords, axis=2) / squares, 0, 1)
    return np.linalg.norm(offsets - along[..., None] * chords, axis=2).min(axis=1)


def hausdorff(first, second):
    """Between two open polylines, measured from the vertices of each."""
    return max(
        distance_to_dense_polyline(first, second).max(),
        distance_to_dense_polyline(second, first).max(),
    )


def rms(distances):
    return np.sqrt(np.mean(np.square(distances)))


def geometric_mean(values):
    return np.exp(np.mean(np.log(values)))
