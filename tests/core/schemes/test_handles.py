import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves.core.schemes.handles import handle_length

ANGLES = [0, 1e-12, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 0.3, 1.5, 3, np.pi - 1e-4, np.pi - 1e-8, np.pi]


@pytest.mark.parametrize("length", [1e-140, 1, 1e140])
def test_handles_keep_twelve_digits_however_unequal_the_angles(length):
    first, second = (a.ravel() for a in np.meshgrid(ANGLES, ANGLES[:9]))
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    chord = turn @ np.outer([length, 0, 0], np.ones(len(first)))
    v0 = turn @ np.array([np.cos(first), np.sin(first), 0 * first])
    v1 = turn @ np.array([np.cos(second), 0 * second, np.sin(second)])
    expected = length / (3 * np.cos((first + second) / 4) ** 2)
    assert_allclose(handle_length(chord, v0, v1), expected, rtol=1e-12)
    assert_allclose(handle_length(chord, v1, v0), expected, rtol=1e-12)


def test_a_pair_without_a_chord_has_no_handles():
    along = np.array([[1.0], [0.0]])
    assert handle_length(0 * along, along, along) == 0
