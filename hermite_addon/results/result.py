"""A result, read once for the steps of an update to share."""

from dataclasses import dataclass
from typing import Any

from bpy.types import Depsgraph, Object

from ...core import HermiteError
from .. import sources
from ..pipeline.refinements import Refinement
from ..settings import Settings
from ..sources.part import REORDERED, Part
from .dependents import surface_obstacle
from .link import FORMAT_VERSION, absence, link_of
from .sync_state import SyncState


@dataclass(frozen=True)
class Result:
    obj: Any
    link: Any  # its `HermiteLink`
    source: Any  # None if there is an obstacle
    settings: Settings
    sync_state: SyncState
    obstacle: str  # why it cannot follow its source, if it cannot

    @classmethod
    def of(cls, obj: Object) -> "Result":
        link = link_of(obj)
        if link.version > FORMAT_VERSION:
            obstacle = "this result needs a newer version of Hermite Curves"
        elif _derives_from(link.source, obj):
            obstacle = "a result cannot be its own source"
        else:
            obstacle = absence(obj)
        source = None if obstacle else link.source
        return cls(
            obj, link, source, Settings.of(link), SyncState.from_text(link.borrowed), obstacle
        )

    def refinement(self, depsgraph: Depsgraph | None) -> Refinement:
        """The source as it is now, read with the result's settings."""
        refinement = self.uninterpreted(depsgraph)
        _ = refinement.interpretation
        return refinement

    def uninterpreted(self, depsgraph: Depsgraph | None) -> Refinement:
        if reason := self.obstacle or surface_obstacle(self.obj):
            raise HermiteError(reason)
        shape, chosen = sources.read_source(self.source, depsgraph), None
        if self.link.part:
            chosen = Part.from_text(self.link.part).find(shape, self.link.problem == REORDERED)
        return Refinement.uninterpreted(shape, self.settings, chosen, depsgraph)

    def note(self, **values: object) -> None:
        """Store what differs in the link, since any assignment has the object evaluated again."""
        for name, value in values.items():
            if getattr(self.link, name) != value:
                setattr(self.link, name, value)


def _derives_from(obj: Object | None, ancestor: Object) -> bool:
    """Remapping users, or a script, can close a chain of results into a loop."""
    seen = set()
    while obj is not None and obj not in seen:
        seen.add(obj)
        obj = link.source if (link := link_of(obj)) else None
    return ancestor in seen
