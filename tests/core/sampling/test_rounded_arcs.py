import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.internal import Bundle
from hermite_curves.core.sampling.rounded_arcs import restore_arcs
from support import FIXTURES
from support.geometry import direction
from support.outlines import off_the_plate, plate

ROWS = (FIXTURES / "holes.obj").read_text().splitlines()
HOLES = np.split(np.loadtxt([row[2:] for row in ROWS if row.startswith("v ")]), [28, 64])
TURN = direction(np.array([0.4, 0.4 + np.pi / 2]))
OVAL = np.round(direction(np.arange(90) * np.pi / 45) * [5, 3], 3)


def loop(points, method="auto", **options):
    return core.HermiteData.from_points(points, True, method, **options)


def as_arcs(curves, tolerance=2e-3):
    return core.refine_many(curves, tolerance=tolerance, segments="arcs")


@pytest.mark.parametrize("method", ["auto", "fair", "sketch"])
@pytest.mark.parametrize(("dtype", "scale"), [(np.float64, 1), (np.float32, 1), (np.float64, 1e-3)])
def test_holes_with_three_decimals_are_circles(method, dtype, scale):
    holes = as_arcs([loop((scale * hole).astype(dtype), method) for hole in HOLES], 2e-3 * scale)
    for hole, radius in zip(holes, (1.5, 2.5, 4), strict=True):
        assert len(hole) == 4
        assert_allclose(scale * core.curvature(hole), 1 / radius, rtol=3e-4)


def test_a_plate_is_four_lines_and_four_arcs():
    (result,) = as_arcs([loop(np.round(plate() @ TURN, 3))])
    assert len(result) == 8
    assert not result.corners.any()
    assert off_the_plate(core.refine(result).points @ TURN.T).max() < 2e-3


def test_corners_and_ends_stay():
    bow = np.round(4 * direction(np.linspace(0.2, 2.9, 25)), 3)
    half_disc, arc = as_arcs([loop(bow, corners=[0, 24]), core.HermiteData.from_points(bow)])
    assert half_disc.corners.tolist() == [True, True]
    assert_array_equal(arc.points, bow[[0, -1]])


def test_a_finer_tolerance_than_the_decimals_is_kept():
    hole = Bundle.of(loop(HOLES[0]))
    assert restore_arcs(hole, 1e-4) is hole
    assert restore_arcs(hole).layout.size == 4


def test_only_the_drawn_curves_change_and_all_keep_their_order():
    exact = direction(np.arange(20) * np.pi / 10)
    # Estimated as a cubic spline, the plate bulges, and that is no matter of decimals.
    others = [loop(OVAL), loop(exact), loop(np.round(plate() @ TURN, 3), "fair")]
    first, hole, *rest = restore_arcs(
        Bundle.join([others[0], loop(HOLES[0][:, :2]), *others[1:]])
    ).split()
    assert len(hole) == 4
    for after, before in zip([first, *rest], others, strict=True):
        assert_array_equal(after.points, before.points)


def test_attributes_keep_their_course():
    radii = 1 + np.minimum(np.arange(28), 28 - np.arange(28))
    (result,) = as_arcs([loop(HOLES[0], attributes={"radius": radii})])
    assert len(result) < 8
    assert np.ptp(result.attributes["radius"]) == 14
