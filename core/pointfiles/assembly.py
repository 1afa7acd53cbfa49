"""Makes curves of a table's columns, all in one pass."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..bundle import Bundle
from ..data import SAME_DIRECTION, Estimate, HermiteData
from ..errors import HermiteError
from ..estimation.repeats import find_repeats
from ..layout import Layout
from ..validation import LARGEST_VALUE
from ..vectors import Floats, Indices, Mask, dot, norm, unit
from . import aerofoils
from .columns import ATTRIBUTES, CURVE, INCOMING, LABELS, POSITION, TANGENT
from .rows import Values
from .table import Table


class RowError(HermiteError):
    """Raised with the cause and the number of the row."""


def assemble(
    values: Values, table: Table, closed: bool | None
) -> tuple[list[HermiteData], list[str]]:
    """The curves, and notes on how the columns were used. Takes over `values`."""
    columns, notes = table.columns, []
    for role in values.keys() - LABELS:
        if columns.factors.get(role, 1) != 1:
            values[role] = values[role] * columns.factors[role]
        _require(np.abs(values[role]) <= LARGEST_VALUE, f"{role} is too large")

    rows, counts = _group_rows(values)
    if values.keys() == {"x", "y"} and values["x"][0] >= 2:
        outline = aerofoils.outline_order(_vectors(values, POSITION, rows).T)
        if outline is not None:
            rows, counts = outline, np.array([len(outline)])
            notes.append("read as an aerofoil in Lednicer's order")
    is_closed = np.full(len(counts), bool(closed))
    if closed is None and "closed" in values:
        is_closed = np.maximum.reduceat(values["closed"][rows], np.cumsum(counts) - counts) > 0
    layout, points = Layout(counts, is_closed), _vectors(values, POSITION, rows)

    if columns.guessed_tangents:
        if _point_along(_vectors(values, TANGENT, rows), layout.chords(points)):
            notes.append(f"taken as tangents: {_names(table, TANGENT)}")
        else:
            values = {role: column for role, column in values.items() if role not in TANGENT}
    curves = _make_curves(values, rows, layout, points)

    used = {columns.places[role] for role in values}
    names = table.header if len(table.header) >= len(columns.names) else columns.names
    if left_out := [
        name for place, name in enumerate(names) if place not in used and name.strip("-")
    ]:
        notes.append(f"columns left out: {', '.join(left_out)}")
    if columns.unit not in ("", "m"):
        notes.append(f"the header gives the unit {columns.unit}")
    if merged := len(rows) - sum(map(len, curves)):
        notes.append(f"merged {merged:,} repeated point{'s' if merged > 1 else ''}")
    return curves, notes


def _group_rows(values: Values) -> tuple[Indices, Indices]:
    """The rows curve by curve, and how many each has. Drops the labels that do not name curves."""
    found = {role: _number_curves(values[role], role == CURVE) for role in LABELS if role in values}
    numbered = {role: curve for role, curve in found.items() if curve is not None}
    sizes = {role: np.bincount(curve) for role, curve in numbered.items()}
    # Several stretches of one road share its name, and differ in their ids.
    finest = max(sizes, key=lambda role: (sizes[role].min() > 1, len(sizes[role])), default=None)
    for role in found.keys() - {finest}:
        del values[role]
    if finest is None:
        return np.arange(len(values["x"])), np.array([len(values["x"])])
    return np.argsort(numbered[finest], kind="stable"), sizes[finest]


def _number_curves(labels: NDArray[Any], is_certain: bool) -> Indices | None:
    """Each row's curve. None if the labels lack the long unbroken runs of curves' names."""
    starts = np.flatnonzero(np.append(True, labels[1:] != labels[:-1]))
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels[starts]))}
    if not is_certain and ("" in numbers or not len(starts) == len(numbers) <= len(labels) / 2):
        return None
    lengths = np.diff(starts, append=len(labels))
    return np.repeat([numbers[label] for label in labels[starts]], lengths)


def _point_along(vectors: Floats, chords: Floats) -> bool:
    """Whether vectors can be tangents, unlike a survey's residuals or a velocity at rest."""
    return bool(vectors.any(axis=0).all() and np.mean(dot(vectors, chords) < 0) < 0.1)


def _make_curves(
    values: Values, rows: Indices, layout: Layout, points: Floats
) -> list[HermiteData]:
    repeats = find_repeats(points, layout)
    _require(
        repeats.layout.counts > 1,
        "this curve has fewer than two distinct points",
        rows[layout.firsts],
    )
    marked = np.flatnonzero(values["corner"][rows]) if "corner" in values else rows[:0]
    if values.keys() == {"x", "y"} and layout.closed[0] and aerofoils.has_sharp_tail(points.T):
        marked = np.array([0, len(rows) - 1])

    layout, first, last = repeats.layout, rows[repeats.first], rows[repeats.last]
    if layout.size < len(rows):
        points = points.take(repeats.first, axis=1)
    corners = layout.mask(repeats.group[marked])
    attributes = {name: values[name][first] for name in ATTRIBUTES if name in values}
    if TANGENT[0] not in values:
        return _without_tangents(layout, points, corners, attributes)

    leaving = arriving = _tangents(values, TANGENT, last)
    if INCOMING[0] in values or layout.size < len(rows):
        # A point given twice with two tangents is a corner too.
        arriving = _tangents(values, INCOMING if INCOMING[0] in values else TANGENT, first)
        corners |= norm(leaving - arriving) > SAME_DIRECTION
    return Bundle.build(layout, points, leaving, arriving, corners, attributes).split()


def _without_tangents(
    layout: Layout, points: Floats, corners: Mask, attributes: dict[str, Floats]
) -> list[HermiteData]:
    """With as few new objects as can be: in a file of short curves they take most of the time."""
    rows, smooth = points.T, Estimate(np.flatnonzero([]), "fair")
    has_corners = layout.count_in_curves(np.flatnonzero(corners)) > 0
    facts = (layout.firsts, layout.lasts + 1, layout.closed, has_corners)
    return [
        HermiteData._trusted(
            rows[start:stop],
            Estimate(np.flatnonzero(corners[start:stop]), "fair") if is_sharp else smooth,
            closed,
            {name: each[start:stop] for name, each in attributes.items()} if attributes else {},
        )
        for start, stop, closed, is_sharp in zip(*(fact.tolist() for fact in facts), strict=True)
    ]


def _vectors(values: Values, roles: Sequence[str], rows: Indices) -> Floats:
    return np.array([values[role].take(rows) for role in roles if role in values])


def _tangents(values: Values, roles: Sequence[str], rows: Indices) -> Floats:
    tangents = unit(_vectors(values, roles, rows))
    _require(norm(tangents) > 0.5, "the tangent is zero", rows)
    return tangents


def _names(table: Table, roles: Sequence[str]) -> str:
    places = table.columns.places
    return ", ".join(table.columns.names[places[role]] for role in roles if role in places)


def _require(holds: Mask, cause: str, rows: Indices | None = None) -> None:
    if not holds.all():
        raise RowError(cause, holds.argmin() if rows is None else rows[holds.argmin()])
