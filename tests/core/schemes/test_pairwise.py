import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.schemes import pairwise
from support.geometry import ring, wander


@pytest.mark.parametrize("levels", [1, 4])
@pytest.mark.parametrize("chosen", [[0], [1], [3], [0, 1, 2, 3]])
def test_a_small_job_comes_out_as_it_would_within_a_large_one(levels, chosen):
    rng = np.random.default_rng(levels)

    def curve(count, closed, corners, shift):
        points, tangents = (ring if closed else wander)(rng, count, 3)
        incoming = tangents.copy()
        incoming[corners] += 0.2
        attributes = {"radius": rng.random(count)}
        return core.HermiteData(
            points + shift, tangents, closed, incoming=incoming, attributes=attributes
        )

    curves = [curve(5, False, [], 1e6), curve(6, True, [0, 3], 50), curve(2, False, [], 0)]
    curves.append(curve(7, False, [1, 5], -9))
    curves = [curves[number] for number in chosen]
    count = pairwise.BLOCK >> levels
    line = core.HermiteData.from_points(
        np.outer(np.arange(count), [1, 0, 0]), method="circle", attributes={"radius": [1] * count}
    )
    large = core.refine_many([*curves, line], levels)[:-1]
    for found, expected in zip(core.refine_many(curves, levels), large, strict=True):
        assert_array_equal(found.corners, expected.corners)
        assert_array_equal(found.attributes["radius"], expected.attributes["radius"])
        for name in ("points", "tangents", "incoming"):
            assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-14, atol=1e-13)
