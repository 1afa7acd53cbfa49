"""Drawing, connecting and handling cables, with the mouse and the keys. Runs inside Blender."""

import tempfile
from pathlib import Path

import bpy
import numpy as np
from mathutils import Euler
from numpy.testing import assert_allclose

from support import window as ui
from support.cables import add_box, assert_ends, bends_of, line_of, results, summed
from support.scene import activate

UP, EAST = (0, 0, 1), (1, 0, 0)
# On the two boxes, and in the air between them.
SIDE, LEFT_TOP, RIGHT_TOP, AIR = (-2, 0, 0), (-3, 0, 1), (3, 0, 1), (0, 0, 3)
PIXEL = 0.05  # the most by which a click misses its place in the scene
# By a part of the command or the property of each, how far across the sidebar it is.
CABLE, PIPE, DRAW, CONNECT = ("'CABLE'", 0.7), ("'PIPE'", 0.2), (".draw(", 0.55), (".connect(", 0.8)
NUMBER = ("slack", 0.5)  # Bend Radius is in the same place.
places = {}


def find(button):
    sidebar, (sign, across) = ui.region("UI"), button
    x, rows = sidebar.x + round(across * sidebar.width), iter(range(50, sidebar.height, 15))
    while button not in places:
        y = sidebar.y + sidebar.height - next(rows)
        yield from ui.move(x, y)
        if sign in ui.hovered():
            places[button] = x, y
    return places[button]


def push(button):
    yield from ui.click(*(yield from find(button)))


def click_on(point, **modifiers):
    yield from ui.press("LEFTMOUSE", ui.on_screen(point), **modifiers)


def is_drawing():
    return "HERMITE_OT_draw" in ui.window().modal_operators


def start_drawing():
    yield from push(DRAW)
    yield from ui.until(is_drawing)


def finish():
    yield from ui.press("RET")
    yield from ui.until(lambda: not is_drawing())
    return active()


def active():
    return bpy.context.view_layer.objects.active


def names():
    return {obj.name for obj in bpy.data.objects} - {"Cube", "Cube.001"}


def shown():
    return {name for name in names() if bpy.data.objects[name].visible_get()}


def line(name="Cable"):
    return line_of(bpy.data.objects[name])


def lift(key="G", **modifiers):
    """Start a move with this key, and make it 1 up."""
    yield from ui.press(key, **modifiers)
    yield from ui.until(lambda: ui.window().modal_operators)
    for each in ("Z", "NUMPAD_1", "RET"):
        text = {"unicode": "1"} if each == "NUMPAD_1" else {}
        ui.window().event_simulate(each, "PRESS", x=ui.centre()[0], y=ui.centre()[1], **text)
        ui.window().event_simulate(each, "RELEASE", x=ui.centre()[0], y=ui.centre()[1])
    yield from ui.until(lambda: not ui.window().modal_operators)


def undo(times=1, **modifiers):
    for _ in range(times):
        yield from ui.press("Z", ctrl=True, **modifiers)


def two_boxes():
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        add_box((-3, 0, 0))
        add_box((3, 0, 0))
        bpy.ops.ed.undo_push(message="Two boxes")
    yield from ui.settle()


def a_hanging_cable_in_five_clicks_and_a_number():
    yield from two_boxes()
    yield from push(CABLE)
    yield from ui.type_number("0.3", (yield from find(NUMBER)))
    yield from start_drawing()
    yield from click_on(SIDE)
    yield from click_on(RIGHT_TOP)
    cable = yield from finish()
    assert (names(), shown()) == ({"Cable", "Cable_points"}, {"Cable"})
    assert_ends(cable, (SIDE, EAST), (RIGHT_TOP, UP), PIXEL)
    assert cable.hermite.live
    assert cable.data.bevel_depth > 0
    assert line()[:, 2].min() < -0.5


def it_is_one_undo_step():
    drawn = line()
    yield from undo()
    assert not names()
    yield from undo(shift=True)
    assert_allclose(line(), drawn)


def moving_takes_its_points_along():
    drawn = line()
    yield from lift()
    assert_allclose(line(), drawn + UP, atol=1e-4)
    assert_allclose(bpy.data.objects["Cable_points"].matrix_world.translation, line()[0], atol=1e-4)
    yield from undo()
    assert_allclose(line(), drawn, atol=1e-4)


def raise_the_start_of(name):
    before = line(name)
    yield from ui.press("TAB")
    assert (active(), active().mode) == (bpy.data.objects[name].hermite.source, "EDIT")
    yield from click_on(before[0])
    yield from lift()
    yield from ui.press("TAB")
    assert (active().name, active().mode) == (name, "OBJECT")
    assert_allclose(line(name)[[0, -1]], [before[0] + UP, before[-1]], atol=1e-4)


