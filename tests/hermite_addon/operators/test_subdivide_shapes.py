"""Subdivide against surfaces in closed form."""

from itertools import permutations

import bmesh
import bpy
import numpy as np
import pytest
from mathutils import Euler, Matrix

from support.meshes import (
    UNEVEN,
    add_lathe,
    add_mesh,
    add_rings,
    bevelled,
    change,
    off_ellipsoid,
    primitive,
    subdivide,
    triangulated,
    vertices_of,
)

EXACT = 1e-5
any_cuts = pytest.mark.parametrize("cuts", [1, 2, 5])


def radii(points):
    return np.hypot(points[:, 0], points[:, 1])


def off_profile(points, profile):
    """The distances from the surface that a polygon of (radius, height) pairs sweeps about z."""
    places = np.stack([radii(points), points[:, 2]], axis=1)[:, None]
    starts, chords = np.array(profile[:-1]), np.diff(profile, axis=0)
    share = (((places - starts) * chords).sum(axis=2) / (chords**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(places - starts - share[..., None] * chords, axis=2).min(axis=1)


def off_rounded_box(points, half_sizes, radius):
    beyond = np.maximum(abs(points) - np.subtract(half_sizes, radius), 0)
    return abs(np.linalg.norm(beyond, axis=1) - radius)


@any_cuts
@pytest.mark.parametrize("caps", ["NGON", "FAN", None])
@pytest.mark.parametrize(
    "profile",
    [
        [(1, 0), (1, 2)],
        [(1, 0), (1, 0.1), (1, 1.5), (1, 2)],
        [(1, 0), (0.5, 2)],
        [(2, 0), (1, 0.5)],
        [(2, 0), (1.7, 0.15), (1, 0.5)],
    ],
    ids=["cylinder", "cylinder with loops", "frustum", "shallow frustum", "frustum with a loop"],
)
def test_uneven_cylinders_and_frustums(profile, caps, cuts):
    new = subdivide(add_lathe(profile, caps=caps), cuts=cuts)
    lids = [(0, 0), *profile, (0, profile[-1][1])]
    assert off_profile(new, lids if caps == "FAN" else profile).max() < EXACT


@any_cuts
@pytest.mark.parametrize("height", [0.2, 3])
@pytest.mark.parametrize("rings", [[1, 0], [1, 0.3, 0], [1, 0.8, 0.3, 0]])
def test_a_cone_keeps_its_tip(rings, height, cuts):
    profile = [(0, 0), *((radius, (1 - radius) * height) for radius in rings)]
    assert off_profile(subdivide(add_lathe(profile), cuts=cuts), profile).max() < EXACT


@pytest.mark.parametrize("cuts", [1, 2])
@pytest.mark.parametrize("height", [0.3, 3])
@pytest.mark.parametrize("angles", [UNEVEN, np.arange(32) * np.pi / 16], ids=["uneven", "fine"])
def test_a_cone_that_is_cut_again(angles, height, cuts):
    profile = [(0, 0), (1, 0), (0, height)]
    obj = add_lathe(profile, angles)
    for _ in range(3):
        assert off_profile(subdivide(obj, cuts=cuts), profile).max() < EXACT


@pytest.mark.parametrize("segments", [2, 3])
@pytest.mark.parametrize("side", [0.05, 0.5, 1.5, 1.9, 4])
def test_a_capsule(side, segments):
    end = [(np.cos(a), side / 2 + np.sin(a)) for a in np.linspace(0, np.pi / 2, segments + 1)]
    new = subdivide(add_lathe([(r, -z) for r, z in end[::-1]] + end), cuts=3)
    assert off_rounded_box(new, (1, 1, 1 + side / 2), 1).max() < EXACT


@pytest.mark.parametrize("cuts", [1, 3])
@pytest.mark.parametrize("axes", [[0], [2], [0, 1, 2]], ids=["half", "top", "patch"])
def test_a_torus_of_which_a_part_was_cut_before(axes, cuts):
    obj = primitive("torus", major_segments=8, minor_segments=6)
    subdivide(obj, lambda *ends: np.array(ends)[:, axes].min() > -0.01, cuts=cuts)
    new = subdivide(obj)
    assert abs(np.hypot(radii(new) - 1, new[:, 2]) - 0.25).max() < EXACT


@any_cuts
def test_an_uneven_torus(cuts):
    profile = [(2 + 0.5 * np.cos(a), 0.5 * np.sin(a)) for a in UNEVEN + 0.2]
    new = subdivide(add_lathe(profile, closed=True), cuts=cuts)
    assert abs(np.hypot(radii(new) - 2, new[:, 2]) - 0.5).max() < EXACT


@any_cuts
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("uv_sphere", {"segments": 8, "ring_count": 6}),
        ("uv_sphere", {"segments": 6, "ring_count": 3}),
        ("uv_sphere", {"segments": 100, "ring_count": 4}),
        *(("ico_sphere", {"subdivisions": level}) for level in (1, 2, 3)),
    ],
)
def test_spheres(name, options, cuts):
    obj = primitive(name, **options)
    # Blender's icosahedron has only five digits.
    change(obj, lambda mesh: [vertex.co.normalize() for vertex in mesh.verts])
    assert abs(np.linalg.norm(subdivide(obj, cuts=cuts), axis=1) - 1).max() < EXACT


