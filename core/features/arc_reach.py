"""How far an arc reaches from each point of a polyline.

What holds for a run of points holds for any part of it, so the reach of one start bounds that of
all the others.
"""

import numpy as np

from ..geometry.circles import Circles
from ..vectors import Floats, Indices, Mask, norm

# A long run is tested at this many points. The shorter runs within it test those between.
_PROBES = 13
_BLOCK = 8192  # runs at a time; more is faster, and takes more memory


def reach_of_arcs(
    points: Floats, may_pass: Mask, turns: Floats, precision: float, leeway: float = 0
) -> Indices:
    """The last point of the longest arc from each point: by doubling, and then by bisection.

    Points may miss by a `leeway` more: a share of the radius, or of twice the extent if less.
    """
    starts = np.arange(len(may_pass))
    stops = np.flatnonzero(~may_pass)
    most: Indices = stops[np.searchsorted(stops, starts, side="right").clip(max=len(stops) - 1)]
    least = np.minimum(starts + 2, most)  # Any three points are on a circle.
    has_failed, turned = np.zeros(len(starts), dtype=bool), np.cumsum(turns * may_pass)
    while (first := np.flatnonzero(least < most)).size:
        doubled = np.minimum(2 * least[first] - first, most[first])
        last = np.where(has_failed[first], (least[first] + most[first] + 1) // 2, doubled)
        holds = turned[last - 1] - turned[first] < 2 * np.pi
        for start in range(0, len(first), _BLOCK):
            block = slice(start, start + _BLOCK)
            holds[block] &= _are_arcs(points, first[block], last[block], precision, leeway)
        least[first[holds]], most[first[~holds]] = last[holds], last[~holds] - 1
        has_failed[first[~holds]] = True
        most = np.minimum.accumulate(most[::-1])[::-1]
        least = np.minimum(np.maximum.accumulate(least), most)
    return most


def circles_of_runs(points: Floats, first: Indices, last: Indices) -> Circles:
    """From the first point of each run, through two more that are far from it and each other."""
    start, count = points[:, first], last - first
    middle, end = points[:, first + count // 2], points[:, last]
    is_wide = (norm(end - start) < norm(middle - start) / 2) & (count > 2)
    second = np.where(is_wide, points[:, first + count // 3], middle)
    third = np.where(is_wide, points[:, last - count // 3], end)
    return Circles.through(start, second, third)


def _are_arcs(
    points: Floats, first: Indices, last: Indices, precision: float, leeway: float
) -> Mask:
    shares = np.linspace(0, 1, min(_PROBES, (last - first).max() + 1))[:, None]
    probes = points[:, first + np.rint(shares * (last - first)).astype(np.intp)]
    circles = circles_of_runs(points, first, last)
    misses = _largest_misses(circles, probes)
    allowed = np.full(len(first), precision)
    if leeway:
        extent = 2 * norm(probes - probes[:, :1]).max(axis=0)
        allowed += leeway * extent / np.maximum(extent * norm(circles.curvature), 1)
    # Three points give the circle their own errors, which may double the misses of the others.
    # Rounding seldom does so in a short run, and a cubic's waves always do.
    is_close = (misses > allowed) & (misses < 2 * allowed)
    close = np.flatnonzero(is_close & ((last - first >= _PROBES) | (leeway > 0)))
    close = close[norm(circles.curvature[:, close]) > 0]
    if close.size:
        runs = probes[:, :, close].swapaxes(1, 2).reshape(len(points), -1)
        weights, starts = np.ones(runs.shape[1]), len(shares) * np.arange(len(close))
        best = circles.take(close).refitted(runs, weights, starts)
        misses[close] = _largest_misses(best, probes[:, :, close])
    return misses <= allowed


def _largest_misses(circles: Circles, probes: Floats) -> Floats:
    largest: Floats = norm(Circles(*(part[:, None] for part in circles)).misses(probes)).max(axis=0)
    return largest
