"""The steps of docs/tutorial.md, and its pictures. Runs inside Blender.

The Hermite tab and the viewport are clicked. Blender's own menus are called by their operators.
"""

import bpy
import numpy as np
from mathutils import Euler, Vector
from numpy.testing import assert_allclose

from support import window as ui
from support.cables import add_box, assert_ends, bends_of, line_of, results
from support.geometry import distance_to_polyline
from support.scene import WAVE, activate, add_bezier, points_of, polyline_of

EAST, FRONT = (1, 0, 0), (0, -1, 0)
TOP_VIEW, SIDE_VIEW = (0, 0, 0), (1.25, 0, 0.35)
PIXEL = 0.1  # the most by which a click misses its place in the scene
# By a part of the command or the property of each, how far across the sidebar it is.
LEFT, MIDDLE, RIGHT = 0.25, 0.55, 0.78
ANY_CURVE, CABLE = ("'CURVE'", LEFT), ("'CABLE'", RIGHT)
PIPE, CAMERA_PATH = ("'PIPE'", LEFT), ("'CAMERA'", RIGHT)
CLEAN_STROKE, CAD_OUTLINE = ("'STROKE'", LEFT), ("'CAD'", RIGHT)
REFINE = TRY_ANOTHER = (".refine(", LEFT)
DRAW, CONNECT, SMOOTH = (".draw(", MIDDLE), (".connect(", RIGHT), ("scheme", RIGHT)


def find(sign, across=0.5):
    sidebar = ui.region("UI")
    x = sidebar.x + round(across * sidebar.width)
    for down in range(62, sidebar.height, 18):
        yield from ui.move(x, y := sidebar.y + sidebar.height - down)
        if sign in ui.hovered():
            return x, y
    raise AssertionError(f"the sidebar does not show {sign}")


def push(button):
    yield from ui.click(*(yield from find(*button)))


def type_in(name, number):
    yield from ui.type_number(number, (yield from find(name)))


def call(operator, *arguments, **options):
    with ui.in_viewport():
        operator(*arguments, **options)
    yield from ui.settle()


def active():
    return bpy.context.view_layer.objects.active


def is_idle():
    return not ui.window().modal_operators


def start(rotation, distance, centre=(0, 0, 0)):
    """An empty scene, with `centre` in the middle of what the sidebar leaves free."""
    bpy.data.batch_remove(list(bpy.data.objects))
    view = ui.region("WINDOW").data
    view.view_perspective = "ORTHO"
    view.view_rotation, view.view_distance = Euler(rotation).to_quaternion(), distance
    view.view_location = Vector(centre) + view.view_rotation @ Vector((0.2, 0, 0)) * distance
    yield from ui.settle()


def draw(*points):
    yield from push(DRAW)
    yield from ui.until(lambda: not is_idle())
    for point in points:
        yield from ui.click(*ui.on_screen(point))
    yield from ui.press("RET")
    yield from ui.until(is_idle)
    return active()


def picture(name):
    system = bpy.context.preferences.system
    system.viewport_aa, system.use_overlay_smooth_wire = "FXAA", True
    yield from ui.move(5, 5)
    yield from ui.screenshot(name)
    ui.draw_cheaply()


def any_curve():
    yield from start(TOP_VIEW, 8, (2, 0, 0))
    yield from call(bpy.ops.curve.primitive_bezier_curve_add)
    source = active()
    yield from ui.press("TAB")
    yield from ui.click(*ui.on_screen((1, 0, 0)))
    for point in (2.2, 1.4, 0), (3.2, -1.3, 0), (5, 0.5, 0):
        yield from ui.press("RIGHTMOUSE", ui.on_screen(point), ctrl=True)
    yield from ui.press("TAB")
    yield from push(ANY_CURVE)
    yield from picture("panel")
    yield from push(REFINE)
    assert len(points_of(source)) == 5
    assert_allclose(points_of(active())[::16], points_of(source), atol=1e-6)


def compare_the_schemes():
    yield from push(TRY_ANOTHER)
    yield from push(SMOOTH)
    yield from push(TRY_ANOTHER)
    yield from type_in("order", "5")
    bpy.context.scene.hermite.show_comb = True
    yield from picture("tutorial-compare")
    bpy.context.scene.hermite.show_comb = False
    made = sorted(results(), key=lambda result: result.session_uid)
    schemes = [(each.hermite.scheme, each.hermite.order) for each in made]
    assert schemes == [("IHB", 3), ("HB_LR", 3), ("HB_LR", 5)], schemes
    through, third, fifth = map(polyline_of, made)
    misses = [distance_to_polyline(each, through).max() for each in (third, fifth)]
    assert 0 < misses[0] < misses[1], misses


def selected_points():
    yield from start(TOP_VIEW, 8, (3, 0, 0))
    with ui.in_viewport():
        source = add_bezier(WAVE)
    yield from ui.press("TAB")
    yield from ui.press("A", alt=True)
    for point in WAVE[::2]:
        yield from ui.press("LEFTMOUSE", ui.on_screen(point), shift=True)
    yield from push(ANY_CURVE)
    yield from push(REFINE)
    yield from ui.press("TAB")
    assert_allclose(points_of(*results())[::16], points_of(source)[::2], atol=1e-6)


def two_boxes():
    yield from start(SIDE_VIEW, 13, (0, 0, 0.9))
    with ui.in_viewport():
        boxes = add_box((-3, 0, 0)), add_box((3, 0, 0))
    yield from ui.settle()
    return boxes


