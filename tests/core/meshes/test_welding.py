"""Vertices at one position are one for the shape, and a mirror completes half a model."""

import numpy as np
import pytest

from hermite_curves.core.meshes import Mirror
from support.mesh_arrays import subdivided, welded
from support.polyhedra import Polyhedron, lathe, normalised, radii

TUBE = lathe([(1, 0), (1, 1)], 8, caps=False)
EGG = lathe([(0.6, -1), (1, 0), (0.8, 0.7), (0.4, 1.2)], 8, caps=False)
EGG = EGG._replace(points=EGG.points * (1.5, 1, 1))


def distances(points, others):
    return np.linalg.norm(points[:, None] - others, axis=2).min(axis=1)


@pytest.mark.parametrize("model", [EGG, EGG.triangulated(), lathe([(1, 0), (1, 1)], 8)])
def test_a_split_mesh_is_cut_as_the_whole_one(model):
    split = subdivided(model.split(), cuts=2)
    assert split.gap < 1e-9
    assert distances(split.points, subdivided(model, cuts=2).points).max() < 1e-6


def test_a_seam_is_smooth_where_its_normals_agree_and_sharp_where_not():
    model = lathe([(1, 0), (1, 1)], 8).split()
    normals = model.flat_normals()
    assert subdivided(model, normals=normals).moves.max() < 1e-9
    normals[:32] = model.points[:32] * (1, 1, 0)
    result = subdivided(model, normals=normals)
    assert radii(result.points) == pytest.approx(1)
    assert result.gap < 1e-9


def test_vertices_that_compression_has_rounded_apart_are_joined():
    model = TUBE.split()
    shaken = model.moved(np.random.default_rng(0).uniform(-2e-5, 2e-5, model.points.shape))
    assert abs(radii(subdivided(shaken).points) - 1).max() < 1e-3


def test_a_gap_stays_a_gap():
    assert welded(TUBE.joined(TUBE.moved((0, 0, 1.01)))).mesh.size == 32
    assert welded(TUBE.joined(TUBE.moved((0, 0, 1)))).mesh.size == 24


def test_lips_that_a_shape_key_opens_are_not_joined():
    closed, opened = (TUBE.joined(TUBE.moved((0, 0, height))) for height in (1, 2))
    assert welded(closed, keys=[opened.points]).mesh.size == 32


def test_an_edge_whose_twin_is_not_cut_stays_with_it():
    model = lathe([(1, 0), (1, 1), (1, 2)], 8, caps=False).split()
    result = subdivided(model, edges=lambda ends: ends.max(axis=1) < 32)
    heights = result.flat[:, 2]
    assert result.moves[heights == 1].max() < 1e-9
    assert radii(result.points[heights == 0]) == pytest.approx(1)


@pytest.mark.parametrize("model", [EGG, EGG.triangulated()])
def test_both_sides_of_a_double_sided_mesh_stay_together(model):
    back = model._replace(faces=[face[::-1] for face in model.faces])
    result = subdivided(model.joined(back), cuts=2)
    assert result.gap < 1e-9
    assert distances(result.points, subdivided(model, cuts=2).points).max() < 1e-6


def test_a_pole_of_triangles_without_area():
    profile = [(np.sin(a), -np.cos(a)) for a in np.linspace(0, np.pi, 6)]
    model = lathe(profile, 8, caps=False).triangulated()
    result = subdivided(model, normals=normalised(model.at_corners()))
    assert np.linalg.norm(result.points, axis=1) == pytest.approx(1)


@pytest.mark.parametrize("axes", [[0], [0, 1]])
def test_a_mirrored_part_is_cut_as_the_whole(axes):
    faces = [face for face in EGG.faces if EGG.points[list(face)][:, axes].min() > -1e-9]
    used, corners = np.unique(faces, return_inverse=True)
    part = Polyhedron(EGG.points[used], list(map(tuple, corners.reshape(-1, 4))))
    mirrors = [Mirror(np.eye(3, 4) * np.where(np.arange(4) == axis, -1, 1), 1e-3) for axis in axes]
    whole = subdivided(EGG).points
    assert distances(subdivided(part).points, whole).max() > 1e-3
    assert distances(subdivided(part, mirrors=mirrors).points, whole).max() < 1e-6
