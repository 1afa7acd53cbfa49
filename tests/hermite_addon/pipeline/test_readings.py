"""Sketch or outline, as the panel decides it."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FIXTURES, outlines
from support.geometry import distance_to_polyline, grid_sketch, unit
from support.panel import do
from support.scene import (
    activate,
    add_bezier,
    add_poly,
    points_of,
    polyline_of,
    printed,
    refine,
)

CASES = FIXTURES / "outlines"
SIX = [(-4, 2), (-2, 0), (0, 0), (2, 0), (3, 3), (5, 2)]


def load_edges(name):
    bpy.ops.wm.obj_import(filepath=str(CASES / name), forward_axis="Y", up_axis="Z")
    return activate(*bpy.context.selected_objects)


def load_map(name):
    bpy.ops.hermite.import_points(filepath=str(CASES / name), tangents="NONE")
    return activate(*bpy.context.selected_objects)


def apart(first, second):
    return max(distance_to_polyline(first, second).max(), distance_to_polyline(second, first).max())


def move(source, number, step):
    source.data.splines[0].points[number].co.xy = np.add(points_of(source)[number, :2], step)
    bpy.context.view_layer.update()


@pytest.mark.parametrize(
    ("name", "lines", "radii"),
    [
        ("turned_square.obj", 4, []),
        ("nut_pocket.obj", 6, [2]),
        ("holes.obj", 0, [1.5, 2.5, 4]),
        ("sliced_hole.obj", 0, [5]),
        ("loose_slot.obj", 2, [6, 6]),
        ("lever_turned.obj", 5, [10]),
    ],
)
def test_a_cad_outline_is_exported_as_its_lines_and_arcs(name, lines, radii, tmp_path, capfd):
    ezdxf = pytest.importorskip("ezdxf", reason="Blender's own Python lacks it")
    load_edges(name)
    do("CAD")
    bpy.ops.hermite.export_points(filepath=str(tmp_path / "part.dxf"))
    pieces = []
    for entity in ezdxf.readfile(tmp_path / "part.dxf").modelspace():
        pieces += [entity] if entity.dxftype() == "CIRCLE" else entity.virtual_entities()
    found = sorted(piece.dxf.radius for piece in pieces if piece.dxftype() != "LINE")
    assert found == pytest.approx(radii, abs=0.002)
    assert len(pieces) - len(found) == lines
    assert "Warning" not in printed(capfd)


def test_the_mesh_of_blenders_own_circle_is_one_circle():
    bpy.ops.curve.primitive_bezier_circle_add(radius=30)
    bpy.ops.object.convert(target="MESH")
    found = points_of(do("CAD", tolerance=0.1, suit_size=False))
    assert_allclose(np.linalg.norm(found, axis=1), [30] * 4, atol=0.01)


def test_houses_keep_their_walls():
    houses = load_map("houses.geojson")
    result = do()
    assert result.hermite.kind == "OUTLINE"
    for n in range(len(houses.data.splines)):
        assert distance_to_polyline(points_of(result, n), points_of(houses, n), True).max() < 0.01


def test_two_fields_keep_one_border():
    fields = load_map("two_fields.geojson")
    result = do()
    border = points_of(fields)[:7]
    own = points_of(result, 0)
    on_border = own[: np.linalg.norm(own - border[-1], axis=1).argmin()]
    assert distance_to_polyline(on_border, points_of(result, 1), True).max() < 1e-3


def test_imported_artwork_keeps_its_form():
    bpy.ops.import_curve.svg(filepath=str(CASES / "logo.svg"))
    for source in list(bpy.data.objects):
        activate(source)
        drawn, size = polyline_of(source), max(source.dimensions)
        assert distance_to_polyline(points_of(do()), drawn, True).max() < 1e-3 * size


def test_a_filleted_plate_is_exact_with_nothing_changed():
    add_poly(outlines.plate(), closed=True)
    result = do()
    assert result.hermite.kind == "OUTLINE"
    assert outlines.off_the_plate(points_of(result)).max() < 1e-4


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "CAMERA"])
@pytest.mark.parametrize("points", [SIX, [(-3, 2), (0, 0), (0, 1), (6, 1), (9, 3), (12, 2)]])
def test_snapping_a_point_to_the_grid_makes_no_leap(job, points):
    source = add_poly(points)
    result = do(job)
    assert result.hermite.kind == "SKETCH"
    snapped = polyline_of(result, steps=4)
    for step in (0, -0.002), (0, 0.004), (-0.002, -0.002):
        move(source, 2, step)
        assert 0 < apart(snapped, polyline_of(result, steps=4)) < 0.02


def test_a_camera_path_makes_no_leap_as_a_point_nears_its_neighbour():
    source = add_poly([(-10, 0), (0, 4), (2, 3.4), (9, -3), (15, 0)])
    result, step = do("CAMERA"), np.array([-0.02, 0.006])
    for _ in range(90):
        before = points_of(result)
        move(source, 2, step)
        assert np.linalg.norm(points_of(result) - before, axis=1).max() < 0.05


def test_sketches_on_a_grid_are_read_as_sketches_in_any_unit():
    kinds = []
    for seed in range(40):
        points = grid_sketch(np.random.default_rng(seed))
        add_poly(points)
        result = do()
        add_poly(points / 100)
        assert_allclose(100 * points_of(do()), points_of(result), atol=1e-3)
        kinds.append(result.hermite.kind)
    assert kinds.count("SKETCH") >= 36


def test_editing_never_changes_the_answer():
    plate = outlines.plate()
    source = add_poly(plate + np.random.default_rng(0).normal(0, 0.5, plate.shape), closed=True)
    result = do()
    for point, exact in zip(source.data.splines[0].points, plate, strict=True):
        point.co.xy = exact
    bpy.context.view_layer.update()
    assert result.hermite.kind == "SKETCH"
    result.hermite.kind = "OUTLINE"
    assert outlines.off_the_plate(points_of(result)).max() < 1e-4


def test_any_curve_detects_again_for_a_result_and_stores_the_answer():
    add_poly(outlines.plate(), closed=True)
    result = do("CABLE")
    bpy.ops.hermite.choose_job(job="CURVE")
    assert result.hermite.kind == "OUTLINE"


def test_the_types_of_handles_steer_a_sketch(capfd):
    add_poly(SIX)
    bare = points_of(do())
    source = add_bezier(SIX)
    result = do()
    assert_allclose(points_of(result), bare, atol=1e-5)

    point = source.data.splines[0].bezier_points[2]
    point.handle_left_type = point.handle_right_type = "ALIGNED"
    point.handle_right, point.handle_left = (1, 0.5, 0), (-1, -0.5, 0)
    bpy.context.view_layer.update()
    steps = unit(np.diff(points_of(result), axis=0))
    assert_allclose(steps[31:33], [unit((2, 1, 0))] * 2, atol=0.1)

    point = source.data.splines[0].bezier_points[3]
    point.handle_left_type = point.handle_right_type = "VECTOR"
    bpy.context.view_layer.update()
    steps = unit(np.diff(points_of(result), axis=0))
    assert np.flatnonzero(np.linalg.norm(np.diff(steps, axis=0), axis=1) > 0.4).tolist() == [47]
    assert "Warning" not in printed(capfd)


@pytest.mark.parametrize("kind", ["ANY", "DRAFTED"])
def test_the_older_rules_go_by_no_unit(kind):
    typed = np.array([(0, 0), (22, 17), (54, 43), (68, 6)])
    results = []
    for unit_length in 1, 100, 25.4:
        add_poly(typed / unit_length)
        results.append(unit_length * points_of(refine(tangents="AUTO", kind=kind)))
    assert_allclose(results[1:], [results[0]] * 2, atol=1e-3)


def test_a_turned_square_stays_one_under_the_older_drafted_rules():
    square = load_edges("turned_square.obj")
    found = points_of(refine(tangents="AUTO", kind="DRAFTED"))
    assert distance_to_polyline(found, points_of(square), True).max() < 1e-4
