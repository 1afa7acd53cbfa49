"""The import dialog's picture of a file: its first rows, below the role of each column."""

import textwrap
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from ....core.batch import Glance, glance_at
from ..reports import sentence

_MOST_COLUMNS = 6
_LETTERS_IN_A_LINE = 34


def draw_first_rows(
    layout: Any, path: Path, names: Sequence[str] | None, decimal: str | None
) -> None:
    try:
        if not path.is_file():
            return
        glance = _remembered(path, path.stat().st_mtime_ns, names and tuple(names), decimal)
    except OSError:
        return
    box = layout.box()
    if glance.rows:
        _draw_table(box, glance)
    elif not glance.problem:
        box.label(text=f"{glance.format}: each line becomes a curve", icon="WORLD")
    if glance.problem:
        lines = box.column(align=True)
        lines.alert = True
        for line in textwrap.wrap(sentence(glance.problem), _LETTERS_IN_A_LINE):
            lines.label(text=line, translate=False)


@lru_cache(maxsize=1)
def _remembered(path: Path, _time: int, names: Sequence[str] | None, decimal: str | None) -> Glance:
    """A dialog is drawn again at every move of the mouse."""
    return glance_at(path, names, decimal)


def _draw_table(layout: Any, glance: Glance) -> None:
    roles = glance.roles or ["?"] * max(map(len, glance.rows))
    # Where there is no room for all, those in use go first.
    places = sorted(range(len(roles)), key=lambda place: roles[place] == "-")[:_MOST_COLUMNS]
    table = layout.row(align=True)
    for place in sorted(places):
        column = table.column(align=True)
        column.active = roles[place] != "-"
        column.box().label(text=roles[place], translate=False)
        for row in glance.rows:
            column.label(text=row[place][:40] if place < len(row) else "", translate=False)
    if len(roles) > len(places):
        layout.label(text=f"Columns not shown: {len(roles) - len(places)}")
