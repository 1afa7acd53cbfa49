"""Drives Blender's window with simulated events. Steps are generators that yield to Blender."""

import os
import shutil
import time
import traceback
from pathlib import Path

import bpy
import gpu
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d

_PATIENCE = 120  # seconds


def play(steps):
    """Run the steps from a timer, then quit."""

    def advance():
        try:
            return next(steps) or 0.02
        except StopIteration:
            print("The walkthrough is complete", flush=True)
            try:
                bpy.ops.wm.quit_blender()
            except RuntimeError:  # A render beside a panel can leave Blender's ban on writing set.
                os._exit(0)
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
        key = {" ": "SPACE", "-": "MINUS"}.get(letter, letter.upper())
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


def until(condition):
    deadline = time.monotonic() + _PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        yield
    yield from settle()


def hovered():
    """The property or the command of the sidebar's button under the mouse."""
    with in_viewport("UI"):
        if bpy.context.property:
            return bpy.context.property[1]
        if not bpy.ops.ui.copy_python_command_button.poll():
            return ""
        bpy.ops.ui.copy_python_command_button()
    return bpy.context.window_manager.clipboard


def find_property(name, below=None):
    """Move the mouse down the sidebar until it is on this property, and return its place."""
    sidebar = region("UI")
    x = sidebar.x + 35
    for y in range(below or sidebar.y + sidebar.height - 30, sidebar.y, -6):
        yield from move(x, y)
        with in_viewport("UI"):
            hovered = bpy.context.property
        if hovered and hovered[1].endswith(name):
            return x, y
    raise AssertionError(f"the sidebar does not show {name}")


def pixels_of(kind):
    """A region of the viewport once the add-on has drawn, as rows of RGBA from the bottom."""
    seen = []

    def look():
        _, _, width, height = gpu.state.viewport_get()
        pixels = gpu.state.active_framebuffer_get().read_color(0, 0, width, height, 4, 0, "FLOAT")
        pixels.dimensions = width * height * 4
        seen.append(np.array(pixels).reshape(height, width, 4))

    yield from settle()
    handle = bpy.types.SpaceView3D.draw_handler_add(look, (), kind, "POST_PIXEL")
    viewport().tag_redraw()
    while not seen:
        yield
    bpy.types.SpaceView3D.draw_handler_remove(handle, kind)
    return seen[0]


def screenshot(name):
    """Keep Xvfb's screen as it is now. Blender's own screenshot of it would be black."""
    screen = Path(os.environ["BLENDER_USER_RESOURCES"], "Xvfb_screen0")
    yield 0.7  # for the panel's figures
    yield from settle()
    if screen.exists():
        shutil.copy(screen, screen.with_name(f"{name}.xwd"))


def count_pixels(colour):
    pixels = yield from pixels_of("WINDOW")
    return int((np.abs(pixels[..., :3] - colour).max(axis=2) < 0.02).sum())


def height_of_panels():
    """How many rows of pixels the sidebar's panels cover."""
    pixels = yield from pixels_of("UI")
    return int((pixels[:, 100, 3] > 0.5).sum())


def type_number(text, at):
    """One click on a field, and the number."""
    yield from click(*at)
    for letter in text:
        key = "PERIOD" if letter == "." else f"NUMPAD_{letter}"
        window().event_simulate(key, "PRESS", unicode=letter, x=at[0], y=at[1])
        window().event_simulate(key, "RELEASE", x=at[0], y=at[1])
        yield
    yield from press("RET", at)


def draw_cheaply():
    """Without a graphics card, smoothing edges and the grid take most of a redraw."""
    bpy.context.preferences.system.viewport_aa = "OFF"
    bpy.context.preferences.system.use_overlay_smooth_wire = False
    overlay = viewport().spaces.active.overlay
    overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = False
