import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves.core.surfaces import Facets
from support.geometry import direction, unit


def prism(sides):
    """The wall of one about the z axis, with every triangle on vertices of its own."""
    ring = direction(np.arange(sides) * 2 * np.pi / sides)
    low, high = np.c_[ring, np.zeros(sides)], np.c_[ring, np.ones(sides)]
    next_low, next_high = np.roll(low, -1, axis=0), np.roll(high, -1, axis=0)
    return np.vstack(
        [np.stack(each, 1) for each in ([low, next_low, high], [next_low, next_high, high])]
    )


def near_vertices(corners):
    """A place by the first vertex of each triangle, and its normal."""
    facets = Facets(corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3))
    own = facets.vertices[:, facets.triangles]
    places = own[:, 0] + 1e-6 * (own.mean(axis=1) - own[:, 0])
    return places.T, facets.normals_at(places, np.arange(places.shape[1])).T


def test_an_octagonal_prism_is_round():
    places, normals = near_vertices(prism(8))
    assert_allclose(normals, unit(places * [1, 1, 0]), atol=1e-5)


def test_a_hexagonal_prism_has_edges():
    places, normals = near_vertices(prism(6))
    assert_allclose((places * normals).sum(axis=1), np.cos(np.pi / 6), atol=1e-5)


@pytest.mark.parametrize("fault", ["flipped", "doubled", "without area"])
def test_faulty_triangles_leave_the_normals_as_they_are(fault):
    corners = prism(8)
    if fault == "flipped":
        corners[::3] = corners[::3, ::-1]
    else:
        corners = np.vstack([corners, corners[:, [2, 1, 0] if fault == "doubled" else [0, 1, 1]]])
    places, normals = near_vertices(corners)
    assert len(places) == 16
    assert_allclose(normals, unit(places * [1, 1, 0]), atol=1e-5)
