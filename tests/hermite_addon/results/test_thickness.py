import bmesh
import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.live import key, update
from support.scene import add_circle, add_poly, evaluated_vertices, refine

LINE = [(0, 0, 0), (2, 0, 0), (4, 0, 0)]
needs_strokes = pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil 3 is newer")


def diameters(obj):
    """Of a tube along x, at each of its vertices."""
    return 2 * np.linalg.norm(evaluated_vertices(obj)[:, 1:], axis=1)


def is_watertight(obj):
    mesh = bmesh.new()
    mesh.from_mesh(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh())
    bmesh.ops.remove_doubles(mesh, verts=mesh.verts, dist=1e-5)
    return bool(mesh.faces) and all(edge.is_manifold for edge in mesh.edges)


def add_stroke(radii):
    bpy.ops.object.grease_pencil_add(type="EMPTY")
    source = bpy.context.active_object
    drawing = source.data.layers[0].frames[0].drawing
    drawing.add_strokes([3])
    drawing.attributes["position"].data.foreach_set("vector", np.ravel(LINE).astype(np.float32))
    if radii:
        drawing.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", radii)
    source.data.update_tag()
    return source


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
@pytest.mark.parametrize("scale", [1, 50])
def test_it_is_a_round_capped_tube_of_that_diameter_in_the_scene(output, scale):
    source = add_poly(LINE)
    source.scale, source.data.extrude, source.data.fill_mode = (scale,) * 3, 1, "HALF"
    source.data.materials.append(bpy.data.materials.new("Rubber"))
    result = refine(thickness=0.25, output=output, levels=1)
    assert_allclose(diameters(result), 0.25, rtol=1e-4)
    assert is_watertight(result)
    shown = result.evaluated_get(bpy.context.evaluated_depsgraph_get())
    slots = {face.material_index for face in shown.to_mesh().polygons}
    assert [shown.material_slots[slot].material.name for slot in slots] == ["Rubber"]
    result.hermite.thickness = 0.5
    assert_allclose(diameters(result), 0.5, rtol=1e-4)


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
@pytest.mark.parametrize("stand_in", [False, True])
def test_at_zero_it_looks_like_its_source_again(output, stand_in):
    source = add_circle()
    source.data.dimensions, source.data.fill_mode, source.data.extrude = "2D", "BOTH", 0.5
    result = refine(output=output, levels=1, stand_in=stand_in)
    before = evaluated_vertices(result)
    result.hermite.thickness = 0.2
    points = evaluated_vertices(result)
    assert np.hypot(np.linalg.norm(points[:, :2], axis=1) - 1, points[:, 2]).max() < 0.11
    result.hermite.thickness = 0
    assert_allclose(evaluated_vertices(result), before, atol=1e-6)
    assert (result.hermite.problem, len(result.modifiers)) == ("", 0)


@pytest.mark.parametrize(
    ("radii", "expected"),
    [((1, 1, 3), (0.1, 0.3)), ((50, 50, 50), (0.1, 0.1)), ((0.02, 0.02, 0.01), (0.05, 0.1))],
)
@pytest.mark.parametrize("output", ["POLY", "MESH"])
def test_radii_vary_it_in_proportion(radii, expected, output):
    add_poly(LINE).data.splines[0].points.foreach_set("radius", radii)
    found = diameters(refine(thickness=0.1, output=output))
    assert (found.min(), found.max()) == pytest.approx(expected, rel=1e-4)


def test_it_overrules_an_animated_bevel_and_keeps_up_with_the_scale():
    source = add_poly(LINE)
    key(source.data, "bevel_depth", {1: 1, 5: 2})
    result = refine(stand_in=True, live=True)
    result.hermite.thickness = 0.1
    source.scale = (3, 3, 3)
    bpy.context.scene.frame_set(5)
    assert_allclose(diameters(result), 0.1, rtol=1e-4)
    source.scale.z = 1
    update()
    assert "uneven scale" in result.hermite.left_out


def test_a_linked_duplicate_has_a_thickness_of_its_own():
    add_poly(LINE)
    result = refine(thickness=0.1)
    bpy.ops.object.duplicate(linked=True)
    bpy.context.active_object.hermite.thickness = 0.3
    assert_allclose(diameters(result), 0.1, rtol=1e-4)


@needs_strokes
@pytest.mark.parametrize(
    ("radii", "expected"), [((0.05, 0.1, 0.2), (0.1, 0.4)), (None, (0.02, 0.02))]
)
def test_a_stroke_has_its_thickness(radii, expected):
    source = add_stroke(radii)
    result = refine(stand_in=True)
    assert (diameters(result).min(), diameters(result).max()) == pytest.approx(expected, rel=1e-4)
    assert (source.hide_render, "colours and fills" in result.hermite.left_out) == (True, True)
    result.hermite.stand_in = False
    assert (diameters(result).max(), source.hide_render) == (0, False)


@needs_strokes
@pytest.mark.parametrize("is_evaluated", [False, True])
def test_a_layer_adds_its_offset_once(is_evaluated):
    source = add_stroke((0.1, 0.1, 0.1))
    source.data.layers[0].radius_offset = 0.05
    if is_evaluated:
        source.modifiers.new("Tint", "GREASE_PENCIL_TINT")
    assert_allclose(diameters(refine(stand_in=True)), 0.3, rtol=1e-4)


@needs_strokes
def test_a_hidden_drawing_is_followed_from_frame_to_frame():
    source = add_stroke((0.1, 0.1, 0.1))
    source.data.layers[0].frames.new(5)
    result = refine(stand_in=True, live=True)
    source.hide_viewport = True
    for frame, splines in ((5, 0), (1, 1)):
        bpy.context.scene.frame_set(frame)
        assert len(result.data.splines) == splines


def test_a_tube_is_smooth_though_its_source_is_flat_shaded():
    add_poly(LINE).data.splines[0].use_smooth = False
    result = refine(thickness=0.1)
    assert result.data.splines[0].use_smooth
    result.hermite.thickness = 0
    assert not result.data.splines[0].use_smooth


def test_an_animated_bevel_is_not_replaced_silently():
    key(add_poly(LINE).data, "bevel_depth", {1: 0.1, 20: 0.5})
    result = refine(thickness=0.1, stand_in=True)
    assert "replaces its animated bevel" in result.hermite.left_out
    result.hermite.thickness = 0
    bpy.context.scene.frame_set(20)
    assert (result.hermite.left_out, result.data.bevel_depth) == ("", 0.5)


def test_at_zero_it_has_what_its_source_has_become_meanwhile():
    source = add_poly(LINE)
    source.data.extrude = 0.25
    result = refine(stand_in=True, live=True, thickness=0.1)
    source.data.extrude, source.data.dimensions = 0.5, "2D"
    update()
    result.hermite.thickness = 0
    assert (result.data.extrude, result.data.dimensions) == (0.5, "2D")


def test_the_result_of_a_mesh_tube_keeps_that_tube_until_it_has_its_own():
    add_poly(LINE)
    refine(output="MESH", thickness=0.3, levels=1)
    result = refine(output="MESH", stand_in=True, live=True)
    for levels, thickness, diameter in ((1, 0, 0.3), (2, 0.1, 0.1), (3, 0, 0.3)):
        result.hermite.levels, result.hermite.thickness = levels, thickness
        assert len(result.modifiers) == 1
        assert_allclose(diameters(result), diameter, atol=1e-5)
