"""Curves on mesh objects, as the Refine operator lays them."""

from itertools import pairwise

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import hermite_addon
from mathutils.bvhtree import BVHTree
from numpy.testing import assert_allclose

from support import meshes, outlines
from support.geometry import distance_to_polyline, unit
from support.live import status_in_panel
from support.panel import do
from support.scene import (
    activate,
    add_bezier,
    add_poly,
    evaluated_vertices,
    points_of,
    polyline_of,
    printed,
    refine,
    values_of,
)
from support.surfaces import along, box, clearance

CUBE = box(1, 1, 1)
OVER_EDGES = [(0.2, 0.1, 1.2), (1.1, 0.3, 0.2), (0.3, 0.9, -0.2), (-0.4, 0.3, -1)]
ROUND_A_BALL = unit([(1, 0, 0.2), (0.3, 1, 0.9), (-1, 0.2, -0.1), (0, -1, 0.6)])
FLAT = [(0, 0, 0), (1, 0.6, 0), (2.2, 0.1, 0), (3, -0.7, 0), (4.4, 0.2, 0)]
SKETCH = {"tangents": "AUTO", "kind": "SKETCH"}


def add(kind, **options):
    return meshes.primitive(kind, **options).name


def heights(points):
    return np.linalg.norm(points - CUBE(points)[0], axis=1)


