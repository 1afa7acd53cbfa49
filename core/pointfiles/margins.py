"""Tells titles and notes from a table's first and last rows, which may be damaged."""

import re
from collections.abc import Iterator

from .dialect import is_number
from .table import Table, is_comment

_MISSING = re.compile(
    r"[+-]?(?:nan|inf|infinity)|n/?a|null|none|#.*|err:\d+|[-?*.]*", re.IGNORECASE
)
_SUMMARY = re.compile(
    r'\s*"?(?:totals?|sum|summe|somme|count|mean|mittelwert|average|median|std(?:ev)?'
    r'|m(?:in|ax)(?:imum)?)[:.]?"?[ \t,;|]',
    re.IGNORECASE,
)
_ONLY_NUMBERS = re.compile(r"\s*[-+]?[\d.][-+\d.eE]*(?:[\s,;|]+[-+]?[\d.][-+\d.eE]*)+[\s,;|]*")
# With words after them, numbers this many times those of the rows are text: "63 215 modified".
_FAR_OUT = 3
_MISTYPED_DIGITS = str.maketrans("Ool", "001")
# Fortran runs numbers together that fill their columns, and prints stars for those too wide.
_FIXED_WIDTH = re.compile(r"[-+\d.eE*\s]+")
_RUN_TOGETHER = re.compile(r"\.\d+[-*]|\*-?\d+\.")


def begins_table(table: Table, line: str) -> bool:
    fields = table.dialect.split(line)
    if is_comment(line):
        return False
    if table.header:  # Only units or a rule can stand between a header and its rows.
        has_marks = all(map(_MISSING.fullmatch, fields)) and any(f.strip("-") for f in fields)
        return has_marks or any(map(is_number, fields)) or _looks_damaged(table, line)
    is_count = len(fields) == 1 and fields[0].isdigit()
    # Aerofoils for the flow solver MSES begin with the four bounds of its grid.
    is_grid = (sum(map(is_number, fields)), table.width, table.dialect.separator) == (4, 2, None)
    if is_count or is_grid:
        return False
    if (size := _size(table, line)) is not None:
        return not _is_text(table, line, is_apart=size > _FAR_OUT * table.largest)
    return _is_incomplete(table, line) or _looks_damaged(table, line)


def find_end(table: Table, text: str, start: int) -> int:
    """The end of the last row after `start`, or of a damaged row that follows it."""
    stop, largest, after = start, table.largest, []
    for position, line in _lines_backwards(text, start):
        if _SUMMARY.match(line):
            continue
        size = _size(table, line)
        if size is not None and not _words(table, line):
            stop, largest = position, max(largest, size)
            break
        after.append((position, line, size))

    is_adjacent = True
    for position, line, size in reversed(after):
        if not table.dialect.split(line) or is_comment(line):
            is_adjacent = False
        elif size is not None:
            if _is_text(table, line, is_apart=size > _FAR_OUT * largest or not is_adjacent):
                break
            stop, largest, is_adjacent = position, max(largest, size), True
        elif _is_incomplete(table, line) or (is_adjacent and _looks_damaged(table, line)):
            return position
        else:
            break
    return stop


def _used_fields(table: Table, fields: list[str]) -> list[str]:
    return [fields[place] for place in table.columns.measured if place < len(fields)]


def _size(table: Table, line: str) -> float | None:
    """The largest of a line's values, if it has them all, whatever else is wrong with it."""
    fields = _used_fields(table, table.dialect.split(line))
    used = [field.translate(_MISTYPED_DIGITS) for field in fields]
    if is_comment(line) or len(used) < len(table.columns.measured) or not all(map(is_number, used)):
        return None
    return max(abs(table.dialect.number(field) or 0) for field in used)


def _words(table: Table, line: str) -> list[str]:
    """The words that follow the columns, where they could make the line a title or a note."""
    if table.has_descriptions:
        return []
    return [field for field in table.dialect.split(line)[table.width :] if not is_number(field)]


def _is_text(table: Table, line: str, is_apart: bool) -> bool:
    """Whether a line with all its values is a sentence, and not a row with a label or a remark."""
    words, used = _words(table, line), _used_fields(table, table.dialect.split(line))
    if not words or is_comment(words[0]):
        return False
    is_whole = all(map(str.isdigit, used))
    if is_apart:
        return is_whole or len(words) > 1
    # "2019 12 survey by night" is a note, but "0 0 leading edge" is a point.
    return is_whole and len(words) > 1 and table.has_fractions and max(map(len, used)) > 1


def _is_incomplete(table: Table, line: str) -> bool:
    """Whether a line has nothing but numbers and gaps where the values belong."""
    fields = table.dialect.split(line)
    used = _used_fields(table, fields)
    runs_on = len(fields) > table.width and not is_number(fields[-1])
    is_bare = any(used) and all(is_number(field) or _MISSING.fullmatch(field) for field in used)
    is_run_together = _FIXED_WIDTH.fullmatch(line) and _RUN_TOGETHER.search(line)
    return (is_bare and not runs_on) or bool(is_run_together or _ONLY_NUMBERS.fullmatch(line))


def _looks_damaged(table: Table, line: str) -> bool:
    """Whether a line right beside the rows is more likely one of them than a title or a note."""
    fields, separator = table.dialect.split(line), table.dialect.separator
    used = _used_fields(table, fields)
    if separator is None:
        # "NACA 2412" and "63 series" are titles. "0.5 O.1" and "O.5 0.1" are not.
        fractions = [bool(re.fullmatch(r"\S*[\dOl][.,]\d\S*", field)) for field in used]
        leads = bool(used and re.match(r"[-+]?[\dOl]*[.,]\d", used[0]))
        is_numeric = any(map(is_number, used)) or all(fractions)
        return len(fields) == table.width and is_numeric and (leads or sum(fractions) > 1)
    if len(fields) > table.width or line.count(separator) < table.width - 1:
        return False
    if not any(used):  # A point's name, with no values.
        return bool(re.fullmatch(r"\w*\d", fields[0]))
    is_caption = re.fullmatch(r"\D*(?::|\s\D*)", used[0])
    return not is_caption and any(
        re.fullmatch(r"[-+]?\.?\d\S*(?: \w\w?)?", field) for field in used
    )


def _lines_backwards(text: str, start: int) -> Iterator[tuple[int, str]]:
    """The lines after `start` from the last to the first, each with the position of its end."""
    stop = len(text)
    while stop > start:
        before = text.rfind("\n", start, stop)
        yield stop, text[before + 1 : stop]
        stop = before
