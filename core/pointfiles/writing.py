"""Writing curves to tables, maps and drawings."""

import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from .. import validation
from ..data import HermiteData, listed
from ..errors import HermiteError
from .cad.dxf import dxf_lines
from .cad.outlines import default_tolerance, outlines_of
from .cad.svg import svg_lines
from .columns import METRES
from .listing import Guess
from .maps.geojson import geojson_lines
from .maps.gpx import gpx_lines
from .maps.projection import Origin
from .tables.writing import write_table

DRAWINGS = {".dxf": dxf_lines, ".svg": svg_lines}
MAPS = {".gpx": gpx_lines, ".geojson": geojson_lines}
_UNPRINTABLE = re.compile("[\x00-\x1f\x85\u2028\u2029\ufffe\uffff]")


def write_points(
    path: str | os.PathLike[str],
    curves: HermiteData | Iterable[HermiteData],
    *,
    names: Sequence[str] | None = None,
    origin: Sequence[float] | None = None,
    tolerance: float | None = None,
    unit: str = "m",
    report: Callable[[str], object] = lambda note: None,
) -> None:
    """Write 2D or 3D curves, with `names` if there is one for each. The suffix tells the format.

    A table has the samples, so that `read_points` gives them back with every digit: with corners,
    closedness and the attributes "radius" and "tilt". A .csv file gets commas, any other tabs.

    .gpx and .geojson have the points alone. They need the `origin`, a longitude and a latitude,
    from which the points are metres east and north. With one, a table is in degrees too.

    .dxf and .svg have the limit curves of IHB as lines and arcs, within `tolerance`: by default
    1e-5 of the size of the largest curve. `unit`, such as "mm" or "in", says what the numbers mean.
    `report` is told if an SVG has to flatten the curves.

    If writing fails, an older file of that name stays whole.
    """
    curves = listed(curves)
    if names is not None and (isinstance(names, str) or len(names) != len(curves)):
        raise HermiteError(
            f"names must be a list with one name for each of the {len(curves)} curves"
        )
    validation.require_choice(unit, "unit", [*METRES])
    if tolerance is not None:
        limits = validation.SMALLEST_GAP, validation.LARGEST_VALUE
        tolerance = validation.real_number(tolerance, "tolerance", *limits)
    origins = [] if origin is None else [Origin.checked(origin)] * len(curves)
    export = Export(curves, () if names is None else names, origins, tolerance, METRES[unit])
    for note in export.write(Path(path)):
        report(note)


@dataclass(frozen=True)
class Export:
    """Curves, and the options of `write_points`."""

    curves: list[HermiteData]
    names: Sequence[str] = ()  # none, or one for each curve
    origins: Sequence[Origin] = ()  # likewise
    tolerance: float | None = None
    metres: float = 1.0  # in one unit
    as_polygons: bool = False  # whether a drawing joins the points by straight lines

    def write(self, path: Path) -> list[str]:
        """Gives notes for the user."""
        if (dimension := max(curve.points.shape[1] for curve in self.curves)) > 3:
            raise HermiteError(f"point files hold two or three dimensions, not {dimension}")
        names = [_UNPRINTABLE.sub(" ", str(name)) for name in self.names]
        suffix, notes = path.suffix.lower(), list[str]()
        with _replacing(path) as file:
            if suffix in DRAWINGS or suffix in MAPS:
                lines = self._lines(suffix, names or [""] * len(self.curves), notes)
                file.writelines(f"{line}\n" for line in lines)
            else:
                separator = "," if suffix == ".csv" else "\t"
                write_table(file, self.curves, names, self.origins, separator)
        return notes

    def _lines(self, suffix: str, names: list[str], notes: list[str]) -> Iterator[str]:
        curves = self.curves
        if suffix in MAPS:
            if not self.origins:
                raise HermiteError(f"a {suffix} file needs an origin: a longitude and a latitude")
            places = map(Origin.to_degrees, self.origins, (curve.points.T for curve in curves))
            return MAPS[suffix](zip(names, places, (c.closed for c in curves), strict=True))

        tolerance = self.tolerance or default_tolerance(curve.points for curve in curves)
        outlines = outlines_of(curves, tolerance, self.as_polygons, in_one_view=suffix == ".svg")
        if suffix == ".svg" and outlines[0].axes is None:
            notes.append(Guess("the curves are not in one plane, and were drawn from above"))
        return DRAWINGS[suffix](outlines, names, self.metres)


@contextmanager
def _replacing(path: Path) -> Iterator[TextIO]:
    """A file that takes the place of `path` once it is complete."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".hermite-{secrets.token_hex(8)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise HermiteError(f"{path.name} cannot be written: it is read-only, or not a file")
        with draft.open("x", encoding="utf-8", errors="replace", newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise HermiteError(f"{path.name} cannot be written: {error.strerror}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
