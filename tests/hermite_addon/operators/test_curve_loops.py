"""Curve Loops, on meshes that Blender has cut flat."""

import bmesh
import bpy
import numpy as np
import pytest

from support import scene
from support.meshes import (
    UNEVEN,
    add_lathe,
    add_mesh,
    edit_edges,
    primitive,
    subdivide,
    vertices_of,
)

EXACT = 1e-5


def radii(points):
    return np.hypot(points[:, 0], points[:, 1])


def select(obj, numbers):
    edit_edges(obj, lambda a, b: False)
    bpy.ops.mesh.select_mode(type="VERT")
    mesh = bmesh.from_edit_mesh(obj.data)
    for vertex in mesh.verts:
        vertex.select_set(vertex.index in numbers)
    mesh.select_flush_mode()


def curve_loops(obj, numbers, **options):
    """Gives all vertices, once it is sure that only the chosen ones moved."""
    before = vertices_of(obj)
    select(obj, numbers)
    assert bpy.ops.hermite.curve_loops(**options) == {"FINISHED"}
    bpy.ops.object.mode_set(mode="OBJECT")
    after = vertices_of(obj)
    assert np.array_equal(np.delete(after, numbers, axis=0), np.delete(before, numbers, axis=0))
    return after


def cut_flat(obj, wanted=None, cuts=1):
    """Gives the numbers of the new vertices."""
    count = len(obj.data.vertices)
    subdivide(obj, wanted, bpy.ops.mesh.subdivide, number_cuts=cuts)
    return range(count, len(obj.data.vertices))


@pytest.mark.parametrize("cuts", [1, 3])
@pytest.mark.parametrize("caps", [None, "NGON"])
def test_loops_along_an_uneven_cylinder(caps, cuts):
    obj = add_lathe([(1, 0), (1, 1), (1, 3)], caps=caps)
    new = cut_flat(obj, lambda a, b: a.z == b.z, cuts)
    heights = vertices_of(obj)[:, 2]
    points = curve_loops(obj, new)
    assert radii(points) == pytest.approx(1, abs=EXACT)
    assert points[:, 2] == pytest.approx(heights, abs=EXACT)


@pytest.mark.parametrize("cuts", [1, 2])
@pytest.mark.parametrize("wanted", [None, lambda a, b: min(a.x, b.x) > -0.01], ids=["all", "half"])
def test_a_torus_that_was_cut_both_ways(wanted, cuts):
    obj = primitive("torus", major_segments=8, minor_segments=6)
    points = curve_loops(obj, cut_flat(obj, wanted, cuts))
    assert np.hypot(radii(points) - 1, points[:, 2]) == pytest.approx(0.25, abs=EXACT)


@pytest.mark.parametrize("ring", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("scale", [0.8, 1.2, 3])
def test_a_ring_of_a_sphere_that_is_out_of_place(ring, scale):
    profile = [(np.sin(a), np.cos(a)) for a in np.linspace(0, np.pi, 7)]
    profile[ring] = (scale * profile[ring][0], profile[ring][1])
    obj = add_lathe(profile)
    chosen = np.flatnonzero(np.isclose(vertices_of(obj)[:, 2], profile[ring][1], atol=1e-6))
    assert np.linalg.norm(curve_loops(obj, chosen), axis=1) == pytest.approx(1, abs=EXACT)


@pytest.mark.parametrize("cuts", [1, 2, 3])
@pytest.mark.parametrize("wanted", [None, lambda a, b: abs(a.z - b.z) < 0.01], ids=["all", "rings"])
def test_a_sphere_up_to_its_poles(wanted, cuts):
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    points = curve_loops(obj, cut_flat(obj, wanted, cuts))
    assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=EXACT)


@pytest.mark.parametrize("cuts", [1, 2, 3])
def test_an_icosphere(cuts):
    obj = primitive("ico_sphere")
    points = curve_loops(obj, cut_flat(obj, cuts=cuts))
    assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=2e-4)


