import os

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.pointfiles import rows, text
from support import shared_file
from support.geometry import circle

POINTS = [[0, -0.0005993], [1.5, 0.00049], [2.25, 1], [1234.5, -3]]
BODY = "0,-.0005993\n1.5,0.49E-03\n2.25,1\n1234.5,-3\n"
CLEAN = "x,y\n" + BODY
SPACED = BODY.replace(",", " ")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, name="points.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return core.read_points(path, **options)

    return read


def each_line(pattern, content=CLEAN):
    return "".join(pattern.format(*line.split(",")) + "\n" for line in content.splitlines())


SAVED_FORMS = {
    "clean": CLEAN,
    "no header": BODY,
    "no final line end": CLEAN.strip(),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page": ("Maße … 5 µm\n" + CLEAN).encode("cp1252"),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\n,\n")},
    "MS-DOS": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": each_line("  {}   {} "),
    "aligning tabs": BODY.replace(",", "\t").replace("0\t", "0\t\t", 1).replace("5\t1", "5 1"),
    "space after comma": CLEAN.replace(",", ", "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas with tabs": GERMAN.replace(";", "\t"),
    "decimal commas with spaces": GERMAN.replace(";", " "),
    "decimal commas in quotes": each_line('"{}","{}"').replace(".", ","),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "German thousands": GERMAN.replace("1234,5", "1.234,5"),
    "quotes": each_line('"{}","{}"'),
    "Fortran": SPACED.replace("E", "D"),
    "minus signs": CLEAN.replace("-", "−"),
    "commented header": "# " + CLEAN,
    "commented header with spaces": "# X (mm) Y (mm)\n" + BODY,
    "comments": CLEAN.replace("2.25,1\n", "# 7,7\n2.25,1\n"),
    "remark": SPACED.replace("2.25 1", "2.25 1 # kerb"),
    "titles and notes": "Survey 12, run 3\nsep=,\n\n" + CLEAN + "\nChecked 2024, 3 of 4\nend",
    "title with a number": "NACA 2412\n" + SPACED + "12% thick at 0.3",
    "title with a comma": "Spa, centre line\n" + BODY,
    "count": "4\n" + SPACED,
    "units row": "x,y\nm,m\n" + BODY,
    "units row with dashes": "x,y,note\n-,-,\n" + each_line("{},{},a", BODY),
    "total row": "Pt,x,y\n" + each_line("P,{},{}", BODY) + "Total,1238.25,-2\n",
    "line break in a cell": "x,y,note\n" + each_line('{},{},"two\nlines"', BODY),
    "ditto marks": "x,y,note\n" + each_line('{},{},"', BODY),
    "summary rows": "Pt,x,y\n" + each_line("P,{},{}", BODY) + "\nMin,0,-3\nMax,1234.5,1\n",
    "count below": CLEAN + "\nPoints,4",
    "count above": "Number of points,4\n" + BODY,
    "preamble": "Origin,100,200\nPt,x,y\n" + each_line("P,{},{}", BODY),
    "row commented out": "id,x,y\n#3,9,9\n" + each_line("7,{},{}\n#3,9,9", BODY),
    "some labels": BODY.replace("-3\n", "-3,BM\n"),
    "some labels after spaces": SPACED.replace("5993\n", "5993 LE\n"),
    "wordy header": "Point No,North Coord,East Coord\n" + each_line("7,{1},{0}", BODY),
    "wordy header with spaces": "Point No  Northing  Easting\n" + each_line("7 {1} {0}", BODY),
    "units after spaces": "Y mm X mm\n" + each_line("{1} {0}", BODY),
    "German survey": "Nr Rechtswert Hochwert\n" + each_line("7 {} {}", BODY),
    "repeated header": CLEAN.replace("2.25", "x,y\n2.25"),
    "trailing separators": each_line("{},{},,"),
    "some trailing separators": CLEAN.replace("2.25,1", "2.25,1,"),
    "empty first column": each_line(",{},{}", BODY),
    "other order": "Y (mm),X [mm]\n" + each_line("{1},{0}", BODY),
    "unit suffixes": "x_m,Y_m\n" + BODY,
    "survey": "Pt,Northing,Easting,Code\n" + each_line('7,{1},{0},"kerb, left"', BODY),
    "point names": "name,x,y\n" + "".join(f"P{n},{line}\n" for n, line in enumerate(BODY.split())),
    "descriptions": "Pt y x Desc\n" + each_line("7 {1} {0} edge of road", BODY),
    "some descriptions": "x y Desc\n0 -.0005993 CL\n1.5 .00049\n2.25 1 CL\n1234.5 -3 by post 4",
    "words after the first row": SPACED.replace("5993\n", "5993 (the start)\n"),
    "words after the last row": SPACED.replace("-3\n", "-3 #end of run\n"),
    "notes that begin with numbers": "63 9215 modified\n" + SPACED + "\nwas\n0.5 1.5 -> 0.5 1.4\n",
    "names of several words": "Point ID Y coord X coord Track width\n"
    + each_line("7 {1} {0} 5", BODY),
    "caption before the header": "# columns: y x\n" + each_line("{1} {0}", BODY),
    "note right below the rows": SPACED + "20260 12 checked",
    "note that begins with a date": "x y\n" + SPACED + "2019 12 survey by night",
    "title with as many words as columns": "Track data\n" + BODY,
    "title with compass points": "North East section\n" + BODY,
    "Tecplot": 'VARIABLES = "X", "Y", "Cp"\nZONE I=4\n' + each_line("{} {} 0.3", BODY),
    "title that names x and y": "Table of x and y for a wing\n" + SPACED,
    "flags as fractions": "x,y,closed\n" + each_line("{},{},0.000e+00", BODY) + "# end",
    "Swiss thousands": CLEAN.replace("1234.5", "1’234.5").encode("cp1252"),
    "gaps in other columns": "x\tnote\ty\n" + each_line("{}\t\t{}", BODY),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_files_as_people_save_them(read, form):
    (curve,) = read(SAVED_FORMS[form])
    assert_array_equal(curve.points, POINTS)
    assert not curve.closed


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("header", [[], [["x", "y", "z"]]])
@pytest.mark.parametrize("row", [0, 2, 4])
@pytest.mark.parametrize("column", [0, 1, 2])
@pytest.mark.parametrize("value", ["", "NaN", "#N/A", "1.2.3", "oops", "1e999"])
def test_a_bad_value_names_its_line(read, separator, header, row, column, value):
    table = [[f"{n}.5", f"{n * n}.25", "0.75"] for n in range(5)]
    table[row][column] = value
    with pytest.raises(core.HermiteError, match=f"points.csv: line {row + len(header) + 2}: "):
        read("Title\n" + "\n".join(separator.join(fields) for fields in header + table))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("x,y\n1,2\n", "line 2: .*fewer than two"),
        (CLEAN + "5,6,7\n", "line 6: expected 2 values, found 3"),
        ("x,y\nNaN,NaN\n" + BODY, "line 2"),
        ('x,y,note\n1,2,"a\nb"\n3,?,c\n4,5,d', "line 4"),
        *(
            (CLEAN.replace("2.25", error), "line 4")
            for error in ("#WERT!", "#NV", "#SPILL!", "###")
        ),
        *(
            (CLEAN + last, "line 6")
            for last in ("4.5m,5.5m", "Err:502,Err:502", "4;5", "####,####")
        ),
        ("id,x,y\nP1,,\nP2,0,0\nP3,1,1", "line 2"),
        ("id,x,y\nP1,0,0\nP2,1,1\nP3,,", "line 4"),
        ("GPS Latitude,GPS Longitude,GPS Altitude\n1,2,3\n4,5,6", "project latitude"),
        ("Station No,Left Offset,Right Offset\n1,2,3\n4,5,6", "do not include x and y"),
        ('"x","y"\n"1",0.5,1.5\n"2",1.5,2.5', "2 names for 3 columns"),
        (" x y\n0 0.5 1.5\n1 1.5 2.5", "2 names for 3 columns"),
        ("0 0\n10 5\n25 3O", "line 3"),
        ("O 0\n10 5\n25 30", "line 1"),
        (CLEAN + "\n9.5,4l.25", "line 7"),
        (CLEAN + "5.5,6.5,7.5,check\n" * 3, "line 6"),
        (CLEAN + "5.5 m,6.5 m\n" * 3, "line 6"),
        *(
            (SPACED + last, "line 5")
            for last in ("29.5-1041.25", "29.5******", "1.5 2.5 or 3.5 4.5")
        ),
        ("Pt x y Desc\nA 0 0 CL\nBM 2 1 1 CL\nC 2 2 CL", "line 3"),
        ("x,y,corner\n0,0,0\n1,1,1\n2,0,0.5", "line 4: corner"),
        ("X;Y\n500;250\n1.000;750", "two ways"),
        (CLEAN + "5", "line 6: y is missing"),
        (CLEAN + "5,1e200", "line 6: y is too large"),
        ("1,2,3,4\n5,6,7,8\n", "4 columns mean; give the columns"),
        ("A,1,2\nB,3,4\n", "3 columns mean; give the columns"),
        ("t,speed\n" + BODY, '"t", "speed" do not include x and y'),
        ("lat,lon\n" + BODY, "project latitude"),
        ("x,y,x_m\n1,2,3\n4,5,6\n", "could both be x"),
        ("x,y,tx\n1,2,3\n4,5,6\n", "one tangent for each"),
        ("x,y,tx,ty\n1,2,1,0\n\n4,5,0,0\n", "line 4: the tangent is zero"),
        ("x,y,curve\n1,2,a\n2,3,\n", "line 3: curve is missing"),
        ('"1,234","2,345"\n"3,456","4,567"\n', "two ways"),
        (GERMAN + "1.234;5\n", "line 6"),
        (bytes(range(256)) * 4, "binary"),
        (bytes(1000), "binary"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(read, content, message):
    with pytest.raises(core.HermiteError, match=message):
        read(content)


def test_missing_and_oversized_files(tmp_path):
    with pytest.raises(core.HermiteError, match="No such file"):
        core.read_points(tmp_path / "absent.csv")
    with pytest.raises(core.HermiteError, match="not a file"):
        core.read_points(tmp_path)
    (tmp_path / "huge.csv").touch()
    os.truncate(tmp_path / "huge.csv", text.MAX_BYTES + 1)
    with pytest.raises(core.HermiteError, match="more than the limit"):
        core.read_points(tmp_path / "huge.csv")


def test_long_files_are_read_in_chunks(read, monkeypatch):
    monkeypatch.setattr(rows, "_CHUNK", 1000)
    lines = [f"{n};{n % 7}" for n in range(1500)]
    lines[1200] = "1200,5;3"
    shares = []
    (curve,) = read("\n".join(lines), progress=shares.append)
    assert_array_equal(curve.points[:, 0], np.arange(1500) + 0.5 * (np.arange(1500) == 1200))
    assert (len(shares) > 5, sorted(shares), shares[-1]) == (True, shares, 1)
    lines[1300] = "1300;"
    with pytest.raises(core.HermiteError, match="line 1301"):
        read("\n".join(lines))


def test_columns_and_the_decimal_mark_can_be_given(read):
    (curve,) = read("9 1 2 0.5\n9 3 4 0.25\n", columns="-, y, x, radius")
    assert_array_equal([*curve.points.T, curve.attributes["radius"]], [[2, 4], [1, 3], [0.5, 0.25]])
    for decimal, x in ((".", 1234), (",", 1.234)):
        assert read('"1,234","2,345"\n"3,456","4,567"\n', decimal=decimal)[0].points[0, 0] == x


def test_six_columns_are_points_with_tangents(read):
    (curve,) = read("0 0 0 2 0 0\n1 1 1 0 3 4\n", closed=True)
    assert_allclose(curve.tangents, [[1, 0, 0], [0, 0.6, 0.8]])
    assert curve.closed


@pytest.mark.parametrize("label", ["Curve ID", "id"])
def test_several_curves_with_attributes_and_units(read, label):
    notes = []
    first, second = read(
        f"{label},X (m),Y (m),Z (mm),Radius,Tilt (deg),Grade\n"
        "b,0,0,500,1,90,x\nb,1,0,500,2,0,x\nb,1,0,500,2,0,x\na,5,5,0,1,0,x\na,6,7,0,1,0,x\n",
        report=notes.append,
    )
    assert_allclose(first.points, [[0, 0, 0.5], [1, 0, 0.5]])
    assert_allclose(
        [first.attributes["radius"], first.attributes["tilt"]], [[1, 2], [np.pi / 2, 0]]
    )
    assert_array_equal(second.points[1], [6, 7, 0])
    assert notes == ["columns left out: Grade", "merged 1 repeated point"]


@pytest.mark.parametrize(
    "content",
    [
        "x,y,z\nm,US ft,mm\n0,0,0\n1,3937,500",
        "# x y z\n# m m mm\n0 0 0\n1 1200 500",
        "id x y z\n   [m] [m] [mm]\n1 0 0 0\n2 1 1200 500",
    ],
)
def test_a_row_of_units_counts(read, content):
    assert_allclose(read(content)[0].points[1], [1, 1200, 0.5])


@pytest.mark.parametrize("title", ["X and Y in metres", "x, y coordinates of the wing"])
def test_a_sentence_about_x_and_y_is_no_header(read, title):
    assert_array_equal(read(f"{title}\n1 2 3\n4 5 6")[0].points, [[1, 2, 3], [4, 5, 6]])


def test_a_note_has_no_say_in_the_decimal_mark(read):
    assert read("83.539 86.186\n31.307 -92.658\n\nChecked 2024, 3 of 4")[0].points[0, 0] == 83.539


def test_points_can_group_the_digits_of_whole_numbers(read):
    assert read("X;Y\n512.000;5.403.000\n512.040;5.403.030")[0].points[0, 0] == 512_000
    assert read("X;Y\n500;250\n1.000;750", decimal=",")[0].points[1, 0] == 1000


@pytest.mark.parametrize("names", ["aaaa", "abcd", "abbb", "    "])
def test_the_label_that_tells_most_curves_apart_counts(read, names):
    lines = [f"{n},{n * n},{n // 2},{name}" for n, name in enumerate(names)]
    assert list(map(len, read("\n".join(["X,Y,id,name", *lines])))) == [2, 2]


def test_a_curves_name_may_have_spaces(read):
    assert len(read("x y name\n0 0 Elm St\n1 0 Elm St\n2 0 Elm Rd\n3 0 Elm Rd")) == 2


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Name,x,y\nP1,0,0\n#2,5,5\nP3,1,1", 'left out as a comment: "#2,5,5"'),
        ("0,1\n0.5,1.5\n2.5,3.5", "line 1 was taken as a point, but may number the columns"),
        ("x,y,H\n0,0,2\n1,1,2", "taken as z: H"),
        (
            CLEAN + "\n" + "see page 7\n" * 1500,
            'taken as a title or note: "see page 7" and 1,499 more',
        ),
    ],
)
def test_a_guess_that_could_cost_a_point_or_a_column_is_reported(read, content, note):
    notes = []
    read(content, report=notes.append)
    assert note in notes


