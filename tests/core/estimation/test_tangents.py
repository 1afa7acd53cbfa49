import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline

from hermite_curves import core
from support.geometry import circle, direction, unit

from_points = core.HermiteData.from_points
METHODS = ["fair", "circle", "geodesic"]


@pytest.mark.parametrize("method", ["fair", "circle"])
@pytest.mark.parametrize("closed", [False, True])
def test_uneven_samples_of_a_circle_get_its_tangents(method, closed):
    points, tangents = circle([0, 0.3, 1.5, 2, 4, 5.5])
    assert_allclose(from_points(points, closed, method).tangents, tangents, atol=1e-12)


def test_geodesic_divides_the_turn_as_the_chords_divide_their_sum():
    data = from_points([[-1, 0], [0, 0], 3 * direction(0.8)], method="geodesic")
    assert_allclose(data.tangents[1], direction(0.2))


def test_fair_is_the_cubic_spline_on_flat_data():
    x = np.cumsum(np.random.default_rng(0).uniform(0.5, 2, 60))
    y = 1e-5 * np.sin(x)
    slopes = from_points(np.c_[x, y]).tangents[:, 1]
    assert_allclose(slopes[20:-20], CubicSpline(x, y)(x, 1)[20:-20], atol=1e-12)


@given(st.integers(0, 2**32), st.sampled_from(METHODS), st.booleans(), st.integers(2, 4))
def test_any_zigzag_stays_within_the_guarantee(seed, method, closed, dimension):
    rng = np.random.default_rng(seed)
    points = np.cumsum(rng.normal(size=(12, dimension)) * 10 ** rng.uniform(-2, 2, (12, 1)), axis=0)
    report = core.diagnose(from_points(points, closed, method))
    assert max(report.theta0.max(), report.theta1.max()) <= np.pi / 2 + 1e-7
    assert report.guaranteed.all()


@pytest.mark.parametrize("method", METHODS)
def test_dragging_a_point_across_the_limit_makes_no_jump(method):
    tangents = [
        from_points(
            [[-3, 1], [-2, 0], [0, 0], 0.3 * direction(turn), [1, 3]], method=method
        ).tangents
        for turn in np.linspace(0.5, 3, 250)
    ]
    assert np.abs(np.diff(tangents, axis=0)).max() < 0.03


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("end", [[2, 0, 0], [0, 0, 2], [1, 1, 1]])
def test_two_closed_points_make_a_circle(method, end):
    fine = core.refine(from_points([[0, 0, 0], end], True, method))
    centre = np.divide(end, 2)
    assert_allclose(np.linalg.norm(fine.points - centre, axis=1), np.linalg.norm(centre))
    assert_allclose(fine.points.mean(axis=0), centre, atol=1e-12)


def test_two_open_points_make_a_line():
    assert_allclose(from_points([[0, 0], [3, 4]]).tangents, [[0.6, 0.8]] * 2)


def test_sharp_turns_become_corners_between_exact_arcs():
    points, tangents = circle(np.linspace(0, np.pi, 7))
    data = from_points(points, closed=True, corner_angle=np.radians(60))
    assert_array_equal(np.flatnonzero(data.corners), [0, 6])
    assert_allclose(data.tangents, [*tangents[:-1], [1, 0]], atol=1e-12)
    assert_allclose(data.incoming, [[1, 0], *tangents[1:]], atol=1e-12)


def test_repeats_are_refused_or_merged():
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    points = (
        square[[0, 0, 1, 2, 2, 2, 3, 0]]
        + 1e-9 * np.arange(8)[:, None] * (np.arange(8) > 1)[:, None]
    )
    with pytest.raises(core.HermiteError, match="samples 0 and 1 coincide"):
        from_points(points, closed=True)
    data = from_points(points, closed=True, merge_repeats=True, corners=[4])
    assert_allclose(data.points, square, atol=1e-8)
    assert_array_equal(data.corners, [False, False, True, False])
    assert len(from_points(points, merge_repeats=True)) == 5
    with pytest.raises(core.HermiteError, match="too few points"):
        from_points([[1, 1]] * 3, closed=True, merge_repeats=True)


def test_a_path_that_turns_straight_back_gets_a_sideways_tangent():
    data = from_points([[0, 0], [2, 0], [1, 0]])
    assert_allclose(data.tangents[1] @ unit([1, 0]), 0, atol=1e-15)
    assert core.diagnose(data).guaranteed.all()


def test_an_unknown_method_is_named():
    with pytest.raises(core.HermiteError, match="'auto' or 'fair' or 'circle' or 'geodesic'"):
        from_points([[0, 0], [1, 0]], method="best")
