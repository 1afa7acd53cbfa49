"""Applies a scheme to runs of any number and length, in blocks that fit the processor's cache.

Long runs are cut into overlapping windows with free ends, and windows of one shape are stacked.
So numpy always sees arrays of about the same size, for one long curve and for many short ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..vectors import Floats, Indices, Mask, ranges
from .scheme import Scheme

# Samples that come out of one block.
BLOCK = 32768
# Levels between two trips through main memory. More would make a block's first levels so small
# that numpy's cost per call prevails.
LEVELS_PER_PASS = 3
# A result of this many blocks can spare the memory for blocks twice the size, and one more level.
_LARGE = 16


@dataclass(frozen=True, eq=False)
class Runs:
    """Stretches of a flat array of samples, each refined as an open curve."""

    starts: Indices
    counts: Indices
    pin_start: Mask
    pin_end: Mask
    surplus: Indices  # refined samples at the end that another run provides as well

    def __getitem__(self, chosen: Indices | slice) -> "Runs":
        return Runs(*(column[chosen] for column in vars(self).values()))

    def whole(self) -> "Runs":
        """The same runs, which keep their surplus."""
        return replace(self, surplus=np.zeros_like(self.surplus))

    def refined(self, scheme: Scheme, levels: int) -> "Runs":
        """Where they are in what `refine_runs` makes of the `whole` runs."""
        counts = self.whole().count_after(scheme, levels).astype(np.intp)
        return replace(self, starts=np.cumsum(counts) - counts, counts=counts)

    def count_after(self, scheme: Scheme, levels: int) -> Floats:
        """The refined samples of each run, without the surplus."""
        return scheme.count_after(self.counts, self.pin_start, self.pin_end, levels) - self.surplus


def refine_runs(
    samples: Floats, runs: Runs, scheme: Scheme, levels: int, origins: Floats | None = None
) -> Floats:
    """Refine runs whose points are relative to their `origins`, and lay them end to end."""
    total = int(runs.counts.sum()) << levels
    is_large = total > _LARGE * BLOCK
    block_size, per_pass = BLOCK << is_large, LEVELS_PER_PASS + is_large
    if levels > per_pass and total > block_size:
        samples = refine_runs(samples, runs.whole(), scheme, levels - per_pass)
        runs, levels = runs.refined(scheme, levels - per_pass), per_pass

    windows, owners = cut(runs, scheme.order, block_size >> levels)
    sizes = windows.count_after(scheme, levels).astype(np.intp)
    targets = np.cumsum(sizes) - sizes
    fine = np.empty((len(samples), sizes.sum()))
    for stack in _stacks(windows, sizes, block_size):
        model, size = stack[0], sizes[stack[0]]
        block = _block_of(samples, windows.starts[stack], windows.counts[model])
        # IHB can write the last level of a single window straight to its place.
        is_direct = scheme.order == 1 and len(stack) == 1 and levels > 0
        for _ in range(levels - is_direct):
            block = scheme.step(block, windows.pin_start[model], windows.pin_end[model])
        if is_direct:
            coarser, block = block, _block_of(fine, targets[stack], size)
            scheme.insert(coarser, block)
        if origins is not None and (shifts := origins[:, None, owners[stack]]).any():
            block[: len(origins)] += shifts
        if not is_direct:
            _stretches(fine, size)[:, targets[stack]] = block[:, :size].swapaxes(1, 2)
    return fine


def in_blocks(count: int) -> Iterator[slice]:
    """Slices of about one size that cover `count` items, for work that takes many arrays."""
    blocks = max(round(count / (BLOCK // 4)), min(count, 1))
    return (slice(count * i // blocks, count * (i + 1) // blocks) for i in range(blocks))


def members_in_blocks(sizes: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The members of groups of these sizes, a block at a time: their groups and numbers there."""
    ends = np.cumsum(sizes)
    for block in in_blocks(int(sizes.sum())):
        members = np.arange(block.start, block.stop)
        groups = np.searchsorted(ends, members, side="right")
        yield groups, members - ends[groups] + sizes[groups]


def in_batches(sizes: Indices, total: int) -> Iterator[slice]:
    """Slices that cover items of these sizes, each with about that `total` if it can.

    An item without size stays with the one before it.
    """
    batch = np.maximum(np.cumsum(sizes) - 1, 0) // total
    bounds = np.append(np.flatnonzero(np.diff(batch, prepend=-1)), len(sizes)).tolist()
    return map(slice, bounds[:-1], bounds[1:])


def cut(runs: Runs, order: int, stride: int) -> tuple[Runs, Indices]:
    """Windows that cover the runs, and the run of each.

    Windows that share `order` samples also share `order` samples after any number of levels.
    """
    stride = max(stride, 4 * order)  # Keeps the shared samples clear of a pinned end's reach.
    pieces = np.maximum(1, (runs.counts - order) // stride)
    owners = np.repeat(np.arange(len(pieces)), pieces)
    place = ranges(np.zeros_like(pieces), pieces)
    is_last = place == pieces[owners] - 1
    windows = Runs(
        starts=runs.starts[owners] + place * stride,
        counts=np.where(is_last, runs.counts[owners] - place * stride, stride + order),
        pin_start=runs.pin_start[owners] & (place == 0),
        pin_end=runs.pin_end[owners] & is_last,
        surplus=np.where(is_last, runs.surplus[owners], order),
    )
    return windows, owners


def _stacks(windows: Runs, sizes: Indices, block_size: int) -> Iterator[Indices]:
    """Windows of one shape, as many at a time as make a block when refined to their `sizes`."""
    shapes = np.array([windows.counts, windows.pin_start, windows.pin_end, windows.surplus])
    order = np.lexsort(shapes)
    changes = np.diff(shapes[:, order]).any(axis=0)
    for alike in np.split(order, np.flatnonzero(changes) + 1):
        height = max(1, block_size // sizes[alike[0]])
        yield from (alike[start : start + height] for start in range(0, len(alike), height))


def _block_of(samples: Floats, starts: Indices, count: int) -> Floats:
    """The `count` samples from each start on, side by side. For a single start it is a view."""
    if len(starts) == 1:
        return samples[:, starts[0] : starts[0] + count, None]
    return np.ascontiguousarray(_stretches(samples, count)[:, starts].swapaxes(1, 2))


def _stretches(samples: Floats, count: int) -> Floats:
    """A view whose entry [:, i] is the `count` samples from i on."""
    return sliding_window_view(samples, count, axis=1, writeable=True)
