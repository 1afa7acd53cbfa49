"""A closed result that stands in for its source starts where that does."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.scene import activate, add_circle, add_object, add_poly, polyline_of, refine, values_of


def along(path, share):
    rider = add_object(None, "Rider")
    follow = rider.constraints.new("FOLLOW_PATH")
    follow.target, follow.use_fixed_location, follow.offset_factor = path, True, share
    path.data.use_path = True
    bpy.context.view_layer.update()
    return np.array(rider.matrix_world.translation)


@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"scheme": "HB_LR"},
        {"scheme": "HB_LR", "order": 7, "levels": 2},
        {"tolerance": 1e-3},
        {"scheme": "HB_LR", "tolerance": 1e-3},
        {"scheme": "HB_LR", "order": 2, "tolerance": 1e-3},
        {"count": 10},
        {"scheme": "HB_LR", "count": 10},
    ],
    ids=str,
)
def test_follow_path_on_a_bezier_circle(output, settings):
    source = add_circle()
    result = refine(stand_in=True, output=output, **settings)
    assert_allclose(along(result, 0), along(source, 0), atol=2e-3)
    assert_allclose(along(result, 0.3), along(source, 0.3), atol=0.05)


def test_the_start_is_found_where_squared_lengths_overflow_float32():
    add_poly(1e20 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]), closed=True)
    result = refine(stand_in=True, scheme="HB_LR", order=2)
    assert_allclose(polyline_of(result)[0] / 1e20, (1, 0, 0), atol=0.06)


def test_splitting_a_segment_for_the_start_keeps_the_shape_and_the_radii():
    source = add_circle()
    source.data.splines[0].bezier_points.foreach_set("radius", [2, 2, 2, 2])
    result = refine(stand_in=True, output="BEZIER", scheme="HB_LR", order=2, tolerance=1e-3)
    assert_allclose(np.linalg.norm(polyline_of(result), axis=1), 1, atol=1e-3)
    assert_allclose(values_of(result, "radius"), 2)
    assert set(values_of(result, "handle_left_type")) == {"ALIGNED"}


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_a_figure_of_eight_sets_off_along_the_same_branch(order):
    t = np.arange(12) * np.pi / 6
    source = add_poly(np.transpose([2 * np.sin(t), np.sin(2 * t)]), closed=True)
    add_poly([(0, 5), (1, 6), (2, 5)], to=source)
    result = refine(stand_in=True, scheme="HB_LR", order=order)
    assert_allclose(along(result, 0), 0, atol=0.05)
    assert_allclose(along(result, 0.1), along(source, 0.1), atol=0.25)
    assert_allclose(polyline_of(result, 1)[0], (0, 5, 0))


def test_a_script_gets_the_order_of_the_release():
    source = add_circle()
    activate(source)
    assert_allclose(polyline_of(refine())[0], source.data.splines[0].bezier_points[0].co)
