"""Curves as open runs without corners, which is the form in which the schemes take them."""

from dataclasses import dataclass

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..vectors import Floats, Indices, ranges
from .blocks import Runs
from .scheme import Scheme


@dataclass(frozen=True, eq=False)
class Placement:
    """Where everything will be once the runs are refined and joined again."""

    layout: Layout
    corners: Indices
    run_starts: Indices  # the sample at which each run starts
    lead: Indices  # for each curve, how many samples come before its first run


@dataclass(frozen=True, eq=False)
class Unrolled:
    bundle: Bundle
    runs: Runs
    source: Indices  # the bundle's sample at each place of the runs
    curve: Indices  # the curve of each run
    shift: Indices  # for each curve, the sample at which its first run starts

    @classmethod
    def of(cls, bundle: Bundle, order: int, pinned: bool = True) -> "Unrolled":
        """Unroll closed curves, then cut all curves at their corners.

        A closed curve is continued past its seam for as far as the scheme reaches. If HB-LRm
        finds a corner on it, it is unrolled from there to there instead.
        """
        layout = bundle.layout
        shift = np.where(layout.closed & (order > 1), layout.first_among(bundle.corners), 0)
        pin = np.where(layout.closed, layout.count_in_curves(bundle.corners) > 0, pinned)
        overlap = np.where(layout.closed, np.where(pin, 1, order), 0)

        unrolled = Layout(layout.counts + overlap, np.zeros_like(layout.closed))
        source = layout.walk(shift, overlap)
        cuts = layout.mask(bundle.corners)[source]
        begins = np.flatnonzero((cuts & ~unrolled.is_end) | unrolled.is_start)
        stops = np.flatnonzero((cuts & ~unrolled.is_start) | unrolled.is_end)
        counts, curve = stops - begins + 1, unrolled.curve[begins]
        runs = Runs(
            starts=np.cumsum(counts) - counts,
            counts=counts,
            pin_start=pin[curve] | cuts[begins],
            pin_end=pin[curve] | cuts[stops],
            surplus=np.where(unrolled.is_end[stops], overlap[curve], 1),
        )
        return cls(bundle, runs, source[ranges(begins, counts)], curve, shift)

    def samples(self) -> Floats:
        """A copy of the samples of the runs. Each run ends with the tangent that arrives."""
        bundle, d = self.bundle, self.bundle.dimension
        samples = bundle.samples.take(self.source, axis=1)
        stops = self.runs.starts + self.runs.counts - 1
        samples[d : 2 * d, stops] = bundle.arriving(self.source[stops])
        return samples

    def placement(self, scheme: Scheme, levels: int) -> Placement:
        coarse, sizes = self.bundle.layout, self.runs.count_after(scheme, levels).astype(np.intp)
        layout = Layout(np.bincount(self.curve, weights=sizes).astype(np.intp), coarse.closed)
        lead = scheme.lead_after(self.shift, levels) if self.shift.any() else self.shift
        starts = np.cumsum(sizes) - sizes + lead[self.curve]
        at_corner = coarse.mask(self.bundle.corners)[self.source[self.runs.starts]]
        return Placement(layout, starts[at_corner], starts, lead)
