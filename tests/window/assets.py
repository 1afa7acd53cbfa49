"""Marks live results as assets during playback. Their previews are made on another thread."""

import sys
import threading

import bpy
import numpy as np

from support import scene
from support import window as ui
from support.live import key

CABLES, ROUNDS = 6, 3


def add_cable(number):
    source = scene.add_poly(np.add(scene.WAVE, (0, number, 0)))
    hook = scene.add_object(None, "Hook")
    scene.add_hook(source, hook, 1)
    key(hook, "location", {1: 0, 40: 8}, index=2)
    scene.activate(source)
    # To a tolerance the number of points changes, so each frame frees the splines of the last.
    return scene.refine(live=True, stand_in=True, thickness=0.1, tolerance=1e-3)


def watch_other_threads():
    """Gives a list that tells, for each evaluation there, whether it updated a result."""
    entered, handlers = [], bpy.app.handlers.depsgraph_update_post

    def trace(frame, *_):
        if frame.f_code.co_filename.endswith("updating.py"):
            entered[-1] = True

    def before(*_):
        if threading.current_thread() is not threading.main_thread():
            entered.append(False)
            sys.settrace(trace)

    handlers.insert(0, before)
    handlers.append(lambda *_: sys.settrace(None))
    return entered


def mark():
    ui.draw_cheaply()
    with ui.in_viewport():
        cables = [add_cable(number) for number in range(CABLES)]
        bpy.context.scene.frame_end = 40
        bpy.ops.screen.animation_play()
    updated = watch_other_threads()
    for _ in range(ROUNDS):
        for cable in cables:
            cable.asset_mark()
            with ui.in_viewport():
                cable.asset_generate_preview()
        yield from ui.settle()
        while bpy.app.is_job_running("RENDER_PREVIEW"):
            yield
    with ui.in_viewport():
        bpy.ops.screen.animation_cancel()
    assert updated
    assert not any(updated)
    bpy.context.scene.frame_set(40)
    for cable in cables:
        assert not cable.hermite.problem
        assert scene.points_of(cable)[:, 2].max() >= 8.5


ui.play(mark())