def tab_leads_to_its_points_and_undo_back_there():
    drawn = line()
    yield from raise_the_start_of("Cable")
    assert shown() == {"Cable"}
    yield from undo(2)
    assert (active().name, active().mode) == ("Cable_points", "EDIT")
    assert "Cable_points" in shown()
    assert_allclose(line(), drawn, atol=1e-4)
    yield from ui.press("TAB")
    yield from lift()
    yield from undo(2)
    assert (active().mode, active().visible_get()) == ("EDIT", True)
    yield from ui.press("TAB")


def a_duplicate_is_a_cable_of_its_own():
    drawn = line()
    yield from lift("D", shift=True)
    assert shown() == {"Cable", "Cable.001"}
    assert_allclose(line("Cable.001"), drawn + UP, atol=1e-4)
    yield from raise_the_start_of("Cable.001")
    assert_allclose(line(), drawn)


def deleting_leaves_nothing_and_undo_brings_it_back():
    copy = line("Cable.001")
    yield from ui.press("DEL")
    assert names() == {"Cable", "Cable_points"}
    yield from undo()
    assert shown() == {"Cable", "Cable.001"}
    assert_allclose(line("Cable.001"), copy, atol=1e-4)


def it_is_the_same_after_reopening():
    saved = {name: line(name) for name in shown()}
    with tempfile.TemporaryDirectory() as folder, ui.in_viewport():
        path = str(Path(folder, "cables.blend"))
        bpy.ops.wm.save_as_mainfile(filepath=path)
        bpy.ops.wm.open_mainfile(filepath=path, load_ui=False)
    yield from ui.settle()
    assert shown() == set(saved)
    for name, before in saved.items():
        assert_allclose(line(name), before, atol=1e-4)
    yield from raise_the_start_of("Cable.001")
    assert_allclose(line(), saved["Cable"], atol=1e-4)


def a_pipe_with_two_bends_in_five_clicks_and_a_number():
    yield from two_boxes()
    yield from push(PIPE)
    yield from ui.type_number("0.4", (yield from find(NUMBER)))
    yield from start_drawing()
    yield from click_on(LEFT_TOP)
    yield from click_on(RIGHT_TOP)
    pipe = yield from finish()
    assert_ends(pipe, (LEFT_TOP, UP), (RIGHT_TOP, UP), PIXEL)
    assert_allclose(bends_of(pipe), [(np.pi / 2, 0.4)] * 2, rtol=0.01)


def adjusting_the_last_operation():
    bpy.context.window_manager.operators[-1].properties.corner_radius = 0.7
    with ui.in_viewport():
        bpy.ops.ed.undo_redo()
    yield from ui.settle()
    assert (names(), shown()) == ({"Pipe", "Pipe_points"}, {"Pipe"})
    assert_allclose(bends_of(active()), [(np.pi / 2, 0.7)] * 2, rtol=0.01)


def the_tube_follows_the_pointer_and_esc_leaves_nothing():
    yield from two_boxes()
    bpy.context.scene.hermite.thickness = 0.2
    bare = yield from ui.pixels_of("WINDOW")

    def is_painted(point):
        main, (x, y) = ui.region("WINDOW"), ui.on_screen(point)
        change = (yield from ui.pixels_of("WINDOW")) - bare
        return abs(change[y - main.y, x - main.x]).max() > 0.1

    yield from start_drawing()
    yield from click_on(LEFT_TOP)
    on_the_way = (0, 0, 2.2)  # Its first runs are three radii long.
    assert not (yield from is_painted(on_the_way))
    yield from ui.move(*ui.on_screen(RIGHT_TOP))
    assert (yield from is_painted(on_the_way))
    view = ui.region("WINDOW").data
    distance = view.view_distance
    yield from ui.press("WHEELDOWNMOUSE")
    assert view.view_distance > distance
    yield from ui.press("ESC")
    yield from ui.until(lambda: not is_drawing())
    assert not names()
    yield from ui.press("WHEELUPMOUSE")
    assert not (yield from is_painted(on_the_way))


def snapping_locking_taking_back_and_a_double_click():
    yield from start_drawing()
    yield from click_on((-3.2, 0.2, 1), ctrl=True)
    yield from click_on(AIR)
    yield from ui.press("BACK_SPACE")
    yield from ui.press("Z")
    yield from click_on((-3, 0, 3))
    yield from ui.press("X")
    yield from click_on((3.9, 0.9, 1), ctrl=True)
    yield from click_on((3.9, 0.9, 1), ctrl=True)
    yield from ui.until(lambda: not is_drawing())
    assert_allclose(line("Pipe")[0], LEFT_TOP, atol=1e-5)
    assert_allclose(line("Pipe")[-1, :2], (4, 0), atol=1e-5)
    assert_allclose(line("Pipe")[-1, 2], 3, atol=PIXEL)
    assert len(bends_of(active())) == 1


