"""`hang`, against the catenary in closed form and lengths that are summed from chords."""

from itertools import pairwise

import numpy as np
import pytest

from hermite_curves.core import HermiteData, HermiteError, hang, refine
from hermite_curves.core.bundle import Bundle
from hermite_curves.core.hanging.slack import hang_bundle
from support.geometry import distance_to_polyline, rotation, unit, wander

UP, DOWN, EAST = (0, 0, 1), (0, 0, -1), (1, 0, 0)
SPANS = {
    "level": HermiteData.from_points([(0, 0, 0), EAST]),
    "upright": HermiteData.from_points([(0, 0, 0), UP]),
    "upright and held": HermiteData([(0, 0, 0), DOWN], [DOWN, DOWN]),
    "upright, of three": HermiteData.from_points([DOWN, (0, 0, 0), UP]),
    "two sockets in a wall": HermiteData([(0, 0, 0), DOWN], [EAST, (-1, 0, 0)]),
    "arch": HermiteData([(0, 0, 0), EAST], [UP, DOWN]),
    "valley": HermiteData.from_points([(0, 3), (2, 0), (4, 3)]),
    "ring": HermiteData.from_points([(0, 0), (1, 0), (1, 1), (0, 1)], closed=True),
    "there and back": HermiteData.from_points([(0, 0), (1, 0)], closed=True),
}


def line_of(data, levels=2):
    return refine(data, levels).points


