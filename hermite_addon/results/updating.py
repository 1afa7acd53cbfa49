"""Making results, and bringing them up to date."""

from dataclasses import asdict, replace
from typing import Any

from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from .. import sources
from ..jobs import Job, refine_all
from ..output import geometry, objects
from ..output.geometry import Geometry
from ..settings import Settings
from ..sources.part import REORDERED, Part
from .link import FORMAT_VERSION, index, link_of, living_source
from .placement import place_on, placement_of, sits_on, world_of
from .tie import release, tie_shape

DELETED = "the source was deleted"
LINKED = "the result is linked from another file"
IN_EDIT_MODE = "the result is in Edit Mode"
EDITED = "the result has edits of its own; Update replaces them"


def create(
    context: Context, depsgraph: Depsgraph, source: Object, job: Job, shape: Geometry
) -> Object:
    result: Any = objects.new_object(context, f"{source.name}_refined", shape, source)
    with objects.removed_on_failure(result):
        link = result.hermite
        # Until it has a version the link is inert, so these do not update the result.
        for name, value in asdict(job.settings).items():
            setattr(link, name, value)
        link.source = source
        link.version = FORMAT_VERSION
        _place(source, result, depsgraph)
        tie_shape(source, result)
        link.placement = placement_of(result)
        _remember(link, job, job.fingerprint(world_of(source, depsgraph)))
    index.notice(result)
    return result  # type: ignore[no-any-return]


def job_of(result: Object, depsgraph: Depsgraph | None) -> Job:
    """The result's source as it is now, read with the result's settings."""
    link = link_of(result)
    if link.version > FORMAT_VERSION:
        raise HermiteError("this result needs a newer version of Hermite Curves")
    source = living_source(result)
    if source is None:
        raise HermiteError(DELETED)
    if _derives_from(source, result):
        raise HermiteError("a result cannot be its own source")
    if depsgraph is None and sources.is_deformed(source):
        raise HermiteError("its source is a live result with modifiers of its own; press Update")
    shape = sources.read_shape(source, depsgraph)
    chosen = Part.from_text(link.part).find(shape, link.problem == REORDERED) if link.part else None
    return Job.of(shape, Settings.of(link), chosen)


def update(
    result: Any, depsgraph: Depsgraph | None, overwrite: bool = False, moved: bool = True
) -> bool:
    """Bring a result up to date, and tell whether it changed.

    `moved` tells whether the source's transform may have changed. If updating is not possible,
    the last good shape stays and the link's `problem` says why.
    """
    link = link_of(result)
    changed, problem = False, ""
    try:
        changed = moved and follow_transform(result, depsgraph)
        changed |= _update_shape(result, depsgraph, overwrite)
    except HermiteError as error:
        problem = str(error)
    if link.problem != problem:
        link.problem = problem
    return changed


def follow_transform(result: Object, depsgraph: Depsgraph | None) -> bool:
    """Put the result on its source, unless the user has put it elsewhere. Tells if it moved."""
    link, source = link_of(result), living_source(result)
    if source is None or link.version > FORMAT_VERSION:
        return False
    before = placement_of(result)
    if not sits_on(source, result, depsgraph):
        if link.placement not in (before, ""):
            return False
        link.placement = ""  # A move that is cut off must not pass for the user's.
    _place(source, result, depsgraph)
    after = placement_of(result)
    if link.placement != after:
        link.placement = after
    return after != before


def detach(result: Any) -> None:
    if _others_sharing_data(result) and not result.data.library:
        result.data = result.data.copy()
    release(result, bake=True)
    result.hermite.source = None
    result.property_unset("hermite")
    if not result.data.library:
        geometry.forget_writing(result.data)


def _place(source: Object, result: Object, depsgraph: Depsgraph | None) -> None:
    place_on(source, result, depsgraph, tied=link_of(result).live or sources.is_deformed(source))


def _update_shape(result: Any, depsgraph: Depsgraph | None, overwrite: bool) -> bool:
    link, job = link_of(result), job_of(result, depsgraph)
    world = world_of(link.source, depsgraph)
    fingerprint = job.fingerprint(world)
    is_due = overwrite or fingerprint != link.fingerprint
    if is_due:
        _require_writable(result)
        (fine,) = refine_all([job], [world])
        shape = Geometry.of(fine, link.output, job.styles)
        # Applying a transform to both objects edits the result into just what is due.
        if not overwrite and geometry.was_edited(result.data) and not shape.matches(result.data):
            raise HermiteError(EDITED)
        link.fingerprint = ""  # If the write is cut off, the next is due whatever the source does.
        if any(_recipe(other) != _recipe(result) for other in _others_sharing_data(result)):
            result.data = result.data.copy()
        if result.data.shape_keys:
            result.shape_key_clear()
        shape.write(result.data)
    if not result.library:
        tie_shape(link.source, result)  # The source may have got a hook since the last update.
    _remember(link, job, fingerprint)
    return is_due


def _require_writable(result: Any) -> None:
    if result.library or result.data.library or result.data.override_library:
        raise HermiteError(LINKED)
    if result.type != ("MESH" if link_of(result).output == "MESH" else "CURVE"):
        raise HermiteError("an object cannot change between curve and mesh; refine again instead")
    if result.data.is_editmode:
        raise HermiteError(IN_EDIT_MODE)


def _remember(link: Any, job: Job, fingerprint: str) -> None:
    part = job.part.to_text() if job.part else ""
    if (link.fingerprint, link.part) != (fingerprint, part):
        link.fingerprint, link.part = fingerprint, part


def _others_sharing_data(result: Object) -> list[Object]:
    """Linked duplicates that are results too, and so write into the same data."""
    return [other for other in index.results_with(result.data) if other != result]


def _recipe(result: Object) -> tuple[object, ...]:
    link = link_of(result)
    return link.source, replace(Settings.of(link), live=False)


def _derives_from(obj: Object | None, ancestor: Object) -> bool:
    """Remapping users, or a script, can close a chain of results into a loop."""
    seen = set()
    while obj is not None and obj not in seen:
        seen.add(obj)
        obj = link.source if (link := link_of(obj)) else None
    return ancestor in seen
