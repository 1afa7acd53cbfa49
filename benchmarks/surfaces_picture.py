"""Renders the same points with Shrinkwrap and on a surface, for docs/surfaces.md."""

import bpy
import numpy as np
from mathutils import Euler, Matrix
from PIL import Image

import hermite_curves
from tests.support import scene

from .blender_scene import clear
from .surfaces_meshes import Body, cube, mug, shrinkwrapped, suzanne, torus

THICKNESS, CELL = 0.06, 3
# Each mesh with its scale in the picture, its turns about z and then x, and its points.
SHOTS = [
    (cube, 0.72, (-0.6, -1.05), [(-0.3, -1, 0.1), (-0.2, 0.1, 1), (1, 0.4, 0.2), (0.5, -1, -0.6)]),
    (
        torus,
        0.95,
        (0, -0.6),
        [(-1.2, 0.3, 0.3), (-0.7, -1, 0.3), (-0.1, 0.6, 0.1), (1.2, -0.3, 0.3)],
    ),
    (
        mug,
        0.9,
        (-0.2, -0.85),
        [(-0.6, -0.5, -0.7), (-0.1, -0.8, 0.4), (-0.2, 0.68, 0.3), (0.5, -0.62, -0.3)],
    ),
    (
        suzanne,
        1.05,
        (0.35, -1.4),
        [(-1.1, 0.35, 0.2), (-0.6, -0.4, -0.05), (0, -0.75, -0.5), (0.4, -0.4, 0.7)],
    ),
]


def painted(obj, colour):
    obj.color = (*colour, 1)
    return obj


def with_shrinkwrap(points, obj):
    tube = scene.add_poly(shrinkwrapped(points, obj, offset=THICKNESS / 2))
    tube.data.bevel_depth = THICKNESS / 2
    return painted(tube, (0.9, 0.2, 0.05))


def on_surface(points, obj):
    scene.add_poly(points)
    tube = scene.refine(surface=obj.name, thickness=THICKNESS, tangents="AUTO", kind="SKETCH")
    return painted(tube, (0.05, 0.35, 0.95))


def add_shot(draw, make, scale, turns, points, location):
    """Made at the origin, and then put in its place as a whole."""
    before = set(bpy.data.objects)
    obj = painted(make(), (0.85, 0.85, 0.85))
    points = Body(obj).nearest(np.array(points, dtype=float))
    draw(points, obj)
    for point in points:
        bpy.ops.mesh.primitive_uv_sphere_add(radius=1.3 * THICKNESS, location=point)
        painted(bpy.context.object, (0.02, 0.02, 0.02))
    place = Matrix.LocRotScale(location, Euler((turns[1], 0, turns[0]), "ZYX"), [scale] * 3)
    for each in set(bpy.data.objects) - before:
        each.hide_render |= each.hide_get()
        if each.parent is None and not each.constraints:
            each.matrix_world = place @ each.matrix_basis


def render(path, width=1200):
    hermite_curves.register()
    clear()
    rows = {"Bézier + Shrinkwrap": with_shrinkwrap, "Hermite Curves, with a Surface": on_surface}
    for row, (title, draw) in enumerate(rows.items()):
        height = CELL * (0.5 - row)
        for column, shot in enumerate(SHOTS):
            add_shot(draw, *shot, (CELL * (column - 1.5), height - 0.15, 0))
        bpy.ops.object.text_add(location=(0.1 - 2 * CELL, height + 1.2, 0), radius=0.25)
        painted(bpy.context.object, (0, 0, 0)).data.body = title

    stage = bpy.context.scene
    bpy.ops.object.camera_add(location=(0, 0, 10), rotation=(0, 0, 0))
    stage.camera, stage.world = bpy.context.object, bpy.data.worlds.new("Paper")
    stage.camera.data.type, stage.camera.data.ortho_scale = "ORTHO", len(SHOTS) * CELL
    stage.world.color, stage.view_settings.view_transform = (1, 1, 1), "Standard"
    stage.render.engine, stage.render.dither_intensity = "BLENDER_WORKBENCH", 0
    stage.display.shading.color_type = "OBJECT"
    stage.render.resolution_x, stage.render.resolution_y = width, width * len(rows) // len(SHOTS)
    stage.render.image_settings.color_mode, stage.render.image_settings.compression = "RGB", 100
    stage.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    hermite_curves.unregister()
    Image.open(path).quantize(128).save(path, optimize=True)  # for a small file
