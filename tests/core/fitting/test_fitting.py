import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.distance import distance_to_dense_polyline, rms
from hermite_curves import core
from hermite_curves.core.internal import Bundle, fit_bundle, round_bundle
from support import shared_file
from support.geometry import (
    circle,
    direction,
    distance_to_polyline,
    ring,
    rotation,
    sample_bezier,
    unit,
    wander,
)

from_points = core.HermiteData.from_points
methods = pytest.mark.parametrize("method", ["fair", "auto"])
AROUND = np.arange(500) * 2 * np.pi / 500
SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
STAR = direction(np.arange(10) * np.pi / 5) * np.tile([1, 0.45], 5)[:, None]


def wave(count):
    t = np.linspace(0, 1, count)
    return np.c_[10 * t, np.sin(9 * t) + 0.5 * np.sin(17 * t)]


def outline(corners, count):
    """So many points on each side of a closed polygon."""
    t = np.arange(count)[:, None, None] / count
    sides = corners + t * (np.roll(corners, -1, axis=0) - corners)
    return sides.swapaxes(0, 1).reshape(-1, corners.shape[1])


def shaken(points, noise, seed=0):
    return points + np.random.default_rng(seed).normal(size=points.shape) * noise


def pixels(points):
    points = np.round(points)
    return points[np.diff(points, axis=0, prepend=np.nan).any(axis=1)]


def distances(points, curve, tolerance):
    fine = core.refine(core.refine(curve, 5), tolerance=tolerance / 1000)
    return distance_to_dense_polyline(points, fine.points, fine.closed)


def fitted(data, tolerance):
    """The fit, checked for what holds of every fit."""
    few = core.fit(data, tolerance)
    assert len(few) <= len(data)
    assert few.closed == data.closed
    assert distances(data.points, few, tolerance).max() <= 1.001 * tolerance
    if not data.closed:
        assert_array_equal(few.points[[0, -1]], data.points[[0, -1]])
    return few


def is_straight(data):
    angles = core.diagnose(data)
    return np.maximum(angles.theta0, angles.theta1) < 1e-9


@pytest.mark.parametrize("tolerance", [0.3, 1e-2, 1e-4, 1e-6])
def test_a_smooth_curve_is_followed_both_ways_and_by_its_beziers(tolerance):
    few = fitted(from_points(wave(1000)), tolerance)
    # The error of a pair goes with its length to the fourth.
    assert len(few) < 5 * tolerance**-0.25
    assert not few.corners.any()
    truth = wave(100_000)
    assert distance_to_dense_polyline(core.refine(few).points, truth).max() < 1.1 * tolerance
    beziers = sample_bezier(few.points, *core.bezier_handles(few), False, steps=8)
    assert distance_to_dense_polyline(beziers, truth).max() < 1.1 * tolerance


@pytest.mark.parametrize("dimension", [2, 3, 6])
@pytest.mark.parametrize("shape", [wander, ring])
@pytest.mark.parametrize("tolerance", [1e-3, 0.05])
def test_sparse_data_keeps_its_shape_between_its_samples(shape, dimension, tolerance):
    data = core.HermiteData(*shape(np.random.default_rng(dimension), 12, dimension), shape is ring)
    few = fitted(data, tolerance)
    assert distances(core.refine(data).points, few, tolerance).max() < 1.3 * tolerance
    assert distances(core.refine(few).points, data, tolerance).max() < 1.3 * tolerance


@pytest.mark.parametrize("tolerance", [0.2, 0.6])
def test_a_track_takes_fewer_segments_than_blenders_draw_fit(tolerance):
    peers = pytest.importorskip("benchmarks.fitting_peers", reason="it needs bpy")
    points = np.loadtxt(shared_file("data/tracks/Norisring.csv"), delimiter=",")[:, :2]
    few = fitted(from_points(points, True), tolerance)
    errors = tolerance * np.geomspace(0.7, 1.5, 12)
    assert len(few) <= 0.85 * peers.fewest(peers.blender_draw, points, [tolerance], errors)[0]


@methods
@pytest.mark.parametrize("noise", [0.003, 0.01, 0.03])
def test_noise_below_the_tolerance_goes(noise, method):
    stroke, truth = shaken(wave(500), noise), wave(5000)
    few = fitted(from_points(stroke, method=method), 4 * noise)
    left = distance_to_dense_polyline(core.refine(few, count=500).points, truth)
    assert rms(left) < 0.4 * rms(distance_to_dense_polyline(stroke, truth))
    assert len(few) < 20
    assert not few.corners.any()


@pytest.mark.parametrize("seed", range(5))
def test_noise_puts_no_corner_into_tight_loops(seed):
    t = np.linspace(0, 1, 500)
    loops = np.c_[8 * t + 0.6 * np.cos(30 * t), np.sin(30 * t)]
    assert not fitted(from_points(shaken(loops, 0.015, seed)), 0.06).corners.any()


def test_noise_above_the_tolerance_is_followed():
    few = fitted(from_points(shaken(wave(200), 0.02)), 0.005)
    assert core.diagnose(few).guaranteed.all()