def test_the_pole_of_a_fine_sphere_is_not_taken_for_flat():
    profile = [(np.sin(a), np.cos(a)) for a in np.arange(5) * np.pi / 128]
    new = subdivide(add_lathe(profile, np.arange(256) * np.pi / 128), cuts=2)
    assert abs(np.linalg.norm(new, axis=1) - 1).max() < EXACT


@pytest.mark.parametrize("name", ["uv_sphere", "ico_sphere"])
def test_a_sphere_is_round_up_to_a_border(name):
    obj = primitive(name)
    low = lambda mesh: [v for v in mesh.verts if v.co.z < -0.1]  # noqa: E731
    change(obj, lambda mesh: bmesh.ops.delete(mesh, geom=low(mesh)))
    assert abs(np.linalg.norm(subdivide(obj, cuts=2), axis=1) - 1).max() < EXACT


@any_cuts
@pytest.mark.parametrize("axes", [*permutations((2, 1, 0.7)), (0.3, 0.3, 2), (1, 1, 0.1)])
def test_an_ellipsoid_of_eight_by_six(axes, cuts):
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    obj.data.transform(Matrix.Diagonal((*axes, 1)))
    assert off_ellipsoid(subdivide(obj, cuts=cuts), axes).max() < EXACT


def test_a_scaled_sphere_beside_other_parts():
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    obj.data.transform(Matrix.Diagonal((2, 0.7, 1, 1)))
    far = Matrix.Translation((9, 0, 0))
    change(obj, lambda mesh: bmesh.ops.create_cube(mesh, size=2, matrix=far))
    change(
        obj,
        lambda mesh: bmesh.ops.create_icosphere(mesh, subdivisions=2, radius=1, matrix=far @ far),
    )
    new = subdivide(obj, cuts=2)
    part = np.rint(new[:, 0] / 9)
    assert off_ellipsoid(new[part == 0], (2, 0.7, 1)).max() < EXACT
    assert abs(abs(new[part == 1] - (9, 0, 0)).max(axis=1) - 1).max() < EXACT
    assert abs(np.linalg.norm(new[part == 2] - (18, 0, 0), axis=1) - 1).max() < EXACT


def test_a_lower_sharp_angle_keeps_the_folds_of_a_scaled_sphere():
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    obj.data.transform(Matrix.Diagonal((2, 0.7, 1, 1)))
    assert off_ellipsoid(subdivide(obj, sharp_angle=np.radians(70)), (2, 0.7, 1)).max() > 0.05


def test_a_rod_with_blunt_tips_is_no_ellipsoid_though_it_lies_on_one():
    profile = [(0, -1.1), (1, -1), (1, 1), (0, 1.1)]
    assert off_profile(subdivide(add_lathe(profile), cuts=2), profile).max() < EXACT


@pytest.mark.parametrize("prepare", [lambda obj: obj, triangulated], ids=["quads", "triangles"])
@pytest.mark.parametrize(
    "profile",
    [
        [(0.8, 0), (0.15, 0.2), (0.1, 0.9), (0.5, 1.2), (0.75, 1.7), (0.7, 2.3)],
        [(1, 0), (0.1, 0.5), (0.1, 2.5)],
        [(0.7, 0), (0.8, 0.1), (0.8, 1.8), (0.65, 2.15), (0.3, 2.5), (0.25, 2.8)],
    ],
    ids=["glass", "funnel", "bottle"],
)
def test_a_stem_is_not_squeezed_and_a_wall_does_not_bulge(profile, prepare):
    new = subdivide(prepare(add_lathe(profile, caps="NGON")), cuts=3)
    stem = new[(new[:, 2] > profile[1][1] + 0.01) & (new[:, 2] < profile[2][1] - 0.01)]
    assert off_profile(stem, profile[1:3]).max() < EXACT


