"""With the panel's settings, the modifier gives the curve that Refine gives."""

import math
import re

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.jobs import BEST, JOBS
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.carrying_over import (
    AS_THEY_ARE,
    left_out,
)
from bl_ext.user_default.hermite_curves.hermite_addon.settings import Settings
from numpy.testing import assert_allclose

from support.geometry import direction, distance_to_polyline, rotation
from support.nodes import add_modifier, evaluated_mesh, evaluated_splines
from support.outlines import off_the_plate, plate, slot
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_curve,
    add_poly,
    points_of,
    printed,
    refine,
)

ELBOW = [(-4, 0, 0), (0, 0, 0), (0, 4, 0)]


def both(source, **settings):
    """For each spline, the points of the modifier and those of Refine."""
    result = refine(**settings)
    expected = [points_of(result, number) for number in range(len(result.data.splines))]
    activate(source)
    add_modifier(**{"scheme": "IHB"} | settings)
    found = [points for (points,) in evaluated_splines(source)]
    return list(zip(found, expected, strict=True))


def job_settings(job):
    return Settings(**JOBS[job].values({}, 10))


def doodle(rng, count, unevenness=0.4):
    """Steps of any length, which turn by anything up to a reversal."""
    headings = np.cumsum(rng.normal(0, rng.choice([0.1, 0.6, 1.5]), count))
    steps = np.c_[direction(headings), rng.normal(0, rng.choice([0, 0.3]), count)]
    return np.cumsum(steps * np.exp(rng.normal(0, unevenness, (count, 1))), axis=0)


@pytest.mark.parametrize("guess_corners", [False, True])
def test_a_sketch_is_that_of_refine(guess_corners):
    rng, source = np.random.default_rng(0), add_curve()
    for count in [2, 3, 4, 6, 9, 30, 100] * 6:
        add_poly(doodle(rng, count, rng.choice([0.1, 1])), rng.random() < 0.3, source)
    add_poly([*((x, 0) for x in range(-3, 1)), *((0, y) for y in range(1, 4))], to=source)
    settings = {"kind": "SKETCH", "tangents": "AUTO", "guess_corners": guess_corners}
    for found, expected in both(source, levels=2, **settings):
        assert_allclose(found, expected, atol=1e-3)


@pytest.mark.parametrize("place", [0, 2, 5])
def test_a_double_click_does_not_swing_a_sketch(place):
    source = add_poly(np.insert(WAVE, place, np.add(WAVE[place], (0, 0.002, 0.001)), axis=0))
    ((found, expected),) = both(source, kind="SKETCH", levels=5)
    assert distance_to_polyline(found, expected).max() < 0.01


@pytest.mark.parametrize("tangents", ["AUTO", "HANDLES", "ESTIMATED"])
def test_handles_steer_a_sketch_as_in_refine(tangents):
    rng, source = np.random.default_rng(1), add_curve()
    for closed in (False, True) * 6:
        add_bezier(doodle(rng, 7), closed=closed, to=source)
        for point in source.data.splines[-1].bezier_points:
            kinds = rng.choice(["AUTO", "ALIGNED", "VECTOR", "FREE"], p=[0.5, 0.2, 0.2, 0.1])
            point.handle_left_type = point.handle_right_type = str(kinds)
            if kinds == "FREE":
                point.handle_right.z += 0.2
    for found, expected in both(source, levels=2, kind="SKETCH", tangents=tangents):
        assert_allclose(found, expected, atol=1e-3)


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "CAMERA"])
def test_the_jobs_for_sketches_give_the_curve_of_refine(job):
    source, settings = add_bezier(WAVE), job_settings(job)
    add_poly([(0, 0, 0), (20, 0, 0), (21, 0.4, 0), (21.5, 1.4, 0), (22, 12, 1)], to=source)
    given = {name: getattr(settings, name) for name in (*AS_THEY_ARE, "kind")}
    for found, expected in both(source, **given | {"thickness": 0}):
        assert_allclose(found, expected, atol=1e-3)


@pytest.mark.parametrize("scheme", ["IHB", "HB_LR"])
def test_an_outline_is_detected_and_gets_its_lines_arcs_and_corners(scheme):
    turned = rotation(np.random.default_rng(0), 3)[:2]
    hexagon, circle = (direction(np.arange(sides) * 2 * np.pi / sides) for sides in (6, 10))
    source = add_curve()
    for shape in (plate(2), plate(3), plate(8), hexagon, circle):
        add_poly(shape @ turned, True, source)
    add_modifier(kind="DETECT", scheme=scheme, order=3)
    *plates, sharp, round_ = (points @ turned.T for (points,) in evaluated_splines(source))
    assert max(np.abs(off_the_plate(points)).max() for points in plates) < 1e-3
    assert distance_to_polyline(sharp, hexagon, closed=True).max() < 1e-5
    assert_allclose(np.linalg.norm(round_, axis=1), 1, atol=1e-5)


def test_an_outline_has_the_slots_kinks_and_free_curves_of_refine():
    x = np.linspace(0, 6, 25)
    source = add_poly(slot(), closed=True)
    add_poly([(0, 50), (5, 50), (10, 51), (10, 55), (7, 55), (3, 55)], to=source)
    add_poly(np.c_[x, 70 + np.sin(x)], to=source)
    for found, expected in both(source, kind="OUTLINE", levels=5):
        assert distance_to_polyline(found, np.vstack([expected, expected[:1]])).max() < 0.01


