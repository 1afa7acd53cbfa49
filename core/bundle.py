"""Many curves in flat arrays: the form in which the core computes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .data import Directions, HermiteData, estimate_pending, require_data
from .layout import Layout
from .vectors import Floats, Indices, Mask, ranges, unit


@dataclass(frozen=True, eq=False)
class Bundle:
    """Curves with the same dimension and attributes, laid end to end.

    Each column of `samples` is one sample: its point, its tangent, then its attributes.
    A step that makes new samples returns them through `resampled`.
    """

    layout: Layout
    dimension: int
    samples: Floats
    corners: Indices  # in rising order, and never at an open end
    incoming: Floats  # one column for each corner
    attribute_shapes: Mapping[str, tuple[int, ...]]
    estimated: Mask | None = None  # whose tangents are estimates; None if all were given

    @classmethod
    def build(
        cls,
        layout: Layout,
        points: Floats,
        leaving: Floats,
        arriving: Floats,
        corners: Mask,
        attributes: Mapping[str, Floats],
        estimated: Mask | None = None,
    ) -> "Bundle":
        """From (d, n) arrays, and attributes that have one number for each sample."""
        corners = corners & ~layout.is_start & ~layout.is_end
        tangents = np.where(layout.is_end, arriving, leaving)
        samples = np.vstack([points, tangents, *attributes.values()])
        shapes: dict[str, tuple[int, ...]] = dict.fromkeys(attributes, ())
        sharp, incoming = np.flatnonzero(corners), arriving[:, corners]
        return cls(layout, len(points), samples, sharp, incoming, shapes, _any_of(estimated))

    @classmethod
    def join(cls, curves: Sequence[HermiteData], numbers: Sequence[int] | None = None) -> "Bundle":
        """From one or more curves of the same `kind_of`."""
        closed = [curve.closed for curve in curves]
        layout = Layout.of([len(curve) for curve in curves], closed, numbers)
        estimate_pending(curves)
        tangents, corners, incoming = zip(*(curve._resolved() for curve in curves), strict=True)
        dimension, shapes = kind_of(curves[0])
        columns = [[curve._points for curve in curves], tangents]
        columns += [[curve._attributes[name] for curve in curves] for name, _ in shapes]
        rows = [np.concatenate(parts).reshape(layout.size, -1).T for parts in columns]
        return cls(
            layout,
            dimension,
            np.concatenate(rows),
            layout.joined(corners),
            np.concatenate(incoming).T,
            dict(shapes),
            _joined([curve._estimated for curve in curves], layout.counts),
        )

    @classmethod
    def of(cls, data: HermiteData) -> "Bundle":
        require_data(data)
        return cls.join([data])

    def split(self) -> list[HermiteData]:
        """The curves, as views of this bundle's arrays."""
        layout, attributes = self.layout, self.attributes
        points, tangents, incoming = self.points.T, self.tangents.T, self.incoming.T
        starts, stops = self.corners.searchsorted([layout.firsts, layout.lasts + 1])
        corners = self.corners - layout.firsts.repeat(stops - starts)
        owned = map(slice, starts.tolist(), stops.tolist())
        return [
            HermiteData._trusted(
                points[span],
                Directions(tangents[span], corners[own], incoming[own]),
                closed,
                {name: values[span] for name, values in attributes.items()},
                self._estimated_among(span),
            )
            for span, own, closed in zip(layout.spans(), owned, layout.closed.tolist(), strict=True)
        ]

    @property
    def points(self) -> Floats:
        return self.samples[: self.dimension]

    @property
    def tangents(self) -> Floats:
        return self.samples[self.dimension : 2 * self.dimension]

    @property
    def attributes(self) -> dict[str, Floats]:
        """The attributes by name, with the sample as first axis."""
        attributes, row = {}, 2 * self.dimension
        for name, shape in self.attribute_shapes.items():
            rows = self.samples[row : row + math.prod(shape)]
            attributes[name] = rows.T.reshape(self.layout.size, *shape)
            row += len(rows)
        return attributes

    def arriving(self, samples: Indices) -> Floats:
        """The tangents in which the curves arrive at `samples`."""
        tangents = self.tangents.take(samples, axis=1)
        if self.corners.size:
            nearest = np.searchsorted(self.corners, samples).clip(max=len(self.corners) - 1)
            at_corner = self.corners[nearest] == samples
            tangents[:, at_corner] = self.incoming[:, nearest[at_corner]]
        return tangents

    def between(self, first: Indices, second: Indices) -> tuple[Floats, Floats, Floats]:
        """The chords from `first` to `second`, with the tangents at their starts and ends."""
        chords = self.points.take(second, axis=1) - self.points.take(first, axis=1)
        return chords, self.tangents.take(first, axis=1), self.arriving(second)

    def pairs(self) -> tuple[Floats, Floats, Floats]:
        """`between` each pair of neighbours."""
        return self.between(*self.layout.pairs)

    def resampled(
        self, layout: Layout, samples: Floats, corners: Indices, incoming: Floats | None = None
    ) -> "Bundle":
        """The same kind of curves through new samples, whose tangents count as given.

        Without `incoming`, the corners are the old ones in their old order.
        """
        incoming = self.incoming if incoming is None else incoming
        return Bundle(layout, self.dimension, samples, corners, incoming, self.attribute_shapes)

    def keep(self, kept: Mask) -> "Bundle":
        """Only the `kept` samples, which must include all corners and open ends."""
        samples = np.flatnonzero(kept)
        return replace(
            self,
            layout=Layout(self.layout.count_in_curves(samples), self.layout.closed),
            samples=self.samples.take(samples, axis=1),
            corners=np.searchsorted(samples, self.corners),
            estimated=self._estimated_among(samples),
        )

    def select(self, curves: Indices) -> "Bundle":
        """The given curves, in the given order."""
        layout = self.layout
        numbers = None if layout.numbers is None else [layout.numbers[i] for i in curves.tolist()]
        chosen = Layout(layout.counts[curves], layout.closed[curves], numbers)
        return self._rearranged(chosen, ranges(layout.firsts[curves], chosen.counts))

    def starting_at(self, samples: Indices) -> tuple["Bundle", Indices]:
        """With each closed curve turned to start at its first of `samples`, and the new order."""
        layout = self.layout
        order = layout.walk(np.where(layout.closed, layout.first_among(samples), 0))
        return self._rearranged(layout, order), order

    def _rearranged(self, layout: Layout, samples: Indices) -> "Bundle":
        corners = np.flatnonzero(self.layout.mask(self.corners)[samples])
        return replace(
            self,
            layout=layout,
            samples=self.samples.take(samples, axis=1),
            corners=corners,
            incoming=self.arriving(samples[corners]),
            estimated=self._estimated_among(samples),
        )

    def _estimated_among(self, samples: Indices | slice) -> Mask | None:
        return None if self.estimated is None else _any_of(self.estimated[samples])

    @classmethod
    def chain(cls, bundles: Sequence["Bundle"]) -> "Bundle":
        """The curves of one or more bundles of the same kind, in turn."""
        if len(bundles) == 1:
            return bundles[0]
        layouts = [bundle.layout for bundle in bundles]
        counts = np.concatenate([layout.counts for layout in layouts])
        sizes = np.array([layout.size for layout in layouts])
        offsets = np.cumsum(sizes) - sizes
        return replace(
            bundles[0],
            layout=Layout(counts, np.concatenate([layout.closed for layout in layouts])),
            samples=np.hstack([bundle.samples for bundle in bundles]),
            corners=np.concatenate([b.corners + offsets[i] for i, b in enumerate(bundles)]),
            incoming=np.hstack([bundle.incoming for bundle in bundles]),
            estimated=_joined([bundle.estimated for bundle in bundles], sizes),
        )

    def shifted(self, offsets: Floats) -> "Bundle":
        """With each curve moved by its column of `offsets`."""
        return replace(self, samples=self.samples.copy()).shift(offsets)

    def shift(self, offsets: Floats) -> "Bundle":
        """As `shifted`, but in place: for samples that nothing else refers to."""
        for row, offset in zip(self.points, offsets, strict=True):
            if offset.any():
                row += np.repeat(offset, self.layout.counts)
        return self

    def transformed(self, matrix: Floats) -> "Bundle":
        """The image under an affine map, given as a square matrix of size d + 1."""
        linear, shift = matrix[:-1, :-1], matrix[:-1, -1:]
        points, tangents = linear @ self.points + shift, unit(linear @ self.tangents)
        samples = np.vstack([points, tangents, self.samples[2 * self.dimension :]])
        return replace(self, samples=samples, incoming=unit(linear @ self.incoming))


def kind_of(data: HermiteData) -> tuple[int, tuple[tuple[str, tuple[int, ...]], ...]]:
    """What curves must share to be joined: the dimension, and the attributes' names and shapes."""
    shapes = [(name, values.shape[1:]) for name, values in data._attributes.items()]
    return data._points.shape[1], tuple(shapes)


def _any_of(mask: Mask | None) -> Mask | None:
    return mask if mask is not None and mask.any() else None


def _joined(masks: Sequence[Mask | None], sizes: Indices) -> Mask | None:
    """Masks of these sizes, end to end. None stands for one in which nothing is set."""
    if all(mask is None for mask in masks):
        return None
    parts = zip(masks, sizes.tolist(), strict=True)
    return np.concatenate([np.zeros(size, bool) if mask is None else mask for mask, size in parts])
