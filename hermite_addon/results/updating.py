"""Making results, and bringing them up to date."""

from dataclasses import asdict, replace
from typing import Any

import bpy
from bpy.types import Context, Depsgraph, Object

from ...core import HermiteError
from ...core.internal import Floats, reports_memory
from .. import progress
from ..output import objects, writing
from ..output.writing import Geometry
from ..pipeline.refinements import Refinement, refine_all
from . import constraint, handover, holding, placement, stand_in
from .dependents import surface_obstacle
from .link import FORMAT_VERSION, drop_stale_copy, index, is_local, link_of
from .muting import muted
from .placement import world_of
from .planning import Plan
from .result import Result
from .sync_state import SyncState

LINKED = "the result is linked from another file"
IN_EDIT_MODE = "the result is in Edit Mode"
EDITED = "the result has edits of its own; Update replaces them"
_ASKED_ONCE = ("kind", "suit_size", "tolerance")


@reports_memory
def create(
    context: Context, depsgraph: Depsgraph, source: Object, refinement: Refinement, shape: Geometry
) -> Object:
    obj: Any = objects.new_object(context, f"{source.name}_refined", shape, source)
    with objects.removed_on_failure(obj):
        link = obj.hermite
        # Until it has a version the link is inert, so these do not update the result.
        surface = bpy.data.objects.get(refinement.settings.surface)
        for name, value in (asdict(refinement.settings) | {"surface": surface}).items():
            setattr(link, name, value)
        link.source, link.borrowed = source, SyncState().to_text()
        link.version = FORMAT_VERSION
        index.notice(obj)
        result = Result.of(obj)
        world = world_of(source, depsgraph)
        placement.follow(result, depsgraph)
        stand_in.begin(result)
        _follow_look(result, refinement, world)
        _note_current(result, refinement, refinement.fingerprint(world))
        stand_in.settle_rendering(source)
        handover.offer(result, refinement, depsgraph)
        if refinement.settings.stand_in and obj.type == "CURVE":
            obj.data.use_path = True  # Or what is set to follow it waits for its next change.
    return obj  # type: ignore[no-any-return]


def refinement_of(obj: Object, depsgraph: Depsgraph | None) -> Refinement:
    """A result's source as it is now, read with the result's settings."""
    return Result.of(obj).refinement(depsgraph)


def update(
    obj: Object,
    depsgraph: Depsgraph | None,
    overwrite: bool = False,
    moved: bool = True,
    plan: Plan | None = None,
    same_look: bool = False,
) -> bool:
    """Bring a result up to date, and tell whether it changed.

    `moved` tells whether the source's transform may have changed, and `same_look` that nothing
    but its points has. If updating is not possible, the last good shape stays and the link's
    `problem` says why.
    """
    result = plan.result if plan else Result.of(obj)
    changed, problem = False, ""
    try:
        changed = moved and placement.follow(result, depsgraph)
        _keep_track_of_surface(result, overwrite)
        same_look &= not result.link.problem  # That kept the last update from finishing.
        changed |= _carry_out(plan or Plan.of(result, depsgraph), depsgraph, overwrite, same_look)
    except HermiteError as error:
        problem = str(error)
    result.note(problem=problem)
    stand_in.settle_rendering(result.link.source)
    return changed


def follow_transform(obj: Object, depsgraph: Depsgraph | None, is_playing: bool) -> bool:
    """The part of an update that is enough if the source has only moved. Tells if this moved."""
    result = Result.of(obj)
    moved = placement.follow(result, depsgraph, is_playing)
    if result.source and result.settings.stand_in and is_local(obj):
        stand_in.take_over_animation(result)
    return moved


def restore_duplicates(changed: list[Object]) -> None:
    """Take back what Blender does to the points of results as it duplicates them."""
    own = [obj.data for obj in changed if link_of(obj) and is_local(obj)]
    writing.restore_duplicates(own, (obj.data for obj in index.results()))


def detach(obj: Any) -> None:
    if _others_sharing_data(obj) and not obj.data.library:
        writing.give_copy(obj, obj.data)
    constraint.bake(obj)
    source, obj.hermite.source = obj.hermite.source, None
    obj.property_unset("hermite")
    stand_in.settle_rendering(source)
    holding.settle(source)
    drop_stale_copy(obj)
    constraint.stop_asking(obj)
    if not obj.data.library:
        writing.forget_writing(obj.data)


def _keep_track_of_surface(result: Result, may_do_without: bool) -> None:
    link = result.link
    if not (result.source and (link.surface or link.surface_name)):
        return
    if not (link.surface or may_do_without):
        raise HermiteError(
            f'the surface "{link.surface_name}" was deleted; '
            "choose another, or Update to do without"
        )
    result.note(surface_name=result.settings.surface)
    index.notice(result.obj)
    if is_local(result.obj):  # Before it is read, and never so as to make a cycle.
        constraint.ask_for_points(
            result.obj, None if surface_obstacle(result.obj) else link.surface
        )


@reports_memory
def _carry_out(plan: Plan, depsgraph: Depsgraph | None, overwrite: bool, same_look: bool) -> bool:
    result, refinement = plan.result, plan.refinement
    if refinement and refinement.settings != result.settings:
        with muted():  # Detect and the size are asked once.
            result.note(**{name: getattr(refinement.settings, name) for name in _ASKED_ONCE})
    is_due = overwrite or plan.is_due
    if is_due:
        _require_writable(result)
        _write(result, _shape(plan, depsgraph), depsgraph, overwrite)
    if not same_look:
        _follow_look(result, refinement, plan.world)
    _note_current(result, refinement, plan.fingerprint)
    return is_due


def _shape(plan: Plan, depsgraph: Depsgraph | None) -> Geometry:
    refinement, world = plan.refinement, plan.world
    if refinement is None:
        return Geometry.empty(plan.result.settings.output)
    if plan.fine is not None:
        return Geometry.of_refinement(refinement, plan.fine)
    is_watched = depsgraph is not None and depsgraph.mode == "VIEWPORT"
    with progress.in_steps(1, is_watched and refinement.is_slow(world)):
        shape = Geometry.of_refinement(refinement, *refine_all([refinement], [world]))
    handover.offer(plan.result, refinement, depsgraph)
    return shape


def _write(result: Result, shape: Geometry, depsgraph: Depsgraph | None, overwrite: bool) -> None:
    obj = result.obj
    if writing.was_edited(obj.data):
        # Applying a transform to both objects edits the result into just what is due.
        if not (overwrite or shape.matches(obj.data)):
            raise HermiteError(EDITED)
        # Apply Transform and Set Origin move the points one way, and the object the other.
        if writing.was_transformed(obj.data, shape):
            placement.put_back(result, depsgraph)
    result.note(fingerprint="")  # If the write is cut off, the next is due whatever happens.
    if any(_recipe(Result.of(other)) != _recipe(result) for other in _others_sharing_data(obj)):
        obj.data = obj.data.copy()
    if obj.data.shape_keys:
        obj.shape_key_clear()
    shape.write(obj.data)


def _follow_look(result: Result, refinement: Refinement | None, world: Floats) -> None:
    if is_local(result.obj):
        # The source may have got a hook since the last update.
        constraint.ask_for_points(result.obj, result.link.surface)
        if refinement:
            stand_in.take_over(result, refinement, world)


def _note_current(result: Result, refinement: Refinement | None, fingerprint: str) -> None:
    result.note(
        fingerprint=fingerprint,
        part=refinement.part.to_text() if refinement and refinement.part else "",
    )


def _require_writable(result: Result) -> None:
    if not is_local(result.obj):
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
