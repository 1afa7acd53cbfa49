import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks.distance import distance_to_dense_polyline
from hermite_curves import core
from support.geometry import circle, ring, rotation, unit, wander


def arcs(data, tolerance=1e-3, **options):
    return core.refine(data, tolerance=tolerance, segments="arcs", **options)


def pairs(data):
    stop = None if data.closed else -1
    chords = np.roll(data.points, -1, axis=0) - data.points
    return chords[:stop], data.tangents[:stop], np.roll(data.incoming, -1, axis=0)[:stop]


def assert_all_arcs(data, atol=1e-10):
    chords, v0, v1 = pairs(data)
    u = unit(chords)
    assert_allclose(2 * np.sum(u * v0, axis=1, keepdims=True) * u - v0, v1, rtol=0, atol=atol)


def drawn(data, steps=80):
    """A polyline on the arcs, each from its first tangent and its chord."""
    chords, v0, _ = pairs(data)
    along = np.sum(chords * v0, axis=1, keepdims=True)
    aside = chords - along * v0
    half = np.arctan2(np.linalg.norm(aside, axis=1, keepdims=True), along)
    t = np.linspace(0, 1, steps)[:, None, None]
    scale = t * np.sinc(t * half / np.pi) / np.sinc(half / np.pi)
    sideways = aside * scale  # the sine of the angle to the tangent shrinks as the chord does
    forwards = np.linalg.norm(chords, axis=1, keepdims=True) * np.cos(t * half) * v0
    points = data.points[: len(chords)] + scale * (forwards + sideways)
    return points.swapaxes(0, 1).reshape(-1, chords.shape[1])


def assert_within(result, data, tolerance, order=1, levels=10, steps=80):
    limit, line = core.refine(data, levels, order=order).points, drawn(result, steps)
    assert distance_to_dense_polyline(line, limit, data.closed).max() <= tolerance
    assert distance_to_dense_polyline(limit, line).max() <= tolerance


def slot(steps, start=0):
    """Two half circles of radius 1 and two lines of length 4, each in `steps` pairs."""
    t = np.arange(steps) / steps
    points, tangents = circle(np.pi * (t - 0.5))
    points = np.vstack([np.add(points, [2, 0]), np.c_[2 - 4 * t, np.ones(steps)]])
    tangents = np.vstack([tangents, [[-1, 0]] * steps])
    return [np.roll(np.vstack([half, -half]), start, axis=0) for half in (points, tangents)]


@pytest.mark.parametrize(
    ("order", "dimension", "tolerance"),
    [(1, 2, 0.1), (1, 2, 1e-4), (1, 4, 1e-3), (2, 3, 1e-2), (3, 2, 1e-3)],
)
@pytest.mark.parametrize(("closed", "corners"), [(False, [1]), (True, []), (True, [2, 3])])
def test_arcs_stay_within_the_tolerance(order, dimension, tolerance, closed, corners):
    samples = (ring if closed else wander)(np.random.default_rng(order), 6, dimension, 0.6)
    data = core.HermiteData(*samples, closed, corners=corners)
    result = arcs(data, tolerance, order=order)
    assert_all_arcs(result)
    assert_within(result, data, tolerance, order)
    assert_array_equal(result.points[result.corners], data.points[corners])


@pytest.mark.parametrize("count", [4, 8, 12, 16, 64, 1000])
@pytest.mark.parametrize("phase", [0, 0.3])
def test_an_ellipse_takes_few(count, phase):
    points, tangents = circle((np.arange(count) + phase) * 2 * np.pi / count)
    data = core.HermiteData(points * [3, 1], tangents * [3, 1], closed=True)
    result = arcs(data)
    assert len(result) <= 44
    assert_all_arcs(result)
    assert_within(result, data, 1e-3, levels=8 if count < 100 else 2)


