"""Curves as a table that is read back with every digit."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat

import numpy as np

from ...data import HermiteData, known_attributes, scalar_attribute
from ...vectors import Floats
from ..columns import CURVE, INCOMING, POSITION, TANGENT
from ..maps.projection import Origin
from ..options import Export

_ROWS_AT_ONCE = 10_000  # More take memory, and fewer take time.
# What a spreadsheet would not show as typed: formulas, numbers, dates and truth values.
_NOT_TEXT = re.compile(
    r"[\W\d]|(?:true|false)\s*$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\W\d]*\d$",
    re.IGNORECASE,
)


def table_lines(export: Export, separator: str) -> Iterator[str]:
    """With origins, the points are in degrees, and the tangents in their own east and north."""
    curves, names, origins = export.curves, export.names, export.origins
    dimension = max(curve.points.shape[1] for curve in curves)
    has_corners = any(curve.corners.any() for curve in curves)
    has_closed = any(curve.closed for curve in curves)
    attributes = known_attributes(curves)

    def columns(curve: HermiteData, origin: Origin | None) -> dict[str, Floats]:
        found = {
            role: rows[axis] if axis < len(rows) else np.zeros(len(curve))
            for roles, rows in _vectors(curve, origin, has_corners).items()
            for axis, role in enumerate(roles[:dimension])
        }
        if has_corners:
            found["corner"] = curve.corners.astype(int)
        if has_closed:
            found["closed"] = np.full(len(curve), int(curve.closed))
        return found | {name: scalar_attribute(curve, name) for name in attributes}

    # Excel reads UTF-8 as such only after a byte-order mark.
    mark = "" if "".join(names).isascii() else "\ufeff"
    for number, curve in enumerate(curves):
        values = columns(curve, origins[number] if origins else None)
        constants: dict[str, object] = {CURVE: number} if names or len(curves) > 1 else {}
        if names:
            constants["name"] = _as_text(names[number])
        if number == 0:
            yield mark + separator.join([*values, *constants])
        for start in range(0, len(curve), _ROWS_AT_ONCE):
            block = [column[start : start + _ROWS_AT_ONCE].tolist() for column in values.values()]
            yield _quoted(zip(*block, *map(repeat, constants.values()), strict=False), separator)


def _vectors(
    curve: HermiteData, origin: Origin | None, has_corners: bool
) -> Mapping[tuple[str, str, str], Floats]:
    """The points and the tangents, by the names of their columns."""
    directions = {TANGENT: curve.tangents.T} | ({INCOMING: curve.incoming.T} if has_corners else {})
    if not origin:
        return {POSITION: curve.points.T, **directions}
    places = origin.to_degrees(curve.points.T)
    turned = {roles: origin.turned(v, places, to_map=False) for roles, v in directions.items()}
    return {("lon", "lat", "z"): places, **turned}


def _quoted(rows: Iterable[Iterable[object]], separator: str) -> str:
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator, lineterminator="\n").writerows(rows)
    return lines.getvalue().removesuffix("\n")


def _as_text(name: str) -> str:
    # Excel in many languages starts a new cell at a semicolon, whatever the quotes say.
    name = re.sub(r"(?<=[;,])(?=\s*\"*[=+\-@])", "'", name)
    return f"'{name}" if _NOT_TEXT.match(name) else name
