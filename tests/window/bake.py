"""Bakes a simulation while the Hermite tab is open and redraws. Runs inside Blender."""

import tempfile
from pathlib import Path

import bpy

from support import window as ui

FRAMES = 1500


def add_simulation(obj):
    obj.modifiers.new("Dense", "SUBSURF").levels = 4
    tree = bpy.data.node_groups.new("Drift", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = ("SimulationInput", "SetPosition", "SimulationOutput")
    start, move, end = (tree.nodes.new(f"GeometryNode{kind}") for kind in kinds)
    start.pair_with_output(end)
    links = [
        (tree.nodes.new("NodeGroupInput").outputs[0], start.inputs["Geometry"]),
        (start.outputs["Geometry"], move.inputs["Geometry"]),
        (tree.nodes.new("ShaderNodeTexNoise").outputs[1], move.inputs["Offset"]),
        (move.outputs[0], end.inputs["Geometry"]),
        (end.outputs["Geometry"], tree.nodes.new("NodeGroupOutput").inputs[0]),
    ]
    for link in links:
        tree.links.new(*link)
    obj.modifiers.new("Drift", "NODES").node_group = tree


def bake():
    yield from ui.open_tab("Hermite")
    with tempfile.TemporaryDirectory() as folder:
        cube = bpy.data.objects["Cube"]
        add_simulation(cube)
        cube.modifiers["Drift"].bake_directory = folder
        cube.modifiers["Drift"].bake_target = "DISK"
        bpy.context.scene.frame_end = FRAMES
        with ui.in_viewport():
            bpy.ops.wm.save_as_mainfile(filepath=str(Path(folder, "bake.blend")))
            bpy.ops.object.simulation_nodes_cache_bake("INVOKE_DEFAULT", selected=True)
        assert (yield from ui.redraw_while_locked()) > 5
        assert len(list(Path(folder).rglob("*.json"))) == FRAMES


ui.play(bake())
