"""Points inside quads and triangles whose edges are curves.

Arrays have the shape (3, …, faces). Each side runs from its corner to the following one.
"""

from typing import NamedTuple

import numpy as np

from ..schemes.between import on_curve, shares
from ..vectors import Floats, Indices, dot, norm, reject, unit
from .fans import DISTINCT
from .geometry import carry, cross
from .surface import FLAT


class Side(NamedTuple):
    """One side of many faces: its start, its cuts and its end, as (3, cuts + 2, faces)."""

    points: Floats
    tangents: Floats

    def reversed(self) -> "Side":
        return Side(self.points[:, ::-1], -self.tangents[:, ::-1])

    @property
    def chord(self) -> Floats:
        return self.points[:, -1] - self.points[:, 0]

    def spread(self, first: Floats, last: Floats) -> Floats:
        """Vectors at the two ends, carried to each cut and blended there."""
        points, tangents = self.points[:, 1:-1], self.tangents[:, 1:-1]
        early, late = (
            carry(
                vector[:, None], self.tangents[:, [end]], points - self.points[:, [end]], tangents
            )
            for vector, end in ((first, 0), (last, -1))
        )
        return early + shares(points.shape[1])[:, None] * (late - early)


def fill_quads(bottom: Side, right: Side, top: Side, left: Side) -> Floats:
    """The (3, cuts², faces) inner points, in columns from the left, each from the bottom.

    Columns and rows each give a surface, and on a surface of revolution the same one. Near a side,
    the curves that cross it count most, so that the neighbouring face goes on without a crease.
    """
    top, left = top.reversed(), left.reversed()
    columns = _span(bottom, top, left, right).swapaxes(1, 2)
    rows = _span(left, right, bottom, top)
    share = shares(columns.shape[1])
    depth = share * (1 - share)
    points = rows + (depth[:, None] / (depth + depth[:, None]))[..., None] * (columns - rows)
    return points.reshape(3, len(share) ** 2, points.shape[-1])


def _span(start: Side, end: Side, first: Side, last: Side) -> Floats:
    """Curves between the cuts of two opposite sides, which change from `first` into `last`."""
    # Weighted by length, the directions of two straight sides blend into those of the chords.
    leaving, arriving = (
        unit(side.spread(*(rail.tangents[:, at] * norm(rail.chord) for rail in (first, last))))
        for side, at in ((start, 0), (end, -1))
    )
    pair = (start.points[:, 1:-1], leaving, end.points[:, 1:-1], arriving)
    p0, v0, p1, v1 = (each[:, None] for each in pair)
    return on_curve(p0, v0, p1, v1, shares(leaving.shape[1])[:, None, None])[0]


def triangle_steps(cuts: int) -> Indices:
    """The barycentric coordinates of the inner points, times cuts + 1, as (3, n).

    They are in rows from the last corner to the first side, each in the direction of that side.
    """
    row, place = np.tril_indices(cuts, -1)
    return np.array([row - place, place + 1, cuts - row])


def fill_triangles(sides: list[Side], face_normals: Floats) -> Floats:
    """The inner points at `triangle_steps`, as (3, n, faces).

    Each lies on three rows, one along each side, whose curves follow the normals at their ends.
    """
    count = sides[0].points.shape[1] - 1
    steps = triangle_steps(count - 1)
    if not steps.size:
        return np.empty((3, 0, face_normals.shape[1]))
    at_corners = [_corner_normals(sides[k - 1], sides[k], face_normals) for k in range(3)]
    at_cuts = [unit(side.spread(at_corners[k], at_corners[k - 2])) for k, side in enumerate(sides)]

    rows = []
    for corner in range(3):
        own, following, preceding = np.roll(steps, -corner, axis=0)
        start, n0 = sides[corner].points[:, count - own], at_cuts[corner][:, count - own - 1]
        end, n1 = sides[corner - 1].points[:, own], at_cuts[corner - 1][:, own - 1]
        share = (preceding / (following + preceding))[:, None]
        v0, v1 = (unit(reject(end - start, normal)) for normal in (n0, n1))
        point, tangent = on_curve(start, v0, end, v1, share)
        rows.append((point, unit(reject(n0 + share * (n1 - n0), tangent))))
    on_rows, normals = np.stack(rows, axis=2)
    points = _blend(on_rows, normals, steps[..., None] / count)

    # Between two straight sides a triangle is part of a cone.
    is_straight = [norm(s.tangents - unit(s.chord)[:, None]).max(axis=0) < FLAT for s in sides]
    for corner in range(3):
        own, following, preceding = np.roll(steps, -corner, axis=0)[..., None]
        cones = is_straight[corner] & is_straight[corner - 1]
        base, turn = (each[:, None, :, cones] for each in sides[corner - 2])
        ends = (base[:, :, 0], turn[:, :, 0], base[:, :, -1], turn[:, :, -1])
        feet, _ = on_curve(*ends, preceding / (following + preceding))
        points[..., cones] = feet + own / count * (sides[corner].points[:, :1, cones] - feet)
    return points


def _corner_normals(before: Side, after: Side, face_normals: Floats) -> Floats:
    """Square to both sides. Where those run on as one, or twist the face, its own normal."""
    arriving, leaving = before.tangents[:, -1], after.tangents[:, 0]
    normals = cross(arriving, leaving)
    sine, agreement = norm(normals), dot(normals, face_normals)
    is_clear = sine > np.where(dot(arriving, leaving) > 0, DISTINCT, FLAT)
    is_clear &= abs(agreement) > sine / 2
    return np.where(is_clear, unit(normals * np.sign(agreement)), face_normals)


def _blend(points: Floats, normals: Floats, weights: Floats) -> Floats:
    """The mean over the second axis, lifted back onto the sphere or cylinder that they share."""
    mean, normal = (weights * points).sum(axis=1), unit((weights * normals).sum(axis=1))
    halfway = normals + normal[:, None]
    height = (weights * dot(points - mean[:, None], halfway)).sum(axis=0)
    slant = (weights * dot(normal[:, None], halfway)).sum(axis=0)
    lifted: Floats = mean + height / np.maximum(slant, 1) * normal
    return lifted
