"""Writing curves to point files."""

import csv
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import repeat
from pathlib import Path
from typing import TextIO

import numpy as np

from ..data import HermiteData, known_attributes, listed, scalar_attribute
from ..errors import HermiteError
from ..vectors import Floats
from .columns import CURVE, INCOMING, POSITION, TANGENT

_ROWS_AT_ONCE = 10_000
# What a spreadsheet would not show as typed: formulas, numbers, dates and truth values.
_NOT_TEXT = re.compile(
    r"[\W\d]|(?:true|false)\s*$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\W\d]*\d$",
    re.IGNORECASE,
)


def write_points(
    path: str | os.PathLike[str],
    curves: HermiteData | Iterable[HermiteData],
    *,
    names: Sequence[str] | None = None,
) -> None:
    """Write 2D or 3D curves so that `read_points` gives them back, with every digit.

    A .csv file gets commas, any other tabs. Corners, closedness and the attributes "radius" and
    "tilt" are included. `names`, one for each curve, go in a column for the reader's eye.
    If writing fails, an older file of that name stays whole.
    """
    curves = listed(curves)
    if names is not None and (isinstance(names, str) or len(names) != len(curves)):
        raise HermiteError(
            f"names must be a list with one name for each of the {len(curves)} curves"
        )
    dimension = max(curve.points.shape[1] for curve in curves)
    if dimension > 3:
        raise HermiteError(f"point files hold two or three dimensions, not {dimension}")
    has_corners = any(curve.corners.any() for curve in curves)
    has_closed = any(curve.closed for curve in curves)
    attributes = known_attributes(curves)
    labels = [_as_text(name) for name in (() if names is None else names)]

    def columns(curve: HermiteData) -> dict[str, Floats]:
        vectors = {POSITION: curve.points, TANGENT: curve.tangents}
        if has_corners:
            vectors[INCOMING] = curve.incoming
        found = {
            role: rows[:, axis] if axis < rows.shape[1] else np.zeros(len(curve))
            for roles, rows in vectors.items()
            for axis, role in enumerate(roles[:dimension])
        }
        if has_corners:
            found["corner"] = curve.corners.astype(int)
        if has_closed:
            found["closed"] = np.full(len(curve), int(curve.closed))
        return found | {name: scalar_attribute(curve, name) for name in attributes}

    path = Path(path)
    # Excel reads UTF-8 as such only after a byte-order mark.
    with _replacing(path, "utf-8" if "".join(labels).isascii() else "utf-8-sig") as file:
        writer = csv.writer(
            file, delimiter="," if path.suffix.lower() == ".csv" else "\t", lineterminator="\n"
        )
        for number, curve in enumerate(curves):
            values = columns(curve)
            constants: dict[str, object] = {CURVE: number} if labels or len(curves) > 1 else {}
            if labels:
                constants["name"] = labels[number]
            if number == 0:
                writer.writerow([*values, *constants])
            for start in range(0, len(curve), _ROWS_AT_ONCE):
                block = [
                    column[start : start + _ROWS_AT_ONCE].tolist() for column in values.values()
                ]
                writer.writerows(zip(*block, *map(repeat, constants.values()), strict=False))


def _as_text(name: str) -> str:
    # Excel in many languages starts a new cell at a semicolon, whatever the quotes say.
    name = re.sub(r"(?<=[;,])(?=\s*\"*[=+\-@])", "'", re.sub(r"[\x00-\x1f]", " ", str(name)))
    return f"'{name}" if _NOT_TEXT.match(name) else name


@contextmanager
def _replacing(path: Path, encoding: str) -> Iterator[TextIO]:
    """A file that takes the place of `path` once it is complete."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".hermite-{secrets.token_hex(8)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise HermiteError(f"{path.name} cannot be written: it is read-only, or not a file")
        with draft.open("x", encoding=encoding, errors="replace", newline="") as file:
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
