"""Curves as a table that is read back with every digit."""

import csv
import re
from collections.abc import Sequence
from itertools import repeat
from typing import TextIO

import numpy as np

from ...data import HermiteData, known_attributes, scalar_attribute
from ...vectors import Floats
from ..columns import CURVE, INCOMING, POSITION, TANGENT
from ..maps.projection import Origin

_ROWS_AT_ONCE = 10_000
# What a spreadsheet would not show as typed: formulas, numbers, dates and truth values.
_NOT_TEXT = re.compile(
    r"[\W\d]|(?:true|false)\s*$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\W\d]*\d$",
    re.IGNORECASE,
)


def write_table(
    file: TextIO,
    curves: list[HermiteData],
    names: Sequence[str],
    origins: Sequence[Origin],
    separator: str,
) -> None:
    """With `origins`, the points are in degrees, and the tangents in their own east and north."""
    dimension = max(curve.points.shape[1] for curve in curves)
    has_corners = any(curve.corners.any() for curve in curves)
    has_closed = any(curve.closed for curve in curves)
    attributes = known_attributes(curves)

    def columns(curve: HermiteData, origin: Origin | None) -> dict[str, Floats]:
        points, directions = curve.points.T, {TANGENT: curve.tangents.T}
        if has_corners:
            directions[INCOMING] = curve.incoming.T
        vectors = {POSITION: points, **directions}
        if origin:
            places = origin.to_degrees(points)
            turned = {r: origin.turned(v, places, to_map=False) for r, v in directions.items()}
            vectors = {("lon", "lat", "z"): places, **turned}
        found = {
            role: rows[axis] if axis < len(rows) else np.zeros(len(curve))
            for roles, rows in vectors.items()
            for axis, role in enumerate(roles[:dimension])
        }
        if has_corners:
            found["corner"] = curve.corners.astype(int)
        if has_closed:
            found["closed"] = np.full(len(curve), int(curve.closed))
        return found | {name: scalar_attribute(curve, name) for name in attributes}

    if not "".join(names).isascii():
        file.write("\ufeff")  # Excel reads UTF-8 as such only after a byte-order mark.
    writer = csv.writer(file, delimiter=separator, lineterminator="\n")
    for number, curve in enumerate(curves):
        values = columns(curve, origins[number] if origins else None)
        constants: dict[str, object] = {CURVE: number} if names or len(curves) > 1 else {}
        if names:
            constants["name"] = _as_text(names[number])
        if number == 0:
            writer.writerow([*values, *constants])
        for start in range(0, len(curve), _ROWS_AT_ONCE):
            block = [column[start : start + _ROWS_AT_ONCE].tolist() for column in values.values()]
            writer.writerows(zip(*block, *map(repeat, constants.values()), strict=False))


def _as_text(name: str) -> str:
    # Excel in many languages starts a new cell at a semicolon, whatever the quotes say.
    name = re.sub(r"(?<=[;,])(?=\s*\"*[=+\-@])", "'", name)
    return f"'{name}" if _NOT_TEXT.match(name) else name