def summed(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def random_pairs(count):
    """Half of them lie in an upright plane, where a cable cannot step aside."""
    rows = np.random.default_rng(0).normal(size=(count, 3, 3))
    rows[::2, :, 1] = 0
    return [HermiteData([(0, 0, 0), chord], directions) for chord, *directions in unit(rows)]


@pytest.mark.parametrize("dimension", [2, 3, 4])
@pytest.mark.parametrize(
    ("start", "end"), [(-0.01, 0.01), (-1, 1), (0.5, 2), (-4, 2), (-4.5, 4.5), (-5, 7), (-9, 8.5)]
)
def test_two_points_give_the_catenary(start, end, dimension):
    x = np.linspace(start, end, 4001)
    forwards = rotation(np.random.default_rng(1), dimension - 1)[0]
    chain = np.c_[x[:, None] * forwards, np.cosh(x)]
    span = np.linalg.norm(chain[-1] - chain[0])
    slack = (np.sinh(end) - np.sinh(start)) / span - 1
    hung = line_of(hang(HermiteData.from_points(chain[[0, -1]]), slack))
    assert distance_to_polyline(hung, chain[::4]).max() < 1e-3 * span
    assert distance_to_polyline(chain[::20], hung).max() < 1e-3 * span


@pytest.mark.parametrize("slack", [0.02, 0.4, 3, 10])
def test_an_upright_chain_hangs_below_its_lower_end_by_half_the_slack(slack):
    hung = line_of(hang(SPANS["upright"], slack))
    assert hung[:, 2].min() == pytest.approx(-slack / 2, abs=0.005)
    assert summed(hung) == pytest.approx(1 + slack, rel=0.002)
    assert np.abs(hung[:, :2]).max() < 0.005


@pytest.mark.parametrize("slack", [0.001, 0.04, 0.2, 1, 10])
def test_any_directions_are_kept_and_the_length_is_right(slack):
    pairs = random_pairs(60)
    for pair, hung in zip(pairs, hang_bundle(Bundle.join(pairs), slack).split(), strict=True):
        assert np.array_equal(hung.points[[0, -1]], pair.points)
        assert np.array_equal(hung.tangents[[0, -1]], pair.tangents)
        longer = summed(line_of(hung, 3)) / summed(line_of(pair, 8))
        assert longer == pytest.approx(1 + slack, rel=0.002)


@pytest.mark.parametrize("name", SPANS)
def test_the_shape_is_continuous_from_no_slack(name):
    data = SPANS[name]
    drawn = line_of(data, 7)
    size = summed(drawn) / (len(data) - 1)
    assert hang(data, 0) is data
    closed = data.closed
    assert distance_to_polyline(line_of(hang(data, 1e-9)), drawn, closed).max() < 1e-3 * size
    # A sag grows with the root of the slack.
    shapes = [hang(data, root**2).points for root in np.arange(0.0001, 0.6, 0.01)]
    moves = [distance_to_polyline(a, b, closed).max() for a, b in pairwise(shapes)]
    assert max(moves) < 0.06 * size


def test_a_small_move_makes_a_small_change():
    pairs = [
        HermiteData([(0, 0, 0), (np.cos(turn), 0.3, np.sin(turn))], [UP, EAST])
        for turn in np.arange(-1.5, 1.5, 0.01)
    ]
    shapes = np.array([each.points for each in hang_bundle(Bundle.join(pairs), 0.2).split()])
    assert np.linalg.norm(np.diff(shapes, axis=0), axis=2).max() < 0.03


def test_an_arch_comes_down():
    assert line_of(hang(SPANS["arch"], 0.2))[:, 2].min() < -0.4


def test_a_cable_passes_smoothly_over_the_points_between():
    poles = HermiteData.from_points([(0, 0), (2, 0), (4, 0), (6, 0)])
    hung = hang(poles, 0.1)
    line = line_of(hung, 4)
    assert not hung.corners.any()
    assert distance_to_polyline(poles.points, line).max() == 0
    assert line[:, 1].max() < 0.001
    headings = np.arctan2(*np.diff(line, axis=0).T[::-1])
    assert np.abs(np.diff(headings)).max() < np.radians(2)
    for left in (0, 2, 4):
        own = line[(line[:, 0] >= left) & (line[:, 0] <= left + 2)]
        assert summed(own) == pytest.approx(2.2, rel=1e-3)


def test_a_valley_no_longer_bulges_past_its_ends():
    assert np.ptp(line_of(SPANS["valley"], 5)[:, 0]) > 4.3
    assert np.ptp(line_of(hang(SPANS["valley"], 0.2))[:, 0]) < 4.04


def test_a_corner_without_directions_has_a_chain_on_each_side():
    points = [(0, 0), (2, 1), (5, 0)]
    hung = hang(HermiteData.from_points(points, corners=[1]), 0.2)
    left, right = (hang(HermiteData.from_points(two), 0.2) for two in pairwise(points))
    assert np.allclose(hung.points, np.vstack([left.points, right.points[1:]]))
    assert np.allclose(hung.incoming[hung.corners], left.tangents[-1])


def test_a_corner_keeps_both_its_given_directions():
    data = HermiteData([(0, 0), (2, 0), (4, 0)], [(1, 0), (1, -1), (1, 0)], incoming=[(1, 0)] * 3)
    hung = hang(data, 0.2)
    assert np.allclose(hung.tangents[hung.corners], unit([(1, -1)]))
    assert np.allclose(hung.incoming[hung.corners], [(1, 0)])


def test_attributes_are_spread_along_the_length():
    values = {"radius": [1, 3], "colour": [(0, 0, 1), (1, 0, 0)]}
    hung = hang(HermiteData.from_points([(0, 0), (3, 2)], attributes=values), 0.5)
    along = np.append(0, np.linalg.norm(np.diff(hung.points, axis=0), axis=1).cumsum())
    assert np.allclose(hung.attributes["radius"], 1 + 2 * along / along[-1], atol=0.002)
    assert np.allclose(hung.attributes["colour"][:, 0], along / along[-1], atol=0.001)


def test_curves_hang_together_as_they_do_alone():
    rng = np.random.default_rng(2)
    curves = [HermiteData(*wander(rng, 4)), HermiteData.from_points(wander(rng, 5)[0], True)]
    for curve, hung in zip(curves, hang_bundle(Bundle.join(curves), 0.3).split(), strict=True):
        assert np.allclose(hung.points, hang(curve, 0.3).points, atol=1e-7)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_neither_size_nor_direction_of_travel_matters(scale):
    points, tangents = wander(np.random.default_rng(3), 4)
    backwards = hang(HermiteData(scale * points[::-1], -tangents[::-1]), 0.3)
    hung = hang(HermiteData(points, tangents), 0.3)
    assert np.allclose(backwards.points[::-1] / scale, hung.points, atol=1e-4)


@pytest.mark.parametrize("slack", [-0.1, 11, np.nan, "0.2", None, True])
def test_a_bad_slack_is_refused(slack):
    with pytest.raises(HermiteError, match="slack must be a number from 0 to 10"):
        hang(SPANS["level"], slack)
