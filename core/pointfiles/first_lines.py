"""A look at the beginning of a file, to show how it would be read."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import HermiteError
from .columns import CURVE, HEMISPHERES, NUMBERS, TANGENT, Columns
from .decoding import read_text
from .formats import Holds, format_to_read
from .tables.head import Head
from .tables.spellings import tidy

_BYTES = 2**17  # More would pass a longer preamble, and slow the file browser.
_ROWS = 3


class FilePreview(NamedTuple):
    format: str = ""
    roles: Sequence[str] = ()  # "-" for a column left out, and with "?" if its values decide
    rows: Sequence[Sequence[str]] = ()  # below the header, if there is one
    problem: str = ""
    holds: Holds = Holds.TABLE


def preview_file(path: Path, names: Sequence[str] | None, decimal: str | None) -> FilePreview:
    """Quick for a file of any size. What would refuse it is given as the `problem`."""
    found = FilePreview()
    try:
        kind = format_to_read(path)
        found = FilePreview(kind.name, holds=kind.holds)
        if kind.holds is Holds.TABLE:
            text, _, implied = tidy(read_text(path, _BYTES))
            head = Head.of(text)
            found = found._replace(rows=[*filter(None, [head.header, *head.rows[:_ROWS]])])
            roles = ["-"] * max(head.width, len(head.header))
            for columns in head.columns(names or (None if head.has_names else implied)):
                for role, place in columns.places.items():
                    roles[place] = _shown(role, columns)
                found = found._replace(roles=roles)
                head.table(columns, text, decimal)
    except HermiteError as error:
        return found._replace(problem=str(error))
    return found


def _shown(role: str, columns: Columns) -> str:
    if role not in (*NUMBERS, CURVE, *HEMISPHERES.values()):
        return f"{CURVE}?"
    if role in TANGENT and columns.guessed_tangents:
        return f"{role}?"
    return {"x": "lon", "y": "lat"}.get(role, role) if columns.in_degrees else role
