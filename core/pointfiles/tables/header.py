"""Finds the line that names a table's columns."""

import re
from itertools import groupby

from ...errors import HermiteError
from ..columns import ASK, BRACKETS, POSITION, SUFFIXES, count_known, is_unit, parse_name, role_of
from .dialect import COMMENT, is_no_point, split

_MARK_AND_CAPTION = re.compile(
    r'^\s*("?)(?:#+(?![,;\t])|//?|%|!)?\s*(?:(?:columns?|fields|variables|format)\s*[:=]\s*)?',
    re.IGNORECASE,
)
_PROSE = re.compile(r"\s(?:and|of|the|for|with|against|versus|vs)\s", re.IGNORECASE)
# "Spa, centre line" and "ZONE I=4" are titles, however many columns there are.
_TITLE = re.compile(r"\s*(?:[A-Z]\w+(?:,? [a-z]\w+)+\s*$|(?i:zone)\b|[>@]|.*=)")
# A number, a date or a version, or what is left of brackets with a separator in them.
_NO_NAME = re.compile(r"[-+.]*\d[\W\deE]*|[^(]*\)")


def separators_of_header(line: str) -> list[str]:
    """Those that split this line into the names of x and y."""
    return [separator for separator in "\t;," if _has_x_and_y(split(line, separator))]


def begins_with_header(text: str) -> bool:
    return not text.startswith(("<", "{")) and bool(separators_of_header(text.partition("\n")[0]))


def names_in(line: str, separator: str | None, width: int) -> list[str]:
    """A line split as the rows are, or else into as many names as there are columns, or []."""
    line = _MARK_AND_CAPTION.sub(r"\1", line)
    if is_no_point(split(line, separator)):
        return []
    if separator and len(names := split(line, separator)) > 1:
        return names
    # A commented header does not always use the separator of the rows.
    words = [] if _PROSE.search(line) else _words(line)
    readings = (split(line, ","), words, re.split(r"\s{2,}|\t", line.strip()), _phrases(words))
    return next((names for names in readings if len(names) == width), [])


def find_header(lines: list[str], separator: str | None, width: int) -> tuple[int, list[str]]:
    """The number and the names of the header among the lines above the rows, or (-1, []).

    It is the line with the most known names, or else the text right above that is as wide.
    """
    readings = [names_in(line, separator, width) for line in lines]
    best = max(reversed(readings), key=count_known, default=[])
    if count_known(best) >= 2:
        number = readings.index(best)  # the first, if it is repeated
    else:
        worded = (n for n, line in enumerate(lines) if not _is_units_or_rule(line, separator))
        number = max(worded, default=-1)
        if number < 0 or not _is_as_wide(lines[number], readings[number], separator, width):
            return -1, []
    below = _MARK_AND_CAPTION.sub(r"\1", lines[number + 1]) if lines[number + 1 :] else ""
    return number, _with_units(readings[number], split(below, separator), separator)


def require_no_header(line: str, width: int) -> None:
    """A line right above the rows must not name other coordinates than would be assumed."""
    words = _words(_MARK_AND_CAPTION.sub(r"\1", line).replace(",", " "))
    axes = tuple(role for role in map(role_of, words) if role in POSITION)
    # "North East section" is a title.
    is_meant = len(words) < width or {"x", "y"} <= {parse_name(word)[0] for word in words}
    if is_meant and _has_x_and_y(words) and not _PROSE.search(line) and axes != POSITION[:width]:
        raise HermiteError(
            f'the header "{line.strip()[:80]}" has {len(words)} names for {width} columns; {ASK}'
        )


def _is_units_or_rule(line: str, separator: str | None) -> bool:
    return all(is_unit(field) or not field.strip("-=_*+# ") for field in split(line, separator))


def _is_as_wide(line: str, names: list[str], separator: str | None, width: int) -> bool:
    if COMMENT.match(line) or _TITLE.match(line) or any(map(_NO_NAME.fullmatch, names)):
        return False
    return len(names) == width and (separator is None or separator in line)


def _with_units(names: list[str], units: list[str], separator: str | None) -> list[str]:
    """Units may have a row of their own."""
    places = list(range(len(names)))
    if separator is None and len(units) < len(names):  # Spaces leave no gap under a label.
        places = [place for place in places if role_of(names[place])]
    found = {place: unit for place, unit in zip(places, units, strict=False) if is_unit(unit)}
    return [
        f"{name} ({found[n].strip('()[]')})" if n in found else name for n, name in enumerate(names)
    ]


def _has_x_and_y(names: list[str]) -> bool:
    return {"x", "y"} <= set(map(role_of, names))


def _words(line: str) -> list[str]:
    """The words of a line, each with the unit or the "coordinate" that follows it."""
    words: list[str] = []
    for word in split(BRACKETS.sub(lambda unit: "".join(unit[0].split()), line), None):
        if words and (is_unit(word) or word.lower() in SUFFIXES):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _phrases(words: list[str]) -> list[str]:
    """With each run of words that mean nothing here, such as "Track width", as one name."""
    phrases: list[str] = []
    for has_role, run in groupby(words, key=lambda word: bool(role_of(word))):
        together = list(run)
        phrases += together if has_role else [" ".join(together)]
    return phrases if _has_x_and_y(phrases) else []
