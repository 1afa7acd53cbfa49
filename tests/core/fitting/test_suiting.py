import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from hermite_curves.core.fitting.suiting import suited_tolerances
from hermite_curves.core.internal import Bundle, fit_bundle
from support.geometry import direction, rotation

T = np.linspace(0, 1, 600)
WAVE = np.c_[10 * T, np.sin(9 * T) + 0.5 * np.sin(17 * T)]
LINE = np.c_[10 * T, 0 * T]


def bundle(*curves, closed=False):
    return Bundle.join([core.HermiteData.from_points(each, closed, "auto") for each in curves])


def suited(points, closed=False):
    return suited_tolerances(bundle(points, closed=closed))[0]


def shaken(points, noise):
    return points + np.random.default_rng(0).normal(size=points.shape) * noise


def staircase(radius):
    """The outline of a disc of pixels, along their sides."""
    cells = np.round(radius * direction(np.linspace(0, 2 * np.pi, 4000)) + 0.3)
    both = np.stack([cells[:-1], np.c_[cells[1:, 0], cells[:-1, 1]]], axis=1).reshape(-1, 2)
    return both[(both != np.roll(both, 1, axis=0)).any(axis=1)]


def test_a_clean_curve_gives_up_a_two_hundredth_of_its_size():
    # A circle spreads as far as a line of √6 radii.
    assert_allclose(suited(direction(T[:-1] * 2 * np.pi), True), 6**0.5 / 200, rtol=1e-3)


@pytest.mark.parametrize("clean", [WAVE, LINE], ids=["wave", "line"])
@pytest.mark.parametrize("noise", [0.02, 0.06])
def test_noise_gets_about_four_deviations(clean, noise):
    assert 3.2 * noise < suited(shaken(clean, noise)) < 4.8 * noise


@pytest.mark.parametrize("radius", [12, 40, 90])
@pytest.mark.parametrize("turn", [0, 0.4])
def test_a_disc_of_pixels_comes_out_round(radius, turn):
    turned = staircase(radius) @ direction(np.array([turn, turn + np.pi / 2]))
    disc = bundle(turned * 0.013, closed=True)
    few = fit_bundle(disc, suited_tolerances(disc)).bundle
    assert few.layout.size <= 8
    assert not few.corners.size


def test_a_slow_mouse_gets_a_pixel():
    x = np.arange(60)
    assert 1 <= suited(np.c_[x, x // 12]) < 1.3


@pytest.mark.parametrize(
    "points",
    [
        [[0, 0], [3, 0], [3, 1], [1, 1], [1, 4], [0, 4]],
        np.vstack([np.c_[0:9, [0] * 9], np.c_[[9] * 9, 0:9], np.c_[9:0:-1, [9] * 9]]),
        direction(np.arange(48) * np.pi / 24) * np.tile([1, 0.8], 24)[:, None],
        direction(np.arange(50) * np.pi / 25)
        * (1 + np.cos(np.arange(50) * np.pi / 5) / 3)[:, None],
    ],
    ids=["typed", "subdivided", "star", "flower"],
)
def test_a_drawing_is_neither_noise_nor_pixels(points):
    assert suited(points, True) < 0.006 * np.linalg.norm(np.ptp(points, axis=0))


def test_a_long_thin_shape_keeps_its_ends():
    rule = bundle([[0, 0], [20, 0], [20, 0.06], [0, 0.06]], closed=True)
    assert suited_tolerances(rule)[0] < 0.06 / 4


def test_each_curve_is_judged_by_itself_in_any_unit():
    curves = WAVE, shaken(WAVE, 0.03), staircase(20), np.array([[0.0, 0], [1, 1]])
    scales = np.array([1e-3, 70, 0.3, 1])
    together = suited_tolerances(bundle(*map(np.multiply, curves, scales)))
    assert_allclose(together / scales, [suited(each) for each in curves], rtol=1e-6)


def test_the_plane_of_a_stroke_makes_no_difference():
    flat = shaken(WAVE, 0.03)
    tilted = np.pad(flat, [(0, 0), (0, 1)]) @ rotation(np.random.default_rng(1), 3)
    assert_allclose(suited(tilted), suited(flat))


@pytest.mark.parametrize("points", [WAVE, shaken(WAVE, 0.03), staircase(20)])
def test_moving_a_point_hardly_changes_the_tolerance(points):
    rng, before = np.random.default_rng(0), suited(points)
    for share in np.geomspace(1e-3, 3, 12):
        moved = points.copy()
        moved[rng.integers(len(points))] += share * before * rng.normal(size=2)
        assert_allclose(suited(moved), before, rtol=0.03)
