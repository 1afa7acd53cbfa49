"""Edges so short that their direction means nothing. Their ends count as one point."""

import numpy as np

from ..features.polygon import Polygon
from ..features.repeats import FLOAT64, Repeats, find_repeats
from ..vectors import Mask, dot
from .relaxation import Tangents

# As a share of the edges around. More would swallow small details, and less let a double click
# swing the curve.
_SHORT_EDGES = FLOAT64._replace(negligible=4e-3)
# A short edge within 45° of the curve is passed without a corner.
_ALONG = 0.5**0.5
_BACKWARDS = -0.05  # A long one is, up to just past 90°: tangents are often held at that limit.


def groups_of_short_edges(polygon: Polygon, is_meant: Mask | None) -> Repeats | None:
    """None if there are none. The edge after a point that `is_meant` counts as long."""
    gaps, layout = polygon.gap_after, polygon.layout
    if gaps.min() > _SHORT_EDGES.negligible * gaps.max():
        return None
    groups = find_repeats(polygon.points, layout, _SHORT_EDGES, apart=is_meant)
    is_usable = groups.layout.size < layout.size and groups.layout.counts.min() > 1
    return groups if is_usable else None


def with_short_edges(merged: Tangents, polygon: Polygon, groups: Repeats) -> Tangents:
    """The tangents of all points, from those of their groups."""
    layout, group = polygon.layout, groups.group
    leaving, arriving = merged.leaving[:, group], merged.arriving[:, group]
    is_short = (group == group[layout.following]) & ~layout.is_end
    # The group's corner, if it has one, is at its first point.
    follows = is_short[layout.preceding] & ~layout.is_start
    arriving = np.where(follows, leaving, arriving)
    forwards = [dot(end, polygon.after) for end in (leaving, arriving[:, layout.following])]
    across = (np.minimum(*forwards) < np.where(is_short, _ALONG, _BACKWARDS)) & ~layout.is_end
    ends_across = across[layout.preceding] & ~layout.is_start
    leaving = np.where(across | (ends_across & layout.is_end), polygon.after, leaving)
    arriving = np.where(ends_across | (across & layout.is_start), polygon.before, arriving)
    is_corner = (merged.corners[group] & ~follows) | across | ends_across | ~polygon.inner
    return Tangents(leaving, arriving, is_corner & ~layout.is_start & ~layout.is_end)