@methods
def test_a_noisy_circle_is_a_circle_of_the_same_size(method):
    few = fitted(from_points(shaken(direction(AROUND), 0.01), True, method), 0.04)
    assert len(few) == 4
    fine = core.refine(few)
    assert_allclose(np.linalg.norm(fine.points, axis=1).mean(), 1, atol=0.003)
    assert np.ptp(core.curvature(fine)) < 1e-9


@pytest.mark.parametrize("tolerance", [1e-9, 1e-3, 0.1])
@pytest.mark.parametrize("count", [4, 7, 500])
def test_an_uneven_tilted_circle_comes_back(count, tolerance):
    rng = np.random.default_rng(count)
    angles = (np.arange(count) + rng.uniform(0, 0.2 if count < 9 else 1, count)) * 2 * np.pi / count
    points = np.pad(direction(angles), [(0, 0), (0, 1)]) @ rotation(rng, 3)
    few = core.fit(from_points(points, True), tolerance)
    assert len(few) == 4
    assert_allclose(np.linalg.norm(core.refine(few).points, axis=1), 1, atol=1e-11)


@methods
@pytest.mark.parametrize("noise", [0, 0.01])
def test_a_line_takes_two_samples(noise, method):
    line = shaken(np.linspace([0, 0, 0], [10, 1, 2], 300), noise)
    few = fitted(from_points(line, method=method), 0.06)
    assert len(few) == 2
    assert is_straight(few).all()


@methods
@pytest.mark.parametrize("sampling", [{"levels": 4}, {"tolerance": 0.1}, {"count": 997}])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_a_plate_gets_its_lines_and_arcs_back(precision, sampling, method):
    sharp = from_points(SQUARE * [100, 60], True, corner_angle=0)
    plate = round_bundle(Bundle.of(sharp), 5).bundle.split()[0]
    points = core.refine(plate, **sampling).points.astype(precision)
    few = fitted(from_points(points, True, method), 0.05)
    assert len(few) == 8
    assert distances(core.refine(few).points, plate, 0.01).max() < 1e-4


@methods
@pytest.mark.parametrize("corners", [SQUARE, STAR])
@pytest.mark.parametrize(("noise", "tolerance"), [(0, 1e-7), (0, 0.02), (0.004, 0.02)])
def test_a_polygon_gets_its_corners_back(corners, noise, tolerance, method):
    points = np.roll(shaken(outline(corners, 80), noise), 33, axis=0)
    few = fitted(from_points(points, True, method), tolerance)
    assert len(few) == few.corners.sum() == len(corners)
    assert_allclose(few.points, corners, atol=4 * noise)
    assert is_straight(few).all()


def test_a_corner_between_two_points_is_found():
    few = fitted(from_points(outline(SQUARE, 1000)[5::13], True), 0.01)
    assert len(few) == few.corners.sum() == 4


def test_corners_between_curved_sides_are_found():
    t = AROUND
    y = 13 * np.cos(t) - 5 * np.cos(2 * t) - 2 * np.cos(3 * t) - np.cos(4 * t)
    few = fitted(from_points(np.c_[16 * np.sin(t) ** 3, y], True), 0.02)
    assert_allclose(few.points[few.corners], [[0, 5], [0, -17]], atol=0.02)
    assert len(few) < 16


def test_a_slight_corner_that_is_marked_stays():
    points, tangents = circle(np.linspace(0, 2, 5))
    incoming = tangents.copy()
    incoming[2] = direction(1.1 + np.pi / 2)
    few = fitted(core.HermiteData(points, tangents, incoming=incoming), 0.01)
    assert_array_equal(few.points[few.corners], points[[2]])


@pytest.mark.parametrize("options", [{}, {"method": "auto"}, {"corner_angle": 0}])
def test_a_staircase_of_pixels_has_no_corners(options):
    disc = pixels(80 * direction(np.linspace(0, 6.27, 4000)))
    few = fitted(from_points(disc, True, **options), 1)
    assert len(few) == 4
    assert not few.corners.any()


def test_a_turn_straight_back_is_a_corner():
    there_and_back = np.c_[np.r_[0:10:0.2, 10:3.9:-0.2], np.zeros(81)]
    few = fitted(from_points(there_and_back), 0.01)
    assert_allclose(few.points[:, 0], [0, 10, 4])


@methods
def test_standing_still_adds_nothing(method):
    walk = wave(100)
    pause = np.vstack([walk[:50], shaken(walk[[50] * 300], 0.003), walk[51:]])
    few = fitted(from_points(pause, method=method), 0.02)
    assert len(few) < 16
    assert distance_to_dense_polyline(core.refine(few).points, wave(5000)).max() < 0.04


def test_a_swing_that_only_the_estimate_made_goes():
    data = from_points([[0, 0], [10, 0], [10, 0.01], [20, 0], [30, 0]])
    assert np.abs(core.refine(data).points[:, 1]).max() > 4
    assert len(fitted(data, 0.1)) == 2


