"""The plane in which curves lie, with the axes that DXF gives it."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...vectors import Floats, unit

TOP = np.eye(3)
# Towards Blender's front and right views.
_VIEWS = np.array([[0.0, -1, 0], [1, 0, 0]])


def find_plane(curves: Sequence[Floats], thickness: float) -> Floats | None:
    """Two axes and a normal, as rows, if the (n, 3) points of each curve lie in such a plane."""
    spread = np.concatenate([points - points.mean(axis=0) for points in curves])
    if np.abs(spread[:, 2]).max() <= thickness:
        return TOP
    flat = (normal for normal in _normals(spread) if np.abs(spread @ normal).max() <= thickness)
    return next(map(_axes, flat), None)


def _normals(spread: Floats) -> Iterator[Floats]:
    yield from _VIEWS
    thinnest = np.linalg.svd(spread.T @ spread)[2][2]
    yield thinnest if thinnest[2] >= 0 else -thinnest


def _axes(normal: Floats) -> Floats:
    """The "arbitrary axis algorithm" of the DXF reference."""
    is_level = np.abs(normal[:2]).max() < 1 / 64
    across = unit(np.cross(TOP[1] if is_level else TOP[2], normal))
    return np.array([across, np.cross(normal, across), normal])
