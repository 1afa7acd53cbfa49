"""Finding the shape, simplifying, rounding and spacing, as the Refine operator does them."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core, hermite_addon
from numpy.testing import assert_allclose

from support import outlines
from support.geometry import direction, distance_to_polyline
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_object,
    add_poly,
    evaluated_vertices,
    points_of,
    polyline_of,
    printed,
    refine,
)

PIPE = [(0, 0, 0), (4, 0, 0), (4, 3, 0), (4, 3, 5), (0, 3, 5)]
STRAIGHT = [(-18, -8), (-10, -2.5), (0, 0), (800, 0), (810, -2.5), (818, -8)]


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def gaps(points):
    return np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1)


@pytest.mark.parametrize("as_mesh", [False, True])
def test_auto_brings_a_plate_back_without_a_warning(as_mesh, capfd):
    points = np.c_[outlines.plate(), np.zeros(20)]
    if as_mesh:
        mesh = bpy.data.meshes.new("Plate")
        mesh.from_pydata(points.tolist(), [(i, (i + 1) % 20) for i in range(20)], [])
        add_object(mesh)
    else:
        add_poly(points, closed=True)
    assert outlines.off_the_plate(points_of(refine(tangents="AUTO"))).max() < 2e-5
    assert "Warning" not in printed(capfd)


@pytest.mark.parametrize(("points", "closed"), [(STRAIGHT, False), (outlines.plate(), True)])
def test_the_old_estimate_says_where_it_strays_and_names_auto(points, closed, capfd):
    add_poly(points, closed)
    refine()
    assert "of its size; set Tangents to Auto" in printed(capfd)


def test_one_straying_spline_is_found_among_many(capfd):
    source = add_poly(WAVE)
    for row in range(600):
        add_poly([(0, row), (1, row + 0.02), (2, row), (3, row + 0.02)], to=source)
    add_poly(STRAIGHT, to=source)
    refine(levels=0)
    assert "spline 601 point" in printed(capfd)


def test_a_rectangle_that_becomes_round_names_the_setting_that_keeps_it(capfd):
    source = add_poly([(0, 0), (10, 0), (10, 6), (0, 6)], closed=True)
    refine(tangents="AUTO")
    assert "by 28% of its size; to keep its corners, choose Outline" in printed(capfd)
    activate(source)
    refine(tangents="AUTO", kind="OUTLINE")
    assert "Warning" not in printed(capfd)


@pytest.mark.parametrize("add", [add_circle, lambda: add_bezier(WAVE), lambda: add_poly(WAVE)])
@pytest.mark.parametrize("scheme", ["IHB", "HB_LR"])
def test_ordinary_sketches_get_no_warning(add, scheme, capfd):
    add()
    refine(tangents="AUTO", scheme=scheme)
    assert "Warning" not in printed(capfd)


def test_smoothest_keeps_a_long_straight_straight():
    add_poly(STRAIGHT)
    fine = points_of(refine(tangents="AUTO", scheme="HB_LR"))
    assert np.abs(fine[(fine[:, 0] > 0) & (fine[:, 0] < 800), 1]).max() < 1


@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 2, 2), (1, 3, 0.5), (-1, 1, 1)])
def test_one_radius_makes_a_pipe_in_the_world(scale):
    add_poly(PIPE).scale = scale
    fine = evaluated_vertices(refine(corner_radius=0.5, levels=7))
    saved = 3 * 0.5 * (2 - np.pi / 2)
    assert_allclose(length(fine), length(np.multiply(PIPE, scale)) - saved, atol=1e-4)


def test_a_live_pipe_stays_one_while_a_point_is_dragged():
    source = add_poly(PIPE)
    result = refine(corner_radius=0.2, live=True)
    for height in (2.0, 0.5, 0.1):  # The first turn gets gentle.
        source.data.splines[0].points[2].co = (8, height, 0, 1)
        bpy.context.view_layer.update()
        assert distance_to_polyline(points_of(result), points_of(source)).max() < 0.2
        assert np.abs(points_of(result)[points_of(result)[:, 0] < 3.7][:8, 1:]).max() < 1e-6


def test_a_radius_rounds_a_hexagon_and_leaves_fillets_alone():
    add_poly(direction(np.arange(6) * np.pi / 3), closed=True)
    assert_allclose(np.ptp(points_of(refine(corner_radius=0.1))[:, 1]), 3**0.5, atol=1e-6)
    add_poly(outlines.plate(), closed=True)
    assert outlines.off_the_plate(points_of(refine(corner_radius=1))).max() < 2e-5


def test_a_corner_without_room_is_named(capfd):
    add_poly([(0, 0), (9, 0), (9, 1), (0, 1), (0, 9)])
    refine(corner_radius=2)
    said = printed(capfd)
    assert "point 1, spline 0 point 2: no room for the bend radius; it shrinks to 0.5 m" in said


def shaky_stroke():
    x = np.linspace(0, 6, 300)
    line = np.c_[x, np.sin(x), 0 * x]
    return add_poly(line + np.random.default_rng(0).normal(0, 0.01, line.shape)), line


@pytest.mark.parametrize("scale", [1, 10])
def test_a_shaky_stroke_becomes_a_small_bezier_curve(scale):
    source, line = shaky_stroke()
    source.scale = [scale] * 3
    result = refine(simplify=0.05 * scale, output="BEZIER", levels=0)
    assert len(points_of(result)) <= 6
    assert distance_to_polyline(points_of(source), polyline_of(result)).max() < 0.051
    assert distance_to_polyline(polyline_of(result), line).mean() < 0.01


def test_a_live_result_is_simplified_again_and_exports_as_it_is(tmp_path):
    source, _ = shaky_stroke()
    result = refine(simplify=0.05, count=20, live=True)
    source.data.splines[0].points[-1].co.x += 0.5
    bpy.context.view_layer.update()
    assert_allclose(points_of(result)[-1], points_of(source)[-1])
    bpy.ops.hermite.export_points(filepath=str(tmp_path / "stroke.csv"))
    assert_allclose(
        core.read_points(tmp_path / "stroke.csv")[0].points, points_of(result), atol=1e-6
    )


def test_a_circle_gets_any_number_of_sides():
    add_circle()
    assert_allclose(gaps(points_of(refine(count=7))), 2 * np.sin(np.pi / 7), atol=1e-6)


@pytest.mark.parametrize("scale", [(3, 3, 3), (3, 1, 1)])
def test_spacing_is_even_in_the_world(scale):
    add_circle().scale = scale
    fine = evaluated_vertices(refine(spacing=0.02))
    assert_allclose(gaps(fine), 0.02, rtol=2e-3)
    assert_allclose(np.linalg.norm(fine / scale, axis=1), 1, atol=1e-5)


@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
def test_lines_and_arcs_stay_within_the_tolerance(output):
    source = add_bezier(WAVE)
    ideal = core.refine(hermite_addon.from_object(source)[0], 7).points
    result = refine(segments="ARCS", tolerance=0.01, output=output)
    assert distance_to_polyline(polyline_of(result, steps=4), ideal).max() < 0.01


@pytest.mark.parametrize("size", [0.005, 1, 3000])
def test_a_suited_tolerance_keeps_a_circle_round_at_any_size(size):
    add_circle(radius=size)
    result = refine(detail="TOLERANCE", suit_size=True)
    assert 48 <= len(points_of(result)) <= 128
    assert 5e-4 * size < result.hermite.tolerance < 2e-3 * size


def test_a_result_suits_its_tolerance_once_when_asked_later():
    add_circle(radius=100)
    result = refine(tolerance=20)
    result.hermite.suit_size = True
    assert 48 <= len(points_of(result)) <= 128
    assert (result.hermite.suit_size, result.hermite.tolerance) == (False, pytest.approx(0.1))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"count": 1}, "Count must be 2 or more"),
        ({"count": 10**8}, "limit of 10,000,000; lower the count"),
        ({"spacing": 0}, "Spacing must be a positive length"),
        ({"spacing": 1e-9}, "limit of 10,000,000; raise the spacing"),
        ({"count": 5, "spacing": 1}, "a count or a spacing, not both"),
        ({"corner_radius": np.nan}, "Corner_radius must be a positive length"),
    ],
)
def test_a_bad_value_is_named_and_nothing_is_made(settings, cause):
    add_poly(PIPE)
    before = len(bpy.data.objects)
    with pytest.raises(RuntimeError, match=cause):
        refine(**settings)
    assert len(bpy.data.objects) == before


@pytest.mark.parametrize(
    ("quick", "slow"),
    [
        ({"levels": 6}, {"levels": 18}),
        ({"detail": "COUNT", "count": 1000}, {"detail": "COUNT", "count": 10**6}),
        ({"detail": "SPACING", "spacing": 10}, {"detail": "SPACING", "spacing": 0.01}),
        ({"detail": "TOLERANCE", "tolerance": 0.1}, {"detail": "TOLERANCE", "tolerance": 1e-9}),
    ],
)
def test_a_small_source_with_a_large_result_is_expected_to_be_slow(quick, slow):
    shape = hermite_addon.sources.read_source(add_poly(WAVE), None)
    world = np.diag([1000.0, 1000, 1000, 1])
    for options, expected in ((quick, False), (slow, True)):
        refinement = hermite_addon.pipeline.refinements.Refinement.of(
            shape, hermite_addon.settings.Settings(**options)
        )
        assert refinement.is_slow(world) == expected


def test_bends_leave_no_piece_too_short_for_float32():
    # Two bends all but use up the side between them, and the last turn is next to none.
    side = 2 + 1e-6
    source = add_poly([(100, 0), (104, 0), (104, side), (100, side), (95, side + 7e-4)])
    settings = hermite_addon.settings.Settings(
        corner_radius=1, use_corner_angle=True, corner_angle=0
    )
    refinement = hermite_addon.pipeline.refinements.Refinement.of(
        hermite_addon.sources.read_source(source, None), settings
    )
    assert (
        np.linalg.norm(np.diff(refinement.prepared(np.eye(4)).bundle.points), axis=0).min() > 1e-3
    )
    assert refinement.notes(np.eye(4)) == []
