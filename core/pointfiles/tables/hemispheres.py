"""Degrees whose sign is a letter: "41.2S", "S 41.2", 41°12'S, or "S" in a column of its own."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..columns import HEMISPHERES, Columns, role_of
from ..listing import Listing
from .dialect import is_number

_SEARCHED = 10_000  # characters in which the first row has to be
_SIDES = {"x": ("e", "east", "w", "west"), "y": ("n", "north", "s", "south")}
_NAMED = re.compile(r"^\W*(?:n\W?s|e\W?w)\b|hemi|lat|lon|ref", re.IGNORECASE)
_NEGATIVE = ("s", "south", "w", "west")


def _pattern(decimal: str, gap: str) -> re.Pattern[str]:
    """A whole field: an angle, with its letter before it or else after a `gap`."""
    number = rf"\d++(?:[{decimal}]\d++)?"
    seconds = rf"""(?: ?(?P<seconds>{number})(?:""|"|″|''))?"""
    angle = rf"-?(?P<degrees>{number})(?: ?[°º](?: ?(?P<minutes>{number})['′]{seconds})?)?"
    return re.compile(
        rf'(?<![^\s,;|"])(?:(?P<before>[NSEW]) ?)?{angle}'
        rf'(?(before)|{gap}(?P<after>[NSEW]))(?![^\s,;|"])'
    )


def with_signs(text: str) -> tuple[str, list[str] | None]:
    """The text in signed decimal degrees. Also the columns, if the letters alone tell them."""
    lines = text[:_SEARCHED].split("\n")
    if not re.search("[NS]", "".join(lines)):
        return text, None
    above, has_header = "", False
    for line in lines:
        decimal = ".," if ";" in line or "\t" in line else "."
        has_columns = not re.search("[,;\t]", line) and len(line.split()) == len(above.split())
        # Under a header, a letter between separators has a name, and stays a column.
        gap = ("" if has_columns else " ?") if has_header else r"(?:[,;]? *|\t)"
        pattern = _pattern(decimal, gap)
        found = [angle for angle in pattern.finditer(line) if re.search(r"[.,°º]", angle[0])]
        if sorted(_letter(angle) in "NS" for angle in found) == [False, True]:
            signed = pattern.sub(_signed, line)
            return pattern.sub(_signed, text), _columns_of(signed, found, decimal)
        if not has_header:
            above = line
            has_header = {"x", "y"} <= {role_of(word) for word in re.findall(r"\w+", line)}
    return text, None


def _letter(angle: re.Match[str]) -> str:
    return angle["before"] or angle["after"]


def _signed(angle: re.Match[str]) -> str:
    degrees = angle["degrees"]
    if angle["minutes"]:
        parts = [
            float((angle[n] or "0").replace(",", ".")) for n in ("degrees", "minutes", "seconds")
        ]
        degrees = f"{parts[0] + parts[1] / 60 + parts[2] / 3600:.10f}"
        degrees = degrees.replace(".", "," if "," in angle[0].rstrip(",NSEW ") else ".")
    return "-" * (_letter(angle) in "SW" or angle[0].startswith("-")) + degrees


def _columns_of(row: str, angles: list[re.Match[str]], decimal: str) -> list[str] | None:
    """For a row of the two angles, and perhaps a height. Surveyors put letters on metres too."""
    fields = re.findall(r'[^\s;|"]+' if "," in decimal else r'[^\s,;|"]+', row)
    if len(fields) > 3 or not all(map(is_number, fields)) or fields[0] != _signed(angles[0]):
        return None
    are_degrees = all(abs(float(_signed(each).replace(",", "."))) <= 180 for each in angles)
    north, east = ("lat", "lon") if are_degrees else ("y", "x")
    return [*(north if _letter(each) in "NS" else east for each in angles), "z"][: len(fields)]


def name_columns(names: Sequence[str], rows: Sequence[list[str]]) -> Columns:
    """As `Columns.named`. Beside degrees, a column of N and S, or of E and W, has their signs."""
    cells = [
        {row[place].lower() for row in rows if place < len(row)} - {""}
        for place in range(max(map(len, rows)))
    ]
    letters = {
        axis: [place for place, own in enumerate(cells) if own and own <= {*sides}]
        for axis, sides in _SIDES.items()
    }
    # With numbers below them, "N/S" and "E/W" would be the coordinates.
    masked = [name * (n not in letters["x"] + letters["y"]) for n, name in enumerate(names)]
    columns = replace(Columns.named(masked), names=names)
    for axis in letters if columns.in_degrees else ():
        # The direction of travel has such letters too, so the name or the place has to agree.
        named = [n for n in letters[axis] if n < len(names) and _NAMED.search(names[n])]
        following = [n for n in letters[axis] if n == columns.places[axis] + 1]
        if found := named or following:
            columns.places[HEMISPHERES[axis]] = found[0]
    return columns


def apply_letters(listing: Listing, letters: Mapping[str, NDArray[Any]]) -> None:
    """`letters` has the rows in the order of the listing."""
    for axis, role in HEMISPHERES.items():
        if role in letters:
            own, degrees = np.char.lower(letters[role].astype(str)), listing.values[axis]
            is_sound = np.isin(own, _SIDES[axis]) | (degrees == 0)
            listing.require(is_sound, f"the hemisphere is neither {' nor '.join(role.split('/'))}")
            listing.values[axis] = np.where(np.isin(own, _NEGATIVE), -np.abs(degrees), degrees)
