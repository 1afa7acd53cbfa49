"""The lines of the overlay in world space, as (3, 2n) arrays of each line's two ends."""

import numpy as np

from ...core import HermiteError
from ...core.batch import Bundle, Floats, Indices, Layout, Request, norm, perpendicular
from ..results.preview import Preview
from ..steps import Space

_NOTHING = np.empty((3, 0))
_TEETH = 400
_MARKED_POINTS = 100_000


def curve(shown: Preview) -> Floats:
    if shown.fine is None:
        return _NOTHING
    # A Bézier result follows the ideal curve between its few points.
    is_bezier = shown.job.settings.output == "BEZIER"
    return _chords((is_bezier and shown.smooth) or shown.fine)


def arrows(shown: Preview, editing: bool = False) -> Floats:
    """An arrow along each tangent. A corner has a second one, which ends at the point."""
    job = shown.job
    would_hide_handles = editing and job.paths.drawing.has_handles.any()
    if shown.smooth is None or (would_hide_handles and job.settings.tangents != "ESTIMATED"):
        return _NOTHING
    data = job.reading.bundle
    if job.settings.simplify:  # The few that are fitted, since the stroke's own would bury them.
        data = job.shaped(shown.world).bundle
        if job.settings.corner_radius:
            data = Space.of(shown.world).unstretched(data)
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
    return _NOTHING if shown.job.settings.reshapes else _pairs(shown, shown.job.reading.lines, 0)


def recognised_arcs(shown: Preview) -> Floats:
    return _NOTHING if shown.job.settings.reshapes else _pairs(shown, shown.job.reading.arcs, 3)


def problem_pairs(shown: Preview) -> Floats:
    return _pairs(shown, shown.job.problem_pairs(), 6)


def _pairs(shown: Preview, first: Indices, levels: int) -> Floats:
    """The curves that IHB makes of the pairs with these first samples."""
    data, first = shown.job.reading.bundle, first[: _MARKED_POINTS >> levels]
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
