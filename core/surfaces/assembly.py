"""From the points of a guide to the samples of curves, with tangents and attributes."""

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..vectors import Floats, Mask, norm, unit
from .development import Development, heading
from .guide import Guide
from .landed_spans import LandedSpans
from .plane_curve import KINK


def sampled(
    source: Bundle, spans: LandedSpans, guide: Guide, tangents: Floats, kept: Mask
) -> tuple[Bundle, Floats]:
    """The `kept` points and their normals."""
    curves, (first, second) = spans.layout, spans.layout.pairs
    values = source.samples[2 * source.dimension :, spans.origin]
    before, after = values[:, first[guide.span]], values[:, second[guide.span]]
    samples = np.vstack([guide.points, tangents, before + guide.shares * (after - before)])

    arriving = np.zeros_like(spans.points)
    arriving[:, second] = tangents[:, guide.lasts]
    is_corner = spans.corners[first] | (norm(arriving[:, first] - tangents[:, guide.firsts]) > KINK)
    is_corner &= ~curves.is_start[first]

    kept = kept.copy()
    kept[guide.lasts] = curves.is_end[second]  # Any other is the first of the next span.
    chosen = np.flatnonzero(kept)
    counts = np.bincount(curves.curve[first[guide.span[chosen]]])
    corners = np.searchsorted(chosen, guide.firsts[is_corner])
    layout = Layout(counts, curves.closed, source.layout.numbers)
    fine = source.resampled(layout, samples[:, chosen], corners, arriving[:, first[is_corner]])
    return fine, guide.normals[:, chosen]


def tangents_along(guide: Guide, ends: Floats) -> Floats:
    """The (3, 2, spans) `ends`, and between them those of circles in the development."""
    development = Development.of(guide)
    steps = np.diff(development.trace)
    before, after = np.append(0, steps), np.append(steps, 0)
    flat = heading(heading(before) * np.abs(after) + heading(after) * np.abs(before))
    tangents = unit(development.in_space(flat, np.arange(len(flat))))
    tangents[:, guide.ends] = ends
    return tangents
