import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from support.geometry import circle, direction, ring, wander

CIRCLE = core.HermiteData(*circle([0, 1, 2.5, 4]), closed=True)


def polygon(points, closed=True, **options):
    return core.HermiteData.from_points(points, closed, corners=range(len(points)), **options)


def gaps(data):
    points = np.vstack([data.points, data.points[:1]]) if data.closed else data.points
    return np.linalg.norm(np.diff(points, axis=0), axis=1)


def resampled(dense, fractions):
    """The points at fractions of the length of a dense polygon, and that length."""
    travelled = np.append(0, np.cumsum(gaps(dense)))
    points = np.vstack([dense.points, dense.points[:1]])[: len(travelled)]
    where = np.asarray(fractions) * travelled[-1]
    return np.transpose([np.interp(where, travelled, x) for x in points.T]), travelled[-1]


@pytest.mark.parametrize("order", [1, 2, 3, 6])
@pytest.mark.parametrize("dimension", [2, 3, 5])
@pytest.mark.parametrize("wobble", [0.05, 1.0])
def test_points_lie_evenly_on_the_limit_curve(order, dimension, wobble):
    data = core.HermiteData(*wander(np.random.default_rng(order), 5, dimension, wobble))
    expected, length = resampled(core.refine(data, 12, order=order), np.linspace(0, 1, 37))
    even = core.refine(data, count=37, order=order)
    assert_allclose(even.points, expected, rtol=0, atol=1e-6 * length)
    assert_array_equal(even.points[[0, -1]], data.points[[0, -1]])


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("sides", [2, 3, 7, 1000])
def test_a_circle_gets_any_number_of_sides(order, sides):
    even = core.refine(CIRCLE, count=sides, order=order)
    points, tangents = circle(np.arange(sides) * 2 * np.pi / sides)
    assert_allclose(even.points, points, rtol=0, atol=1e-9)
    assert_allclose(even.tangents, tangents, rtol=0, atol=1e-7)


@pytest.mark.parametrize(("spacing", "sides"), [(0.5, 13), (np.pi / 5, 10), (100, 3)])
def test_a_spacing_is_the_longest_gap(spacing, sides):
    assert len(core.refine(CIRCLE, spacing=spacing)) == sides


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("detail", [{"count": 20}, {"spacing": 0.5}])
def test_corners_are_kept_and_the_sides_share_the_points(order, detail):
    data = polygon([[0, 0], [3, 0], [3, 2], [0, 2]])
    even = core.refine(data, order=order, **detail)
    assert_array_equal(even.points[even.corners], data.points)
    assert_array_equal(even.incoming[even.corners], data.incoming)
    assert_allclose(gaps(even), [0.5] * 20)


def test_no_other_sharing_has_a_shorter_longest_gap():
    rng = np.random.default_rng(0)
    for count in range(9, 90):
        lengths = rng.uniform(0.1, 2, 8) ** rng.integers(1, 5)
        steps = lengths[:, None] * direction(np.arange(8) % 2)
        data = polygon(np.cumsum(np.vstack([[0, 0], steps]), axis=0), closed=False)
        shares = np.ones(8)
        for _ in range(count - 9):
            shares[(lengths / shares).argmax()] += 1
        even = core.refine(data, count=count)
        assert len(even) == count
        assert gaps(even).max() == pytest.approx((lengths / shares).max())


def test_the_seam_of_a_closed_curve_is_no_corner():
    data = core.HermiteData(*circle([0, 1, 2.5, 4]), closed=True, corners=[2])
    assert_allclose(gaps(core.refine(data, count=9)), 2 * np.sin(np.pi / 9))


def test_attributes_follow():
    values = {"radius": [1, 3, 0], "colour": [[0, 1], [2, 1], [8, 1]]}
    data = core.HermiteData([[0, 0], [1, 0], [4, 0]], [[1, 0]] * 3, attributes=values)
    even = core.refine(data, spacing=0.5).attributes
    assert_allclose(even["radius"], [1, 2, 3, 2.5, 2, 1.5, 1, 0.5, 0], atol=1e-12)
    assert_allclose(even["colour"], np.c_[range(9), np.ones(9)], atol=1e-12)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("detail", [{"count": 11}, {"spacing": 0.3}])
def test_many_curves_come_out_as_each_alone(order, detail):
    rng = np.random.default_rng(1)
    curves = [
        core.HermiteData(*ring(rng, 6), closed=True, corners=[2, 3]),
        core.HermiteData(*wander(rng, 4, 2)),
        core.HermiteData(*(1e-9 * part for part in wander(rng, 9))),
        core.HermiteData(*ring(rng, 5), closed=True),
    ]
    for data, even in zip(curves, core.refine_many(curves, order=order, **detail), strict=True):
        assert_allclose(even.points, core.refine(data, order=order, **detail).points, rtol=1e-9)


def test_map_coordinates_lose_no_digits():
    far = core.HermiteData(CIRCLE.points + 5e6, CIRCLE.tangents, closed=True)
    expected = core.refine(CIRCLE, count=50).points + 5e6
    assert_allclose(core.refine(far, count=50).points, expected, rtol=0, atol=1e-8)


def test_a_hairpin_is_measured():
    data = core.HermiteData([[0, 0], [1, 0]], [[1, 0], [-1, 1e-5]])
    expected, _ = resampled(core.refine(data, 14), np.linspace(0, 1, 9))
    assert_allclose(core.refine(data, count=9).points, expected, atol=1e-6)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"count": bad}, "count must be") for bad in (1, 2.5, True, "3", 10**30)),
        *(({"spacing": bad}, "spacing must be") for bad in (0, -1, np.nan, np.inf, "1")),
        ({"count": 10**9}, "a count of 1,000,000,000 would take"),
        ({"spacing": 1e-100}, "a spacing of 1e-100 would take"),
        ({"spacing": 0.1, "max_points": 99}, "a spacing of 0.1 would take 100 points"),
        ({"count": 3}, "count of 3 is too small: a curve has 4 corners"),
        ({"count": 9, "spacing": 1}, "a count or a spacing, not both"),
        ({"count": 9, "levels": 0}, "levels or a count, not both"),
        ({"tolerance": 1, "spacing": 1}, "a tolerance or a spacing, not both"),
        ({"count": 9, "segments": "arcs"}, "needs a tolerance"),
    ],
)
def test_bad_values_are_named(order, options, message):
    with pytest.raises(core.HermiteError, match=message):
        core.refine(polygon([[0, 0], [3, 0], [3, 2], [0, 2]]), order=order, **options)


def test_the_limit_is_on_the_result_alone():
    data = core.HermiteData(*wander(np.random.default_rng(0), 50))
    assert len(core.refine(data, count=5, order=3, max_points=5)) == 5
