"""Aerofoil files, and tables that only look like them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from support import shared_file
from support.geometry import circle
from support.tables import as_lines

UPPER = [[0, 0], [0.1, 0.05], [0.4, 0.07], [0.8, 0.02], [1, 0]]
LOWER = [[0, 0], [0.1, -0.03], [0.5, -0.02], [1, 0]]


def test_a_raster_after_a_home_position_is_no_aerofoil(read):
    points = [[50, 50], [0, 0], [5, 0], [10, 0], [0, 5], [5, 5], [10, 5]]
    assert_array_equal(read(as_lines(points))[0].points, points)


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


def test_an_aerofoil_in_percent_may_have_a_name_of_two_words(read):
    points = np.array(UPPER[::-1] + LOWER[1:]) * 100
    assert_allclose(read(f"CLARK Y\n{as_lines(points)}")[0].points, points)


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
