"""Undo, redo and Adjust Last Operation after Subdivide and Curve Loops. Runs inside Blender."""

import bpy
import numpy as np

from support import meshes, scene
from support import window as ui

KEYS = {"hermite.subdivide": "F5", "hermite.curve_loops": "F6"}
SIZES = {"Basis": 1, "Wide": 2}


def start(make):
    """Edit a new object that has shape keys and a hook, with everything selected."""
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        target, obj = scene.add_object(None, "Target"), make()
        obj.name = "Source"
        for name, size in SIZES.items():
            for point in obj.shape_key_add(name=name, from_mix=False).data:
                for place in ("co", "handle_left", "handle_right")[: 1 + 2 * (obj.type == "CURVE")]:
                    setattr(point, place, getattr(point, place) * size)
        scene.add_hook(obj, target, 4)
        bpy.ops.ed.undo_push(message="Start")
    yield from ui.press("TAB")
    yield from ui.press("A")


def source():
    return bpy.data.objects["Source"]


def size():
    with ui.in_viewport():
        text = bpy.context.scene.statistics(bpy.context.view_layer)
    return int(text.split("Verts:")[1].split("|")[0].split("/")[1])


def add_a_cut():
    """Click the right arrow of Number of Cuts, which is the first row."""
    adjust = ui.region("HUD")
    if adjust.height < 40:
        yield from ui.click(adjust.x + 60, adjust.y + 12)
        yield 0.5
    adjust = ui.region("HUD")
    yield from ui.click(adjust.x + adjust.width - 18, adjust.y + adjust.height - 45)
    yield 0.5


def leave_and_check(count, hooked):
    yield from ui.press("TAB")
    for name, radius in SIZES.items():
        points = meshes.vertices_of(source(), name)
        assert len(points) == count, (name, len(points))
        assert np.allclose(np.hypot(points[:, 0], points[:, 1]), radius, atol=1e-5), name
    assert list(source().modifiers[0].vertex_indices) == [hooked]


def subdivide_adjust_and_undo(make, counts, hooked):
    """`counts` and `hooked` are for no cut, and for two."""
    for redo in (False, True):
        yield from start(make)
        before = size()
        yield from ui.press(KEYS["hermite.subdivide"])
        assert size() > before
        yield from add_a_cut()
        yield from ui.press("Z", ctrl=True)
        assert size() == before
        if redo:
            yield from ui.press("Z", ctrl=True, shift=True)
        yield from leave_and_check(counts[redo], hooked[redo])


def curve_loops_and_undo():
    for undo in (False, True):
        yield from start(lambda: meshes.add_lathe([(1, 0), (1, 1), (1.5, 2), (1, 3), (1, 4)]))
        with ui.in_viewport():
            meshes.edit_edges(source(), lambda a, b: a.z == b.z == 2)
            bpy.ops.ed.undo_push(message="Select")
        yield from ui.press(KEYS["hermite.curve_loops"])
        if undo:
            yield from ui.press("Z", ctrl=True)
        yield from ui.press("TAB")
        basis, wide = (meshes.vertices_of(source(), name)[:, 0].max() for name in SIZES)
        assert np.allclose([basis, wide], [1.5, 3] if undo else [1, 2.5]), (basis, wide)


def detect_and_adjust():
    """The choice is shown and kept, and custom normals survive a redo and an undo."""

    def make():
        obj = meshes.triangulated(meshes.add_lathe([(1, 0), (1, 1)], np.arange(16) * np.pi / 8))
        obj.data.shade_smooth()
        normals = meshes.vertices_of(obj) * (1, 1, 0)
        obj.data.normals_split_custom_set_from_vertices(normals.tolist())
        return obj

    for undo in (False, True):
        yield from start(make)
        yield from ui.press("F7")
        assert bpy.context.window_manager.operators[-1].kind == "MODELLED"
        yield from add_a_cut()
        if undo:
            yield from ui.press("Z", ctrl=True)
        yield from leave_and_check(32 if undo else 192, 4)
        mesh = source().data
        places = meshes.vertices_of(source())[[corner.vertex_index for corner in mesh.loops]]
        normals = [normal.vector for normal in mesh.corner_normals]
        assert np.allclose(normals, places * (1, 1, 0), atol=0.01)


def walkthrough():
    keymap = bpy.context.window_manager.keyconfigs.addon.keymaps.new(
        "3D View", space_type="VIEW_3D"
    )
    for operator, key in KEYS.items():
        keymap.keymap_items.new(operator, key, "PRESS")
    keymap.keymap_items.new("hermite.subdivide", "F7", "PRESS").properties.kind = "DETECT"
    ui.viewport().spaces[0].overlay.show_overlays = False  # Slow without a graphics card.
    yield from ui.press("ESC")
    yield from subdivide_adjust_and_undo(
        lambda: meshes.add_lathe([(1, 0), (1, 1)]), counts=(18, 108), hooked=(4, 4)
    )
    yield from subdivide_adjust_and_undo(scene.add_circle, counts=(4, 12), hooked=(4, 10))
    yield from curve_loops_and_undo()
    yield from detect_and_adjust()


ui.play(walkthrough())
