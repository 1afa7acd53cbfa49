"""The modifier's corners, straights and NURBS."""

import json
import math

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from numpy.testing import assert_allclose

from support import shared_file
from support.geometry import direction, distance_to_polyline, rotation, wander
from support.nodes import add_modifier, evaluated_splines
from support.scene import WAVE, add_curve, add_poly, evaluated_vertices


def refined(shapes, **settings):
    """The modifier's points for each pair of points and whether they are closed."""
    source = add_curve()
    for points, closed in shapes:
        add_poly(points, closed, source)
    add_modifier(**settings)
    return [points for (points,) in evaluated_splines(source)]


def rounded_rectangle(half_sides, radius, steps):
    quarters = direction(np.pi / 2 * (np.arange(4)[:, None] + np.linspace(0, 1, steps + 1)))
    centres = np.multiply([(1, 1), (-1, 1), (-1, -1), (1, -1)], half_sides)
    return (centres[:, None] + radius * quarters).reshape(-1, 2)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_corners_by_angle_are_those_of_the_core(order):
    rng, angle = np.random.default_rng(order), math.radians(70)
    shapes = [(WAVE, False), (WAVE, True), ([(0, 0, 0), (3, 0, 0), (3, 1, 0), (0, 1, 0)], True)]
    shapes += [(wander(rng, 8)[0] + rng.normal(size=(8, 3)), closed) for closed in (False, True)]
    found = refined(shapes, levels=3, order=order, corner_angle=angle)
    for (points, closed), ours in zip(shapes, found, strict=True):
        data = core.HermiteData.from_points(points, closed, corner_angle=angle)
        assert data.corners.any()
        assert_allclose(ours, core.refine(data, 3, order=order).points, atol=1e-4)


def test_a_turn_of_just_the_corner_angle_is_no_corner():
    hexagon = direction(np.arange(6) * np.pi / 3)
    (points,) = refined([(hexagon, True)], corner_angle=math.radians(60))
    assert_allclose(np.linalg.norm(points, axis=1), 1, atol=1e-5)


@pytest.mark.parametrize("order", [1, 3])
def test_lines_and_arcs_come_back_in_any_plane(order):
    turned, sizes = rotation(np.random.default_rng(0), 3)[:2], [(2, 1), (40, 0.7)]
    outlines = [(rounded_rectangle(size, 0.5, 3) @ turned, True) for size in sizes]
    uneven_circle = direction(np.array([0, 0.2, 0.5, 2, 2.3, 4, 4.2, 5.5])) @ turned
    *found, circle = refined([*outlines, (uneven_circle, True)], order=order, keep_shape=True)
    for size, points in zip(sizes, found, strict=True):
        outside = np.maximum(np.abs(points @ turned.T) - size, 0)
        assert_allclose(np.linalg.norm(outside, axis=1), 0.5, atol=1e-4)
    assert_allclose(np.linalg.norm(circle, axis=1), 1, atol=1e-4)


def test_points_in_a_line_stay_in_it_unless_the_curve_only_crosses_there():
    square = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)]
    x = np.arange(13) * np.pi / 4
    outline, sine = refined([(square, True), (np.c_[x, np.sin(x)], False)], keep_shape=True)
    assert distance_to_polyline(outline[:, :2], square, closed=True).max() < 1e-6
    assert_allclose(sine[16:-16, 1], np.sin(sine[16:-16, 0]), atol=0.02)


def test_the_curve_does_not_jump_as_a_segment_becomes_a_straight():
    lengths = np.arange(1, 4, 0.02)
    shapes = [([(-length, 0), (0, 0), (0.9, 0.4), (1.3, 1.3)], False) for length in lengths]
    curves = np.array(refined(shapes, keep_shape=True))
    bows = np.abs(curves[:, :17, 1]).max(axis=1)
    assert bows[0] > 0.02
    assert bows[-1] < 1e-6
    assert np.abs(np.diff(curves[..., 1], axis=0)).max() < 0.01


def test_an_end_after_a_straight_neither_balloons_nor_jumps():
    ends = direction(np.radians(np.arange(91.0)))
    hooks = [[(-9, 0), (0, 0), tuple(end)] for end in ends]
    for way in (1, -1):
        curves = np.array(refined([(hook[::way], False) for hook in hooks], keep_shape=True))
        for hook, points in zip(hooks, curves, strict=True):
            assert distance_to_polyline(points[:, :2], hook).max() < 0.26
        assert np.abs(np.diff(curves, axis=0)).max() < 0.03


def test_a_straight_ends_in_a_corner_where_the_line_turns_back():
    barb = [(-9, 0), (0, 0), (-1, 1), (-2, 2.2), (-2.5, 3.5)]
    (points,) = refined([(barb, False)], keep_shape=True)
    assert np.abs(points[:17, 1]).max() < 1e-6
    assert distance_to_polyline(points[:, :2], barb).max() < 0.1


def test_an_open_circle_keeps_a_long_last_arc():
    (points,) = refined([(direction(np.array([0, 0.3, 0.7, 1, 1.5, 4])), False)], keep_shape=True)
    assert_allclose(np.linalg.norm(points, axis=1), 1, atol=1e-4)


def test_a_mapped_circuit_stays_on_its_road():
    (feature,) = json.loads(shared_file("data/maps/us-2023.geojson").read_text())["features"]
    degrees = np.array(feature["geometry"]["coordinates"])[:-1, :2]
    metres = (degrees - degrees[0]) * (111_320 * np.cos(np.radians(degrees[0, 1])), 110_574)
    (points,) = refined([(metres, True)], levels=3, keep_shape=True)
    assert distance_to_polyline(points[:, :2], metres, closed=True).max() < 5


def test_nurbs_are_followed_as_blender_shows_them():
    kinds = [{}, {"use_endpoint_u": True}, {"use_cyclic_u": True}, {"order_u": 3}]
    kinds += [{"use_bezier_u": True, "use_endpoint_u": True, "use_cyclic_u": True, "order_u": 3}]
    for settings in kinds:
        source = add_poly(WAVE, kind="NURBS")
        spline = source.data.splines[0]
        spline.points[2].co.w = 3
        for name, value in ({"order_u": 4} | settings).items():
            setattr(spline, name, value)
        add_modifier(levels=5, order=3, keep_shape=True)
        ((points,),) = evaluated_splines(source)
        source.modifiers.clear()
        source.data.resolution_u = 32
        assert_allclose(points, evaluated_vertices(source), atol=1e-4, err_msg=str(settings))


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="nodes can warn since 4.3")
def test_no_warning_names_an_inner_attribute():
    objects = [add_poly(WAVE), add_curve(), add_poly(WAVE[:1]), add_poly(WAVE, kind="NURBS")]
    for obj in objects:
        obj.select_set(True)
    group = add_modifier(order=3, keep_shape=True, radius=0.1).node_group
    bpy.ops.mesh.primitive_cube_add()
    on_mesh = bpy.context.active_object.modifiers.new("Refine", "NODES")
    on_mesh.node_group = group
    bpy.context.view_layer.update()
    assert not [warning.message for obj in objects for warning in obj.modifiers[0].node_warnings]
    assert any("No curves" in warning.message for warning in on_mesh.node_warnings)
    assert not any("_hermite" in warning.message for warning in on_mesh.node_warnings)
