"""What a step is given, and what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from bpy.types import Depsgraph

from ....core.internal import Bundle, Floats
from ...settings import Settings
from ..space import Space, Transform


class Finding(NamedTuple):
    """Something that the user should know about a step's outcome."""

    text: str
    places: Floats | None = None  # (3, k) in the source's own space, the worst first


@dataclass(frozen=True, eq=False)
class Curves:
    """Curves on their way through the steps."""

    bundle: Bundle
    is_stretched: bool = False  # whether they have their shape in the world, and not the source's
    findings: tuple[Finding, ...] = ()

    def then(self, bundle: Bundle, *findings: Finding) -> "Curves":
        """The outcome of a step."""
        return replace(self, bundle=bundle, findings=self.findings + findings)

    def stretched(self, space: Space) -> "Curves":
        """Only scaled, turned and moved, these are the curves in the world."""
        if self.is_stretched:
            return self
        return replace(self, bundle=space.stretched(self.bundle), is_stretched=True)

    def local(self, space: Space) -> Bundle:
        """In the source's own space."""
        return space.unstretched(self.bundle) if self.is_stretched else self.bundle


class Task(NamedTuple):
    settings: Settings  # whose lengths are those of the world
    space: Space
    inputs: Mapping[str, Any]  # what each step has `read`, by its first switch
    max_points: int
    bevel: float = 0.0  # how far the source's own tube reaches from its line, in its own space


@dataclass(frozen=True)
class Step:
    switches: tuple[str, ...]  # the settings, any of which turns the step on
    apply: Callable[[Curves, Task], Curves]
    # The parts of the source's transform that change its outcome.
    depends_on: Callable[[Settings], Transform]
    # Roughly how many points by levels of IHB take as long as the step would for these curves.
    effort: Callable[[Bundle, Task], float]
    options: tuple[str, ...] = ()  # its other settings
    # Whether it makes the result's points. Of such steps only the first that is on is taken.
    is_last: bool = False
    # Whether each curve comes out the same, whatever others are in its bundle.
    is_separable: Callable[[Settings], bool] = lambda _: False
    is_slow: bool = False  # whether even a small source takes longer than a step of a drag may
    moves_away: bool = False  # whether it is meant to take the curve from where it was drawn
    # Reads what else it needs from the scene, into something with a `checksum` in words.
    read: Callable[[Settings, Depsgraph | None], Any] | None = None
