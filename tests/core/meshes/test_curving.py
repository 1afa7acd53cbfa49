"""New vertices, and moved ones, against surfaces in closed form."""

import numpy as np
import pytest

from hermite_curves.core.meshes import SHARP_ANGLE, move_onto_loops
from support.mesh_arrays import subdivided, topology_of
from support.polyhedra import Polyhedron, lathe, normalised, radii

pytestmark = pytest.mark.parametrize("cuts", [1, 2, 5])
either = pytest.mark.parametrize("prepare", [Polyhedron._make, Polyhedron.triangulated])


@either
@pytest.mark.parametrize("sides", [6, 32])
def test_a_frustum(sides, prepare, cuts):
    points = subdivided(prepare(lathe([(1, 0), (0.5, 2)], sides, caps=False)), cuts).points
    assert radii(points) == pytest.approx(1 - points[:, 2] / 4, abs=1e-6)


@either
def test_a_torus(prepare, cuts):
    angles = np.arange(7) * np.pi / 3
    model = lathe(np.c_[4 + np.cos(angles), np.sin(angles)], 9, caps=False)
    points = subdivided(prepare(model), cuts).points
    assert np.hypot(radii(points) - 4, points[:, 2]) == pytest.approx(1, abs=1e-6)


def test_an_icosahedron_becomes_its_sphere(cuts):
    profile = [(0, -(5**0.5)), (2, -1), (2, 1), (0, 5**0.5)]
    model = lathe(profile, 5, caps=False, twist=-0.5).triangulated()
    points = subdivided(model._replace(points=normalised(model.points)), cuts).points
    assert np.linalg.norm(points, axis=1) == pytest.approx(1, abs=1e-6)


def test_a_box_stays_a_box(cuts):
    assert subdivided(lathe([(1, 0), (1, 1)], 4), cuts).moves.max() < 1e-9


def test_loops_that_were_cut_flat_move_onto_a_sphere(cuts):
    angles = np.linspace(0.5, 2.5, 5)
    profile = np.c_[np.sin(angles), -np.cos(angles)]
    between = np.linspace(profile[1], profile[2], cuts + 2)[1:-1]
    model = lathe([*profile[:2], *between, *profile[2:]], 8, caps=False)
    chosen = np.linalg.norm(model.points, axis=1) < 0.999
    points, moved = move_onto_loops(topology_of(model), model.points.T, chosen, SHARP_ANGLE)
    assert moved.sum() == 8 * cuts
    assert np.linalg.norm(points, axis=0) == pytest.approx(1, abs=1e-6)
