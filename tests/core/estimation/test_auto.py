import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from support import outlines
from support.geometry import circle, direction, distance_to_polyline, rotation, unit, wander
from support.outlines import arc


def auto(points, closed=False, **options):
    return core.HermiteData.from_points(points, closed, "auto", **options)


def curve(points, closed=False, levels=5):
    return core.refine(auto(points, closed), levels).points


def corners(points, closed=False):
    return np.flatnonzero(auto(points, closed).corners).tolist()


def sketch(rng, dimension=2):
    count = rng.integers(3, 9)
    steps = direction(np.cumsum(rng.uniform(-2, 2, count))) * rng.uniform(0.6, 3, (count, 1))
    return np.cumsum(np.c_[steps, rng.normal(0, 0.4, (count, dimension - 2))], axis=0)


def test_a_long_chord_between_bends_stays_straight():
    fine = curve([(-18, -8), (-10, -2.5), (0, 0), (800, 0), (810, -2.5), (818, -8)])
    assert np.abs(fine[64:97, 1]).max() < 0.2


@pytest.mark.parametrize("chords", [2, 3, 4, 24])
def test_a_plate_gets_its_true_arcs(chords):
    assert outlines.off_the_plate(curve(outlines.plate(chords), True)).max() < 1e-10
    assert corners(outlines.plate(chords), True) == []


@pytest.mark.parametrize("decimals", [2, 3, 4, 6])
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_rounded_files_are_still_recognised(decimals, kind):
    turn = rotation(np.random.default_rng(decimals), 2)
    points = (outlines.plate() @ turn).round(decimals).astype(kind)
    error = outlines.off_the_plate(curve(points, True) @ turn.T).max()
    assert error < 10.0**-decimals + 1e-5
    assert corners(points, True) == []


def test_a_plate_on_a_survey_grid_is_recognised():
    shift = np.array([512_345.678, 5_412_345.678])
    fine = curve((outlines.plate() + shift).round(3), True) - shift
    assert outlines.off_the_plate(fine).max() < 1e-3


@pytest.mark.parametrize("chords", [3, 6])
def test_a_slot_is_two_lines_and_two_arcs(chords):
    distances = distance_to_polyline(curve(outlines.slot(chords), True), [(0, 0), (40, 0)])
    assert_allclose(distances, 10, atol=1e-12)


@pytest.mark.parametrize(("stop", "chords"), [(180, 6), (180, 4), (180, 32), (90, 4), (270, 12)])
def test_a_disc_with_a_flat_has_two_corners(stop, chords):
    points = arc((0, 0), 1, 0, stop, chords)
    fine = curve(points, True)
    assert corners(points, True) == [0, chords]
    assert_allclose(np.linalg.norm(fine[: 32 * chords], axis=1), 1, atol=1e-12)
    assert distance_to_polyline(fine[32 * chords :], points[[0, -1]]).max() < 1e-12


def test_an_outline_with_one_fillet_keeps_all_its_corners():
    fillet = arc((30, 30), 10, 270, 180, 4)
    points = np.vstack([[(0, 0), (60, 0), (60, 20)], fillet, [(20, 70), (0, 70)]])
    assert corners(points, True) == [0, 1, 2, 8, 9]
    assert_allclose(np.ptp(curve(points, True), axis=0), [60, 70])


def test_a_drafted_outline_keeps_a_gentle_corner_between_its_long_sides():
    points = np.vstack([[(0, 0), (60, 0), (100, 8)], arc((90, 50), 10, 0, 90, 4), [(0, 60)]])
    assert corners(points, True) == [0, 1, 2, 8]


def test_an_outline_with_a_squared_end_keeps_its_corners():
    points = [(0, 0), (60, 0), (60, 20), (30, 25), (20, 70), (0, 70)]
    points = points @ rotation(np.random.default_rng(0), 3)[:2]
    assert distance_to_polyline(curve(points, True), points, closed=True).max() < 1e-12


def test_a_chamfered_plate_keeps_its_sides():
    points = [(5, 0), (95, 0), (100, 5), (100, 55), (95, 60), (5, 60), (0, 55), (0, 5)]
    assert distance_to_polyline(curve(points, True), points, closed=True).max() < 1e-12


