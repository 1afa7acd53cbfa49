"""Adding the modifier by hand, which starts from the panel's settings. Runs inside Blender."""

import bpy
import numpy as np
from bl_ext.user_default.hermite_curves import core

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


def radius_around_the_sketch():
    sketch = core.refine(core.HermiteData.from_points(ELBOW, method="sketch"), 4)
    rings = evaluated_mesh(bpy.data.objects["Source"]).vertices.reshape(len(sketch.points), -1, 3)
    return np.linalg.norm(rings - sketch.points[:, None], axis=2)


def radius_around_the_bend():
    x, y, z = evaluated_mesh(bpy.data.objects["Source"]).vertices.T
    return np.hypot(np.hypot(np.maximum(x + 1, 0), np.minimum(y - 1, 0)) - 1, z)


def steps():
    bpy.data.batch_remove(bpy.data.objects)
    scene.add_poly(ELBOW).data.bevel_depth = 0.1
    with ui.in_viewport():
        bpy.ops.ed.undo_push()

    yield from add_from_the_modifier_menu()
    assert bpy.data.objects["Source"].data.bevel_depth == 0
    np.testing.assert_allclose(radius_around_the_sketch(), 0.1, atol=1e-4)

    yield from ui.press("Z", ctrl=True)
    source = bpy.data.objects["Source"]
    assert (len(source.modifiers), source.data.bevel_depth) == (0, np.float32(0.1))

    bpy.context.scene.hermite.thickness = 0.5
    yield from add_from_the_modifier_menu()
    np.testing.assert_allclose(radius_around_the_sketch(), 0.25, atol=1e-4)

    yield from ui.press("Z", ctrl=True)
    bpy.data.batch_remove(bpy.data.objects)
    scene.add_poly([(-4, 0, 0), (0, 0, 0), (0, 4, 0)])
    panel = bpy.context.scene.hermite
    bpy.ops.hermite.choose_job(job="PIPE")
    panel.thickness, panel.corner_radius = 0.4, 1
    yield from add_from_the_modifier_menu()
    np.testing.assert_allclose(radius_around_the_bend(), 0.2, atol=1e-3)
    assert bpy.data.objects.keys() == ["Source"]


ui.play(steps())
