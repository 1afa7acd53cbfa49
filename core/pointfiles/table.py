"""A table's form, and what one of its lines says."""

import re
from dataclasses import dataclass

from ..errors import HermiteError
from .columns import CURVE, FLAGS, Columns
from .dialect import Dialect, is_number

# A spreadsheet's errors begin with "#" too: #N/A, #WERT!, or #### in a narrow column.
_COMMENT = re.compile(r'\s*"?(?:#(?!(?:[A-ZÀ-Ý¡¿/0]{2,}[!?]?|#+)"?(?:[,;\t]|\s+[-+.\d]))|//|%|!)')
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
    skipped: tuple[str, ...] = ()  # titles and notes with digits in them

    def parse(self, line: str) -> dict[str, float | str] | None:
        """The values of a line by role, or None for an empty line, a comment or the header."""
        fields = self.dialect.split(line)
        if not fields or is_comment(line) or fields == self.header:
            return None
        self._require_width(without_remark(fields))
        values: dict[str, float | str] = {}
        for role, place in self.columns.places.items():
            field = fields[place] if place < len(fields) else ""
            value: float | str | None
            if role == CURVE:
                value = field if field or CURVE in self.columns.doubtful else None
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

    def _require_width(self, fields: list[str]) -> None:
        """Some rows may end in a label. Between spaces, there is no telling what is missing."""
        extra = fields[self.width :]
        if self.dialect.separator is not None:
            fits = not any(map(is_number, extra))
        elif len(extra) == 1:  # Unlike a title such as "63 215 modified", a row has fractions.
            fits = extra[0].isalpha() and not all(map(str.isdigit, fields[:-1]))
        else:
            fits = len(fields) == self.width
        if not fits:
            raise BadRowError(f"expected {self.width} values, found {len(fields)}")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def without_remark(fields: list[str]) -> list[str]:
    """Without a comment that follows the values."""
    remarks = (n for n, field in enumerate(fields) if n > 1 and field in ("#", "!", "//"))
    return fields[: next(remarks, None)]


def line_number(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
