"""Chains of lines and arcs, as DXF has them: points, each with the bulge of the piece after it.

In a plane, points are complex numbers.
"""

from typing import Any, NamedTuple

import numpy as np

from ...vectors import Floats, Mask

# The chord of a longer arc says too little about it.
_LONGEST_ARC = np.radians(359)
# Rounding moves the centre of a quarter circle about this many times as far as its points.
_CENTRE_DRIFT = 4
# Either end of a long arc may be off.
_SWING = 2


class Polyline(NamedTuple):
    points: Floats  # (n, 3), along the `axes` if there are any
    bulges: Floats  # The tangent of a quarter of the turn to the left on the way to the next point.
    closed: bool
    axes: Floats | None  # None unless the curve is plane
    radius: float = 0.0  # of a circle, whose only point is its centre

    @property
    def places(self) -> Any:
        return self.points[:, :2] @ (1, 1j)

    def extremes(self) -> Floats:
        """In space: the points, and those of the arcs that lie furthest along an axis."""
        if self.axes is None:
            return self.points
        outward = self.axes[0] + 1j * self.axes[1]  # each axis of space, as seen in the plane
        outward = np.exp(1j * np.angle(np.append(outward, -outward)))[:, None]
        places, bent = self.places, np.flatnonzero(self.bulges)
        chords = (np.roll(places, -1) - places)[bent]
        to_centres = _to_centres(chords, self.bulges[bent])
        radii = to_centres + np.abs(to_centres) * outward
        # An arc that turns left lies to the right of its chord.
        on_arcs = (places[bent] + radii)[(radii * chords.conj()).imag * self.bulges[bent] < 0]
        more = np.append(on_arcs, places[0] + self.radius * outward)
        rows = np.c_[more.real, more.imag, np.full(len(more), self.points[0, 2])]
        extremes: Floats = np.vstack([self.points, rows]) @ self.axes
        return extremes

    def with_whole_arcs(self, leeway: float, limit: float) -> "Polyline":
        """With the parts of one arc, or of one circle, made one. None moves more than `leeway`.

        An arc whose ends nearly meet swings as they are rounded, and may move up to `limit`.
        """
        if not (self.bulges * np.roll(self.bulges, 1) > 0).any():
            return self
        with np.errstate(divide="ignore", invalid="ignore"):  # Lines have no centre.
            arcs = _BulgedArcs.of(self.places, self.bulges)
            goes_on = arcs.goes_on(leeway)
            if goes_on.all():
                return self._as_circle(arcs, leeway)
            return self._merged(goes_on, leeway, limit) if goes_on.any() else self

    def _as_circle(self, arcs: "_BulgedArcs", leeway: float) -> "Polyline":
        centre = np.average(arcs.centres, weights=arcs.turns**2)
        radii = np.abs(np.append(arcs.starts, arcs.middles) - centre)
        if np.ptp(radii) > 2 * leeway or abs(arcs.turns.sum()) > 3 * np.pi:
            return self
        point = np.array([[centre.real, centre.imag, self.points[0, 2]]])
        return self._replace(points=point, bulges=np.zeros(1), radius=float(radii.mean()))

    def _merged(self, goes_on: Mask, leeway: float, limit: float) -> "Polyline":
        order = np.roll(np.arange(len(goes_on)), -goes_on.argmin())
        arcs, begins = _BulgedArcs.of(self.places[order], self.bulges[order]), ~goes_on[order]
        firsts, run = np.flatnonzero(begins), np.cumsum(begins) - 1
        turns = np.add.reduceat(arcs.turns, firsts)
        halfway = (firsts + np.append(firsts[1:], len(run))) // 2
        wholes = _BulgedArcs.through(arcs.starts[firsts], arcs.middles[halfway])
        own = wholes.take(run)
        misses = np.maximum(own.misses(arcs.starts), own.misses(arcs.middles))
        swing = np.where(np.abs(turns) > np.pi, _SWING / np.abs(np.sin(turns / 2)), 1)
        holds = np.maximum.reduceat(misses, firsts) <= np.minimum(swing * leeway, limit)
        holds &= (np.abs(turns) < _LONGEST_ARC) & (np.bincount(run) > 1)
        kept = np.flatnonzero(begins | ~holds[run])
        bulges = np.tan(np.where(holds[run], own.turns, arcs.turns)[kept] / 4)
        as_before = np.argsort(order[kept])
        return self._replace(points=self.points[order[kept]][as_before], bulges=bulges[as_before])


class _BulgedArcs(NamedTuple):
    starts: Any
    chords: Any
    turns: Floats

    @classmethod
    def of(cls, places: Any, bulges: Floats) -> "_BulgedArcs":
        return cls(places, np.roll(places, -1) - places, 4 * np.arctan(bulges))

    @classmethod
    def through(cls, places: Any, between: Any) -> "_BulgedArcs":
        """From each place to the next, by way of one `between` them."""
        ends = np.roll(places, -1)
        return cls(places, ends - places, 2 * np.angle((ends - between) / (between - places)))

    def take(self, chosen: Any) -> "_BulgedArcs":
        return _BulgedArcs._make(values[chosen] for values in self)

    @property
    def centres(self) -> Any:
        return self.starts + _to_centres(self.chords, np.tan(self.turns / 4))

    @property
    def middles(self) -> Any:
        return self.starts + self.chords * (1 - 1j * np.tan(self.turns / 4)) / 2

    def misses(self, places: Any) -> Floats:
        """How far each of the places is from the circle of its arc."""
        centres = self.centres
        distances: Floats = np.abs(np.abs(places - centres) - np.abs(self.starts - centres))
        return distances

    def goes_on(self, leeway: float) -> Mask:
        """Whether each continues the one before. Shallow arcs tell their centres badly."""
        before = self.take(np.arange(len(self.turns)) - 1)
        both = _BulgedArcs(before.starts, before.chords + self.chords, before.turns + self.turns)
        misses = np.max([both.misses(p) for p in (before.middles, self.starts, self.middles)], 0)
        is_concentric = np.abs(self.centres - before.centres) <= _CENTRE_DRIFT * leeway
        found: Mask = (self.turns * before.turns > 0) & (is_concentric | (misses <= leeway))
        return found


def _to_centres(chords: Any, bulges: Floats) -> Any:
    """From the starts of arcs."""
    return chords * (0.5 + 0.25j * (1 / bulges - bulges))
