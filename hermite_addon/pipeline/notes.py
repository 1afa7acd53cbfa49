"""What the user should know about a result, in words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...core.internal import (
    Indices,
    Interpretation,
    Mask,
    Rules,
    Straying,
    interpret,
    measure_straying,
    norm,
)
from ..settings import Settings
from ..sources.source import Selection
from .steps.step import Finding

_NAMED = 3
_LOCATED = 200  # Finding the point of a place takes a search through all of them.
# As shares of a spline's size. A curve may round a polygon off by much more than it may differ
# from a drawn curve, or from what Auto makes of that polygon.
_FAR_FROM_POLYGON, _FAR_FROM_CURVE, _FAR_FROM_AUTO = 0.15, 0.04, 0.015


class Note(str):
    """A message, with the numbers in the source of the `points` that it is about."""

    points: tuple[int, ...] = ()


def on_reading(selection: Selection, interpretation: Interpretation) -> Iterator[Note]:
    looping = points_of_pairs(interpretation, interpretation.unproved)
    straightened = points_of_pairs(interpretation, interpretation.straightened)
    findings = {
        "handles turn so far from the neighbouring point that the curve may loop "
        "(beyond the convergence guarantee)": looping,
        "made straight, since the handles point backwards and give no usable curve": straightened,
        "skipped, since a single point makes no curve": interpretation.skipped[:, None],
    }
    yield from (_about(selection, where, text) for text, where in findings.items() if len(where))
    yield from map(Note, selection.caveats)


def on_findings(selection: Selection, findings: Iterable[Finding]) -> Iterator[Note]:
    """The steps leave no sample numbers to go by, so their places go to the nearest points."""
    points = selection.controls.points
    for text, places in findings:
        if places is None:
            yield Note(text)
        else:
            nearest = [norm(points - place[:, None]).argmin() for place in places.T[:_LOCATED]]
            yield _about(selection, np.array(nearest)[:, None], text, places.shape[1])


def on_straying(
    selection: Selection, interpretation: Interpretation, settings: Settings, rules: Rules
) -> Iterator[Note]:
    """Where the curve is far from what the source shows, and which setting helps."""
    controls, order, is_auto = selection.controls, settings.scheme_order, settings.is_auto
    curves = controls.layout.curve[interpretation.origin[interpretation.bundle.layout.firsts]]
    if rules.method == "outline":  # It stays on its points by its promise.
        return
    if note := _on_nurbs(selection, curves):
        yield Note(note)
        return
    straying = measure_straying(controls, interpretation, order, settings.is_graded, _FAR_FROM_AUTO)
    bundle, is_drawn = interpretation.bundle, controls.has_handles[curves]
    if rules.use_hints and bundle.estimated is not None:  # Automatic handles are no drawing.
        is_drawn = is_drawn & ~np.logical_or.reduceat(bundle.estimated, bundle.layout.firsts)
    # The more points a polygon has, the more it is the shape itself.
    leeway = np.clip(1 / bundle.layout.counts, _FAR_FROM_CURVE, _FAR_FROM_POLYGON)
    is_far = straying.share > np.where(is_drawn, _FAR_FROM_CURVE, leeway)

    if rules.use_hints and not settings.guess_corners:  # A cable's handles give only directions.
        is_far &= ~controls.has_handles[curves]

    def cure(strays: Mask, advice: str) -> Iterator[Note]:
        """Each curve gets the first advice that suits it."""
        if strays.any():
            yield _describe(selection, straying, np.flatnonzero(strays), advice)
            is_far[strays] = False

    if order > 1 and is_far.any():
        through = measure_straying(controls, interpretation, 1, False, _FAR_FROM_AUTO).share
        yield from cure(is_far & (2 * through < straying.share), "Through (IHB) stays closer")
    if not is_auto and (suspect := ~is_drawn & (straying.share > _FAR_FROM_AUTO)).any():
        auto = interpret(controls, replace(rules, method="auto"))
        assert auto is not None
        better = measure_straying(controls, auto, order, order > 1, _FAR_FROM_AUTO / 4)
        gain = straying.share - better.share
        yield from cure(suspect & (gain > _FAR_FROM_AUTO), "set Tangents to Auto")
    if settings.tangents != "DRAWN":
        yield from cure(is_far & is_drawn, "set Tangents to As Drawn")
    elif settings.smooth_corners:
        yield from cure(is_far & is_drawn, "turn off Smooth Handles")
    # Three points can only be an arc, and so are a sketch.
    is_far &= (bundle.layout.counts > 3) | bundle.layout.closed
    if rules.kind == "smooth" or not settings.guess_corners:
        is_far &= straying.share > _FAR_FROM_POLYGON
        if not settings.corner_radius:
            yield from cure(is_far.copy(), "to keep its straight runs, give it a Bend Radius")
    yield from cure(is_far.copy(), "to keep its corners, choose Outline")


def points_of_pairs(interpretation: Interpretation, first: Indices) -> Indices:
    """For pairs of samples, given by their first, the two points of the drawing."""
    second = interpretation.bundle.layout.following[first]
    points: Indices = interpretation.origin[np.stack([first, second], axis=1)]
    return points


def _on_nurbs(selection: Selection, curves: Indices) -> str | None:
    whole = selection.whole
    if whole is None or whole.forms.nurbs is None or selection.traced_places is not None:
        return None
    splines = whole.controls.layout.curve[
        selection.numbers[selection.controls.layout.firsts[curves]]
    ]
    shares = whole.forms.nurbs.control_offsets(whole.controls)[splines]
    if shares.max() <= _FAR_FROM_AUTO:
        return None
    return (
        f"spline {splines[shares.argmax()]}: the curve goes through the control points, and strays "
        f"from the NURBS by {shares.max():.0%} of its size; set Tangents to Auto"
    )


def _describe(selection: Selection, straying: Straying, curves: Indices, advice: str) -> Note:
    worst = curves[np.argsort(-straying.share[curves], kind="stable")]
    text = f"the curve strays from its source by {straying.share[worst[0]]:.0%} of its size"
    return _about(selection, straying.point[worst, None], f"{text}; {advice}")


def _about(selection: Selection, places: Indices, text: str, count: int | None = None) -> Note:
    """Each row of `places` holds the points of one place. There may be `count` places in all."""
    named = ", ".join(dict.fromkeys(selection.name(*place) for place in places[:_NAMED]))
    others = (count or len(places)) - _NAMED
    note = Note(f"{named}{f' and {others} more' * (others > 0)}: {text}")
    note.points = tuple(selection.numbers[places.ravel()].tolist())
    return note
