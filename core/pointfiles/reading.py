"""Reading curves from point files."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from .. import validation
from ..data import HermiteData
from ..errors import HermiteError
from .assembly import RowError, assemble
from .notes import assumptions
from .rows import line_of_row, read_rows
from .survey import find_table
from .text import read_text


def read_points(
    path: str | os.PathLike[str],
    *,
    columns: str | Iterable[str] | None = None,
    closed: bool | None = None,
    decimal: str | None = None,
    report: Callable[[str], object] = lambda note: None,
    progress: Callable[[float], object] = lambda share: None,
) -> list[HermiteData]:
    """The curves in a CSV, TSV or whitespace-separated file of up to 1 GiB.

    The header says what the columns are; without one, 2 or 3 are points and 6 are points with
    tangents. `columns`, such as "-, x, y, radius", overrides that. Missing tangents are estimated.
    Curves are open unless the file or `closed` says otherwise. `decimal` is "." or ",", for the
    rare file whose numbers make sense either way.

    `report` gets a note on each thing assumed, left out or merged, and `progress` the share read
    so far. A bad or missing value raises a `HermiteError` that names its line.
    """
    if decimal is not None:
        validation.require_choice(decimal, "decimal", (".", ","))
    if closed is not None:
        validation.flag(closed, "closed")
    names, path = _column_names(columns), Path(path)
    try:
        text = read_text(path)
        table = find_table(text, names, decimal)
        try:
            curves, notes = assemble(read_rows(table, text, progress), table, closed)
        except RowError as error:
            cause, row = error.args
            raise HermiteError(f"line {line_of_row(table, text, row)}: {cause}") from None
    except HermiteError as error:
        raise HermiteError(f"{path.name}: {error}") from None

    for note in (*assumptions(table, text, names is not None), *notes):
        report(note)
    return curves


def _column_names(columns: str | Iterable[str] | None) -> list[str] | None:
    if isinstance(columns, str):
        return re.split(r"\s*[,;]\s*|\s+", columns.strip()) if columns.strip() else None
    if columns is None:
        return None
    names = list(columns) if isinstance(columns, Iterable) else [columns]
    if not all(isinstance(name, str) for name in names):
        raise HermiteError('columns must be names, one for each column, such as ["-", "x", "y"]')
    return names or None
