"""The planes of a curve's spans joined into one, in which its tangents can be estimated."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..estimation.relaxation import Known
from ..estimation.sketch import sketch
from ..estimation.tangents import estimate_tangents
from ..features.corners import MARKED_ONLY, SKETCHED
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, ranges
from .development import Development, Plane, as_complex, as_rows, heading
from .landed_spans import LandedSpans

# A closed curve is continued by this many samples each way: as far as an estimate looks.
_OVERLAP = 48


class Estimator(NamedTuple):
    """How the tangents that were not given are found."""

    method: str = "sketch"  # as `from_points` takes it
    guesses_corners: bool = True  # in a sketch

    def __call__(self, strip: "Strip", known: Known | None) -> tuple[Floats, Floats]:
        polygon = as_rows(strip.points), strip.layout, strip.corners
        # No development is exact enough for "auto" to recognise its lines and arcs.
        if self.method in ("sketch", "auto"):
            return sketch(*polygon, SKETCHED if self.guesses_corners else MARKED_ONLY, known)[:2]
        return estimate_tangents(*polygon, self.method)


@dataclass(frozen=True, eq=False)
class Strip:
    """The developed samples, as open curves.

    Once round a closed curve, the plane comes back turned and shifted. So its spans are repeated.
    """

    layout: Layout
    points: Plane
    corners: Mask
    span: Indices  # the span that follows each point
    turned: Plane  # from the plane of that span to the strip's
    own: Indices  # the point at which each span starts, apart from its repeats
    rings: Indices  # the spans of closed curves that have two samples and no corner

    @classmethod
    def of(cls, spans: LandedSpans, development: Development) -> "Strip":
        curves, guide = spans.layout, development.guide
        counts, overlap = curves.counts - ~curves.closed, _OVERLAP * curves.closed
        layout = Layout.of(counts + 2 * overlap + 1, np.zeros_like(curves.closed))
        places = ranges(-overlap, layout.counts) % counts[layout.curve]
        span = (np.cumsum(counts) - counts)[layout.curve] + places

        arriving, leaving = guide.lasts[span[:-1]], guide.firsts[span[1:]]
        joints = development.in_plane(development.axes[:, arriving].real, leaving)
        turned = np.exp(-1j * np.append(0, np.cumsum(np.angle(joints))))
        points = np.append(0, np.cumsum((development.chords[span] * turned * ~layout.is_end)[:-1]))
        corners = spans.corners[curves.pairs[0]][span] & ~layout.is_start & ~layout.is_end

        has_corner = np.logical_or.reduceat(spans.corners, curves.firsts)
        is_ring = curves.closed & (curves.counts == 2) & ~has_corner
        own, rings = ranges(layout.firsts + overlap, counts), np.flatnonzero(is_ring.repeat(counts))
        return cls(layout, points, corners, span, turned, own, rings)

    def sides(self, at_ends: Plane) -> Plane:
        """From directions at the (2, spans) ends, those that leave and reach each point."""
        leaving, arriving = at_ends[:, self.span] * self.turned
        return np.array([leaving, np.roll(arriving, 1)])

    def estimates(self, estimator: Estimator, given: Plane) -> Plane:
        """The tangents at the (2, spans) ends, beside the `given` ones, which are 0 elsewhere."""
        sides, known = self.sides(given), None
        sides[1, self.layout.firsts] = sides[0, self.layout.firsts]
        sides[0, self.layout.lasts] = sides[1, self.layout.lasts]
        if sides.any():
            known = Known(sides != 0, as_rows(sides))
        leaving, arriving = map(as_complex, estimator(self, known))
        tangents = np.array([leaving[self.own], arriving[self.own + 1]])
        if self.rings.size:  # Two points can only be closed by a circle, which repeats do not show.
            around = self.own[self.rings] + np.arange(-1, 2)[:, None]
            before, chord, after = np.diff(self.points)[around]
            left_turns = np.angle([chord / before, after / chord]) % (2 * np.pi)
            tangents[:, self.rings] = heading(chord) * np.exp([[-0.5j], [0.5j]] * left_turns)
        estimates: Plane = tangents / self.turned[self.own]
        return estimates
