"""Reading curves from point files."""

import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import validation
from ..data import HermiteData
from ..errors import HermiteError
from ..estimation.tangents import METHODS
from .assembly import assemble
from .columns import Columns
from .listing import Listing
from .maps import wkt
from .maps.degrees import project, warn_of_degrees
from .maps.geojson import read_geojson
from .maps.gpx import read_gpx
from .maps.projection import Origin
from .tables.header import separators_of_header
from .tables.reading import read_table
from .text import read_text

_BEGINNING = 20_000  # characters that tell a file's format


def read_points(
    path: str | os.PathLike[str],
    *,
    columns: str | Iterable[str] | None = None,
    closed: bool | None = None,
    decimal: str | None = None,
    split: bool | None = None,
    method: str | None = None,
    origin: Sequence[float] | None = None,
    report: Callable[[str], object] = lambda note: None,
    progress: Callable[[float], object] = lambda share: None,
) -> list[HermiteData]:
    """The curves in a table, or in a GPX, GeoJSON or WKT file, of up to 1 GiB.

    A table's header says what the columns are; without one, 2 or 3 are points and 6 are points with
    tangents. `columns`, such as "-, x, y, radius", overrides that. `decimal` is "." or ",", for the
    rare file whose numbers make sense either way. Empty rows start a new curve where the points
    jump, or always or never if `split` says so. Curves are open unless the file or `closed` says
    otherwise.

    Longitude and latitude become metres east and north of `origin`, a longitude and a latitude,
    which is the middle of the file unless it is given.

    Missing tangents are estimated by `method`, as in `HermiteData.from_points`. The default is
    "auto" for maps, and "fair" for other tables.

    `report` gets a note on each thing assumed, left out or merged, and `progress` the share read
    so far. A bad or missing value raises a `HermiteError` that names its line.
    """
    origins = [] if origin is None else [Origin.checked(origin)]
    options = ReadingOptions(column_names(columns), closed, decimal, split, method, origins)
    contents = read_file(Path(path), options, progress)
    for note in contents.notes:
        report(note)
    return contents.curves


@dataclass(frozen=True)
class ReadingOptions:
    """Those of `read_points`, checked."""

    columns: Sequence[str] | None = None
    closed: bool | None = None
    decimal: str | None = None
    split: bool | None = None
    method: str | None = None
    origins: Sequence[Origin] = ()  # A map takes the first within `reach`, or else its own.
    reach: float = math.inf

    def __post_init__(self) -> None:
        if self.decimal is not None:
            validation.require_choice(self.decimal, "decimal", (".", ","))
        if self.method is not None:
            validation.require_choice(self.method, "method", METHODS)
        for name in ("closed", "split"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, validation.flag(value, name))


class Contents(NamedTuple):
    curves: list[HermiteData]
    origin: Origin | None  # None unless the file is in degrees
    notes: list[str]


def read_file(path: Path, options: ReadingOptions, progress: Callable[[float], object]) -> Contents:
    try:
        text = read_text(path)
        kind = format_of(path, text)
        listing, origin = _listing(kind, text, options, progress), None
        for role, values in listing.values.items():
            listing.require(np.abs(values) <= validation.LARGEST_VALUE, f"{role} is too large")
        if listing.in_degrees:
            origin = project(listing, options.origins, options.reach)
        elif options.columns is None:
            warn_of_degrees(listing)
        method = options.method or ("fair" if kind == "table" and not origin else "auto")
        return Contents(assemble(listing, options.closed, method), origin, listing.notes)
    except HermiteError as error:
        raise HermiteError(f"{path.name}: {error}") from None


def format_of(path: Path, text: str) -> str:
    """By how the text begins, or else by the suffix."""
    beginning, suffix = text[:_BEGINNING].lstrip(), path.suffix.lower()
    if beginning.startswith(("<?xml", "<gpx", "<kml", "<!DOCTYPE")):
        return "GPX"
    if re.match(r'\{\s*"[^"]*"\s*:', beginning):
        return "GeoJSON"
    if wkt.KEYWORD.search(beginning) and not separators_of_header(beginning.partition("\n")[0]):
        return "WKT"
    return {".gpx": "GPX", ".geojson": "GeoJSON"}.get(suffix, "table")


def column_names(columns: str | Iterable[str] | None) -> list[str] | None:
    if isinstance(columns, str):
        return re.split(r"\s*[,;]\s*|\s+", columns.strip()) if columns.strip() else None
    if columns is None:
        return None
    names = list(columns) if isinstance(columns, Iterable) else [columns]
    if not all(isinstance(name, str) for name in names):
        raise HermiteError('columns must be names, one for each column, such as ["-", "x", "y"]')
    return names or None


def _listing(
    kind: str, text: str, options: ReadingOptions, progress: Callable[[float], object]
) -> Listing:
    if kind == "table":
        return read_table(text, options.columns, options.decimal, options.split, progress)
    if kind == "WKT":
        named = Columns.named(options.columns or ("x", "y"))
        listing = wkt.read_wkt(text, named.in_degrees)
        if named.places["x"] > named.places["y"]:
            listing.values |= {"x": listing.values["y"], "y": listing.values["x"]}
    else:
        listing = read_gpx(text) if kind == "GPX" else read_geojson(text)
    progress(1.0)
    return listing
