"""The part of an update that writes nothing: reading a source, and refining it if that is due."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from bpy.types import Depsgraph, Object

from ...core.internal import Bundle, Floats
from ..pipeline.batches import refine_together
from ..pipeline.refinements import EmptySourceError, Refinement
from .link import link_of
from .placement import world_of
from .result import Result

EMPTY = "empty"  # the fingerprint of a source without points


@dataclass
class Plan:
    result: Result
    refinement: Refinement | None  # None if the source is empty
    world: Floats
    fingerprint: str
    fine: Bundle | None = None  # if it was refined along with others

    @classmethod
    def of(cls, result: Result, depsgraph: Depsgraph | None) -> "Plan":
        try:
            refinement = result.uninterpreted(depsgraph)
        except EmptySourceError:
            refinement = None
        world = world_of(result.source, depsgraph)
        refinement = refinement and refinement.suited(world)
        return cls(
            result, refinement, world, refinement.fingerprint(world) if refinement else EMPTY
        )

    @property
    def is_due(self) -> bool:
        return bool(self.fingerprint != self.result.link.fingerprint)


def plan_together(objects: Sequence[Object], depsgraph: Depsgraph | None) -> dict[Object, Plan]:
    """For results that are due at once. One that is left out has to be updated alone.

    That is also where a fault of any kind is met again, and reported.
    """
    plans: dict[Object, Plan] = {}
    # A surface has to be asked for before it is read.
    free = [obj for obj in objects if not (link_of(obj).surface or link_of(obj).surface_name)]
    for obj in free if len(free) > 1 else ():
        with suppress(Exception):
            plans[obj] = Plan.of(Result.of(obj), depsgraph)
    due = {each.refinement: each for each in plans.values() if each.refinement and each.is_due}
    with suppress(Exception):
        refined = refine_together({refinement: plan.world for refinement, plan in due.items()})
        for refinement, fine in refined.items():
            due[refinement].fine = fine
    return plans
