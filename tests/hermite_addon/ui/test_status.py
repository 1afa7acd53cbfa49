"""What the panel says, and which of its buttons are of use."""

import bpy
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.ui import snapshot
from bl_ext.user_default.hermite_curves.hermite_addon.ui.status import Status

from support.panel import do, settings_shown
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_object,
    add_poly,
    edit,
    points_of,
    refine,
    values_of,
)


def status():
    bpy.context.view_layer.update()
    return Status(bpy.context, snapshot.take(bpy.context))


def test_a_result_is_stale_once_its_source_changes_and_until_it_is_updated():
    source = add_poly(WAVE)
    refine(tangents="AUTO")
    assert (status().is_stale, status().can_update) == (False, True)
    source.data.splines[0].points[0].co.z = 2
    assert (status().is_stale, status().progress()[0]) == (True, "The source changed")
    bpy.ops.hermite.update()
    assert not status().is_stale


def test_a_live_result_needs_update_only_once_it_is_edited(pair):
    assert not status().can_update
    pair[1].data.splines[0].points[0].co.z = 2
    assert status().can_update


def test_dragging_one_point_of_a_live_result_brings_no_message():
    source = add_poly(WAVE)
    refine(tangents="AUTO", live=True)
    edit(activate(source), [2])
    assert (status().warnings, status().refusal) == ([], None)
    assert status().figures()["Points"] == "81"


def test_edit_mode_on_a_result_warns_before_any_edit(pair):
    bpy.ops.object.mode_set(mode="EDIT")
    assert "stop this result from following" in status().warnings[0]


def test_a_converted_result_cannot_be_updated():
    add_poly(WAVE)
    refine()
    bpy.ops.object.convert(target="MESH")
    assert not status().can_update
    assert "was converted" in status().warnings[0]


@pytest.mark.parametrize("settings", [{"levels": 30}, {"detail": "SPACING", "spacing": 1e-9}])
def test_refine_is_disabled_past_the_limit(settings):
    add_poly(WAVE)
    for name, value in settings.items():
        setattr(bpy.context.scene.hermite, name, value)
    assert "more than the limit of 10,000,000" in status().refusal


def test_add_modifier_is_offered_only_where_it_can_work():
    add_bezier(WAVE)
    assert status().takes_modifier
    refine()
    assert not status().takes_modifier
    add_object(bpy.data.curves.new("Text", "FONT"))
    assert not status().takes_modifier


def test_only_what_may_move_asks_for_a_locked_interface(pair):
    pair[0].modifiers.new("Mirror", "MIRROR")
    assert not status().render_switches
    pair[0].keyframe_insert("location")
    assert list(status().render_switches) == ["use_lock_interface"]


def test_animating_the_path_of_a_camera_asks_for_no_locked_interface():
    add_poly(WAVE)
    path = do("CAMERA", hold_source=True)
    assert path.hermite.holds_source
    path.data.keyframe_insert("eval_time")
    assert not status().render_switches
    path.keyframe_insert("location")
    assert list(status().render_switches) == ["use_lock_interface"]


def test_the_lag_of_a_dependent_shows_as_soon_as_persistent_data_is_on(pair):
    add_poly(WAVE).constraints.new("FOLLOW_PATH").target = pair[1]
    refine(live=True)
    render = bpy.context.scene.render
    render.use_lock_interface = True
    assert not status().render_switches
    render.use_persistent_data = True
    assert "a frame behind" in status().render_switches["use_persistent_data"]
    activate(pair[1])
    assert not status().render_switches


def test_a_source_shows_the_result_of_the_chosen_job_or_else_plans_another():
    source = add_poly(WAVE)
    cable = refine(job="CABLE", thickness=0.1, live=True)
    activate(source)
    bpy.ops.hermite.choose_job(job="CAMERA")
    assert (cable.hermite.thickness, cable.data.splines[0].type) == (pytest.approx(0.1), "POLY")
    assert (status().result, status().headline()[0]) == (None, "New result")
    assert bpy.context.scene.hermite.scheme == "HB_LR"
    path = refine(job="CAMERA")
    activate(source)
    assert status().result == path
    bpy.ops.hermite.choose_job(job="CABLE")
    assert (status().result, cable.hermite.thickness) == (cable, pytest.approx(0.1))


