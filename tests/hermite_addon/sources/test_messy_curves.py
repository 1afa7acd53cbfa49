"""Corners, repeats and handles as they come from drawings, fonts and measurements."""

import bpy
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from support import shared_file
from support.geometry import circle, direction, distance_to_polyline, unit
from support.scene import (
    activate,
    add_bezier,
    add_curve,
    add_poly,
    edit,
    points_of,
    polyline_of,
    printed,
    refine,
    snapshot,
    values_of,
)

SCHEMES = ["IHB", "HB_LR"]
SQUARE = np.array([(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)], dtype=float)


def kinked(degrees):
    return add_bezier(
        [(-2, 1), (0, 0), (2, 1)],
        [(-0.5, 0.5), (-0.5, 0), (-0.5, -0.5)],
        [(0.5, -0.5), 0.5 * direction(np.radians(degrees)), (0.5, 0.5)],
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_handles_that_differ_make_a_corner(scheme):
    kinked(3)
    result = refine(scheme=scheme, output="BEZIER", levels=2)
    assert list(values_of(result, "handle_left_type")) == [
        *["ALIGNED"] * 4,
        "FREE",
        *["ALIGNED"] * 4,
    ]
    assert_array_equal(points_of(result)[4], [0, 0, 0])
    assert_allclose(unit(values_of(result, "handle_left")[4]), [-1, 0, 0], atol=1e-6)
    assert_allclose(
        unit(values_of(result, "handle_right")[4, :2]), direction(np.radians(3)), atol=1e-6
    )


@pytest.mark.parametrize(("degrees", "smooth"), [(0.5, False), (40, True), (180, True)])
def test_a_slight_or_smoothed_corner_takes_the_middle_direction(degrees, smooth):
    kinked(degrees)
    result = refine(output="BEZIER", levels=0, smooth_corners=smooth)
    assert set(values_of(result, "handle_left_type")) == {"ALIGNED"}
    leaving = unit(values_of(result, "handle_right")[1, :2])
    assert_allclose(leaving, direction(np.radians(degrees / 2)), atol=1e-6)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_vector_handles_give_straight_segments(scheme):
    add_bezier(SQUARE, "VECTOR", closed=True)
    assert_array_equal(points_of(refine(scheme=scheme, tolerance=1e-4)), SQUARE)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_vector_segment_stays_straight_where_it_runs_into_an_arc(scheme):
    source = add_bezier(
        [(-3, 0), (0, 0), (1, 1)], [(-1, 0), (-1, 0), (0, -1)], [(1, 0), (1, 0), (0, 1)]
    )
    start, joint, _ = source.data.splines[0].bezier_points
    start.handle_right_type = joint.handle_left_type = "VECTOR"
    points = points_of(refine(scheme=scheme))
    assert_array_equal(points[:17, 1], 0)
    assert_allclose(np.linalg.norm(points[16:] - (0, 1, 0), axis=1), 1, atol=1e-6)


def test_an_angle_makes_corners_where_there_are_no_handles():
    source = add_poly(SQUARE, closed=True)
    assert_array_equal(points_of(refine(corner_angle=np.radians(80), tolerance=1e-3)), SQUARE)
    activate(source)
    round_ = points_of(refine(corner_angle=np.radians(100)))
    assert_allclose(np.linalg.norm(round_ - (1, 1, 0), axis=1), np.sqrt(2), atol=1e-6)


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-4, 0), (10, 3e4)])
def test_without_a_handle_the_curve_leaves_towards_the_other_one(scale, shift):
    noise = np.spacing(np.float32(shift))
    points = np.array([(0, 0), (4, 0)]) * scale + shift
    add_bezier(points, [(0, 0), np.multiply((-1, 3), scale)], [(0, -noise), (0, 0)])
    result = refine(output="BEZIER", levels=0)
    leaving = unit(values_of(result, "handle_right")[0] - points_of(result)[0])
    assert_allclose(leaving, unit([1, 1, 0]), atol=1e-3)


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-4, 0), (10, 3e4)])
def test_repeats_merge_at_any_size(scale, shift):
    points = np.float32(SQUARE[[0, 0, 1, 1, 1, 2, 3, 0]] * scale + shift)
    points[3, 0] = np.nextafter(points[3, 0], np.float32(np.inf))
    add_poly(points, closed=True)
    result = points_of(refine(levels=2))
    assert len(result) == 16
    radii = np.linalg.norm(result - shift - (scale, scale, 0), axis=1)
    assert_allclose(radii, np.sqrt(2) * scale, rtol=1e-3)


def test_close_points_far_from_the_origin_are_no_repeats():
    add_poly([(30_000 + 0.004 * step, 0) for step in range(5)])
    assert len(points_of(refine(levels=0))) == 5


def test_merged_points_keep_their_outer_handles():
    add_bezier(
        [(-1, 1), (0, 0), (0, 0), (1, 1)],
        [(0, 1), (-1, 0), (0, 0), (-1, 0)],
        [(0, -1), (0, 0), (0, 1), (1, 0)],
    )
    points = points_of(refine())
    assert_allclose(np.linalg.norm(points[:17] - (0, 1, 0), axis=1), 1, atol=1e-6)
    assert_allclose(np.linalg.norm(points[16:] - (1, 0, 0), axis=1), 1, atol=1e-6)


