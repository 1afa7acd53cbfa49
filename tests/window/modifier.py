"""Adding the modifier by hand, which starts from the panel's settings. Runs inside Blender."""

import bpy
import numpy as np

from support import scene
from support import window as ui
from support.nodes import evaluated_mesh

ELBOW = [(-4, 0, 0), (0, 0, 0), (0.5, 0.5, 0), (0.5, 4, 0)]


def add_from_the_modifier_menu():
    editor = next(area for area in ui.window().screen.areas if area.type == "PROPERTIES")
    editor.spaces[0].context = "MODIFIER"
    place = editor.x + editor.width // 2, editor.y + 30
    yield from ui.settle()
    yield from ui.press("A", place, shift=True)
    yield from ui.type_text("hermite refine", place)
    yield from ui.press("RET", place)


def radius_along_the_straight():
    vertices = evaluated_mesh(bpy.data.objects["Source"]).vertices
    return np.hypot(*vertices[vertices[:, 0] < -0.5].T[1:])


def steps():
    bpy.data.batch_remove(bpy.data.objects)
    scene.add_poly(ELBOW).data.bevel_depth = 0.1
    with ui.in_viewport():
        bpy.ops.ed.undo_push()

    yield from add_from_the_modifier_menu()
    assert bpy.data.objects["Source"].data.bevel_depth == 0
    np.testing.assert_allclose(radius_along_the_straight(), 0.1, atol=1e-4)

    yield from ui.press("Z", ctrl=True)
    source = bpy.data.objects["Source"]
    assert (len(source.modifiers), source.data.bevel_depth) == (0, np.float32(0.1))

    bpy.context.scene.hermite.thickness = 0.5
    yield from add_from_the_modifier_menu()
    np.testing.assert_allclose(radius_along_the_straight(), 0.25, atol=1e-4)


ui.play(steps())
