"""The lines of the overlay in world space, as (3, 2n) arrays of each line's two ends."""

import numpy as np

from ...core import HermiteError
from ...core.internal import Bundle, Floats, Indices, Layout, Request, norm, perpendicular
from ..pipeline import steps
from ..pipeline.space import Space
from ..pipeline.steps import simplify
from ..results.preview import Preview

_NOTHING = np.empty((3, 0))
_TEETH = 400
_MARKED_POINTS = 100_000


def curve(shown: Preview) -> Floats:
    if shown.fine is None:
        return _NOTHING
    # A Bézier result follows the ideal curve between its few points.
    is_bezier = shown.refinement.settings.output == "BEZIER"
    return _chords((is_bezier and shown.smooth) or shown.fine)


def arrows(shown: Preview, editing: bool = False) -> Floats:
    """An arrow along each tangent. A corner has a second one, which ends at the point."""
    refinement = shown.refinement
    would_hide_handles = editing and refinement.selection.controls.has_handles.any()
    if shown.smooth is None or (would_hide_handles and refinement.settings.tangents != "ESTIMATED"):
        return _NOTHING
    if steps.move_away(refinement.settings):  # The curve does not take these tangents.
        return _NOTHING
    data = refinement.interpretation.bundle
    if steps.is_on(simplify.STEP, refinement.settings):  # A stroke's own would bury the fitted.
        data = refinement.prepared(shown.world).local(Space.of(shown.world))
    data = data.transformed(shown.world)
    gaps = norm(data.layout.chords(data.points))
    size = 0.3 * np.minimum(
        np.maximum(gaps, gaps[data.layout.preceding]), np.median(gaps[~data.layout.is_end])
    )
    corners = data.corners
    directions = np.hstack([data.tangents, data.incoming])
    tails = np.hstack([data.points, data.points[:, corners] - size[corners] * data.incoming])
    size = np.append(size, size[corners])
    tips = tails + size * directions

    side = perpendicular(directions)
    up = np.cross(directions, side, axis=0)
    barbs = [tips + size * (0.09 * out - 0.25 * directions) for out in (side, -side, up, -up)]
    return np.hstack([_join(start, tips) for start in (tails, *barbs)])


def comb_teeth(shown: Preview, scale: float) -> Floats:
    if shown.smooth is None:
        return _NOTHING
    points = shown.smooth.points
    # Evenly along the curve, however its samples are spaced.
    travelled = np.cumsum(norm(shown.smooth.layout.chords(points)))
    marks = np.linspace(0, travelled[-1], _TEETH, endpoint=False)
    chosen = np.unique(np.searchsorted(travelled, marks, side="right").clip(max=len(travelled) - 1))
    return _join(points[:, chosen], _comb_tips(shown, scale)[:, chosen])


def comb_outline(shown: Preview, scale: float) -> Floats:
    if shown.smooth is None:
        return _NOTHING
    layout, tips = shown.smooth.layout, _comb_tips(shown, scale)
    first, second = layout.pairs
    joined = ~layout.mask(shown.smooth.corners)[second]
    return _join(tips[:, first[joined]], tips[:, second[joined]])


def recognised_lines(shown: Preview) -> Floats:
    is_as_read = not steps.reshapes(shown.refinement.settings)
    return _pairs(shown, shown.refinement.interpretation.lines, 0) if is_as_read else _NOTHING


def recognised_arcs(shown: Preview) -> Floats:
    is_as_read = not steps.reshapes(shown.refinement.settings)
    return _pairs(shown, shown.refinement.interpretation.arcs, 3) if is_as_read else _NOTHING


def problem_pairs(shown: Preview) -> Floats:
    return _pairs(shown, shown.refinement.problem_pairs(), 6)


def _pairs(shown: Preview, first: Indices, levels: int) -> Floats:
    """The curves that IHB makes of the pairs with these first samples."""
    data, first = shown.refinement.interpretation.bundle, first[: _MARKED_POINTS >> levels]
    if not first.size:
        return _NOTHING
    ends = np.stack([first, data.layout.following[first]], axis=1).ravel()
    layout = Layout.of([2] * len(first), [False] * len(first))
    directions = data.tangents[:, ends], data.arriving(ends)
    pairs = Bundle.build(layout, data.points[:, ends], *directions, np.zeros(len(ends), bool), {})
    try:
        return _chords(Request(levels).apply([pairs], np.inf)[0].transformed(shown.world))
    except HermiteError:  # The panel shows why.
        return _NOTHING


def _comb_tips(shown: Preview, scale: float) -> Floats:
    assert shown.smooth is not None
    assert shown.curvature is not None
    points = shown.smooth.points
    if np.isinf(shown.smallest_radius):
        return points
    # A percentile, so that one tight spot does not flatten the rest of the comb.
    sizes = norm(shown.curvature)
    typical = np.percentile(sizes[sizes > 1e-3 * sizes.max()], 95)
    reach = 0.12 * scale * np.linalg.norm(np.ptp(points, axis=1))
    teeth: Floats = shown.curvature * (reach / np.maximum(typical, sizes / 3))
    return points - teeth


def _chords(curves: Bundle) -> Floats:
    first, second = curves.layout.pairs
    return _join(curves.points[:, first], curves.points[:, second])


def _join(starts: Floats, ends: Floats) -> Floats:
    return np.stack([starts, ends], axis=2).reshape(3, -1)
