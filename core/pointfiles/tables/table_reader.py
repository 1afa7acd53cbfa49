"""From the text of a table to a listing of its curves."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...errors import HermiteError
from ..columns import CURVE, HEMISPHERES, METRES, NUMBERS, TANGENT, Columns
from ..decoding import read_text
from ..listing import Listing
from ..options import ReadingOptions
from . import misreadings
from .breaks import divide
from .head import Head
from .hemispheres import apply_letters
from .row_reader import Rows, read_rows
from .spellings import tidy
from .texts import check_texts, require_same_headers


def read_table(path: Path, options: ReadingOptions) -> Listing:
    text, notes, implied = tidy(read_text(path))
    head = Head.of(text)
    names = options.columns or (None if head.has_names else implied)
    tables = [head.table(columns, text, options.decimal) for columns in head.columns(names)]
    found = [read_rows(t, text, head.start, len(tables) > 1, options.progress) for t in tables]
    for table, rows in zip(tables, found, strict=True):
        notes += check_texts(table, rows, head)
    rows, columns = _one_after_another(found), tables[0].columns
    if not len(rows.lines):
        raise HermiteError("no row has a number in each of the columns")
    notes += misreadings.notes_on_rows(rows)
    if names is None:
        require_same_headers(tables[0], rows)
        if head.has_names:
            notes += misreadings.notes_on_header(head.header, columns)
        else:
            notes += misreadings.notes_without_header(head, columns, rows)
    titles = head.header if len(head.header) >= len(columns.names) else columns.names
    return _listing(rows, [table.columns for table in tables], titles, options.split, notes)


def _listing(
    rows: Rows,
    side_by_side: list[Columns],
    titles: Sequence[str],
    split: bool | None,
    notes: list[str],
) -> Listing:
    """With the rows sorted into curves."""
    columns = side_by_side[0]
    order, counts, label = divide(rows, columns.in_degrees, split, notes)
    values = {role: column[order] for role, column in rows.values.items() if role in NUMBERS}
    values |= {role: values[role] * scale for role, scale in columns.factors.items() if scale != 1}
    letters = {r: rows.values[r][order] for r in HEMISPHERES.values() if r in rows.values}
    notes += _notes_on_columns(side_by_side, titles, [*values, label, *letters])
    tangents = [titles[columns.places[role]] for role in TANGENT if role in values]
    listing = Listing(
        values,
        counts,
        rows.lines[order],
        columns.in_degrees,
        guessed_tangents=", ".join(tangents) if columns.guessed_tangents else "",
        notes=[*dict.fromkeys(notes)],
        names=[*map(str, rows.values[label][order[counts.cumsum() - 1]])] if label else [],
    )
    apply_letters(listing, letters)
    return listing


def _notes_on_columns(
    side_by_side: list[Columns], titles: Sequence[str], roles_used: Sequence[str]
) -> Iterator[str]:
    used = {columns.places.get(role) for columns in side_by_side for role in roles_used}
    if left_out := [name for n, name in enumerate(titles) if n not in used and name.strip("-")]:
        yield f"columns left out: {', '.join(left_out)}"
    if (unit := side_by_side[0].unit) in METRES.keys() - {"m"}:
        yield f"the header gives the unit {unit}"


def _one_after_another(found: list[Rows]) -> Rows:
    """The rows of curves that stand side by side."""
    rows = found[0]
    if len(found) > 1:
        curves = np.repeat(range(len(found)), [len(each.lines) for each in found])
        values = {role: np.concatenate([e.values[role] for e in found]) for role in rows.values}
        rows.values, rows.lines = values | {CURVE: curves}, np.concatenate([e.lines for e in found])
    return rows
