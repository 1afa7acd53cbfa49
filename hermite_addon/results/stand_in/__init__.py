"""All but the shape: what a result takes over from its source, and its thickness."""

from collections.abc import Iterator

from ....core.batch import Floats
from ...jobs import Job
from ..result import Result
from . import keyframes, look, modifiers, rendering, tube
from .rendering import settle_rendering

__all__ = ["settle_rendering", "take_over", "take_over_animation"]


def take_over(result: Result, job: Job, world: Floats) -> None:
    """Bring all of it up to date, and note in the link what could not be taken over."""
    remarks = [*tube.give_thickness(result, job, world)]
    look.follow_settings(result)
    lost = modifiers.carry(result, job)
    remarks += [*lost, *keyframes.carry(result), *_left_behind(result)]

    replaces = result.settings.stand_in and rendering.would_double(result)
    if replaces and (reason := rendering.reason_to_keep(result, job, is_complete=not lost)):
        replaces = False
        remarks.append(f"it still renders along with its result, since {reason}")
    result.note(left_out="\n".join(remarks), replaces_source=replaces)
    _store_ledger(result)


def take_over_animation(result: Result) -> None:
    keyframes.carry(result)
    _store_ledger(result)


def _store_ledger(result: Result) -> None:
    text = result.ledger.to_text()
    if result.link.borrowed or any(result.ledger.values()):  # That of release 0.1.0 stays empty.
        result.note(borrowed=text)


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
