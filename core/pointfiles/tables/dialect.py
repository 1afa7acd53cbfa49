"""How a table writes its fields and numbers."""

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import HermiteError

_SEPARATORS = ("\t", ";", "|", ",", None)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LONGEST_NUMBER = 400  # characters; the largest float64 has 309 digits
# A spreadsheet's errors begin with "#" too: #N/A, #WERT!, or #### in a narrow column.
COMMENT = re.compile(r'\s*"?(?:#(?!(?:[A-ZÀ-Ý¡¿/0]{2,}[!?]?|#+)"?(?:[,;\t]|\s+[-+.\d]))|//|%|!)')


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    point = re.escape(decimal)
    plain = rf"(?:\d+{point}?\d*|{point}\d+)(?:[eEdD][+-]?\d+)?"
    grouped = rf"[1-9]\d{{0,2}}(?:[{grouping}' ]\d{{3}})+(?:{point}\d*)?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped})", re.ASCII)


_NUMBERS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_ANY_NUMBER = re.compile("|".join(number.pattern for number in _NUMBERS.values()), re.ASCII)
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ",' "),
    ",": str.maketrans("dD,", "ee.", ".' "),
}


def is_number(field: str) -> bool:
    """Whether this is a number in either convention."""
    return len(field) < _LONGEST_NUMBER and bool(_ANY_NUMBER.fullmatch(field))


def is_no_point(cells: list[str]) -> bool:
    """Whether x and y are missing in the way that MATLAB and R part their lines."""
    return all(cell.lower() in ("nan", "na") for cell in cells[:2])


def split(line: str, separator: str | None) -> list[str]:
    """The trimmed fields of a line, without empty ones at the end. None splits at white space."""
    if separator is None:
        fields = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
    elif '"' in line:
        try:
            fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # Longer than any field of a real table.
            fields = [line]
    else:
        fields = line.split(separator)
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def without_remark(fields: list[str]) -> list[str]:
    """Without a comment that follows the values."""
    remarks = (n for n, field in enumerate(fields) if n > 1 and field in ("#", "!", "//"))
    return fields[: next(remarks, None)]


def start_of_words(fields: list[str]) -> int:
    """Where the words begin that follow a row's run of numbers."""
    numeric = [*map(is_number, fields), False]
    runs = (n for n in range(len(fields)) if numeric[n] and numeric[n + 1])
    return numeric.index(False, next(runs, len(fields)))


def find_separator(lines: Sequence[str], of_header: Sequence[str]) -> str | None:
    """The separator that makes the most lines into rows of numbers, with the least left over.

    One `of_header` goes first if it fits, since a column of text may hold the others.
    """

    def merit(separator: str | None) -> tuple[int, int]:
        rows = [[is_number(f) for f in split(line, separator) if f] for line in lines]
        numeric = [row for row in rows if sum(row) >= 2]
        return len(numeric), -sum(row.count(False) for row in numeric)

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    most = max(rows for rows, _ in merits.values())
    # A row with a bad value, or a note with numbers in it, must not tip the choice. Decimal commas
    # make every row split at commas too, so a tab or a semicolon that fits goes first.
    for separator in (*of_header, *_SEPARATORS[:3]):
        if merits[separator][0] > 0.8 * most:
            return separator
    if min(merits[","][0], merits[None][0]) > 0.8 * most:
        return max((",", None), key=lambda separator: merits[separator][1])
    return max(_SEPARATORS, key=merits.__getitem__)


@dataclass(frozen=True)
class Dialect:
    separator: str | None
    decimal: str
    points_group: bool = False  # whether "1.234" is a whole number

    @classmethod
    def of(cls, separator: str | None, columns: list[list[str]], decimal: str | None) -> "Dialect":
        """Unless `decimal` is given, it is the mark that makes sense of more of the numbers."""
        if decimal is not None:
            return cls(separator, decimal, points_group=True)
        numbers = [number for column in columns for number in column]
        with_comma = [number for number in numbers if "," in number]
        misfits = {mark: sum(not n.fullmatch(f) for f in numbers) for mark, n in _NUMBERS.items()}
        if misfits["."] != misfits[","]:
            return cls(separator, min(misfits, key=misfits.__getitem__), not with_comma)

        if with_comma:
            doubtful = with_comma if separator != ";" or "." in "".join(numbers) else []
        else:  # A fraction written beside "750" would not end in a zero, as "1.500" does.
            groups = {",": [], ";": [numbers]}.get(separator or "", columns)
            mixed = [g for g in groups if any(n.isdigit() and len(n) == 3 for n in g)]
            doubtful = [n for group in mixed for n in group if "." in n and n.endswith("0")]
        if doubtful:
            raise HermiteError(
                f'"{doubtful[0]}" can be read in two ways; say whether the decimal mark is '
                "a point or a comma"
            )
        return cls(separator, "," if with_comma else ".")

    def split(self, line: str) -> list[str]:
        return split(line, self.separator)

    def number(self, field: str) -> float | None:
        if len(field) >= _LONGEST_NUMBER or not _NUMBERS[self.decimal].fullmatch(field):
            return None
        # Among decimal commas, a lone "1.234" is as likely to be a slip as to be a thousand.
        if self.decimal == "," and not self.points_group and "." in field and "," not in field:
            return None
        value = float(field.translate(_TO_PYTHON[self.decimal]))
        return value if math.isfinite(value) else None
