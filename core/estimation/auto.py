"""The method "auto": a sketch, around the lines and arcs that its points happen to show exactly.

It jumps when a point comes to lie on a line, and so is kept for the scripts and results that ask.
"""

from typing import NamedTuple

import numpy as np

from ..features.corners import Guesses
from ..features.polygon import SHARP, Polygon, on_curves
from ..features.recognition import Recognised, recognise
from ..layout import Layout
from ..vectors import Floats, Mask
from .relaxation import Known, Tangents, relax
from .short_edges import groups_of_short_edges, with_short_edges
from .spacing import weigh_evidence


class Features(NamedTuple):
    """One column for each point. A pair goes by the number of its first point."""

    leaving: Floats
    arriving: Floats
    corners: Mask  # given and found, and never at an open end
    lines: Mask
    arcs: Mask

    @classmethod
    def plain(cls, leaving: Floats, arriving: Floats, corners: Mask) -> "Features":
        """Without any line or arc."""
        return cls(leaving, arriving, corners, np.zeros_like(corners), np.zeros_like(corners))


def find_shape(points: Floats, layout: Layout, corners: Mask, kind: str = "any") -> Features:
    """From (d, n) points, of which no neighbours coincide, and the `corners` among them.

    The `kind` of curve may be known: "drafted" needs no evidence for its corners, and "smooth" has
    none of its own, unless it turns back.
    """
    polygon = Polygon.through(points, layout, corners)
    known = recognise(polygon, kind == "drafted")
    is_meant = None
    if known:
        is_between_arcs = known.arcs[layout.preceding] & known.arcs[layout.following]
        is_meant = known.arcs | (known.lines & is_between_arcs)
    groups = groups_of_short_edges(polygon, is_meant)
    if groups is None:
        return _shape_of(polygon, known, kind == "smooth")
    corners = groups.layout.mask(groups.group[corners])
    merged = Polygon.through(points[:, groups.first], groups.layout, corners)
    shape = _shape_of(merged, recognise(merged, kind == "drafted"), kind == "smooth")
    is_long = (groups.group != groups.group[layout.following]) | layout.is_end
    lines, arcs = shape.lines[groups.group] & is_long, shape.arcs[groups.group] & is_long
    return Features(*with_short_edges(Tangents(*shape[:3]), polygon, groups), lines, arcs)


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


def _shape_of(polygon: Polygon, known: Recognised | None, is_smooth: bool) -> Features:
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
        tangents = Tangents.of(layout, known.tangents[:, 0], known.tangents[:, 1], known.corners)
    else:
        sides = _sides(known, layout) if known else None
        evidence = weigh_evidence(polygon, Guesses(lone_turns=not is_smooth), is_damped=False)
        tangents = relax(polygon, sides, evidence)
    return Features(*tangents, lines, arcs)


def _sides(found: Recognised, layout: Layout) -> Known:
    is_known = found.lines | found.arcs
    return Known(np.array([is_known, is_known[layout.preceding]]), found.tangents)
