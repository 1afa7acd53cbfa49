import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core

POINTS = [[0, 0], [1, 0], [2, 1]]


def test_the_core_works_without_blender():
    script = (
        "import sys; from hermite_curves import core;"
        "core.refine(core.HermiteData.from_points([[0, 0], [1, 1]]));"
        "sys.exit(bool({'bpy', 'mathutils', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_tangents_of_any_length_are_normalised():
    data = core.HermiteData(POINTS, [[3, 4], [1e-300, 0], [0, 1e300]])
    assert_allclose(data.tangents, [[0.6, 0.8], [1, 0], [0, 1]])
    assert data.points.dtype == np.float64


def test_the_callers_arrays_are_neither_changed_nor_shared():
    points, tangents = np.array(POINTS, dtype=float), np.full((3, 2), 2.0)
    data = core.HermiteData(points, tangents)
    core.refine(data, order=3)
    assert_array_equal([points, tangents], [POINTS, np.full((3, 2), 2)])
    points[0] = 9
    assert_array_equal(data.points, POINTS)
    with pytest.raises(ValueError, match="read-only"):
        data.points[0] = 9


def test_a_sample_with_two_directions_is_a_corner_except_at_an_open_end():
    data = core.HermiteData(POINTS, [[1, 0]] * 3, incoming=[[0, 1]] * 3)
    assert_array_equal(data.corners, [False, True, False])
    assert_array_equal(data.tangents, [[1, 0], [1, 0], [0, 1]])
    assert_array_equal(data.incoming, [[1, 0], [0, 1], [0, 1]])


@pytest.mark.parametrize("corners", [[2], [0, 0, 1], [False, False, True]])
def test_corners_are_numbers_or_a_mask(corners):
    data = core.HermiteData.from_points(POINTS, closed=True, corners=corners)
    assert_array_equal(data.corners, [False, False, True])


def test_data_and_errors_survive_pickling():
    data = core.HermiteData.from_points(POINTS)
    assert_array_equal(pickle.loads(pickle.dumps(data)).tangents, data.tangents)
    with pytest.raises(core.HermiteError) as refusal:
        core.refine(data, 30)
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"points": [[0, 0], [np.nan, 0], [2, 1]]}, r"point of sample 1 is not finite \(NaN"),
        ({"points": [[0, 0], [1, 0], [2, 1e200]]}, "point of sample 2 is larger"),
        ({"tangents": [[1, 0], [1, 0], [-np.inf, 0]]}, r"tangent of sample 2 .*infinity"),
        ({"tangents": [[1, 0], [0, 0], [1, 0]]}, "tangent of sample 1 is zero"),
        ({"tangents": [[1, 0]] * 2}, "shape"),
        ({"points": [0, 1, 2]}, "shape"),
        ({"points": [[0], [1], [2]]}, "shape"),
        ({"points": [[0, 0], [1], [2, 1]]}, "equal length"),
        ({"points": [["0", "a"]] * 3}, "real numbers"),
        ({"points": np.array(POINTS) * 1j}, "real numbers"),
        ({"points": [[0, 0]]}, "too few points"),
        ({"closed": [[1, 0]] * 3}, "closed must be True or False"),
        ({"corners": [7]}, "corners"),
        ({"attributes": {"r": [1, 2]}}, "'r' must have one value"),
        ({"attributes": {"r": [1, np.nan, 2]}}, "'r' of sample 1"),
    ],
)
def test_bad_data_is_named(changes, message):
    with pytest.raises(core.HermiteError, match=message):
        core.HermiteData(**{"points": POINTS, "tangents": [[1, 0]] * 3, **changes})


def test_a_last_point_that_repeats_the_first_within_rounding_is_a_repeat():
    angles = np.linspace(1, 1 + 2 * np.pi, 8)
    points = 3 * np.c_[np.cos(angles), np.sin(angles)]
    assert (points[0] != points[-1]).any()
    with pytest.raises(core.HermiteError, match="samples 7 and 0 coincide"):
        core.HermiteData.from_points(points, closed=True)
