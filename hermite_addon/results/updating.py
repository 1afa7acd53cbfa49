"""Making results, and bringing them up to date."""

from dataclasses import asdict, replace
from typing import Any

from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from ...core.batch import Floats
from .. import progress
from ..jobs import EmptySourceError, Job, refine_all
from ..output import geometry, objects
from ..output.geometry import Geometry
from . import handover, placement, stand_in, tie
from .ledger import Ledger
from .link import FORMAT_VERSION, drop_stale_copy, index
from .placement import world_of
from .result import Result

LINKED = "the result is linked from another file"
IN_EDIT_MODE = "the result is in Edit Mode"
EDITED = "the result has edits of its own; Update replaces them"
EMPTY = "empty"  # the fingerprint of a source without points


def create(
    context: Context, depsgraph: Depsgraph, source: Object, job: Job, shape: Geometry
) -> Object:
    obj: Any = objects.new_object(context, f"{source.name}_refined", shape, source)
    with objects.removed_on_failure(obj):
        link = obj.hermite
        # Until it has a version the link is inert, so these do not update the result.
        for name, value in asdict(job.settings).items():
            setattr(link, name, value)
        link.source, link.borrowed = source, Ledger().to_text()
        link.version = FORMAT_VERSION
        index.notice(obj)
        result = Result.of(obj)
        world = world_of(source, depsgraph)
        placement.follow(result, depsgraph)
        _finish(result, job, world, job.fingerprint(world))
        stand_in.settle_rendering(source)
        handover.offer(result, job, depsgraph)
        if job.settings.stand_in and obj.type == "CURVE":
            obj.data.use_path = True  # Or what is set to follow it waits for its next change.
    return obj  # type: ignore[no-any-return]


def job_of(obj: Object, depsgraph: Depsgraph | None) -> Job:
    """A result's source as it is now, read with the result's settings."""
    return Result.of(obj).job(depsgraph)


def update(
    obj: Object, depsgraph: Depsgraph | None, overwrite: bool = False, moved: bool = True
) -> bool:
    """Bring a result up to date, and tell whether it changed.

    `moved` tells whether the source's transform may have changed. If updating is not possible,
    the last good shape stays and the link's `problem` says why.
    """
    result = Result.of(obj)
    changed, problem = False, ""
    try:
        changed = moved and placement.follow(result, depsgraph)
        changed |= _update_shape(result, depsgraph, overwrite)
    except HermiteError as error:
        problem = str(error)
    result.note(problem=problem)
    stand_in.settle_rendering(result.link.source)
    return changed


def follow_transform(obj: Object, depsgraph: Depsgraph | None) -> bool:
    """The part of an update that is enough if the source has only moved. Tells if this moved."""
    result = Result.of(obj)
    moved = placement.follow(result, depsgraph)
    if result.source and result.settings.stand_in and _is_local(obj):
        stand_in.take_over_animation(result)
    return moved


def detach(obj: Any) -> None:
    if _others_sharing_data(obj) and not obj.data.library:
        obj.data = obj.data.copy()
    tie.release(obj, bake=True)
    source, obj.hermite.source = obj.hermite.source, None
    obj.property_unset("hermite")
    stand_in.settle_rendering(source)
    drop_stale_copy(obj)
    if not obj.data.library:
        tie.declare_animated(obj.data, False)
        geometry.forget_writing(obj.data)


def _update_shape(result: Result, depsgraph: Depsgraph | None, overwrite: bool) -> bool:
    try:
        job = result.job(depsgraph)
    except EmptySourceError:
        job = None
    world = world_of(result.source, depsgraph)
    fingerprint = job.fingerprint(world) if job else EMPTY
    is_due = overwrite or fingerprint != result.link.fingerprint
    if is_due:
        _require_writable(result)
        if job is None:
            shape = Geometry.empty(result.settings.output)
        else:
            is_watched = depsgraph is not None and depsgraph.mode == "VIEWPORT"
            with progress.in_steps(1, is_watched and job.is_slow(world)):
                shape = Geometry.of_job(job, *refine_all([job], [world]))
            handover.offer(result, job, depsgraph)
        _write(result, shape, depsgraph, overwrite)
    _finish(result, job, world, fingerprint)
    return is_due


def _write(result: Result, shape: Geometry, depsgraph: Depsgraph | None, overwrite: bool) -> None:
    obj = result.obj
    if geometry.was_edited(obj.data):
        # Applying a transform to both objects edits the result into just what is due.
        if not (overwrite or shape.matches(obj.data)):
            raise HermiteError(EDITED)
        # Apply Transform and Set Origin move the points one way, and the object the other.
        if geometry.was_transformed(obj.data, shape):
            placement.put_back(result, depsgraph)
    result.note(fingerprint="")  # If the write is cut off, the next is due whatever happens.
    if any(_recipe(Result.of(other)) != _recipe(result) for other in _others_sharing_data(obj)):
        obj.data = obj.data.copy()
    if obj.data.shape_keys:
        obj.shape_key_clear()
    shape.write(obj.data)


def _finish(result: Result, job: Job | None, world: Floats, fingerprint: str) -> None:
    if _is_local(result.obj):
        tie.tie_shape(result)  # The source may have got a hook since the last update.
        if job:
            stand_in.take_over(result, job, world)
    result.note(fingerprint=fingerprint, part=job.part.to_text() if job and job.part else "")


def _is_local(obj: Any) -> bool:
    return not (obj.library or obj.data.library or obj.data.override_library)


def _require_writable(result: Result) -> None:
    if not _is_local(result.obj):
        raise HermiteError(LINKED)
    if result.obj.type != ("MESH" if result.settings.output == "MESH" else "CURVE"):
        raise HermiteError("an object cannot change between curve and mesh; refine again instead")
    if result.obj.data.is_editmode:
        raise HermiteError(IN_EDIT_MODE)


def _others_sharing_data(obj: Object) -> list[Object]:
    """Linked duplicates that are results too, and so write into the same data."""
    return [other for other in index.results_with(obj.data) if other != obj]


def _recipe(result: Result) -> tuple[object, ...]:
    return result.link.source, replace(result.settings, live=False)
