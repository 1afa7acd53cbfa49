"""What the user should know about a result, in words."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.batch import Indices, Mask, Reading, Rules, Straying, interpret, measure_straying, norm
from .settings import Settings
from .sources.shapes import Paths
from .steps import Shaped
from .units import distance

_NAMED = 3
# As shares of a spline's size. A curve may round a polygon off by much more than it may differ
# from a drawn curve, or from what Auto makes of that polygon.
_FAR_FROM_POLYGON, _FAR_FROM_CURVE, _FAR_FROM_AUTO = 0.15, 0.04, 0.015


def on_reading(paths: Paths, reading: Reading) -> Iterator[str]:
    findings = {
        "handles turn so far from the neighbouring point that the curve may loop "
        "(beyond the convergence guarantee)": points_of_pairs(reading, reading.unproved),
        "made straight, since the handles point backwards and give no usable curve": (
            points_of_pairs(reading, reading.straightened)
        ),
        "skipped, since a single point makes no curve": reading.skipped[:, None],
    }
    yield from (f"{_list(paths, where)}: {text}" for text, where in findings.items() if len(where))
    yield from paths.caveats


def on_rounding(paths: Paths, shaped: Shaped, radius: float) -> Iterator[str]:
    if shaped.lacks_corners:
        yield "no corner takes the bend radius; use a poly spline, or vector handles"
    if not shaped.radii.size:
        return
    # Simplifying leaves no sample numbers to go by.
    corners = shaped.cramped[:, np.argsort(shaped.radii, kind="stable")[:_NAMED]]
    nearest = [norm(paths.drawing.points - corner[:, None]).argmin() for corner in corners.T]
    where = _list(paths, np.array(nearest)[:, None], len(shaped.radii))
    smallest = shaped.radii.min()
    outcome = (
        f"it shrinks to {distance(smallest)}, {smallest / radius:.0%} of it"
        if smallest
        else "a corner stays sharp"
    )
    yield f"{where}: no room for the bend radius; {outcome}"


def on_straying(paths: Paths, reading: Reading, settings: Settings, rules: Rules) -> Iterator[str]:
    """Where the curve is far from what the source shows, and which setting helps."""
    drawing, order, is_auto = paths.drawing, settings.scheme_order, settings.is_auto
    curves = drawing.layout.curve[reading.origin[reading.bundle.layout.firsts]]
    if note := _on_nurbs(paths, curves):
        yield note
        return
    straying = measure_straying(drawing, reading, order, settings.is_graded, _FAR_FROM_AUTO)
    is_drawn = drawing.has_handles[curves]
    # The more points a polygon has, the more it is the shape itself.
    leeway = np.clip(1 / reading.bundle.layout.counts, _FAR_FROM_CURVE, _FAR_FROM_POLYGON)
    is_far = straying.share > np.where(is_drawn, _FAR_FROM_CURVE, leeway)

    def cure(strays: Mask, advice: str) -> Iterator[str]:
        """Each curve gets the first advice that suits it."""
        if strays.any():
            yield f"{_describe(paths, straying, np.flatnonzero(strays))}; {advice}"
            is_far[strays] = False

    if order > 1 and is_far.any():
        through = measure_straying(drawing, reading, 1, False, _FAR_FROM_AUTO).share
        yield from cure(is_far & (2 * through < straying.share), "Through the Points stays closer")
    if not is_auto and (suspect := ~is_drawn & (straying.share > _FAR_FROM_AUTO)).any():
        auto = interpret(drawing, replace(rules, method="auto"))
        assert auto is not None
        better = measure_straying(drawing, auto, order, order > 1, _FAR_FROM_AUTO / 4)
        gain = straying.share - better.share
        yield from cure(suspect & (gain > _FAR_FROM_AUTO), "set Tangents to Auto")
    is_smoothed = settings.smooth_corners and settings.tangents == "DRAWN"
    advice = "turn off Smooth Handles" if is_smoothed else "set Tangents to As Drawn"
    yield from cure(is_far & is_drawn, advice)
    # Three points can only be an arc, and so are a sketch.
    is_far &= (reading.bundle.layout.counts > 3) | reading.bundle.layout.closed
    if rules.kind == "smooth":
        is_far &= straying.share > _FAR_FROM_POLYGON
        yield from cure(is_far.copy(), "to keep its straight runs, give it a Bend Radius")
    advice = "set Polylines to Drafted" if is_auto else "set a low Corner Angle"
    yield from cure(is_far.copy(), f"to keep its corners, {advice}")


def points_of_pairs(reading: Reading, first: Indices) -> Indices:
    """For pairs of samples, given by their first, the two points of the drawing."""
    second = reading.bundle.layout.following[first]
    points: Indices = reading.origin[np.stack([first, second], axis=1)]
    return points


def _on_nurbs(paths: Paths, curves: Indices) -> str | None:
    whole = paths.whole
    if whole is None or whole.forms.nurbs is None or paths.traced_places is not None:
        return None
    splines = whole.drawing.layout.curve[paths.numbers[paths.drawing.layout.firsts[curves]]]
    shares = whole.forms.nurbs.control_offsets(whole.drawing)[splines]
    if shares.max() <= _FAR_FROM_AUTO:
        return None
    return (
        f"spline {splines[shares.argmax()]}: the curve goes through the control points, and strays "
        f"from the NURBS by {shares.max():.0%} of its size; set Tangents to Auto"
    )


def _describe(paths: Paths, straying: Straying, curves: Indices) -> str:
    worst = curves[np.argsort(-straying.share[curves], kind="stable")]
    where, share = _list(paths, straying.point[worst, None]), straying.share[worst[0]]
    return f"{where}: the curve strays from its source by {share:.0%} of its size"


def _list(paths: Paths, places: Indices, count: int | None = None) -> str:
    named = ", ".join(dict.fromkeys(paths.name(*place) for place in places[:_NAMED]))
    others = (count or len(places)) - _NAMED
    return f"{named} and {others} more" if others > 0 else named
