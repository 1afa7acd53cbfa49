"""The job of the last update, which the panel would otherwise compute a second time."""

from typing import NamedTuple

from bpy.types import ID, Depsgraph

from ..jobs import Job
from .result import Result


class _Offer(NamedTuple):
    result: int  # by `session_uid`, as are the data-blocks that were read
    watched: tuple[int, ...]
    job: Job


_offers: list[_Offer] = []


def offer(result: Result, job: Job, depsgraph: Depsgraph | None) -> None:
    if depsgraph is not None and depsgraph.mode == "VIEWPORT":
        watched = result.source.session_uid, result.source.data.session_uid
        _offers[:] = [_Offer(result.obj.session_uid, watched, job)]


def job_of(result: Result, depsgraph: Depsgraph) -> Job:
    """The one on offer if that is still current, or else a new one."""
    for each in _offers[:]:
        is_ours = each.result == result.obj.session_uid and not result.obstacle
        if is_ours and each.job.settings == result.settings:
            _offers.clear()
            return each.job
    return result.job(depsgraph)


def withdraw(changed: ID | None = None) -> None:
    """If this data-block went into the offer, or in any case."""
    if changed is None or any(changed.session_uid in each.watched for each in _offers[:]):
        _offers.clear()
