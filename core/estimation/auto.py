"""The method "auto": the lines, arcs, corners and smooth stretches that a polyline stands for."""

from typing import NamedTuple

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Mask, dot
from .polygon import SHARP, Polygon, on_curves
from .recognition import Recognised, recognise
from .relaxation import relax
from .repeats import FLOAT64, Repeats, find_repeats

# A gap of less than this share of those around it is a speck: its direction means nothing.
_SPECKS = FLOAT64._replace(negligible=4e-3)
# A speck within 45° of the curve is passed without a corner.
_ALONG = 0.5**0.5
_BACKWARDS = -0.05


class Shape(NamedTuple):
    """One column for each point. A pair goes by the number of its first point."""

    leaving: Floats
    arriving: Floats
    corners: Mask  # given and found, and never at an open end
    lines: Mask
    arcs: Mask

    @classmethod
    def plain(cls, leaving: Floats, arriving: Floats, corners: Mask) -> "Shape":
        """Without any line or arc."""
        return cls(leaving, arriving, corners, np.zeros_like(corners), np.zeros_like(corners))


def find_shape(points: Floats, layout: Layout, corners: Mask, kind: str = "any") -> Shape:
    """From (d, n) points, of which no neighbours coincide, and the `corners` among them.

    The `kind` of curve may be known: "drafted" needs no evidence for its corners, and "smooth" has
    none of its own, unless it turns back.
    """
    polygon = Polygon.through(points, layout, corners)
    known = recognise(polygon, kind == "drafted")
    groups = _groups_of_specks(polygon, known)
    if groups is None:
        return _shape_of(polygon, known, kind == "smooth")
    corners = groups.layout.mask(groups.group[corners])
    merged = Polygon.through(points[:, groups.first], groups.layout, corners)
    shape = _shape_of(merged, recognise(merged, kind == "drafted"), kind == "smooth")
    return _with_specks(shape, polygon, groups)


def find_bends(points: Floats, layout: Layout) -> Mask:
    """Where a polyline is to be bent: at every turn, but the gentle ones of a curve.

    Those are on a recognised arc, or several in a row.
    """
    polygon = Polygon.through(points, layout, np.zeros(layout.size, dtype=bool))
    gentle = polygon.inner & (polygon.turn <= SHARP)
    curved = on_curves(gentle, polygon)
    if known := recognise(polygon):
        curved |= gentle & (known.arcs | known.arcs[layout.preceding])
    return polygon.inner & ~curved


def _shape_of(polygon: Polygon, known: Recognised | None, is_smooth: bool) -> Shape:
    layout = polygon.layout
    lines = arcs = np.zeros(layout.size, dtype=bool)
    if known and is_smooth:  # Lines and arcs that meet at an angle cannot be kept.
        has_kinks = np.logical_or.reduceat(known.corners & polygon.inner, layout.firsts)
        kept = ~has_kinks[layout.curve]
        given = known.corners & ~polygon.inner
        known = Recognised(known.lines & kept, known.arcs & kept, given, known.tangents)
    if known:
        lines, arcs = known.lines, known.arcs
        polygon = polygon._replace(inner=polygon.inner & ~known.corners)
    if known and (lines | arcs | layout.is_end).all():
        leaving, arriving, corners = known.tangents[:, 0], known.tangents[:, 1], known.corners
    else:
        leaving, arriving, corners = relax(polygon, known, is_smooth)
    starts, ends = layout.firsts[~layout.closed], layout.lasts[~layout.closed]
    leaving[:, ends], arriving[:, starts] = arriving[:, ends], leaving[:, starts]
    return Shape(leaving, arriving, corners & ~layout.is_start & ~layout.is_end, lines, arcs)


def _groups_of_specks(polygon: Polygon, known: Recognised | None) -> Repeats | None:
    gaps, layout = polygon.gap_after, polygon.layout
    if gaps.min() > _SPECKS.negligible * gaps.max():
        return None
    meant = None
    if known:
        meant = (
            known.arcs | known.lines & known.arcs[layout.preceding] & known.arcs[layout.following]
        )
    groups = find_repeats(polygon.points, layout, _SPECKS, apart=meant)
    is_usable = groups.layout.size < layout.size and groups.layout.counts.min() > 1
    return groups if is_usable else None


def _with_specks(merged: Shape, polygon: Polygon, groups: Repeats) -> Shape:
    layout, group = polygon.layout, groups.group
    leaving, arriving = merged.leaving[:, group], merged.arriving[:, group]
    corners, lines, arcs = merged.corners[group], merged.lines[group], merged.arcs[group]
    specks = (group == group[layout.following]) & ~layout.is_end
    # The group's corner, if it has one, is at its first point.
    follows = specks[layout.preceding] & ~layout.is_start
    arriving = np.where(follows, leaving, arriving)
    forwards = [dot(end, polygon.after) for end in (leaving, arriving[:, layout.following])]
    across = (np.minimum(*forwards) < np.where(specks, _ALONG, _BACKWARDS)) & ~layout.is_end
    ends_across = across[layout.preceding] & ~layout.is_start
    leaving = np.where(across | (ends_across & layout.is_end), polygon.after, leaving)
    arriving = np.where(ends_across | (across & layout.is_start), polygon.before, arriving)
    corners = (corners & ~follows) | across | ends_across | ~polygon.inner
    corners &= ~layout.is_start & ~layout.is_end
    return Shape(leaving, arriving, corners, lines & ~specks, arcs & ~specks)
