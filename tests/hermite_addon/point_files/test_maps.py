"""Maps in degrees share one origin in the scene, and go back to degrees."""

import json

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FIXTURES
from support.scene import WAVE, activate, add_poly, evaluated_vertices, printed, refine

TRACK = np.array([[7.42, 43.73, 5], [7.422, 43.732, 8], [7.425, 43.731, 9], [7.427, 43.735, 20]])
DEGREES = "lon,lat,ele"
MILLIMETRE = 1e-8  # in degrees


@pytest.fixture
def places(tmp_path):
    def places(**options):
        bpy.ops.hermite.export_points(filepath=str(tmp_path / "out.geojson"), **options)
        features = json.loads((tmp_path / "out.geojson").read_text())["features"]
        return [np.array(feature["geometry"]["coordinates"]) for feature in features]

    return places


def test_maps_keep_their_distance_and_go_back_to_degrees(load, places):
    load(np.add(WAVE, (5e5, 5e6, 0)))
    other = TRACK + np.array([0.5, 0.3, 0])
    first, second = load(TRACK, DEGREES), load(other, DEGREES)
    apart = evaluated_vertices(second)[0] - evaluated_vertices(first)[0]
    pyproj = pytest.importorskip("pyproj", reason="Blender's own Python lacks it")
    true = pyproj.Geod(ellps="WGS84").inv(*TRACK[0, :2], *other[0, :2])[2]
    assert_allclose(np.linalg.norm(apart), true, rtol=1e-4)
    assert_allclose(places(refine=False)[0], other, rtol=0, atol=MILLIMETRE)
    activate(first)
    refine(levels=1)
    assert_allclose(places()[0][::2], TRACK, rtol=0, atol=MILLIMETRE)


def test_a_table_goes_back_to_degrees_unless_metres_are_asked_for(load, export, tmp_path):
    obj = load(TRACK, DEGREES)
    export(refine=False)
    table = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1, usecols=(0, 1, 2))
    assert_allclose(table, TRACK, rtol=0, atol=MILLIMETRE)
    assert_allclose(export(degrees=False)[0].points[0], evaluated_vertices(obj)[0], atol=1e-4)


def test_a_far_map_gets_its_own_origin_with_a_warning(load, places, capfd):
    far = TRACK - (120, 7, 0)
    near = load(TRACK, DEGREES)
    assert "Warning" not in printed(capfd)
    activate(load(far, DEGREES), near)
    assert "origin of its own" in printed(capfd)
    assert_allclose(places(refine=False), [TRACK, far], rtol=0, atol=MILLIMETRE)


def test_a_deleted_map_leaves_no_origin(load, capfd):
    bpy.data.objects.remove(load(TRACK - (120, 7, 0), DEGREES))
    load(TRACK, DEGREES)
    assert "Warning" not in printed(capfd)
    assert_allclose(bpy.context.scene["hermite_origin_degrees"], TRACK[0, :2], atol=0.01)


def test_a_drawn_curve_is_on_the_map_once_there_is_one(load, places):
    drawn = add_poly(WAVE)
    with pytest.raises(RuntimeError, match="no place on the Earth"):
        places()
    load(TRACK, DEGREES)
    activate(drawn)
    assert_allclose(places()[0][0, :2], bpy.context.scene["hermite_origin_degrees"])


@pytest.mark.parametrize("suffix", [".blend", ".csv", ".gpx", ".geojson"])
def test_what_release_0_2_stored_opens_whole(places, suffix):
    path = str(FIXTURES / f"map_version_2{suffix}")
    (bpy.ops.wm.open_mainfile if suffix == ".blend" else bpy.ops.hermite.import_points)(
        filepath=path
    )
    assert_allclose(places(refine=False)[0], [*TRACK, TRACK[0]], rtol=0, atol=MILLIMETRE)