@pytest.mark.parametrize("with_handles", [False, True])
@pytest.mark.parametrize("radius", [0.3, 1.2, 50])
def test_a_pipe_has_the_bends_of_refine_even_where_they_are_cramped(radius, with_handles):
    rng, source = np.random.default_rng(2), add_curve()
    routes = [(np.cumsum(rng.normal(0, 2, (count, 3)), axis=0), False) for count in (3, 5, 8)]
    routes += [([(0, 0, 9), (1, 0, 9), (2, 0, 9), (4, 0, 9), (4, 3, 9), (0, 3, 9)], True)]
    for points, closed in routes:
        (add_bezier if with_handles else add_poly)(points, closed=closed, to=source)
    settings = {"kind": "OUTLINE", "tangents": "ESTIMATED", "corner_radius": radius}
    for pair, (_, closed) in zip(both(source, levels=6, **settings), routes, strict=True):
        for one, other in (pair, pair[::-1]):
            assert distance_to_polyline(one, other, closed).max() < 2e-3


def test_thickness_and_bend_radius_are_lengths_in_the_world():
    source = add_poly(np.divide(ELBOW, 4))
    source.scale = (4, 4, 4)
    for point in source.data.splines[0].points:
        point.radius = 0.5
    add_modifier(thickness=0.2, corner_radius=1)
    x, y, z = 4 * evaluated_mesh(source).vertices.T
    off_axis = np.hypot(np.maximum(x + 1, 0), np.minimum(y - 1, 0)) - 1
    assert_allclose(np.hypot(off_axis, z), 0.1, atol=1e-4)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="nodes can warn since 4.3")
@pytest.mark.parametrize(
    ("points", "radius", "message"),
    [(ELBOW, 1, ""), (ELBOW, 0, ""), (ELBOW, 5, "No room"), (ELBOW[:2], 1, "")],
)
def test_the_modifier_says_where_a_bend_has_no_room(points, radius, message):
    add_poly(points)
    modifier = add_modifier(corner_radius=radius)
    bpy.context.view_layer.update()
    said = [warning.message[: len("No room")] for warning in modifier.node_warnings]
    assert said == ([message] if message else [])


def test_text_keeps_its_form():
    bpy.ops.object.text_add()
    text = bpy.context.active_object
    text.data.fill_mode, text.data.resolution_u = "NONE", 16
    drawn = np.array([vertex.co for vertex in text.to_mesh().vertices])
    add_modifier(kind="DETECT", tangents="AUTO")
    found = np.vstack([points for (points,) in evaluated_splines(text)])
    assert np.linalg.norm(found[:, None] - drawn, axis=2).min(axis=0).max() < 1e-5


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"slack": 0.2, "surface": "Body", "surface_offset": 1}, "Slack, Surface."),
        ({"detail": "COUNT", "count": 7, "simplify": 0.1}, "Detail: Count, Simplify."),
        ({"levels": 13, "scheme": "HB_LR", "order": 20}, "Levels above 12, Order above 16."),
        ({"kind": "SMOOTH"}, "Read As: Guess, No Corners."),
        ({"output": "BEZIER", "smooth_corners": True}, "Output: Bézier, Smooth Handles."),
    ],
)
def test_what_the_modifier_leaves_out_is_named(settings, named):
    assert f"leaves out {named}" in left_out(Settings(**BEST | settings))


def test_nothing_is_left_out_of_a_curve_a_cable_or_a_pipe():
    assert [left_out(job_settings(job)) for job in ("CURVE", "CABLE", "PIPE")] == [""] * 3
    assert not left_out(Settings(use_corner_angle=True, corner_angle=math.radians(50)))


def test_an_uneven_scale_and_loose_outlines_are_pointed_out(capfd):
    source = add_poly(ELBOW[1:], to=add_poly(ELBOW[:2]))
    source.scale.y = 2
    add_modifier(kind="OUTLINE", thickness=0.1)
    said = printed(capfd)
    assert "uneven scale" in said
    assert "does not join" in said


def test_a_curve_that_differs_from_that_of_refine_is_pointed_out_with_the_distance(capfd):
    """A decagon's first chord is halved, which only Refine sees through."""
    corners = 5 * direction(np.arange(10) * np.pi / 5)
    source = add_poly(np.insert(corners, 1, corners[:2].mean(axis=0), axis=0), closed=True)
    source.scale = (2, 2, 2)
    ((found, expected),) = both(source, kind="OUTLINE", levels=5)
    miss = 2 * distance_to_polyline(found, expected, closed=True).max()
    (said,) = re.findall(r"is up to ([\d.]+) m from", printed(capfd))
    assert float(said) == pytest.approx(miss, rel=0.02)


def test_a_pipe_like_that_of_refine_gets_no_warning_and_the_trial_leaves_nothing(capfd):
    source = add_poly(np.add(ELBOW, 9), to=add_poly(ELBOW))
    source.data.bevel_depth, groups = 0.1, len(bpy.data.node_groups)
    add_modifier(kind="OUTLINE", thickness=0.1, corner_radius=1)
    assert "Warning" not in printed(capfd)
    assert (list(bpy.data.objects), source.data.users) == ([source], 1)
    assert len(bpy.data.node_groups) == groups


def test_an_outline_that_cannot_be_tried_is_pointed_out(capfd):
    add_poly(ELBOW).shape_key_add()
    add_modifier(kind="OUTLINE")
    assert "may differ" in printed(capfd)
