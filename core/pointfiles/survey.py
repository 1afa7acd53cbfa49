"""Finds the table in a text, from a sample of its first lines."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from ..errors import HermiteError
from .columns import ASK, Columns, count_known
from .dialect import Dialect, find_separator, is_number, split
from .header import find_header, require_no_header, separators_of_header
from .margins import begins_table, find_end
from .table import Table, is_comment, start_of_words, without_remark

_LINES_SEARCHED = 1000
_ROWS_SAMPLED = 200
_LONGEST_LINE = 20_000
_LINE = re.compile(r"^[ \t,;|]*[^\s,;|].*", re.MULTILINE)
_DIGIT = re.compile(r"\d")

Rows = dict[int, list[str]]  # the fields of lines with two or more numbers, by line


def find_table(text: str, names: Sequence[str] | None, decimal: str | None) -> Table:
    """`names` take the place of the header, and `decimal` of the guess at the decimal mark."""
    head = list(islice(_LINE.finditer(text), _LINES_SEARCHED))
    lines = [match[0][:_LONGEST_LINE] for match in head]
    sample = [line for line in lines if not is_comment(line) and _DIGIT.search(line)]
    separator = find_separator(
        sample[:_ROWS_SAMPLED], separators_of_header(lines[0] if lines else "")
    )
    rows = _numeric_rows(lines, separator)
    first = _first_whole_row(rows)
    header_line, header = find_header(lines[:first], separator, _usual_width(rows))
    if separator == "\t" and not header and all(map(_is_all_numbers, rows.values())):
        # Tabs that only align numbers come doubled, or mixed with spaces.
        separator, rows = None, _numeric_rows(lines, None)

    body, width = [row for n, row in rows.items() if n >= first], _usual_width(rows)
    if first and not header and names is None:
        require_no_header(lines[first - 1], width)
    columns = _choose_columns(names, header, body, width)
    usual = [row for row in body if len(row) == width]
    fields = (row[place] for row in usual for place in columns.measured if place < len(row))
    numbers = list(filter(is_number, fields))
    if not any("." in number or "," in number for number in numbers):
        numbers += _first_fraction(text, head[first].start(), separator)
    dialect = Dialect.of(separator, numbers, decimal)
    sizes = [abs(dialect.number(number) or 0) for number in numbers]
    table = Table(
        dialect,
        columns,
        max(width, len(header)),
        header,
        words_from=_commonest(map(start_of_words, body)),
        largest=max(sizes, default=0),
        has_fractions=any(size % 1 for size in sizes),
    )

    begins = next(
        (n for n in range(header_line + 1, first) if begins_table(table, lines[n])), first
    )
    stop = find_end(table, text, head[begins].end())
    header_end = head[header_line].end() if header else 0
    return replace(table, header_end=header_end, start=head[begins].start(), stop=stop)


def _numeric_rows(lines: list[str], separator: str | None) -> Rows:
    rows: Rows = {}
    for number, line in enumerate(lines):
        fields = [] if is_comment(line) else without_remark(split(line, separator))
        words = start_of_words(fields)
        if separator is None and fields[words:] and not any(map(is_number, fields[words:])):
            fields[words:] = [" ".join(fields[words:])]  # A description is one column.
        if sum(map(is_number, fields)) >= 2:
            rows[number] = fields
        elif (
            len(rows) < 10
            and count_known(fields) >= 2
            and not any(map(_is_all_numbers, rows.values()))
        ):
            rows = {}  # What came before a header, such as "Origin,100,200", was its preamble.
        if len(rows) == _ROWS_SAMPLED:
            break
    if not rows:
        raise HermiteError("found no rows with two or more numbers")
    return rows


def _commonest(counts: Iterable[int]) -> int:
    return Counter(counts).most_common(1)[0][0]


def _usual_width(rows: Rows) -> int:
    return _commonest(map(len, rows.values()))


def _first_whole_row(rows: Rows) -> int:
    """The first with the usual number of numbers, which a title with some in it lacks."""
    width = _usual_width(rows)
    numbers = {n: sum(map(is_number, row)) for n, row in rows.items() if len(row) == width}
    usual = _commonest(numbers.values())
    return next(n for n, count in numbers.items() if count >= usual)


def _is_all_numbers(row: list[str]) -> bool:
    return all(is_number(field) for field in row if field)


def _choose_columns(
    names: Sequence[str] | None, header: list[str], rows: list[list[str]], width: int
) -> Columns:
    def has_numbers(place: int) -> bool:
        return any(is_number(row[place]) for row in rows if place < len(row))

    if names is not None:
        if len(names) > max(width, len(header)):
            raise HermiteError(f"{len(names)} columns were given, but the table has {width}")
        return replace(Columns.named(names), guessed_tangents=False)
    if header:
        if any(map(has_numbers, range(len(header), width))):
            raise HermiteError(f"the header has {len(header)} names for {width} columns; {ASK}")
        return Columns.named(header)
    # A spreadsheet's table need not begin in its first column.
    margin = min(next(n for n, field in enumerate(row) if field) for row in rows)
    has_labels = not all(map(has_numbers, range(margin, width)))
    return Columns.named([*[""] * margin, *Columns.usual_names(width - margin, has_labels)])


def _first_fraction(text: str, start: int, separator: str | None) -> list[str]:
    """For a table that begins with whole numbers, the first number that shows its decimal mark."""
    found = re.compile(r"\d\.\d" if separator == "," else r"\d[.,]\d").search(text, start)
    line = _LINE.match(text, text.rfind("\n", 0, found.start()) + 1) if found else None
    return [field for field in split(line[0], separator) if is_number(field)] if line else []
