"""Results whose shape depends on more than their source: on a surface, or on which way is down."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results import holding
from numpy.testing import assert_allclose

from support.live import key, rendered_centres, status_in_panel, update, warnings_in_panel
from support.panel import do
from support.scene import activate, add_object, add_poly, evaluated_vertices, exclude, refine

LINE = [(0, 0, 1), (1, 0.5, 1), (2, 0, 1)]


def add_floor(height=0):
    bpy.ops.mesh.primitive_plane_add(size=20, location=(0, 0, height))
    bpy.context.active_object.name = "Floor"
    return bpy.context.active_object


def assert_lies_at(result, height):
    assert_allclose(evaluated_vertices(result)[:, 2], height, atol=1e-4)


@pytest.fixture(params=[False, True], ids=["free", "held"])
def laid(request):
    floor = add_floor()
    add_poly(LINE)
    result = refine(live=True, stand_in=True, surface="Floor")
    if request.param:
        holding.hold(result)
    return floor, result


@pytest.mark.parametrize("is_excluded", [False, True])
def test_it_follows_a_surface_that_is_moved_edited_deformed_or_animated(laid, is_excluded):
    floor, result = laid
    if is_excluded:
        exclude(floor)
    floor.location.z = 1
    assert_lies_at(result, 1)
    for vertex in floor.data.vertices:
        vertex.co.z = 1
    assert_lies_at(result, 2)
    lift = floor.modifiers.new("Lift", "DISPLACE")
    lift.direction, lift.mid_level = "Z", 0
    assert_lies_at(result, 3)
    key(lift, "strength", {1: 1, 10: 5})
    bpy.context.scene.frame_set(10)
    assert_lies_at(result, 7)


def test_it_stays_on_the_surface_when_its_points_are_moved_as_a_whole(laid):
    _, result = laid
    (result if result.hermite.holds_source else result.hermite.source).location = (3, 0, 2)
    assert_lies_at(result, 0)
    assert evaluated_vertices(result)[0, 0] == pytest.approx(3)


def test_the_surface_survives_renaming_and_reopening(laid, tmp_path):
    laid[0].name = "Ground"
    add_floor(height=-5)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "road.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "road.blend"))
    bpy.data.objects["Ground"].location.z = 2
    assert_lies_at(bpy.data.objects["Source_refined"], 2)


def test_a_render_follows_a_hidden_surface(tmp_path):
    floor = add_floor()
    floor.hide_render = True
    key(floor, "location", {1: 0, 2: 4}, index=2)
    add_poly(LINE)
    refine(live=True, surface="Floor", thickness=0.6)
    assert any("render farm" in each.text for each in status_in_panel().messages)
    assert rendered_centres((1, 4.3), (1, 2), tmp_path) == [0, 1]


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("deleted", "is missing"),
        ("removed", "was deleted"),
        ("emptied", "has no faces"),
        ("parented", "depends on this result"),
    ],
)
def test_a_surface_that_will_not_do_is_named_and_the_shape_stays(laid, how, words, capfd):
    floor, result = laid
    if how == "deleted":
        activate(floor)
        bpy.ops.object.delete()
    elif how == "removed":
        bpy.data.objects.remove(floor)
    elif how == "emptied":
        floor.data.clear_geometry()
    else:
        floor.parent = result
    update()
    assert words in result.hermite.problem
    result.hermite.source.data.splines[0].points[1].co.z = 3
    assert_lies_at(activate(result), 0)
    assert any(words in each and '"Floor"' in each for each in warnings_in_panel())
    result.hermite.surface = add_floor(height=-2)
    assert_lies_at(result, -2)
    assert result.hermite.problem == ""


def test_update_does_without_a_surface_that_is_gone(laid):
    floor, result = laid
    bpy.data.objects.remove(floor)
    activate(result)
    bpy.ops.hermite.update()
    assert_lies_at(result, 1)
    assert result.hermite.problem == ""


def test_a_result_is_not_its_own_surface():
    add_poly(LINE)
    result = refine(live=True, output="MESH", thickness=0.1)
    result.hermite.surface = result
    assert "depends on this result" in result.hermite.problem


def test_it_follows_a_surface_that_is_a_live_result():
    rail = add_poly([(-5, 0, 0), (5, 0, 0)])
    tube = refine(live=True, output="MESH", thickness=2)
    add_poly([(0, 0, 9), (2, 0, 9)])
    result = refine(live=True, surface=tube.name)
    for point in rail.data.splines[0].points:
        point.co.z = 3
    assert_allclose(evaluated_vertices(result)[:, 2], 4, atol=0.03)


def test_the_panel_tells_when_the_surface_of_a_result_that_is_not_live_has_moved():
    floor = add_floor()
    add_poly(LINE)
    bpy.context.scene.hermite.surface = floor
    result = do(live=False)
    floor.name = "Ground"
    assert not status_in_panel().is_stale
    floor.location.z = 2
    assert status_in_panel().is_stale
    bpy.ops.hermite.update()
    assert_lies_at(result, 2)


def test_a_sources_own_bevel_rests_on_the_surface():
    add_floor()
    source = add_poly(LINE)
    result = refine(live=True, stand_in=True, surface="Floor")
    source.data.bevel_depth = 0.25
    heights = evaluated_vertices(result)[:, 2]
    assert (heights.min(), heights.max()) == pytest.approx((0, 0.5), abs=1e-3)


@pytest.mark.parametrize("setting", ["slack", "surface"])
def test_a_flat_source_leaves_its_plane_and_gets_its_settings_back(setting):
    floor = add_floor(height=-1)
    source = add_poly([(0, 0, 0), (4, 0, 0)])
    source.data.dimensions, source.data.twist_mode = "2D", "Z_UP"
    result = refine(live=True, stand_in=True, thickness=0.1)
    setattr(result.hermite, setting, 0.2 if setting == "slack" else floor)
    result.hermite.thickness = 0
    assert evaluated_vertices(result)[:, 2].min() < -0.9
    assert result.data.twist_mode == ("Z_UP" if setting == "slack" else "MINIMUM")
    setattr(result.hermite, setting, 0 if setting == "slack" else None)
    assert_lies_at(result, 0)
    assert (result.data.dimensions, result.data.twist_mode) == ("2D", "Z_UP")
    assert result.hermite.problem == ""


@pytest.mark.parametrize("how", ["source", "tube", "parent"])
def test_slack_hangs_down_however_the_source_is_turned(how):
    source = add_poly([(0, 0, 0), (4, 0, 0)])
    source.parent = add_object(None, "Parent")
    activate(source)
    result = refine(live=True, slack=0.2)
    if how == "tube":
        holding.hold(result)
    before = evaluated_vertices(result)
    turned = {"source": source, "tube": result, "parent": source.parent}[how]
    key(turned, "rotation_euler", {1: 0, 10: np.pi / 2}, index=0)
    bpy.context.scene.frame_set(10)
    assert_allclose(evaluated_vertices(result), before, atol=1e-4)
    turned.rotation_euler.x = 3
    assert_allclose(evaluated_vertices(result), before, atol=1e-4)
