"""Undoes what some programs do to a table, without renumbering its lines."""

import re
from typing import NamedTuple

from ...errors import HermiteError
from ..listing import Guess, first_and_count
from .hemispheres import with_signs

FILLER = "#\x00"  # stands in for a line that was joined to the one above
_ENDS = 10_000  # characters in which to look for what stands above or below the rows
_WRAPPED_CELL = re.compile(r'"(?<![^,;\t\n]")[^"\n]*(?P<rest>(?:\n[^"\n]*){1,20})"(?![^,;\t\n]).*')
_VARIABLES = re.compile(r'^ *variables *=(?:[\s,]*"[^"\n]*")+', re.IGNORECASE | re.MULTILINE)
_NO_ROWS = re.compile(r"\b(?:f|datapacking|zonetype) *= *(?:block|fe[a-z]+)", re.IGNORECASE)
_FIRST_VALUES = re.compile(r"^[ \t]*[-+.]*\d.{0,200}", re.MULTILINE)
_WITH_UNITS = re.compile(r"[-+\d.,eE \t]+(mm|cm|m|in|ft)(?:[\s,;][-+\d.,eE \t]+\1){1,2}[\s,;0.]*")
_SUMMARY = re.compile(
    r'\s*"?(?:totals?|sum|summe|somme|count|mean|mittelwert|average|median|std(?:ev)?'
    r'|m(?:in|ax)(?:imum)?)[:.]?"?(?=[ \t,;|]).*?[\s,;|"][-+.]*\d',
    re.IGNORECASE,
)


class Tidied(NamedTuple):
    text: str
    notes: list[str]  # on what it took
    columns: list[str] | None  # if the numbers' own letters told them


def tidy(text: str) -> Tidied:
    """With each row on one line and its numbers bare."""
    notes: list[str] = []
    if packing := _NO_ROWS.search(text, 0, _ENDS):
        raise HermiteError(f'"{packing[0]}" is no list of points; save ordered zones as POINT')
    if names := _VARIABLES.search(text, 0, _ENDS):  # Tecplot gives each name a line.
        text = text.replace(names[0], _on_one_line(names[0]), 1)
    if '"' in text:
        text = _WRAPPED_CELL.sub(_unwrap, text)
    text, columns = with_signs(text)
    first = _FIRST_VALUES.search(text, 0, _ENDS)
    if first and (units := _WITH_UNITS.fullmatch(first[0])):  # SolidWorks writes "10mm".
        text = re.sub(rf"(?<=[\d.]) ?{units[1]}\b", "", text)
        notes.append(f"the numbers have the unit {units[1]}")

    # A spreadsheet's totals stand below its last row.
    tail, totals = text[-_ENDS:].split("\n"), []
    for number in range(len(tail) - 1, 0, -1):
        if _SUMMARY.match(tail[number]):
            totals.append(tail[number])
            tail[number] = ""
        elif re.search(r"\d[\s,;|\"]{1,40}[-+.]*\d", tail[number]):
            break
    if totals:
        notes.append(Guess(f"left out as a summary: {first_and_count(totals[::-1])}"))
        text = text[:-_ENDS] + "\n".join(tail)
    return Tidied(text.rstrip("\n"), notes, columns)


def _on_one_line(lines: str) -> str:
    return lines.replace("\n", " ") + f"\n{FILLER}" * lines.count("\n")


def _unwrap(row: re.Match[str]) -> str:
    """A row with line breaks in a quoted cell. Two stray quotes must not swallow other rows."""
    numbers = re.findall(r"(?m)(?:^|[,;\t])[-+]?[\d.][\d.eE+-]*(?=[,;\t]|$)", row["rest"])
    return row[0] if len(numbers) > 1 else _on_one_line(row[0])
