"""A table's form, and what one of its rows says."""

import math
from dataclasses import dataclass

from ...errors import HermiteError
from ..columns import CURVE, FLAGS, NUMBERS, Columns
from .dialect import Dialect, is_number, start_of_words, without_remark

_TRUTH = {"": 0, "false": 0, "no": 0, "true": 1, "yes": 1}
_NO_HEIGHT = ("", "nan", "na", "n/a", "null", "none", "-")


class BadRowError(HermiteError):
    """A line that is not a row of the table."""


@dataclass(frozen=True)
class Table:
    dialect: Dialect
    columns: Columns
    width: int
    words_from: int  # where the description of a row begins, if it has one

    @property
    def has_descriptions(self) -> bool:
        """Whether the last column is text that spaces may split."""
        return self.dialect.separator is None and self.words_from < self.width

    def parse(self, fields: list[str]) -> dict[str, float | str]:
        """The values of a row by role."""
        fields = self._columns_of(without_remark(fields))
        values: dict[str, float | str] = {}
        for role, place in self.columns.places.items():
            field = fields[place] if place < len(fields) else ""
            value: float | str | None
            if role not in NUMBERS:
                value = field if field or role != CURVE else None
            elif role == "z" and self.columns.in_degrees and field.lower() in _NO_HEIGHT:
                value = math.nan
            else:
                value = self._flag(field) if role in FLAGS else self.dialect.number(field)
            if value is None:
                kind = "0 or 1" if role in FLAGS else "a number"
                cause = f'is "{field[:40]}", which is not {kind}' if field else "is missing"
                raise BadRowError(f"{role} {cause}")
            values[role] = value
        return values

    def fault(self, fields: list[str]) -> str | None:
        """Why these are no row."""
        try:
            self.parse(fields)
        except BadRowError as error:
            return str(error)
        return None

    def cells(self, fields: list[str]) -> list[str]:
        """What a line has where the numbers belong."""
        return [fields[place] if place < len(fields) else "" for place in self.columns.measured]

    def _flag(self, field: str) -> float | None:
        value = _TRUTH.get(field.lower(), self.dialect.number(field))
        return value if value in (0, 1) else None

    def _columns_of(self, fields: list[str]) -> list[str]:
        """Rows may end in words. Between spaces, there is no telling which value is missing."""
        further = sum(map(is_number, fields[self.width :]))
        if self.dialect.separator is None and len(fields) != self.width:
            has_its_numbers = start_of_words(fields) == self.words_from
            if has_its_numbers and self.has_descriptions:
                return [*fields[: self.width - 1], " ".join(fields[self.width - 1 :])]
            fits = has_its_numbers and further < 2  # "post 4" is a remark, but not "or 3.5 4.5".
        else:
            fits = not further
        if not fits:
            raise BadRowError(f"expected {self.width} values, found {len(fields)}")
        return fields