def test_an_open_spline_that_ends_where_it_starts_stays_open():
    add_poly([(0, 0), (2, 1), (3, 0), (2, -1), (0, 0)])
    result = refine(scheme="HB_LR")
    assert not result.data.splines[0].use_cyclic_u
    assert_array_equal(points_of(result)[[0, -1]], 0)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("add", [add_poly, add_bezier])
def test_two_and_three_cyclic_points_give_a_loop(scheme, count, add):
    add(circle(np.arange(count) * 2 * np.pi / count)[0], closed=True)
    points = points_of(refine(scheme=scheme))
    assert_allclose(np.linalg.norm(points, axis=1), 1, atol=1e-6)
    assert_allclose(points.mean(axis=0), 0, atol=1e-6)


@pytest.mark.parametrize("sideways", [0, 0.01])
def test_a_pair_without_a_usable_curve_is_made_straight_and_named(capfd, sideways):
    source = add_poly([(5, 5)])
    backwards = np.array([(-1, sideways), (-1, -sideways)])
    add_bezier([(0, 0), (1, 0)], -backwards, backwards, to=source)
    add_poly(SQUARE, closed=True, to=source)
    result = refine(levels=1)
    assert_array_equal(points_of(result, 0), [(0, 0, 0), (0.5, 0, 0), (1, 0, 0)])
    assert len(points_of(result, 1)) == 8
    warnings = printed(capfd)
    assert "spline 1 points 0-1: made straight" in warnings
    assert "spline 0 point 0: skipped" in warnings


@pytest.mark.parametrize("icon", ["circle", "cloud", "heart", "phone", "settings", "star"])
def test_icons_stay_within_a_hundredth_of_their_size(icon):
    bpy.ops.import_curve.svg(filepath=str(shared_file(f"data/svg/{icon}.svg")))
    for source in list(bpy.data.objects):
        result = activate(source) and refine(levels=3)
        for number, spline in enumerate(source.data.splines):
            drawn, refined = polyline_of(source, number, 8), points_of(result, number)
            allowed = 0.01 * np.ptp(drawn, axis=0).max()
            assert distance_to_polyline(refined, drawn, spline.use_cyclic_u).max() < allowed
            assert distance_to_polyline(drawn, refined, spline.use_cyclic_u).max() < allowed


def test_every_curve_of_a_cam_file_is_refined_through_its_points():
    bpy.ops.wm.open_mainfile(filepath=str(shared_file("data/blend/intarsion_example.blend")))
    sources = [
        obj for obj in bpy.context.view_layer.objects if obj.type == "CURVE" and obj.visible_get()
    ]
    assert sources
    for source in sources:
        result = activate(source) and refine(levels=1)
        assert len(result.data.splines) == len(source.data.splines)
        for number in range(len(source.data.splines)):
            misses = distance_to_polyline(points_of(source, number), points_of(result, number))
            assert misses.max() < 1e-6


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 2**32))
def test_messy_splines_give_a_finite_curve_or_a_clear_report(seed):
    rng = np.random.default_rng(seed)
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    bpy.data.batch_remove(list(bpy.data.objects))
    source, scale, shift = add_curve(), 10 ** rng.uniform(-6, 6), rng.choice([0, 0, 1e4])

    def vectors(count):
        """From a small grid, so that repeats, reversals and zero handles are common."""
        jitter = rng.choice([0, 0, 1e-7, 1e-3, 1]) * rng.normal(size=(count, 3))
        return (rng.integers(-1, 2, (count, 3)) * rng.integers(0, 2, 3) + jitter) * scale

    for count in rng.integers(1, 8, rng.integers(1, 4)):
        points, closed = vectors(count) + shift, bool(rng.integers(2))
        match rng.integers(3):
            case 0:
                add_poly(points, closed, source, rng.choice(["POLY", "NURBS"]))
            case 1:
                add_bezier(points, rng.choice(["AUTO", "VECTOR"]), None, closed, source)
            case 2:
                add_bezier(points, vectors(count), vectors(count), closed, source)
    if rng.integers(3) == 0:
        edit(source, *(np.flatnonzero(rng.integers(0, 3, 8)) for _ in source.data.splines))
    options = {
        "scheme": rng.choice(SCHEMES),
        "order": int(rng.integers(1, 6)),
        "output": rng.choice(["POLY", "BEZIER"]),
        "tangents": rng.choice(["HANDLES", "HANDLES", "ESTIMATED"]),
        **{name: bool(rng.integers(2)) for name in ("join", "smooth_corners", "use_corner_angle")},
        **({"tolerance": scale / 100} if rng.integers(2) else {"levels": int(rng.integers(5))}),
    }

    before, refusal = snapshot(source), None
    try:
        result = refine(**options)
    except RuntimeError as error:
        refusal = str(error)
    assert snapshot(source) == before
    if refusal:
        assert any(
            cause in refusal for cause in ("two distinct", "two or more", "cannot be met")
        ), refusal
        assert list(bpy.data.objects) == [source]
    else:
        for number in range(len(result.data.splines)):
            assert np.isfinite(polyline_of(result, number, 2)).all()
