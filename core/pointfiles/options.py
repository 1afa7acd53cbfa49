"""What a caller asks of reading a file, and what it gives to be written."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from .. import validation
from ..data import HermiteData
from ..errors import HermiteError
from ..estimation.tangents import METHODS
from .maps.projection import Origin


@dataclass(frozen=True)
class ReadingOptions:
    """Those of `read_points`, checked."""

    columns: Sequence[str] | None = None
    closed: bool | None = None
    decimal: str | None = None
    split: bool | None = None
    method: str | None = None
    origins: Sequence[Origin] = ()  # A map takes the first within `reach`, or else its own.
    reach: float = math.inf
    progress: Callable[[float], object] = lambda share: None
    longest_arc: float = math.inf  # A drawing's arcs that turn further are given in equal parts.

    def __post_init__(self) -> None:
        if self.decimal is not None:
            validation.require_choice(self.decimal, "decimal", (".", ","))
        if self.method is not None:
            validation.require_choice(self.method, "method", METHODS)
        for name in ("closed", "split"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, validation.flag(value, name))


@dataclass(frozen=True)
class Export:
    """Curves, and the options of `write_points`."""

    curves: list[HermiteData]
    names: Sequence[str] = ()  # none, or one for each curve
    origins: Sequence[Origin] = ()  # likewise
    tolerance: float | None = None
    metres: float = 1.0  # in one unit
    precision: float = 0.0  # how far rounding has moved the points, if their numbers hide that
    as_polygons: bool = False  # whether a drawing joins the points by straight lines
    flat: bool = False  # whether a DXF has its plane curves turned into the xy-plane
    notes: list[str] = field(default_factory=list)  # for the user, from the format's writer

    @property
    def titles(self) -> Sequence[str]:
        """One name for each curve, which may be empty."""
        return self.names or [""] * len(self.curves)


def column_names(columns: str | Iterable[str] | None) -> list[str] | None:
    if isinstance(columns, str):
        return re.split(r"\s*[,;]\s*|\s+", columns.strip()) if columns.strip() else None
    if columns is None:
        return None
    names = list(columns) if isinstance(columns, Iterable) else [columns]
    if not all(isinstance(name, str) for name in names):
        raise HermiteError('columns must be names, one for each column, such as ["-", "x", "y"]')
    return names or None
