"""Writing curves to tables, maps and drawings."""

import os
import re
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from .. import validation
from ..data import HermiteData, listed
from ..errors import HermiteError, reports_memory
from .cad.drawing_units import UNITS
from .formats import Holds, format_to_write
from .maps.projection import Origin
from .options import Export

_UNPRINTABLE = re.compile("[\x00-\x1f\x85\u2028\u2029\ufffe\uffff]")


@reports_memory
def write_points(
    path: str | os.PathLike[str],
    curves: HermiteData | Iterable[HermiteData],
    *,
    names: Sequence[str] | None = None,
    origin: Sequence[float] | None = None,
    tolerance: float | None = None,
    unit: str = "m",
    flat: bool = False,
    report: Callable[[str], object] = lambda note: None,
) -> None:
    """Write 2D or 3D curves, with `names` if there is one for each. The suffix tells the format.

    A table has the samples, so that `read_points` gives them back with every digit: with corners,
    closedness and the attributes "radius" and "tilt". A .csv file gets commas, any other tabs.

    .gpx and .geojson have the points alone. They need the `origin`, a longitude and a latitude,
    from which the points are metres east and north. With one, a table is in degrees too.

    .dxf and .svg have the limit curves of IHB as lines and arcs, within `tolerance`: by default
    1e-5 of the size of the largest curve, or for rounded arcs their last decimal. `unit`, such as
    "mm" or "in", says what the numbers mean.
    `flat` turns the plane curves of a DXF into the xy-plane, for programs that know no other.
    `report` is told if an SVG has to flatten the curves.

    If writing fails, an older file of that name stays whole.
    """
    curves = listed(curves)
    if names is not None and (isinstance(names, str) or len(names) != len(curves)):
        raise HermiteError(
            f"names must be a list with one name for each of the {len(curves)} curves"
        )
    metres = {each.name: each.metres for each in UNITS}
    validation.require_choice(unit, "unit", [*metres])
    if tolerance is not None:
        limits = validation.SMALLEST_GAP, validation.LARGEST_VALUE
        tolerance = validation.real_number(tolerance, "tolerance", *limits)
    origins = [] if origin is None else [Origin.checked(origin)] * len(curves)
    titles, flat = () if names is None else names, validation.flag(flat, "flat")
    export = Export(curves, titles, origins, tolerance, metres[unit], flat=flat)
    for note in write_file(Path(path), export):
        report(note)


@reports_memory
def write_file(path: Path, export: Export) -> list[str]:
    """Gives notes for the user."""
    if (dimension := max(curve.points.shape[1] for curve in export.curves)) > 3:
        raise HermiteError(f"point files hold two or three dimensions, not {dimension}")
    chosen = format_to_write(path)
    assert chosen.write
    if chosen.holds is Holds.MAP and not export.origins:
        raise HermiteError(f"a {chosen.suffix} file needs an origin: a longitude and a latitude")
    names = [_UNPRINTABLE.sub(" ", str(name)) for name in export.names]
    export = replace(export, names=names, notes=[])
    with _replacing(path) as file:
        file.writelines(f"{line}\n" for line in chosen.write(export))
    return export.notes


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
