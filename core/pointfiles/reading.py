"""Reading curves from point files."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .. import validation
from ..data import HermiteData
from ..errors import HermiteError
from ..layout import Layout
from ..repeats import find_repeats
from ..vectors import Floats, Indices
from . import aerofoils
from .columns import ATTRIBUTES, CURVE, INCOMING, POSITION, TANGENT
from .rows import Values, line_of_row, read_rows
from .table import Table, find_table
from .text import read_text


class _SampleError(HermiteError):
    """Raised with the cause and the number of the row."""


def read_points(
    path: str | os.PathLike[str],
    *,
    columns: str | Sequence[str] | None = None,
    closed: bool | None = None,
    decimal: str | None = None,
    report: Callable[[str], object] = lambda note: None,
    progress: Callable[[float], object] = lambda share: None,
) -> list[HermiteData]:
    """The curves in a CSV, TSV or whitespace-separated file of up to 1 GiB.

    The header says what the columns are; without one, 2 or 3 are points and 6 are points with
    tangents. `columns`, such as "-, x, y, radius", overrides that. Missing tangents are estimated.
    Curves are open unless the file or `closed` says otherwise. `decimal` is "." or ",", for the
    rare file whose numbers make sense either way.

    `report` gets a note on each thing left out or merged, and `progress` the share read so far.
    A bad or missing value raises a `HermiteError` that names its line.
    """
    if decimal is not None:
        validation.require_choice(decimal, "decimal", (".", ","))
    if isinstance(columns, str):
        columns = re.split(r"\s*[,;]\s*|\s+", columns.strip()) if columns.strip() else None
    path = Path(path)
    try:
        text = read_text(path)
        table = find_table(text, columns or None, decimal)
        values = read_rows(table, text, progress)
        groups = _group_rows(values, table, report)
        try:
            curves = [_make_curve(values, rows, closed) for rows in groups]
        except _SampleError as error:
            cause, row = error.args
            raise HermiteError(f"line {line_of_row(table, text, row)}: {cause}") from None
    except HermiteError as error:
        raise HermiteError(f"{path.name}: {error}") from None

    if merged := sum(map(len, groups)) - sum(map(len, curves)):
        report(f"merged {merged:,} repeated point{'s' if merged > 1 else ''}")
    if table.skipped:
        more = f" and {len(table.skipped) - 1:,} more" if len(table.skipped) > 1 else ""
        report(f'taken as a title or note: "{table.skipped[0][:60]}"{more}')
    return curves


def _group_rows(values: Values, table: Table, report: Callable[[str], object]) -> list[Indices]:
    """The rows of each curve. Also brings `values` to one unit, and reports on the columns."""
    columns, count = table.columns, len(values["x"])
    for role, factor in columns.factors.items():
        if factor != 1:
            values[role] = values[role] * factor
    used = dict(columns.places)
    groups = [np.arange(count)]
    if CURVE in values:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(values[CURVE]))}
        if columns.curve_is_certain or _labels_curves(values[CURVE], len(numbers)):
            curve = np.fromiter(map(numbers.__getitem__, values[CURVE]), np.intp, count)
            groups = np.split(np.argsort(curve, kind="stable"), np.cumsum(np.bincount(curve))[:-1])
        else:
            del used[CURVE]
    elif values.keys() == {"x", "y"} and values["x"][0] >= 2:
        outline = aerofoils.outline_order(_vectors(values, POSITION, groups[0]))
        groups = groups if outline is None else [outline]

    names = table.header if len(table.header) >= len(columns.names) else columns.names
    left_out = [name for place, name in enumerate(names) if place not in used.values()]
    if left_out := [name for name in left_out if name not in ("", "-")]:
        report(f"columns left out: {', '.join(left_out)}")
    if columns.unit not in ("", "m"):
        report(f"the header gives the unit {columns.unit}")
    return groups


def _labels_curves(labels: NDArray[np.object_], distinct: int) -> bool:
    """Names of curves come in long unbroken runs, unlike names of points."""
    runs = 1 + np.count_nonzero(labels[1:] != labels[:-1])
    return runs == distinct and distinct <= len(labels) / 2 and "" not in labels


def _vectors(values: Values, roles: Sequence[str], rows: Indices) -> Floats:
    return np.array([values[role].take(rows) for role in roles if role in values]).T


def _make_curve(values: Values, rows: Indices, closed: bool | None) -> HermiteData:
    if closed is None:
        closed = "closed" in values and bool(values["closed"][rows].any())
    points = _vectors(values, POSITION, rows)
    if max(points.max(), -points.min()) > validation.LARGEST_VALUE:
        raise _SampleError("a coordinate is too large", rows[np.abs(points).max(axis=1).argmax()])
    repeats = find_repeats(points.T, Layout.of([len(rows)], [closed]))
    if len(repeats.first) < 2:
        raise _SampleError("this curve has fewer than two distinct points", rows[0])

    marked = np.flatnonzero(values["corner"][rows]) if "corner" in values else rows[:0]
    if closed and values.keys() == {"x", "y"} and aerofoils.has_sharp_tail(points):
        marked = np.array([0, len(rows) - 1])
    corners = repeats.group[marked]
    if len(repeats.first) < len(rows):
        points = points[repeats.first]
    first, last = rows[repeats.first], rows[repeats.last]
    attributes = {name: values[name][first] for name in ATTRIBUTES if name in values}
    if TANGENT[0] not in values:
        return HermiteData.from_points(points, closed, corners=corners, attributes=attributes)

    # A point given twice with two tangents is a corner.
    leaving = _tangents(values, TANGENT, last)
    arriving = None
    if INCOMING[0] in values or len(first) < len(rows):
        arriving = _tangents(values, INCOMING if INCOMING[0] in values else TANGENT, first)
    return HermiteData(
        points, leaving, closed, incoming=arriving, corners=corners, attributes=attributes
    )


def _tangents(values: Values, roles: Sequence[str], rows: Indices) -> Floats:
    tangents = _vectors(values, roles, rows)
    has_length = tangents.any(axis=1)
    if not has_length.all():
        raise _SampleError("the tangent is zero", rows[has_length.argmin()])
    return tangents