def from_the_add_menu_on_the_surface_under_the_first_click():
    yield from two_boxes()
    yield from ui.press("A", shift=True)
    yield from ui.type_text("draw cable", ui.centre())
    yield from ui.press("RET")
    yield from ui.until(is_drawing)
    yield from ui.press("S")
    yield from click_on(LEFT_TOP)
    yield from click_on(SIDE)
    cable = yield from finish()
    assert cable.hermite.surface.name == "Cube"
    off_the_box = np.linalg.norm(np.maximum(abs(line() - (-3, 0, 0)) - 1, 0), axis=1)
    assert_allclose(off_the_box, cable.data.bevel_depth, rtol=0.1)
    assert_allclose(summed(line()), 2 + np.pi / 2 * cable.data.bevel_depth, atol=2 * PIXEL)


def on_the_side_of_the_surface_that_was_clicked():
    yield from two_boxes()
    bpy.data.objects["Cube"].data.flip_normals()
    yield from start_drawing()
    yield from ui.press("S")
    yield from click_on(LEFT_TOP)
    yield from click_on(SIDE)
    cable = yield from finish()
    off_the_box = np.linalg.norm(np.maximum(abs(line_of(cable) - (-3, 0, 0)) - 1, 0), axis=1)
    assert cable.hermite.surface_back
    assert cable.data.bevel_depth > 0.01
    assert_allclose(off_the_box, cable.data.bevel_depth, rtol=0.1)


def connected_faces_are_followed():
    yield from two_boxes()
    with ui.in_viewport():
        activate(*bpy.data.objects)
    yield from ui.press("TAB")
    yield from ui.press("THREE")
    yield from click_on(SIDE)
    yield from click_on(RIGHT_TOP, shift=True)
    yield from push(CONNECT)
    yield from ui.until(results)
    yield from ui.press("TAB")
    yield from click_on((3, -1, 0))
    yield from lift()
    ends = line_of(*results())[[0, -1]]
    assert_allclose(ends[ends[:, 0].argsort()], [SIDE, (3, 0, 2)], atol=1e-4)


def refined_from(add, job):
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        add()
        source = active()
        bpy.ops.hermite.choose_job(job=job)
        bpy.ops.hermite.refine("INVOKE_DEFAULT")
    yield from ui.settle()
    assert shown() == {f"{source.name}_refined"}
    return source


def a_source_of_ones_own_stays_out_of_sight_until_tab():
    yield from refined_from(bpy.ops.object.text_add, "CURVE")
    ring = yield from refined_from(bpy.ops.mesh.primitive_circle_add, "CABLE")
    yield from ui.press("TAB")
    assert (ring.mode, ring.visible_get(), ring.show_in_front) == ("EDIT", True, True)


def walkthrough():
    space, view = ui.viewport().spaces.active, ui.region("WINDOW").data
    view.view_rotation, view.view_distance = Euler((1.1, 0, 0.4)).to_quaternion(), 16
    # These take most of the time of a redraw without a graphics card.
    space.overlay.show_floor = space.overlay.show_axis_x = space.overlay.show_axis_y = False
    space.overlay.show_outline_selected, space.shading.show_object_outline = False, False
    system = bpy.context.preferences.system
    system.viewport_aa, system.use_overlay_smooth_wire = "OFF", False
    yield from ui.open_tab("Hermite")
    for part in (
        a_hanging_cable_in_five_clicks_and_a_number,
        it_is_one_undo_step,
        moving_takes_its_points_along,
        tab_leads_to_its_points_and_undo_back_there,
        a_duplicate_is_a_cable_of_its_own,
        deleting_leaves_nothing_and_undo_brings_it_back,
        it_is_the_same_after_reopening,
        a_pipe_with_two_bends_in_five_clicks_and_a_number,
        adjusting_the_last_operation,
        the_tube_follows_the_pointer_and_esc_leaves_nothing,
        snapping_locking_taking_back_and_a_double_click,
        from_the_add_menu_on_the_surface_under_the_first_click,
        on_the_side_of_the_surface_that_was_clicked,
        connected_faces_are_followed,
        a_source_of_ones_own_stays_out_of_sight_until_tab,
    ):
        print(part.__name__, flush=True)
        yield from part()


ui.play(walkthrough())
