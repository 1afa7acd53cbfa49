"""GPX, GeoJSON and tables of degrees, against pyproj's geodesics."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pyproj import Geod

from hermite_curves import core
from support import FIXTURES, shared_file

GEOD = Geod(ellps="WGS84")
PLACES = [[10.75, 59.91], [10.751, 59.912], [10.754, 59.913], [10.756, 59.911]]
RING = [*PLACES, PLACES[0]]


def gpx(body):
    return f'<?xml version="1.0"?>\n<gpx xmlns="http://www.topografix.com/GPX/1/1">\n{body}</gpx>'


def gpx_points(tag, places, inside=""):
    return "".join(f'<{tag} lat="{lat}" lon="{lon}">{inside}</{tag}>\n' for lon, lat in places)


def geometry(kind, coordinates):
    return {"type": kind, "coordinates": coordinates}


def chords(points):
    return np.linalg.norm(np.diff(points[:, :2], axis=0), axis=1)


@pytest.mark.parametrize("centre", [(0, 0), (10, 60), (180, -17), (-70, -54), (30, 89.9)])
def test_lengths_and_bearings_are_true_within_100_km(read, guesses, centre):
    rng = np.random.default_rng(0)
    bearings, distances = rng.uniform(0, 360, 50), rng.uniform(1e3, 99e3, 50)
    lon, lat, _ = GEOD.fwd(*np.tile(centre, (50, 1)).T, bearings, distances)
    table = "lat,lon\n" + "".join(f"{b},{a}\n" for a, b in zip(lon, lat, strict=True))
    (curve,) = read(table, origin=centre)
    turn = np.radians(bearings)
    assert_allclose(curve.points.T / distances, [np.sin(turn), np.cos(turn)], atol=1e-4)
    assert not guesses()
    assert_allclose(chords(read(table)[0].points), GEOD.line_lengths(lon, lat), rtol=1e-4)


def test_a_map_that_reaches_further_is_warned_of(read, guesses):
    read("lon,lat\n0,0\n1,1\n2,1")
    assert "keeps lengths true only within 100 km" in guesses()[0]


@pytest.mark.parametrize("name", ["mc-1929", "my-1999", "us-2023"])
def test_real_circuits(name):
    path = shared_file(f"data/maps/{name}.geojson")
    places = np.array(json.loads(path.read_text())["features"][0]["geometry"]["coordinates"])
    (circuit,) = core.read_points(path)
    assert circuit.closed
    assert_allclose(chords(circuit.points), GEOD.line_lengths(*places[:-1].T), rtol=1e-6)


def test_each_segment_and_route_of_a_gpx_file_is_a_curve(read, notes):
    segments = (gpx_points("trkpt", part, "<ele>12.5</ele>") for part in (PLACES, [], PLACES[:3]))
    track = "".join(f"<trkseg>{points}</trkseg>" for points in segments)
    route = gpx_points("rtept", PLACES[:2], "<name>A &amp; B</name><ele>7</ele>")
    body = f"{gpx_points('wpt', PLACES[:1])}<rte>{route}</rte><trk>{track}</trk>"
    curves = read(gpx(body), "ride.gpx")
    assert [curve.points[:, 2].tolist() for curve in curves] == [[7] * 2, [12.5] * 4, [12.5] * 3]
    assert_allclose(chords(curves[1].points), GEOD.line_lengths(*np.array(PLACES).T), rtol=1e-6)
    assert "separate points left out: 1" in notes


def test_a_geometry_without_coordinates_is_passed_over(read):
    members = [geometry("LineString", places) for places in (None, [], PLACES)]
    content = json.dumps({"type": "GeometryCollection", "geometries": members})
    assert [len(curve) for curve in read(content, "a.geojson")] == [4]


def test_a_missing_height_is_not_taken_for_sea_level(read, guesses):
    places = [[0, 0, 100], [0.001, 0], [0.004, 0, 140]]
    (curve,) = read(json.dumps(geometry("LineString", places)), "line.geojson")
    assert_allclose(curve.points[:, 2], [100, 110, 140])
    assert "no height" in guesses()[0]


def test_every_kind_of_geojson_line(read):
    shapes = [
        geometry("LineString", PLACES),
        geometry("MultiLineString", [PLACES[:2], PLACES[1:]]),
        geometry("Point", PLACES[0]),
        None,
        {"type": "GeometryCollection", "geometries": [geometry("Polygon", [RING, RING])]},
        geometry("MultiPolygon", [[RING], [PLACES[:3]]]),
    ]
    features = [{"type": "Feature", "properties": {"a": "[[{"}, "geometry": g} for g in shapes]
    curves = read(json.dumps({"type": "FeatureCollection", "features": features}), "map.json")
    assert [len(curve) for curve in curves] == [4, 2, 3, 4, 4, 4, 3]
    assert [curve.closed for curve in curves] == [False] * 3 + [True] * 4


def test_geojson_on_a_map_grid_keeps_its_coordinates(read):
    places = [[500_000, 5_400_000], [500_040, 5_400_030]]
    system = {"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}}
    content = json.dumps(geometry("LineString", places) | system)
    assert_array_equal(read(content, "road.geojson")[0].points, places)


@pytest.mark.parametrize("header", ["GPS Latitude,GPS Longitude", "shape_pt_lat,shape_pt_lon"])
def test_other_names_of_degrees(read, header):
    steps = np.diff(read(f"{header}\n0,0\n0.001,0")[0].points, axis=0)
    assert_allclose(steps, [[0, GEOD.inv(0, 0, 0, 0.001)[2]]], atol=1e-3)


def test_degrees_west_are_warned_of(read, guesses):
    read("Lat (N),Lon (W)\n50,8\n50.001,8")
    assert "taken as east and north" in guesses()[0]


def test_columns_can_say_that_x_and_y_are_degrees(read, guesses):
    (curve,) = read("X,Y\n" + "\n".join(f"{a},{b}" for a, b in PLACES), columns="lon, lat")
    assert_allclose(chords(curve.points), GEOD.line_lengths(*np.array(PLACES).T), rtol=1e-6)
    assert not guesses()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["", ",,"], []),
        (["POINT (1 2),7"], ["separate points left out: 3"]),
        ([",7", "LINESTRING EMPTY,8"], ["entries without points left out: 6"]),
    ],
)
def test_wkt_rows_that_give_no_curve_are_counted(read, notes, newline, rows, said):
    line = '"LINESTRING (0 0,100 0,200 300)",1'
    assert len(read(newline.join(["WKT,id", *rows, line, *rows, line, *rows]))) == 2
    assert notes == said


def test_empty_features_and_segments_are_counted(read, notes):
    shapes = None, geometry("LineString", []), geometry("LineString", PLACES)
    features = [{"type": "Feature", "geometry": shape} for shape in shapes]
    collection = json.dumps({"type": "FeatureCollection", "features": features})
    track = gpx(f"<trk><trkseg/><trkseg>{gpx_points('trkpt', PLACES)}</trkseg></trk>")
    assert len(read(collection, "a.geojson")) == len(read(track, "a.gpx")) == 1
    left_out = [note for note in notes if "left out" in note]
    assert left_out == [f"entries without points left out: {count}" for count in (2, 1)]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.gpx", '<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', "entities are refused"),
        ("a.gpx", gpx("<a>" * 64), "limit of 64 levels"),
        ("a.gpx", gpx("<trk>"), "line 3: the XML is damaged"),
        ("a.gpx", gpx('<rte>\n<rtept lat="1" lon="east"/></rte>'), 'line 4: lon is "east"'),
        ("a.gpx", gpx(gpx_points("wpt", PLACES)), "only 4 separate points"),
        ("a.gpx", "<kml/>", "no tracks"),
        ("a.txt", "<kml>\n1.5,2,0\n3.5,4,0\n</kml>", "no tracks"),
        ("a.geojson", "[" * 100_000, "limit of 64 levels"),
        ("a.geojson", '{"type": "LineString",\n"coordinates": [[0, 0]', "line 2: the JSON is"),
        ("a.geojson", '{"type": "Topology"}', "not GeoJSON"),
        ("a.geojson", json.dumps(geometry("LineString", [[0, 0], [1, None]])), "not a position"),
        ("a.geojson", json.dumps(geometry("LineString", [[0, 0], [35, 139]])), "beyond 90°"),
        ("a.csv", 'WKT\n"LINESTRING (0 0,1 1,2', "line 2: the geometry is damaged"),
    ],
    ids=lambda value: value[:30],
)
def test_a_map_that_cannot_be_read_says_why(read, name, content, message):
    with pytest.raises(core.HermiteError, match=message):
        read(content, name)


def test_a_lost_fix_is_left_out_and_named(notes, guesses):
    (track,) = core.read_points(FIXTURES / "lost_fix.gpx", report=notes.append)
    assert len(track) == 11
    assert np.abs(track.points[:, :2]).max() < 100
    assert guesses() == ["left out, as a lost fix at 0, 0 far from the track: line 9"]


def test_lost_fixes_at_both_ends_make_no_ring(read, guesses):
    (track,) = read(json.dumps(geometry("LineString", [[0, 0], *PLACES, [0, 0]])), "a.geojson")
    assert (len(track), track.closed) == (4, False)
    assert "point 1 and 1 more" in guesses()[0]


@pytest.mark.parametrize("step", [0.001, 5])
def test_a_track_may_pass_through_0_0(read, step):
    rows = "".join(f"{n * step},{n * step}\n" for n in range(-2, 3))
    assert len(read(f"lon,lat\n{rows}")[0]) == 5


@pytest.mark.parametrize(
    ("heights", "is_doubted"),
    [((0, 0, 1400, 1403), True), ((0, 0, 4, 9), False), ((0, 90, 170, 260), False)],
)
def test_heights_that_set_in_late_are_warned_of(read, guesses, heights, is_doubted):
    rows = "".join(f"{a},{b},{z}\n" for (a, b), z in zip(PLACES, heights, strict=True))
    assert_array_equal(read(f"lon,lat,ele\n{rows}")[0].points[:, 2], heights)
    assert ["line 2: the track starts at a height of exactly 0" in g for g in guesses()] == [
        True
    ] * is_doubted


@pytest.mark.parametrize(
    ("heights", "filled"),
    [(",11,14", [11, 11, 14]), ("10,,14", [10, 11, 14]), ("10,11,", [10, 11, 11]), (",,", [])],
)
@pytest.mark.parametrize("after", ["", ",7"])
def test_an_empty_elevation_in_a_table(read, guesses, heights, filled, after):
    rows = zip((0, 0.001, 0.004), heights.split(","), strict=True)
    (track,) = read("lon,lat,ele,speed\n" + "".join(f"{x},0.5,{z}{after}\n" for x, z in rows))
    assert_allclose(track.points[:, 2:].ravel(), filled)
    assert len(guesses()) == bool(filled)


SOUTH_WEST = {
    "own columns": "lat,N/S,lon,E/W\n41.25,S,68.5,W\n41.5,S,68.75,W",
    "columns before": "ns,lat,ew,lon\ns,41.25,w,68.5\ns,41.5,w,68.75",
    "columns between spaces": "lat ns lon ew\n41.25 S 68.5 W\n41.5 S 68.75 W",
    "columns with signs too": "lat,,lon,\n-41.25,S,-68.5,W\n-41.5,S,-68.75,W",
    "words": "lat,lon,lat_ref,lon_ref\n41.25,68.5,South,West\n41.5,68.75,South,West",
    "suffix": "lat,lon\n41.25S,068.5W\n41.5S,068.75W",
    "suffix after a space": "lon lat\n68.5 W 41.25 S\n68.75 W 41.5 S",
    "degree sign": 'lat,lon\n"41.25° S","68.5° W"\n"41.5° S","68.75° W"',
    "prefix": "lat,lon\nS41.25,W68.5\nS 41.5,W 68.75",
    "decimal commas": "Breite;Länge\n41,25 S;68,5 W\n41,5 S;68,75 W",
    "minutes": "lat\tlon\n41°15'S\t68°30'00\"W\n41° 29' 60.0\" S\t68°45.0'W",
    "no header": "41.25S 68.5W\n41.5S 68.75W",
    "no header, own columns": "68.5,W,41.25,S\n68.75,W,41.5,S",
    "padded": "INDEX,LATITUDE N/S,LONGITUDE E/W\n1\0\0,41.25S,68.5W\n2\0\0,41.5S,68.75W",
    "a heading too": "lat,lon,dir\n-41.25,-68.5,E\n-41.5,-68.75,S",
}


@pytest.mark.parametrize("form", SOUTH_WEST)
def test_hemisphere_letters(read, guesses, form):
    (track,) = read(SOUTH_WEST[form], origin=(-68.5, -41.25))
    (signed,) = read("lat,lon\n-41.25,-68.5\n-41.5,-68.75", origin=(-68.5, -41.25))
    assert_allclose(track.points, signed.points, atol=1e-4)
    assert not guesses()


def test_a_track_may_change_its_hemisphere(read):
    (track,) = read(
        "lat,ns,lon,ew\n0.002,S,9,E\n0.001,S,9,E\n0.001,N,9,E\n0.002,N,9,E", origin=(9, 0)
    )
    assert_allclose(track.points[:, 1], [-221.1, -110.6, 110.6, 221.1], atol=0.1)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ((FIXTURES / "empty_member.wkt").read_text(), [2, 3, 2]),
        ("MULTILINESTRING (EMPTY, (0 0, 900 5))", [2]),
        (
            f"MULTIPOLYGON (\n((0 0, 900 0, 0 9, 0 0)),\n(\n{' ' * 30}(5 5, 700 5, 5 7, 5 5)))",
            [3, 3],
        ),
        ("GEOMETRYCOLLECTION (LINESTRING (0 0, 900 5), TRIANGLE ((0 0, 9 0, 0 9, 0 0)))", [2, 3]),
        ("COMPOUNDCURVE ((0 0, 900 5), LINESTRING (900 5, 7 7, 8 9))", [2, 3]),
        ('name,WKT\nTriangle (3),"LINESTRING Z (0 0 1, 900 5 2)"', [2]),
    ],
)
def test_wkt_drops_no_line(read, text, sizes):
    assert [len(curve) for curve in read(text, "a.wkt")] == sizes


@pytest.mark.parametrize("closed", [False, True])
def test_geojson_is_cut_at_the_antimeridian(tmp_path, closed):
    curve = core.HermiteData.from_points([(-900, 0), (300, 400), (800, 1000)], closed)
    core.write_points(tmp_path / "a.geojson", curve, origin=(180, -17))
    written = json.loads((tmp_path / "a.geojson").read_text())["features"][0]["geometry"]
    parts = [np.array(part) for part in written["coordinates"]]
    assert (written["type"], len(parts)) == ("MultiLineString", 2 + closed)
    assert max(np.ptp(part[:, 0]) for part in parts) < 0.01
    assert (parts[0][-1, 0], parts[1][0, 0]) == (180, -180)
    assert GEOD.inv(180, -17, *parts[0][-1])[2] == pytest.approx(300, abs=0.1)
    (back,) = core.read_points(tmp_path / "a.geojson", origin=(180, -17))
    assert_allclose(back.points, curve.points, atol=1e-4)
    assert back.closed == closed
