"""Sorts a table's lines into rows, which become arrays, and all the others."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...vectors import Indices
from ..columns import CURVE, FLAGS, LABELS
from .dialect import COMMENT, without_remark
from .spellings import FILLER
from .table import BadRowError, Table

Values = dict[str, NDArray[Any]]  # by role
_CHUNK = 2**20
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
        lines = text[start:stop].split("\n")
        # numpy reads the lines that are not empty, or else those that look like rows, or else none.
        for may_be_plain in (bool, _looks_like_a_row):
            is_plain = np.fromiter(map(may_be_plain, lines), dtype=bool, count=len(lines))
            if plain := _read_plain(table, [*compress(lines, is_plain.tolist())]):
                parts.append((plain, number + np.flatnonzero(is_plain)))
                break
        else:
            is_plain[:] = False
        others = {number + n: lines[n] for n in np.flatnonzero(~is_plain).tolist() if lines[n]}
        parts.append(_read_any(table, others, is_ragged, rows))
        start, number = stop + 1, number + len(lines)
        progress(stop / len(text))

    values, numbers = zip(*parts, strict=True)
    order = np.concatenate(numbers).argsort(kind="stable")
    rows.lines = np.concatenate(numbers)[order]
    rows.values = {role: np.concatenate([v[role] for v in values])[order] for role in values[0]}
    return rows


def _looks_like_a_row(line: str) -> bool:
    return bool(_TWO_NUMBERS.search(line)) and not COMMENT.match(line)


def _read_plain(table: Table, lines: list[str]) -> Values | None:
    """None unless every line has the table's width and plain numbers."""
    chunk = "\n".join(lines)
    # numpy would take a comment for a row with a label, and join lines after an open quote.
    has_marks = any(mark in chunk for mark in "#!%/") and any(map(COMMENT.match, lines))
    if has_marks or not chunk.strip() or ('"' in chunk and any(n.count('"') % 2 for n in lines)):
        return None
    if table.dialect.decimal == ",":
        if "." in chunk or table.dialect.separator == ",":
            return None
        lines = chunk.replace(",", ".").split("\n")
    fields: list[tuple[str, Any]] = [(f"unused {place}", "U1") for place in range(table.width)]
    for role, place in table.columns.places.items():
        fields[place] = (role, _type_of(role))
    try:
        rows = np.loadtxt(
            lines, fields, comments=None, delimiter=table.dialect.separator, quotechar='"', ndmin=1
        )
    except ValueError:
        return None

    def is_sound(role: str) -> bool:
        if role in LABELS:
            return all(name == name.strip() and (name or role != CURVE) for name in set(rows[role]))
        return bool(
            (np.isin(rows[role], (0, 1)) if role in FLAGS else np.isfinite(rows[role])).all()
        )

    if len(rows) == len(lines) and all(map(is_sound, table.columns.places)):
        return {role: rows[role] for role in table.columns.places}
    return None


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
    return object if role in LABELS else np.float64