def test_a_bulge_that_was_drawn_beside_a_tiny_pair_stays():
    data = core.HermiteData([[0, 0], [0.01, 0.01], [10, 0]], [[1, 1], [1, 1], [1, 0]])
    assert distances(core.refine(data).points, fitted(data, 0.1), 0.1).max() < 0.12


def jumpy(seed):
    """A random walk, whose steps differ the more in length, the larger `seed % 3` is."""
    rng = np.random.default_rng(seed)
    steps = rng.normal(size=(20, 2)) * rng.lognormal(0, seed % 3, (20, 1))
    return np.cumsum(steps, axis=0)


@methods
@pytest.mark.parametrize("tolerance", [0.05, 0.4])
@pytest.mark.parametrize("seed", range(6))
def test_the_fit_keeps_to_the_curve_or_to_the_polyline(seed, tolerance, method):
    data = from_points(jumpy(seed), method=method)
    fine = core.refine(fitted(data, tolerance), 4).points
    off = distances(fine, data, 10 * tolerance), distance_to_polyline(fine, data.points)
    assert np.minimum(*off).max() < 1.6 * tolerance


def test_samples_do_not_huddle_in_a_tight_noisy_loop():
    t = np.linspace(0, 1, 220)
    loop = np.c_[78 * t + 19 * np.sin(7.5 * t - 0.6), 30 - 27 * np.cos(7.5 * t - 0.6)]
    few = fitted(from_points(shaken(loop, 0.5), method="auto"), 2)
    assert np.linalg.norm(np.diff(few.points, axis=0), axis=1).min() > 4


def test_attributes_keep_their_course_on_a_line():
    x = np.linspace(0, 1, 400)
    values = {"radius": np.sin(np.pi * x), "colour": np.c_[x, 1 - x]}
    few = fitted(from_points(np.c_[x, 0 * x], attributes=values), 0.01)
    assert len(few) < 12
    fine = core.refine(few)
    assert_allclose(fine.attributes["radius"], np.sin(np.pi * fine.points[:, 0]), atol=0.035)
    assert_allclose(fine.attributes["colour"][:, 0], fine.points[:, 0], atol=1e-9)


def test_noise_in_an_attribute_adds_no_samples():
    x = np.linspace(0, 1, 400)
    data = from_points(np.c_[x, 0 * x], attributes={"radius": shaken(1 + 0 * x, 0.05)})
    assert len(fitted(data, 0.01)) == 2


def test_many_curves_are_fitted_as_each_alone():
    curves = [
        from_points(shaken(wave(300), 0.004)),
        from_points([[0, 0], [1, 1]]),
        from_points(np.roll(outline(STAR, 20), 7, axis=0), True),
        from_points(shaken(direction(AROUND) * [3, 1], 0.002), True),
    ]
    bundle = Bundle.join(curves)
    together = fit_bundle(bundle, 0.02)
    for curve, few in zip(curves, together.bundle.split(), strict=True):
        assert_allclose(few.points, core.fit(curve, 0.02).points, atol=1e-6)
    assert_array_equal(bundle.layout.curve[together.origin], together.bundle.layout.curve)
    assert np.abs(bundle.points[:, together.origin] - together.bundle.points).max() < 0.15


@pytest.mark.parametrize(("scale", "shift"), [(1e-30, 0), (1e30, 0), (1, 5e6)])
def test_size_and_place_make_no_difference(scale, shift):
    few = core.fit(from_points(wave(300) * scale + shift), 0.01 * scale)
    fine = (core.refine(few, 7).points - shift) / scale
    assert distance_to_dense_polyline(wave(300), fine).max() < 0.0101
    assert len(few) < 16


def test_a_huge_tolerance_leaves_a_shape():
    few = core.fit(from_points(direction(AROUND), True), 1e100)
    assert_allclose(unit(few.points), few.points)


@pytest.mark.parametrize("tolerance", [0, -1, 1e-20, np.nan, np.inf, "1", None, True])
def test_a_bad_tolerance_is_named(tolerance):
    with pytest.raises(core.HermiteError, match="tolerance"):
        core.fit(from_points(SQUARE), tolerance)


def test_data_without_a_curve_is_refused():
    with pytest.raises(core.HermiteError, match="samples 0 and 1"):
        core.fit(core.HermiteData([[0, 0], [1, 0]], [[1, 0], [-1, 0]]), 0.1)


def test_the_straight_runs_of_a_mouse_end_in_no_corners():
    runs = np.repeat(direction(np.radians(np.arange(14) * 8)), [2] * 6 + [4, 4] + [2] * 6, axis=0)
    assert not fitted(from_points(runs.cumsum(axis=0), method="sketch"), 0.3).corners.any()


def test_a_sketch_keeps_a_slight_corner_between_long_sides():
    sides = np.repeat(direction(np.radians([0, 8])), 60, axis=0).cumsum(axis=0)
    few = fitted(from_points(sides, method="sketch"), 0.3)
    assert_allclose(few.points[few.corners], [[60, 0]], atol=1e-9)
