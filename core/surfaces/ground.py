"""A surface that is known only by its nearest points, and short moves along it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import validation
from ..errors import HermiteError
from ..vectors import Floats, dot, norm, perpendicular, reject, unit

# For (k, 3) points, the nearest points of a surface and its normals there.
Closest = Callable[[Floats], tuple[ArrayLike, ArrayLike]]

# Normals whose product is below this, about 105° apart, may be the two sides of a wall.
OPPOSED = -0.25
# In a hollow, each wall pushes a lifted point towards the other. This many pushes clear both.
_PUSHES, _CLEAR = 6, 0.99
# A step that loses more than this share of its length has met an edge.
_BLOCKED = 0.3


def ramp(values: Floats, start: float, stop: float) -> Floats:
    """From 0 to 1 without a step, so that the curve does not jump while a point is dragged."""
    return np.minimum(np.maximum((values - start) / (stop - start), 0), 1)


def tipped(vectors: Floats, normals: Floats, new_normals: Floats) -> Floats:
    """Vectors along the surface, turned by the least rotation from one normal to another."""
    lean = dot(vectors, new_normals) / np.maximum(1 + dot(normals, new_normals), 1e-9)
    return vectors - lean * (normals + new_normals)


def mean_normals(first: Floats, second: Floats) -> Floats:
    """Half way between unit vectors, or any way round if they are opposite."""
    total = first + second
    if (opposite := norm(total) < 1e-6).any():
        total[:, opposite] = perpendicular(first[:, opposite])
    return unit(total)


@dataclass(frozen=True)
class Ground:
    """What a curve lies on: a surface, or the layer at `offset` above it."""

    closest: Closest
    offset: float = 0.0

    def land(self, points: Floats) -> tuple[Floats, Floats]:
        """The nearest places to (3, k) points, and the normals there."""
        feet, normals = self.feet(points)
        if not self.offset:
            return feet, normals
        height = abs(self.offset)
        points, normals = self._lifted(points, feet, normals)
        moved = np.arange(points.shape[1])
        for _ in range(_PUSHES):
            feet, upwards = self.feet(points[:, moved])
            is_low = norm(points[:, moved] - feet) < _CLEAR * height
            moved = moved[is_low]
            if not moved.size:
                break
            points[:, moved], normals[:, moved] = self._lifted(
                points[:, moved], feet[:, is_low], upwards[:, is_low]
            )
        return points, normals

    def land_on_side(self, points: Floats, sides: Floats, reach: Floats) -> tuple[Floats, Floats]:
        """As `land`, but a point that comes out behind a wall tries again from `reach` higher."""
        places, normals = self.land(points)
        behind = np.flatnonzero(dot(normals, sides) < OPPOSED)
        if behind.size:
            higher = (points + reach * sides)[:, behind]
            places[:, behind], normals[:, behind] = self.land(higher)
        return places, normals

    def walk(self, points: Floats, normals: Floats, steps: Floats) -> tuple[Floats, Floats]:
        """Take short steps along the ground, which go on round a sharp edge."""
        lengths = norm(steps)
        places, new_normals = self.land_on_side(points + steps, normals, lengths)
        lost = norm(reject(points + steps - places, normals))
        blocked = np.flatnonzero(lost > _BLOCKED * lengths)
        if blocked.size:
            # The way goes on up a wall or down a cliff, unless the surface ends here.
            count, rest = len(blocked), (lost * normals)[:, blocked]
            edges = np.tile(places[:, blocked], 2)
            beyond, their_normals = self.land(edges + np.hstack([rest, -rest]))
            progress = norm(beyond - edges).reshape(2, count)
            goes_on = progress.max(axis=0) > (1 - _BLOCKED) * lost[blocked]
            better = (progress.argmax(axis=0) * count + np.arange(count))[goes_on]
            places[:, blocked[goes_on]] = beyond[:, better]
            new_normals[:, blocked[goes_on]] = their_normals[:, better]
        return places, new_normals

    def feet(self, points: Floats) -> tuple[Floats, Floats]:
        """The nearest points of the surface itself, with normals on the side of the offset."""
        answer = self.closest(points.T.copy())
        if not isinstance(answer, tuple | list) or len(answer) != 2:
            raise HermiteError("closest must return two arrays: points and normals")
        feet, normals = (validation.real_array(each, "what closest returns").T for each in answer)
        if not feet.shape == normals.shape == points.shape:
            raise HermiteError(
                f"closest must return points and normals of shape {points.T.shape}, "
                f"not {feet.T.shape} and {normals.T.shape}"
            )
        sizes = norm(normals)
        is_usable = np.isfinite(norm(feet) + sizes) & (sizes > 0)
        if not is_usable.all():
            place = ", ".join(f"{x:g}" for x in points[:, is_usable.argmin()])
            raise HermiteError(f"closest gives no finite point and normal for ({place})")
        return feet, normals / (-sizes if self.offset < 0 else sizes)

    def _lifted(self, points: Floats, feet: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """Away from the feet, and so round a sharp edge. From within, along the normal."""
        height, away = abs(self.offset), points - feet
        is_above = (norm(away) > 1e-2 * height) & (dot(unit(away), normals) > OPPOSED)
        upwards = np.where(is_above, unit(away), normals)
        # Over a facet the smooth normal is the better one, but beside an edge it is no normal.
        at_edge = ramp(dot(upwards, normals), 0.95, 0.8)
        return feet + height * upwards, unit(normals + at_edge * (upwards - normals))
