"""Well-known text, alone or in a column of a table, as QGIS and PostGIS write it."""

import re
from pathlib import Path

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats
from ..columns import Columns
from ..decoding import read_text
from ..listing import Listing
from ..options import ReadingOptions
from .paths import listing_of

# A geometry begins with its kind, its dimensions and a bracket, which may hold empty members.
_OPENING = r" *(?P<dimensions>ZM|Z|M|)\s*+(?=\((?:[(\s,]|EMPTY)*+[-+.\d])"
# Words such as "triangle" are labels too, unless a pair of coordinates follows.
_RARE = r"(?:LINEARRING|CURVE|SURFACE|TRIANGLE|\bTIN)(?=[ZM\s]*+\([(\s]*+[-+.\d]++ +[-+.\d])"
_USUAL = "LINESTRING|POLYGON|CIRCULARSTRING"
_SIGNATURE = re.compile(f"(?:{_USUAL}){_OPENING}", re.IGNORECASE)
_GEOMETRY = re.compile(f"(?:{_USUAL}|{_RARE}){_OPENING}", re.IGNORECASE)
_ARCS = re.compile(r"CIRCULARSTRING", re.IGNORECASE)
_POINT = re.compile(r"POINT *Z?M?\s*\(((?:[^()]++|\([^()]*\))*+)\)", re.IGNORECASE)
_TOKEN = re.compile(r"\s*+(?:\((?P<path>\s*+[-+.\d][^()]*+)\)|[(),]|[A-Za-z]+)")


def has_wkt(text: str) -> bool:
    return bool(_SIGNATURE.search(text))


def read_wkt(file: Path, options: ReadingOptions) -> Listing:
    text, named = read_text(file), Columns.named(options.columns or ("x", "y"))
    if _ARCS.search(text):
        raise HermiteError("it has circular strings; save it with line strings")
    paths, read_to = [], 0
    while geometry := _GEOMETRY.search(text, read_to):
        paths += _empty_rows(text[read_to : geometry.start()])
        members, read_to = _members(text, geometry.end(), geometry["dimensions"].upper() == "M")
        paths += members
    paths += _empty_rows(text[read_to:] + "\n")
    points = sum(found.count(",") + 1 for found in _POINT.findall(text))
    listing = listing_of(paths, named.in_degrees, points)
    if named.places["x"] > named.places["y"]:
        listing.values |= {"x": listing.values["y"], "y": listing.values["x"]}
    return listing


def _members(text: str, start: int, has_measure_only: bool) -> tuple[list[Floats], int]:
    """The paths between the bracket at `start` and its partner, and where that ends."""
    paths, depth = [], 0
    while token := _TOKEN.match(text, start):
        word = token[0].strip().upper()
        if token["path"]:
            if (path := _path(token["path"], has_measure_only)) is None:
                break
            paths.append(path)
        elif word == "EMPTY":
            paths.append(np.empty((0, 3)))
        depth += (word == "(") - (word == ")")
        start = token.end()
        if not depth:
            return paths, start
    line = text.count("\n", 0, start) + 1
    raise HermiteError(f"line {line}: the geometry is damaged or cut short")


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
