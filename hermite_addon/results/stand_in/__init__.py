"""All but the shape: what a result takes over from its source, and its thickness."""

from collections.abc import Iterator

from ....core.internal import Floats
from ...pipeline.refinements import Refinement
from ..result import Result
from . import keyframes, look, rendering, stack, tube
from .rendering import settle_rendering

__all__ = ["begin", "renew_signatures", "settle_rendering", "take_over", "take_over_animation"]


def begin(result: Result) -> None:
    """Note that a new result's look is its source's, before a thickness replaces some of it."""
    look.follow_settings(result)


def take_over(result: Result, refinement: Refinement, world: Floats) -> None:
    """Bring all of it up to date, and note in the link what could not be taken over."""
    remarks = [*tube.give_thickness(result, refinement, world)]
    look.follow_settings(result)
    lost = stack.carry(result, refinement)
    remarks += [*lost, *keyframes.carry(result), *_left_behind(result)]

    replaces = result.settings.stand_in and rendering.would_double(result)
    if replaces and (reason := rendering.reason_to_keep(result, refinement, is_complete=not lost)):
        replaces = False
        remarks.append(f"it still renders along with its result, since {reason}")
    result.note(left_out="\n".join(remarks), replaces_source=replaces)
    _store_sync_state(result)


def take_over_animation(result: Result) -> None:
    keyframes.carry(result)
    _store_sync_state(result)


def renew_signatures(result: Result) -> None:
    """After loading, while the source is still as it was saved."""
    stack.renew_signatures(result)
    _store_sync_state(result)


def _store_sync_state(result: Result) -> None:
    if result.sync_state.differs_from(result.link.borrowed):
        result.note(borrowed=result.sync_state.to_text())


def _left_behind(result: Result) -> Iterator[str]:
    source = result.source
    if (
        result.settings.stand_in
        and source.type == "GREASEPENCIL"
        and not result.obj.active_material
    ):
        yield "its colours and fills are left out; give the result a material"
    if (
        result.settings.stand_in
        and result.obj.type == source.type == "MESH"
        and source.vertex_groups
    ):
        yield "its vertex groups are left out"
