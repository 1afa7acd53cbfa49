"""The tilts of curves that have no direction somewhere."""

import bpy
import pytest
from numpy.testing import assert_allclose

from support.scene import add_poly, refine, values_of


@pytest.mark.parametrize("closed", [False, True])
def test_a_curve_that_turns_back_on_a_floor_stays_upright(closed):
    bpy.ops.mesh.primitive_plane_add(size=10)
    bpy.context.object.name = "Plane"
    add_poly([(0, 0, 0), (1, 0, 0), *[(0, 0, 0)] * (not closed)], closed=closed)
    assert_allclose(values_of(refine(surface="Plane", levels=0), "tilt"), 0, atol=1e-5)
