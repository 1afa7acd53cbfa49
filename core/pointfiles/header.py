"""Finds the line that names a table's columns."""

import re
from collections.abc import Iterator

from .columns import BRACKETS, count_known, is_unit
from .dialect import is_number, split

_COMMENT_MARK = re.compile(r'^\s*("?)(?:#+(?![,;\t])|//|%|!)\s*')


def find_header(lines: list[str], separator: str | None, width: int) -> tuple[int, list[str]]:
    """The number and the names of the header among the lines above the rows, or (-1, [])."""
    candidates = [
        (count_known(names), number, names)
        for number, line in enumerate(lines)
        for names in _readings(_COMMENT_MARK.sub(r"\1", line), separator, width)
    ]
    known, number, names = max(candidates, key=lambda found: found[:2], default=(0, -1, []))
    if known < 2 and not (
        number == len(lines) - 1 and _stands_like_one(names, known, separator, width)
    ):
        return -1, []
    # Units may have a row of their own.
    units = split(lines[number + 1], separator) if number + 1 < len(lines) else []
    for place, unit in enumerate(units[: len(names)]):
        if is_unit(unit):
            names[place] += f" ({unit.strip('()[]')})"
    return number, names


def _readings(line: str, separator: str | None, width: int) -> Iterator[list[str]]:
    """The ways to split a line into as many names as there are columns."""
    if separator and len(names := split(line, separator)) > 1:
        yield names
        return
    # A commented header does not always use the separator of the rows.
    words: list[str] = []
    for word in split(BRACKETS.sub(lambda unit: "".join(unit[0].split()), line), None):
        if words and is_unit(word):
            words[-1] += f" {word}"
        else:
            words.append(word)
    for names in (split(line, ","), words, re.split(r"\s{2,}|\t", line.strip())):
        if len(names) == width:
            yield names
            return


def _stands_like_one(names: list[str], known: int, separator: str | None, width: int) -> bool:
    """Whether unknown names right above the rows are a header, and not a title."""
    if len(names) != width or any(map(is_number, names)):
        return False
    if width > 2:
        return bool(separator or known)
    # Titles such as "Spa, centre line", or two words with a tab between them, are common.
    is_plain = all(re.fullmatch(r"[\w./-]*", BRACKETS.sub("", name)) for name in names)
    return is_plain and separator is not None and bool(known or separator != "\t")
