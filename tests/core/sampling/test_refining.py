from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.schemes import blocks
from support.geometry import circle, ring, rotation, unit, wander

ORDERS = range(1, 9)
SEEDS = st.integers(0, 2**32)


def by_the_book(points, tangents, levels, order, closed=False, pinned=True):
    """The schemes as the method states them, on whole sequences."""

    def averages(samples):
        if closed:
            samples = np.concatenate([samples, samples[:1]])
        pairs = (*samples[:-1].swapaxes(0, 1), *samples[1:].swapaxes(0, 1))
        return np.stack(core.bezier_average(*pairs), axis=1)

    samples = np.stack([points, unit(tangents)], axis=1)
    for _ in range(levels):
        middles = averages(samples)
        samples = np.insert(samples, np.arange(len(middles)) + 1, middles, axis=0)
        if closed or not pinned:
            for _ in range(order - 1):
                samples = averages(samples)
            continue
        for _ in range((order - 1) // 2):
            samples = np.concatenate([samples[:1], averages(averages(samples)), samples[-1:]])
        if order % 2 == 0 and len(samples) > 3:
            samples = np.concatenate([samples[:2], averages(samples)[2:-2], samples[-2:]])
    return samples[:, 0], samples[:, 1]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("block", [64, blocks.BLOCK])
@pytest.mark.parametrize(
    ("count", "closed", "ends"),
    [
        (2, False, "pinned"),
        (3, False, "pinned"),
        (150, False, "pinned"),
        (150, False, "free"),
        (3, True, "pinned"),
        (150, True, "pinned"),
    ],
)
def test_blocks_give_what_whole_sequences_give(monkeypatch, order, block, count, closed, ends):
    monkeypatch.setattr(blocks, "BLOCK", block)
    points, tangents = (ring if closed else wander)(np.random.default_rng(order), count)
    fine = core.refine(core.HermiteData(points, tangents, closed), 3, order=order, ends=ends)
    expected = by_the_book(points, tangents, 3, order, closed, ends == "pinned")
    assert_allclose([fine.points, fine.tangents], expected, rtol=0, atol=1e-10)
    assert fine.closed == closed


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("dimension", [2, 5])
@pytest.mark.parametrize(
    ("angles", "closed"),
    [([0, 1, 1.5, 4], True), ([0, np.pi], True), ([0, 4.5], False), ([0, 0.2, 4, 5.5], False)],
)
def test_circles_are_exact(order, dimension, angles, closed):
    plane = rotation(np.random.default_rng(5), dimension)[:2]
    points, tangents = circle(angles)
    fine = core.refine(
        core.HermiteData(points @ plane + 2, tangents @ plane, closed), 5, order=order
    )
    flat = (fine.points - 2) @ plane.T
    expected = circle(np.arctan2(flat[:, 1], flat[:, 0]))
    assert_allclose(fine.points, expected[0] @ plane + 2, rtol=0, atol=1e-12)
    assert_allclose(fine.tangents, expected[1] @ plane, rtol=0, atol=1e-12)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("dimension", [2, 5])
def test_lines_are_exact(order, dimension):
    along = rotation(np.random.default_rng(6), dimension)[0]
    data = core.HermiteData(np.outer([0, 1, 1.5, 4], along), [along] * 4)
    fine = core.refine(data, 5, order=order)
    travelled = fine.points @ along
    assert_allclose(fine.points, np.outer(travelled, along), rtol=0, atol=1e-12)
    assert_allclose(fine.tangents - along, 0, atol=1e-12)
    assert (np.diff(travelled) > 0).all()


@given(SEEDS, st.integers(1, 6), st.integers(2, 5))
def test_commutes_with_reversal_and_similarities(seed, order, dimension):
    rng = np.random.default_rng(seed)
    points, tangents = wander(rng, 6, dimension)
    turn, scale = rotation(rng, dimension), rng.uniform(0.1, 10)
    fine = core.refine(core.HermiteData(points, tangents), 3, order=order)
    image = core.HermiteData(scale * points[::-1] @ turn + 1, -tangents[::-1] @ turn)
    fine_image = core.refine(image, 3, order=order)
    assert_allclose(fine_image.points[::-1], scale * fine.points @ turn + 1, atol=1e-10)
    assert_allclose(fine_image.tangents[::-1], -fine.tangents @ turn, atol=1e-10)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize(("scale", "shift"), [(1e-6, 0), (1e6, 0), (1, 5e6)])
@pytest.mark.parametrize("detail", [{"levels": 12}, {"tolerance": 1e-3}])
def test_size_and_place_cost_no_more_than_the_rounding_of_the_input(order, scale, shift, detail):
    points, _ = wander(np.random.default_rng(3), 6)
    near = core.refine(core.HermiteData.from_points(points), order=order, **detail)
    detail = {"tolerance": 1e-3 * scale} if "tolerance" in detail else detail
    far = core.refine(core.HermiteData.from_points(points * scale + shift), order=order, **detail)
    rounding = 4 * np.spacing(float(shift)) + 1e-13
    assert_allclose((far.points - shift) / scale, near.points, rtol=0, atol=rounding)
    assert_allclose(far.tangents, near.tangents, rtol=0, atol=rounding + 1e-10)


@pytest.mark.parametrize("closed", [False, True])
def test_ihb_keeps_every_sample_to_the_last_bit(closed):
    points, tangents = ring(np.random.default_rng(0), 7)
    data = core.HermiteData(points + 0.1, tangents, closed, corners=[3], attributes={"r": points})
    fine = core.refine(data, 4)
    assert_array_equal(fine.points[::16], data.points)
    assert_array_equal(fine.tangents[::16], data.tangents)
    assert_array_equal(fine.attributes["r"][::16], points)


@pytest.mark.parametrize("order", ORDERS)
def test_pinned_ends_stay(order):
    data = core.HermiteData(*wander(np.random.default_rng(0), 5))
    fine = core.refine(data, 3, order=order)
    assert_array_equal(fine.points[[0, -1]], data.points[[0, -1]])
    assert_array_equal(fine.tangents[[0, -1]], data.tangents[[0, -1]])


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize(("closed", "corners"), [(False, [2, 3]), (True, [0, 4]), (True, [0])])
def test_each_run_between_corners_is_an_open_curve(order, closed, corners):
    rng = np.random.default_rng(4)
    points, tangents = ring(rng, 7)
    incoming = tangents.copy()
    incoming[corners] = unit(tangents[corners] + 0.5 * rng.normal(size=(len(corners), 3)))
    fine = core.refine(
        core.HermiteData(points, tangents, closed, incoming=incoming), 3, order=order
    )

    stops = [*corners, 7] if closed else [0, *corners, 6]
    expected = []
    for start, stop in pairwise(stops):
        run = np.arange(start, stop + 1) % 7
        run_tangents = np.vstack([tangents[run[:-1]], incoming[run[-1]]])
        expected.extend(by_the_book(points[run], run_tangents, 3, order)[0][:-1])
    assert_allclose(fine.points, expected if closed else [*expected, points[-1]], atol=1e-12)
    assert_array_equal(fine.points[fine.corners], points[corners])
    assert_allclose(fine.incoming[fine.corners], incoming[corners], atol=1e-15)
    assert_allclose(fine.tangents[fine.corners], tangents[corners], atol=1e-15)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_a_far_corner_does_not_move_the_seam_of_a_closed_curve(order):
    samples = ring(np.random.default_rng(0), 16)
    smooth = core.refine(core.HermiteData(*samples, True), 3, order=order)
    fine = core.refine(core.HermiteData(*samples, True, corners=[8, 10]), 3, order=order)
    assert_allclose(fine.points[:16], smooth.points[:16], atol=1e-14)
    assert_array_equal(fine.points[fine.corners], samples[0][[8, 10]])


def test_corners_stay_when_the_ends_are_free():
    data = core.HermiteData(*wander(np.random.default_rng(0), 9), corners=[4])
    fine = core.refine(data, 3, order=3, ends="free")
    assert_array_equal(fine.points[fine.corners], data.points[[4]])
    assert np.linalg.norm(fine.points[[0, -1]] - data.points[[0, -1]], axis=1).min() > 0.3


@given(SEEDS, st.integers(1, 5), st.booleans())
def test_attributes_do_not_overshoot(seed, order, closed):
    rng = np.random.default_rng(seed)
    step = np.repeat([1.0, 3.0], 4)
    data = core.HermiteData(*ring(rng, 8), closed, attributes={"radius": step})
    radius = core.refine(data, 4, order=order).attributes["radius"]
    assert radius.min() >= 1
    assert radius.max() <= 3
    assert closed or (np.diff(radius) >= 0).all()


@pytest.mark.parametrize("options", [{"levels": 3}, {"tolerance": 1e-2}])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_many_curves_give_what_each_gives_alone(order, options):
    rng = np.random.default_rng(8)
    curves = [
        core.HermiteData(*ring(rng, count, dimension), closed, corners=corners)
        for count, dimension, closed, corners in [
            (5, 3, True, []),
            (5, 2, False, [2]),
            (5, 3, True, []),
            (9, 3, True, [1, 4]),
            (4, 3, False, []),
        ]
    ]
    for curve, fine in zip(curves, core.refine_many(curves, order=order, **options), strict=True):
        alone = core.refine(curve, order=order, **options)
        assert_allclose([fine.points, fine.incoming], [alone.points, alone.incoming], atol=1e-12)
        assert_array_equal(fine.corners, alone.corners)
    assert core.refine_many([]) == []


def test_a_users_own_average_is_used():
    def linear(p0, v0, p1, v1):
        return (p0 + p1) / 2, v0 + v1

    square = core.HermiteData.from_points([[0, 0], [4, 0], [4, 4], [0, 4]], closed=True)
    chaikin = core.refine(square, 1, order=2, average=linear)
    assert_allclose(chaikin.points[:4], [[1, 0], [3, 0], [4, 1], [4, 3]])
    assert_allclose(np.linalg.norm(chaikin.tangents, axis=1), 1)


def test_no_levels_gives_the_data_back():
    data = core.HermiteData(*ring(np.random.default_rng(0), 5), True, corners=[2])
    assert_array_equal(core.refine(data, 0, order=3).points, data.points)


ARC = core.HermiteData(*circle([0, 1, 2]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"levels": -1}, "levels"),
        ({"levels": 2.5}, "levels"),
        ({"levels": True}, "levels"),
        ({"levels": 10**12}, "levels"),
        ({"order": 0}, "order"),
        ({"order": "3"}, "order"),
        ({"ends": "loose"}, "ends"),
        ({"levels": 2, "tolerance": 0.1}, "not both"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": np.nan}, "tolerance"),
        ({"tolerance": 0.1, "order": 3, "ends": "free"}, "pinned"),
        ({"order": 6, "ends": "free"}, "too few points"),
        ({"levels": 25}, "67,108,865 points, more than the limit of 50,000,000"),
        ({"levels": 48}, "more than the limit"),
        ({"levels": 3, "max_points": 16}, "17 points"),
        ({"average": 3}, "average"),
        ({"average": lambda p0, v0, p1, v1: p0}, "must return"),
        ({"average": lambda p0, v0, p1, v1: (p0 * np.nan, v0)}, "near sample 0"),
        ({"average": lambda p0, v0, p1, v1: (p0, 0 * v0)}, "near sample 0"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(core.HermiteError, match=message):
        core.refine(ARC, **options)


def test_the_limit_is_inclusive_and_counts_all_curves():
    assert len(core.refine(ARC, 3, max_points=17)) == 17
    with pytest.raises(core.HermiteError, match="34 points"):
        core.refine_many([ARC, core.HermiteData.from_points(np.eye(3))], 3, max_points=33)


def test_an_inadmissible_pair_is_named_with_its_curve():
    backwards = core.HermiteData([[0, 0], [1, 0], [2, 0]], [[1, 0], [1, 0], [-1, 0]])
    with pytest.raises(core.HermiteError, match=r"samples 1 and 2 of curve 1 .*backwards"):
        core.refine_many([ARC, backwards])
    repeated = core.HermiteData(*circle([0, 2, 4, 0]), closed=True)
    with pytest.raises(core.HermiteError, match=r"samples 3 and 0 .*coincide"):
        core.refine(repeated)
