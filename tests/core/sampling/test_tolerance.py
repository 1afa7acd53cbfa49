import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.distance import distance_to_dense_polyline, hausdorff
from hermite_curves import core
from hermite_curves.core.sampling.deviation import chord_error
from support.geometry import circle, direction, ring, sample_bezier, unit, wander


def drawn(fine, segments, steps):
    """A polyline on the result as it is meant to be joined."""
    if segments == "cubics":
        return sample_bezier(fine.points, *core.bezier_handles(fine), fine.closed, steps)
    return sample_bezier(fine.points, fine.points, fine.points, fine.closed, 4)


@pytest.mark.parametrize("order", [1, 2, 3, 6])
@pytest.mark.parametrize("segments", ["lines", "cubics"])
@pytest.mark.parametrize("tolerance", [1e-1, 1e-2, 1e-4])
@pytest.mark.parametrize(("closed", "corners"), [(False, [1]), (True, []), (True, [2, 3])])
def test_the_result_and_the_limit_curve_stay_within_the_tolerance(
    order, segments, tolerance, closed, corners
):
    samples = (ring if closed else wander)(np.random.default_rng(order), 6, wobble=0.6)
    data = core.HermiteData(*samples, closed, corners=corners)
    limit = core.refine(data, 10, order=order).points
    fine = core.refine(data, tolerance=tolerance, order=order, segments=segments)
    result = drawn(fine, segments, 256)
    assert distance_to_dense_polyline(result, limit, closed).max() <= tolerance
    assert distance_to_dense_polyline(limit, result, closed).max() <= tolerance
    assert_array_equal(fine.points[fine.corners], data.points[corners])


def test_the_bound_on_the_chord_error_holds_at_all_angles():
    rng = np.random.default_rng(0)
    angles = rng.uniform(0, 3, (3000, 2)) * rng.choice([0.1, 1, 1], (3000, 1))
    sides = direction(rng.choice([0, np.pi, 1, 2], (3000, 2)))
    tangents = np.dstack([np.cos(angles), np.sin(angles)[..., None] * sides])
    chord = np.array([1.0, 0, 0])
    limits = core.refine_many([core.HermiteData([0 * chord, chord], v) for v in tangents], 7)
    points = np.array([limit.points for limit in limits])
    actual = np.linalg.norm(points - points[..., :1].clip(0, 1) * chord, axis=2).max(axis=1)
    bound = chord_error(np.tile(chord[:, None], 3000), tangents[:, 0].T, tangents[:, 1].T)
    assert (actual <= bound).all()


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-6])
def test_a_circle_takes_few_more_points_than_the_best_polygon(order, tolerance):
    data = core.HermiteData(*circle(np.arange(4) * np.pi / 2), closed=True)
    best = np.pi / np.arccos(1 - tolerance)
    assert best <= len(core.refine(data, tolerance=tolerance, order=order)) <= 2.4 * best


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_a_circle_takes_sixteen_cubics_at_a_millionth(order):
    data = core.HermiteData(*circle(np.arange(4) * np.pi / 2), closed=True)
    fine = core.refine(data, tolerance=1e-6, order=order, segments="cubics")
    assert len(fine) == 16
    assert_allclose(np.linalg.norm(drawn(fine, "cubics", 32), axis=1), 1, rtol=0, atol=1e-6)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("segments", ["lines", "cubics"])
def test_a_straight_segment_stays_two_points(order, segments):
    data = core.HermiteData([[-5, 0], [0, 0], [1, 1]], [[1, 0], [1, 0], [0, 1]], corners=[1])
    fine = core.refine(data, tolerance=1e-6, order=order, segments=segments)
    assert_array_equal(fine.points[:2], data.points[:2])
    assert len(fine) > 3


@pytest.mark.parametrize("order", [1, 3])
def test_attributes_keep_their_course_along_a_line(order):
    points = np.outer(np.arange(5), [1, 0])
    data = core.HermiteData(points, [[1, 0]] * 5, attributes={"radius": [1, 1, 3, 1, 1]})
    assert core.refine(data, tolerance=0.01, order=order).attributes["radius"].max() > 2


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(("tolerance", "message"), [(1e-20, "cannot be met"), (1e-13, "limit")])
def test_a_tolerance_out_of_reach_is_refused(order, tolerance, message):
    data = core.HermiteData(*circle(np.arange(4) * np.pi / 2), closed=True)
    with pytest.raises(core.HermiteError, match=message):
        core.refine(data, tolerance=tolerance, order=order, max_points=100_000)


def test_handles_have_the_length_that_draws_a_circle():
    points, tangents = circle(np.arange(4) * np.pi / 2)
    left, right = core.bezier_handles(core.HermiteData(points, tangents))
    kappa = 4 / 3 * np.tan(np.pi / 8)
    assert_allclose([points - left, right - points], [kappa * unit(tangents)] * 2, atol=1e-15)


@pytest.mark.parametrize(
    ("points", "tangents", "order", "tolerance"),
    [
        ([[0, 0], [0.133, -0.065]], [[0.88, -0.47], [-0.85, 0.53]], 1, 0.0025),
        ([[0, 0, 0], [0.12, 0.17, -2.89]], [[0.97, 0.22, 0.11], [0.13, 0.81, -0.57]], 2, 0.0155),
    ],
    ids=["a hook", "a lone steep pair"],
)
def test_cubics_keep_the_tolerance_on_steep_pairs(points, tangents, order, tolerance):
    data = core.HermiteData(points, tangents)
    result = drawn(
        core.refine(data, tolerance=tolerance, order=order, segments="cubics"), "cubics", 256
    )
    limit = core.refine(data, 11, order=order).points
    assert hausdorff(result, limit) <= tolerance


@pytest.mark.parametrize("order", [1, 3])
def test_cubics_need_few_points_on_the_way_too(order):
    data = core.HermiteData(*circle(np.arange(4) * np.pi / 2), closed=True)
    fine = core.refine(data, tolerance=1e-11, order=order, segments="cubics", max_points=5000)
    assert_allclose(np.linalg.norm(drawn(fine, "cubics", 8), axis=1), 1, rtol=0, atol=1e-11)


def test_a_hairpin_far_below_the_tolerance_is_not_resolved():
    data = core.HermiteData([[0, 0], [1, 0]], [[1, 0], [-1, 1e-5]])
    fine = core.refine(data, tolerance=1e-2, order=3, max_points=100_000)
    assert hausdorff(fine.points, core.refine(data, 12, order=3).points) <= 1e-2
