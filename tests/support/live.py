"""Moving a source, and seeing where its result is."""

import importlib
import math

import bpy
import extension
import numpy as np

from .scene import evaluated_vertices


def update():
    bpy.context.view_layer.update()


def lift(source, height, point=1):
    source.data.splines[0].points[point].co.z = height
    update()


def height_of(result):
    """The height, as evaluated, at which a result of four levels passes the second point."""
    return evaluated_vertices(result)[16, 2]


def key(owner, path, values, index=-1):
    """Keyframe a property with its values by frame, and go to the first frame."""
    for frame, value in values.items():
        if index < 0:
            setattr(owner, path, value)
        else:
            getattr(owner, path)[index] = value
        owner.keyframe_insert(path, index=index, frame=frame)
    bpy.context.scene.frame_set(min(values))


def status_in_panel():
    ui = importlib.import_module(f"{extension.MODULE}.hermite_addon.ui")
    update()
    return ui.status.Status(bpy.context, ui.snapshot.take(bpy.context))


def warnings_in_panel():
    return status_in_panel().warnings


def rendered_centres(place, frames, folder, scene=None):
    """In the first and last of two frames, whether a render shows anything at this x and z."""
    scene = scene or bpy.context.scene
    bpy.ops.object.camera_add(location=(place[0], -5, place[1]), rotation=(math.pi / 2, 0, 0))
    scene.camera = bpy.context.active_object
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
    scene.render.resolution_x = scene.render.resolution_y = 32
    scene.render.film_transparent, scene.render.filepath = True, f"{folder}/"
    scene.frame_start, scene.frame_end, scene.frame_step = *frames, frames[1] - frames[0]
    scene.frame_set(frames[0])
    bpy.ops.render.render(animation=True, scene=scene.name)
    images = [bpy.data.images.load(str(path)) for path in sorted(folder.glob("*.png"))]
    return [np.reshape(image.pixels, (32, 32, 4))[16, 16, 3] for image in images]
