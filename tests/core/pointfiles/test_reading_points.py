"""Finding the table in a file as people save it, or saying why that fails."""

import os

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from hermite_curves import core
from hermite_curves.core.pointfiles import decoding
from hermite_curves.core.pointfiles.tables import row_reader

POINTS = [[0, -0.0005993], [1.5, 0.00049], [2.25, 1], [1234.5, -3]]
BODY = "0,-.0005993\n1.5,0.49E-03\n2.25,1\n1234.5,-3\n"
CLEAN = "x,y\n" + BODY
SPACED = BODY.replace(",", " ")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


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
    "title with a scale": "Scale 1:100\n" + SPACED,
    "title with brackets": "Rail points (x,y)\n" + BODY,
    "count": "4\n" + SPACED,
    "units row": "x,y\nm,m\n" + BODY,
    "units row with dashes": "x,y,note\n-,-,\n" + each_line("{},{},a", BODY),
    "total row": "Pt,x,y\n" + each_line("P,{},{}", BODY) + "Total,1238.25,-2\n",
    "line break in a cell": "x,y,note\n" + each_line('{},{},"two\nlines"', BODY),
    "ditto marks": "x,y,note\n" + each_line('{},{},"', BODY),
    "summary rows": "Pt,x,y\n" + each_line("P,{},{}", BODY) + "\nMin,0,-3\nMax,1234.5,1\n",
    "caption below": CLEAN + "Total length:,12.5",
    "date below": CLEAN + "2024-03-01",
    "numbers in a column of text": "x,y,note\n" + each_line("{},{},a;1;2", BODY),
    "count below": CLEAN + "\nPoints,4",
    "count above": "Number of points,4\n" + BODY,
    "preamble": "Origin,100,200\nPt,x,y\n" + each_line("P,{},{}", BODY),
    "row commented out": "id,x,y\n#3,9,9\n" + each_line("7,{},{}\n#3,9,9", BODY),
    "some labels": BODY.replace("-3\n", "-3,BM\n"),
    "some labels after spaces": SPACED.replace("5993\n", "5993 LE\n"),
    "wordy header": "Point No,North Coord,East Coord\n" + each_line("7,{1},{0}", BODY),
    "wordy header with spaces": "Point No  Northing  Easting\n" + each_line("7 {1} {0}", BODY),
    "units after spaces": "Y mm X mm\n" + each_line("{1} {0}", BODY),
    "x that points north": "X (Northing),Y_Easting\n" + each_line("{1},{0}", BODY),
    "German survey": "Nr Rechtswert Hochwert\n" + each_line("7 {} {}", BODY),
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
    "notes that begin with numbers": "63 series\n" + SPACED + "\nwas\n0.5 1.5 -> 0.5 1.4\n1.5 2->3",
    "title like an exponent": "E387\n" + SPACED + "\n8.5%_1.5% thick\n28/12/2005",
    "names of several words": "Point ID Y coord X coord Track width\n"
    + each_line("7 {1} {0} 5", BODY),
    "caption before the header": "# columns: y x\n" + each_line("{1} {0}", BODY),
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
        ("x,y,z\n1,2,(3)\n4,5,(6)", r'line 2: z is "\(3\)"'),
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
        ("Station No,Left Offset,Right Offset\n1,2,3\n4,5,6", "do not include x and y"),
        ('"x","y"\n"1",0.5,1.5\n"2",1.5,2.5', "2 names for 3 columns"),
        (" x y\n0 0.5 1.5\n1 1.5 2.5", "2 names for 3 columns"),
        ("0,0\noops,5\n25,30", "line 2"),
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
        ("# t a b c\n1,2,3,4\n5,6,7,8\n", 'columns below "# t a b c" mean'),
        ("x,y\n43.7a,7.4b\n43.8a,7.5b", 'only lines such as "43.8a,7.5b"'),
        ("A,1,2\nB,3,4\n", "3 columns mean; give the columns"),
        ("t,speed\n" + BODY, '"t", "speed" do not include x and y'),
        ("lat,lon\n" + BODY, "line 5: the latitude is beyond 90"),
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
    os.truncate(tmp_path / "huge.csv", decoding.MAX_BYTES + 1)
    with pytest.raises(core.HermiteError, match="more than the limit"):
        core.read_points(tmp_path / "huge.csv")


def test_long_files_are_read_in_chunks(read, monkeypatch):
    monkeypatch.setattr(row_reader, "_CHUNK", 1000)
    lines = [f"{n};{n % 7}" for n in range(1500)]
    lines[1200] = "1200,5;3"
    shares = []
    (curve,) = read("\n".join(lines), progress=shares.append)
    assert_array_equal(curve.points[:, 0], np.arange(1500) + 0.5 * (np.arange(1500) == 1200))
    assert (len(shares) > 5, sorted(shares), shares[-1]) == (True, shares, 1)
    lines[1300] = "1300;"
    with pytest.raises(core.HermiteError, match="line 1301"):
        read("\n".join(lines))


@pytest.mark.parametrize("title", ["X and Y in metres", "x, y coordinates of the wing"])
def test_a_sentence_about_x_and_y_is_no_header(read, title):
    assert_array_equal(read(f"{title}\n1 2 3\n4 5 6")[0].points, [[1, 2, 3], [4, 5, 6]])


def test_a_note_has_no_say_in_the_decimal_mark(read):
    assert read("83.539 86.186\n31.307 -92.658\n\nChecked 2024, 3 of 4")[0].points[0, 0] == 83.539


def test_points_can_group_the_digits_of_whole_numbers(read):
    assert read("X;Y\n512.000;5.403.000\n512.040;5.403.030")[0].points[0, 0] == 512_000
    assert read("X;Y\n500;250\n1.000;750", decimal=",")[0].points[1, 0] == 1000


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Name,x,y\nP1,0,0\n#2,5,5\nP3,1,1", 'left out as a comment: "#2,5,5"'),
        ("0,1\n0.5,1.5\n2.5,3.5", "line 1 was taken as a point, but may number the columns"),
        ("Upper rail\n5 2\n7 3", 'taken as a title, and not as a header: "Upper rail"'),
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
