"""Drives Blender's window with simulated events. Steps are generators that yield to Blender."""

import os
import traceback

import bpy
import gpu
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d


def play(steps):
    """Run the steps from a timer, then quit."""

    def advance():
        try:
            return next(steps) or 0.02
        except StopIteration:
            print("The walkthrough is complete", flush=True)
            bpy.ops.wm.quit_blender()
        except Exception:
            traceback.print_exc()
            os._exit(1)

    bpy.context.preferences.view.show_splash = False
    bpy.context.preferences.view.use_save_prompt = False
    bpy.context.preferences.view.show_tooltips = False
    bpy.context.preferences.view.smooth_view = 0
    bpy.app.timers.register(advance, first_interval=1, persistent=True)


def window():
    return bpy.context.window_manager.windows[0]


def viewport():
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind):
    return next(each for each in viewport().regions if each.type == kind)


def in_viewport(kind="WINDOW"):
    return bpy.context.temp_override(window=window(), area=viewport(), region=region(kind))


def centre():
    main = region("WINDOW")
    return main.x + main.width // 2, main.y + main.height // 2


def on_screen(point):
    main = region("WINDOW")
    x, y = location_3d_to_region_2d(main, main.data, point)
    return round(main.x + x), round(main.y + y)


def settle():
    """Let Blender handle the events and redraw."""
    for _ in range(4):
        yield


def redraw_while_locked():
    """Keep the sidebar drawing until a job is over, and return how often it was asked to."""
    count = 0
    while bpy.context.window_manager.is_interface_locked:
        region("UI").tag_redraw()
        count += 1
        yield
    yield from settle()
    return count


def move(x, y):
    window().event_simulate("MOUSEMOVE", "NOTHING", x=x, y=y)
    yield
    yield


def press(key, at=None, **modifiers):
    x, y = at or centre()
    yield from move(x, y)
    for value in ("PRESS", "RELEASE"):
        window().event_simulate(key, value, x=x, y=y, **modifiers)
        yield
    yield from settle()


def type_text(text, at):
    for letter in text:
        key = "SPACE" if letter == " " else letter.upper()
        window().event_simulate(key, "PRESS", unicode=letter, x=at[0], y=at[1])
        window().event_simulate(key, "RELEASE", x=at[0], y=at[1])
        yield
    yield from settle()


def click(x, y):
    yield from press("LEFTMOUSE", (x, y))


def open_tab(name):
    yield from press("ESC")
    yield from press("N")
    sidebar = region("UI")
    for y in range(sidebar.y + sidebar.height - 20, sidebar.y, -25):
        if region("UI").active_panel_category == name:
            return
        yield from click(sidebar.x + sidebar.width - 10, y)
    raise AssertionError(f"the sidebar has no tab {name}")


def find_property(name):
    """Move the mouse down the sidebar until it is on this property, and return its place."""
    sidebar = region("UI")
    x = sidebar.x + 35
    for y in range(sidebar.y + sidebar.height - 30, sidebar.y, -6):
        yield from move(x, y)
        with in_viewport("UI"):
            hovered = bpy.context.property
        if hovered and hovered[1].endswith(name):
            return x, y
    raise AssertionError(f"the sidebar does not show {name}")


def count_pixels(colour):
    """How many pixels of the viewport have this colour once the add-on has drawn."""
    counts = []

    def look():
        _, _, width, height = gpu.state.viewport_get()
        pixels = gpu.state.active_framebuffer_get().read_color(0, 0, width, height, 4, 0, "FLOAT")
        pixels.dimensions = width * height * 4
        rgb = np.array(pixels).reshape(-1, 4)[:, :3]
        counts.append(int((np.abs(rgb - colour).max(axis=1) < 0.02).sum()))

    handle = bpy.types.SpaceView3D.draw_handler_add(look, (), "WINDOW", "POST_VIEW")
    viewport().tag_redraw()
    while not counts:
        yield
    bpy.types.SpaceView3D.draw_handler_remove(handle, "WINDOW")
    return counts[0]
