"""Joins the segments of a drawing's shapes into curves, and lists their samples."""

import numpy as np

from ...features.joining import Contour, join_ends
from ...layout import Layout
from ...vectors import Floats, Indices, Mask, mirror, norm, ranges, unit
from ..columns import INCOMING, POSITION, TANGENT
from ..listing import Listing
from .segments import ShapeSegments

# Ends touch within these shares of the drawing's size and of its usual shape's length. More would
# bridge the rounding of coarser files, but also gaps that were meant.
_SHARE_OF_SIZE, _SHARE_OF_SHAPE = 1e-4, 1e-2
# What float64 leaves of no length at all, as a share of the distance from zero.
_NOTHING = 1e-13
# Tangents that differ by less were one. Evening out more would keep an arc from being one.
_TANGENT = 1e-6


def without_dots(segments: ShapeSegments) -> ShapeSegments:
    """Without the segments that have no length."""
    return segments.take(norm(segments.end - segments.start) > _NOTHING * norm(segments.start))


def join_segments(
    segments: ShapeSegments, layers: Indices, may_close: bool
) -> tuple[Listing, Indices]:
    """The curves, and the layer of each. `layers` has that of each shape."""
    shapes, counts = np.unique(segments.shape, return_counts=True)
    own, layers = Layout.of(counts, np.zeros(len(counts))), layers[shapes]
    contours = _contours(segments, own, layers)
    members = np.array([shape for contour in contours for shape in contour.curves])
    is_reversed = np.array([flag for contour in contours for flag in contour.is_reversed])
    firsts = np.cumsum([0, *(len(contour.curves) for contour in contours[:-1])])
    closed = [contour.closed and may_close for contour in contours]
    layout = Layout.of(np.add.reduceat(counts[members], firsts), closed)
    in_order = _in_order(segments, own, members, is_reversed)
    return _listing(_with_gaps_closed(in_order, layout), layout), layers[members[firsts]]


def _contours(segments: ShapeSegments, shapes: Layout, layers: Indices) -> list[Contour]:
    starts, ends = segments.start[:, shapes.firsts], segments.end[:, shapes.lasts]
    lengths = np.add.reduceat(norm(segments.end - segments.start), shapes.firsts)
    size = np.ptp(np.hstack([segments.start, segments.end]), axis=1).max()
    tolerance = float(min(_SHARE_OF_SIZE * size, _SHARE_OF_SHAPE * np.median(lengths)))
    # A shape that is closed already is not cut open for others that end at its seam.
    is_closed = norm(ends - starts) <= _NOTHING * (norm(starts) + lengths)
    groups = np.where(is_closed, -1 - np.arange(len(shapes)), layers)
    return join_ends(starts, ends, tolerance, shapes.counts > 1, groups)


def _in_order(
    segments: ShapeSegments, shapes: Layout, members: Indices, is_reversed: Mask
) -> ShapeSegments:
    counts = shapes.counts[members]
    forwards, backwards = ranges(shapes.firsts[members], counts), np.repeat(is_reversed, counts)
    mirrored = np.repeat(shapes.firsts[members] + shapes.lasts[members], counts) - forwards
    shape, start, end, leaving, arriving = segments.take(np.where(backwards, mirrored, forwards))
    turned = np.where(backwards, [end, start, -arriving, -leaving], [start, end, leaving, arriving])
    return ShapeSegments(shape, *turned)


def _with_gaps_closed(segments: ShapeSegments, layout: Layout) -> ShapeSegments:
    """A line gives way to an arc, and a longer segment to a shorter. Each keeps its form."""
    shape, start, end, leaving, arriving = segments
    old, following = unit(end - start), layout.following
    firmness = (norm(leaving - old) > _TANGENT) - norm(end - start) / norm(end - start).max() / 2
    joints = np.where(layout.is_end | (firmness >= firmness[following]), end, start[:, following])
    start = np.where(layout.is_start, start, joints[:, layout.preceding])
    halfway = unit(old + unit(joints - start))
    # Two reflections turn the tangents as the chord has turned.
    leaving, arriving = (mirror(mirror(each, old), halfway) for each in (leaving, arriving))
    return ShapeSegments(shape, start, joints, leaving, arriving)


def _listing(segments: ShapeSegments, layout: Layout) -> Listing:
    _, start, end, leaving, arriving = segments
    incoming = arriving[:, layout.preceding]
    is_smooth = (norm(leaving - incoming) <= _TANGENT) & ~layout.is_start
    mean = unit(leaving + incoming)
    leaving, incoming = np.where(is_smooth, mean, leaving), np.where(is_smooth, mean, incoming)

    # An open curve has one more sample. If the user closes it, a line does that.
    firsts, lasts = layout.firsts[~layout.closed], layout.lasts[~layout.closed]
    closing = unit(start[:, firsts] - end[:, lasts])
    incoming[:, firsts] = closing = np.where(closing.any(axis=0), closing, arriving[:, lasts])
    samples: Floats = np.insert(
        np.array([start, leaving, incoming]),
        lasts + 1,
        np.array([end[:, lasts], closing, arriving[:, lasts]]),
        axis=2,
    )
    dimension = 3 if samples[:, 2].any() else 2
    values = {
        role: row
        for roles, rows in zip((POSITION, TANGENT, INCOMING), samples, strict=True)
        for role, row in zip(roles[:dimension], rows, strict=False)
    }
    counts = layout.counts + ~layout.closed
    return Listing(values | {"closed": np.repeat(layout.closed.astype(float), counts)}, counts)