@pytest.mark.parametrize(
    ("dx", "note"), [(1, "taken as tangents"), (-1, "left out"), (0, "left out")]
)
def test_dx_and_dy_are_tangents_only_if_they_point_along_the_curve(read, dx, note):
    notes = []
    (curve,) = read(f"X,Y,dX,dY\n0,0,{dx},0\n1,1,{dx},0\n2,2,{dx},0", report=notes.append)
    assert_allclose(curve.tangents[0], [1, 0] if dx > 0 else [0.5**0.5] * 2)
    assert [f"{note}: dX, dY" in each for each in notes] == [True]


def test_a_stray_point_does_not_make_repeats_of_the_others(read):
    points = np.vstack([[0, 0], 1e-3 * circle(np.arange(50) / 10)[0] + 5e6])
    assert len(read(as_lines(points))[0]) == 51


def test_a_raster_after_a_home_position_is_no_aerofoil(read):
    points = [[50, 50], [0, 0], [5, 0], [10, 0], [0, 5], [5, 5], [10, 5]]
    assert_array_equal(read(as_lines(points))[0].points, points)


def test_a_point_given_twice_with_two_tangents_is_a_corner(read):
    (curve,) = read("x y tx ty\n0 0 1 0\n1 0 1 0\n1 0 0 1\n1 1 0 1\n")
    assert_array_equal(curve.corners, [False, True, False])
    assert_array_equal([curve.incoming[1], curve.tangents[1]], [[1, 0], [0, 1]])


