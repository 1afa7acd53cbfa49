"""A mesh from CAD is known as such, and keeps its design."""

import numpy as np
import pytest

from hermite_curves.core.meshes import is_from_cad
from support.mesh_arrays import subdivided, welded
from support.polyhedra import lathe, normalised, prism, radii, rounded_rectangle, stacked

GABLE = prism([(0, 0), (20, 0), (20, 6), (14, 14), (6, 14), (0, 6)], 8)
WEDGE = prism([(0, 0), (60, 0), (60, 10), (40, 16), (20, 16), (0, 10)], 8)
CHAMFERED = prism(rounded_rectangle((10, 6), 2, 1), 5)
HEXAGON, OCTAGON = (lathe([(3, 0), (3, 2)], sides) for sides in (6, 8))
BOSS = lathe([(6, 0), (6, 3)], 48)
BALL = [(np.sin(a), -np.cos(a)) for a in np.linspace(0.3, np.pi - 0.3, 8)]


def shaken_ball():
    """Irregular triangles, with every vertex on the sphere."""
    model = lathe(BALL, 14, caps=False, twist=-0.5).triangulated()
    shaken = model.points + np.random.default_rng(0).uniform(-0.04, 0.04, model.points.shape)
    return model._replace(points=normalised(shaken))


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (GABLE.triangulated(), True),
        (HEXAGON.triangulated(), True),
        (BOSS.joined(HEXAGON.moved((20, 0, 0))), True),
        (HEXAGON, False),
        (lathe([(1, 0), (2, 2), (1, 5), (1.3, 7)], 32), False),
        (lathe(BALL, 8, caps=False), False),
        (shaken_ball(), False),
    ],
    ids=["gable", "nut", "boss and nut", "six sides", "vase", "quads", "free triangles"],
)
def test_what_is_from_cad(model, expected):
    assert is_from_cad(welded(model)) == expected


def test_normals_tell_by_being_true():
    model = shaken_ball().split()
    bent = normalised(model.points + np.random.default_rng(0).normal(0, 0.2, model.points.shape))
    assert is_from_cad(welded(model, model.points))
    assert not is_from_cad(welded(model, bent))


def test_flat_shaded_art_is_not_from_cad():
    model = lathe([(1, 0), (2, 2), (1, 5)], 10).triangulated().split()
    assert not is_from_cad(welded(model, model.flat_normals()))


@pytest.mark.parametrize("model", [GABLE, WEDGE, CHAMFERED, HEXAGON, OCTAGON])
@pytest.mark.parametrize("has_boss", [False, True])
def test_planes_stay_and_only_the_boss_becomes_round(model, has_boss):
    model = model.moved((0, 0, 10))
    result = subdivided((model.joined(BOSS) if has_boss else model).triangulated(), from_cad=True)
    heights = result.flat[:, 2]
    assert result.moves[heights > 5].max() < 1e-9
    assert abs(radii(result.points[(heights > 0.1) & (heights < 2.9)]) - 6).max(initial=0) < 1e-6


@pytest.mark.parametrize("twist", [0, 0.02])
def test_a_chamfered_cone_keeps_a_straight_wall(twist):
    model = lathe([(10, 0), (14, 9), (14, 10)], 32, twist=twist).triangulated()
    points = subdivided(model, from_cad=True).points
    wall = points[(points[:, 2] > 0.1) & (points[:, 2] < 9.9)]
    sag = 14 * (1 - np.cos(np.pi / 32))
    assert abs(radii(wall) - np.interp(wall[:, 2], [0, 9], [10, 14])).max() < sag / 4


@pytest.mark.parametrize("half_sizes", [(10, 6), (3.5, 3.4)], ids=["long", "as wide as facets"])
def test_fillets_become_round_and_the_planes_beside_them_stay(half_sizes):
    model = prism(rounded_rectangle(half_sizes, 3, 4), 4).triangulated()
    points = subdivided(model, from_cad=True).points
    wall = points[(points[:, 2] > 0.1) & (points[:, 2] < 3.9), :2]
    beyond = np.maximum(abs(wall) - np.subtract(half_sizes, 3), 0)
    assert np.linalg.norm(beyond, axis=1) == pytest.approx(3, abs=1e-4)


def test_an_ellipse_of_uneven_facets():
    angles = np.arange(28) * np.pi / 14
    model = prism(np.c_[2 * np.cos(angles), np.sin(angles)]).triangulated()
    result = subdivided(model, from_cad=True)
    on_wall = abs(result.flat[:, 2] - 0.5) < 0.4
    before, after = (abs(radii(p[on_wall] / (2, 1, 1)) - 1) for p in (result.flat, result.points))
    assert after.max() < before.max() / 5


def test_the_top_of_a_torus_is_not_taken_for_a_plane():
    angles = (np.arange(13) + 0.5) * np.pi / 6
    model = lathe(np.c_[3 + np.cos(angles), np.sin(angles)], 16, caps=False).triangulated()
    points = subdivided(model, from_cad=True).points
    assert abs(np.hypot(radii(points) - 3, points[:, 2]) - 1).max() < 2e-3


@pytest.mark.parametrize("has_normals", [False, True])
def test_irregular_triangles_on_a_sphere(has_normals):
    model = shaken_ball()
    normals = model.at_corners() if has_normals else None
    result = subdivided(model, from_cad=True, normals=normals)
    inner = abs(result.flat[:, 2]) < 0.8
    assert abs(np.linalg.norm(result.points[inner], axis=1) - 1).max() < 1e-4


def test_a_face_that_weighted_normals_shade_flat_stays_flat():
    outline = np.array(rounded_rectangle((2, 2), 1, 1))
    model = stacked([np.c_[outline, [z] * 8] for z in (0, 1)], caps=False)
    corners = model.at_corners()
    normals = np.sign(corners) * (abs(corners) > 1.5)
    assert abs(subdivided(model).points).max() > 2.1
    result = subdivided(model, normals=normals)
    assert abs(result.points).max() < 2 + 1e-9
    assert result.moves.max() > 0.2
