import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import fsolve

from hermite_curves import core
from support.geometry import circle, direction, helix


def diagnose_pair(x, y):
    return core.diagnose(core.HermiteData([[0, 0], [1, 0]], direction(np.array([x, y]))))


def test_angles_of_arcs():
    report = core.diagnose(core.HermiteData(*circle([0, 1e-9, 2]), closed=True))
    halves = np.array([1e-9, 2 - 1e-9, 2 * np.pi - 2]) / 2
    assert_allclose([report.theta0, report.theta1], [halves, halves], atol=1e-9)
    assert_allclose(report.theta, [1e-9, 2, 2], rtol=1e-6)
    assert_allclose(report.sigma, np.sqrt(2) * halves, atol=1e-9)
    assert report.guaranteed.tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("x", "y", "admissible", "guaranteed"),
    [
        (0, 0, True, True),
        (np.pi / 2, -np.pi / 2, True, True),
        (0.4 * np.pi, 0.4 * np.pi, True, True),
        (0.75 * np.pi, 0, True, True),
        (0.76 * np.pi, 0, True, False),
        (np.pi, 1, True, False),
        (np.pi, np.pi, False, False),
        (0, np.pi, False, False),
    ],
)
def test_verdicts(x, y, admissible, guaranteed):
    report = diagnose_pair(x, y)
    assert (report.admissible[0], report.guaranteed[0]) == (admissible, guaranteed)
    assert report.regular[0] == admissible


def test_coincident_points_are_reported_without_nan():
    report = core.diagnose(core.HermiteData([[1, 1], [1, 1]], [[1, 0], [0, 1]]))
    assert not report.admissible[0]
    assert report.sigma[0] == 0


def test_a_cusp_is_admissible_but_not_regular():
    x = 2.0

    def velocity(unknowns):
        y, t = unknowns
        chord = 6 * t * (1 - t) * np.cos((x + abs(y)) / 4) ** 2 * direction(0)
        return chord + (3 * t - 1) * (t - 1) * direction(x) + t * (3 * t - 2) * direction(y)

    y, t = fsolve(velocity, [2.4, 0.8], xtol=1e-13)
    assert 0 < t < 1
    assert diagnose_pair(x, y).admissible[0]
    assert not diagnose_pair(x, y).regular[0]
    assert diagnose_pair(x, y + 1e-3).regular[0]


def test_curvature_and_length_of_a_circle():
    points, tangents = circle([0, 0.5, 2, 2.2])
    data = core.HermiteData(3 * points, tangents, closed=True)
    assert_allclose(core.curvature(data), 1 / 3)
    assert core.length(data) == pytest.approx(6 * np.pi)


def test_curvature_and_length_of_a_helix():
    t = np.cumsum(np.random.default_rng(0).uniform(0.005, 0.02, 500))
    data = core.HermiteData(*helix(t, pitch=0.5))
    assert_allclose(core.curvature(data), 1 / 1.25, rtol=1e-4)
    assert core.length(data) == pytest.approx(np.sqrt(1.25) * (t[-1] - t[0]), rel=1e-9)


def test_a_corner_is_no_curvature():
    square = core.HermiteData.from_points([[0, 0], [1, 0], [1, 1], [0, 1]], True, corner_angle=1)
    assert_allclose(core.curvature(core.refine(square, 2)), 0, atol=1e-15)
