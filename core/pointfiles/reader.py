"""Reading curves from point files."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import validation
from ..data import HermiteData
from ..errors import HermiteError, reports_memory
from .columns import TANGENT
from .foreign import telling_foreign_formats
from .formats import Holds, format_to_read
from .maps.degrees import project, warn_of_degrees
from .maps.fixes import fill_missing_heights, leave_out_lost_fixes, warn_of_late_heights
from .maps.projection import Origin
from .options import ReadingOptions, column_names
from .to_curves import assemble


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
    """The curves in a table, a map (GPX, KML, KMZ, TCX, GeoJSON, WKT) or a DXF drawing.

    A table's header says what the columns are; without one, 2 or 3 are points and 6 are points with
    tangents. `columns`, such as "-, x, y, radius", overrides that. `decimal` is "." or ",", for the
    rare file whose numbers make sense either way. Empty rows start a new curve where the points
    jump, or always or never if `split` says so. Curves are open unless the file or `closed` says
    otherwise.

    Longitude and latitude become metres east and north of `origin`, a longitude and a latitude,
    which is the middle of the file unless it is given.

    A drawing gives its lines, arcs and splines with their own tangents, in its own unit. Touching
    ends on one layer are joined. Reading it needs ezdxf.

    Missing tangents are estimated by `method`, as in `HermiteData.from_points`. The default is
    "auto" for maps, and "fair" for other tables.

    `report` gets a note on each thing assumed, left out or merged, and `progress` the share read
    so far. A bad or missing value raises a `HermiteError` that names its line.
    """
    origins = [] if origin is None else [Origin.checked(origin)]
    options = ReadingOptions(
        column_names(columns), closed, decimal, split, method, origins, progress=progress
    )
    contents = read_file(Path(path), options)
    for note in contents.notes:
        report(note)
    return contents.curves


class Contents(NamedTuple):
    curves: list[HermiteData]
    origin: Origin | None  # None unless the file is in degrees
    notes: list[str]
    has_tangents: bool  # of the file's own, and not estimated
    has_corners: bool  # whether the file marks any
    layers: Sequence[str]  # one for each curve of a drawing, and none for other files
    metres: float | None  # in one unit of a drawing, if it names its unit


@reports_memory
def read_file(path: Path, options: ReadingOptions) -> Contents:
    try:
        return _contents(path, options)
    except HermiteError as error:
        raise HermiteError(f"{path.name}: {error}") from None


def _contents(path: Path, options: ReadingOptions) -> Contents:
    found = format_to_read(path)
    assert found.read
    with telling_foreign_formats(path):
        listing, origin = found.read(path, options), None
    options.progress(1.0)
    if listing.in_degrees:
        leave_out_lost_fixes(listing)
        warn_of_late_heights(listing)
    fill_missing_heights(listing)
    for role, values in listing.values.items():
        listing.require(np.abs(values) <= validation.LARGEST_VALUE, f"{role} is too large")
    is_drawing = found.holds is Holds.DRAWING
    if listing.in_degrees:
        origin = project(listing, options.origins, options.reach)
    elif options.columns is None and not is_drawing:
        warn_of_degrees(listing)
    method = options.method or ("fair" if found.holds is Holds.TABLE and not origin else "auto")
    curves = assemble(listing, options.closed, method)
    return Contents(
        curves,
        origin,
        listing.notes,
        has_tangents=TANGENT[0] in listing.values,
        has_corners=bool(np.any(listing.values.get("corner", False))),
        layers=listing.names if is_drawing else (),
        metres=listing.metres,
    )
