"""A tube on a cube, while its points are dragged and the cube is deleted. Runs inside Blender."""

import bpy
import numpy as np

from support import meshes, scene
from support import window as ui
from support.panel import do
from support.surfaces import box

THICKNESS = 0.1


def tube():
    return bpy.data.objects["Source_refined"]


def resting_line():
    line = scene.points_of(tube())
    heights = np.linalg.norm(line - box(1, 1, 1)(line)[0], axis=1)
    assert np.allclose(heights, THICKNESS / 2, atol=0.005), (heights.min(), heights.max())
    return line


def start():
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        cube = meshes.primitive("cube")
        scene.add_poly([(-0.7, -1, -0.7), (-0.5, 0.3, 1), (1, 0.4, 0.2), (0.5, -1, -0.6)])
        do("CABLE", thickness=THICKNESS).hermite.surface = cube
        bpy.ops.ed.undo_push(message="Start")
    yield from ui.settle()


def drag_the_points():
    before = resting_line()
    with ui.in_viewport():
        bpy.ops.hermite.edit_points()
    yield from ui.settle()
    with ui.in_viewport():
        bpy.ops.curve.select_all(action="SELECT")
    yield from ui.press("G")
    x, y = ui.centre()
    yield from ui.move(x + 8, y + 5)
    yield from ui.click(x + 15, y + 10)
    yield from ui.press("TAB")
    yield 0.5
    assert not np.allclose(resting_line()[0], before[0], atol=0.01)


def delete_the_cube_and_undo():
    before = resting_line()
    with ui.in_viewport():
        scene.activate(bpy.data.objects["Cube"])
    yield from ui.press("DEL")
    yield 0.5
    assert '"Cube"' in tube().hermite.problem
    assert np.array_equal(scene.points_of(tube()), before)
    yield from ui.press("Z", ctrl=True)
    yield 0.5
    assert tube().hermite.problem == ""
    assert np.allclose(resting_line(), before)


def steps():
    ui.draw_cheaply()
    yield from ui.open_tab("Hermite")
    yield from start()
    yield from drag_the_points()
    yield from delete_the_cube_and_undo()


ui.play(steps())
