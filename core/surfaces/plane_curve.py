"""The curve that the samples ask for, drawn in the plane of their development."""

from dataclasses import dataclass

import numpy as np

from ..bundle import Bundle
from ..schemes.average import bezier_average, coordinates_first, has_curve, on_cubic
from ..schemes.scheme import Scheme
from ..schemes.uniform import refine_uniformly
from ..vectors import Floats
from .development import Development, Plane, as_complex, as_rows, heading
from .guide import LEVELS, STEPS
from .landed_spans import LandedSpans
from .strip import Estimator, Strip

_AVERAGE = coordinates_first(bezier_average)
# Tangents that differ by more than this make a corner.
KINK = 1e-4


@dataclass(frozen=True, eq=False)
class PlaneCurve:
    """Samples of each span at equal shares of it, in its own plane, as (steps + 1, spans)."""

    points: Plane
    tangents: Plane

    @classmethod
    def of(cls, spans: LandedSpans, estimator: Estimator, development: Development) -> "PlaneCurve":
        """IHB's curve."""
        chords, straight = development.chords, heading(development.chords)
        tangents = development.in_plane(spans.directions, development.guide.ends)
        tangents = np.where(spans.is_straight, straight, tangents)
        if (spans.firmness < 1).any():
            given = tangents * (spans.firmness > 0.5)
            estimates = Strip.of(spans, development).estimates(estimator, given)
            tangents = heading(estimates + spans.firmness * (tangents - estimates))
        is_admissible = has_curve(as_rows(chords), as_rows(tangents[0]), as_rows(tangents[1]))

        block = np.zeros((4, 2, len(spans)))
        block[:2, 1] = as_rows(chords)
        block[2:] = as_rows(np.where(is_admissible, tangents, straight))
        for _ in range(LEVELS):
            block = Scheme(1, _AVERAGE, 2).step(block, True, True)
        return cls(as_complex(block[:2]), as_complex(block[2:]))

    @property
    def lengths(self) -> Floats:
        lengths: Floats = np.abs(np.diff(self.points, axis=0)).sum(axis=0)
        return lengths

    @property
    def end_tangents(self) -> Plane:
        """As (2, spans)."""
        return np.nan_to_num(self.tangents[[0, -1]], nan=1)

    def smoothed(self, strip: Strip, order: int) -> "PlaneCurve":
        """The curve of HB-LRm, for the samples and tangents at the ends of these spans."""
        leaving, arriving = strip.sides(self.end_tangents)
        corners = strip.corners | (np.abs(leaving - arriving) > KINK)
        # The samples drift along the curve, so each one carries a note of where it is.
        numbers = {"place": np.arange(float(strip.layout.size))}
        rows = as_rows(strip.points), as_rows(leaving), as_rows(arriving)
        coarse = Bundle.build(strip.layout, *rows, corners, numbers)
        fine = refine_uniformly(coarse, Scheme(order, _AVERAGE, 2), LEVELS + 2)

        places = strip.own + np.arange(STEPS + 1)[:, None] / STEPS
        points, tangents = (
            np.interp(places, fine.attributes["place"], as_complex(each))
            for each in (fine.points, fine.tangents)
        )
        tangents[-1] = np.where(corners[strip.own + 1], arriving[strip.own + 1], tangents[-1])
        turned = strip.turned[strip.own]
        return PlaneCurve((points - strip.points[strip.own]) / turned, heading(tangents / turned))

    def at(self, places: Floats) -> Plane:
        """The points at places of a guide."""
        span, shares = places.astype(np.intp) // 2, places % 2
        step = np.minimum(shares * STEPS, STEPS - 1).astype(np.intp)
        p0, p1 = as_rows(self.points[step, span]), as_rows(self.points[step + 1, span])
        v0, v1 = as_rows(self.tangents[step, span]), as_rows(self.tangents[step + 1, span])
        return as_complex(on_cubic(p0, v0, p1, v1, weight=shares * STEPS - step)[0])
