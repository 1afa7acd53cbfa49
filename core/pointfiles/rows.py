"""Turns the rows of a table into arrays."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import HermiteError
from .columns import CURVE, FLAGS, LABELS
from .table import BadRowError, Table, line_number, may_have_comments

Values = dict[str, NDArray[Any]]
_CHUNK = 2**20


def read_rows(table: Table, text: str, progress: Callable[[float], object]) -> Values:
    """The columns by role. numpy reads the chunks that are regular, and `Table.parse` the rest."""
    chunks = []
    for start, stop in _chunks(table, text):
        chunks.append(_read_chunk(table, text, start, stop))
        progress(stop / table.stop)
    return {role: np.concatenate([chunk[role] for chunk in chunks]) for role in chunks[0]}


def line_of_row(table: Table, text: str, row: int) -> int:
    """The number of the line that holds a row."""
    for start, stop in _chunks(table, text):
        values = _read_chunk(table, text, start, stop)
        if row < len(values["x"]):
            break
        row -= len(values["x"])
    rows = [n for n, line in enumerate(text[start:stop].split("\n")) if table.is_row(line)]
    return line_number(text, start) + rows[row]


def _chunks(table: Table, text: str) -> Iterator[tuple[int, int]]:
    start = table.start
    while start < table.stop:
        line_end = text.find("\n", start + _CHUNK, table.stop)
        stop = table.stop if line_end < 0 else line_end
        yield start, stop
        start = stop + 1


def _read_chunk(table: Table, text: str, start: int, stop: int) -> Values:
    return _read_regular(table, text[start:stop]) or _read_any(table, text, start, stop)


def _read_regular(table: Table, chunk: str) -> Values | None:
    """None unless every line has the table's width and plain numbers."""
    # numpy would take a comment for a row with a label, and join lines after an open quote.
    if chunk.isspace() or not chunk or may_have_comments(chunk):
        return None
    if table.dialect.decimal == ",":
        if "." in chunk or table.dialect.separator == ",":
            return None
        chunk = chunk.replace(",", ".")
    lines = chunk.split("\n")
    if '"' in chunk and any(line.count('"') % 2 for line in lines):
        return None
    fields: list[tuple[str, Any]] = [(f"unused {place}", "U1") for place in range(table.width)]
    for role, place in table.columns.places.items():
        fields[place] = (role, _type_of(role))
    try:
        rows = np.loadtxt(
            lines, fields, comments=None, delimiter=table.dialect.separator, quotechar='"', ndmin=1
        )
    except ValueError:
        return None

    values = {role: rows[role] for role in table.columns.places}
    for role, column in values.items():
        if role in LABELS:
            labels = set(column)
            is_plain = all(label == label.strip() for label in labels)
            is_plain &= role != CURVE or "" not in labels
        else:
            is_plain = bool(
                (np.isin(column, (0, 1)) if role in FLAGS else np.isfinite(column)).all()
            )
        if not is_plain:
            return None
    return values


def _read_any(table: Table, text: str, start: int, stop: int) -> Values:
    rows = []
    for number, line in enumerate(text[start:stop].split("\n")):
        try:
            if row := table.parse(line):
                rows.append(row)
        except BadRowError as error:
            raise HermiteError(f"line {line_number(text, start) + number}: {error}") from None
    return {
        role: np.array([row[role] for row in rows], dtype=_type_of(role))
        for role in table.columns.places
    }


def _type_of(role: str) -> type:
    return object if role in LABELS else np.float64
