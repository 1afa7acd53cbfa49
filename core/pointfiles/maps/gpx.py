"""GPX 1.0 and 1.1: each segment of a track, and each route, is a curve."""

import math
from collections.abc import Iterable, Iterator
from xml.parsers import expat
from xml.sax.saxutils import escape

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats
from ..listing import Listing
from .paths import MAX_DEPTH, TOO_DEEP, as_text, listing_of

_PATHS = {"trkpt": "trkseg", "rtept": "rte"}  # by their points


def read_gpx(text: str) -> Listing:
    reader = _Reader()
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        reader.parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise HermiteError(f"line {error.lineno + skipped}: the XML is damaged: {cause}") from None
    except HermiteError as error:
        raise HermiteError(f"line {reader.line + skipped}: {error}") from None
    listing = listing_of([np.array(path) for path in reader.paths], True, reader.waypoints)
    listing.lines = np.array(reader.lines) + skipped
    return listing


def gpx_lines(paths: Iterable[tuple[str, Floats, bool]]) -> Iterator[str]:
    """One track for each name, places and closedness."""
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<gpx version="1.1" creator="Hermite Curves" xmlns="http://www.topografix.com/GPX/1/1">'
    for name, places, closed in paths:
        yield f"<trk><name>{escape(name)}</name><trkseg>"
        for longitude, latitude, *height in as_text(places, closed):
            inside = f"<ele>{height[0]}</ele>" if height else ""
            yield f'<trkpt lat="{latitude}" lon="{longitude}">{inside}</trkpt>'
        yield "</trkseg></trk>"
    yield "</gpx>"


class _Reader:
    def __init__(self) -> None:
        self.paths: list[list[list[float]]] = []
        self.lines: list[int] = []
        self.waypoints = self.line = 0
        self.open: list[str] = []
        self.text: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._refuse_entity

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, self.line = tag.rpartition(":")[2], self.parser.CurrentLineNumber
        if not self.open and tag != "gpx":
            raise HermiteError(f"this XML is <{tag[:40]}>, not <gpx>; save it as GPX or GeoJSON")
        if len(self.open) == MAX_DEPTH:
            raise HermiteError(TOO_DEEP)
        if tag in _PATHS.values():
            self.paths.append([])
        elif tag in _PATHS:
            if self.open[-1] != _PATHS[tag]:
                raise HermiteError(f"<{tag}> stands outside a <{_PATHS[tag]}>")
            place = [_number(attributes.get(name, ""), name) for name in ("lon", "lat")]
            self.paths[-1].append([*place, math.nan])
            self.lines.append(self.line)
        self.waypoints += tag == "wpt"
        self.open.append(tag)
        self.text.clear()

    def _end(self, _tag: str) -> None:
        is_height = self.open.pop() == "ele" and self.open[-1] in _PATHS and self.paths[-1]
        if is_height and (height := "".join(self.text).strip()) not in ("", "NaN"):
            self.paths[-1][-1][2] = _number(height, "ele")

    def _refuse_entity(self, *_details: object) -> None:
        self.line = self.parser.CurrentLineNumber
        raise HermiteError("XML entities are refused, since they can grow without limit")


def _number(text: str, name: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    cause = f'is "{text[:40]}", which is not a number' if text else "is missing"
    raise HermiteError(f"{name} {cause}")
