"""Tables as particular programs and trades write them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from support import FIXTURES

# The sizes of the curves, the first curve's second point, and a part of a note.
KINDS = {
    "blank_blocks.dat": ([3, 3], [1, 0.5], "split into 2 curves"),
    "comment_blocks.dat": ([3, 3], [1, 0.5], "split into 2 curves"),
    "count_line.txt": ([4], [0.1, 0.05], "line 1 was taken as the number of rows"),
    "degrees_as_xy.csv": ([3], [10.7512, 59.9108, 14.5], "look like degrees; if they are, give"),
    "engauge.csv": ([3], [1, 2.5], "taken as y: Curve1"),
    "mses_999.dat": ([5, 5], [0.5, 0.06], "2 curves"),
    "normals_dx_dy.csv": ([5], [7.07, 7.07], "left out: dx, dy"),
    "norte_este.txt": ([3], [1002.1, 5010.4, 50.6], ""),
    "numbered_names.txt": ([3], [10, 5, 1], 'title, and not as a header: "X1 Y1 Z1"'),
    "one_point_name.csv": ([4], [204, 103, 5.2], 'single point makes no curve: "CP1"'),
    "repeated_header.csv": ([3, 3], [1, 0.5], "2 curves"),
    "rows_lost_after_remark.txt": ([7], [4.5, 1.75], 'with a remark: "12 3 gate post" and 2'),
    "solidworks_mm.txt": ([3], [10, 5, 0], "unit mm"),
    "tecplot_zones.dat": ([3, 3], [0.5, 0.06], "2 curves"),
    "three_decimals.txt": ([3], [120, 251.375, 12.75], ""),
    "three_shapes.csv": ([5, 4, 4], [4, 0], "split into 3 curves"),
    "title.txt": ([3], [10, 5], 'title, and not as a header: "Profile A"'),
    "tum.txt": ([3], [0.5, 0.1, 0], "taken as x, y, z: tx, ty, tz"),
    "well_tvd.csv": ([4], [2, 5, -499], "z is minus TVD"),
    "wkt.csv": ([3, 3], [10, 5], ""),
    "wpd_ragged.csv": ([4, 3], [1, 2.5], ""),
    "xyz_rgb.xyz": ([3], [1, 0.5, 0], "do not run along the curve"),
}


@pytest.mark.parametrize("name", KINDS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_each_kind_gives_its_curves(read, notes, name, encoding, line_end):
    sizes, second, note = KINDS[name]
    text = (FIXTURES / "tables" / name).read_text().replace("\n", line_end)
    curves = read(text.encode(encoding), name)
    assert [len(curve) for curve in curves] == sizes
    assert_array_equal(curves[0].points[1], second)
    assert note in " ".join(notes) if note else not notes


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("md_inc_azi.txt", '"MD", "INC", "AZI" do not include x and y'),
        ("n_x_z.csv", '"N", "X", "Z" do not include x and y'),
        ("pnezd.csv", '"-, y, x, z" for point, northing, easting'),
    ],
)
def test_what_could_come_in_mirrored_is_refused(name, message):
    with pytest.raises(core.HermiteError, match=message):
        core.read_points(FIXTURES / "tables" / name)


@pytest.mark.parametrize("name", ["xyz_rgb.xyz", "normals_dx_dy.csv"])
def test_colours_and_normals_do_not_steer_the_curve(name):
    (curve,) = core.read_points(FIXTURES / "tables" / name)
    assert_allclose(curve.tangents, core.HermiteData.from_points(curve.points).tangents)


def test_slicers_markups(read, guesses):
    rows = [f"{n},{n}.5,{n * n},-3,0,0,0,1,1,1,0,F-{n},,,2,0\n" for n in range(1, 5)]
    (curve,) = read(
        "# Markups fiducial file version = 5.6\n# CoordinateSystem = LPS\n"
        "# columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID\n"
        + "".join(rows),
        "curve.fcsv",
    )
    assert_array_equal(curve.points, [[n + 0.5, n * n, -3] for n in range(1, 5)])
    assert not guesses()


@pytest.mark.parametrize("line", ["120 300 gate post", "20260 12 checked"])
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_line_whose_coordinates_parse_is_a_point_wherever_it_is(read, guesses, line, place):
    lines = ["0.5 0.25", "1.5 0.5", "2.5 0.25", "3.5 0.75"]
    lines.insert(place, line)
    (curve,) = read("\n".join(lines))
    assert_array_equal(curve.points[place], np.array(line.split()[:2], dtype=float))
    assert guesses() == [f'taken as a point with a remark: "{line}"']


def test_titles_and_notes_are_no_warning(read, notes, guesses):
    read("M 77\n1.0 0.0\n0.5 0.1\n0.0 0.0\n\nThickness: 7.8 %\nCamber 2.1")
    assert 'taken as a title or note: "M 77" and 2 more' in notes
    assert not guesses()


def test_a_grid_above_an_aerofoil_and_prose_below_are_no_warning(read, guesses):
    notes = "Notes\nAverage chord c=0.28 m\n0.038 camber instead of 0.05"
    assert len(read(f"Foil\n-2.0 3.0 -2.5 3.5\n1.0 0.0\n0.5 0.1\n0.0 0.0\n{notes}")[0]) == 3
    assert not guesses()


@pytest.mark.parametrize("note", ["word ", "1 a ", "a note, 1\n"])
def test_a_long_note_after_the_table_is_passed_over(read, note):
    assert len(read(f"x y\n0 0\n1 1\n2 0\n\nNotes\n{note * (100_000 // len(note))}")[0]) == 3


@pytest.mark.parametrize(
    ("content", "limit"),
    [("note\n" * 1000 + "0 0\n1 1", "first 1,000 lines"), ("1," * 10_001, "20,000 characters")],
    ids=["first line", "length of a line"],
)
def test_a_limit_is_named_when_it_is_hit(read, content, limit):
    with pytest.raises(core.HermiteError, match=limit):
        read(content)


TITLES = (
    "Profile A,UPPER SURFACE,col1 col2,Station Elevation,Track Name,Time Series,Angle Bracket,"
    "East Wall,r z,Hull Section A,Section X X,V1 V2 V3,u v w,Acme Inc Rail"
)


@pytest.mark.parametrize("title", TITLES.split(","))
def test_unknown_names_are_a_title_and_are_quoted(read, guesses, title):
    rows = np.array([[0, 0, 0], [10, 5, 1], [20, 0, 2]])[:, : len(title.split())]
    (curve,) = read("\n".join([title, *(" ".join(map(str, row)) for row in rows)]))
    assert_array_equal(curve.points, rows)
    assert guesses() == [f'taken as a title, and not as a header: "{title}"']


@pytest.mark.parametrize("header", ["r theta", "t speed", "y z", "time,signal", "id,a"])
def test_names_of_other_things_are_refused(read, header):
    with pytest.raises(core.HermiteError, match="do not include x and y"):
        read(f"{header}\n" + "0 0\n10 5\n20 0".replace(" ", "," if "," in header else " "))


def test_a_gap_that_may_part_two_curves_is_not_passed_in_silence(read, guesses):
    assert len(read("0 0\n1 1\n2 0\n\n4 1\n5 0\n6 1")) == 1
    assert "past the gap above line 5" in guesses()[0]


def test_a_loggers_hemispheres(notes):
    (track,) = core.read_points(FIXTURES / "tables" / "logger_south_west.csv", report=notes.append)
    assert len(track) == 6
    assert "in metres from longitude -68.501, latitude -41.2" in " ".join(notes)