UPPER = [[0, 0], [0.1, 0.05], [0.4, 0.07], [0.8, 0.02], [1, 0]]
LOWER = [[0, 0], [0.1, -0.03], [0.5, -0.02], [1, 0]]


def as_lines(points):
    return "".join(f" {x} {y}\n" for x, y in points)


@pytest.mark.parametrize(
    "content",
    [
        "TEST 1.5\n" + as_lines(UPPER[::-1] + LOWER[1:]),
        "TEST\tby me\n"
        + as_lines(UPPER[::-1] + LOWER[1:]).replace(" ", "\t").replace("\n\t", "\n")[1:],
        "TEST\n -2.0 3.0 -2.5 3.5\n" + as_lines(UPPER[::-1] + LOWER[1:]),
        "TEST\n 5. 4.\n\n" + as_lines(UPPER) + "\n" + as_lines(LOWER),
        "TEST\n 17. 17.\n\n" + as_lines(UPPER) + "\n" + as_lines(LOWER[1:]),
    ],
    ids=["Selig", "Selig with tabs", "MSES", "Lednicer", "Lednicer with wrong counts"],
)
def test_an_aerofoil_is_one_outline_with_a_sharp_tail(read, content):
    (outline,) = read(content, "foil.dat")
    assert_array_equal(outline.points, UPPER[::-1] + LOWER[1:])
    (loop,) = read(content, "foil.dat", closed=True)
    assert_array_equal(loop.corners, [True] + [False] * 6)
    assert_allclose([loop.tangents[0], loop.incoming[0]], outline.tangents[[0, -1]])


