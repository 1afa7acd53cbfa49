"""What Draw makes of given clicks. The clicking itself is in tests/window/cables.py."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.cables import add_box, assert_ends, bends_of, line_of, made_by
from support.geometry import distance_to_polyline
from support.scene import points_of

UP, NONE = (0, 0, 1), (0, 0, 0)


def draw(*clicks, **settings):
    points = [{"name": "", "location": point, "normal": normal} for point, normal in clicks]
    return made_by(bpy.ops.hermite.draw, points=points, **settings)


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "PIPE", "CAMERA", "STROKE", "CAD"])
def test_each_job_of_an_empty_scene_draws_from_the_first_click_to_the_last(job):
    bpy.ops.hermite.choose_job(job=job)
    result = draw(((1, 0, 0), NONE), ((3, 2, 0), NONE), ((5, 0, 0), NONE))
    assert_allclose(line_of(result)[[0, -1]], [(1, 0, 0), (5, 0, 0)], atol=1e-5)
    assert (result.hermite.job, result.hermite.live, result.hermite.problem) == (job, True, "")
    assert (0.01 < result.data.bevel_depth < 0.1) == (job in ("CABLE", "PIPE"))


def test_a_cable_plugs_into_its_ends_and_rests_on_what_is_between():
    cable = draw(*[((x, 0, 0), UP) for x in (0, 3, 6)], job="CABLE", thickness=0.2)
    assert_ends(cable, ((0, 0, 0), UP), ((6, 0, 0), UP))
    assert distance_to_polyline(np.array([(3, 0, 0.1)]), line_of(cable)) < 1e-6
    assert not cable.hermite.source.modifiers


def test_a_road_does_not_stand_up_from_the_ground():
    road = draw(((0, 0, 0), UP), ((3, 2, 0), UP), ((6, 0, 0), UP))
    assert not line_of(road)[:, 2].any()


def test_a_pipe_has_a_point_for_each_bend_and_no_more():
    clicks = ((0, 0, 0), UP), ((0, 0, 2), NONE), ((4, 0, 2), NONE), ((4, 0, 0), UP)
    pipe = draw(*clicks, job="PIPE", corner_radius=0.3)
    assert_allclose(points_of(pipe.hermite.source), [point for point, _ in clicks], atol=1e-6)
    assert_allclose(bends_of(pipe), [(np.pi / 2, 0.3)] * 2, rtol=0.01)


def test_a_pipe_leaves_room_for_a_larger_radius():
    pipe = draw(((0, 0, 0), UP), ((6, 1, 0), UP), job="PIPE", corner_radius=0.2)
    pipe.hermite.corner_radius = 0.5
    assert_allclose(bends_of(pipe), [(np.pi / 2, 0.5)] * 2, rtol=0.01)


def test_the_switch_for_a_surface_is_not_ignored_without_clicks():
    with pytest.raises(RuntimeError, match="name the surface"):
        draw((NONE, UP), ((1, 0, 0), UP), on_surface=True)


def test_a_tube_on_a_surface_lies_on_it():
    box = add_box((0, 0, 0))
    clicks = ((0, 0, 1), UP), ((1, 0, 0), (1, 0, 0))
    line = line_of(draw(*clicks, job="CABLE", thickness=0.1, surface=box.name))
    assert_allclose(np.linalg.norm(np.maximum(abs(line) - 1, 0), axis=1), 0.05, atol=0.005)


@pytest.mark.parametrize(
    ("points", "message"),
    [([], "two or more"), ([UP, UP], "two or more"), ([UP, (np.nan, 0, 0)], "not a finite")],
)
def test_bad_points_are_refused(points, message):
    with pytest.raises(RuntimeError, match=message):
        draw(*[(point, NONE) for point in points])
    assert not bpy.data.objects
