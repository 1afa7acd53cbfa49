"""A result looks like its source, or says why it will not."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_poly,
    evaluated_vertices,
    points_of,
    printed,
    refine,
)

LINE = [(0, 0, 0), (4, 0, 0)]


def add_text(body):
    bpy.ops.object.text_add()
    text = bpy.context.active_object
    text.data.body = body
    return text


@pytest.mark.parametrize("handles", ["AUTO", "VECTOR"])
def test_a_custom_bevel_profile_carries_over(handles):
    source = add_poly(LINE)
    source.data.bevel_mode, source.data.bevel_depth = "PROFILE", 0.2
    profile = source.data.bevel_profile
    for place in ((0.9, 0.8), (0.3, 0.4)):
        profile.points.add(*place).handle_type_1 = handles
    profile.update()
    assert_allclose(evaluated_vertices(refine(levels=0)), evaluated_vertices(source), atol=1e-6)


def test_an_underline_stays_a_rectangle():
    add_text("l").data.body_format[0].use_underline = True
    result = refine()
    lowest = min((points_of(result, n) for n in range(2)), key=lambda points: points[:, 1].max())
    on_a_side = np.isclose(lowest, lowest.min(axis=0)) | np.isclose(lowest, lowest.max(axis=0))
    assert on_a_side[:, :2].any(axis=1).all()


def test_an_offset_that_may_cross_itself_is_reported(capfd):
    text = add_text("B")
    text.data.offset = 0.01
    refine()
    assert "offset may cross itself" in printed(capfd)
    activate(text)
    refine(tolerance=1e-3)
    assert "offset" not in printed(capfd)


@pytest.mark.parametrize(("output", "is_lost"), [("POLY", True), ("BEZIER", False)])
def test_a_twist_between_sparse_points_is_reported(capfd, output, is_lost):
    add_bezier(LINE).data.splines[0].bezier_points[1].tilt = 2 * np.pi
    refine(tolerance=1e-3, output=output)
    assert ("show only at the points" in printed(capfd)) == is_lost


@pytest.mark.parametrize("on_spline", [False, True])
def test_a_deforming_modifier_counts_or_is_named(capfd, on_spline):
    add_poly(WAVE).modifiers.new("Ball", "CAST").use_apply_on_spline = on_spline
    is_moved = not np.array_equal(points_of(refine(levels=0)), WAVE)
    assert (is_moved, '"Ball" counts only' in printed(capfd)) == (on_spline, not on_spline)
