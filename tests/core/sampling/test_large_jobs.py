"""What keeps large jobs small in memory, and refuses those that are too large."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.bundle import Bundle
from hermite_curves.core.sampling import smoothing, tolerance
from hermite_curves.core.sampling.deviation import CUBICS, LINES
from hermite_curves.core.sampling.forecast import forecast
from hermite_curves.core.schemes import blocks
from hermite_curves.core.schemes.average import on_cubic
from hermite_curves.core.schemes.scheme import Scheme
from support.geometry import ring, wander


def mixed_curves(seed):
    rng = np.random.default_rng(seed)
    return [
        core.HermiteData(*wander(rng, 14), corners=[1, 9], attributes={"radius": rng.random(14)}),
        core.HermiteData(*ring(rng, 12), closed=True),
        core.HermiteData(*wander(rng, 2)),
        core.HermiteData(*ring(rng, 11), closed=True, corners=[5, 6]),
    ]


class CountingAverage:
    pairs = 0

    def __call__(self, p0, v0, p1, v1):
        self.pairs += len(p0)
        return tuple(part.T for part in on_cubic(p0.T, v0.T, p1.T, v1.T))


@pytest.mark.parametrize("order", [1, 2, 3, 6])
@pytest.mark.parametrize("segments", ["lines", "cubics"])
def test_the_size_of_the_batches_does_not_show(monkeypatch, order, segments):
    options = {"tolerance": 0.02, "order": order, "segments": segments}
    whole = core.refine_many(mixed_curves(order), **options)
    monkeypatch.setattr(tolerance, "BLOCK", 16)
    monkeypatch.setattr(blocks, "BLOCK", 256)
    for expected, fine in zip(whole, core.refine_many(mixed_curves(order), **options), strict=True):
        assert_allclose(fine.points, expected.points, rtol=0, atol=1e-12)
        assert_allclose(fine.incoming, expected.incoming, rtol=0, atol=1e-9)
        assert_array_equal(fine.corners, expected.corners)


@pytest.mark.parametrize("order", [2, 3, 6])
def test_the_roughest_windows_need_as_many_levels_as_the_whole_curve(monkeypatch, order):
    bundle = Bundle.of(core.HermiteData(*wander(np.random.default_rng(order), 1000)))
    arguments = bundle, Scheme(order, on_cubic, 3), np.array([1e-3]), np.inf
    levels = smoothing.levels_needed(*arguments)
    monkeypatch.setattr(smoothing, "_FOLLOWED", 10**9)
    assert levels == smoothing.levels_needed(*arguments) > 2


@pytest.mark.parametrize(
    ("segments", "measure", "distance"), [("lines", LINES, 1e-4), ("cubics", CUBICS, 1e-8)]
)
def test_the_forecast_is_good_to_two_per_cent(segments, measure, distance):
    points, tangents = wander(np.random.default_rng(0), 3000)
    points[-1] += 1e4  # One pair needs far more than the others.
    data = core.HermiteData(points, tangents)
    expected = forecast(Bundle.of(data), Scheme(1, on_cubic, 3), measure, distance)
    fine = core.refine(data, tolerance=distance, segments=segments)
    assert expected == pytest.approx(len(fine), rel=0.02)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("segments", ["lines", "cubics", "arcs"])
def test_the_limit_is_on_the_result(order, segments):
    data = core.HermiteData(*wander(np.random.default_rng(order), 4))
    options = {"tolerance": 1e-3, "order": order, "segments": segments}
    count = len(core.refine(data, **options))
    assert len(core.refine(data, max_points=count, **options)) == count
    with pytest.raises(core.HermiteError, match="more than the limit"):
        core.refine(data, max_points=count - 1, **options)


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize(("segments", "limit"), [("lines", 5e7), ("cubics", 1e5), ("arcs", 1e6)])
def test_a_refusal_takes_little_work(order, segments, limit):
    points, tangents = ring(np.random.default_rng(0), 2000, wobble=0.4)
    average = CountingAverage()
    with pytest.raises(core.HermiteError, match="more than the limit"):
        core.refine(
            core.HermiteData(60 * points, tangents),
            tolerance=1e-12,
            order=order,
            segments=segments,
            average=average,
            max_points=limit,
        )
    assert average.pairs < 200_000


def test_even_spacing_takes_many_curves_in_batches():
    curves = [core.HermiteData(*wander(np.random.default_rng(n), 700)) for n in range(4)]
    for data, even in zip(curves, core.refine_many(curves, count=9, order=3), strict=True):
        assert_allclose(even.points, core.refine(data, count=9, order=3).points, atol=1e-9)
    cornered = core.HermiteData(*wander(np.random.default_rng(0), 20), corners=range(20))
    with pytest.raises(core.HermiteError, match="curve 4 has 20 corners"):
        core.refine_many([*curves, cornered], count=9, order=3)
