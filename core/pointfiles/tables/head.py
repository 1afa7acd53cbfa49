"""Learns a table's form from its first lines."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ...errors import HermiteError
from ..columns import (
    ASK,
    CURVE,
    NUMBERS,
    POSITION,
    TANGENT,
    Columns,
    count_known,
    may_be_title,
    parse_name,
)
from .dialect import (
    COMMENT,
    Dialect,
    find_separator,
    is_number,
    split,
    start_of_words,
    without_remark,
)
from .header import find_header, require_no_header, separators_of_header
from .hemispheres import name_columns
from .table import Table

LINES_SEARCHED = 1000
LONGEST_LINE = 20_000
_ROWS_SAMPLED = 200  # More would outvote more odd rows, and slow the dialog.
_LINE = re.compile(r"^[ \t,;|]*[^\s,;|].*", re.MULTILINE)
_SURVEY = (
    'give the columns: "-, y, x, z" for point, northing, easting and elevation, '
    'or "-, x, y, z" if the easting comes first'
)


@dataclass(frozen=True)
class Head:
    separator: str | None
    header: list[str]
    rows: list[list[str]]  # the fields of the first lines that have two or more numbers
    width: int
    start: int  # in the text, of what follows the header
    rows_start: int
    above: str  # the line above the rows
    header_line: str

    @classmethod
    def of(cls, text: str) -> "Head":
        found = list(islice(_LINE.finditer(text), LINES_SEARCHED))
        lines = [match[0] if len(match[0]) <= LONGEST_LINE else "" for match in found]
        sample = [line for line in lines if re.search(r"\d", line) and not COMMENT.match(line)]
        separator = find_separator(sample[:_ROWS_SAMPLED], separators_of_header("".join(lines[:1])))
        if not (rows := _numeric_rows(lines, separator)):
            limit = f" in the first {LINES_SEARCHED:,} lines" * (len(lines) == LINES_SEARCHED)
            limit += f"; lines may have {LONGEST_LINE:,} characters at most" * ("" in lines)
            only = f', only lines such as "{sample[-1].strip()[:60]}"' if sample else ""
            raise HermiteError(f"found no rows with two or more numbers{limit or only}")

        # A title with numbers in it has fewer than the rows.
        width = _commonest(map(len, rows.values()))
        numbers = {n: sum(map(is_number, row)) for n, row in rows.items() if len(row) == width}
        usual = _commonest(numbers.values())
        first = next(n for n, count in numbers.items() if count >= usual)
        line, header = find_header(lines[:first], separator, width)
        if count_known(header) < 2 and separator in (None, "\t") and _is_aerofoil(rows.values()):
            header = []  # "Clark Y" is its name.
        if separator == "\t" and not header and all(map(_is_all_numbers, rows.values())):
            # Tabs that only align numbers come doubled, or mixed with spaces.
            separator, rows = None, _numeric_rows(lines, None)
            width = _commonest(map(len, rows.values()))
        body = [row for n, row in rows.items() if n >= first]
        start, above = found[line].end() + 1 if header else 0, lines[first - 1] if first else ""
        return cls(separator, header, body, width, start, found[first].start(), above, lines[line])

    @property
    def is_aerofoil(self) -> bool:
        return _is_aerofoil(self.rows)

    @property
    def has_names(self) -> bool:
        """Whether there is a header, and it says something of the columns."""
        are_cells = self.separator is not None
        return bool(self.header) and not may_be_title(_side_by_side(self.header)[0], are_cells)

    def columns(self, names: Sequence[str] | None) -> list[Columns]:
        """The columns, once for each of the curves that stand side by side."""
        header, width = self.header, self.width
        if names is not None:
            if len(names) > max(width, len(header)):
                raise HermiteError(f"{len(names)} columns were given, but the table has {width}")
            return [replace(name_columns(names, self.rows), guessed_tangents=False)]
        if self.has_names:
            unnamed = range(len(header), width)
            if self._has_numbers(len(header) - 1) and any(map(self._has_numbers, unnamed)):
                raise HermiteError(f"the header has {len(header)} names for {width} columns; {ASK}")
            named = (name_columns(each, self.rows) for each in _side_by_side(header))
            return [*map(self._without_point_names, named)]

        require_no_header(self.above, width)
        # A spreadsheet's table need not begin in its first column.
        margin = min(next(n for n, field in enumerate(row) if field) for row in self.rows)
        if width - margin not in (2, 3, 6) or not all(map(self._has_numbers, range(margin, width))):
            is_named = all(re.fullmatch(r"[\w-]+", row[0]) for row in self.rows)
            is_survey = is_named and all(map(self._has_numbers, (1, 2, 3)))
            below = f' below "{self.above.strip()[:80]}"' if self.above else ""
            cause = f"there is no known header to say what the {width} columns{below} mean"
            raise HermiteError(f"{cause}; {_SURVEY if is_survey else ASK}")
        columns = Columns.named([*[""] * margin, *POSITION, *TANGENT][:width])
        return [replace(columns, guessed_tangents=width - margin == 6)]

    def table(self, columns: Columns, text: str, decimal: str | None) -> Table:
        usual = [row for row in self.rows if len(row) == self.width]
        numbers = [
            [row[place] for row in usual if place < len(row) and is_number(row[place])]
            for place in columns.measured
        ]
        if not any("." in number or "," in number for column in numbers for number in column):
            numbers.append(_first_fraction(text, self.rows_start, self.separator))
        dialect = Dialect.of(self.separator, numbers, decimal)
        words_from = _commonest(map(start_of_words, self.rows))
        return Table(dialect, columns, max(self.width, len(self.header)), words_from)

    def _without_point_names(self, columns: Columns) -> Columns:
        """A label that differs in each of many rows names no curves, and is slow to read."""
        places = {
            role: place
            for role, place in columns.places.items()
            if role in (*NUMBERS, CURVE)
            or len({row[place] for row in self.rows if row[place:]}) < _ROWS_SAMPLED
        }
        return replace(columns, places=places)

    def _has_numbers(self, place: int) -> bool:
        return any(is_number(row[place]) for row in self.rows if place < len(row))


def _numeric_rows(lines: list[str], separator: str | None) -> dict[int, list[str]]:
    rows: dict[int, list[str]] = {}
    for number, line in enumerate(lines):
        fields = [] if COMMENT.match(line) else without_remark(split(line, separator))
        words = start_of_words(fields)
        if separator is None and fields[words:] and not any(map(is_number, fields[words:])):
            fields[words:] = [" ".join(fields[words:])]  # A description is one column.
        if sum(map(is_number, fields)) >= 2:
            rows[number] = fields
        elif len(rows) < 10 and count_known(fields) >= 2:
            # What came before a header, such as "Origin,100,200", was its preamble.
            rows = rows if any(map(_is_all_numbers, rows.values())) else {}
        if len(rows) == _ROWS_SAMPLED:
            break
    return rows


def _side_by_side(header: list[str]) -> list[list[str]]:
    """Digitisers write "X, Y, X, Y" or "x, Curve1, Curve2". This gives each curve a header."""
    plain = [parse_name(name)[0] for name in header]
    for size in (2, 3):
        if len(plain) > size and plain == [*POSITION[:size]] * (len(plain) // size):
            return [[""] * n + header[n : n + size] for n in range(0, len(plain), size)]
    are_curves = all(re.fullmatch(r"curve\d+", name) for name in plain[1:])
    if plain[0] == "x" and (are_curves or (len(plain) == 2 and plain[1] != "y")):
        return [[header[0], *[""] * n, "y"] for n in range(len(plain) - 1)]
    return [header]


def _is_aerofoil(rows: Iterable[list[str]]) -> bool:
    """Whether many rows are two fractions of a chord, or the first is at 100 percent of it."""
    fields = [" ".join(row).split() for row in rows]
    small = [len(row) == 2 and all(re.match(r"-?0?[.,]\d", f) for f in row) for row in fields]
    is_percent = len(fields[0]) == 2 and re.fullmatch(r"100(\.0*)?", fields[0][0])
    return 3 * sum(small) >= len(small) or bool(is_percent)


def _commonest(counts: Iterable[int]) -> int:
    return Counter(counts).most_common(1)[0][0]


def _is_all_numbers(row: list[str]) -> bool:
    return all(is_number(field) for field in row if field)


def _first_fraction(text: str, start: int, separator: str | None) -> list[str]:
    """For a table that begins with whole numbers, the first number that shows its decimal mark."""
    found = re.compile(r"\d\.\d" if separator == "," else r"\d[.,]\d").search(text, start)
    line = _LINE.match(text, text.rfind("\n", 0, found.start()) + 1) if found else None
    return [field for field in split(line[0], separator) if is_number(field)] if line else []
