"""Live results whose sources move with other live results."""

import itertools

import bpy
import numpy as np
import pytest

from support.live import key, rendered_centres, update
from support.scene import WAVE, activate, add_hook, add_object, add_poly, evaluated_vertices, refine


def ride(obj, path):
    constraint = obj.constraints.new("FOLLOW_PATH")
    constraint.target, constraint.use_fixed_location = path, True
    path.data.use_path = True


def add_rider(path, how):
    """The live result of a source whose first point is at the start of `path`."""
    source = add_poly(WAVE)
    carrier = source if how == "follow path" else add_object(None, "Carrier")
    ride(carrier, path)
    if how == "hook":
        add_hook(source, carrier, 0)
        source.modifiers[0].matrix_inverse.identity()
    elif how == "parent":
        source.parent = carrier
    elif how == "driver":
        driver = source.driver_add("location", 2).driver
        driver.type, variable = "SUM", driver.variables.new()
        variable.type = "TRANSFORMS"
        variable.targets[0].id, variable.targets[0].transform_type = carrier, "LOC_Z"
    activate(source)
    return refine(live=True)


@pytest.mark.parametrize("how", ["follow path", "hook", "parent", "driver"])
def test_a_chain_is_current_after_each_edit_and_in_each_frame(pair, how):
    source, result = pair
    last = add_rider(add_rider(result, how), how)
    point = source.data.splines[0].points[0]
    point.co.z = 2
    assert evaluated_vertices(last)[0, 2] == pytest.approx(2, abs=1e-5)
    key(point, "co", {1: 0, 10: 4}, index=2)
    for frame, height in ((1, 0), (10, 4), (1, 0)):
        bpy.context.scene.frame_set(frame)
        assert evaluated_vertices(last)[0, 2] == pytest.approx(height, abs=1e-5)


@pytest.mark.parametrize(
    ("seen", "is_persistent"),
    [("rider", False), *itertools.product(["first", "second", "bystander"], [False, True])],
)
def test_a_chain_is_current_in_a_render(pair, tmp_path, recwarn, is_persistent, seen):
    source, first = pair
    key(source.data.splines[0].points[0], "co", {1: 0, 2: 4}, index=2)
    activate(first)
    second, bystander = refine(live=True, levels=0), add_poly(WAVE)
    key(bystander, "location", {1: 0, 2: 4}, index=2)
    shown = {"rider": add_rider(first, "hook"), "first": first, "second": second}
    shown.get(seen, bystander).data.bevel_depth = 0.6
    bpy.context.scene.render.use_persistent_data = is_persistent
    assert rendered_centres((0.35, 3.95), (1, 2), tmp_path) == [0, 1]
    assert any("a frame behind" in str(each.message) for each in recwarn) == is_persistent


def test_a_source_that_rides_on_its_own_result_does_not_run_away(pair):
    source, result = pair
    carrier = add_object(None, "Carrier")
    ride(carrier, result)
    add_hook(source, carrier, 0)
    source.data.splines[0].points[0].co.z = 1
    update()
    assert np.abs(evaluated_vertices(result)[0, 2]) <= 2
