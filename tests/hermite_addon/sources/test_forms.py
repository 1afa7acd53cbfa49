"""Curves that already have a shape, against what Blender itself draws of them."""

import itertools

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core, hermite_addon
from numpy.testing import assert_allclose

from support import shared_file
from support.geometry import distance_to_polyline
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_object,
    add_poly,
    edit,
    evaluated_vertices,
    points_of,
    polyline_of,
    printed,
    refine,
    values_of,
)

CONTROLS = [*WAVE, (5, 3, 1), (3, 4, 0), (1, 3, -1), (-1, 2, 0), (-2, 0, 1), (-1, -1, 0)]


def apart(drawn, obj, closed=False, **options):
    """The larger of the two distances, as a share of the size."""
    (data,) = hermite_addon.from_object(obj, **options)
    ours = core.refine(data, 5).points
    ways = ((ours[2::4], drawn), (drawn[:: len(drawn) // 300 + 1], ours))
    farthest = max(distance_to_polyline(*way, closed).max() for way in ways)
    return farthest / np.ptp(drawn, axis=0).max()


def add_nurbs(order=4, closed=False, endpoint=False, bezier=False, weights=None):
    obj = add_poly(CONTROLS, closed, kind="NURBS")
    spline = obj.data.splines[0]
    spline.order_u, spline.use_endpoint_u, spline.use_bezier_u = order, endpoint, bezier
    spline.resolution_u = 256
    for point, weight in zip(spline.points, [] if weights is None else weights, strict=False):
        point.co[3] = weight
    return obj


@pytest.mark.parametrize("order", [3, 4, 5, 6])
@pytest.mark.parametrize("switches", list(itertools.product([False, True], repeat=3)))
def test_nurbs_keep_their_form(order, switches):
    weights = np.random.default_rng(order).uniform(0.3, 3, len(CONTROLS))
    obj = add_nurbs(order, *switches, weights)
    drawn = evaluated_vertices(obj)
    if len(drawn) > len(CONTROLS):
        assert apart(drawn, obj, switches[0], tangents="AUTO") < 1e-3
    else:  # The points do not fit the knots, and Blender takes them as a polyline.
        assert_allclose(points_of(refine(tangents="AUTO", levels=0)), drawn)


@pytest.mark.parametrize("count", [2, 3, 4, 7, 12])
@pytest.mark.parametrize("offset", [0, 1e4])
def test_knots_that_follow_their_settings_are_not_taken_for_custom_ones(capfd, count, offset):
    obj = None
    for order, switches in itertools.product(range(2, 7), itertools.product([0, 1], repeat=3)):
        obj = add_poly(np.add(CONTROLS[:count], offset), switches[0], to=obj, kind="NURBS")
        spline = obj.data.splines[-1]
        spline.order_u, spline.use_endpoint_u, spline.use_bezier_u = order, *switches[1:]
        spline.points[1].co[3] = 2.5
    refine(tangents="AUTO")
    assert "knots" not in printed(capfd)


@pytest.mark.parametrize("target", ["CURVE", "CURVES"])
def test_imported_knots_are_followed_or_named(tmp_path, capfd, target):
    path = tmp_path / "rail.obj"
    vertices = "".join("v {} {} {}\n".format(*point) for point in WAVE)
    knots = "parm u 0 0 0 0 0.1 0.25 1 1 1 1"
    path.write_text(f"{vertices}cstype bspline\ndeg 3\ncurv 0 1 1 2 3 4 5 6\n{knots}\nend\n")
    bpy.ops.wm.obj_import(filepath=str(path), forward_axis="Y", up_axis="Z")
    obj = activate(bpy.context.selected_objects[0])
    obj.data.splines[0].resolution_u = 256
    drawn = evaluated_vertices(obj)
    if target == "CURVES":
        if bpy.app.version < (4, 5):
            pytest.skip("Curves objects have custom knots from Blender 4.5")
        bpy.ops.object.convert(target=target)
    is_followed = apart(drawn, bpy.context.active_object, tangents="AUTO") < 1e-3
    refine(tangents="AUTO")
    assert is_followed != ("spline 0: Blender hides its custom knots" in printed(capfd))


def test_nurbs_of_order_two_are_their_polygon():
    obj = add_nurbs(2)
    assert_allclose(points_of(refine(tangents="AUTO", levels=0)), points_of(obj))


def test_the_nurbs_circle_is_a_circle():
    bpy.ops.curve.primitive_nurbs_circle_add()
    assert_allclose(np.linalg.norm(points_of(refine(tangents="AUTO")), axis=1), 1, atol=1e-6)


def test_from_handles_says_that_nurbs_stray(capfd):
    bpy.ops.curve.primitive_nurbs_circle_add()
    refine()
    assert "strays from the NURBS by 21% of its size; set Tangents to Auto" in printed(capfd)


def test_selected_control_points_choose_their_stretch_of_a_nurbs():
    obj = add_nurbs()
    drawn = evaluated_vertices(obj)
    edit(obj, [2, 3, 4, 5])
    part = points_of(refine(tangents="AUTO"))
    assert distance_to_polyline(part, drawn).max() < 0.01
    assert np.linalg.norm(part[[0, -1]] - np.array(CONTROLS)[[2, 5]], axis=1).max() < 1.5


@pytest.mark.parametrize("kind", ["CATMULL_ROM", "NURBS"])
@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("knots", range(4))
def test_hair_keeps_its_form(kind, closed, knots):
    hair = bpy.data.hair_curves.new("Hair")
    hair.add_curves([len(CONTROLS)])
    hair.attributes["position"].data.foreach_set("vector", np.ravel(CONTROLS))
    values = {"curve_type": ("INT8", 3 * (kind == "NURBS")), "knots_mode": ("INT8", knots)}
    values |= {"cyclic": ("BOOLEAN", closed), "resolution": ("INT", 128)}
    if hasattr(hair, "set_types"):  # Blender 5 crashes on a type that was set as an attribute.
        hair.set_types(type=kind)
        del values["curve_type"]
    for name, (data_type, value) in values.items():
        attribute = hair.attributes.get(name) or hair.attributes.new(name, data_type, "CURVE")
        attribute.data[0].value = value
    obj = add_object(hair)
    assert apart(_as_blender_draws(obj), obj, closed, tangents="AUTO") < 1e-3


def _as_blender_draws(hair):
    tree = bpy.data.node_groups.new("To Mesh", "GeometryNodeTree")
    tree.interface.new_socket("Mesh", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    kinds = "GeometryNodeObjectInfo", "GeometryNodeCurveToMesh", "NodeGroupOutput"
    info, to_mesh, output = map(tree.nodes.new, kinds)
    info.inputs[0].default_value = hair
    tree.links.new(info.outputs[-1], to_mesh.inputs[0])
    tree.links.new(to_mesh.outputs[0], output.inputs[0])
    host = add_object(bpy.data.meshes.new("Host"))
    host.modifiers.new("To Mesh", "NODES").node_group = tree
    return evaluated_vertices(host)


@pytest.mark.parametrize("seed", range(12))
def test_as_drawn_keeps_any_bezier_to_a_thousandth(seed):
    rng = np.random.default_rng(seed)
    left, right = rng.normal(size=(2, 6, 3)) * 10 ** rng.uniform(-3, 0.5, (2, 6, 1))
    left[1], right[2], left[3], right[3] = 0, 0, -right[3], 3 * right[3]
    obj = add_bezier(WAVE, left, right, closed=seed % 2)
    assert apart(polyline_of(obj, steps=128), obj, seed % 2, tangents="DRAWN") < 1e-3


def test_as_drawn_adds_samples_only_where_they_are_needed():
    add_circle()
    assert len(points_of(refine(tangents="DRAWN", levels=0))) == 4
    line = add_bezier([(0, 0), (10, 0)], [(0, -1e-3), (0, 1e-3)], [(0, 1e-3), (0, -1e-3)])
    assert_allclose(points_of(refine(tangents="DRAWN", levels=1))[:, :2], [[0, 0], [5, 0], [10, 0]])
    activate(line)
    assert np.ptp(points_of(refine(tangents="AUTO"))[:, 1]) > 4.9


def test_a_curve_that_strays_from_its_handles_names_as_drawn(capfd):
    line = add_bezier([(0, 0), (10, 0)], [(0, -1e-3), (0, 1e-3)], [(0, 1e-3), (0, -1e-3)])
    refine(tangents="AUTO")
    assert "strays from its source by 50% of its size; set Tangents to As Drawn" in printed(capfd)
    activate(line)
    refine(tangents="DRAWN")
    assert "strays" not in printed(capfd)


def _assert_splines_kept(obj, drawn, tangents):
    curves = hermite_addon.from_object(obj, tangents=tangents)
    assert len(curves) == len(drawn.data.splines)
    for spline, data in enumerate(curves):
        theirs = polyline_of(drawn, spline, 64)
        distances = distance_to_polyline(core.refine(data, 2).points, theirs, data.closed)
        assert distances.max() < 1e-3 * np.ptp(theirs, axis=0).max()


def test_text_keeps_its_letters():
    text = add_object(bpy.data.curves.new("Text", "FONT"))
    text.data.body = "Sag&8?"
    bpy.ops.object.convert(target="CURVE", keep_original=True)
    _assert_splines_kept(text, bpy.context.active_object, "AUTO")


@pytest.mark.parametrize("icon", ["cloud", "heart", "phone", "settings", "star"])
def test_as_drawn_keeps_imported_icons(icon):
    path = shared_file(f"data/svg/{icon}.svg")
    bpy.ops.preferences.addon_enable(module="io_curve_svg")
    bpy.ops.import_curve.svg(filepath=str(path))
    outlines = [obj for obj in bpy.data.objects if obj.type == "CURVE"]
    assert outlines
    for obj in outlines:
        _assert_splines_kept(obj, obj, "DRAWN")


@pytest.mark.parametrize("mode", ["EASE", "CARDINAL", "BSPLINE", "LINEAR"])
@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("count", [2, 5])
def test_the_radius_is_interpolated_as_on_the_source(mode, closed, count):
    angles = np.arange(count) * 2 * np.pi / 5
    points, sides = (np.c_[np.cos(a), np.sin(a)] for a in (angles, angles + np.pi / 2))
    obj = add_bezier(10 * points, -4 * sides, 4 * sides, closed)
    spline = obj.data.splines[0]
    spline.radius_interpolation, spline.resolution_u = mode, 8
    for point, radius in zip(spline.bezier_points, [1, 3, 2, 2.5, 0.5], strict=False):
        point.radius = radius
    ours = values_of(refine(levels=3), "radius")

    obj.data.extrude = 0.5
    rungs = evaluated_vertices(obj).reshape(-1, 2, 3)
    theirs = np.linalg.norm(rungs[:, 0] - rungs[:, 1], axis=1)
    if not closed:  # Blender leaves the last point out of a B-spline's averaging.
        ours, theirs = ours[:-1], theirs[:-1]
    assert_allclose(np.sort(ours), np.sort(theirs), atol=1e-5)


@pytest.mark.parametrize("options", [{"scheme": "HB_LR"}, {"tangents": "DRAWN"}, {"count": 33}])
def test_an_eased_tilt_starts_slowly_whatever_the_settings(options):
    obj = add_bezier([(0, 0), (8, 0)], [(-3, 0)] * 2, [(3, 0)] * 2)
    obj.data.splines[0].tilt_interpolation = "EASE"
    obj.data.splines[0].bezier_points[1].tilt = 2
    result = refine(**options)
    t = points_of(result)[:, 0] / 8
    assert_allclose(values_of(result, "tilt"), 2 * t * t * (3 - 2 * t), atol=1e-4)


@pytest.mark.parametrize(("levels", "is_warned"), [(0, True), (1, True), (3, False)])
def test_too_few_points_for_an_eased_radius_are_named(capfd, levels, is_warned):
    obj = add_bezier([(0, 0), (8, 0)], [(-3, 0)] * 2, [(3, 0)] * 2)
    obj.data.splines[0].radius_interpolation = "EASE"
    obj.data.splines[0].bezier_points[1].radius = 2
    refine(levels=levels, output="BEZIER")
    assert ("too few points follow its eased radius" in printed(capfd)) == is_warned


def test_an_eased_radius_that_never_changes_is_not_named(capfd):
    spline = add_bezier(WAVE).data.splines[0]
    spline.radius_interpolation = "BSPLINE"
    for point in spline.bezier_points:
        point.radius = 0.7
    refine()
    assert "eased" not in printed(capfd)
