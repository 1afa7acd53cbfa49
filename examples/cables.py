"""Refines three coarse curves, saves the scene and renders it.

blender --background --python examples/cables.py -- OUTPUT_FOLDER
"""

import sys
from pathlib import Path

import bpy
import numpy as np


def colour_of(owner, node_type):
    """By type, since the names of nodes depend on Blender's language."""
    return next(node for node in owner.node_tree.nodes if node.type == node_type).inputs[0]


def material(colour):
    made = bpy.data.materials.new("Cable")
    made.use_nodes = True
    colour_of(made, "BSDF_PRINCIPLED").default_value = (*colour, 1)
    return made


def polygon(name, points, closed, x):
    """A thin grey poly curve: the source."""
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    curve.bevel_depth = 0.015
    curve.materials.append(material((0.05, 0.05, 0.05)))
    spline = curve.splines.new("POLY")
    spline.points.add(len(points) - 1)
    spline.points.foreach_set("co", np.c_[points, np.ones(len(points))].ravel())
    spline.use_cyclic_u = closed
    obj = bpy.data.objects.new(name, curve)
    obj.location.x = x
    bpy.context.collection.objects.link(obj)
    return obj


def refine(source, colour, **settings):
    bpy.ops.object.select_all(action="DESELECT")
    source.select_set(True)
    bpy.ops.hermite.refine(tangents="AUTO", thickness=0.14, **settings)
    bpy.context.active_object.data.materials[0] = material(colour)


def build_scene():
    bpy.ops.wm.read_homefile(use_empty=True)
    t = np.arange(12) * np.pi / 6
    square = [[1.2, 0, 0], [0, 1.2, 0], [-1.2, 0, 0], [0, -1.2, 0]]
    knot = np.c_[np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), np.sin(3 * t)] / 2
    coil = np.c_[np.cos(3 * t), (t - 2.9) / 2, np.sin(3 * t)] * 0.9
    refine(polygon("Ring", square, True, -3.2), (0.8, 0.25, 0.02))
    refine(polygon("Knot", knot, True, 0), (0.02, 0.2, 0.7), scheme="HB_LR", order=3, live=True)
    refine(polygon("Coil", coil, False, 3.2), (0.03, 0.45, 0.15), tolerance=1e-3, output="BEZIER")


def render(path):
    scene = bpy.context.scene
    bpy.ops.object.camera_add(location=(0, -6.5, 12), rotation=(0.497, 0, 0))
    scene.camera = bpy.context.active_object
    bpy.ops.object.light_add(type="SUN", rotation=(0.5, 0.4, 0))
    scene.world = bpy.data.worlds.new("White")
    scene.world.use_nodes = True
    colour_of(scene.world, "BACKGROUND").default_value = (0.9, 0.9, 0.9, 1)
    scene.view_settings.view_transform = "Standard"
    scene.render.engine = "CYCLES"  # It needs no graphics card or display.
    scene.cycles.samples = 32
    scene.cycles.use_denoising = False
    scene.render.resolution_x, scene.render.resolution_y = 1000, 400
    scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    folder = Path(sys.argv[-1] if "--" in sys.argv else ".").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    build_scene()
    render(folder / "cables.png")
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "cables.blend"))
    print(f"Wrote cables.blend and cables.png to {folder}")