def test_a_torus_with_hardly_a_hole():
    profile = [(1 + 0.95 * np.cos(a), 0.95 * np.sin(a)) for a in np.arange(5) * 2 * np.pi / 5]
    new = subdivide(add_lathe(profile, closed=True), sharp_angle=np.radians(89))
    assert abs(np.hypot(radii(new) - 1, new[:, 2]) - 0.95).max() < EXACT


def test_an_ellipsoid_of_triangles_that_is_turned_and_moved():
    obj, matrix = primitive("ico_sphere"), Matrix.LocRotScale((9, 5, 3), Euler((1, 2, 3)), None)
    obj.data.transform(matrix @ Matrix.Diagonal((2, 1, 0.7, 1)))
    subdivide(obj, cuts=2)
    obj.data.transform(matrix.inverted())
    assert off_ellipsoid(vertices_of(obj), (2, 1, 0.7)).max() < 1e-4


def test_an_ellipsoid_that_is_no_longer_exact_is_still_followed():
    obj = primitive("uv_sphere", segments=8, ring_count=6)
    shaken = vertices_of(obj) * (2, 1, 0.7) + np.random.default_rng(0).normal(0, 3e-4, (42, 3))
    obj.data.vertices.foreach_set("co", shaken.ravel())
    assert off_ellipsoid(subdivide(obj, cuts=3), (2, 1, 0.7)).max() < 0.01


def test_a_tip_is_not_blunted_for_a_quadric_through_few_rings():
    profile = [(1, 0), (0.7, 1), (0, 2)]
    new = subdivide(add_lathe(profile), cuts=7)
    assert radii(new[new[:, 2] > 1.85]).max() < 0.15


@any_cuts
@pytest.mark.parametrize(
    "make",
    [
        lambda: primitive("cube"),
        lambda: triangulated(primitive("cube")),
        lambda: primitive("cone", vertices=4, depth=0.5),
        lambda: primitive("grid", x_subdivisions=3, y_subdivisions=2),
        lambda: add_lathe([(1, 0), (0.8, 0), (0.4, 0), (0.3, 0)], np.arange(4) * np.pi / 2),
        lambda: add_mesh([(0, 0, 0), (3, 0, 0), (3, 1, 0.5), (0, 1.2, 0)], [(0, 1, 2, 3)]),
    ],
    ids=["cube", "cube of triangles", "pyramid", "grid", "inset square", "warped quad"],
)
def test_what_is_angular_is_cut_as_blender_cuts_it(make, cuts):
    ours = subdivide(make(), cuts=cuts, sharp_angle=np.radians(70))
    plain = subdivide(make(), operator=bpy.ops.mesh.subdivide, number_cuts=cuts)
    assert abs(ours - plain).max() < EXACT


@pytest.mark.parametrize("segments", [1, 2, 3, 6])
@pytest.mark.parametrize("half_sizes", [(2, 2), (3, 1.5), (3, 0.7)])
@pytest.mark.parametrize("caps", ["NGON", "FAN"])
def test_an_extruded_rounded_rectangle(caps, half_sizes, segments):
    outline = [
        np.subtract(half_sizes, 0.5) * signs + 0.5 * np.array([np.cos(a), np.sin(a)])
        for quarter, signs in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)])
        for a in np.linspace(quarter, quarter + 1, segments + 1) * np.pi / 2
    ]
    new = subdivide(add_rings([[(*p, z) for p in outline] for z in (0, 1)], caps), cuts=3)
    on_wall = off_rounded_box(new[:, :2], half_sizes, 0.5) < EXACT
    assert on_wall[abs(new[:, 2] - 0.5) < 0.4].all()
    assert np.isin(new[~on_wall, 2], (0, 1)).all()
    assert caps == "FAN" or on_wall.all()


@pytest.mark.parametrize("segments", [1, 2, 3, 4])
@pytest.mark.parametrize("prepare", [lambda obj: obj, triangulated], ids=["quads", "triangles"])
def test_the_sides_of_a_bevelled_box_do_not_bulge(prepare, segments):
    obj, half_sizes = primitive("cube"), np.array([2, 1, 0.7])
    obj.data.transform(Matrix.Diagonal((*half_sizes, 1)))
    new = subdivide(prepare(bevelled(obj, 0.15, segments)), cuts=3)
    assert (abs(new) < half_sizes + EXACT).all()
    on_sides = (abs(new) < half_sizes - 0.15).sum(axis=1) == 2
    assert off_rounded_box(new[on_sides], half_sizes, 0.15).max() < EXACT
    assert off_rounded_box(new, half_sizes, 0.15).max() < 0.03 * 0.15


