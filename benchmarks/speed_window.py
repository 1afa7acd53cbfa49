"""Drags points in Blender's window, and prints the seconds of a step. `speed_live` starts it."""

import json
import time

import bpy
import numpy as np

from support import scene
from support import window as ui

STEPS, ROUNDS = 6, 2
TURNS = 4  # of the two tabs, whose times differ by less than one drag does from the next
SKETCH = {"tangents": "AUTO", "kind": "SKETCH", "live": True, "stand_in": True}


def drag():
    """The main thread's time: without a graphics card, the others would drown it in drawing."""
    x, y = ui.centre()
    yield from ui.press("G")
    started = time.thread_time()
    for step in range(STEPS):
        yield from ui.move(x + 5 * (step + 1), y)
    seconds = (time.thread_time() - started) / STEPS
    yield from ui.press("ESC")
    yield 0.5
    yield from ui.settle()
    return seconds


def best_drag(tab):
    ui.region("UI").active_panel_category = tab
    ui.viewport().tag_redraw()
    yield from ui.settle()
    times = []
    for _ in range(ROUNDS):
        times.append((yield from drag()))
    return min(times)


def clear():
    with ui.in_viewport():
        if bpy.context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
    bpy.data.batch_remove(bpy.data.objects[:])


def mesh_rows():
    clear()
    with ui.in_viewport():
        bpy.ops.mesh.primitive_monkey_add(enter_editmode=True)
        bpy.ops.mesh.subdivide(number_cuts=3)
    for part in ("all of it", "its open edges"):
        turns = []
        for _ in range(TURNS):
            ours = yield from best_drag("Hermite")
            turns.append((ours, (yield from best_drag("View"))))
        ours, other = np.min(turns, axis=0)
        report(
            f"dragging Suzanne, cut three times, {part}: Hermite tab / another", ours, other, "1.2"
        )
        with ui.in_viewport():
            bpy.ops.mesh.region_to_loop()


def curve_row(name, points, **settings):
    with ui.in_viewport():
        scene.edit(scene.add_poly(points), [len(points) // 2])
    plain = yield from best_drag("View")
    with ui.in_viewport():
        bpy.ops.hermite.refine(or_whole=True, **SKETCH, **settings)
    ours = yield from best_drag("Hermite")
    report(f"dragging a point of {name}, Hermite tab / without a result", ours, plain, "3")


def report(*row):
    print("row", json.dumps(row), flush=True)


def measure():
    ui.draw_cheaply()
    yield from ui.open_tab("Hermite")
    yield from mesh_rows()
    clear()
    t = np.linspace(-4, 4, 1500)
    stroke = np.c_[t, np.sin(2 * t)] + np.random.default_rng(0).normal(0, 0.003, (len(t), 2))
    cleaning = {"simplify": 0.02, "output": "BEZIER", "levels": 0}
    yield from curve_row("a live Clean Stroke of 1,500 points", stroke, **cleaning)
    clear()
    with ui.in_viewport():
        bpy.ops.mesh.primitive_uv_sphere_add(radius=3)
    wave = [(x, np.sin(2 * x), 3) for x in np.linspace(-2, 2, 6)]
    yield from curve_row("a live curve on a sphere", wave, surface="Sphere")
    clear()
    yield from curve_row("a live hanging cable", wave, slack=0.2, thickness=0.1)


ui.play(measure())
