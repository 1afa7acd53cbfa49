"""Where one curve of a table ends and the next begins."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from hermite_curves import core
from support.geometry import circle
from support.tables import as_lines

WAVE = np.array([[0.5, 0.25], [1.5, 0.75], [2.5, 0.25], [3.5, 0.75], [4.5, 0.25], [5.5, 0.75]])


def sizes(curves):
    return [len(curve) for curve in curves]


@pytest.mark.parametrize(
    "line",
    [
        *("999 999", "999.0 999.0", "-9999 -9999", "999", "NaN NaN", "3", "x y", "END\n2"),
        *(
            "9999.9 9999.9",
            "99.99 99.99",
            "-999 0",
            "1.70141e38 1.70141e38",
            "NA NA",
            "999 999\n999 999",
        ),
        *("flap", "Element 2", "> Shore Bin # 12, Level 1", ">", 'ZONE T="b", I=3', "\nz = 0.5"),
    ],
)
def test_a_marker_or_a_name_starts_a_curve_even_without_a_jump(read, line):
    content = f"{as_lines(WAVE[:3])}{line}\n{as_lines(WAVE[3:])}"
    assert_array_equal([curve.points for curve in read(content)], [WAVE[:3], WAVE[3:]])
    assert_array_equal(read(content, split=False)[0].points, WAVE)


@pytest.mark.parametrize(
    "points",
    [
        [[n, n] for n in range(997, 1002)],
        [[0, 0], [999, 0], [999, 999], [0, 999]],
        [[1, 1], [2, 2], [5, 5], [50, 50], [99.9, 99.9]],
        [[0, 0], [1, 1], [2, 0], [999, 0], [2000, 0]],
    ],
)
def test_a_curve_may_pass_through_nines(read, points):
    assert_array_equal([curve.points for curve in read(as_lines(points))], [points])


def test_nines_in_x_alone_are_a_guess(read, guesses):
    read(f"{as_lines(WAVE)}-999 0\n{as_lines(WAVE)}")
    assert guesses() == ["line 7 was taken as a mark between curves, and not as a point"]


@pytest.mark.parametrize("first", ["nan nan", "Section 0.25"])
def test_the_first_block_may_begin_as_the_others_do(read, first):
    content = f"{first}\n{as_lines(WAVE + 1)}{first.replace('2', '7')}\n{as_lines(WAVE[:3] + 1)}"
    assert sizes(read(content)) == [6, 3]


@pytest.mark.parametrize(("zone", "expected"), [("I=3, J=2", [3, 3]), ("I=1, J=6", [6])])
def test_each_line_of_a_tecplot_grid_is_a_curve(read, zone, expected):
    content = f"ZONE {zone}\n DATAPACKING=POINT\n{as_lines(WAVE)}"
    assert sizes(read(f'VARIABLES = "X" "Y"\n{content * 2}')) == expected * 2


@pytest.mark.parametrize("name", ["shapeid", "ORIG_FID", "track_seg_id", "Layer"])
@pytest.mark.parametrize(("shift", "expected"), [(50, [6, 6]), (6, [12])])
def test_any_id_parts_curves_where_the_points_jump(read, name, shift, expected):
    points = enumerate([*WAVE, *WAVE + np.array([shift, 0])])
    lines = [f"{n}, {x}, {y}, {n // 6}" for n, (x, y) in points]
    assert sizes(read("\n".join([f"point_id, x, y, {name}", *lines]))) == expected


def test_descriptions_that_all_differ_do_not_hide_an_empty_row(read):
    lines = [f"{x},{y},peg {n}" for n, (x, y) in enumerate([*WAVE, *WAVE + 50])]
    assert sizes(read("\n".join(["x,y,desc", *lines[:6], "", *lines[6:]]))) == [6, 6]


def test_blocks_in_space_may_have_a_count_and_a_flag(read):
    rows = "".join(f"{x},{y},1\n" for x, y in WAVE)
    assert sizes(read(f"6,1\n{rows}6,0\n{rows}", "fault.bln")) == [6, 6]


@pytest.mark.parametrize("gap", ["\n", "\n\n", "# -b\n"])
def test_a_gap_starts_a_curve_where_the_points_jump_or_if_asked(read, guesses, gap):
    stray = as_lines(WAVE[:3]) + gap + as_lines(WAVE[3:])
    assert (sizes(read(stray)), guesses()) == ([6], [])
    assert sizes(read(stray, split=True)) == [3, 3]
    apart = as_lines(WAVE) + gap + as_lines(WAVE + 20)
    assert (sizes(read(apart, split=False)), guesses()) == ([12], [])
    assert (sizes(read(apart)), len(guesses())) == ([6, 6], 1)


def test_a_coastline_falls_into_its_pieces_even_where_some_touch(read):
    rng = np.random.default_rng(0)
    pieces = [rng.uniform(-500, 500, 2) + rng.normal(size=(n, 2)).cumsum(0) for n in range(2, 40)]
    pieces[7] += pieces[6][-1] - pieces[7][0]
    assert sizes(read("\n".join(map(as_lines, pieces)))) == list(range(2, 40))


@pytest.mark.parametrize("seed", range(10))
def test_stray_empty_rows_leave_an_uneven_curve_whole(read, seed):
    rng = np.random.default_rng(seed)
    points = circle(rng.uniform(0.02, 0.06, 100).cumsum())[0]
    rows = [f"{x},{y}\n" + ",\n" * (rng.random() < 0.1) for x, y in points]
    assert sizes(read("x,y\n" + "".join(rows))) == [100]


def test_stray_empty_rows_leave_a_random_walk_whole(read):
    points = np.random.default_rng(0).normal(size=(3000, 3)).cumsum(axis=0)
    blocks = ("".join(f"{x} {y} {z}\n" for x, y, z in block) for block in np.split(points, 300))
    assert sizes(read("\n".join(blocks))) == [3000]


def test_the_lines_of_a_raster_are_separate(read):
    assert (
        sizes(read("\n".join(as_lines(WAVE[:3] + np.array([0, y])) for y in range(3)))) == [3] * 3
    )


def test_nested_loops_are_separate(read):
    ring = circle(np.linspace(0, 2 * np.pi, 13))[0]
    assert sizes(read(as_lines(ring) + "\n" + as_lines(1.1 * ring))) == [13, 13]


def test_each_block_may_have_a_count_and_a_flag(read):
    content = f"6 1\n{as_lines(WAVE)}3 0\n{as_lines(WAVE[:3])}".replace("\n ", "\n")
    assert sizes(read(content.replace(" ", ","), "outline.bln")) == [6, 3]


def test_blocks_under_a_name_and_a_size(read):
    content = f"L001\n6 2\n{as_lines(WAVE)}L002\n3 2\n{as_lines(WAVE[:3] + 9)}"
    assert sizes(read(content, "coast.ldb")) == [6, 3]


def test_a_segment_line_is_no_header(read, guesses):
    rows = as_lines(WAVE).replace("\n ", "\n").strip().replace(" ", "\t")
    assert (sizes(read(f"> Shore Bin # 1, Level 1\n{rows}\n" * 2)), guesses()) == ([6, 6], [])


def test_a_short_labelled_block_is_not_the_preamble_of_the_next(read):
    assert sizes(read("type,x,y\nT,0,0\nT,1,1\n\ntype,x,y\nT,5,5\nT,6,6\nT,7,6")) == [2, 3]


def test_a_first_point_that_could_be_a_count_stays_if_the_curve_goes_on_from_it(read):
    assert sizes(read("3 2\n3.5 2.5\n4 2.75\n4.5 2.5")) == [4]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y\n0,0\n1,1\ny,x\n5,5\n6,7", 'line 4: the header "y,x" is not like the first'),
        (f"{as_lines(WAVE)}flap\n1 2 3\n4 5 6", "line 8: expected 2 values, found 3"),
        ("Rail\n0,0,0\n1,1,0\n2,0\n3,1,0\n4,0,0", "line 4: z is missing"),
        (f"{as_lines(WAVE)}7\n{as_lines(WAVE)}", "line 7: expected 2 values, found 1"),
    ],
)
def test_a_block_that_does_not_fit_is_refused(read, content, message):
    with pytest.raises(core.HermiteError, match=message):
        read(content)
