"""What every kind of source is read into."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ...core import HermiteError
from ...core.internal import (
    ATTRIBUTE_DEFAULTS,
    ControlPoints,
    Floats,
    Hint,
    Indices,
    Layout,
    Mask,
)
from ..arrays import Array
from ..settings import Settings
from .forms import Forms

# Blender's numbers for spline and handle types.
POLY, BEZIER, NURBS = 0, 1, 4
FREE, AUTO, VECTOR, ALIGNED = 0, 1, 2, 3
# The attribute "curve_type" counts differently.
CATMULL_ROM_CURVE_TYPE, BEZIER_CURVE_TYPE, NURBS_CURVE_TYPE = 0, 2, 3
# Of a point's two handles, the one whose hint comes first here counts.
_HINTS = np.array([Hint.DIRECTION, Hint.CORNER, Hint.NOTHING])
_RANKS = np.array([0, 2, 1, 0, 2])  # by handle type; those after ALIGNED are automatic too


@dataclass(frozen=True, eq=False)
class Selection:
    """The curves to refine, and where in the source they are."""

    controls: ControlPoints
    numbers: Indices  # each point's number in the whole source
    splines: Layout | None  # the whole source's splines; a mesh has none
    styles: Mapping[str, Array]  # properties of Blender's splines, one value for each curve
    caveats: tuple[str, ...] = ()
    traced_places: Floats | None = None  # if the points were traced, their places in their splines
    whole: "Splines | None" = None

    def name(self, *points: int) -> str:
        """Points of one curve, as a user finds them in the source."""
        numbers = self.numbers[list(points)]
        if self.splines is None:
            return f"{'vertices' if len(points) > 1 else 'vertex'} {'-'.join(map(str, numbers))}"
        spline = self.splines.curve[numbers[0]]
        within = "-".join(map(str, numbers - self.splines.firsts[spline]))
        return f"spline {spline} point{'s' if len(points) > 1 else ''} {within}"

    def require_finite(self) -> None:
        controls = self.controls
        for values in (
            controls.points,
            controls.back,
            controls.ahead,
            *controls.attributes.values(),
        ):
            if np.count_nonzero(np.isfinite(values)) < values.size:
                point = int(np.atleast_2d(np.isfinite(values)).all(axis=0).argmin())
                raise HermiteError(f"{self.name(point)} has a value that is not a finite number")


class Source(Protocol):
    """A whole source, made of elements that can be selected: control points, or edges."""

    @property
    def counts(self) -> Indices:
        """The number of elements in each spline."""

    @property
    def positions(self) -> Floats:
        """Where the elements are, as a (3, n) array."""

    @property
    def selected(self) -> Mask:
        """The selected elements. Known in Edit Mode only."""

    @property
    def is_all_selected(self) -> bool:
        """Whether those are just what the whole source is made of."""

    @property
    def scale(self) -> float:
        """How long one of its units is in the world."""

    def selection(self, chosen: Mask | None, settings: Settings) -> Selection:
        """The curves of the `chosen` elements, or of the whole source."""


@dataclass(frozen=True, eq=False)
class Splines:
    """A `Source` of control points."""

    controls: ControlPoints
    selected: Mask
    styles: Mapping[str, Array]
    forms: Forms = field(default_factory=Forms)
    scale: float = 1.0

    @property
    def counts(self) -> Indices:
        return self.controls.layout.counts

    @property
    def positions(self) -> Floats:
        return self.controls.points

    @property
    def is_all_selected(self) -> bool:
        return bool(self.selected.all())

    def selection(self, chosen: Mask | None, settings: Settings) -> Selection:
        splines, traced = self.controls.layout, None
        if settings.tangents in ("AUTO", "DRAWN"):
            with_beziers = settings.tangents == "DRAWN" or settings.kind == "OUTLINE"
            traced = self.forms.shown(self.controls, with_beziers)
        if not (traced or chosen is not None or np.count_nonzero(splines.closed)):
            return Selection(
                self.controls, np.arange(splines.size), splines, self.styles, whole=self
            )
        controls, places = traced or (self.controls, splines.places.astype(np.float64))
        curve, styles = controls.layout.curve, self.styles

        def control(places: Array) -> Indices:
            return splines.firsts[curve] + places.astype(np.intp) % splines.counts[curve]

        numbers = control(np.rint(places)) if traced else np.arange(splines.size)
        runs, picked = controls.layout, None
        if chosen is not None:
            # Between two Bézier points, it takes both to choose a traced one.
            between = chosen[control(np.floor(places))] & chosen[control(np.ceil(places))]
            chosen = np.where(self.controls.has_handles[curve], between, chosen[numbers])
            runs, picked = _chosen_runs(controls.layout, chosen, settings.join)
            styles = {name: values[curve[picked[runs.firsts]]] for name, values in styles.items()}
        elif settings.stand_in and self.forms.is_path and splines.closed.any():
            starts = self.forms.path_starts(self.controls, traced is not None)
            picked = runs.walk(runs.first_among(np.flatnonzero(places >= starts[curve])))
        if picked is not None:
            controls = controls.pick(runs, picked, picked)
            numbers, places = numbers[picked], places[picked]
        caveats = self.forms.caveats(splines.curve[numbers]) if traced else ()
        return Selection(
            controls, numbers, splines, styles, caveats, places if traced else None, self
        )


def control_points_from(
    layout: Layout,
    points: Array,
    handles: tuple[Array, Array],
    handle_types: tuple[Array, Array],
    has_handles: Mask,
    attributes: Mapping[str, Array],
) -> ControlPoints:
    """From Blender's (n, 3) arrays, with the left handles first."""
    position = np.array(points.T, dtype=np.float64, order="C")
    varied = {
        name: values.astype(np.float64)
        for name, values in attributes.items()
        if np.count_nonzero(values != ATTRIBUTE_DEFAULTS[name])
    }
    left, right = (np.array(each.T, dtype=np.float64, order="C") for each in handles)
    with np.errstate(invalid="ignore"):  # Infinite coordinates are refused later, by name.
        back, ahead = left - position, right - position
    left_types, right_types = handle_types
    straight = right_types == VECTOR
    if np.count_nonzero(straight):
        straight &= (left_types == VECTOR)[layout.following]
    rank = np.minimum(*(_RANKS.take(each, mode="clip") for each in handle_types))
    hints = _HINTS.take(rank)
    return ControlPoints(layout, position, back, ahead, has_handles, straight, varied, hints)


def _chosen_runs(layout: Layout, chosen: Mask, join: bool) -> tuple[Layout, Indices]:
    """The runs of neighbouring chosen points, and the points in them."""
    begins = chosen & (layout.is_start | ~chosen[layout.preceding])
    runs_in_spline = layout.count_in_curves(np.flatnonzero(begins))
    # Joining the runs of a cyclic spline skips the gap at its seam like any other.
    closed = layout.closed & ((runs_in_spline == 0) | (join & (runs_in_spline > 1)))

    # Walk an opened cyclic spline from the start of a run, so that none is cut at the seam.
    walk = layout.walk(np.where(closed, 0, layout.first_among(np.flatnonzero(begins))))
    numbers = walk[chosen[walk]]

    spline = layout.curve[numbers]
    starts = np.flatnonzero((np.diff(spline, prepend=-1) > 0) | (begins[numbers] & (not join)))
    return Layout(np.diff(starts, append=len(numbers)), closed[spline[starts]]), numbers
