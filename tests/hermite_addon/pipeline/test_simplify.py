"""Simplify, where the distance is left to suit each spline."""

import bpy
import numpy as np
from numpy.testing import assert_allclose

from support import FIXTURES
from support.geometry import distance_to_polyline
from support.scene import activate, add_poly, points_of, polyline_of, refine, values_of

CLEAN = {"simplify_to_suit": True, "tangents": "AUTO", "kind": "SKETCH", "output": "BEZIER"}
X = np.linspace(0, 6, 300)
SINE = np.c_[X, np.sin(X), 0 * X]
SHAKY = SINE + np.random.default_rng(0).normal(0, 0.01, SINE.shape)


def clean(**settings):
    return refine(levels=0, **CLEAN, **settings)


def corners_of(obj, spline=0):
    points = points_of(obj, spline)
    back, ahead = (values_of(obj, f"handle_{side}", spline) - points for side in ("left", "right"))
    lengths = np.linalg.norm(back, axis=1) * np.linalg.norm(ahead, axis=1)
    return points[-(back * ahead).sum(axis=1) < 0.999 * lengths]


def cleaned_text(words):
    bpy.ops.object.text_add()
    bpy.context.object.data.body = words
    return clean()


def test_a_disc_of_pixels_becomes_a_circle():
    bpy.ops.wm.obj_import(filepath=str(FIXTURES / "pixel_disc.obj"), forward_axis="Y", up_axis="Z")
    source = activate(bpy.context.selected_objects[0])
    result = clean()
    assert 4 <= len(points_of(result)) <= 8
    assert not len(corners_of(result))
    radii = np.linalg.norm(polyline_of(result) - points_of(source).mean(axis=0), axis=1)
    assert_allclose(radii, 40, atol=0.5)


def test_the_letters_of_a_long_line_are_as_good_as_those_of_a_word():
    word, line = cleaned_text("Hold"), cleaned_text("Hold the ladder while I fix the big sign")

    assert len(corners_of(word)) == 12
    for spline in range(len(word.data.splines)):
        assert_allclose(corners_of(line, spline), corners_of(word, spline), atol=1e-5)
        assert distance_to_polyline(points_of(line, spline), polyline_of(word, spline)).max() < 0.01


def test_a_small_stroke_keeps_its_shape_beside_a_large_one():
    add_poly(SHAKY / 100, to=add_poly(SHAKY))
    result = clean()
    for spline, scale in enumerate((1, 100)):
        assert len(points_of(result, spline)) <= 8
        assert distance_to_polyline(scale * polyline_of(result, spline), SINE).max() < 0.04


def test_a_typed_distance_comes_first():
    source = add_poly(SHAKY)
    result = clean(simplify=0.01)
    assert distance_to_polyline(points_of(source), polyline_of(result)).max() < 0.011
