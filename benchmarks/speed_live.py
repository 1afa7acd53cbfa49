"""Time of playback and of dragging, with live results, in real bpy."""

import json
import os
import tempfile
import time
from functools import partial
from itertools import cycle
from pathlib import Path

import bpy
import numpy as np

from tests.support.program import run_in_window

from . import blender_scene
from .timing import measure, row

CABLES, POINTS, FRAMES = 100, 6, 20
THICKNESS = 0.1
# As the panel makes a cable.
CABLE = {"tangents": "AUTO", "kind": "SKETCH", "guess_corners": False, "thickness": THICKNESS}
LIVE = {"live": True, "stand_in": True, "hold_source": True}


def add_hooked_sources(spline_type):
    """Curves with both ends hooked to empties, of which one is animated."""
    sources = []
    for seed in range(CABLES):
        points = np.random.default_rng(seed).normal(0, 0.3, (POINTS, 3))
        points[:, 0] += np.arange(POINTS)
        source = blender_scene.add_spline(points, spline_type)
        for point in (0, POINTS - 1):
            hook = source.modifiers.new("Hook", "HOOK")
            hook.object = blender_scene.add_object(None)
            hook.vertex_indices_set([point])
        for frame in (1, FRAMES):
            hook.object.location.z = frame / FRAMES
            hook.object.keyframe_insert("location", frame=frame)
        sources.append(source)
    return sources


def in_new_scene(build):
    """Gives a function that shows the next frame of a scene of its own."""
    scene = bpy.context.window.scene = bpy.data.scenes.new("Scene")
    build()
    frames = cycle(range(1, FRAMES + 1))

    def show_next():
        """The time of all threads, so that the ratio does not depend on the number of cores."""
        start = time.process_time()
        scene.frame_set(next(frames))
        return time.process_time() - start

    return show_next


def add_nurbs_cables():
    for source in add_hooked_sources("NURBS"):
        source.data.splines[0].use_endpoint_u = True
        source.data.bevel_depth, source.data.use_fill_caps = THICKNESS / 2, True


def add_live_cables(**settings):
    blender_scene.select_only(*add_hooked_sources("POLY"))
    bpy.ops.hermite.refine(**CABLE, **LIVE, **settings)


def playback():
    blender_scene.clear()
    builders = add_nurbs_cables, add_live_cables, partial(add_live_cables, slack=0.2)
    nurbs, live, hanging = measure(*map(in_new_scene, builders), rounds=FRAMES // 2)
    yield row(f"a frame of {CABLES} hooked live cables / bevelled NURBS", live, nurbs, "15")
    yield row("the same with slack", hanging, nurbs, "")


def dragging():
    if not os.environ.get("BLENDER"):
        print("Dragging needs a window: set BLENDER to the path of the program.")
        return
    with tempfile.TemporaryDirectory() as profile:
        printed = run_in_window(Path(__file__).with_name("speed_window.py"), profile)
    for line in printed.splitlines():
        if line.startswith("row "):
            name, ours, yardstick, target = json.loads(line.removeprefix("row "))
            yield row(name, ours, yardstick, target)
