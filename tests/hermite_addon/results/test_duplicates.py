"""Blender flattens and realigns a 2D curve as it duplicates it, which is not the user's edit."""

import bpy
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results import holding

from support.live import lift, update
from support.scene import WAVE, activate, add_bezier, add_poly, points_of, refine


def duplicate(obj):
    activate(obj)
    bpy.ops.object.duplicate()
    update()
    return bpy.context.active_object


def test_the_source_of_a_duplicate_keeps_every_point_where_it_was():
    source = add_poly(WAVE)
    add_bezier(WAVE, to=source)
    source.data.dimensions = "2D"
    lift(source, 2)
    result = refine(live=True)
    holding.hold(result)
    copy = duplicate(result).hermite.source
    assert copy != source
    assert copy.data.splines[0].points[1].co.z == 2


@pytest.fixture
def lettering():
    bpy.ops.object.text_add()
    text = bpy.context.active_object
    text.data.body = "o&8"
    return text, refine(live=True, stand_in=True, output="BEZIER", levels=2)


def test_a_duplicate_of_refined_text_follows_the_text(lettering):
    text, result = lettering
    copy = duplicate(duplicate(result))
    text.data.body = "I"
    update()
    assert (copy.hermite.problem, len(copy.data.splines)) == ("", 1)
    assert points_of(copy).tolist() == points_of(result).tolist()


def test_a_duplicate_keeps_the_edits_of_its_original(lettering):
    _, result = lettering
    edited = duplicate(result)
    handle = edited.data.splines[0].bezier_points[1].handle_left
    handle.x += 0.01
    copy = duplicate(edited)
    assert copy.data.splines[0].bezier_points[1].handle_left.x == pytest.approx(handle.x, abs=1e-5)
