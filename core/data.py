"""Geometric Hermite data: points with unit tangents."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import validation
from .errors import HermiteError, reports_memory
from .estimation.tangents import METHODS, estimate_tangents
from .features.corners import find_sharp_turns
from .features.repeats import NOTICEABLE, ROUNDING_ONLY, find_repeats
from .layout import Layout
from .vectors import Floats, Indices, Mask, norm

# The attributes that Blender and point files know, with their values where none is given.
ATTRIBUTE_DEFAULTS = {"radius": 1.0, "tilt": 0.0}
# Two tangents closer than this differ by the rounding of their normalisation only.
SAME_DIRECTION = 1e-14


class Directions(NamedTuple):
    """The tangents of one curve. Few samples are corners, so theirs are listed apart."""

    tangents: Floats
    corners: Indices
    incoming: Floats

    @classmethod
    def of(cls, tangents: Floats, incoming: Floats, corners: Mask, closed: bool) -> "Directions":
        """From (n, d) unit tangents out and in. Takes over `tangents` and `corners`."""
        corners |= norm((tangents - incoming).T) > SAME_DIRECTION
        if not closed:  # An end has one side only.
            tangents[-1] = incoming[-1]
            corners[0] = corners[-1] = False
        samples = corners.nonzero()[0]
        return cls(tangents, samples, incoming.take(samples, axis=0))


class Estimate(NamedTuple):
    """Tangents still to be estimated. Waiting lets many curves share one pass."""

    corners: Indices
    method: str


class HermiteData:
    """An open or closed sequence of points with unit tangents, in two or more dimensions.

    `points` and `tangents` are (n, d) array-likes with n >= 2; tangents may have any length.
    A closed curve does not repeat its first point.

    `incoming` gives the tangents in which the curve arrives. A sample where that differs from
    the tangent is a corner: every scheme keeps it. `corners`, as a mask or as sample numbers,
    names further samples to keep in the same way.

    `attributes` maps names to values of shape (n, ...), such as a radius, that follow the curve.

    The arguments are copied, and the arrays that come back are read-only float64.
    """

    __slots__ = (
        "_attributes",
        "_closed",
        "_directions",
        "_estimated",
        "_is_polyline",
        "_method",
        "_points",
    )
    _points: Floats
    _directions: Directions | Estimate
    _estimated: Mask | None  # which of the `Directions` are estimates; None if all were given
    _method: str | None  # that made those, if it is known
    _closed: bool
    _attributes: dict[str, Floats]
    _is_polyline: bool  # whether it was given as points, with no word on tangents or corners

    @reports_memory
    def __init__(
        self,
        points: ArrayLike,
        tangents: ArrayLike,
        closed: bool = False,
        *,
        incoming: ArrayLike | None = None,
        corners: ArrayLike | None = None,
        attributes: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        self._points = validation.point_rows(points)
        self._closed = validation.flag(closed, "closed")
        shape = self._points.shape
        leaving = arriving = validation.unit_rows(tangents, shape, "tangent")
        if incoming is not None:
            arriving = validation.unit_rows(incoming, shape, "incoming tangent")
        kept = validation.sample_mask(corners, len(self), "corners")
        self._directions = Directions.of(leaving, arriving, kept, self._closed)
        self._attributes = _checked_attributes(attributes, len(self))
        self._estimated, self._method, self._is_polyline = None, None, False

    @classmethod
    @reports_memory
    def from_points(
        cls,
        points: ArrayLike,
        closed: bool = False,
        method: str = "fair",
        *,
        corners: ArrayLike | None = None,
        corner_angle: float | None = None,
        attributes: Mapping[str, ArrayLike] | None = None,
        merge_repeats: bool = False,
    ) -> "HermiteData":
        """Hermite data from points alone. The tangents are estimated when first needed.

        `method` is "sketch" (the best for rough points: a smooth curve that changes little when
        a point moves), "auto" (the same, but it also finds exact lines, arcs and corners), "fair"
        (like a cubic spline), "circle" (through each point and its two neighbours) or "geodesic"
        (the paper's). The samples in `corners` become corners, and so do those where the polygon
        turns by more than `corner_angle`, in radians. A point that repeats its neighbour is an
        error, unless `merge_repeats` is set.
        """
        rows = validation.point_rows(points)
        validation.require_choice(method, "method", METHODS)
        values = _checked_attributes(attributes, len(rows))
        sharp = validation.sample_mask(corners, len(rows), "corners")
        layout = Layout.of([len(rows)], [validation.flag(closed, "closed")])

        repeats = find_repeats(rows.T, layout) if merge_repeats else None
        if repeats is None:
            _require_distinct_neighbours(rows, layout)
        elif len(repeats.first) < len(rows):
            rows, layout = validation.point_rows(rows[repeats.first]), repeats.layout
            values = {name: value[repeats.first] for name, value in values.items()}
            sharp = layout.mask(repeats.group[sharp])
        if corner_angle is not None:
            limit = validation.real_number(corner_angle, "corner_angle", 0, np.pi)
            sharp |= find_sharp_turns(rows.T, layout, limit)
        data = cls._trusted(rows, Estimate(np.flatnonzero(sharp), method), bool(closed), values)
        data._is_polyline = corners is None and corner_angle is None
        return data

    @classmethod
    def _trusted(
        cls,
        points: Floats,
        directions: Directions | Estimate,
        closed: bool,
        attributes: dict[str, Floats],
        estimated: Mask | None = None,
    ) -> "HermiteData":
        """Wrap arrays that the core made itself, without checking or copying them."""
        data = cls.__new__(cls)
        data._points, data._directions = points, directions
        data._closed, data._attributes = closed, attributes
        data._estimated, data._method = estimated, None
        data._is_polyline = isinstance(directions, Estimate) and not directions.corners.size
        return data

    def _resolved(self) -> Directions:
        if isinstance(self._directions, Estimate):
            estimate_pending([self])
        assert isinstance(self._directions, Directions)
        return self._directions

    @property
    def points(self) -> Floats:
        """The (n, d) points."""
        return _read_only(self._points)

    @property
    def tangents(self) -> Floats:
        """The (n, d) unit tangents; at a corner, the one in which the curve leaves."""
        return _read_only(self._resolved().tangents)

    @property
    @reports_memory
    def incoming(self) -> Floats:
        """The (n, d) unit tangents in which the curve arrives. They differ at corners only."""
        tangents, corners, incoming = self._resolved()
        if corners.size:
            tangents = tangents.copy()
            tangents[corners] = incoming
        return _read_only(tangents)

    @property
    def corners(self) -> Mask:
        """Whether each sample is a corner."""
        return validation.sample_mask(self._resolved().corners, len(self), "corners")

    @property
    def closed(self) -> bool:
        return self._closed

    @property
    def attributes(self) -> dict[str, Floats]:
        """The values that follow the curve, by name."""
        return {name: _read_only(values) for name, values in self._attributes.items()}

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        """What an earlier release pickled lacks the later slots."""
        self._estimated, self._method, self._is_polyline = None, None, False
        for name, value in state[1].items():
            setattr(self, name, value)

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        kind = "closed" if self.closed else "open"
        return f"<HermiteData: {len(self):,} samples in {self._points.shape[1]}D, {kind}>"


def require_data(value: object) -> None:
    if not isinstance(value, HermiteData):
        raise HermiteError(f"expected HermiteData, not {type(value).__name__}")


def listed(curves: HermiteData | Iterable[HermiteData]) -> list[HermiteData]:
    """One curve or several, as a list that is not empty and has all its tangents."""
    found = list(curves) if isinstance(curves, Iterable) else [curves]
    if not found:
        raise HermiteError("there are no curves")
    for curve in found:
        require_data(curve)
    estimate_pending(found)
    return found


def known_attributes(curves: list[HermiteData]) -> list[str]:
    """Those of the `ATTRIBUTE_DEFAULTS` that any of the curves has."""
    return [name for name in ATTRIBUTE_DEFAULTS if any(name in c._attributes for c in curves)]


def scalar_attribute(curve: HermiteData, name: str) -> Floats:
    """One of the `ATTRIBUTE_DEFAULTS` for each sample."""
    values = curve.attributes.get(name, np.full(len(curve), ATTRIBUTE_DEFAULTS[name]))
    if values.ndim > 1:
        raise HermiteError(f"{name} must be one number for each sample")
    return values


def _read_only(array: Floats) -> Floats:
    view = array.view()
    view.flags.writeable = False
    return view


def _checked_attributes(
    attributes: Mapping[str, ArrayLike] | None, count: int
) -> dict[str, Floats]:
    if attributes is not None and not isinstance(attributes, Mapping):
        raise HermiteError("attributes must map names to values")
    checked = {}
    for name, given in (attributes or {}).items():
        values = checked[name] = validation.real_array(given, f"attribute {name!r}")
        if values.shape[:1] != (count,):
            raise HermiteError(
                f"attribute {name!r} must have one value for each of the {count} samples, "
                f"not shape {values.shape}"
            )
        validation.require_finite(values, f"attribute {name!r}")
    return checked


def _require_distinct_neighbours(points: Floats, layout: Layout) -> None:
    gaps = norm(layout.chords(points.T))[: None if layout.closed[0] else -1]
    if gaps.min() > NOTICEABLE * gaps.max() + validation.SMALLEST_GAP:
        return
    group = find_repeats(points.T, layout, ROUNDING_ONLY).group
    if group.max() < layout.size - 1:
        repeated = np.flatnonzero((group == group[layout.following]) & ~layout.is_end)
        samples = layout.name(repeated[0], layout.following[repeated[0]])
        raise HermiteError(f"{samples} coincide; remove one, or pass merge_repeats=True")


@reports_memory
def estimate_pending(curves: Iterable[HermiteData]) -> None:
    """Estimate the tangents of those curves that have none yet, in one pass for each kind."""
    pending: defaultdict[tuple[str, int], dict[HermiteData, Indices]] = defaultdict(dict)
    for curve in curves:
        if isinstance(curve._directions, Estimate):
            marked, method = curve._directions
            pending[method, curve._points.shape[1]][curve] = marked
    for (method, _), group in pending.items():
        layout = Layout.of([len(curve) for curve in group], [curve.closed for curve in group])
        points = np.concatenate([curve._points.T for curve in group], axis=1)
        corners = layout.mask(layout.joined(list(group.values())))
        leaving, arriving = estimate_tangents(points, layout, corners, method)
        estimated = np.ones(layout.size, dtype=bool)
        for curve, span in zip(group, layout.spans(), strict=True):
            curve._estimated, curve._method = estimated[span], method
            curve._directions = Directions.of(
                leaving.T[span], arriving.T[span], corners[span], curve.closed
            )
