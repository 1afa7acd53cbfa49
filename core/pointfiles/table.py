"""A table's form, and what one of its lines says."""

import re
from dataclasses import dataclass

from ..errors import HermiteError
from .columns import CURVE, FLAGS, LABELS, Columns
from .dialect import Dialect, is_number

# A spreadsheet's errors begin with "#" too: #N/A, #WERT!, or #### in a narrow column.
_COMMENT = re.compile(r'\s*"?(?:#(?!(?:[A-ZÀ-Ý¡¿/0]{2,}[!?]?|#+)"?(?:[,;\t]|\s+[-+.\d]))|//|%|!)')
_COMMENT_MARKS = ("#", "!", "%", "//")
_TRUTH = {"": 0, "false": 0, "no": 0, "true": 1, "yes": 1}


class BadRowError(HermiteError):
    """A line that is not a row of the table."""


@dataclass(frozen=True)
class Table:
    dialect: Dialect
    columns: Columns
    width: int
    header: list[str]
    words_from: int  # where the description of a row begins, if it has one
    largest: float  # of the values in the first rows
    has_fractions: bool
    header_end: int = 0  # in the text
    start: int = 0  # of the rows
    stop: int = 0

    @property
    def has_descriptions(self) -> bool:
        """Whether the last column is text that spaces may split."""
        return self.dialect.separator is None and self.words_from < self.width

    def parse(self, line: str) -> dict[str, float | str] | None:
        """The values of a line by role, or None for an empty line, a comment or the header."""
        fields = self.dialect.split(line)
        if not fields or is_comment(line) or fields == self.header:
            return None
        fields = self._columns_of(without_remark(fields))
        values: dict[str, float | str] = {}
        for role, place in self.columns.places.items():
            field = fields[place] if place < len(fields) else ""
            value: float | str | None
            if role in LABELS:
                value = field if field or role != CURVE else None
            else:
                value = self._flag(field) if role in FLAGS else self.dialect.number(field)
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

    def _flag(self, field: str) -> float | None:
        value = _TRUTH.get(field.lower(), self.dialect.number(field))
        return value if value in (0, 1) else None

    def _columns_of(self, fields: list[str]) -> list[str]:
        """Rows may end in words. Between spaces, there is no telling which value is missing."""
        last, extra = self.width - 1, fields[self.width :]
        fits = not any(map(is_number, extra))
        if self.dialect.separator is None and len(fields) != self.width:
            has_its_numbers = start_of_words(fields) == self.words_from
            if has_its_numbers and self.has_descriptions:
                return [*fields[:last], " ".join(fields[last:])]
            fits &= has_its_numbers
        if not fits:
            raise BadRowError(f"expected {self.width} values, found {len(fields)}")
        return fields


def start_of_words(fields: list[str]) -> int:
    """Where the words begin that follow a row's run of numbers."""
    numeric = [*map(is_number, fields), False]
    runs = (n for n in range(len(fields)) if numeric[n] and numeric[n + 1])
    return numeric.index(False, next(runs, len(fields)))


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def may_have_comments(text: str, start: int = 0) -> bool:
    # Python finds one character far quicker than two.
    return any(text.find(m[0], start) >= 0 and text.find(m, start) >= 0 for m in _COMMENT_MARKS)


def without_remark(fields: list[str]) -> list[str]:
    """Without a comment that follows the values."""
    remarks = (n for n, field in enumerate(fields) if n > 1 and field in ("#", "!", "//"))
    return fields[: next(remarks, None)]


def line_number(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
