"""A slow live result waits during a drag, and is exact at rest, after it, and after undo."""

import bpy
import numpy as np

from support import scene
from support import window as ui

CLEAN = {"kind": "SKETCH", "simplify": 0.02, "output": "BEZIER", "levels": 0}


def lag():
    """How far the end of the result is from that of its source."""
    source, result = bpy.data.objects["Source"], bpy.data.objects["Source_refined"]
    return np.linalg.norm(scene.points_of(source)[-1] - scene.points_of(result)[-1])


def is_dragging():
    return bool(ui.window().modal_operators)


def drag(key, steps=4):
    """Gives the lag right after the last step."""
    x, y = ui.centre()
    yield from ui.press(key)
    for step in range(steps):
        ui.window().event_simulate("MOUSEMOVE", "NOTHING", x=x + 30 * (step + 1), y=y)
        yield 1e-4
    yield 1e-4
    assert is_dragging()
    return lag()


def finish(key):
    x, y = ui.centre()
    ui.window().event_simulate(key, "PRESS", x=x + 120, y=y)
    ui.window().event_simulate(key, "RELEASE", x=x + 120, y=y)
    yield from ui.settle()
    assert not is_dragging()


def catch_up():
    """A timer sees to that, so how many redraws it takes depends on the machine."""
    yield from ui.until(lambda: lag() < 0.03)


def steps():
    ui.draw_cheaply()
    yield from ui.open_tab("Hermite")
    t = np.linspace(-4, 4, 1500)
    with ui.in_viewport():
        scene.edit(scene.add_poly(np.c_[t, np.sin(2 * t)]), [len(t) - 1])
        scene.refine(or_whole=True, live=True, **CLEAN)
        bpy.ops.ed.undo_push()
    for key, end in (("G", "ESC"), ("G", "RET"), ("E", "RET")):
        assert (yield from drag(key)) > 0.1
        if end == "ESC":
            yield from catch_up()
            assert is_dragging()
        yield from finish(end)
        yield from catch_up()
    yield from undo_after_moving_a_hook()


def undo_after_moving_a_hook():
    """The drag's own undo step holds the result as it lagged."""
    with ui.in_viewport():
        bpy.ops.object.mode_set(mode="OBJECT")
        source, hook = bpy.data.objects["Source"], scene.add_object(None, "Hook")
        scene.add_hook(source, hook, *range(len(scene.points_of(source))))
        start = scene.points_of(source)[-1]
    yield from ui.settle()
    with ui.in_viewport():
        bpy.ops.ed.undo_push()
    yield from drag("G")
    yield from finish("RET")
    yield from ui.press("A")
    yield from ui.press("Z", ctrl=True)
    moved = np.array(bpy.data.objects["Hook"].location)
    end = scene.points_of(bpy.data.objects["Source_refined"])[-1]
    assert np.linalg.norm(moved) > 0.1
    assert np.linalg.norm(end - start - moved) < 0.03


ui.play(steps())
