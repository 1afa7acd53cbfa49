"""What the user should know about how a table was read."""

import re
from collections.abc import Iterator

from .columns import parse_name
from .table import Table, is_comment, line_number, may_have_comments

_WITH_A_DIGIT = re.compile(r"^.*?\d.*", re.MULTILINE)
_MARKED = re.compile(r"^[ \t]*(?:[#!%]|//)(.*)", re.MULTILINE)


def assumptions(table: Table, text: str, has_names: bool) -> Iterator[str]:
    """Each guess that could have cost the user a point or a column."""
    columns = table.columns
    if not (table.header or has_names):
        yield f"no header; the columns were taken as {', '.join(columns.places)}"
    if "z" in columns.places:
        name = columns.names[columns.places["z"]]
        if parse_name(name)[0] in ("h", "height"):
            yield f"taken as z: {name}"
    if not table.header and _begins_with_column_numbers(table, text):
        line = line_number(text, table.start)
        yield f"line {line} was taken as a point, but may number the columns"

    outside = f"{text[table.header_end : table.start]}{text[table.stop :]}"
    if skipped := [line for line in _WITH_A_DIGIT.findall(outside) if not is_comment(line)]:
        yield f"taken as a title or note: {_first_and_count(skipped)}"
    if commented := _rows_commented_out(table, text):
        yield f"left out as a comment: {_first_and_count(commented)}"


def _begins_with_column_numbers(table: Table, text: str) -> bool:
    """pandas heads unnamed columns with 0, 1, 2."""
    line = text[table.start : text.find("\n", table.start)]
    fields = [field for field in table.dialect.split(line) if field]
    return fields == [str(number) for number in range(len(fields))]


def _rows_commented_out(table: Table, text: str) -> list[str]:
    """A point named "#3" cannot be told from a row that was commented out."""
    if not may_have_comments(text, table.header_end):
        return []
    marked = _MARKED.finditer(text, table.header_end)
    return [line[0] for line in marked if is_comment(line[0]) and table.is_row(line[1])]


def _first_and_count(lines: list[str]) -> str:
    more = f" and {len(lines) - 1:,} more" if len(lines) > 1 else ""
    return f'"{lines[0].strip()[:60]}"{more}'
