"""Importing a circuit, closing it afterwards, and exporting it for CAD. Runs inside Blender."""

import tempfile
from pathlib import Path

import bpy
import numpy as np

from support import scene
from support import window as ui
from support.geometry import circle


def browser():
    window = bpy.context.window_manager.windows[-1]
    return {"window": window, "area": window.screen.areas[0]}


def press_in_browser(key, x, y):
    for kind, value in (("MOUSEMOVE", "NOTHING"), (key, "PRESS"), (key, "RELEASE")):
        browser()["window"].event_simulate(kind, value, x=x, y=y)
        yield from ui.settle()


def confirm():
    yield from press_in_browser("LEFTMOUSE", browser()["area"].width - 60, 20)
    yield 1


def import_and_close(path):
    np.savetxt(path, 2500 * circle(np.arange(24) * np.pi / 12)[0], delimiter=",")
    with bpy.context.temp_override(window=ui.window()):  # The File menu is in no viewport.
        bpy.ops.hermite.import_points("INVOKE_DEFAULT")
    yield 1
    chosen = browser()["area"].spaces[0].params
    chosen.directory, chosen.filename = bytes(path.parent), path.name
    yield from confirm()
    assert (yield from ui.count_pixels((1, 0, 1))) > 100

    last = bpy.context.window_manager.operators[-1]
    assert last.tangents == "NONE"
    last.closed = True
    with ui.in_viewport():
        bpy.ops.ed.undo_redo()
    yield from ui.settle()
    (circuit,) = bpy.data.objects
    assert (len(scene.points_of(circuit)), circuit.data.splines[0].use_cyclic_u) == (24, True)


def choose_the_format(path):
    with ui.in_viewport():
        bpy.ops.hermite.export_points("INVOKE_DEFAULT", filepath=str(path))
    yield 1
    area = browser()["area"]
    first_option = area.width - 60, area.height - 62
    yield from press_in_browser("LEFTMOUSE", *first_option)
    yield from press_in_browser("D", *first_option)
    assert area.spaces[0].params.filename == f"{path.stem}.dxf"
    yield from confirm()
    assert "\nCIRCLE\n" in path.with_suffix(".dxf").read_text()


def walkthrough():
    bpy.context.preferences.themes[0].view_3d.object_active = (1, 0, 1)
    bpy.context.preferences.system.use_overlay_smooth_wire = False
    yield from ui.press("ESC")
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        bpy.ops.ed.undo_push(message="Start")
    with tempfile.TemporaryDirectory() as folder:
        yield from import_and_close(Path(folder, "circuit.csv"))
        yield from choose_the_format(Path(folder, "circuit.csv"))


ui.play(walkthrough())
