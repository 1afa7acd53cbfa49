"""Makes curves of a listing, all in one pass."""

from collections.abc import Sequence

import numpy as np

from ..bundle import Bundle
from ..data import SAME_DIRECTION, Estimate, HermiteData
from ..features.repeats import find_repeats
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, dot, norm, unit
from . import aerofoils
from .columns import ATTRIBUTES, INCOMING, POSITION, TANGENT
from .listing import Guess, Listing


def assemble(listing: Listing, closed: bool | None, method: str) -> list[HermiteData]:
    """The curves. Adds to the listing's notes, and takes from it what proves to be no tangents."""
    values, counts = listing.values, listing.counts
    is_closed = np.full(len(counts), bool(closed))
    if closed is None and "closed" in values:
        is_closed = np.maximum.reduceat(values["closed"], np.cumsum(counts) - counts) > 0
    rows, points = Layout(counts, is_closed), listing.vectors(POSITION)
    repeats = find_repeats(points, rows)
    if not (is_curve := repeats.layout.counts > 1).all():
        _leave_out_single_points(listing, rows, is_curve)
        return assemble(listing, closed, method)

    if listing.guessed_tangents:
        _settle_guessed_tangents(listing, points)
    values, marked = listing.values, _marked_rows(listing, rows, points, bool(closed))
    layout, first, last, group = repeats
    if merged := rows.size - layout.size:
        listing.notes.append(f"merged {merged:,} repeated point{'s' if merged > 1 else ''}")
        points = points.take(first, axis=1)
    corners = layout.mask(group[marked])
    attributes = {name: values[name][first] for name in ATTRIBUTES if name in values}
    if TANGENT[0] not in values:
        return _without_tangents(layout, points, corners, attributes, method)

    leaving = arriving = _tangents(listing, TANGENT, last)
    if INCOMING[0] in values or merged:
        # A point given twice with two tangents is a corner too.
        arriving = _tangents(listing, INCOMING if INCOMING[0] in values else TANGENT, first)
        corners |= norm(leaving - arriving) > SAME_DIRECTION
    return Bundle.build(layout, points, leaving, arriving, corners, attributes).split()


def _settle_guessed_tangents(listing: Listing, points: Floats) -> None:
    if _run_along(listing.vectors(TANGENT), points, listing.counts):
        listing.notes.append(Guess(f"taken as tangents: {listing.guessed_tangents}"))
    else:
        listing.values = {role: v for role, v in listing.values.items() if role not in TANGENT}
        cause = "which do not run along the curve"
        listing.notes.append(Guess(f"left out: {listing.guessed_tangents}, {cause}"))


def _marked_rows(listing: Listing, rows: Layout, points: Floats, closes: bool) -> Indices:
    """The corners that the file marks, or the sharp trailing edges of aerofoils that are closed."""
    if listing.values.keys() != {"x", "y"} or not closes or listing.in_degrees:
        return np.flatnonzero(listing.values.get("corner", []))
    sharp = [n for n, span in enumerate(rows.spans()) if aerofoils.has_sharp_tail(points.T[span])]
    return np.append(rows.firsts[sharp], rows.lasts[sharp])


def _leave_out_single_points(listing: Listing, rows: Layout, is_curve: Mask) -> None:
    if not is_curve.any():
        listing.require(is_curve, "this curve has fewer than two distinct points", rows.firsts)
    single = np.flatnonzero(~is_curve)
    where = f'"{listing.names[single[0]][:40]}" at ' if listing.names else ""
    where += listing.place(rows.firsts[single[0]])
    where += f" and {len(single) - 1:,} more" if len(single) > 1 else ""
    listing.notes.append(Guess(f"left out, since a single point makes no curve: {where}"))
    listing.keep(is_curve[rows.curve])


def _run_along(vectors: Floats, points: Floats, counts: Indices) -> bool:
    """Whether vectors are tangents, unlike normals, colours, residuals or a velocity at rest."""
    first, second = Layout.of(counts, np.zeros(len(counts))).pairs
    chords, tangents = unit(points[:, second] - points[:, first]), unit(vectors)
    moves = chords.any(axis=0)
    chords, v0, v1 = chords[:, moves], tangents[:, first[moves]], tangents[:, second[moves]]
    # On an arc the mean of two tangents is their chord. A few samples may be of an S instead.
    limit = 25 if moves.sum() > 3 else 50
    if (vectors % 1 == 0).all() and vectors.min() >= 0 and 32 < vectors.max() < 256:
        limit = 5  # Most likely red, green and blue.
    deviation = np.degrees(np.median(angle(v0 + v1, chords * norm(v0 + v1))))
    is_forward = np.mean(dot(v0, chords) < -1e-9) < 0.1
    return bool(vectors.any(axis=0).all() and is_forward and deviation < limit)


def _without_tangents(
    layout: Layout, points: Floats, corners: Mask, attributes: dict[str, Floats], method: str
) -> list[HermiteData]:
    """With as few new objects as can be: in a file of short curves they take most of the time."""
    rows, smooth = points.T, Estimate(np.flatnonzero([]), method)
    has_corners = layout.count_in_curves(np.flatnonzero(corners)) > 0
    facts = (layout.firsts, layout.lasts + 1, layout.closed, has_corners)
    return [
        HermiteData._trusted(
            rows[start:stop],
            Estimate(np.flatnonzero(corners[start:stop]), method) if is_sharp else smooth,
            closed,
            {name: each[start:stop] for name, each in attributes.items()} if attributes else {},
        )
        for start, stop, closed, is_sharp in zip(*(fact.tolist() for fact in facts), strict=True)
    ]


def _tangents(listing: Listing, roles: Sequence[str], rows: Indices) -> Floats:
    tangents = unit(listing.vectors(roles).take(rows, axis=1))
    listing.require(norm(tangents) > 0.5, "the tangent is zero", rows)
    return tangents
