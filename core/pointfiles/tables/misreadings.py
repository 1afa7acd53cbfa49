"""Notes on what may have been misread in a table that parses."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..columns import POSITION, Columns, parse_name, role_of
from ..listing import Guess, first_and_count
from .head import Head
from .header import names_in
from .row_reader import Rows


def notes_on_rows(rows: Rows) -> Iterator[str]:
    # A point named "#3" cannot be told from a row that was commented out.
    if commented := [*rows.commented_out.values()]:
        yield Guess(f"left out as a comment: {first_and_count(commented)}")
    if rows.with_words:
        yield Guess(f"taken as a point with a remark: {first_and_count(rows.with_words)}")


def notes_without_header(head: Head, columns: Columns, rows: Rows) -> Iterator[str]:
    note, x = f"no header; the columns were taken as {', '.join(columns.places)}", rows.values["x"]
    counts_rows = "z" in columns.places and len(x) > 4 and x[0] in (0, 1) and all(np.diff(x) == 1)
    yield Guess(f"{note}, but the first may number the rows") if counts_rows else note
    names = names_in(head.above, head.separator, head.width)
    is_as_wide = len(names) == head.width and all(map(str.isalpha, names)) and not head.is_aerofoil
    if head.header or is_as_wide:
        title = head.header_line if head.header else head.above
        yield Guess(f"taken as a title, and not as a header: {first_and_count([title])}")
    # pandas heads unnamed columns with 0, 1, 2.
    if [*filter(None, head.rows[0])] == [*map(str, range(len(columns.places)))]:
        yield Guess(f"line {rows.lines[0]} was taken as a point, but may number the columns")


def notes_on_header(header: Sequence[str], columns: Columns) -> Iterator[str]:
    names = {role: header[columns.places[role]] for role in POSITION if role in columns.places}
    if columns.factors.get("z", 1) < 0:
        yield f"z is minus {names['z']}"
    has_sides = re.search(r"\b(?<![NE]/)(?:W|S|[Ww]est|[Ss]outh)\b", " ".join(names.values()))
    if columns.in_degrees and has_sides:
        yield Guess("positive degrees were taken as east and north, whatever the header says")
    if unsure := {
        role: name
        for role, name in names.items()
        if role_of(name) != role or parse_name(name)[0] in ("h", "height", "tx", "ty")
    }:
        yield Guess(f"taken as {', '.join(unsure)}: {', '.join(unsure.values())}")
