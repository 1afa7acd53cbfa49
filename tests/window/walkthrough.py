"""What a modeller does in the first minutes, with mouse and keyboard. Runs inside Blender."""

import tempfile
from pathlib import Path

import bpy
import numpy as np

from support import scene
from support import window as ui


def results():
    return [obj for obj in bpy.data.objects if "_refined" in obj.name]


def press_refine():
    x, y = yield from ui.find_property("live")
    yield from ui.click(x + 40, y + 18)


def refine_in_object_mode():
    yield from press_refine()
    (result,) = results()
    assert len(scene.points_of(result)) == 81
    yield from ui.press("Z", ctrl=True)
    assert results() == []


def drag_a_point_of_a_live_result():
    yield from press_refine()
    yield from ui.press("TAB")
    x, y = ui.on_screen(scene.WAVE[1])
    yield from ui.click(x, y)
    yield from ui.press("G", (x, y))
    yield from ui.move(x, y + 40)
    yield from ui.move(x, y + 80)
    for _ in range(3):  # On a busy machine any result is slow, and waits for a rest.
        yield 0.2
        yield from ui.settle()
    # The mouse button has not confirmed the move yet.
    dragged = scene.points_of(bpy.data.objects["Source"])[1]
    assert dragged[1] > scene.WAVE[1][1] + 0.2
    assert np.array_equal(scene.points_of(results()[0])[16], dragged)
    yield from ui.click(x, y + 80)
    yield from ui.press("Z", ctrl=True)
    assert np.array_equal(scene.points_of(results()[0])[16], scene.WAVE[1])
    yield from ui.press("TAB")
    yield from ui.press("DEL")
    assert results() == []
    assert bpy.data.objects["Source"].visible_get()
    with ui.in_viewport():
        bpy.data.batch_remove([each for each in bpy.data.curves if not each.users])
        scene.activate(bpy.data.objects["Source"])
        bpy.ops.ed.undo_push(message="Select the source")


def adjust_and_undo_in_edit_mode():
    yield from ui.press("TAB")
    yield from ui.press("A")
    yield from press_refine()
    assert len(results()) == 1
    adjust = ui.region("HUD")
    yield from ui.click(adjust.x + 60, adjust.y + 12)
    yield 0.5
    for points in (161, 321):
        adjust = ui.region("HUD")
        yield from ui.click(adjust.x + adjust.width - 20, adjust.y + adjust.height - 88)
        yield 0.5
        (result,) = results()
        assert len(scene.points_of(result)) == points
    assert bpy.data.objects["Source"].mode == "EDIT"
    yield from ui.press("Z", ctrl=True)
    assert results() == []
    assert [curve.name for curve in bpy.data.curves] == ["Source"]
    yield from ui.press("Z", ctrl=True, shift=True)
    assert len(results()) == 1
    yield from ui.press("TAB")


def compare_the_schemes():
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        scene.add_bezier(scene.WAVE)
    yield from ui.press("F3")
    yield from ui.type_text("hb-lr", ui.centre())
    yield from ui.press("RET")
    yield from press_refine()
    bpy.context.object.hermite.order = 5
    assert [(each.hermite.scheme, each.hermite.order) for each in results()] == [
        ("HB_LR", 3),
        ("HB_LR", 5),
    ]


def switch_the_overlays_parts():
    theme, switches = bpy.context.preferences.themes[0], bpy.context.scene.hermite
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        tangents = np.array([(1, 0), (1, 0), (-1, 0.9), (0, 1)]) / 2
        source = scene.add_bezier([(0, 0), (2, 1), (4, -1), (5, 1)], -tangents, tangents)
        scene.add_poly([(0, -1), (1, -1), (2, -1), (3, -1.3)], to=source)
    switches.show_comb = True
    colours = {
        "show_preview": theme.view_3d.vertex_normal,
        "show_shape": theme.user_interface.wcol_state.inner_anim_sel,
        "show_tangents": theme.view_3d.split_normal,
        "show_comb": theme.view_3d.normal,
        "show_warnings": theme.user_interface.wcol_state.inner_key_sel,
    }
    for name, colour in colours.items():
        switches.kind = "OUTLINE" if name == "show_shape" else "SKETCH"
        colour[:3] = (0, 1, 0)
        assert (yield from ui.count_pixels((0, 1, 0))) > 10, name
        setattr(switches, name, False)
        assert (yield from ui.count_pixels((0, 1, 0))) == 0, name


def add_the_node_from_the_search_menu():
    tree = bpy.data.node_groups.new("Own", "GeometryNodeTree")
    area, middle = ui.viewport(), ui.centre()
    area.ui_type = "GeometryNodeTree"
    area.spaces[0].pin, area.spaces[0].node_tree = True, tree
    yield from ui.settle()
    yield from ui.press("A", middle, shift=True)
    yield from ui.type_text("hermite refine", middle)
    yield from ui.press("RET", middle)
    yield from ui.click(*middle)
    assert [node.node_tree.name for node in tree.nodes] == ["Hermite Refine"]
    area.ui_type = "VIEW_3D"
    yield from ui.settle()


def drop_a_file():
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "survey.xyz"), scene.WAVE)
        with ui.in_viewport():
            files = [{"name": "survey.xyz"}]
            bpy.ops.wm.drop_import_file("INVOKE_DEFAULT", directory=f"{folder}/", files=files)
        yield from ui.settle()
        yield from ui.press("RET")
    assert np.array_equal(scene.points_of(bpy.data.objects["survey"]), scene.WAVE)


def walkthrough():
    ui.draw_cheaply()
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        scene.add_bezier(scene.WAVE)
        bpy.ops.view3d.view_axis(type="TOP")
        bpy.ops.view3d.view_selected()
        bpy.ops.ed.undo_push(message="Start")
    yield from ui.open_tab("Hermite")
    yield from refine_in_object_mode()
    yield from drag_a_point_of_a_live_result()
    yield from adjust_and_undo_in_edit_mode()
    yield from compare_the_schemes()
    yield from switch_the_overlays_parts()
    yield from add_the_node_from_the_search_menu()
    yield from drop_a_file()


ui.play(walkthrough())
