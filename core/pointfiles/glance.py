"""A look at the beginning of a file, to show how it would be read."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import HermiteError
from .columns import CURVE, NUMBERS, TANGENT, Columns
from .reading import format_of
from .tables.head import Head
from .tables.spellings import tidy
from .text import read_text

_BYTES = 2**17
_ROWS = 3


class Glance(NamedTuple):
    format: str = ""
    roles: Sequence[str] = ()  # "-" for a column left out, and with "?" if its values decide
    rows: Sequence[Sequence[str]] = ()  # below the header, if there is one
    problem: str = ""


def glance_at(path: Path, names: Sequence[str] | None, decimal: str | None) -> Glance:
    """Quick for a file of any size. What would refuse it is given as the `problem`."""
    found = Glance()
    try:
        text = read_text(path, _BYTES)
        found = Glance(format_of(path, text))
        if found.format == "table":
            text = tidy(text)[0]
            head = Head.of(text)
            found = found._replace(rows=[*filter(None, [head.header, *head.rows[:_ROWS]])])
            roles = ["-"] * max(head.width, len(head.header))
            for columns in head.columns(names):
                for role, place in columns.places.items():
                    roles[place] = _shown(role, columns)
                found = found._replace(roles=roles)
                head.table(columns, text, decimal)
    except HermiteError as error:
        return found._replace(problem=str(error))
    return found


def _shown(role: str, columns: Columns) -> str:
    if role not in (*NUMBERS, CURVE):
        return f"{CURVE}?"
    if role in TANGENT and columns.guessed_tangents:
        return f"{role}?"
    return {"x": "lon", "y": "lat"}.get(role, role) if columns.in_degrees else role
