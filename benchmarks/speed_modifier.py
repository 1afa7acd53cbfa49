"""Time of the modifier on many small curves."""

import time
from functools import partial
from itertools import count

import bpy
import numpy as np

from . import blender_scene
from .timing import measure, row

CABLES, POINTS = 100, 6
THICKNESS = 0.04


# The operator's arguments, and the type of the splines. The last are those of the Cable job.
_JOB = {"kind": "SKETCH", "tangents": "AUTO", "guess_corners": False, "scheme": "IHB"}
_CASES = {
    "Bézier handles": ({}, "BEZIER"),
    "poly splines, read plain": ({}, "POLY"),
    "automatic handles, read as a sketch": (_JOB, "BEZIER"),
}


def hooked_cables(spline_type):
    """A new scene of cables, each with one end on a hook that moves in every frame."""
    scene, rng = bpy.data.scenes.new(spline_type), np.random.default_rng(0)
    hand = bpy.data.objects.new("Hand", None)
    scene.collection.objects.link(hand)
    for frame, height in ((0, 0), (1000, 1)):
        hand.location.z = height
        hand.keyframe_insert("location", frame=frame)
    for _ in range(CABLES):
        points = rng.normal(0, 0.3, (POINTS, 3)) + np.arange(POINTS)[:, None] * (1, 0, 0)
        cable = blender_scene.add_bezier([points])
        if spline_type != "BEZIER":
            cable.data.splines.clear()
            spline = cable.data.splines.new(spline_type)
            spline.points.add(POINTS - 1)
            spline.points.foreach_set("co", np.c_[points, np.ones(POINTS)].ravel())
            spline.order_u, spline.use_endpoint_u = 4, True
        hook = cable.modifiers.new("Hook", "HOOK")
        hook.object = hand
        hook.vertex_indices_set([0, 1, 2] if spline_type == "BEZIER" else [0])
        scene.collection.objects.link(cable)
    return scene


def with_modifier(scene, **arguments):
    cables = [obj for obj in scene.objects if obj.type == "CURVE"]
    with bpy.context.temp_override(scene=scene, selected_objects=cables):
        bpy.ops.hermite.add_modifier(thickness=THICKNESS, **arguments)
    return scene


def frame(scene, numbers):
    """The time of all threads, so that the ratio does not depend on the number of cores."""
    start = time.process_time()
    scene.frame_set(next(numbers))
    return time.process_time() - start


def cables():
    blender_scene.clear()
    bevelled = hooked_cables("NURBS")
    for curve in bpy.data.curves:
        curve.bevel_depth = THICKNESS / 2
    scenes = [with_modifier(hooked_cables(kind), **given) for given, kind in _CASES.values()]
    blenders, *times = measure(*(partial(frame, each, count(1)) for each in (bevelled, *scenes)))
    for name, ours in zip(_CASES, times, strict=True):
        job = f"a frame of {CABLES} hooked cables with the modifier, {name} / bevelled NURBS"
        yield row(job, ours, blenders, "30")
