"""The lines that do not parse. Their form tells a damaged row, which is an error, from text."""

import re
from collections.abc import Iterator

import numpy as np

from ...errors import HermiteError
from ...vectors import Indices, Mask
from ..columns import role_of
from ..listing import Guess, first_and_count
from .dialect import is_no_point, is_number
from .head import LONGEST_LINE, Head
from .header import names_in
from .row_reader import Rows
from .table import Table

# Digits may be mistyped, and Fortran runs numbers together or prints stars for those too wide.
_NO_WORD = re.compile(
    r"[-+.,;|]*[\dOl*](?:[-+\d.,;|Ool*\s]|(?<=\d)[eE])*+"
    r"|(?i:[+-]?(?:nan|inf|infinity)|n/?a|null|none|#.*|err:\d+|[?.]+)"
)
_DATE_OR_CODE = re.compile(r"\d\d?\.\d\d?\.\d{2,4}|\d+(?:-\d+)+")
_QUANTITY = re.compile(r"[-+]?\.?\d[\d.,]*+(?: ?\w\w?)?")
_FRACTION = re.compile(r"[-+]?[\dOl]*[.,]\d[\d.]*+\w{0,4}")
# GMT begins a piece with ">", and others with nines.
_MARKER = re.compile(r"\s*>.*|(?:[\s,;]*+-?9{3,}+(?:[.,]\d*+)?)++[\s,;]*")


def check_texts(table: Table, rows: Rows, head: Head) -> Iterator[str]:
    """Refuses the first damaged row. Gives notes on the text that has numbers in it."""
    rows_before, sizes, is_among = _places_of_texts(rows)
    has_header, first_name = bool(head.header), _without_number(head.above)
    doubtful, outside = list[str](), []
    for n, (number, line) in enumerate(rows.texts.items()):
        if _MARKER.fullmatch(line):
            continue
        fields, above, below = table.dialect.split(line), sizes[n], sizes[n + 1]
        cells, is_title = table.cells(fields), not (has_header or rows_before[n])
        if not len(rows.lines):
            is_bad = sum(map(is_number, fields)) > 1
        elif _is_count(table, fields, below, head) or (
            is_title and _is_grid(table, fields, number)
        ):
            is_bad = False
        elif len(fields) == 1 and fields[0].isdecimal():  # The number of a curve.
            is_bad = above or (has_header and not n)
        elif is_no_point(cells):
            is_bad = has_header and not rows_before[n]
            doubtful += [line] * bool(0 < rows_before[n] < len(rows.lines))
        elif rows_before[n] and first_name and _without_number(line) == first_name:
            is_bad = False
        else:
            is_beside = bool(above or below)
            is_bad = _is_damaged(table, line, is_beside, is_among[n])
            if is_beside and _may_be_a_row(table, fields, is_between_rows=above and below):
                doubtful.append(line)
        if is_bad:
            raise HermiteError(f"line {number}: {table.fault(fields)}")
        if rows_before[n] in (0, len(rows.lines)) and re.search(r"\d", line):
            outside.append(line)
    if doubtful:
        yield Guess(f"taken as text, and not as a point: {first_and_count(doubtful)}")
    elif outside:
        yield f"taken as a title or note: {first_and_count(outside)}"


def _places_of_texts(rows: Rows) -> tuple[Indices, Indices, Mask]:
    """The rows above each text, the rows between the texts, and which have a row on both sides."""
    numbers = np.array([*rows.texts], dtype=np.intp)
    rows_before = np.searchsorted(rows.lines, numbers)
    sizes = np.diff(rows_before, prepend=0, append=len(rows.lines))
    return rows_before, sizes, np.isin(numbers - 1, rows.lines) & np.isin(numbers + 1, rows.lines)


def _may_be_a_row(table: Table, fields: list[str], is_between_rows: bool) -> bool:
    cells = table.cells(fields)
    is_like_a_row = len(fields) == table.width and any(map(is_number, cells))
    return bool((is_like_a_row and is_between_rows) or _FRACTION.fullmatch(cells[0]))


def _without_number(line: str) -> str:
    """What "Section 0.25" shares with the names of the curves after it."""
    found = re.fullmatch(r"\s*([^\W\d]+)[\s,;]+[-+.\d]+[\s,;]*", line)
    return found[1] if found else ""


def require_same_headers(table: Table, rows: Rows) -> None:
    """A block further down must not have its x in another column."""
    for number, line in rows.texts.items():
        if number < rows.lines[-1] and len(line) <= LONGEST_LINE:
            roles = [*map(role_of, names_in(line, table.dialect.separator, table.width))]
            if "x" in roles and "y" in roles and roles.index("x") != table.columns.places["x"]:
                raise HermiteError(f'line {number}: the header "{line[:80]}" is not like the first')


def _is_count(table: Table, fields: list[str], count: int, head: Head) -> bool:
    """The number of rows below it. If the first block has one, a flag or a width may follow."""
    extras = (0, 1, table.width) if head.above.lstrip()[:1].isdecimal() else ()
    return count > 1 and fields in ([str(count)], *([str(count), str(n)] for n in extras))


def _is_grid(table: Table, fields: list[str], number: int) -> bool:
    """Aerofoils for the flow solver MSES have the bounds of its grid below their name."""
    return (number, table.width, table.dialect.separator) == (2, 2, None) and len(fields) in (4, 5)


def _is_damaged(table: Table, line: str, is_beside_rows: bool, is_among_rows: bool) -> bool:
    """Whether it has no words where numbers belong, or is like the rows beside it but for one."""
    fields, separator = table.dialect.split(line), table.dialect.separator
    cells, is_spaced = table.cells(fields), separator is None
    if all(map(is_number, fields)) and len(fields) > table.width:
        return True
    if all(map(is_number, cells)):
        return is_beside_rows
    if len(fields) > table.width and not table.has_descriptions:
        return False
    if not any(cells):  # A point's name, with no values.
        return bool(separator and separator in line and re.fullmatch(r"\w*\d", fields[0]))
    if all(
        _NO_WORD.fullmatch(cell) and not _DATE_OR_CODE.fullmatch(cell) for cell in cells if cell
    ):
        return True
    is_caption = re.fullmatch(r"\D*[:=\s]\D*", cells[0]) or (is_spaced and "=" in fields)
    if not is_beside_rows or not all(cells) or is_caption:
        return False
    fractions = [bool(_FRACTION.fullmatch(cell)) for cell in cells]
    if is_spaced and not is_among_rows:  # "63 series" and "Mark 1.5" are titles.
        return fractions[0] or sum(fractions) > 1
    has_number = is_among_rows and sum(map(is_number, cells)) > is_spaced  # "Element 2" is a name.
    return bool(any(fractions) or _QUANTITY.fullmatch(cells[0]) or has_number)
