"""Finds the line that names a table's columns."""

import re
from itertools import groupby

from ..errors import HermiteError
from .columns import ASK, BRACKETS, POSITION, SUFFIXES, count_known, is_unit, parse_name, role_of
from .dialect import is_number, split

_COMMENT_MARK = re.compile(r'^\s*("?)(?:#+(?![,;\t])|//|%|!)\s*')
_CAPTION = re.compile(r"^\s*(?:columns?|fields|variables|format)\s*[:=]\s*", re.IGNORECASE)
_PROSE = re.compile(r"\s(?:and|of|the|for|with|against|versus|vs)\s", re.IGNORECASE)


def separators_of_header(line: str) -> list[str]:
    """Those that split this line into the names of x and y."""
    return [separator for separator in "\t;," if _has_x_and_y(split(line, separator))]


def find_header(lines: list[str], separator: str | None, width: int) -> tuple[int, list[str]]:
    """The number and the names of the header among the lines above the rows, or (-1, [])."""
    lines = [_CAPTION.sub("", _COMMENT_MARK.sub(r"\1", line)) for line in lines]
    candidates = [
        (count_known(names), number, names)
        for number, line in enumerate(lines)
        if (names := _names(line, separator, width))
    ]
    known, number, names = max(candidates, key=lambda found: found[:2], default=(0, -1, []))
    is_split_like_rows = bool(names) and (separator is None or separator in lines[number])
    is_in_place = number == len(lines) - 1 and is_split_like_rows
    if known < 2 and not (is_in_place and _stands_like_one(names, known, separator, width)):
        return -1, []
    below = lines[number + 1] if number + 1 < len(lines) else ""
    return number, _with_units(names, split(below, separator), separator)


def require_no_header(line: str, width: int) -> None:
    """A line right above the rows must not name other coordinates than would be assumed."""
    words = _words(_COMMENT_MARK.sub(r"\1", line).replace(",", " "))
    axes = tuple(role for role in map(role_of, words) if role in POSITION)
    # "North East section" is a title.
    is_meant = len(words) < width or {"x", "y"} <= {parse_name(word)[0] for word in words}
    is_meant &= _has_x_and_y(words) and not _PROSE.search(line)
    if is_meant and axes != POSITION[:width]:
        raise HermiteError(f"the header has {len(words)} names for {width} columns; {ASK}")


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


def _names(line: str, separator: str | None, width: int) -> list[str]:
    """A line split as the rows are, or else into as many names as there are columns, or []."""
    if separator and len(names := split(line, separator)) > 1:
        return names
    # A commented header does not always use the separator of the rows.
    words = [] if _PROSE.search(line) else _words(line)
    readings = (split(line, ","), words, re.split(r"\s{2,}|\t", line.strip()), _phrases(words))
    return next((names for names in readings if len(names) == width), [])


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


def _stands_like_one(names: list[str], known: int, separator: str | None, width: int) -> bool:
    """Whether unknown names right above the rows are a header, and not a title."""
    if len(names) != width or any(map(is_number, names)):
        return False
    if width > 2:
        return bool(separator or known)
    # Titles such as "Spa, centre line", or two words with a tab between them, are common.
    is_plain = all(re.fullmatch(r"[\w./-]*", BRACKETS.sub("", name)) for name in names)
    return is_plain and separator is not None and bool(known or separator != "\t")