def test_arcs_of_opposite_sense_meet_without_a_corner():
    points = np.vstack([arc((0, 1), 1, -180, -90, 4), arc((0, -1), 1, 90, 0, 4)[1:]])
    fine = curve(points)
    assert corners(points) == []
    assert_allclose(np.hypot(fine[:, 0], np.abs(fine[:, 1]) - 1), 1, atol=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_filleted_polygons_in_tilted_planes_come_back(seed):
    rng = np.random.default_rng(seed)
    polygon = outlines.random_polygon(rng)
    shares, chords = rng.uniform(0.03, 0.45, len(polygon)), rng.integers(3, 13, len(polygon))
    plane, shift = rotation(rng, 3)[:2], rng.uniform(-3, 3, 3)
    points = outlines.filleted(polygon, shares, chords) @ plane + shift
    truth = outlines.filleted(polygon, shares, [200] * len(polygon)) @ plane + shift
    fine = curve(points.astype(np.float32), True, levels=2)
    assert distance_to_polyline(fine, truth, closed=True).max() < 2e-5


@pytest.mark.parametrize(("dent", "share"), [(1e-3, 1e-4), (0.1, 0.4995)])
def test_fillets_that_nearly_vanish_or_nearly_touch_come_back(dent, share):
    polygon = np.array([(0, 0), (1, -dent), (2, 0), (2, 1), (0, 1)])
    shares = [0.2, share, max(share, 0.2), 0.2, 0.2]
    fine = curve(outlines.filleted(polygon, shares, [3] * 5).astype(np.float32), True, levels=2)
    truth = outlines.filleted(polygon, shares, [200] * 5)
    assert distance_to_polyline(fine, truth, closed=True).max() < 1e-5


def test_flats_stay_flat():
    points = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 2), (5, 2), (6, 2), (7, 2)]
    assert distance_to_polyline(curve(points), points).max() < 1e-14
    assert corners(points) == [3, 4]


def test_a_gentle_turn_beside_a_line_is_no_corner():
    points = [(0, 0), (1, 0), (2, 0), (4, 0.5), (6, 1.9)]
    assert corners(points) == []
    assert not curve(points)[:65, 1].any()


def test_a_wave_sampled_at_its_inflections_is_not_taken_for_lines():
    x = np.arange(9) * np.pi / 2
    fine = curve(np.c_[x, np.sin(x)])
    assert np.abs(fine[:, 1] - np.sin(fine[:, 0])).max() < 0.1


def test_a_speck_does_not_swing_the_line():
    assert np.abs(curve([(0, 0), (10, 0), (10, 0.01), (20, 0), (30, 0)])[:, 1]).max() <= 0.0101


@pytest.mark.parametrize("jitter", [0.003, 0.03, 0.3])
@pytest.mark.parametrize("seed", range(8))
def test_a_track_that_stands_still_stays_on_its_line(jitter, seed):
    x = np.r_[0:40:10, [40] * (2 + seed), 50:90:10]
    points = np.c_[x, 0 * x] + np.random.default_rng(seed).normal(0, jitter, (len(x), 2))
    assert np.abs(curve(points)[:, 1]).max() < 2 * np.abs(points[:, 1]).max()


@pytest.mark.parametrize("count", [4, 6, 8, 32])
@pytest.mark.parametrize("towards", [0, 1, 1.57, 3, 4.71])
def test_a_circle_whose_last_point_nearly_repeats_its_first(count, towards):
    points = arc((0, 0), 1, 0, 360, count)
    points[-1] += 1e-4 * direction(towards)
    assert_allclose(np.linalg.norm(curve(points, True), axis=1), 1, atol=1.5e-4)


@pytest.mark.parametrize("x", [[0, 10, 20, 10, 0], [0, 10, 3], [0, 10, 0], [0, 4, 10, 7, -5]])
def test_out_and_back_turns_at_a_corner(x):
    points = np.outer(x, [0.6, 0.8])
    assert corners(points) == [np.argmax(x)]
    assert np.abs(curve(points) @ [0.8, -0.6]).max() < 1e-12


def test_a_steep_wave_in_space_does_not_cross_itself_from_above():
    points = [(-3, 0, 0), (-2, 1.5, 1), (-0.5, -1, 2), (0.91, 2.98, 1.66), (2, -1, 1), (3, 0.5, 2)]
    x, y, _ = curve(points).T
    assert corners(points) == []
    for height in np.linspace(-0.9, 2.9, 20):
        crossings = x[np.flatnonzero(np.diff(y > height))]
        assert (np.diff(crossings) > 0).all()


def test_an_end_after_a_bend_stays_near_its_chord():
    points = np.array([(0, 0), (2, 0.1), (4, 0), (4.6, 0.6), (4.5, 4)])
    assert distance_to_polyline(curve(points)[96:], points[3:]).max() < 0.12 * 3.4


def test_one_turn_in_a_nearly_straight_run_is_a_corner():
    points = np.r_[np.c_[-5:0, [0] * 5], np.c_[[0] * 6, 0:6]]
    assert corners(points + np.random.default_rng(0).normal(0, 0.01, points.shape)) == [5]


