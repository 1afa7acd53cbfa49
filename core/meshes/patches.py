"""Points inside quads and triangles whose edges are curves.

Arrays have the shape (3, …, faces). Each side runs from its corner to the following one.
"""

from typing import NamedTuple

import numpy as np

from ..schemes.between import on_curve, shares
from ..vectors import Floats, Indices, Mask, dot, norm, reject, unit
from .cutting import triangle_steps
from .directions import carry, cross
from .fans import DISTINCT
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

    @property
    def is_straight(self) -> Mask:
        is_straight: Mask = norm(self.tangents - unit(self.chord)[:, None]).max(axis=0) < FLAT
        return is_straight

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


def fill_triangles(sides: list[Side], face_normals: Floats) -> Floats:
    """The inner points at `triangle_steps`, as (3, n, faces).

    Each lies on three rows, one along each side, whose curves follow the normals at their ends.
    """
    cuts = sides[0].points.shape[1] - 2
    steps = triangle_steps(cuts)
    if not steps.size:
        return np.empty((3, 0, face_normals.shape[1]))
    at_corners = [_corner_normals(sides[k - 1], sides[k], face_normals) for k in range(3)]
    at_cuts = [unit(side.spread(at_corners[k], at_corners[k - 2])) for k, side in enumerate(sides)]
    rows = [_on_rows(sides, at_cuts, corner, steps) for corner in range(3)]
    on_rows, normals = np.stack(rows, axis=2)
    points = _blend(on_rows, normals, steps[..., None] / (cuts + 1))

    # Between two straight sides a triangle is part of a cone.
    is_straight = [side.is_straight for side in sides]
    for tip in range(3):
        cones = is_straight[tip] & is_straight[tip - 1]
        points[..., cones] = _on_cones(sides, tip, steps, cones)
    return points


def _on_rows(
    sides: list[Side], normals_at_cuts: list[Floats], corner: int, steps: Indices
) -> tuple[Floats, Floats]:
    """The inner points and their normals, on the rows that join the two sides of one corner."""
    own, following, preceding = np.roll(steps, -corner, axis=0)
    leaving_cut, arriving_cut = following + preceding, own
    start = sides[corner].points[:, leaving_cut]
    end = sides[corner - 1].points[:, arriving_cut]
    start_normal = normals_at_cuts[corner][:, leaving_cut - 1]
    end_normal = normals_at_cuts[corner - 1][:, arriving_cut - 1]

    share = (preceding / (following + preceding))[:, None]
    leaving, arriving = (unit(reject(end - start, normal)) for normal in (start_normal, end_normal))
    point, tangent = on_curve(start, leaving, end, arriving, share)
    return point, unit(reject(start_normal + share * (end_normal - start_normal), tangent))


def _on_cones(sides: list[Side], tip: int, steps: Indices, chosen: Mask) -> Floats:
    """The inner points of the chosen faces, on the lines from one corner to the side opposite."""
    own, following, preceding = np.roll(steps, -tip, axis=0)[..., None]
    base, tangents = (each[:, None, :, chosen] for each in sides[tip - 2])
    ends = (base[:, :, 0], tangents[:, :, 0], base[:, :, -1], tangents[:, :, -1])
    feet, _ = on_curve(*ends, preceding / (following + preceding))
    height = own / (own + following + preceding)
    points: Floats = feet + height * (sides[tip].points[:, :1, chosen] - feet)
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
