import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import Geod

from hermite_curves import core
from support.geometry import ring


@pytest.mark.parametrize("suffix", [".csv", ".txt"])
def test_what_is_written_is_read_back(tmp_path, suffix):
    rng = np.random.default_rng(0)
    points, _ = ring(rng, 9)
    curves = [
        core.HermiteData.from_points(
            points + 5e6, True, corners=[0, 4], attributes={"tilt": points[:, 0]}
        ),
        core.HermiteData(*ring(rng, 5), attributes={"tilt": np.arange(5)}),
    ]
    path = tmp_path / f"out{suffix}"
    core.write_points(path, curves, names=['a "b", #c; 1; 2', "Straße\n|1|2|"])
    for written, found in zip(curves, core.read_points(path), strict=True):
        assert_array_equal(found.points, written.points)
        assert_allclose(
            [found.tangents, found.incoming], [written.tangents, written.incoming], atol=1e-15
        )
        assert_array_equal(found.attributes["tilt"], written.attributes["tilt"])
        assert_array_equal(found.corners, written.corners)
        assert found.closed == written.closed


LINE = core.HermiteData.from_points([[0, 0], [1, 0]])


@pytest.mark.parametrize(
    "name", ["=1+1", "+A1", "-2", "@SUM(1)", " =1", "007", "1-2", "TRUE", "Mar 1"]
)
def test_names_stay_text_in_a_spreadsheet(tmp_path, name):
    core.write_points(tmp_path / "out.csv", [LINE, LINE], names=[name, "Curve.001"])
    with (tmp_path / "out.csv").open() as file:
        assert [row["name"] for row in csv.DictReader(file)][::2] == [f"'{name}", "Curve.001"]


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("precious")
    unfit = core.HermiteData.from_points([[0, 0], [1, 0]], attributes={"radius": np.eye(2)})
    with pytest.raises(core.HermiteError, match="one number for each"):
        core.write_points(path, [LINE, unfit])
    with pytest.raises(core.HermiteError, match="cannot be written"):
        core.write_points(tmp_path / "absent" / "out.csv", LINE)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "precious")


def test_writing_follows_a_link_and_keeps_the_permissions(tmp_path):
    target, link = tmp_path / "real.csv", tmp_path / "link.csv"
    target.touch(mode=0o640)
    link.symlink_to(target)
    core.write_points(link, LINE)
    assert target.read_text() == "x,y,tx,ty\n0.0,0.0,1.0,0.0\n1.0,0.0,1.0,0.0\n"
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o640)


@pytest.mark.parametrize("suffix", [".gpx", ".geojson", ".csv"])
@pytest.mark.parametrize("origin", [(7.4, 43.7), (180, -70)])
def test_a_map_goes_back_to_degrees(tmp_path, suffix, origin):
    points, tangents = ring(np.random.default_rng(0), 7)
    curves = [core.HermiteData(points * 2e4, tangents, closed) for closed in (True, False)]
    path = tmp_path / f"out{suffix}"
    core.write_points(path, curves, origin=origin, names=['<a> & "b"', "Straße\x00"])
    for written, found in zip(curves, core.read_points(path, origin=origin), strict=True):
        assert_allclose(found.points, written.points, rtol=0, atol=1e-4)
        assert found.closed == written.closed
    if suffix == ".csv":
        assert_allclose(found.tangents, written.tangents, atol=1e-6)


def test_degrees_and_their_tangents_are_those_of_the_geodesic(tmp_path):
    core.write_points(
        tmp_path / "out.csv", core.HermiteData(*[[[1, 0], [9e4, 0]]] * 2), origin=(5, 70)
    )
    lon, lat, east, north = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=2)
    *place, back = Geod(ellps="WGS84").fwd(5, 70, 90, 9e4)
    assert_allclose([lon, lat], place, atol=1e-4)
    assert_allclose(np.degrees(np.arctan2(-east, -north)), back, atol=0.01)


def test_a_map_needs_an_origin(tmp_path):
    with pytest.raises(core.HermiteError, match="needs an origin"):
        core.write_points(tmp_path / "out.gpx", LINE)
