"""What a table's columns become: curves, tangents, corners and attributes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from support import shared_file
from support.geometry import circle
from support.tables import as_lines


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


@pytest.mark.parametrize("names", ["aaaa", "abcd", "abbb", "    "])
def test_the_label_that_tells_most_curves_apart_counts(read, names):
    lines = [f"{n},{n * n},{n // 2},{name}" for n, name in enumerate(names)]
    assert list(map(len, read("\n".join(["X,Y,id,name", *lines])))) == [2, 2]


def test_a_curves_name_may_have_spaces(read):
    assert len(read("x y name\n0 0 Elm St\n1 0 Elm St\n2 0 Elm Rd\n3 0 Elm Rd")) == 2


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


def test_a_point_given_twice_with_two_tangents_is_a_corner(read):
    (curve,) = read("x y tx ty\n0 0 1 0\n1 0 1 0\n1 0 0 1\n1 1 0 1\n")
    assert_array_equal(curve.corners, [False, True, False])
    assert_array_equal([curve.incoming[1], curve.tangents[1]], [[1, 0], [0, 1]])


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
