"""No face folds over, swells, or passes through another."""

import numpy as np
import pytest

from hermite_curves.core.meshes.boxes import opposed_pairs
from support.mesh_arrays import subdivided
from support.polyhedra import (
    Polyhedron,
    lathe,
    normalised,
    radii,
    rounded_rectangle,
    stacked,
    thin_wall,
)


def test_a_pole_with_two_rings_does_not_fold_over():
    rings = lathe([(1, 0.48), (1.57, 0.57)], 8, caps=False, twist=0.5)
    rings = rings._replace(faces=[face[::-1] for face in rings.faces]).triangulated()
    fan = [(16, k, (k + 1) % 8) for k in range(8)]
    result = subdivided(Polyhedron(np.vstack([rings.points, (0, 0, 0)]), rings.faces + fan))
    assert result.flips == 0
    assert result.moves.max() < 0.15


def test_long_triangles_beside_a_crease_do_not_swell():
    model = lathe([(10, 0), (14, 9), (14, 10)], 32, twist=0.02).triangulated()
    points = subdivided(model).points
    wall = points[(points[:, 2] > 0.1) & (points[:, 2] < 8.9)]
    assert abs(radii(wall) - 10 - 4 / 9 * wall[:, 2]).max() < 0.03


@pytest.mark.parametrize("cuts", [1, 2, 3, 6])
def test_the_sides_of_a_thin_wall_do_not_cross(cuts):
    result = subdivided(thin_wall(), cuts)
    assert result.points[:, :2].min() > -1e-9


def test_loose_parts_may_overlap():
    tube = lathe([(1, 0), (1, 1)], 6, caps=False)
    result = subdivided(tube.joined(tube.moved((0, 1.8, 0.2))))
    assert not result.held.any()


def plate_with_a_hole(reach):
    """The triangles around the hole all go to four far corners, so some graze its rim."""
    hole = lathe([(1, 0), (1, -1)], 12, caps=False)
    corners = reach * np.array([(1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0)])
    faces = [((k + 1) % 12, k, 24 + k // 3) for k in range(12)]
    faces += [(3 * k, 24 + (k - 1) % 4, 24 + k) for k in range(4)]
    return Polyhedron(np.vstack([hole.points, corners]), hole.triangulated().faces + faces)


@pytest.mark.parametrize("reach", [1.02, 1.1, 3, 30])
@pytest.mark.parametrize("cuts", [1, 3, 8])
def test_a_rim_does_not_overrun_the_thin_triangles_of_a_plane(reach, cuts):
    result = subdivided(plate_with_a_hole(reach), cuts, from_cad=True)
    assert result.flips == 0
    assert abs(result.points[result.flat[:, 2] == 0, 2]).max() < 1e-9
    assert result.moves.max() < 0.12
    if reach > 2:
        assert radii(result.points[result.flat[:, 2] < 0]) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("from_cad", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_a_crumpled_mesh_has_no_flips(seed, from_cad):
    random = np.random.default_rng(seed)
    model = lathe([(1, height / 3) for height in range(6)], 14, caps=False)
    model = model.moved(random.normal(0, 0.02 * (1 + seed), model.points.shape))
    result = subdivided(model.triangulated() if seed % 2 else model, 1 + seed % 4, from_cad)
    assert result.flips == 0
    assert np.isfinite(result.points).all()


@pytest.mark.parametrize("count", [0, 1, 2, 37, 300])
def test_the_tree_finds_the_pairs_that_comparing_all_does(count):
    random = np.random.default_rng(count)
    low, normals = random.random((3, count)), normalised(random.normal(size=(count, 3))).T
    high = low + 0.3 * random.random((3, count))
    overlaps = ((low[:, None] <= high[..., None]) & (low[..., None] <= high[:, None])).all(axis=0)
    expected = np.argwhere(np.triu(overlaps & (normals.T @ normals < -0.5))).tolist()
    found = [sorted(pair) for block in opposed_pairs(low, high, normals) for pair in block.T]
    assert sorted(found) == expected


def test_a_bevelled_slab_with_rounded_digits_does_not_bulge():
    """Its warped quads leave no loops and no planes. It is tried with normals and without."""
    rings = [(1.9, 0), (2, 0.1), (2, 0.9), (1.9, 1)]
    outlines = [rounded_rectangle((half + 3, half), 0.1, 1) for half, _ in rings]
    model = stacked([np.c_[rim, [z] * 8] for rim, (_, z) in zip(outlines, rings, strict=True)])
    model = model.moved(np.random.default_rng(0).normal(0, 3e-3, model.points.shape)).triangulated()
    sums = np.zeros_like(model.points)
    np.add.at(sums, np.concatenate(model.faces), model.flat_normals())
    result = subdivided(model, normals=normalised(sums)[np.concatenate(model.faces)])
    assert abs(result.points[:, 2] - 0.5).max() < 0.53
    assert abs(subdivided(model).points[:, 2] - 0.5).max() < 0.53
