"""Sorts a table's lines into rows, which become arrays, and all the others."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...vectors import Indices
from ..columns import CURVE, FLAGS, NUMBERS
from .dialect import COMMENT, without_remark
from .spellings import FILLER
from .table import BadRowError, Table

Values = dict[str, NDArray[Any]]  # by role
_CHUNK = 2**20  # characters; more take memory, and fewer take time
_TWO_NUMBERS = re.compile(r'\d[\s,;|"]{1,40}[-+]?\.?\d')


@dataclass
class Rows:
    """A table's rows, and its other lines by their numbers, less empty ones and plain comments."""

    values: Values = field(default_factory=dict)
    lines: Indices = field(default_factory=lambda: np.arange(0))
    texts: dict[int, str] = field(default_factory=dict)
    commented_out: dict[int, str] = field(default_factory=dict)
    joined: list[int] = field(default_factory=list)  # to the line above
    with_words: list[str] = field(default_factory=list)  # rows that go on past the last column


def read_rows(
    table: Table, text: str, start: int, is_ragged: bool, progress: Callable[[float], object]
) -> Rows:
    """The lines from `start` on. If the table `is_ragged`, rows may leave its columns empty."""
    rows, parts, number = Rows(), [], text.count("\n", 0, start) + 1
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) % (len(text) + 1)
        chunk = text[start:stop]
        lines = chunk.split("\n")
        # numpy reads all the lines, or else those that look like rows, or else none.
        is_plain = np.fromiter(map(bool, lines), dtype=bool, count=len(lines))
        if not (plain := _read_plain(table, chunk, [*filter(None, lines)])):
            is_plain[:] = [bool(_TWO_NUMBERS.search(n)) and not COMMENT.match(n) for n in lines]
            likely = [*compress(lines, is_plain.tolist())]
            is_plain &= bool(plain := _read_plain(table, "\n".join(likely), likely))
        if plain:
            parts.append((plain, number + np.flatnonzero(is_plain)))
        others = {number + n: lines[n] for n in np.flatnonzero(~is_plain).tolist() if lines[n]}
        parts.append(_read_any(table, others, is_ragged, rows))
        start, number = stop + 1, number + len(lines)
        progress(stop / len(text))

    values, numbers = zip(*parts, strict=True)
    order = np.concatenate(numbers).argsort(kind="stable")
    rows.lines = np.concatenate(numbers)[order]
    rows.values = {role: np.concatenate([v[role] for v in values])[order] for role in values[0]}
    return rows


def _read_plain(table: Table, chunk: str, lines: list[str]) -> Values | None:
    """None unless each of the chunk's `lines` has the table's width and plain numbers."""
    separator, places = table.dialect.separator, table.columns.places
    # numpy would take a comment for a row with a label, and join lines after an open quote.
    has_marks = any(mark in chunk for mark in "#!%/") and any(map(COMMENT.match, lines))
    if has_marks or not chunk.strip() or ('"' in chunk and any(n.count('"') % 2 for n in lines)):
        return None
    if table.dialect.decimal == ",":
        if "." in chunk or separator == ",":
            return None
        lines = [line.replace(",", ".") for line in lines]
    fields: list[tuple[str, Any]] = [(f"unused {place}", "U1") for place in range(table.width)]
    for role, place in places.items():
        fields[place] = (role, _type_of(role))
    try:
        rows = np.loadtxt(lines, fields, comments=None, delimiter=separator, quotechar='"', ndmin=1)
    except ValueError:
        return None

    values = {role: rows[role] for role in places}
    for role, column in values.items():
        if role in NUMBERS:
            is_sound = (np.isin(column, (0, 1)) if role in FLAGS else np.isfinite(column)).all()
        else:
            if " " in chunk:
                column[:] = [label.strip(' "') for label in column.tolist()]
            is_sound = role != CURVE or column.all()
        if not is_sound:
            return None
    return values if len(rows) == len(lines) else None


def _read_any(
    table: Table, lines: dict[int, str], is_ragged: bool, rows: Rows
) -> tuple[Values, Indices]:
    """The values and the numbers of those lines that are rows. The others are filed in `rows`."""
    found = {}
    for number, line in lines.items():
        fields = table.dialect.split(line)
        if line == FILLER:
            rows.joined.append(number)
        elif COMMENT.match(line):
            if not table.fault(table.dialect.split(line.lstrip(" \t#!%/"))):
                rows.commented_out[number] = line
        elif fields and not (is_ragged and not table.cells(fields)[-1]):
            try:
                found[number] = table.parse(fields)
            except BadRowError:
                rows.texts[number] = line
            else:
                if len(without_remark(fields)) > table.width == table.words_from:
                    rows.with_words.append(line)
    values: Values = {
        role: np.array([row[role] for row in found.values()], dtype=_type_of(role))
        for role in table.columns.places
    }
    return values, np.array([*found], dtype=np.intp)


def _type_of(role: str) -> type:
    return np.float64 if role in NUMBERS else object