def instanced_cube():
    group = bpy.data.node_groups.new("Instance", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        group.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = "NodeGroupInput", "GeometryNodeGeometryToInstance", "NodeGroupOutput"
    for one, other in pairwise(map(group.nodes.new, kinds)):
        group.links.new(one.outputs[0], other.inputs[0])
    cube = meshes.primitive("cube")
    cube.modifiers.new("Instance", "NODES").node_group = group
    return cube.name


def mixed_handles():
    source = add_bezier(FLAT)
    points = source.data.splines[0].bezier_points
    points[1].handle_left_type = points[1].handle_right_type = "ALIGNED"
    points[1].handle_left, points[1].handle_right = (0.7, 0.4, 0), (1.3, 0.8, 0)
    points[3].handle_left_type = points[3].handle_right_type = "VECTOR"
    return source


@pytest.mark.parametrize(
    ("make", "settings"),
    [
        (lambda: add_poly(FLAT), {}),
        (lambda: add_poly([*FLAT, (3, 3, 0), (-2, 2, 0)], closed=True), SKETCH),
        (lambda: add_poly(FLAT), SKETCH | {"corner_radius": 0.2}),
        (lambda: add_bezier(FLAT), {}),
        (mixed_handles, SKETCH),
        (lambda: add_poly(outlines.plate() / 20, closed=True), {"kind": "OUTLINE"}),
    ],
)
def test_on_a_floor_it_is_the_curve_that_it_is_without(make, settings):
    floor, source = add("plane", size=40), make()
    expected = points_of(refine(**settings))
    activate(source)
    assert_allclose(points_of(refine(surface=floor, **settings)), expected, atol=2e-4)


@pytest.mark.parametrize(
    ("settings", "most"),
    [
        ({}, 0.007),
        ({"scheme": "HB_LR"}, 0.007),
        ({"output": "MESH"}, 0.007),
        ({"output": "BEZIER"}, 0.007),
        ({"output": "BEZIER", "levels": 0}, 0.02),
        ({"levels": 1}, 0.02),
        ({"tolerance": 0.002}, 0.002),
        ({"tolerance": 0.002, "output": "BEZIER"}, 0.002),
        ({"spacing": 0.02}, 0.01),
        ({"count": 300}, 0.01),
    ],
)
def test_every_detail_and_output_stays_on_a_cube(settings, most, capfd):
    cube, _ = add("cube"), add_poly(OVER_EDGES)
    result = refine(surface=cube, **SKETCH, **settings)
    line = points_of(result) if result.type == "MESH" else polyline_of(result)
    assert clearance(line, CUBE) < most
    assert_allclose(line[[0, -1]], [(0.2, 0.1, 1), (-0.4, 0.3, -1)], atol=1e-6)
    assert "on the surface" not in printed(capfd)


@pytest.mark.parametrize("scale", [(2, 2, 2), (1, 3, 0.5), (-1, 1, 1)])
def test_only_the_world_counts_for_the_surface_and_for_the_points(scale):
    cube, source = meshes.primitive("cube"), add_poly(OVER_EDGES)
    settings = SKETCH | {"surface": cube.name, "surface_offset": 0.1, "tolerance": 5e-4}
    expected = evaluated_vertices(refine(**settings))
    for obj in (cube, source):
        obj.scale, obj.rotation_euler, obj.location = scale, (0.3, 0.5, 1), (4, 5, 6)
        bpy.context.view_layer.update()
        obj.data.transform(obj.matrix_world.inverted())
    if scale[0] < 0:
        cube.data.flip_normals()
    activate(source)
    fine = evaluated_vertices(refine(**settings))
    assert distance_to_polyline(fine, expected).max() < 2e-3


def test_the_surface_has_its_modifiers():
    cube = meshes.primitive("cube")
    cube.modifiers.new("Subdivision", "SUBSURF").levels = 3
    add_poly(OVER_EDGES)
    radii = np.linalg.norm(points_of(refine(surface=cube.name)), axis=1)
    assert_allclose(radii, 0.85, atol=0.03)


@pytest.mark.parametrize("output", ["POLY", "MESH"])
@pytest.mark.parametrize("offset", [0, 0.2])
def test_a_tube_rests_at_the_offset(offset, output):
    cube, _ = add("cube"), add_poly(OVER_EDGES)
    result = refine(surface=cube, surface_offset=offset, thickness=0.1, output=output, **SKETCH)
    skin = heights(evaluated_vertices(result))
    assert_allclose([skin.min(), skin.max()], [offset, offset + 0.1], atol=0.01)


@pytest.mark.parametrize("offset", [0, 0.2])
def test_on_the_other_side_a_tube_rests_inside_a_room(offset):
    room, _ = add("cube"), add_poly(OVER_EDGES)
    result = refine(surface=room, surface_back=True, surface_offset=offset, thickness=0.1, **SKETCH)
    skin = 1 - np.abs(evaluated_vertices(result)).max(axis=1)
    assert_allclose([skin.min(), np.median(skin)], [offset, offset + 0.05], atol=0.01)


@pytest.mark.parametrize("settings", [{}, {"thickness": 0.1}, {"surface_offset": -0.2}])
def test_the_other_side_is_the_front_of_the_flipped_mesh(settings):
    ball, source = meshes.primitive("ico_sphere", subdivisions=4), add_poly(ROUND_A_BALL)
    source.data.splines[0].points[2].radius = 2
    behind = refine(surface=ball.name, surface_back=True, **settings, **SKETCH)
    ball.data.flip_normals()
    activate(source)
    flipped = refine(surface=ball.name, **settings, **SKETCH)
    assert_allclose(points_of(behind), points_of(flipped), atol=1e-3)
    assert_allclose(values_of(behind, "tilt"), values_of(flipped, "tilt"), atol=1e-2)


def test_a_tube_that_swells_still_rests_on_it():
    floor, source = add("plane", size=40), add_poly(FLAT)
    source.data.splines[0].points[2].radius = 3
    result = refine(surface=floor, thickness=0.1)
    assert_allclose(points_of(result)[:, 2], 0.05 * values_of(result, "radius"), atol=1e-6)


@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
@pytest.mark.parametrize("closed", [False, True])
def test_a_flat_profile_lies_flat(output, closed):
    ball, profile = add("ico_sphere", subdivisions=5), add_poly([(-0.05, 0), (0.05, 0)])
    add_poly(ROUND_A_BALL, closed)
    result = refine(surface=ball, output=output, **SKETCH)
    result.data.bevel_mode, result.data.bevel_object = "OBJECT", profile
    radii = np.linalg.norm(evaluated_vertices(result), axis=1)
    assert_allclose(radii, np.hypot(1, 0.05), atol=0.003)


def test_the_sources_own_tilt_is_counted_from_the_normal():
    floor, source = add("plane", size=40), add_poly(FLAT)
    source.data.splines[0].points.foreach_set("tilt", [0.4] * len(FLAT))
    assert_allclose(values_of(refine(surface=floor), "tilt"), 0.4, atol=1e-5)


def test_it_goes_from_suzannes_ear_over_her_chin_to_her_brow(capfd):
    monkey = meshes.primitive("monkey")
    monkey.modifiers.new("Subdivision", "SUBSURF").levels = 2
    add_poly([(-1.1, 0.35, 0.2), (-0.6, -0.4, -0.05), (0, -0.75, -0.5), (0.4, -0.4, 0.7)])
    line = along(points_of(refine(surface=monkey.name, **SKETCH)))
    tree = BVHTree.FromObject(monkey, bpy.context.evaluated_depsgraph_get())
    furthest = max(tree.find_nearest(point)[3] for point in line.tolist())
    assert furthest < 0.005 * monkey.dimensions.length
    assert "no way" not in printed(capfd)


def test_split_vertices_and_flipped_faces_make_no_difference():
    whole, pieces = (meshes.primitive("ico_sphere", subdivisions=3) for _ in range(2))
    for face in list(pieces.data.polygons)[::3]:
        face.flip()
    pieces.modifiers.new("Split", "EDGE_SPLIT").split_angle = 0
    source, results = add_poly(ROUND_A_BALL), []
    for ball in (whole, pieces):
        activate(source)
        results.append(points_of(refine(surface=ball.name, surface_offset=0.05, **SKETCH)))
    assert distance_to_polyline(*results).max() < 1e-3


def test_a_span_without_a_route_is_named_and_can_be_selected(capfd):
    cube = meshes.primitive("cube")
    cube.modifiers.new("Array", "ARRAY").relative_offset_displace = (2, 0, 0)
    source = add_poly([(-0.5, 0, 1), (0.5, 0, 1), (3.5, 0, 1), (4.5, 0.5, 1)])
    refine(surface=cube.name, **SKETCH)
    assert "point 1, spline 0 point 2: no way over the surface" in printed(capfd)
    (message,) = [each for each in status_in_panel().messages if each.has_places]
    assert message.text.endswith("add a point between")
    bpy.ops.hermite.select_problems(message=message.text)
    assert values_of(source, "select").tolist() == [False, True, True, False]


def test_a_span_that_does_not_settle_keeps_its_curve_on_the_surface(capfd):
    ring = [(-3, -3, 0), (3, -3, 0), (3, 3, 0), (-3, 3, 0)]
    faces = [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
    wall = meshes.add_mesh([*ring, *np.divide(ring, 3)], faces)  # with a window
    add_poly([(-2, 0.3, 0), (2, 0.3, 0)])
    line = along(points_of(refine(surface=wall.name, **SKETCH)))
    assert "does not settle on the surface" in printed(capfd)
    assert np.abs(line).max(axis=1).min() > 0.98
    assert line[:, 1].max() < 1.2


@pytest.mark.parametrize(
    ("settings", "cure"), [({"count": 6}, "raise the count"), ({"spacing": 1}, "lower the spacing")]
)
@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
def test_points_too_far_apart_to_follow_the_surface_are_said_to_be(settings, cure, output, capfd):
    cube, _ = add("cube"), add_poly(OVER_EDGES)
    refine(surface=cube, output=output, **SKETCH, **settings)
    assert f"too far apart to stay on the surface; {cure}" in printed(capfd)


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "PIPE", "CAMERA", "STROKE", "CAD"])
def test_every_job_of_the_panel_stays_on_the_surface(job):
    cube, _ = add("cube"), add_poly(OVER_EDGES)
    result = do(job, surface=cube)
    assert_allclose(heights(along(polyline_of(result))), result.hermite.thickness / 2, atol=0.025)