@given(st.integers(0, 2**32), st.integers(4, 30), st.booleans(), st.integers(2, 5))
def test_uneven_circles_stay_exact(seed, count, closed, dimension):
    rng = np.random.default_rng(seed)
    gaps = np.cumsum(rng.uniform(1, 3 if count < 6 else 20, count))
    plane = rotation(rng, dimension)[:2]
    points, tangents = circle(2 * np.pi * gaps / gaps[-1])
    if np.diff(gaps, prepend=0).max() < gaps[-1] / 2:
        assert_allclose(auto(points @ plane, closed).tangents, tangents @ plane, atol=1e-9)


@pytest.mark.parametrize("degrees", [[0, 120, 240], [0, 90, 180, 270], [0, 30, 60, 90, 180, 270]])
@pytest.mark.parametrize("closed", [False, True])
def test_circles_of_few_points_stay_exact(degrees, closed):
    points, tangents = circle(np.radians(degrees))
    assert_allclose(auto(points, closed).tangents, tangents, atol=1e-12)


def test_two_points_make_a_line_or_a_circle():
    assert_allclose(auto([[0, 0], [3, 4]]).tangents, [[0.6, 0.8]] * 2)
    assert_allclose(np.linalg.norm(curve([[-1, 0], [1, 0]], True), axis=1), 1)


def test_sketches_stay_smooth():
    rng = np.random.default_rng(0)
    assert not any(corners(sketch(rng, 2 + number % 2)) for number in range(300))


@pytest.mark.parametrize("seed", range(12))
def test_a_sketch_does_not_jump_while_a_point_is_dragged(seed):
    rng = np.random.default_rng(seed)
    points = sketch(rng, 2 + seed % 2)
    drags = np.repeat(points[None], 600, axis=0)
    step = 0.004
    pull = unit(rng.normal(size=points.shape[1]))
    drags[:, rng.integers(len(points))] += np.outer(step * np.arange(-300, 300), pull)
    fine = [each.points for each in core.refine_many([auto(drag) for drag in drags], 3)]
    assert np.linalg.norm(np.diff(fine, axis=0), axis=2).max() < 12 * step


@given(st.integers(0, 2**32), st.booleans(), st.integers(2, 4))
def test_any_zigzag_stays_within_the_guarantee(seed, closed, dimension):
    rng = np.random.default_rng(seed)
    steps = rng.normal(size=(12, dimension)) * 10 ** rng.uniform(-2, 2, (12, 1))
    assert core.diagnose(auto(np.cumsum(steps, axis=0), closed)).guaranteed.all()


@given(st.integers(0, 2**32), st.booleans(), st.integers(2, 3))
def test_any_path_on_a_grid_stays_within_the_guarantee(seed, closed, dimension):
    points = np.random.default_rng(seed).integers(0, 4, (14, dimension))
    assert core.diagnose(auto(points, closed, merge_repeats=True)).guaranteed.all()


@given(st.integers(0, 2**32), st.booleans())
def test_it_commutes_with_similarities_and_reversal(seed, closed):
    rng = np.random.default_rng(seed)
    points, turn = wander(rng, 15)[0], rotation(rng, 3)
    data, image = auto(points, closed), auto(37 * points[::-1] @ turn + 5, closed)
    assert_allclose(-image.incoming[::-1], data.tangents @ turn, atol=1e-9)


def test_curves_estimated_together_are_the_same_as_alone():
    rng = np.random.default_rng(0)
    speck = [(0, 0), (10, 0), (10, 0.01), (20, 0), (30, 0)]
    given = [(outlines.plate(), True), (speck, False), ([(0, 0), (1, 1)], False)]
    given += [(sketch(rng) * 10.0**power, power > 0) for power in range(-3, 4)]
    together = core.refine_many([auto(*each) for each in given], 2)
    for fine, each in zip(together, given, strict=True):
        assert_allclose(fine.points, curve(*each, levels=2), rtol=1e-12)


def test_given_corners_are_kept_and_end_what_is_recognised():
    points, tangents = circle(np.radians(np.arange(0, 360, 30)))
    data = auto(points, True, corners=[5])
    assert_array_equal(np.flatnonzero(data.corners), [5])
    assert_allclose(data.tangents, tangents, atol=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_fillets_that_rounding_hides_do_not_bow_the_long_sides(seed):
    rng = np.random.default_rng(seed)
    polygon = outlines.random_polygon(rng)
    shares, chords = rng.uniform(0.05, 0.3, len(polygon)), rng.integers(3, 13, len(polygon))
    points = outlines.filleted(polygon, shares, chords).round(3)
    truth = outlines.filleted(polygon, shares, [50] * len(polygon))
    assert distance_to_polyline(curve(points, True, 2), truth, closed=True).max() < 3e-3
