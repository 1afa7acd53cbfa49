"""What the panel and the overlay show. Drawing it is tested in a real window."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results import preview
from bl_ext.user_default.hermite_curves.hermite_addon.ui import overlay, overlay_lines
from numpy.testing import assert_allclose

from support.geometry import distance_to_polyline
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
    assert_allclose(lines[:, ::2].T, np.add(points_of(refine())[:-1], (0, 0, 2)), atol=1e-6)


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


def test_this_versions_theme_has_four_different_colours_for_the_overlay():
    assert len(set(overlay.theme_colours(bpy.context).values())) == 4
