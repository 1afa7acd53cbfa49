"""What the user sees and is told on import."""

import re

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.geometry import circle
from support.scene import WAVE, polyline_of, printed

ROAD = [(-18, -8), (-10, -2.5), (0, 0), (800, 0), (810, -2.5), (818, -8)]


def test_auto_keeps_a_straight_that_scripts_still_get_smooth(load):
    bows = [polyline_of(load(ROAD, **o))[:, 1].max() for o in ({}, {"tangents": "AUTO"})]
    assert bows[0] > 30 > 1 > bows[1]


def test_without_tangents_the_points_come_in_as_they_are(load, capfd):
    (spline,) = load(ROAD, tangents="NONE").data.splines
    assert spline.type == "POLY"
    assert_allclose([point.co[:2] for point in spline.points], ROAD)
    assert "Warning" not in printed(capfd)


def test_a_files_own_tangents_are_kept_and_colours_are_not(load):
    for last, kind in (((1, 0, 0), "BEZIER"), ((40, 200, 90), "POLY")):
        rows = [(x, 0, 0, *last) for x in range(5)]
        assert load(rows, tangents="NONE").data.splines[0].type == kind


def test_marked_corners_are_not_dropped_without_a_word(load, capfd):
    load([(0, 0, 0), (1, 1, 1), (2, 0, 0)], header="x,y,corner", tangents="NONE")
    assert "Warning: points.csv: a poly spline cannot mark corners" in printed(capfd)


def test_a_curve_that_strays_from_the_files_polyline_is_warned_of(load, capfd):
    load([(0, 0), (2, 0), (2, 2), (0, 2)], closed=True)
    # The circle around this square is √2 − 1 from its sides.
    assert re.search(r"Warning: points.csv: a curve strays up to (41\.4|0\.414)", printed(capfd))
    load(circle(np.arange(16) * np.pi / 8)[0], closed=True)
    assert "Warning" not in printed(capfd)


@pytest.mark.parametrize("radius", [2500, 1e-3])
def test_an_import_is_framed_and_between_the_clipping_planes(load, radius):
    load(radius * (circle(np.arange(12) * np.pi / 6)[0] + 1))
    (space,) = (area.spaces.active for area in bpy.context.screen.areas if area.type == "VIEW_3D")
    distance = space.region_3d.view_distance
    assert_allclose(space.region_3d.view_location, (radius, radius, 0), rtol=1e-5)
    assert space.clip_start < distance - radius < distance + radius < space.clip_end
    assert 2 < distance / radius < 6


def test_ends_that_nearly_meet_get_a_hint(load, capfd):
    ring = circle(np.arange(20) * np.pi / 10)[0]
    load(ring)
    assert "Info: points.csv: the ends nearly meet" in printed(capfd)
    load(ring, closed=True)
    load(ring[:15])
    assert "ends" not in printed(capfd)


def test_a_guess_is_a_warning_and_can_be_overruled(tmp_path, capfd):
    (tmp_path / "a.dat").write_text("0 0\n1 1\n2 0\n\n0 9\n1 8\n2 9\n")
    for split, count in (("AUTO", 2), ("NEVER", 1)):
        bpy.ops.hermite.import_points(filepath=str(tmp_path / "a.dat"), split=split)
        assert len(bpy.context.active_object.data.splines) == count
        assert ("Warning: a.dat: split into 2" in printed(capfd)) == (count == 2)


def test_a_folder_may_be_relative_to_the_blend_file(tmp_path):
    (tmp_path / "data").mkdir()
    np.savetxt(tmp_path / "data" / "a.pts", WAVE)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "scene.blend"))
    bpy.ops.hermite.import_points(directory="//data", files=[{"name": "a.pts"}])
    assert bpy.context.active_object.name == "a"
