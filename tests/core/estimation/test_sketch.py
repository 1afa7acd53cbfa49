"""The promise of a sketch: a small move of a point makes a small change."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from support.geometry import circle, grid_sketch


def drawn(points, closed=False):
    return core.refine(core.HermiteData.from_points(points, closed, "sketch"), 4).points


@pytest.mark.parametrize("seed", range(40))
def test_a_nudge_moves_a_sketch_on_the_grid_little(seed):
    rng = np.random.default_rng(seed)
    points = grid_sketch(rng)
    before = drawn(points)
    for number in range(len(points)):
        nudged = points.copy()
        nudged[number] += 0.002 * circle(rng.uniform(0, 7))[0]
        assert np.linalg.norm(drawn(nudged) - before, axis=1).max() <= 0.02


@pytest.mark.parametrize("unit", [100, 25.4, 1e-3])
def test_a_sketch_is_the_same_in_any_unit(unit):
    typed = np.array([(0, 0), (22, 17), (54, 43), (68, 6)])
    assert_allclose(drawn(typed / unit) * unit, drawn(typed), atol=1e-9)


@pytest.mark.parametrize("closed", [False, True])
def test_uneven_points_on_a_circle_give_that_circle(closed):
    points, _ = circle([0, 0.4, 1.7, 2.2, 3.9, 5.1])
    assert_allclose(np.linalg.norm(drawn(points, closed), axis=1), 1, atol=1e-9)


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (0, 4), (0, 6), (0, 9), (-3, 10)],
        [(2, 0), (5, 0), (6, 0), (8, 0), (9, 1), (12, 0), (15, 1)],
        [(2, 3), (5, 5), (3, 5), (2, 4), (3, 5), (6, 2)],
        [(2, 1), (1, 0), (-2, -2), (-1, -2), (-1, -5)],
    ],
    ids=["a row", "a row and a wave", "doubling back", "between two straights"],
)
def test_the_slightest_nudge_makes_no_jump(points):
    before, step = drawn(points), 1e-6
    for nudge in step * np.eye(np.size(points)):
        moved = drawn(points + nudge.reshape(-1, 2)) - before
        assert np.linalg.norm(moved, axis=1).max() <= 10 * step
