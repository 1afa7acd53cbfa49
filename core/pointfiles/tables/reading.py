"""From the text of a table to a listing of its curves."""

from collections.abc import Callable, Sequence

import numpy as np

from ...errors import HermiteError
from ..columns import CURVE, METRES, NUMBERS, TANGENT
from ..listing import Listing
from . import doubts
from .blocks import divide
from .head import Head
from .rows import Rows, read_rows
from .spellings import tidy
from .texts import check_texts, require_same_headers


def read_table(
    text: str,
    names: Sequence[str] | None,
    decimal: str | None,
    split: bool | None,
    progress: Callable[[float], object],
) -> Listing:
    """`names` take the place of the header. `decimal` and `split` take that of a guess."""
    text, notes = tidy(text)
    head = Head.of(text)
    tables = [head.table(columns, text, decimal) for columns in head.columns(names)]
    found = [read_rows(table, text, head.start, len(tables) > 1, progress) for table in tables]
    for table, rows in zip(tables, found, strict=True):
        notes += check_texts(table, rows, head)
    rows, columns = _one_after_another(found), tables[0].columns
    if not len(rows.lines):
        raise HermiteError("no row has a number in each of the columns")
    notes += doubts.notes_on_rows(rows)
    if names is None:
        require_same_headers(tables[0], rows)
        if head.header:
            notes += doubts.notes_on_header(head.header, columns)
        else:
            notes += doubts.notes_without_header(head, columns, rows)

    order, counts, label = divide(rows, columns.in_degrees, split, notes)
    values = {role: column[order] for role, column in rows.values.items() if role in NUMBERS}
    values |= {role: values[role] * scale for role, scale in columns.factors.items() if scale != 1}
    used = {table.columns.places.get(role) for table in tables for role in (*values, label)}
    titles = head.header if len(head.header) >= len(columns.names) else columns.names
    if left_out := [name for n, name in enumerate(titles) if n not in used and name.strip("-")]:
        notes.append(f"columns left out: {', '.join(left_out)}")
    if columns.unit in METRES.keys() - {"m"}:
        notes.append(f"the header gives the unit {columns.unit}")
    tangents = [titles[columns.places[role]] for role in TANGENT if role in values]
    guessed = ", ".join(tangents) if columns.guessed_tangents else ""
    notes = [*dict.fromkeys(notes)]
    labels = [*map(str, rows.values[label][order[counts.cumsum() - 1]])] if label else []
    return Listing(values, counts, rows.lines[order], columns.in_degrees, guessed, notes, labels)


def _one_after_another(found: list[Rows]) -> Rows:
    """The rows of curves that stand side by side."""
    rows = found[0]
    if len(found) > 1:
        curves = np.repeat(range(len(found)), [len(each.lines) for each in found])
        values = {role: np.concatenate([e.values[role] for e in found]) for role in rows.values}
        rows.values, rows.lines = values | {CURVE: curves}, np.concatenate([e.lines for e in found])
    return rows
