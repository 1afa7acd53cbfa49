"""What the maps in XML share: one pass over the text, within limits, that gathers paths."""

import math
import re
from typing import Self
from xml.parsers import expat

import numpy as np

from ...errors import HermiteError
from ..listing import Listing
from .paths import MAX_DEPTH, TOO_DEEP, listing_of

_BEFORE_ROOT = r"(?:\s++|<\?.*?\?>|<!--.*?-->|<![^>]*+>|\]\s*>)*+"
_ROOT = re.compile(rf"{_BEFORE_ROOT}<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s/>]", re.DOTALL)


def root_of(beginning: str) -> str:
    """The first tag of an XML file, or nothing for another file."""
    found = _ROOT.match(beginning)
    return found[1] if found else ""


class PathReader:
    """A format says in `start` and `end` what its elements mean. Tags come without a prefix."""

    def __init__(self) -> None:
        self.paths: list[list[list[float]]] = []
        self.rings: list[bool] = []
        self.lone_points = 0
        self.line = 0  # on which the latest element began
        self.open: list[str] = []  # the tags around the one at hand
        self._lines: list[int] = []
        self._text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str, text: str) -> None:
        raise NotImplementedError

    @property
    def parent(self) -> str:
        return self.open[-1] if self.open else ""

    def begin_path(self, is_ring: bool = False) -> None:
        self.paths.append([])
        self.rings.append(is_ring)

    def add_point(self, place: list[float], line: int) -> None:
        self.paths[-1].append(place)
        self._lines.append(line)

    def parse(self, text: str) -> Self:
        body, parser = text.lstrip(), expat.ParserCreate()
        skipped = text.count("\n", 0, len(text) - len(body))

        def on_start(tag: str, attributes: dict[str, str]) -> None:
            tag, self.line = tag.rpartition(":")[2], parser.CurrentLineNumber + skipped
            if len(self.open) == MAX_DEPTH:
                raise HermiteError(TOO_DEEP)
            self.start(tag, attributes)
            self.open.append(tag)
            self._text.clear()

        def on_end(_tag: str) -> None:
            self.end(self.open.pop(), "".join(self._text))
            self._text.clear()

        def on_entity(*_details: object) -> None:
            self.line = parser.CurrentLineNumber + skipped
            raise HermiteError("XML entities are refused, since they can grow without limit")

        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = on_entity
        try:
            parser.Parse(body, True)
        except expat.ExpatError as error:
            line, cause = error.lineno + skipped, expat.ErrorString(error.code)
            raise HermiteError(f"line {line}: the XML is damaged: {cause}") from None
        except HermiteError as error:
            raise HermiteError(f"line {self.line}: {error}") from None
        return self

    def listing(self) -> Listing:
        paths = [np.array(path) for path in self.paths]
        listing = listing_of(paths, True, self.lone_points, self.rings)
        listing.lines = np.array(self._lines)
        return listing


def number_in(text: str, name: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    cause = f'is "{text.strip()[:40]}", which is not a number' if text.strip() else "is missing"
    raise HermiteError(f"{name} {cause}")


def height_in(text: str, name: str) -> float:
    """NaN if there is none."""
    return math.nan if text.strip().lower() in ("", "nan") else number_in(text, name)
