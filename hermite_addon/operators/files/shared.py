"""What import and export have in common."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from bpy.types import Operator

from ....core.pointfiles import UNITS, Format, Guess

SCALE: dict[str, Any] = {
    "name": "Unit Scale",
    "description": "The length of one unit of the file in the scene: 0.001 for millimetres",
    "default": 1.0,
    "min": 1e-9,
    "max": 1e9,
    "precision": 4,
}


def suffixes_of(formats: Iterable[Format]) -> list[str]:
    return [suffix for each in formats for suffix in each.suffixes.split()]


def only(suffixes: Iterable[str]) -> dict[str, Any]:
    """The options of the property that tells the file browser what to show."""
    return {"default": ";".join(f"*{suffix}" for suffix in suffixes), "options": {"HIDDEN"}}


def scale_of(operator: Any) -> float:
    """The number that was typed, and not its float32: 0.3048 is to be exact at 5,000 km."""
    units = (each.metres for each in UNITS if abs(operator.scale / each.metres - 1) < 1e-7)
    return next(units, float(f"{operator.scale:.7g}"))


def uses_file_unit(operator: Any) -> bool:
    """A script that gives a `scale` means it, unless it says otherwise."""
    is_set = operator.properties.is_property_set
    return bool(operator.use_file_unit and (is_set("use_file_unit") or not is_set("scale")))


def report_notes(operator: Operator, path: Path, notes: Iterable[str]) -> None:
    """Guesses are warnings, and come last, since the status bar shows the last report."""
    for note in sorted(notes, key=lambda note: isinstance(note, Guess)):
        operator.report({"WARNING" if isinstance(note, Guess) else "INFO"}, f"{path.name}: {note}")
