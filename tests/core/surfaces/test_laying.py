"""Curves on surfaces that are known in closed form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from hermite_curves.core import HermiteData, HermiteError, refine_on_surface
from support.geometry import direction, distance_to_polyline, rotation, unit
from support.surfaces import (
    along,
    box,
    clearance,
    cylinder,
    figure,
    plane,
    rolled_up,
    slotted,
    sphere,
)

pytestmark = pytest.mark.filterwarnings("error")

WAVE = np.array([(0, 0), (1, 0.6), (2.2, 0.1), (3, -0.7), (4.4, 0.2), (5, 1.5)])
LOOP = np.array([(0, 0), (1.4, -0.3), (2, 0.8), (1, 1.1), (0.1, 1.4)])
HAIRPIN = np.array([(0, 0), (1, 0.1), (2, 0.2), (1.1, 0.55), (0, 1.2)])
CUBE = box(1, 1, 1)
OVER_EDGES = [(0.2, 0.1, 1), (1, 0.3, 0.2), (0.3, 1, -0.2), (-0.4, 0.3, -1)]


def sketch(points, closed=False, **options):
    return HermiteData.from_points(points, closed, "sketch", **options)


def polyline_length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def noted(data, closest, **options):
    notes = []
    return refine_on_surface(data, closest, report=notes.append, **options), notes


@pytest.mark.parametrize("height", [0, 0.2, 0.6, 0.9])
@pytest.mark.parametrize("angles", [np.arange(3) * 2 * np.pi / 3, [0, 1, 2.5, 3.3, 5]])
def test_points_on_a_circle_of_a_sphere_give_that_circle(height, angles):
    turn = rotation(np.random.default_rng(0), 3)
    points = np.c_[np.sqrt(1 - height**2) * direction(angles), np.full(len(angles), height)]
    fine = refine_on_surface(sketch(points @ turn, True), sphere).points @ turn.T
    assert_allclose(fine[:, 2], height, atol=2e-4)
    assert_allclose(np.linalg.norm(fine, axis=1), 1)


def test_two_points_give_a_great_circle_and_closed_the_least_circle_through_them():
    ends = unit([(1, 0, 0.3), (0, 1, 0.5)])
    assert_allclose(refine_on_surface(sketch(ends), sphere).points @ np.cross(*ends), 0, atol=1e-9)
    ring = refine_on_surface(sketch(ends, True), sphere).points
    assert_allclose(ring @ unit(ends.sum(axis=0)), ends[0] @ unit(ends.sum(axis=0)), atol=1e-3)


def test_points_a_third_of_the_way_round_give_a_helix():
    flat = np.outer(np.arange(5) * 2 * np.pi / 3, [1, 0.3])
    fine = refine_on_surface(sketch(rolled_up(flat)), cylinder)
    assert_allclose(fine.points, rolled_up(np.linspace(flat[0], flat[-1], 65)), atol=1e-9)


@pytest.mark.parametrize("method", ["sketch", "fair", "circle"])
@pytest.mark.parametrize(("points", "closed"), [(WAVE, False), (LOOP, True), (HAIRPIN, False)])
def test_on_a_cylinder_it_is_the_plane_curve_rolled_up(points, closed, method):
    flat = core.refine(HermiteData.from_points(points, closed, method))
    fine = refine_on_surface(HermiteData.from_points(rolled_up(points), closed, method), cylinder)
    assert_allclose(fine.points, rolled_up(flat.points), atol=2e-4)


def test_given_directions_are_followed_and_their_part_along_the_normal_is_not():
    tangents = direction([1.2, -0.4, 0.3, 0, 1, 2])
    around = rolled_up(np.add(WAVE, [np.pi / 2, 0])) * [1, 1, 0]
    in_space = tangents[:, :1] * around + tangents[:, 1:] * [0, 0, 1]
    normals = cylinder(rolled_up(WAVE))[1]
    lifted = HermiteData(rolled_up(WAVE) + 0.3 * normals, in_space + 0.5 * normals)
    fine = refine_on_surface(lifted, cylinder)
    assert_allclose(
        fine.points, rolled_up(core.refine(HermiteData(WAVE, tangents)).points), atol=2e-4
    )
    assert_allclose(fine.tangents[::16], in_space, atol=1e-9)


def test_a_direction_along_the_normal_is_left_to_the_estimate():
    data = HermiteData([(0, 0, 0), (1, 1, 0)], [(0, 0, 1), (0, 0, -1)])
    assert_allclose(refine_on_surface(data, plane, 1).points[1], (0.5, 0.5, 0))


@pytest.mark.parametrize(("points", "closed"), [(WAVE, False), (LOOP, True)])
def test_the_smoother_scheme_is_rolled_up_too(points, closed):
    flat = core.refine(sketch(points, closed), 7, order=3).points
    fine = refine_on_surface(sketch(rolled_up(points), closed), cylinder, order=3).points
    assert distance_to_polyline(fine, rolled_up(flat), closed).max() < 1e-3
    assert distance_to_polyline(rolled_up(points), fine, closed).max() > 3e-3


def test_corners_and_attributes_are_kept():
    options = {"corners": [2], "attributes": {"radius": np.arange(6.0), "colour": np.eye(6, 3)}}
    flat = core.refine(sketch(WAVE, **options))
    fine = refine_on_surface(sketch(rolled_up(WAVE), **options), cylinder)
    assert_allclose(fine.points, rolled_up(flat.points), atol=2e-4)
    assert fine.corners.tolist() == flat.corners.tolist()
    for name, values in flat.attributes.items():
        assert_allclose(fine.attributes[name], values, atol=1e-12)


@pytest.mark.parametrize("levels", [3, 4, 6])
def test_each_level_doubles_the_points_on_an_even_surface(levels):
    assert len(refine_on_surface(sketch(rolled_up(WAVE)), cylinder, levels)) == 5 * 2**levels + 1


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3])
def test_a_tolerance_is_kept_with_few_points(tolerance):
    ideal = rolled_up(core.refine(sketch(WAVE), 7).points)
    fine = refine_on_surface(sketch(rolled_up(WAVE)), cylinder, tolerance=tolerance)
    assert tolerance / 3 < distance_to_polyline(ideal, fine.points).max() < tolerance


def test_a_count_or_a_spacing_gives_even_steps():
    data = sketch(rolled_up(WAVE))
    for options, detail in (({"count": 100}, 100), ({"spacing": 0.05}, None)):
        fine, flat = (
            refine_on_surface(data, cylinder, **options),
            core.refine(sketch(WAVE), **options),
        )
        assert len(fine) == (detail or len(flat))
        assert_allclose(fine.points, rolled_up(flat.points), atol=1e-3)


@pytest.mark.parametrize("offset", [0.25, -0.25])
def test_an_offset_gives_the_curve_of_the_parallel_surface(offset):
    points = unit([(1, 0, 0), (0.5, 1, 0.4), (-0.5, 1, 0), (-1, 0, 0.6)])
    fine = refine_on_surface(sketch(points), sphere, offset=offset).points
    assert_allclose(
        fine, (1 + offset) * refine_on_surface(sketch(points), sphere).points, atol=3e-4
    )


def test_over_an_edge_two_points_give_the_straight_line_of_the_unfolded_box():
    fine = refine_on_surface(sketch([(0.2, -0.5, 1), (1, 0.6, 0.1)]), CUBE, tolerance=1e-4).points
    assert_allclose(polyline_length(fine), np.hypot(0.8 + 0.9, 1.1), atol=1e-3)


@pytest.mark.parametrize(
    ("options", "most"),
    [({}, 6e-3), ({"levels": 0}, 0.02), ({"tolerance": 1e-3}, 1e-3), ({"order": 3}, 6e-3)],
)
def test_it_goes_round_edges(options, most):
    assert clearance(refine_on_surface(sketch(OVER_EDGES), CUBE, **options).points, CUBE) < most


def test_an_offset_is_kept_round_edges():
    fine = along(refine_on_surface(sketch(OVER_EDGES), CUBE, offset=0.1, tolerance=1e-3).points)
    assert_allclose(np.linalg.norm(fine - CUBE(fine)[0], axis=1), 0.1, atol=1e-3)


@pytest.mark.parametrize("thickness", [0.1, 0.004])
def test_it_goes_round_a_thin_wall_and_not_through_it(thickness):
    ends = [(0.3, -0.1, thickness / 2), (0.4, 0.2, -thickness / 2)]
    fine = refine_on_surface(sketch(ends), box(1, 1.5, thickness / 2)).points
    assert_allclose(polyline_length(fine), np.hypot(1.3 + thickness, 0.3), rtol=0.01)


def test_it_keeps_out_of_a_hole():
    def with_hole(points):
        flat, normals = plane(points)
        return unit(flat) * np.maximum(np.linalg.norm(flat, axis=1), 0.5)[:, None], normals

    fine, _ = noted(sketch([(-1.5, 0.1, 0), (1.5, 0.1, 0)]), with_hole)
    assert clearance(fine.points, with_hole) < 0.01


@pytest.mark.parametrize("start", [0, 0.3, -0.7])
def test_it_goes_round_a_slot_in_a_sheet_nearly_as_a_taut_string(start):
    fine, _ = noted(sketch([(-1, start, 0), (1, 0, 0)]), slotted)
    taut = np.hypot(0.8, 1.5 - start) + 0.4 + np.hypot(0.8, 1.5)
    assert clearance(fine.points, slotted) < 0.005
    assert_allclose(polyline_length(fine.points), taut, rtol=0.06)


def test_pressed_against_a_rim_it_stays_smooth_at_its_points():
    def half_plane(points):
        flat, normals = plane(points)
        return np.maximum(flat, [-np.inf, 0, 0]), normals

    points = np.array([(0.5, 2.4, 0), (-1, 0.3, 0), (1.5, 0.3, 0), (1.5, 2, 0)])
    fine, notes = noted(sketch(points), half_plane)
    assert len(notes) == 1
    assert "samples 1 and 2, the curve does not settle" in notes[0]
    ways = unit(np.diff(fine.points, axis=0))
    for point in points[1:3]:
        at = np.linalg.norm(fine.points - point, axis=1).argmin()
        assert ways[at - 1] @ ways[at] > np.cos(np.radians(15))


def test_on_thin_limbs_it_does_not_crumple():
    rng, hand_to_hand = (
        np.random.default_rng(0),
        [(1.1, 0, -0.5), (0, -0.4, -0.3), (-0.8, 0.6, 0.9)],
    )
    for _ in range(6):
        fine, _ = noted(sketch(hand_to_hand + rng.normal(0, 0.1, (3, 3))), figure)
        assert polyline_length(fine.points) < 5.3  # By the shoulders, it is about 3.4.


def test_a_span_without_a_route_keeps_a_curve_and_is_named():
    def two_spheres(points):
        centres = np.sign(points[:, :1] + 1e-9) * [3, 0, 0]
        return centres + unit(points - centres), unit(points - centres)

    data = sketch([(-3, 1, 0), (-3, 0, 1), (3, 0, 1), (3, 1, 0)])
    fine, notes = noted(data, two_spheres)
    assert len(notes) == 1
    assert notes[0].startswith("between samples 1 and 2, no way over the surface")
    assert distance_to_polyline(data.points, fine.points).max() < 1e-9
    assert clearance(fine.points[:17], two_spheres) < 0.005
    with pytest.warns(UserWarning, match="no way over the surface") as caught:
        refine_on_surface(data, two_spheres)
    assert caught[0].filename == __file__


def test_the_work_is_bounded_on_a_surface_that_is_noise():
    rng, asked = np.random.default_rng(0), []

    def noise(points):
        asked.append(len(points))
        return points + rng.normal(0, 0.3, points.shape), rng.normal(size=points.shape)

    fine, notes = noted(sketch(OVER_EDGES), noise)
    assert notes
    assert np.isfinite(fine.points).all()
    assert sum(asked) < 500_000


def test_a_small_move_of_a_point_makes_a_small_change():
    before, points = None, np.array(OVER_EDGES)
    for _ in range(12):
        points[1] += (0, 0.01, 0.01)
        fine = refine_on_surface(sketch(points), CUBE).points
        assert before is None or distance_to_polyline(fine, before).max() < 0.03
        before = fine


@pytest.mark.parametrize(("scale", "shift"), [(1e-4, 0), (1e5, 0), (1, 1e4)])
def test_the_shape_depends_on_no_unit_or_origin(scale, shift):
    def moved(points):
        nearest, normals = CUBE((points - shift) / scale)
        return nearest * scale + shift, normals

    fine = refine_on_surface(sketch(np.multiply(OVER_EDGES, scale) + shift), moved).points
    expected = refine_on_surface(sketch(OVER_EDGES), CUBE).points
    assert_allclose((fine - shift) / scale, expected, atol=1e-6)


def test_points_above_one_place_become_one():
    fine = refine_on_surface(sketch([(0, 0, 1), (0, 0, 2), (1, 0, 2)]), plane, 1)
    assert_allclose(fine.points, [(0, 0, 0), (0.5, 0, 0), (1, 0, 0)])


@pytest.mark.parametrize(
    ("points", "closest", "options", "cause"),
    [
        (WAVE, plane, {}, "needs points in 3D, not 2D"),
        ([(0, 0, 1), (0, 0, 2)], plane, {}, "nearest to one place"),
        (OVER_EDGES, "sphere", {}, "closest must be a function"),
        (OVER_EDGES, lambda p: p, {}, "two arrays"),
        (OVER_EDGES, lambda p: (p, p[:1]), {}, "of shape"),
        (OVER_EDGES, lambda p: (p, 0 * p), {}, "no finite point and normal"),
        (OVER_EDGES, CUBE, {"offset": np.nan}, "offset"),
        (OVER_EDGES, CUBE, {"levels": 2, "count": 5}, "not both"),
        (OVER_EDGES, CUBE, {"levels": 30}, "limit"),
        (OVER_EDGES, CUBE, {"spacing": 1e-9}, "limit"),
        (OVER_EDGES, CUBE, {"report": []}, "report must be a function"),
        (np.c_[np.arange(10_002), np.zeros((10_002, 2))], plane, {}, "simplify the curve"),
    ],
)
def test_bad_input_is_named(points, closest, options, cause):
    with pytest.raises(HermiteError, match=cause):
        refine_on_surface(sketch(points), closest, **options)
