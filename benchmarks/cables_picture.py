"""Renders what Draw and Connect make, for docs/cables.md."""

import bpy
from mathutils import Vector

import hermite_curves
from tests.support import PROJECT

UP, EAST, WEST = (0, 0, 1), (1, 0, 0), (-1, 0, 0)
GREY, ORANGE, BLUE, GREEN = (0.6, 0.6, 0.6), (0.9, 0.25, 0.02), (0.03, 0.2, 0.7), (0.1, 0.5, 0.3)


def paint(colour):
    """The newest object."""
    obj = bpy.context.object
    obj.color = (*colour, 1)
    obj.select_set(False)  # or the next curve would take its settings
    return obj


def box(location, scale):
    bpy.ops.mesh.primitive_cube_add(location=location, scale=scale)
    return paint(GREY)


def draw(colour, *clicks, **settings):
    points = [{"name": "", "location": point, "normal": normal} for point, normal in clicks]
    bpy.ops.hermite.draw(points=points, **settings)
    paint(colour)


def hanging_cables():
    box((-7.3, 0, 1.7), (0.4, 0.6, 1.7))
    box((-2.9, 0, 1.7), (0.4, 0.6, 1.7))
    for slack, height in ((0.02, 3.1), (0.2, 2.7), (0.6, 2.3)):
        ends = ((-6.9, -0.3, height), EAST), ((-3.3, -0.3, height), WEST)
        draw(ORANGE, *ends, job="CABLE", slack=slack, thickness=0.1)


def pipes():
    box((-1, 0, 0.6), (0.6, 0.6, 0.6))
    box((2, 0, 1.3), (0.6, 0.6, 1.3))
    for ends in (
        (((-1.2, 0, 1.2), UP), ((2, 0, 2.6), UP)),
        (((-0.4, -0.2, 0.4), EAST), ((1.4, -0.2, 2), WEST)),
    ):
        draw(GREEN, *ends, job="PIPE", corner_radius=0.3, thickness=0.2)


def a_cable_on_a_surface():
    centre, radius = Vector((5.6, 0, 1.6)), 1.6
    bpy.ops.mesh.primitive_uv_sphere_add(segments=64, ring_count=32, radius=radius, location=centre)
    bpy.ops.object.shade_smooth()
    ball = paint(GREY)
    ways = [(-1, -0.6, -0.4), (-0.4, -1, 0.7), (0.1, -1, -0.3), (0.6, -0.7, 0.8), (1, -0.6, -0.1)]
    clicks = [(centre + radius * Vector(way).normalized(), way) for way in ways]
    draw(BLUE, *clicks, job="CABLE", thickness=0.1, surface=ball.name)


def render(path):
    shot = bpy.context.scene
    bpy.ops.object.camera_add(location=(4.3, -24, 7.7), rotation=(1.336, 0, 0.187))
    shot.camera = bpy.context.object
    shot.camera.data.type, shot.camera.data.ortho_scale = "ORTHO", 15.8
    shot.world = bpy.data.worlds.new("Paper")
    shot.world.color = (1, 1, 1)
    shot.view_settings.view_transform, shot.display.shading.color_type = "Standard", "OBJECT"
    shot.render.engine, shot.render.dither_intensity = "BLENDER_WORKBENCH", 0
    shot.render.resolution_x, shot.render.resolution_y = 1050, 330
    shot.render.image_settings.color_mode, shot.render.image_settings.compression = "RGB", 100
    shot.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    hermite_curves.register()
    bpy.data.batch_remove(list(bpy.data.objects))
    hanging_cables()
    pipes()
    a_cable_on_a_surface()
    render(PROJECT / "docs/images/cables.png")
    hermite_curves.unregister()
