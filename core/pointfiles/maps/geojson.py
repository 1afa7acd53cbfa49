"""GeoJSON (RFC 7946): each line, and each ring of a polygon, is a curve."""

import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats
from ..decoding import read_text
from ..listing import Guess, Listing
from ..options import Export, ReadingOptions
from .antimeridian import cut, rejoined
from .paths import MAX_DEPTH, TOO_DEEP, as_text, listing_of, paths_of

# How many lists are around each list of positions.
_NESTING = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
# Older files name their system. These are WGS 84 and the datums within metres of it.
_IN_DEGREES = re.compile(r"CRS:?8[34]|\b4(?:326|979|258|269|283|167|617|674)\b|\b7844\b")
_BEYOND_DEGREES = 1000  # Less may be a slip in degrees, and not a grid.


def read_geojson(file: Path, _options: ReadingOptions) -> Listing:
    text = read_text(file)
    _require_shallow(text)
    try:
        document = json.loads(text, strict=False, parse_int=float)
    except json.JSONDecodeError as error:
        raise HermiteError(f"line {error.lineno}: the JSON is damaged: {error.msg}") from None
    paths, rings, points = [], [], 0
    for kind, coordinates in _geometries(document):
        if kind in _NESTING:
            lines = rejoined([*map(_path, _unnested(coordinates, _NESTING[kind]))])
            paths += lines
            rings += [kind.endswith("Polygon")] * len(lines)
        else:
            points += len(_list(coordinates)) if kind == "MultiPoint" else 1
    listing = listing_of(paths, True, points, rings)

    system = json.dumps(document.get("crs") or "CRS84")
    if not _IN_DEGREES.search(system) and np.abs(listing.vectors("xy")).max() > 180:
        listing.in_degrees = False
        listing.notes.append("the file names a map grid, whose coordinates were kept")
    elif np.abs(listing.vectors("xy")).max(axis=0).min() > _BEYOND_DEGREES:
        listing.in_degrees = False
        listing.notes.append(Guess("the coordinates cannot be degrees, and were kept as they are"))
    return listing


def geojson_lines(export: Export) -> Iterator[str]:
    """One feature for each curve: a line string, or several where it crosses the antimeridian."""
    yield '{"type": "FeatureCollection", "features": ['
    for number, (name, places) in enumerate(paths_of(export)):
        properties = json.dumps({"name": name}, ensure_ascii=False)
        yield f'{"," * bool(number)}{{"type": "Feature", "properties": {properties},'
        parts = [*map(_positions, cut(places))]
        kind, lines = ("Multi", f"[{', '.join(parts)}]") if parts[1:] else ("", parts[0])
        yield f'"geometry": {{"type": "{kind}LineString", "coordinates": {lines}}}}}'
    yield "]}"


def _positions(places: Floats) -> str:
    rows = ",\n".join(f"[{', '.join(place)}]" for place in as_text(places))
    return f"[\n{rows}\n]"


def _require_shallow(text: str) -> None:
    signs = np.frombuffer(_STRING.sub("", text).encode(errors="replace"), dtype=np.uint8)
    opens, closes = ((signs | 32) == ord(brace) for brace in "{}")  # That bit makes [ a {.
    if np.cumsum(np.where(opens[opens | closes], 1, -1)).max(initial=0) > MAX_DEPTH:
        raise HermiteError(TOO_DEEP)


def _geometries(node: Any) -> Iterator[tuple[str, Any]]:
    kind = str(node.get("type")) if isinstance(node, dict) else None
    if kind in _MEMBERS:
        for member in _list(node.get(_MEMBERS[kind])):
            yield from _geometries(member)
    elif kind == "Feature":
        yield from _geometries(node.get("geometry") or {"type": "LineString"})
    elif kind in (*_NESTING, "Point", "MultiPoint"):
        yield str(kind), node.get("coordinates") or []
    elif kind == "Topology":
        raise HermiteError("this is TopoJSON, not GeoJSON; convert it, for example with QGIS")
    else:
        raise HermiteError(f"this is not GeoJSON: {_quoted(node)} is no feature or geometry")


def _unnested(coordinates: Any, depth: int) -> list[Any]:
    if not depth:
        return [coordinates]
    return [path for part in _list(coordinates) for path in _unnested(part, depth - 1)]


def _path(positions: Any) -> Floats:
    rows = [[*_list(position), None, None, None][:3] for position in _list(positions)]
    for position, row in zip(positions, rows, strict=True):
        numbers = row[:2] if row[2] is None else row
        if not all(isinstance(value, float) and math.isfinite(value) for value in numbers):
            raise HermiteError(f"{_quoted(position)} is not a position")
    return np.array(rows, dtype=np.float64).reshape(-1, 3)


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise HermiteError(f"this is not GeoJSON: {_quoted(value)} stands where a list belongs")
    return value


def _quoted(value: Any) -> str:
    return json.dumps(value)[:60]
