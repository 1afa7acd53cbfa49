"""GPX 1.0 and 1.1: each segment of a track, and each route, is a curve."""

import math
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from ...errors import HermiteError
from ..decoding import read_text
from ..listing import Listing
from ..options import Export, ReadingOptions
from .markup import PathReader, height_in, number_in
from .paths import as_text, paths_of

_PATHS = {"trkpt": "trkseg", "rtept": "rte"}  # by their points


def read_gpx(path: Path, _options: ReadingOptions) -> Listing:
    return _GpxReader().parse(read_text(path)).listing()


def gpx_lines(export: Export) -> Iterator[str]:
    """One track for each curve."""
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<gpx version="1.1" creator="Hermite Curves" xmlns="http://www.topografix.com/GPX/1/1">'
    for name, places in paths_of(export):
        yield f"<trk><name>{escape(name)}</name><trkseg>"
        for longitude, latitude, *height in as_text(places):
            inside = f"<ele>{height[0]}</ele>" if height else ""
            yield f'<trkpt lat="{latitude}" lon="{longitude}">{inside}</trkpt>'
        yield "</trkseg></trk>"
    yield "</gpx>"


class _GpxReader(PathReader):
    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _PATHS.values():
            self.begin_path()
        elif tag in _PATHS:
            if self.parent != _PATHS[tag]:
                raise HermiteError(f"<{tag}> stands outside a <{_PATHS[tag]}>")
            place = [number_in(attributes.get(name, ""), name) for name in ("lon", "lat")]
            self.add_point([*place, math.nan], self.line)
        self.lone_points += tag == "wpt"

    def end(self, tag: str, text: str) -> None:
        if tag == "ele" and self.parent in _PATHS and self.paths[-1]:
            self.paths[-1][-1][2] = height_in(text, tag)
