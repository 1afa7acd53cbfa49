"""Curves after some levels of HB-LRm, a few stretches at a time: all might not fit in memory."""

from dataclasses import dataclass

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..schemes.blocks import Runs, refine_runs
from ..schemes.scheme import Scheme
from ..schemes.unrolling import Placement, Unrolled
from ..vectors import Floats, Indices, ranges


@dataclass(frozen=True, eq=False)
class Stretches:
    """The refined curves, cut at anchors: the samples that stand for the given ones.

    Each anchor starts a stretch. That of an open end has no length.
    """

    unrolled: Unrolled
    coarse: Floats  # the samples of its runs
    scheme: Scheme
    levels: int
    layout: Layout  # of the anchors
    corners: Indices  # among the anchors
    run: Indices
    start: Indices  # within the refined run
    length: Indices

    @classmethod
    def of(cls, bundle: Bundle, scheme: Scheme, levels: int) -> "Stretches":
        unrolled = Unrolled.of(bundle, scheme.order)
        placement = unrolled.placement(scheme, levels)
        fine, anchors = placement.layout, _counterparts(bundle, placement)
        curve = np.searchsorted(fine.firsts, anchors, side="right") - 1
        layout = Layout(np.bincount(curve), fine.closed)
        # What comes before the first corner of a closed curve is the end of its last run.
        leads = anchors < (fine.firsts + placement.lead)[curve]
        run = np.searchsorted(placement.run_starts, anchors, side="right") - 1
        run[leads] = np.searchsorted(unrolled.curve, curve[leads], side="right") - 1
        start = anchors + leads * fine.counts[curve] - placement.run_starts[run]
        length = np.diff(anchors, append=fine.size) - layout.is_end
        corners = np.searchsorted(anchors, placement.corners)
        return cls(
            unrolled, unrolled.samples(), scheme, levels, layout, corners, run, start, length
        )

    def refined(self, chosen: slice) -> tuple[Bundle, Indices]:
        """Open curves that hold these stretches, and the sample at which each stretch starts."""
        run, start, length = self.run[chosen], self.start[chosen], self.length[chosen]
        goes_on = (run[1:] == run[:-1]) & (start[1:] == (start + length)[:-1])
        first = np.flatnonzero(np.append(True, ~goes_on))
        counts = np.add.reduceat(length, first) + 1
        windows, offsets = self._windows(run[first], start[first], start[first] + counts - 1)
        samples = refine_runs(self.coarse, windows, self.scheme, self.levels)
        begins = windows.refined(self.scheme, self.levels).starts + start[first] - offsets
        parts = self.unrolled.bundle.resampled(
            layout=Layout(counts, np.zeros(len(counts), dtype=bool)),
            samples=samples.take(ranges(begins, counts), axis=1),
            corners=self.corners[:0],
            incoming=self.unrolled.bundle.incoming[:, :0],
        )
        return parts, np.cumsum(length) - length + np.append(0, np.cumsum(~goes_on))

    def _windows(self, run: Indices, first: Indices, last: Indices) -> tuple[Runs, Indices]:
        """The coarse samples that give these refined ones, and the first one that they give."""
        runs, order, levels = self.unrolled.runs[run], self.scheme.order, self.levels
        # A pinned start keeps this many samples that a free one loses.
        kept = runs.pin_start * ((order - 1) // 2 * (2**levels - 1))
        low = np.minimum((first - kept) >> levels, runs.counts - order - 1)
        high = np.maximum(((last - kept) >> levels), 0) + order + 1
        # A window that comes near an end takes it in, since pinning reaches two samples.
        low, high = np.where(low < 2, 0, low), np.where(high > runs.counts - 2, runs.counts, high)
        windows = Runs(
            starts=runs.starts + low,
            counts=high - low,
            pin_start=runs.pin_start & (low == 0),
            pin_end=runs.pin_end & (high == runs.counts),
            surplus=np.zeros_like(low),
        )
        return windows, np.where(low == 0, 0, (low << levels) + kept)


def _counterparts(bundle: Bundle, fine: Placement) -> Indices:
    """The refined samples that stand for those of `bundle`: as many in each run, evenly."""

    def landmarks(layout: Layout, corners: Indices) -> Indices:
        ends = layout.lasts[~layout.closed]
        return np.sort(np.concatenate([layout.firsts, corners, ends, [layout.size]]))

    before, after = landmarks(bundle.layout, bundle.corners), landmarks(fine.layout, fine.corners)
    places = np.interp(np.arange(bundle.layout.size), before, after)
    return np.union1d(places.astype(np.intp), after[:-1])
