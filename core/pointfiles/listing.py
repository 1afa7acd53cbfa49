"""What every format is read into, before it becomes curves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from ..errors import HermiteError
from ..vectors import Floats, Indices, Mask


class Guess(str):
    """A note on something that may have been read wrongly. Any other note is harmless."""


@dataclass
class Listing:
    """A file's points, curve after curve."""

    values: dict[str, Floats]  # by role
    counts: Indices
    lines: Indices | None = None  # where each point stands in the file
    in_degrees: bool = False  # whether x and y are longitude and latitude
    guessed_tangents: str = ""  # the names of columns that have yet to prove to be tangents
    notes: list[str] = field(default_factory=list)
    names: Sequence[str] = ()  # of the curves, if they have any
    metres: float | None = None  # in one unit of a drawing, if it names its unit

    def vectors(self, roles: Sequence[str]) -> Floats:
        return np.array([self.values[role] for role in roles if role in self.values])

    def keep(self, points: Mask) -> None:
        """Leaves out all other points, and the curves that then have none."""
        counts = np.add.reduceat(points, np.cumsum(self.counts) - self.counts, dtype=np.intp)
        self.values = {role: column[points] for role, column in self.values.items()}
        self.lines = None if self.lines is None else self.lines[points]
        self.names, self.counts = [*compress(self.names, counts)], counts[counts > 0]

    def place(self, point: int) -> str:
        return f"point {point + 1}" if self.lines is None else f"line {self.lines[point]}"

    def require(self, holds: Mask, cause: str, points: Indices | None = None) -> None:
        """`holds` is for each point, or for each of `points`."""
        if not holds.all():
            first = int(holds.argmin() if points is None else points[holds.argmin()])
            raise HermiteError(f"{self.place(first)}: {cause}")


def first_and_count(found: Sequence[str]) -> str:
    more = f" and {len(found) - 1:,} more" if len(found) > 1 else ""
    return f'"{found[0].strip()[:60]}"{more}'
