"""The import dialog's picture of a file: its first rows, below the role of each column."""

import textwrap
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from ....core.pointfiles import FilePreview, Holds, preview_file
from ..reports import sentence

_MOST_COLUMNS = 6
_LETTERS_IN_A_LINE = 34


def preview_of(path: Path, names: Sequence[str] | None, decimal: str | None) -> FilePreview | None:
    try:
        if path.is_file():
            return _remembered(path, path.stat().st_mtime_ns, names and tuple(names), decimal)
    except OSError:
        pass
    return None


def draw_first_rows(layout: Any, preview: FilePreview) -> None:
    box = layout.box()
    if preview.rows:
        _draw_table(box, preview)
    elif preview.holds is Holds.DRAWING:
        box.label(text=f"{preview.format}: one object for each layer", icon="CURVE_DATA")
    elif not preview.problem:
        box.label(text=f"{preview.format}: each line becomes a curve", icon="WORLD")
    if preview.problem:
        lines = box.column(align=True)
        lines.alert = True
        for line in textwrap.wrap(sentence(preview.problem), _LETTERS_IN_A_LINE):
            lines.label(text=line, translate=False)


@lru_cache(maxsize=1)
def _remembered(
    path: Path, _time: int, names: Sequence[str] | None, decimal: str | None
) -> FilePreview:
    """A dialog is drawn again at every move of the mouse."""
    return preview_file(path, names, decimal)


def _draw_table(layout: Any, preview: FilePreview) -> None:
    roles = preview.roles or ["?"] * max(map(len, preview.rows))
    # Where there is no room for all, those in use go first.
    places = sorted(range(len(roles)), key=lambda place: roles[place] == "-")[:_MOST_COLUMNS]
    table = layout.row(align=True)
    for place in sorted(places):
        column = table.column(align=True)
        column.active = roles[place] != "-"
        column.box().label(text=roles[place], translate=False)
        for row in preview.rows:
            column.label(text=row[place][:40] if place < len(row) else "", translate=False)
    if len(roles) > len(places):
        layout.label(text=f"Columns not shown: {len(roles) - len(places)}")
