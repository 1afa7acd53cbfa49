"""The file formats, as one table. The readers, writers and dialogs all go by it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from pathlib import Path

from ..errors import HermiteError
from .cad.dxf_loading import is_dxf
from .cad.dxf_reader import read_dxf
from .cad.dxf_writer import dxf_lines
from .cad.svg import svg_lines
from .decoding import read_beginning
from .foreign import refuse_foreign_format
from .listing import Listing
from .maps.geojson import geojson_lines, read_geojson
from .maps.gpx import gpx_lines, read_gpx
from .maps.kml import is_kmz, read_kml, read_kmz
from .maps.markup import root_of
from .maps.tcx import read_tcx
from .maps.wkt import has_wkt, read_wkt
from .options import Export, ReadingOptions
from .tables.header import begins_with_header
from .tables.table_reader import read_table
from .tables.table_writer import table_lines


class Holds(Enum):
    """What the files of a format hold, and so which options apply."""

    TABLE = auto()  # samples, with their tangents and attributes
    MAP = auto()  # points alone
    DRAWING = auto()  # lines and arcs


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: str  # between spaces; the first is the usual one
    holds: Holds
    signature: Callable[[str], object] = lambda beginning: False  # true of such a file alone
    read: Callable[[Path, ReadingOptions], Listing] | None = None
    write: Callable[[Export], Iterator[str]] | None = None  # gives the lines
    description: str = ""  # of what is written

    @property
    def suffix(self) -> str:
        return self.suffixes.split()[0]


def _begins(pattern: str) -> Callable[[str], object]:
    return re.compile(pattern, re.DOTALL).match


def _has_root(*tags: str) -> Callable[[str], object]:
    return lambda beginning: root_of(beginning) in tags


CSV = Format(
    "Table (.csv)",
    ".csv",
    Holds.TABLE,
    begins_with_header,
    read_table,
    partial(table_lines, separator=","),
    "Points and tangents, between commas",
)
TABLE = Format(
    "Table (.tsv)",
    ".tsv .txt .dat .xyz .asc .pts .sldcrv .fcsv",
    Holds.TABLE,
    read=read_table,
    write=partial(table_lines, separator="\t"),
    description="Points and tangents, between tabs",
)
# A file is of the first format whose signature it has.
FORMATS = (
    CSV,
    TABLE,
    Format(
        "DXF",
        ".dxf",
        Holds.DRAWING,
        is_dxf,
        read_dxf,
        dxf_lines,
        "Lines and arcs for CAD, and 3D polylines",
    ),
    Format(
        "SVG", ".svg", Holds.DRAWING, write=svg_lines, description="Lines and arcs at true size"
    ),
    Format(
        "GPX",
        ".gpx",
        Holds.MAP,
        _has_root("gpx"),
        read_gpx,
        gpx_lines,
        "Tracks in longitude and latitude",
    ),
    Format("KML", ".kml", Holds.MAP, _has_root("kml", "Document", "Folder", "Placemark"), read_kml),
    Format("KMZ", ".kmz", Holds.MAP, is_kmz, read_kmz),
    Format("TCX", ".tcx", Holds.MAP, _has_root("TrainingCenterDatabase"), read_tcx),
    Format(
        "GeoJSON",
        ".geojson .json",
        Holds.MAP,
        _begins(r'\{\s*"[^"]*"\s*:'),
        read_geojson,
        geojson_lines,
        "Lines in longitude and latitude",
    ),
    Format("WKT", ".wkt", Holds.MAP, has_wkt, read_wkt),
)


def format_by_suffix(path: Path) -> Format:
    suffix = path.suffix.lower()
    return next((each for each in FORMATS if suffix in each.suffixes.split()), TABLE)


def format_to_read(path: Path) -> Format:
    """By how the file begins, or else by its suffix."""
    beginning, named = read_beginning(path), format_by_suffix(path)
    if not beginning and named.holds is not Holds.TABLE:
        raise HermiteError("the file is empty")
    if found := next((each for each in FORMATS if each.signature(beginning)), None):
        return found
    refuse_foreign_format(beginning, path.suffix.lower())
    # Tables have been saved as .json and .wkt too.
    return named if named.read and path.suffix.lower() not in (".json", ".wkt") else TABLE


def format_to_write(path: Path) -> Format:
    """A suffix that has no writer gets a table."""
    named = format_by_suffix(path)
    return named if named.write and named.suffix == path.suffix.lower() else TABLE
