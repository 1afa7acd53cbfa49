"""Subdivide on Bézier and poly splines."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core

from support import scene
from support.meshes import UNEVEN
from support.scene import WAVE, add_bezier, add_poly, points_of, polyline_of, values_of

CIRCLE = np.stack([np.cos(UNEVEN), np.sin(UNEVEN)], axis=1)
HANDLES = ("handle_left", "handle_right")


def subdivide(obj, *selections, **options):
    scene.edit(obj, *(selections or [range(1000)] * len(obj.data.splines)))
    assert bpy.ops.hermite.subdivide(**options) == {"FINISHED"}
    # Makes Blender work out every handle that its type leaves to it.
    for spline in obj.data.splines:
        for point in spline.bezier_points[:1]:
            point.handle_left_type = point.handle_left_type
    bpy.ops.object.mode_set(mode="OBJECT")
    return obj


def key_points(obj, name):
    return np.array([point.co for point in obj.data.shape_keys.key_blocks[name].data])


@pytest.mark.parametrize("cuts", [1, 2, 6])
@pytest.mark.parametrize("closed", [False, True])
def test_a_poly_circle_stays_a_circle(closed, cuts):
    points = points_of(subdivide(add_poly(CIRCLE, closed), cuts=cuts))
    assert len(points) == 9 + cuts * (8 + closed)
    assert np.array_equal(points[:: cuts + 1, :2], CIRCLE.astype(np.float32))
    assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=1e-6)
    assert (np.diff(np.unwrap(np.arctan2(points[:, 1], points[:, 0]))) > 0).all()


def test_a_bezier_circle_gets_rounder_than_it_was_drawn():
    drawn = polyline_of(subdivide(scene.add_circle(), cuts=2))
    assert np.linalg.norm(drawn, axis=1) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("steps", [[7], [1, 3], [1, 1, 1]])
@pytest.mark.parametrize("closed", [False, True])
def test_points_are_those_of_ihb_however_they_are_reached(closed, steps):
    obj = add_bezier(WAVE, closed=closed)
    data = core.HermiteData(WAVE, values_of(obj, "handle_right") - WAVE, closed)
    for cuts in steps:
        subdivide(obj, cuts=cuts)
    assert points_of(obj) == pytest.approx(core.refine(data, levels=3).points, abs=1e-5)


@pytest.mark.parametrize("add", [add_poly, add_bezier])
def test_the_curve_is_the_one_that_refine_makes(add):
    obj = add(WAVE)
    refined = points_of(scene.refine(levels=2, tangents="AUTO"))
    assert points_of(subdivide(scene.activate(obj), cuts=3)) == pytest.approx(refined, abs=1e-5)


@pytest.mark.parametrize("add", [add_poly, add_bezier])
def test_radius_and_tilt_change_evenly(add):
    obj = add(WAVE[:3])
    spline = obj.data.splines[0]
    for point, value in zip(spline.bezier_points or spline.points, (1, 4, 1), strict=True):
        point.radius, point.tilt = value, -value
    subdivide(obj, cuts=2)
    assert values_of(obj, "radius") == pytest.approx([1, 2, 3, 4, 3, 2, 1])
    assert values_of(obj, "tilt") == pytest.approx([-1, -2, -3, -4, -3, -2, -1])


def test_other_segments_keep_their_shape_and_their_automatic_handles():
    obj = add_bezier(WAVE)
    before = polyline_of(obj)
    after = polyline_of(subdivide(obj, [2, 3, 5]))
    assert after[:64] == pytest.approx(before[:64], abs=1e-6)
    assert after[-64:] == pytest.approx(before[-64:], abs=1e-6)
    assert values_of(obj, "handle_left_type").tolist() == [
        *["AUTO"] * 2,
        *["ALIGNED"] * 3,
        *["AUTO"] * 2,
    ]
    assert np.flatnonzero(values_of(obj, "select_control_point")).tolist() == [2, 3, 4, 6]


def test_the_segment_that_closes_a_spline():
    points = points_of(subdivide(add_poly(CIRCLE, closed=True), [0, 8]))
    assert points[9] == pytest.approx(
        [np.cos(np.radians(340)), np.sin(np.radians(340)), 0], abs=1e-6
    )


def test_corners_and_straight_sides_stay():
    obj = subdivide(add_bezier([(0, 0), (2, 0), (2, 2), (0, 2)], "VECTOR", closed=True), cuts=2)
    assert abs(polyline_of(obj)[:, :2] - 1).max(axis=1) == pytest.approx(1, abs=1e-6)
    assert set(values_of(obj, "handle_right_type")) == {"VECTOR"}


def test_the_sides_of_a_poly_slot_stay_straight():
    end = np.array([(3 + np.sin(a), -np.cos(a)) for a in np.linspace(0, np.pi, 5)])
    x, y, _ = points_of(subdivide(add_poly([*end, *-end], closed=True), cuts=2)).T
    assert np.hypot(x - x.clip(-3, 3), y) == pytest.approx(1, abs=1e-6)


def test_a_lone_vector_handle_keeps_its_direction():
    obj = add_bezier(WAVE)
    corner = obj.data.splines[0].bezier_points[2]
    corner.handle_left_type = corner.handle_right_type = "VECTOR"
    subdivide(obj)
    for name, neighbour in zip(HANDLES, (1, 3), strict=True):
        handle = values_of(obj, name)[4] - WAVE[2]
        assert np.cross(handle, np.subtract(WAVE[neighbour], WAVE[2])) == pytest.approx(0, abs=1e-6)


def test_nurbs_are_left_alone_with_a_word(capfd):
    obj = add_poly(WAVE, to=add_poly(CIRCLE, to=add_bezier(WAVE)), kind="NURBS")
    subdivide(obj)
    assert [len(points_of(obj, spline)) for spline in range(3)] == [11, 17, 6]
    assert values_of(obj, "select", 2).all()
    assert "NURBS splines were not cut" in scene.printed(capfd)


def test_repeated_and_lone_points(capfd):
    obj = add_poly([(5, 5)], True, add_poly(CIRCLE[[0, 1, 2, 2, 3, 4]]))
    subdivide(obj, cuts=2)
    assert np.linalg.norm(points_of(obj), axis=1) == pytest.approx([1] * 16, abs=1e-6)
    assert len(points_of(obj, 1)) == 1
    assert "1 of the segments were cut straight" in scene.printed(capfd)


@pytest.mark.parametrize("active", [0, 2])
@pytest.mark.parametrize("kind", ["poly", "bezier"])
def test_each_shape_key_is_curved_by_its_own_shape(kind, active):
    obj = add_poly(CIRCLE, closed=True) if kind == "poly" else scene.add_circle()
    sizes = {"Basis": 1, "Wide": 2, "Wider": 5}
    for name, size in sizes.items():
        for point in obj.shape_key_add(name=name, from_mix=False).data:
            point.radius = size
            for place in ("co", *HANDLES[: 2 * (kind == "bezier")]):
                setattr(point, place, getattr(point, place) * size)
    keys = obj.data.shape_keys
    keys.key_blocks["Wider"].relative_key = keys.key_blocks["Wide"]
    obj.active_shape_key_index = active
    subdivide(obj, cuts=2)
    assert (obj.active_shape_key_index, keys.use_relative) == (active, True)
    assert np.linalg.norm(points_of(obj), axis=1) == pytest.approx(1, abs=1e-5)
    for name, size in sizes.items():
        assert np.linalg.norm(key_points(obj, name), axis=1) == pytest.approx(size, abs=1e-5)
        assert {point.radius for point in keys.key_blocks[name].data} == {size}


def test_an_edit_to_the_basis_reaches_the_other_keys_once():
    obj = add_poly(CIRCLE)
    for name in ("Basis", "Same"):
        obj.shape_key_add(name=name)
    scene.edit(obj, range(9))
    for point in obj.data.splines[0].points:
        point.co.z += 5
    assert key_points(subdivide(obj), "Same")[:, 2] == pytest.approx([5] * 17)


def test_a_hook_keeps_its_point():
    target = scene.add_object(None, "Target")
    obj = add_poly(WAVE)
    scene.add_hook(obj, target, 4)
    assert list(subdivide(obj).modifiers[0].vertex_indices) == [8]


def test_several_curves_at_once():
    idle, empty = add_poly(WAVE), scene.add_curve()
    one, other = add_poly(CIRCLE), scene.add_circle()
    for point in other.data.splines[0].bezier_points:
        point.select_control_point = True
    scene.activate(one, other, idle, empty)
    subdivide(one)
    assert [len(points_of(obj)) for obj in (one, other, idle)] == [17, 8, 6]


@pytest.mark.parametrize(
    ("points", "kind", "chosen", "reason"),
    [
        (WAVE, "POLY", [0, 2], "Select neighbouring points"),
        (WAVE, "NURBS", range(6), "of a Bézier or poly spline"),
        ([*WAVE, (np.nan, 0)], "POLY", range(7), "spline 0 point 6 has a value that is not"),
    ],
)
def test_a_refusal_changes_nothing(points, kind, chosen, reason):
    obj = add_poly(points, kind=kind)
    scene.edit(obj, chosen)
    before = scene.snapshot(obj)
    with pytest.raises(RuntimeError, match=reason):
        bpy.ops.hermite.subdivide()
    assert scene.snapshot(obj) == before
