"""Garmin's TCX: each activity, over all its laps, and each course is a curve."""

import math
from pathlib import Path

from ...errors import HermiteError
from ..decoding import read_text
from ..listing import Listing
from ..options import ReadingOptions
from .markup import PathReader, height_in, number_in

# Version 1 named an activity after its sport.
_OUTINGS = ("Activity", "Course", "Run")
_PLACE = ("LongitudeDegrees", "LatitudeDegrees")
_HEIGHT = "AltitudeMeters"


def read_tcx(path: Path, _options: ReadingOptions) -> Listing:
    reader = _TcxReader().parse(read_text(path))
    if reader.unplaced and not any(reader.paths):
        raise HermiteError("its track has no positions, as if it was recorded indoors")
    listing = reader.listing()
    if reader.unplaced:
        listing.notes.append(f"track points without a position left out: {reader.unplaced:,}")
    return listing


class _TcxReader(PathReader):
    def __init__(self) -> None:
        super().__init__()
        self.unplaced = 0
        self._values: dict[str, float] = {}
        self._point_line = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _OUTINGS or (tag == "Trackpoint" and not self.paths):
            self.begin_path()
        if tag == "Trackpoint":
            self._values, self._point_line = {}, self.line
        self.lone_points += tag == "CoursePoint"

    def end(self, tag: str, text: str) -> None:
        if tag in _PLACE and text.strip():
            self._values[tag] = number_in(text, tag)
        elif tag == _HEIGHT:
            self._values[tag] = height_in(text, tag)
        elif tag == "Trackpoint" and self._values.keys() >= {*_PLACE}:
            place = [self._values.get(name, math.nan) for name in (*_PLACE, _HEIGHT)]
            self.add_point(place, self._point_line)
        elif tag == "Trackpoint":
            self.unplaced += 1