@pytest.mark.parametrize(("steps", "start"), [(1, 0), (2, 1), (7, 3), (32, 40)])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("offset", [0, 30])
def test_a_slot_is_two_lines_and_two_arcs(steps, start, dtype, offset):
    turn = rotation(np.random.default_rng(steps), 3)[:2]
    points, tangents = (part @ turn for part in slot(steps, start))
    result = arcs(core.HermiteData((points + offset).astype(dtype), tangents.astype(dtype), True))
    assert_allclose(np.abs((result.points - offset) @ turn.T), [[2, 1]] * 4, atol=1e-5)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(("degrees", "pieces"), [(10, 1), (180, 1), (300, 1), (350, 4)])
def test_an_arc_is_one_piece_unless_it_nearly_closes(order, degrees, pieces):
    data = core.HermiteData(*circle(np.linspace(0, np.radians(degrees), 9)))
    assert len(arcs(data, 1e-9, order=order)) == pieces + 1


@pytest.mark.parametrize("count", [4, 12, 500])
def test_a_circle_is_four_quarters(count):
    points, tangents = circle(np.arange(count) * 2 * np.pi / count)
    result = arcs(core.HermiteData(points.astype(np.float32), tangents, closed=True))
    assert_allclose(result.points, [[1, 0], [0, 1], [-1, 0], [0, -1]], atol=1e-7)


def test_an_arc_stays_whole_between_free_curves():
    points, tangents = circle([0, 0.5, 1, 2])
    data = core.HermiteData([[3, -3], *points, [-4, 1]], [[0, 1], *tangents, [-1, 0]])
    result = arcs(data).points
    (first,) = np.flatnonzero((result == points[0]).all(axis=1))
    assert_array_equal(result[first + 1], points[-1])


@pytest.mark.parametrize("corners", [[], [1], [2]])
def test_what_is_nearly_an_arc_becomes_one_exactly(corners):
    points, tangents = circle([0, 1])
    tangents[1, 0] += 1e-6
    data = core.HermiteData(
        [[3, -3], *points, [-4, 1]], [[0, 1], *tangents, [-1, 0]], corners=corners
    )
    result = arcs(data)
    assert_all_arcs(result, atol=1e-12)
    (first,) = np.flatnonzero((result.points == points[0]).all(axis=1))
    assert_array_equal(result.points[first + 1], points[1])


def test_a_tolerance_below_the_rounding_is_kept_too():
    points, tangents = circle(np.arange(8) * np.pi / 4 + 0.1)
    data = core.HermiteData((points + 500).astype(np.float32), tangents, closed=True)
    assert_within(arcs(data, 4e-6), data, 4e-6, steps=3000)


def test_attributes_keep_their_course():
    points = np.outer(np.arange(7), [1, 0])
    data = core.HermiteData(points, [[1, 0]] * 7, attributes={"radius": [1, 1, 1, 2, 3, 2, 1]})
    result = arcs(data)
    assert_array_equal(result.points[:, 0], [0, 2, 4, 6])
    assert_array_equal(result.attributes["radius"], [1, 1, 3, 1])


def test_many_curves_come_out_as_each_alone():
    rng = np.random.default_rng(0)
    curves = [core.HermiteData(*wander(rng, 5, 2)), core.HermiteData(*slot(3, 1), closed=True)]
    curves += [core.HermiteData(*ring(rng, 5, 2), closed=True, corners=[3])]
    together = core.refine_many(curves, tolerance=1e-3, segments="arcs")
    for data, result in zip(curves, together, strict=True):
        assert_allclose(result.points, arcs(data).points, atol=1e-6)


def test_a_hairpin_is_followed():
    data = core.HermiteData([[0, 0], [1, 0]], [[1, 0], [-1, 1e-5]])
    assert_within(arcs(data), data, 1e-3)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(("tolerance", "limit"), [(1e-12, 10_000), (1e-2, 10)])
def test_the_point_limit_holds(order, tolerance, limit):
    data = core.HermiteData(*wander(np.random.default_rng(0), 20))
    with pytest.raises(core.HermiteError, match="more than the limit"):
        arcs(data, tolerance, order=order, max_points=limit)
