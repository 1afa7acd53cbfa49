import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from support.geometry import circle
from support.scene import (
    WAVE,
    add_bezier,
    add_circle,
    add_poly,
    evaluated_vertices,
    points_of,
    polyline_of,
    refine,
    values_of,
)


@pytest.mark.parametrize("output", ["POLY", "BEZIER"])
def test_radius_and_tilt_are_exact_at_the_points_and_never_overshoot(output):
    source = add_bezier(WAVE)
    radii, tilts = [1, 1, 4, 4, 0.5, 1], [0, 0, 7, -1, 0, 0]
    source.data.splines[0].bezier_points.foreach_set("radius", radii)
    source.data.splines[0].bezier_points.foreach_set("tilt", tilts)
    result = refine(output=output)
    for name, given in (("radius", radii), ("tilt", tilts)):
        values = values_of(result, name)
        assert_array_equal(values[::16], given)
        assert (values.min(), values.max()) == (min(given), max(given))


def test_a_bevelled_cable_refines_into_a_bevelled_cable():
    taper, source = add_poly([(0, 1), (1, 1)]), add_circle()
    wanted = {
        "bevel_depth": 0.25,
        "bevel_resolution": 2,
        "use_fill_caps": True,
        "taper_object": taper,
        "twist_mode": "Z_UP",
        "twist_smooth": 2,
    }
    for name, value in wanted.items():
        setattr(source.data, name, value)
    result = refine(levels=6)
    assert {name: getattr(result.data, name) for name in wanted} == wanted
    vertices = evaluated_vertices(result)
    from_axis = np.hypot(np.linalg.norm(vertices[:, :2], axis=1) - 1, vertices[:, 2])
    assert_allclose(from_axis, 0.25, atol=1e-3)


def test_materials_follow_their_splines():
    source = add_poly([(9, 9)])
    add_poly(WAVE, to=source)
    add_poly(WAVE, to=source)
    materials = [bpy.data.materials.new(name) for name in "abc"]
    for material in (materials[0], None, materials[1]):
        source.data.materials.append(material)
    source.material_slots[1].link = "OBJECT"
    source.material_slots[1].material = materials[2]
    source.data.splines[1].material_index, source.data.splines[2].use_smooth = 2, False
    result = refine()
    assert [slot.material for slot in result.material_slots] == [materials[i] for i in (0, 2, 1)]
    assert [(s.material_index, s.use_smooth) for s in result.data.splines] == [
        (2, True),
        (0, False),
    ]


def test_a_filled_and_extruded_ring_keeps_its_hole():
    square = circle(np.arange(4) * np.pi / 2)[0]
    source = add_poly(2 * square, closed=True)
    add_poly(square, closed=True, to=source)
    source.data.dimensions, source.data.fill_mode, source.data.extrude = "2D", "FRONT", 0.5
    mesh = refine(levels=7).evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh()
    assert sum(face.area for face in mesh.polygons) == pytest.approx(
        3 * np.pi + 6 * np.pi, rel=1e-3
    )


@pytest.mark.parametrize("scheme", ["IHB", "HB_LR"])
def test_a_bezier_circle_at_a_millionth_has_sixteen_aligned_segments(scheme):
    add_circle()
    result = refine(scheme=scheme, output="BEZIER", tolerance=1e-6)
    assert list(values_of(result, "handle_right_type")) == ["ALIGNED"] * 16
    assert_allclose(np.linalg.norm(polyline_of(result), axis=1), 1, rtol=0, atol=1e-6)
    handles = np.linalg.norm(values_of(result, "handle_right") - points_of(result), axis=1)
    assert_allclose(handles, 4 / 3 * np.tan(np.pi / 32), atol=1e-6)
    assert_array_equal(values_of(result, "radius"), 1)
    assert_allclose(np.linalg.norm(evaluated_vertices(result), axis=1), 1, rtol=0, atol=2e-6)


@pytest.mark.parametrize("scale", [0.1, 1, 100])
def test_the_tolerance_is_in_scene_units(scale):
    add_circle().scale = (scale,) * 3
    points = scale * points_of(refine(tolerance=1e-3))
    sag = scale - np.linalg.norm(points + np.roll(points, 1, axis=0), axis=1) / 2
    assert 2e-4 < sag.max() <= 1e-3


def test_mesh_output_joins_neighbours_with_edges():
    source = add_circle()
    add_poly(WAVE[:2], to=source)
    source.data.splines[1].points[1].radius = 3
    mesh = refine(output="MESH", levels=1).data
    ring = [(n, (n + 1) % 8) for n in range(8)]
    assert [tuple(edge.vertices) for edge in mesh.edges] == [*ring, (8, 9), (9, 10)]
    assert [item.value for item in mesh.attributes["radius"].data][8:] == [1, 2, 3]
    assert not mesh.validate()