def test_a_closed_curve_keeps_its_corners_and_its_radii():
    cube = add("cube")
    source = add_bezier([(1, 0, 0), (0, 1, 0.5), (-1, 0, 0), (0, -1, 0.5)], closed=True)
    points = source.data.splines[0].bezier_points
    points[1].handle_left_type = points[1].handle_right_type = "VECTOR"
    points[2].radius = 3
    result = refine(surface=cube, **SKETCH)
    line = points_of(result)
    assert result.data.splines[0].use_cyclic_u
    assert clearance(line, CUBE, closed=True) < 0.007
    assert_allclose(line[values_of(result, "radius").argmax()], (-1, 0, 0), atol=1e-6)
    corner = np.linalg.norm(line - (0, 1, 0.5), axis=1).argmin()
    arriving, leaving = unit(np.diff(line[corner - 1 : corner + 2], axis=0))
    assert min(arriving[2], -leaving[2]) > 0.15


def test_slack_drapes_a_cable_against_a_wall():
    wall = add("plane", size=20, rotation=(np.pi / 2, 0, 0))
    source = add_poly([(0, 0, 0), (4, 0, 0)])
    in_the_air = points_of(refine(slack=0.2, **SKETCH))
    activate(source)
    draped = points_of(refine(slack=0.2, surface=wall, thickness=0.1, **SKETCH))
    assert distance_to_polyline(np.add(draped, (0, 0.05, 0)), in_the_air).max() < 2e-3


