"""Which evaluations of a scene the handlers act on. They ignore all others.

Blender calls the same handlers for the viewport, for renders, bakes and exports, and for the
previews of assets and materials, whose scenes are temporary. Most of these have their own thread.
"""

from threading import get_ident, main_thread
from typing import Any

import bpy


def may_act_on(scene: Any, depsgraph: Any = None) -> bool:
    """Whether a handler may read this evaluation, and write to the file."""
    # A render that leaves the interface unlocked is a risk, but ignoring it would freeze the
    # results in it. The panel and the console ask for the lock.
    is_render = is_rendering(depsgraph) and is_render_running()
    has_the_file = is_main_thread() or is_locked() or is_render
    return has_the_file and scene.original in bpy.data.scenes[:]


def is_main_thread() -> bool:
    return get_ident() == main_thread().ident


def is_locked() -> bool:
    """Whether a job has the file to itself."""
    return any(manager.is_interface_locked for manager in bpy.data.window_managers)


def is_render_running() -> bool:
    """In a window, on its own thread."""
    app: Any = bpy.app
    return bool(app.is_job_running("RENDER"))


def is_rendering(depsgraph: Any) -> bool:
    return depsgraph is not None and depsgraph.mode == "RENDER"


def is_the_viewports(depsgraph: Any) -> bool:
    """As opposed to one that a render, a bake or an export has made for itself."""
    return bool(depsgraph == depsgraph.view_layer.depsgraph)
