import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from hermite_curves import core
from support.geometry import circle, direction, rotation, unit

AVERAGES = st.sampled_from([core.bezier_average, core.lipovetsky_average])
WEIGHTS = st.floats(0, 1)


@st.composite
def pairs(draw, sigma=0.75 * np.pi):
    """A pair within the guarantee, anywhere in a space of 2 to 5 dimensions."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    dimension = draw(st.integers(2, 5))
    angles = draw(st.floats(0, sigma)) * direction(draw(st.floats(0, np.pi / 2)))
    v0, v1 = (np.r_[np.cos(a), np.sin(a) * unit(rng.normal(size=dimension - 1))] for a in angles)
    turn, p0 = rotation(rng, dimension), rng.normal(size=dimension)
    return p0, turn @ v0, p0 + draw(st.floats(0.1, 10)) * turn[:, 0], turn @ v1


@given(AVERAGES, pairs(), WEIGHTS)
def test_identity_on_the_limit_diagonal(average, pair, weight):
    p, v = pair[:2]
    for gap in (1e-2, 1e-4, 1e-6):
        point, tangent = average(p, v, p + gap * v, v, weight)
        assert np.linalg.norm(point - p) <= gap + 1e-14
        assert_allclose(tangent, v, atol=1e-8)


@given(AVERAGES, pairs(), WEIGHTS)
def test_symmetry_under_reversal(average, pair, weight):
    p0, v0, p1, v1 = pair
    point, tangent = average(p0, v0, p1, v1, weight)
    back_point, back_tangent = average(p1, -v1, p0, -v0, 1 - weight)
    assert_allclose(back_point, point, atol=1e-12)
    assert_allclose(back_tangent, -tangent, atol=1e-10)


@given(AVERAGES, pairs())
def test_ends_are_interpolated(average, pair):
    assert_allclose([*average(*pair, 0), *average(*pair, 1)], pair, atol=1e-13)


@given(AVERAGES, pairs(), WEIGHTS, st.floats(1e-3, 1e3))
def test_commutes_with_similarities(average, pair, weight, scale):
    p0, v0, p1, v1 = pair
    turn = rotation(np.random.default_rng(1), len(p0))
    point, tangent = average(*pair, weight)
    moved = average(scale * turn @ p0 + 3, turn @ v0, scale * turn @ p1 + 3, turn @ v1, weight)
    assert_allclose(moved[0], scale * turn @ point + 3, atol=1e-11 * scale)
    assert_allclose(moved[1], turn @ tangent, atol=1e-9)


@given(pairs())
def test_sigma_contracts(pair):
    data = core.HermiteData(pair[::2], pair[1::2])
    halves = core.diagnose(core.refine(data, 1)).sigma
    assert halves.max() <= np.sqrt(0.9) * core.diagnose(data).sigma[0] + 1e-13


@given(pairs(sigma=0.99 * np.pi / np.sqrt(2)))
def test_distances_contract_while_the_angles_sum_to_less_than_pi(pair):
    point, _ = core.bezier_average(*pair)
    assert np.linalg.norm(point - pair[::2], axis=1).max() < np.linalg.norm(pair[2] - pair[0])


@pytest.mark.parametrize("theta0", [0, 1e-9, 1e-5, 0.3, 2.5, np.pi - 1e-9, np.pi])
@pytest.mark.parametrize("theta1", [-2, 0.5, 1.5])
@pytest.mark.parametrize("weight", [0.2, 0.5])
def test_matches_the_trigonometric_definition_at_extreme_angles(theta0, theta1, weight):
    v0, v1, p1, t = direction(theta0), direction(theta1), np.array([1.0, 0]), weight
    alpha = 1 / (3 * np.cos((theta0 + abs(theta1)) / 4) ** 2)
    expected = 3 * t * (1 - t) * ((1 - t) * alpha * v0 + t * (p1 - alpha * v1)) + t**3 * p1
    assert_allclose(core.bezier_average([0, 0], v0, p1, v1, t)[0], expected, rtol=0, atol=1e-14)


def test_lipovetsky_misses_arcs_over_half_a_turn():
    (p0, p1), (v0, v1) = circle([-2, 2])
    assert_allclose(core.bezier_average(p0, v0, p1, v1)[0], [1, 0], atol=1e-14)
    assert core.lipovetsky_average(p0, v0, p1, v1)[0][0] < 0.5


def test_broadcasts_over_samples_and_weights():
    ends, weights = np.array([[1.0, 0], [2, 0], [4, 0]]), np.array([[0.25], [0.5]])
    points, tangents = core.bezier_average([0, 0], [5, 0], ends, [1, 0], weights)
    assert_allclose(points, weights[..., None] * ends)
    assert_allclose(tangents, np.broadcast_to([1, 0], (2, 3, 2)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 0], [1, 0], [0, 0], [1, 0]), "coincide"),
        (([0, 0], [-1, 0], [1, 0], [-1, 0]), "backwards"),
        (([0, 0], [1, 0], [1, 0], [-1, 0]), "backwards"),
        (([0, 0], [0, 0], [1, 0], [1, 0]), "v0 of sample 0 is zero"),
        (([0, np.nan], [1, 0], [1, 0], [1, 0]), "NaN"),
        (([0, 0], [1, 0], [1, 0, 0], [1, 0]), "shape"),
        ((0, 1, 1, 1), "shape"),
        (([0, 0], [1, 0], [[1, 0]] * 3, [[1, 0]] * 2), "broadcast"),
        (([0, 0], [1, 0], [1, 0], [1, 0], 1.5), "weight"),
        (([0, 0], [1, 0], [1, 0], [1, 0], np.nan), "weight"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(core.HermiteError, match=message):
        core.bezier_average(*arguments)
