"""Well-known text, alone or in a column of a table, as QGIS and PostGIS write it."""

import re

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats
from ..listing import Listing
from .paths import listing_of

KEYWORD = re.compile(r"(?:LINESTRING|POLYGON) ?(ZM|Z|M|)\s?(?=\([(\s]{0,9}[-+.\d])", re.IGNORECASE)
_ARCS = re.compile(r"CIRCULARSTRING", re.IGNORECASE)
_POINT = re.compile(r"POINT ?Z?M? ?\(", re.IGNORECASE)
_PATH = re.compile(r"[(),\s]*\(([^()]*)\)(?:\s*\))*")
_NEXT = re.compile(r"\s*,\s*(?=\([(\s]{0,9}[-+.\d])")


def read_wkt(text: str, in_degrees: bool) -> Listing:
    if _ARCS.search(text):
        raise HermiteError("it has circular strings; save it with line strings")
    paths, read_to = [], 0
    for keyword in KEYWORD.finditer(text):
        paths += _empty_rows(text[read_to : keyword.start()])
        more: re.Match[str] | None = keyword
        while more:
            found = _PATH.match(text, more.end())
            path = _path(found[1], keyword[1].upper() == "M") if found else None
            if found is None or path is None:
                line = text.count("\n", 0, more.end()) + 1
                raise HermiteError(f"line {line}: the geometry is damaged or cut short")
            paths.append(path)
            read_to = found.end()
            more = _NEXT.match(text, read_to)
    paths += _empty_rows(text[read_to:] + "\n")
    return listing_of(paths, in_degrees, len(_POINT.findall(text)))


def _empty_rows(gap: str) -> list[Floats]:
    """An empty path for each row between two geometries, or between one and an end of the file."""
    rows = gap.split("\n")[1:-1]  # The outer ones are a header, or the geometries' own.
    nothing = np.empty((0, 3))
    return [nothing for row in rows if any(map(str.isalnum, row)) and not _POINT.search(row)]


def _path(text: str, has_measure_only: bool) -> Floats | None:
    try:
        rows = np.array([position.split() for position in text.split(",")], dtype=np.float64)
    except ValueError:
        return None
    rows = rows[:, : 2 if has_measure_only else 3]
    if rows.shape[1] < 2 or not np.isfinite(rows).all():
        return None
    return np.column_stack([rows, np.full(len(rows), np.nan)])[:, :3]
