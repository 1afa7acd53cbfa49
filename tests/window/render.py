"""Renders a live result while the Hermite tab is open and redraws. Runs inside Blender."""

import tempfile
import time

import bpy
import numpy as np

from support import scene
from support import window as ui

FRAMES = 200


class SlowPanel(bpy.types.Panel):
    """While any panel draws, Blender forbids every thread to write. This one makes that likely."""

    bl_idname, bl_label = "TEST_PT_slow", "Slow"
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Hermite"

    def draw(self, context):
        time.sleep(0.02)


def render():
    yield from ui.open_tab("Hermite")
    bpy.utils.register_class(SlowPanel)
    stage = bpy.context.scene
    with ui.in_viewport():
        source = scene.add_poly(scene.WAVE)
        source.data.bevel_depth = 0.1
        point = source.data.splines[0].points[1]
        point.driver_add("co", 2).driver.expression = "frame / 100"
        result = scene.refine(live=True)
    stage.render.engine, stage.cycles.samples, stage.cycles.use_denoising = "CYCLES", 1, False
    stage.render.resolution_x = stage.render.resolution_y = 8
    stage.render.use_lock_interface, stage.frame_end = True, FRAMES
    bpy.context.preferences.view.render_display_type = "NONE"

    heights = []
    bpy.app.handlers.render_post.append(lambda *_: heights.append(scene.points_of(result)[16, 2]))
    with tempfile.TemporaryDirectory() as folder:
        stage.render.filepath = f"{folder}/"
        with ui.in_viewport():
            bpy.ops.render.render("INVOKE_DEFAULT", animation=True)
        assert (yield from ui.redraw_while_locked()) > 5
    np.testing.assert_allclose(heights, np.arange(1, FRAMES + 1) / 100, atol=1e-6)
    assert not result.hermite.problem


ui.play(render())