def test_edit_points_keeps_the_panel_on_the_result_that_it_was_pressed_for(pair):
    source, older = pair
    activate(source)
    refine()
    activate(older)
    bpy.ops.hermite.edit_points()
    assert status().result == older


def test_schemes_are_compared_by_keeping_one_result_and_trying_another():
    source = add_poly(WAVE)
    results = [do(hold_source=True)]
    for order in 3, 5:
        results.append(refine(keep_results=True, **settings_shown(results[-1].hermite)))
        assert status().headline()[0] == f"Changing {results[-1].name}"
        results[-1].hermite.scheme, results[-1].hermite.order = "HB_LR", order
    assert [result.hermite.source for result in results] == [source] * 3
    misses = [abs(points_of(result)[16] - WAVE[1]).max() for result in results]
    assert 0 == misses[0] < misses[1] < misses[2]


def test_another_result_keeps_to_the_part_of_the_first():
    edit(add_poly(WAVE), [1, 2, 3])
    first = do()
    bpy.ops.object.mode_set(mode="OBJECT")
    activate(first)
    assert points_of(do(keep_results=True)).tolist() == points_of(first).tolist()


@pytest.mark.parametrize(("chosen", "words"), [([1, 3, 5], "the selection"), ([2], "all points")])
def test_selected_points_are_joined_and_the_panel_says_which_it_takes(chosen, words):
    points = [*map(list, WAVE), [8, 0, 0]]
    edit(add_poly(points), chosen)
    assert status().headline()[0] == f"New, from {words}"
    through = points_of(do(or_whole=True))[::16].tolist()
    assert through == ([points[n] for n in chosen] if len(chosen) > 1 else points)


def test_a_message_about_places_selects_them():
    source = add_poly([(0, 0), (10, 0), (10, 10), (10.5, 10), (10.5, 20)])
    do("PIPE", corner_radius=1, thickness=0.1)
    (message,) = status().messages
    assert message.has_places
    bpy.ops.hermite.select_problems(message=message.text)
    assert values_of(source, "select").tolist() == [False, False, True, True, False]


@pytest.mark.parametrize(
    ("system", "unit", "length", "thickness"),
    [
        ("METRIC", "MILLIMETERS", "5000 mm", 0.1),
        ("METRIC", "KILOMETERS", "0.005 km", 0.1),
        ("IMPERIAL", "FEET", "16.4'", 0.5 * 0.3048),
        ("IMPERIAL", "INCHES", '196.9"', 5 * 0.0254),
    ],
)
def test_lengths_are_in_the_scenes_unit_and_start_round_in_it(system, unit, length, thickness):
    units = bpy.context.scene.unit_settings
    units.system, units.length_unit = system, unit
    add_poly([(0, 0), (5, 0)])
    bpy.ops.hermite.choose_job(job="CABLE")
    assert status().figures()["Length"] == length
    assert bpy.context.scene.hermite.thickness == pytest.approx(thickness)


def test_a_connection_asks_for_a_locked_interface_only_once_an_end_is_animated():
    ends = []
    for x in 0, 4:
        bpy.ops.object.empty_add(location=(x, 0, 0))
        ends.append(bpy.context.object)
    activate(*ends)
    bpy.ops.hermite.connect()
    assert not status().render_switches
    ends[0].keyframe_insert("location")
    assert list(status().render_switches) == ["use_lock_interface"]


def test_a_solid_gets_no_warning_before_anything_is_asked_of_it():
    bpy.ops.mesh.primitive_cube_add()
    assert (status().headline()[0], status().messages) == ("Draw, or select a curve", [])
