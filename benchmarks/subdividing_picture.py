"""Renders models before and after Blender's Subdivide and ours, for docs/subdividing.md."""

from functools import partial

import bpy
from mathutils import Euler

import hermite_curves
from tests.support import PROJECT, meshes, scene

CUTS = 3
COLUMNS = {
    "Before": None,
    "Subdivide, Smoothness 1": partial(bpy.ops.mesh.subdivide, number_cuts=CUTS, smoothness=1),
    "Hermite Subdivide": partial(bpy.ops.hermite.subdivide, cuts=CUTS, kind="DETECT"),
}


def suzanne():
    obj = meshes.primitive("monkey")
    obj.rotation_euler = (-1.45, -0.4, 0)
    return obj


def printed_part():
    """A chamfered block with a boss, a bore and a nut's pocket, in triangles as an STL has it."""
    obj = meshes.primitive("cube")
    for vertex in obj.data.vertices:
        vertex.co = vertex.co.x * 1.2, vertex.co.y * 0.75, vertex.co.z * 0.25
    meshes.bevelled(obj, 0.1, 1)
    for operation, sides, radius, depth, x in (
        ("UNION", 11, 0.55, 0.9, -0.42),
        ("DIFFERENCE", 11, 0.33, 3, -0.42),
        ("DIFFERENCE", 6, 0.33, 3, 0.65),
    ):
        tool = meshes.primitive(
            "cylinder", vertices=sides, radius=radius, depth=depth, location=(x, 0, 0.3)
        )
        boolean = obj.modifiers.new("Boolean", "BOOLEAN")
        boolean.operation, boolean.object = operation, tool
        with bpy.context.temp_override(object=obj):
            bpy.ops.object.modifier_apply(modifier=boolean.name)
        bpy.data.objects.remove(tool)
    obj.rotation_euler = Euler((-0.85, 0, -0.4), "ZYX").to_matrix().to_euler()
    obj.data.uv_layers.remove(obj.data.uv_layers[0])
    return meshes.triangulated(scene.activate(obj))


def render(path, models, width=1050):
    bpy.data.batch_remove(list(bpy.data.objects))
    for row, model in enumerate(models):
        for column, operator in enumerate(COLUMNS.values()):
            obj = model()
            if operator:
                meshes.edit_edges(obj)
                operator()
                bpy.ops.object.mode_set(mode="OBJECT")
            obj.location = 3 * (column - 1), 1.15 * (len(models) - 1) - 2.3 * row - 0.2, 0
    for column, title in enumerate(COLUMNS):
        bpy.ops.object.text_add(
            location=(3 * (column - 1), 1.15 * len(models) - 0.1, 0), radius=0.22
        )
        text = bpy.context.object.data
        text.body, text.align_x = title, "CENTER"
        text.materials.append(bpy.data.materials.new("Ink"))
        text.materials[0].diffuse_color = (0, 0, 0, 1)

    shot = bpy.context.scene
    bpy.ops.object.camera_add(location=(0, 0, 10), rotation=(0, 0, 0))
    shot.camera, height = bpy.context.object, 2.3 * len(models) + 0.5
    shot.camera.data.type, shot.camera.data.ortho_scale = "ORTHO", 9
    shot.camera.data.sensor_fit = "HORIZONTAL"
    shot.world = bpy.data.worlds.new("Paper")
    shot.world.color = (1, 1, 1)
    shot.view_settings.view_transform = "Standard"
    shot.render.engine, shot.render.dither_intensity = "BLENDER_WORKBENCH", 0
    shot.render.resolution_x, shot.render.resolution_y = width, round(width * height / 9)
    shot.render.image_settings.color_mode, shot.render.image_settings.compression = "BW", 100
    shot.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    hermite_curves.register()
    render(PROJECT / "docs/images/subdividing.png", [suzanne, printed_part])
    hermite_curves.unregister()
