"""What Blender calls: around evaluations, undo steps and the loading of files."""

from typing import Any

import bpy
from bpy.app import handlers
from bpy.app.handlers import persistent
from bpy.types import Depsgraph

from . import dragging, evaluations, holding, live, placement, stand_in, undoing, updating
from .link import MISSING, drop_stale_copy, index, is_local, link_of
from .result import Result


@persistent  # type: ignore[untyped-decorator]
def _before_edit(scene: Any, *_: Any) -> None:
    """Objects are removed here, since after an evaluation other handlers still look at them."""
    if evaluations.may_act_on(scene) and not (live.is_waiting() or evaluations.is_locked()):
        holding.drawn_sources.settle(is_regrouped=True)


@persistent  # type: ignore[untyped-decorator]
def _after_edit(scene: Any, depsgraph: Depsgraph) -> None:
    if evaluations.may_act_on(scene, depsgraph):
        live.follow_edit(depsgraph)


@persistent  # type: ignore[untyped-decorator]
def _after_frame_change(scene: Any, depsgraph: Depsgraph) -> None:
    if evaluations.may_act_on(scene, depsgraph):
        live.follow_frame(depsgraph)


@persistent  # type: ignore[untyped-decorator]
def _before_undo(*_: Any) -> None:
    undoing.remember()
    live.forget()


@persistent  # type: ignore[untyped-decorator]
def _after_undo(*_: Any) -> None:
    live.forget()
    undoing.mend()
    dragging.after_undo()
    holding.show_edited_sources()


@persistent  # type: ignore[untyped-decorator]
def _forget_file(*_: Any) -> None:
    live.forget()
    dragging.forget()


@persistent  # type: ignore[untyped-decorator]
def _catch_up(*_: Any) -> None:
    """A source may have changed while the file was closed: in a library, or without the add-on."""
    _forget_file()
    for obj in index.results():
        drop_stale_copy(obj)
        result = Result.of(obj)
        placement.hold_still(result)
        if result.source and is_local(obj):
            stand_in.renew_signatures(result)
        if result.obstacle or result.link.problem.startswith(MISSING):
            result.note(problem=result.obstacle)
    scene: Any = bpy.context.scene
    for obj in [obj for obj in scene.objects if not obj.library]:
        if (link := link_of(obj)) and link.live:
            updating.update(obj, bpy.context.evaluated_depsgraph_get())


_HANDLERS: list[tuple[Any, Any]] = [
    (handlers.depsgraph_update_pre, _before_edit),
    (handlers.depsgraph_update_post, _after_edit),
    (handlers.frame_change_post, _after_frame_change),
    (handlers.load_pre, _forget_file),
    (handlers.load_post, _catch_up),
    (handlers.undo_pre, _before_undo),
    (handlers.undo_post, _after_undo),
    (handlers.redo_pre, _before_undo),
    (handlers.redo_post, _after_undo),
]


def _wake_sources() -> None:
    """They may have changed while the add-on was disabled, so have them evaluated again.

    While an add-on registers, the windows are its only way to the file.
    """
    manager: Any = bpy.context.window_manager
    for obj in (obj for window in manager.windows for obj in window.scene.objects):
        if (link := link_of(obj)) and link.live and link.source:
            link.source.update_tag(refresh={"OBJECT", "DATA"})


def register() -> None:
    for listeners, handler in _HANDLERS:
        listeners.append(handler)
    _wake_sources()


def unregister() -> None:
    for listeners, handler in _HANDLERS:
        listeners.remove(handler)
    _forget_file()