def test_the_shape_does_not_depend_on_how_the_points_got_there():
    cube, source = add("cube"), add_poly(OVER_EDGES)
    result = refine(surface=cube, live=True, **SKETCH)
    first, point = evaluated_vertices(result), source.data.splines[0].points[1]
    for place in [(-1, 0.3, 0.2), (0, -1, 0), OVER_EDGES[1]]:
        point.co.xyz = place
        assert np.array_equal(evaluated_vertices(result), first) == (place == OVER_EDGES[1])


def test_it_follows_a_surface_in_edit_mode():
    cube, _ = meshes.primitive("cube"), add_poly(OVER_EDGES)
    result = refine(surface=cube.name, live=True, **SKETCH)
    activate(cube)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.transform.resize(value=(0.9, 0.9, 0.9))
    assert_allclose(np.abs(evaluated_vertices(result)).max(axis=1), 0.9, atol=1e-5)


def test_lines_and_arcs_is_said_not_to_apply(capfd):
    cube, _ = add("cube"), add_poly(OVER_EDGES)
    refine(surface=cube, segments="ARCS", tolerance=0.01)
    assert "Lines and Arcs does not apply on a surface" in printed(capfd)


def test_the_search_tree_is_kept_until_the_shape_changes():
    cube = meshes.primitive("cube")

    def tree():
        return hermite_addon.sources.closest.read_surface(cube.name, None).tree

    first = tree()
    cube.location, cube.rotation_euler = (1, 2, 3), (0.3, 0.5, 1)
    assert tree() is first
    cube.data.vertices[0].co.x -= 0.5
    cube.data.update()
    assert tree() is not first


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "Nothing", 'surface "Nothing" is missing'),
        (lambda: add_poly(FLAT).name, "is not a mesh"),
        (lambda: meshes.add_mesh(FLAT, edges=[(0, 1)]).name, "has no faces"),
        (lambda: meshes.add_mesh([(0, 0, 0), (1, 0, 0), (2, 0, 0)], [(0, 1, 2)]).name, "no area"),
        (instanced_cube, "instances count only when they are realized"),
        (lambda: add("cube", location=(50, 50, 50)), "nearest to one place"),
    ],
)
def test_a_surface_that_will_not_do_is_named_and_nothing_is_made(make, cause):
    name, _ = make(), add_poly(OVER_EDGES)
    before = len(bpy.data.objects)
    with pytest.raises(RuntimeError, match=cause):
        refine(surface=name)
    assert len(bpy.data.objects) == before
