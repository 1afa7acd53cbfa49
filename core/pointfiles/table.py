"""Finds the table in a text: its header, and the rows between the titles and the notes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ..errors import HermiteError
from .columns import BRACKETS, CURVE, FLAGS, Columns, count_known
from .dialect import Dialect, find_separator, is_number, split

_LINES_SEARCHED = 1000
_ROWS_SAMPLED = 200
_LONGEST_LINE = 20_000
_LINE = re.compile(r"^[ \t,;|]*[^\s,;|].*", re.MULTILINE)
_COMMENT = re.compile(
    r'\s*"?(?:#(?!(?:N/A|NUM|REF|DIV|VALUE|NAME|NULL)\b|#+[\s,;]+[-+.\d])|//|%|!)'
)
_MISSING = re.compile(r"[+-]?(?:nan|inf|infinity)|n/?a|null|none|#.*|[-?*.]*", re.IGNORECASE)
_SUMMARY = re.compile(r'\s*"?(?:totals?|sum|mean|average):?"?[ \t,;|]', re.IGNORECASE)
_TRUTH = {"": 0, "0": 0, "false": 0, "no": 0, "1": 1, "true": 1, "yes": 1}


class BadRowError(HermiteError):
    """A line that is not a row of the table."""


@dataclass(frozen=True)
class Table:
    dialect: Dialect
    columns: Columns
    width: int
    header: list[str]
    start: int = 0  # of the rows, in the text
    stop: int = 0
    skipped: tuple[str, ...] = ()  # titles and notes with numbers in them

    def parse(self, line: str) -> dict[str, float | str] | None:
        """The values of a line by role, or None for an empty line, a comment or the header."""
        fields = self.dialect.split(line)
        try:
            return self._values(fields)
        except BadRowError:
            if not fields or is_comment(line) or (self.header and fields == self.header):
                return None
            raise

    def _values(self, fields: list[str]) -> dict[str, float | str]:
        if self.dialect.separator is None or len(fields) > self.width:
            fields = _without_remark(fields)
            # Without separators, there is no telling which value is missing.
            if len(fields) != self.width:
                raise BadRowError(f"expected {self.width} values, found {len(fields)}")
        values: dict[str, float | str] = {}
        for role, place in self.columns.places.items():
            field = fields[place] if place < len(fields) else ""
            value: float | str | None
            if role == CURVE:
                value = field if field or not self.columns.curve_is_certain else None
            else:
                value = _TRUTH.get(field.lower()) if role in FLAGS else self.dialect.number(field)
            if value is None:
                kind = "0 or 1" if role in FLAGS else "a number"
                cause = f'is "{field[:40]}", which is not {kind}' if field else "is missing"
                raise BadRowError(f"{role} {cause}")
            values[role] = value
        return values

    def is_row(self, line: str) -> bool:
        try:
            return self.parse(line) is not None
        except BadRowError:
            return False

    def resembles_row(self, line: str) -> bool:
        """Whether a line beside the table is more likely a damaged row than a title or a note."""
        fields = self.dialect.split(line)
        places = [p for role, p in self.columns.places.items() if role not in (CURVE, *FLAGS)]
        used = [fields[place] for place in sorted(places) if place < len(fields)]
        if is_comment(line) or not used:
            return False
        numbers = sum(map(is_number, used))
        gaps = sum(bool(_MISSING.fullmatch(field)) for field in used)
        if numbers + gaps == len(used):
            return any(used) and not (len(fields) > self.width and not is_number(fields[-1]))
        if self.dialect.separator is not None:
            return numbers > 0 and len(fields) <= self.width and not used[0].endswith(":")
        # "NACA 2412" and "63 series" are titles. "0.5 O.1" and "O.5 0.1" are not.
        fractions = sum(bool(re.fullmatch(r"\S*[\dOl][.,]\d\S*", field)) for field in used)
        leads = bool(re.match(r"[-+]?[\dOl]*[.,]\d", used[0]))
        return len(fields) == self.width and numbers > 0 and (leads or fractions > 1)


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def line_number(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def find_table(text: str, names: Sequence[str] | None, decimal: str | None) -> Table:
    """`names` take the place of the header, and `decimal` of the guess at the decimal mark."""
    head = list(islice(_LINE.finditer(text), _LINES_SEARCHED))
    lines = [match[0][:_LONGEST_LINE] for match in head]
    sample = [line for line in lines if not is_comment(line) and re.search(r"\d", line)]
    separator = find_separator(sample[:_ROWS_SAMPLED])
    rows = _numeric_rows(lines, separator)
    if not rows:
        raise HermiteError("found no rows with two or more numbers")
    width = _usual_width(rows)
    first = _first_whole_row(rows, width)
    header_line, header = _find_header(lines[:first], separator, width)

    if not header and separator == "\t" and _are_numbers(rows.values()):
        # Tabs that only align numbers come doubled, or mixed with spaces.
        separator, rows = None, _numeric_rows(lines, None)
        width = _usual_width(rows)
    body = [row for number, row in rows.items() if number >= first]
    columns = _choose_columns(names, header, body, width)
    numbers = [
        row[p]
        for row in body
        for p in columns.places.values()
        if p < len(row) and is_number(row[p])
    ]
    if not any("." in number or "," in number for number in numbers):
        numbers += _first_fraction(text, head[first].start(), separator)
    table = Table(Dialect.of(separator, numbers, decimal), columns, max(width, len(header)), header)

    above = range(header_line + 1, len(lines))
    begins = next((n for n in above if _begins_table(table, lines[n], bool(header))), first)
    stop = _find_end(table, text, head[begins].end())
    outside = lines[header_line + 1 : begins] + text[stop:].split("\n", _LINES_SEARCHED)
    skipped = tuple(line.strip() for line in outside if _has_number(line, separator))
    return replace(table, start=head[begins].start(), stop=stop, skipped=skipped)


def _numeric_rows(lines: list[str], separator: str | None) -> dict[int, list[str]]:
    rows = (
        (n, _without_remark(split(line, separator)))
        for n, line in enumerate(lines)
        if not is_comment(line)
    )
    return dict(
        islice(((n, row) for n, row in rows if sum(map(is_number, row)) >= 2), _ROWS_SAMPLED)
    )


def _usual_width(rows: dict[int, list[str]]) -> int:
    return Counter(map(len, rows.values())).most_common(1)[0][0]


def _first_whole_row(rows: dict[int, list[str]], width: int) -> int:
    """The first with the usual number of numbers, which a title with some in it lacks."""
    numbers = {n: sum(map(is_number, row)) for n, row in rows.items() if len(row) == width}
    usual = Counter(numbers.values()).most_common(1)[0][0]
    return next(n for n, count in numbers.items() if count >= usual)


def _are_numbers(rows: Iterable[list[str]]) -> bool:
    return all(is_number(field) for row in rows for field in row if field)


def _has_number(line: str, separator: str | None) -> bool:
    return not is_comment(line) and any(map(is_number, split(line[:_LONGEST_LINE], separator)))


def _without_remark(fields: list[str]) -> list[str]:
    """Without a comment that follows the values."""
    remarks = (
        n for n, field in enumerate(fields) if n > 1 and field[:1] in "#!" and is_comment(field)
    )
    return fields[: next(remarks, None)]


def _find_header(lines: list[str], separator: str | None, width: int) -> tuple[int, list[str]]:
    """The number and the names of the header among the lines above the rows, or (-1, [])."""
    candidates = []
    for number, line in enumerate(lines):
        line = re.sub(r'^\s*("?)(?:#+(?![,;\t])|//|%|!)\s*', r"\1", line)
        # A commented header does not always use the separator of the rows.
        for between in (separator, ",", None):
            spaced = line if between else BRACKETS.sub(lambda unit: "".join(unit[0].split()), line)
            names = split(spaced, between)
            if len(names) == width or (len(names) > 1 and between and between == separator):
                candidates.append((count_known(names), number, names))
                break
    known, number, names = max(candidates, default=(0, -1, []))
    # Unknown names are a header too, if they stand like one. A title has spaces or numbers in it.
    is_plain = all(re.fullmatch(r"(?:[^\W\d][\w./-]*)?", BRACKETS.sub("", n)) for n in names)
    # An aerofoil's title can be two words with a tab between them.
    is_separated = separator and (known or (separator, width) != ("\t", 2))
    stands_like_one = is_separated and is_plain and (len(names), number) == (width, len(lines) - 1)
    return (number, names) if known >= 2 or stands_like_one else (-1, [])


def _choose_columns(
    names: Sequence[str] | None, header: list[str], rows: list[list[str]], width: int
) -> Columns:
    if names is not None:
        if len(names) > max(width, len(header)):
            raise HermiteError(f"{len(names)} columns were given, but the table has {width}")
        return replace(Columns.named(names), curve_is_certain=True)
    if header:
        return Columns.named([*header, *(f"column {n + 1}" for n in range(len(header), width))])
    # A spreadsheet's table need not begin in its first column.
    margin = min(next(n for n, field in enumerate(row) if field) for row in rows)
    has_labels = any(
        not any(is_number(row[n]) for row in rows if n < len(row)) for n in range(margin, width)
    )
    return Columns.named(
        [*[""] * margin, *Columns.without_header(width - margin, has_labels).names]
    )


def _first_fraction(text: str, start: int, separator: str | None) -> list[str]:
    """For a table that begins with whole numbers, the first number that shows its decimal mark."""
    found = re.compile(r"\d\.\d" if separator == "," else r"\d[.,]\d").search(text, start)
    line = _LINE.match(text, text.rfind("\n", 0, found.start()) + 1) if found else None
    return [field for field in split(line[0], separator) if is_number(field)] if line else []


def _begins_table(table: Table, line: str, has_header: bool) -> bool:
    fields = table.dialect.split(line)
    if has_header:  # Only units or a rule can stand between a header and its rows.
        is_blank = all(_MISSING.fullmatch(field) for field in fields)
        has_marks = is_blank and not is_comment(line) and any(f.strip("-") for f in fields)
        return has_marks or _has_number(line, table.dialect.separator)
    is_count = len(fields) == 1 and fields[0].isdigit()
    # Aerofoils for the flow solver MSES begin with the four bounds of its grid.
    is_grid = (len(fields), table.width, table.dialect.separator) == (4, 2, None)
    return table.is_row(line) or (table.resembles_row(line) and not (is_count or is_grid))


def _find_end(table: Table, text: str, start: int) -> int:
    """The end of the last row, and of any damaged rows right after it."""
    stop, after = start, []
    for position, line in _lines_backwards(text, start):
        if _SUMMARY.match(line):
            continue
        if table.is_row(line):
            stop = position
            break
        after.append((position, line))
    for position, line in reversed(after):
        if table.resembles_row(line):
            return position
        if table.dialect.split(line) and not is_comment(line):
            break
    return stop


def _lines_backwards(text: str, start: int) -> Iterator[tuple[int, str]]:
    """The lines after `start` from the last to the first, each with the position of its end."""
    stop = len(text)
    while stop > start:
        before = text.rfind("\n", start, stop)
        yield stop, text[before + 1 : stop]
        stop = before
