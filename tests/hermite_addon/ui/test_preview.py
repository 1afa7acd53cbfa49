"""What the panel and the overlay show. Drawing it is tested in a real window."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.pipeline.steps import simplify
from bl_ext.user_default.hermite_curves.hermite_addon.results import preview
from bl_ext.user_default.hermite_curves.hermite_addon.ui import overlay, overlay_lines
from numpy.testing import assert_allclose

from support import outlines
from support.geometry import distance_to_polyline
from support.live import status_in_panel
from support.scene import WAVE, activate, add_bezier, add_circle, add_poly, edit, points_of, refine


def shown():
    bpy.context.view_layer.update()
    (only,) = preview.measured(bpy.context).values()
    return only


def test_the_measures_are_in_scene_units():
    add_circle().scale = (3, 3, 3)
    assert shown().count == 64
    assert (shown().length, shown().smallest_radius) == pytest.approx((6 * np.pi, 3))
    bpy.context.active_object.scale = (2, 1, 1)
    assert shown().smallest_radius == pytest.approx(0.5, rel=1e-3)


def test_a_straight_curve_has_no_radius_and_a_flat_comb():
    add_poly(np.outer([0, 1, 3], [0.1, 0.7, 0.3]))
    assert shown().smallest_radius == np.inf
    teeth = overlay_lines.comb_teeth(shown(), 1)
    assert_allclose(teeth[:, ::2], teeth[:, 1::2])


def test_the_preview_is_what_refine_makes():
    add_bezier(WAVE).location.z = 2
    lines = overlay_lines.curve(shown())
    assert_allclose(
        lines[:, ::2].T,
        np.add(points_of(refine(tangents="AUTO", kind="DETECT"))[:-1], (0, 0, 2)),
        atol=1e-6,
    )


def test_the_comb_and_the_arrows_of_a_circle():
    add_circle()
    reach = np.linalg.norm(overlay_lines.comb_outline(shown(), 1), axis=0)
    assert reach.min() > 1.1
    assert_allclose(reach, reach[0])
    shafts = overlay_lines.arrows(shown())[:, :8]
    assert_allclose(
        np.sum(shafts[:, ::2] * (shafts[:, 1::2] - shafts[:, ::2]), axis=0), 0, atol=1e-6
    )


def test_only_the_pair_beyond_the_guarantee_is_marked():
    tangents = np.array([(1, 0), (1, 0), (-1, 0.7), (0, 1)])
    add_bezier([(0, 0), (1, 0), (2, 0), (2, 2)], -tangents, tangents)
    marked = overlay_lines.problem_pairs(shown()).T
    assert distance_to_polyline(marked, points_of(refine(levels=6))[64:129]).max() < 1e-6


def test_it_is_computed_again_only_when_something_relevant_changes():
    other, source = add_circle(), add_poly(WAVE)
    first = shown()
    other.location.x = 1
    assert shown() is first
    source.data.splines[0].points[0].co.z = 5
    assert shown().length > first.length
    bpy.context.scene.hermite.levels = 1
    assert shown().count == 11
    edit(activate(source), [0, 1])
    assert shown().count == 3
    bpy.ops.curve.select_all(action="SELECT")
    assert shown().count == 11


def test_a_live_update_and_the_panel_share_their_work(monkeypatch):
    source, calls = add_poly(WAVE), []
    result = refine(live=True, simplify=0.01)
    activate(source)
    fit = simplify.fit_bundle
    monkeypatch.setattr(simplify, "fit_bundle", lambda *given: calls.append(1) or fit(*given))
    for height in (3, 4):
        source.data.splines[0].points[0].co.z = height
        status_in_panel()
        assert_allclose(shown().fine.points.T, points_of(result), atol=1e-6)
    assert len(calls) == 2


def test_it_stays_while_one_point_is_selected_and_refine_makes_what_it_shows():
    edit(add_poly(WAVE), [2])
    assert shown().count == 81
    assert len(points_of(refine(or_whole=True))) == 81


SEVEN = [*WAVE, (7, 0, 1)]


@pytest.mark.parametrize("join", [False, True])
def test_points_that_are_no_neighbours_are_joined_and_followed(join):
    source = add_poly(SEVEN)
    bpy.context.scene.hermite.join = join
    edit(source, [1, 3, 5])
    assert shown().count == 33
    result = refine(or_whole=True, live=True, join=join)
    assert_allclose(points_of(result)[::16], SEVEN[1::2])
    bpy.ops.transform.translate(value=(0, 0, 2))
    assert_allclose(points_of(result)[::16], np.add(SEVEN[1::2], (0, 0, 2)))
    bpy.ops.curve.select_all(action="INVERT")
    bpy.ops.transform.translate(value=(0, 0, 5))
    assert_allclose(points_of(result)[::16], np.add(SEVEN[1::2], (0, 0, 2)))


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        ([0, 1, 2], [3, 4, 5, 6], [49]),
        ([0, 1, 2], [0, 1, 2], []),
        (range(7), [1, 3, 5], [33]),
        (range(7), [2], []),
    ],
)
def test_another_selection_is_previewed_beside_a_result(first, second, counts):
    source = add_poly(SEVEN)
    edit(source, first)
    refine(live=True)
    bpy.ops.object.mode_set(mode="OBJECT")
    edit(source, second)
    taken = status_in_panel().snapshot
    assert [each.count for each in taken.beside] == counts
    assert [each.count for each in taken.measured] == [16 * len(first) - 15]


def test_of_a_mesh_only_what_could_be_a_curve_is_previewed():
    bpy.ops.mesh.primitive_grid_add(enter_editmode=True)
    everything = status_in_panel()
    assert (everything.snapshot.planned, everything.messages) == ((), [])
    bpy.ops.mesh.region_to_loop()
    assert shown().length == pytest.approx(8)


def test_the_lines_and_arcs_of_a_slot_are_marked():
    add_poly(outlines.slot(), closed=True)
    lines, arcs = overlay_lines.recognised_lines(shown()), overlay_lines.recognised_arcs(shown())
    assert sorted(lines[:2].T.round(4).tolist()) == [[0, -10], [0, 10], [40, -10], [40, 10]]
    assert_allclose(np.hypot(np.abs(arcs[0] - 20) - 20, arcs[1]), 10, atol=1e-5)
    assert arcs.shape[1] == 4 * 8 * 2  # Each half circle is two quarters.


@pytest.mark.parametrize("scale", [1, 3])
def test_the_smallest_radius_of_a_pipe_is_the_number_typed(scale):
    add_poly([(0, 0, 0), (4, 0, 0), (4, 3, 0), (4, 3, 5)]).scale = [scale] * 3
    bpy.context.scene.hermite.corner_radius = 0.25
    assert shown().smallest_radius == pytest.approx(0.25, rel=1e-6)


def test_nothing_is_shown_for_a_curve_with_the_modifier():
    add_poly(WAVE)
    bpy.ops.hermite.add_modifier()
    assert preview.measured(bpy.context) == {}


def test_the_tolerance_suits_the_size_until_one_is_typed():
    add_circle(radius=0.002)
    panel = bpy.context.scene.hermite
    panel.detail = "TOLERANCE"
    assert shown().count == 128
    panel.suit_size = False
    assert panel.tolerance == pytest.approx(2e-6)
    panel.tolerance = 0.001
    assert (panel.suit_size, shown().count) == (False, 4)


def test_a_hanging_cable_has_no_arrows_for_tangents_that_it_does_not_take():
    add_poly([(0, 0, 0), (2, 0, 1), (4, 0, 0)])
    assert overlay_lines.arrows(shown()).size
    bpy.context.scene.hermite.slack = 0.2
    assert not overlay_lines.arrows(shown()).size


def test_this_versions_theme_has_different_colours_for_the_overlay():
    colours = overlay.theme_colours(bpy.context)
    assert len(set(colours.values())) == len(colours)


@pytest.mark.parametrize("corner_radius", [0, 0.5])
def test_a_simplified_stroke_has_arrows_only_at_the_fitted_points(corner_radius):
    x = np.linspace(-3, 3, 301)
    add_poly(np.c_[x, np.abs(x)]).scale = (1, 0.5, 1)
    panel = bpy.context.scene.hermite
    panel.simplify, panel.corner_radius = 0.01, corner_radius
    bpy.context.view_layer.update()
    lines = overlay_lines.arrows(shown())
    assert lines.shape[1] == 4 * 10  # four arrows of five lines
    assert_allclose(lines[1, :8:2], np.abs(lines[0, :8:2]) / 2, atol=0.01)
