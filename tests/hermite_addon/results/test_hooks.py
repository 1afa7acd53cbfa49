"""Duplicates of a connected curve."""

import bpy
import pytest
from numpy.testing import assert_allclose

from support.cables import add_box, line_of, made_by
from support.scene import activate

MOVE = (0, 5, 0)


@pytest.fixture(params=["CABLE", "PIPE"])
def connected(request):
    """Two boxes, of which one has moved since, and the curve between them."""
    one, other = add_box((0, 0, 0)), add_box((6, 0, 0))
    activate(other, one)
    curve = made_by(bpy.ops.hermite.connect, job=request.param)
    other.location.z, other.rotation_euler.y = 1, -0.5
    return one, other, curve, line_of(curve)


def duplicate_and_move(*objects):
    activate(*objects)
    return made_by(bpy.ops.object.duplicate_move, TRANSFORM_OT_translate={"value": MOVE})


def test_a_copy_follows_the_objects_that_were_copied_with_it(connected):
    one, other, curve, line = connected
    copy = duplicate_and_move(other, one, curve)
    assert_allclose(line_of(copy), line + MOVE, atol=1e-4)
    bpy.context.active_object.location.z = 3
    assert_allclose(line_of(copy)[[0, -1]], [(0, 5, 0), (6, 5, 3)], atol=1e-4)
    assert_allclose(line_of(curve), line)


def test_a_copy_with_one_of_its_objects_stays_on_the_other(connected):
    _, other, curve, _ = connected
    copy = duplicate_and_move(other, curve)
    assert_allclose(line_of(copy)[[0, -1]], [(0, 0, 0), (6, 5, 1)], atol=1e-4)


@pytest.mark.parametrize("has_shape_key", [False, True])
def test_a_copy_by_itself_is_free(connected, has_shape_key):
    _, other, curve, line = connected
    if has_shape_key:
        curve.hermite.source.shape_key_add()
    copy = duplicate_and_move(curve)
    other.location.z = 3
    assert_allclose(line_of(copy), line + MOVE, atol=1e-4)
    assert_allclose(line_of(curve)[-1], (6, 0, 3), atol=1e-4)