def cable():
    yield from two_boxes()
    yield from push(CABLE)
    yield from type_in("slack", "0.3")
    yield from type_in("thickness", "0.12")
    drawn = yield from draw((-2, 0, 0.6), (2.6, -1, 0.6))
    yield from picture("tutorial-cable")
    assert_ends(drawn, ((-2, 0, 0.6), EAST), ((2.6, -1, 0.6), FRONT), PIXEL)
    assert line_of(drawn)[:, 2].min() < -0.3


def connect():
    boxes = yield from two_boxes()
    with ui.in_viewport():
        activate(*boxes)
    yield from push(CABLE)
    yield from type_in("slack", "0")
    yield from ui.press("TAB")
    yield from ui.press("THREE")
    yield from ui.click(*ui.on_screen((-3, 0, 1)))
    yield from ui.press("LEFTMOUSE", ui.on_screen((3, 0, 1)), shift=True)
    yield from push(CONNECT)
    yield from ui.until(results)
    yield from ui.press("TAB")
    boxes[1].location.z -= 1
    with ui.in_viewport():
        activate(*results())
    yield from picture("tutorial-connect")
    ends = line_of(*results())[[0, -1]]
    assert_allclose(ends[ends[:, 0].argsort()], [(-3, 0, 1), (3, 0, 0)], atol=1e-4)


def pipe():
    yield from two_boxes()
    yield from push(PIPE)
    yield from type_in("corner_radius", "0.6")
    yield from type_in("thickness", "0.3")
    drawn = yield from draw((-3, 0, 1), (3, 0, 1))
    yield from picture("tutorial-pipe")
    assert_allclose(bends_of(drawn), [(np.pi / 2, 0.6)] * 2, rtol=0.01)


def camera_path():
    yield from start(TOP_VIEW, 16)
    yield from push(CAMERA_PATH)
    path = yield from draw((-6, -2, 0), (-3, 2, 0), (0.5, -1.5, 0), (3.5, 2, 0), (6, -1, 0))
    yield from call(bpy.ops.object.camera_add, align="VIEW")
    camera, scene = active(), bpy.context.scene
    yield from ui.press("G", alt=True)
    yield from ui.press("R", alt=True)
    yield from call(bpy.ops.object.constraint_add, type="FOLLOW_PATH")
    (follow,) = camera.constraints
    follow.target, follow.use_curve_follow = bpy.data.objects["Camera Path"], True
    follow.forward_axis, follow.up_axis = "TRACK_NEGATIVE_Z", "UP_Y"
    yield from call(bpy.ops.constraint.followpath_path_animate, constraint=follow.name)

    def assert_it_rides():
        line, places = polyline_of(path) + path.matrix_world.translation, []
        for frame in 1, 101, 41, 40:
            scene.frame_set(frame)
            places.append(camera.matrix_world.translation.copy())
        assert_allclose(places[:2], line[[0, -1]], atol=1e-3)
        ahead = camera.matrix_world.to_quaternion() @ Vector((0, 0, -1))
        assert ahead.angle(places[2] - places[3]) < 0.1
        assert camera.matrix_world.col[1].z > 0.9

    with ui.in_viewport():
        assert_it_rides()
        path.hermite.source.data.splines[0].bezier_points[-1].co.y -= 1
        bpy.context.view_layer.update()
        assert_it_rides()
        activate(path, camera)
    yield from picture("tutorial-camera")


def clean_stroke():
    yield from start((np.pi / 2, 0, 0), 8)
    yield from call(bpy.ops.object.grease_pencil_add, type="EMPTY")
    t = np.linspace(-1, 1, 70)
    line = np.c_[2.8 * t - 1.9 * np.sin(np.pi * t), 0 * t, 2.6 * np.exp(-5 * t**2) - 1.2]
    shaky = line + np.random.default_rng(0).normal(0, 0.03, line.shape)
    # Debian's Blender has no brushes to draw with.
    drawing = active().data.layers.active.current_frame().drawing
    drawing.add_strokes([len(shaky)])
    for point, place in zip(drawing.strokes[0].points, shaky, strict=True):
        point.position, point.radius = place, 0.01
    active().data.update_tag()
    yield from push(CLEAN_STROKE)
    yield from picture("tutorial-stroke")
    yield from push(REFINE)
    assert len(points_of(active())) <= 15, len(points_of(active()))
    assert distance_to_polyline(line, polyline_of(active())).max() < 0.15


def cad_outline():
    yield from start(TOP_VIEW, 4)
    yield from call(bpy.ops.mesh.primitive_plane_add)
    yield from ui.press("TAB")
    yield from call(bpy.ops.mesh.bevel, affect="VERTICES", offset=0.5, segments=3)
    yield from ui.press("A")
    yield from call(bpy.ops.mesh.delete, type="ONLY_FACE")
    yield from ui.press("TAB")
    yield from push(CAD_OUTLINE)
    yield from picture("tutorial-outline")
    yield from push(REFINE)
    assert len(points_of(active())) == 8
    beyond = np.maximum(abs(polyline_of(active())) - 0.5, 0)
    assert_allclose(np.linalg.norm(beyond, axis=1), 0.5, atol=1e-3)


def walkthrough():
    ui.draw_cheaply()
    space = ui.viewport().spaces.active
    space.show_region_toolbar = space.show_region_tool_header = space.show_gizmo = False
    space.overlay.show_ortho_grid = space.overlay.show_text = space.overlay.show_cursor = False
    space.shading.light = "MATCAP"  # The default lights leave a side as dark as the background.
    yield from ui.open_tab("Hermite")
    for job in (
        any_curve,
        compare_the_schemes,
        selected_points,
        cable,
        connect,
        pipe,
        camera_path,
        clean_stroke,
        cad_outline,
    ):
        print(job.__name__, flush=True)
        yield from job()


ui.play(walkthrough())
