"""Each job from a selected source, in three clicks and one typed number. Runs inside Blender."""

import bpy
import numpy as np

from support import outlines, scene
from support import window as ui
from support.geometry import distance_to_polyline

JOBS = ["Any Curve", "Cable", "Pipe", "Camera Path", "Clean Stroke", "CAD Outline"]
PIPE = [(0, 0, 0), (4, 0, 0), (4, 3, 0), (4, 3, 2), (0, 3, 2)]
# Of release 0.1.0, with a curve selected, by the same measurement.
RELEASED_HEIGHT = 370


class Panel:
    """The buttons, found from the one row that can be asked for its name."""

    def __init__(self, x, y):
        self.thickness, self.number = (x + 90, y - 6), (x + 90, y + 14)
        self.jobs = {
            job: (x + 20 + i % 2 * 120, y + 134 - i // 2 * 22) for i, job in enumerate(JOBS)
        }

    def press(self, button):
        """These come below the job's numbers."""
        x, y = yield from ui.find_property("live", below=self.number[1])
        yield from ui.click(*{"Refine": (x + 40, y + 18), "Edit Points": (x + 140, y - 6)}[button])


def select_only(add, *arguments, **options):
    with ui.in_viewport():
        bpy.data.batch_remove(list(bpy.data.objects))
        source = add(*arguments, **options)
        bpy.ops.view3d.view_selected()
    yield from ui.settle()
    return source


def do(panel, job, field=None, number=None):
    yield from ui.click(*panel.jobs[job])
    if field:
        yield from ui.type_number(number, field)
    yield from panel.press("Refine")
    return bpy.data.objects["Source_refined"]


def a_cable(panel):
    yield from select_only(scene.add_poly, scene.WAVE)
    cable = yield from do(panel, "Cable", panel.thickness, "0.3")
    assert cable.hermite.live
    wall = distance_to_polyline(scene.evaluated_vertices(cable), scene.points_of(cable))
    assert np.allclose(wall, 0.15, atol=0.005)


def edit_the_cables_points(panel):
    source = bpy.data.objects["Source"]
    yield from panel.press("Edit Points")
    assert (source.mode, bpy.context.view_layer.objects.active) == ("EDIT", source)
    yield from ui.click(*ui.on_screen(scene.WAVE[1]))
    assert (yield from ui.height_of_panels()) <= RELEASED_HEIGHT  # so no message shows
    yield from ui.press("TAB")
    assert bpy.context.view_layer.objects.active.name == "Source_refined"


def a_pipe(panel):
    yield from select_only(scene.add_poly, PIPE)
    pipe = yield from do(panel, "Pipe", panel.number, "0.5")
    off_the_runs = distance_to_polyline(scene.points_of(pipe), PIPE).max()
    assert np.isclose(off_the_runs, 0.5 * (1 - 0.5**0.5), atol=1e-6)
    assert pipe.data.bevel_depth > 0


def a_camera_path(panel):
    yield from select_only(scene.add_bezier, scene.WAVE)
    path = yield from do(panel, "Camera Path")
    assert (path.data.splines[0].type, path.hermite.scheme) == ("BEZIER", "HB_LR")
    assert path.data.bevel_depth == 0


def a_clean_stroke(panel):
    x = np.linspace(0, 6, 300)
    line = np.c_[x, np.sin(x), 0 * x]
    noise = np.random.default_rng(0).normal(0, 0.01, line.shape)
    yield from select_only(scene.add_poly, line + noise)
    stroke = yield from do(panel, "Clean Stroke")
    assert len(scene.points_of(stroke)) <= 8
    assert distance_to_polyline(scene.polyline_of(stroke), line).max() < 0.05


def a_cad_outline(panel):
    yield from select_only(scene.add_poly, outlines.plate(), closed=True)
    outline = yield from do(panel, "CAD Outline")
    assert len(scene.points_of(outline)) == 8
    assert outlines.off_the_plate(scene.polyline_of(outline)).max() < 0.002


def rows_stay_while_a_message_comes():
    yield from select_only(scene.add_poly, scene.WAVE)
    before = yield from ui.height_of_panels()
    place = yield from ui.find_property("live")
    assert before <= RELEASED_HEIGHT, before
    yield from select_only(scene.add_poly, [(0, 0), (10, 0), (10, 6), (0, 6), (0, 1)])
    assert (yield from ui.height_of_panels()) > before
    assert (yield from ui.find_property("live")) == place


def walkthrough():
    ui.draw_cheaply()
    with ui.in_viewport():
        bpy.ops.view3d.view_axis(type="TOP")
    yield from ui.open_tab("Hermite")
    yield from rows_stay_while_a_message_comes()
    panel = Panel(*(yield from ui.find_property("thickness")))
    for job in (
        a_cable,
        edit_the_cables_points,
        a_pipe,
        a_camera_path,
        a_clean_stroke,
        a_cad_outline,
    ):
        yield from job(panel)


ui.play(walkthrough())