def test_a_closed_ellipse_is_no_aerofoil(read):
    ellipse = circle(np.arange(40) * np.pi / 20)[0] * (1, 0.2)
    assert not read(as_lines(ellipse), closed=True)[0].corners.any()


@pytest.mark.parametrize(
    ("name", "above", "below"),
    [("clarky", 1, 0), ("e387", 1, 0), ("naca2412", 1, 0), ("tasopt-t140", 2, 0), ("wsm825", 1, 3)],
)
def test_real_aerofoils(name, above, below):
    path = shared_file(f"data/aerofoils/{name}.dat")
    expected = np.loadtxt(path.read_text().splitlines()[above : -below or None])
    assert_array_equal(core.read_points(path)[0].points, expected)
    (loop,) = core.read_points(path, closed=True)
    assert (loop.points[loop.corners, 0] == 1).all()
    assert loop.corners[0]


@pytest.mark.parametrize("name", ["Monza", "Norisring", "Spa"])
def test_real_tracks(name):
    path, notes = shared_file(f"data/tracks/{name}.csv"), []
    (track,) = core.read_points(path, report=notes.append)
    assert_array_equal(track.points, np.loadtxt(path, delimiter=",")[:, :2])
    assert notes == ["columns left out: w_tr_right_m, w_tr_left_m"]


def test_each_curve_keeps_its_own_corners(read):
    lines = [f"{n},{n % 2},{n // 4},{int(n in (5, 10))}" for n in range(12)]
    curves = core.refine_many(read("\n".join(["x,y,curve,corner", *lines])), levels=0)
    assert [np.flatnonzero(curve.corners).tolist() for curve in curves] == [[], [1], [2]]