@pytest.mark.parametrize("segments", [1, 2, 3])
@pytest.mark.parametrize("caps", ["NGON", "TRIFAN"])
def test_a_bevelled_cylinder(caps, segments):
    obj = bevelled(primitive("cylinder", vertices=12, end_fill_type=caps), 0.1, segments)
    new = subdivide(obj, cuts=3)
    assert abs(radii(new[abs(new[:, 2]) < 0.9]) - 1).max() < EXACT
    assert off_rounded_box(np.stack([radii(new), new[:, 2]], axis=1), (1, 1), 0.1).max() < 2e-3


@any_cuts
@pytest.mark.parametrize("top", [1, 0.6], ids=["cylinder", "frustum"])
def test_tubes_of_triangles(top, cuts):
    profile = [(1, 0), (0.6 + 0.4 * top, 0.8), (top, 2)]
    new = subdivide(triangulated(add_lathe(profile, caps="NGON")), cuts=cuts)
    assert off_profile(new, [(0, 0), *profile, (0, 2)]).max() < EXACT


def test_a_flat_face_of_triangles_with_a_hole_stays_flat():
    circle = [np.array([np.cos(a), np.sin(a)]) for a in np.arange(8) * np.pi / 4]
    rings = [[(*(2 * p / abs(p).max()), z) for p in circle] for z in (-1, 0)]
    rings += [[(*(0.7 * p), z) for p in circle] for z in (0, -1)]
    obj = add_rings(rings)
    change(
        obj, lambda m: bmesh.ops.dissolve_limit(m, angle_limit=0.01, verts=m.verts, edges=m.edges)
    )
    new = subdivide(triangulated(bevelled(obj, 0.1, 2)), cuts=3)
    assert abs(new[(radii(new) > 0.85) & (abs(new).max(axis=1) < 1.85), 2]).max() < EXACT


def test_a_torus_of_triangles():
    new = subdivide(triangulated(primitive("torus", major_segments=9, minor_segments=6)), cuts=3)
    assert abs(np.hypot(radii(new) - 1, new[:, 2]) - 0.25).max() < EXACT


def test_suzanne_stays_symmetric():
    new = subdivide(primitive("monkey"), cuts=2)
    assert np.sort(new[:, 0]) == pytest.approx(np.sort(-new[:, 0]), abs=EXACT)


def test_place_size_and_flipped_faces_do_not_matter():
    matrix = Matrix.LocRotScale((30, -20, 10), Euler((0.3, 1, 2)), (3, 3, 3))
    plain = subdivide(add_lathe([(1, 0), (1.3, 1), (1, 2), (0.9, 3)], caps="NGON"), cuts=2)
    obj = add_lathe([(1, 0), (1.3, 1), (1, 2), (0.9, 3)], caps="NGON")
    change(obj, lambda mesh: bmesh.ops.reverse_faces(mesh, faces=list(mesh.faces)[::3]))
    obj.data.transform(matrix)
    subdivide(obj, cuts=2)
    obj.data.transform(matrix.inverted())
    assert np.linalg.norm(vertices_of(obj) - plain[:, None], axis=2).min(axis=1).max() < 1e-4


@pytest.mark.parametrize(
    ("sides", "limit", "is_round"),
    [(6, None, True), (6, 50, False), (4, None, False), (4, 95, True)],
)
def test_the_sharp_angle(sides, limit, is_round):
    options = {"sharp_angle": np.radians(limit)} if limit else {}
    new = subdivide(primitive("cylinder", vertices=sides, end_fill_type="NOTHING"), **options)
    assert radii(new).min() == pytest.approx(1 if is_round else np.cos(np.pi / sides), abs=EXACT)


@pytest.mark.parametrize("mark", ["sharp_edge", "crease_edge"])
def test_a_marked_loop_stays_sharp(mark):
    profile = [(1, 0), (1.3, 1), (1, 2)]
    assert off_profile(subdivide(add_lathe(profile)), profile).max() > 0.05
    obj = add_lathe(profile)
    values = obj.data.attributes.new(mark, "BOOLEAN" if mark == "sharp_edge" else "FLOAT", "EDGE")
    for edge in obj.data.edges:
        values.data[edge.index].value = all(obj.data.vertices[v].co.z == 1 for v in edge.vertices)
    assert off_profile(subdivide(obj, cuts=2), profile).max() < EXACT