@pytest.mark.parametrize("cuts", [1, 2])
def test_a_cone(cuts):
    obj = add_lathe([(1, 0), (0, 1)])
    points = curve_loops(obj, cut_flat(obj, cuts=cuts))
    assert radii(points) + points[:, 2] == pytest.approx(1, abs=EXACT)


def test_a_second_run_moves_nothing():
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    new = cut_flat(obj, lambda a, b: abs(a.z - b.z) > 0.4, 2)
    assert curve_loops(obj, new) == pytest.approx(curve_loops(obj, new), abs=EXACT)


def test_a_cube_stays_a_cube():
    obj = primitive("cube")
    new = cut_flat(obj, cuts=2)
    assert vertices_of(obj) == pytest.approx(curve_loops(obj, new), abs=EXACT)


def test_loose_edges():
    points = np.stack([np.cos(UNEVEN), np.sin(UNEVEN), 0 * UNEVEN], axis=1)
    obj = add_mesh(points, edges=[(k, k + 1) for k in range(8)])
    assert radii(curve_loops(obj, cut_flat(obj, cuts=2))) == pytest.approx(1, abs=EXACT)


def test_vertices_without_neighbours_stay_and_are_counted(capfd):
    obj = add_mesh([(0, 0, 0), (1, 0.2, 0), (2, 0, 0), (3, 1, 0)], edges=[(0, 1), (1, 2), (2, 3)])
    assert curve_loops(obj, [1, 3])[[1, 3]] == pytest.approx(np.array([(1, 0, 0), (3, 1, 0)]))
    assert "1 of 2 vertices stayed" in scene.printed(capfd)


def test_a_loop_whose_fixed_vertices_coincide_stays_as_it_is(capfd):
    points = [(0, 0, 0), (1, 0, 0), (0, 0, 0), (0, 1, 0), (0, 0, 0), (0, 0, 1), (1, 0, 2)]
    other = [(5, 0, 0), (6, 0.2, 0), (7, 0, 0)]
    obj = add_mesh(points + other, edges=[(n, n + 1) for n in (*range(6), 7, 8)])
    moved = curve_loops(obj, [1, 3, 5, 8])
    assert moved[[*range(7), 8]] == pytest.approx(np.array([*points, (6, 0, 0)]))
    assert "3 of 4 vertices stayed" in scene.printed(capfd)


def test_only_the_active_shape_key_moves_unless_it_is_locked():
    obj = add_lathe([(1, 0), (1, 1)])
    new = cut_flat(obj, lambda a, b: a.z == b.z)
    flat = vertices_of(obj)
    obj.shape_key_add(name="Basis")
    key = obj.shape_key_add(name="Round")
    obj.active_shape_key_index, key.lock_shape = 1, True
    with pytest.raises(RuntimeError, match="the active shape key is locked"):
        curve_loops(obj, new)
    key.lock_shape = False
    curve_loops(obj, new)
    assert np.array_equal(vertices_of(obj, "Basis"), flat)
    assert radii(vertices_of(obj, "Round")) == pytest.approx(1, abs=EXACT)


def test_the_basis_moves_if_a_linked_duplicate_has_added_the_keys():
    obj = add_lathe([(1, 0), (1, 1)])
    new = cut_flat(obj, lambda a, b: a.z == b.z)
    twin = scene.add_object(obj.data, "Twin")
    twin.shape_key_add(name="Basis")
    twin.shape_key_add(name="Other")
    curve_loops(scene.activate(obj), new)
    assert radii(vertices_of(obj, "Basis")) == pytest.approx(1, abs=EXACT)


@pytest.mark.parametrize("numbers", [[], range(1000)], ids=["nothing", "everything"])
def test_it_needs_selected_and_unselected_vertices(numbers):
    select(primitive("torus"), numbers)
    with pytest.raises(RuntimeError, match="unselected neighbours on both sides"):
        bpy.ops.hermite.curve_loops()
