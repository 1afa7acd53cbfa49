"""Outlines, against the lines and arcs that their points were cut from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from support import outlines, shared_file
from support.geometry import distance_to_polyline, rotation
from support.outlines import arc


def polyline(points, closed=False, **attributes):
    return core.HermiteData.from_points(points, closed, attributes=attributes)


def circle(centre, radius, chords):
    return arc(centre, radius, 0, 360, chords)[:-1]


def drawn(curve):
    return core.refine(curve, 5).points


def kinks(curve):
    return np.linalg.norm(curve.tangents - curve.incoming, axis=1)


@pytest.mark.parametrize("chords", [2, 3, 9])
@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_a_rounded_plate_comes_back_in_any_plane(chords, dimension):
    axes = rotation(np.random.default_rng(chords), dimension)[:2]
    (found,) = core.find_outlines(polyline(outlines.plate(chords).round(3) @ axes, True))
    assert len(found) == 8
    assert outlines.off_the_plate(drawn(found) @ axes.T).max() < 0.003
    assert not found.corners.any()


@pytest.mark.parametrize("seed", range(10))
def test_fillets_are_exactly_tangent_arcs(seed):
    rng = np.random.default_rng(seed)
    polygon = 50 * outlines.random_polygon(rng)
    shares, chords = rng.uniform(0.2, 0.45, len(polygon)), rng.integers(5, 12, len(polygon))
    (found,) = core.find_outlines(
        polyline(outlines.filleted(polygon, shares, chords).round(3), True)
    )
    truth = outlines.filleted(polygon, shares, [200] * len(polygon))
    assert distance_to_polyline(drawn(found), truth, closed=True).max() < 0.005
    assert kinks(found).max() < 1e-9


@pytest.mark.parametrize("sides", [3, 4, 6, 8])
def test_polygons_of_few_sides_stay_unless_told_otherwise(sides):
    corners = circle((3, 4), 7, sides).round(3)
    (found,) = core.find_outlines(polyline(corners, True))
    assert distance_to_polyline(drawn(found), corners, closed=True).max() < 1e-9
    if sides > 5:
        (found,) = core.find_outlines(polyline(corners, True), 0.002, sides=5)
        assert_allclose(np.linalg.norm(drawn(found) - (3, 4), axis=1), 7, atol=0.002)


@pytest.mark.parametrize("chords", [9, 13, 72])
def test_rounded_holes_are_four_quarters_each(chords):
    rng = np.random.default_rng(0)
    centres, radii = rng.uniform(0, 100, (40, 2)), rng.uniform(1, 5, 40)
    holes = [
        polyline(circle(*hole, chords).round(3), True) for hole in zip(centres, radii, strict=True)
    ]
    for found, centre, radius in zip(core.find_outlines(holes), centres, radii, strict=True):
        assert len(found) == 4
        assert_allclose(np.linalg.norm(drawn(found) - centre, axis=1), radius, atol=0.002)


def cubic_quarter(centre, radius, quarter, chords):
    """As drawing programs make it: off the circle by up to 2.7e-4 of its radius."""
    handle, t = 4 / 3 * np.tan(np.pi / 8), np.linspace(0, 1, chords + 1)
    x = (1 - t) ** 3 + 3 * t * (1 - t) ** 2 + 3 * handle * t**2 * (1 - t)
    points = complex(*centre) + radius * 1j**quarter * (x + 1j * x[::-1])
    return np.c_[points.real, points.imag]


@pytest.mark.parametrize("chords", [4, 6, 12, 40])
@pytest.mark.parametrize("decimals", [3, 7])
def test_a_circle_of_flattened_cubics_is_one_circle(chords, decimals):
    quarters = [cubic_quarter((3, 4), 50, n, chords)[:-1] for n in range(4)]
    (found,) = core.find_outlines(polyline(np.vstack(quarters).round(decimals), True))
    assert len(found) == 4
    assert_allclose(np.linalg.norm(drawn(found) - (3, 4), axis=1), 50, rtol=2.7e-4)


@pytest.mark.parametrize("chords", [6, 12, 40])
def test_fillets_of_flattened_cubics_are_tangent_arcs(chords):
    centres = (95, 55), (5, 55), (5, 5), (95, 5)
    plate = np.vstack([cubic_quarter(each, 5, n, chords) for n, each in enumerate(centres)])
    (found,) = core.find_outlines(polyline(plate, True))
    assert (len(found), found.corners.any()) == (8, False)
    assert outlines.off_the_plate(drawn(found)).max() < 0.002


def test_an_ellipse_is_not_taken_for_a_circle():
    points = circle((0, 0), 50, 96) * (1, 1.01)
    (found,) = core.find_outlines(polyline(points, True))
    assert_allclose(np.linalg.norm(drawn(found) / (1, 1.01), axis=1), 50, atol=0.02)
    assert not found.corners.any()


def test_a_circle_that_is_drawn_twice_is_closed_twice():
    loop = arc((0, 0), 5, 0, 360, 30).round(3)
    found = core.find_outlines([polyline(loop), polyline(loop)])
    assert [(len(each), each.closed) for each in found] == [(4, True)] * 2


def test_loose_segments_are_joined_whatever_their_order_and_direction():
    rng, points = np.random.default_rng(0), outlines.slot().round(3)
    ends = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    (found,) = core.find_outlines(polyline(rng.permutation(pair)) for pair in rng.permutation(ends))
    assert found.closed
    assert core.length(found) == pytest.approx(80 + 20 * np.pi, abs=0.01)


def test_a_typed_precision_closes_gaps_and_swallows_noise():
    points = outlines.plate(8) + np.random.default_rng(0).uniform(-0.01, 0.01, (36, 2))
    halves = [polyline(points[:19]), polyline(np.vstack([points[18:], points[:1]]) + 0.005)]
    (found,) = core.find_outlines(halves, precision=0.04)
    assert (len(found), found.closed) == (8, True)


def test_a_gentle_free_curve_stays_smooth_between_its_corners():
    x = np.linspace(0, 30, 25)
    (found,) = core.find_outlines(polyline([*np.c_[x, 2 * np.sin(x / 3)], (30, -9), (0, -9)], True))
    assert np.count_nonzero(kinks(found) > 1e-9) == 4
    top = drawn(found)
    top = top[(top[:, 0] > 0.01) & (top[:, 0] < 29.99) & (top[:, 1] > -8)]
    assert_allclose(top[:, 1], 2 * np.sin(top[:, 0] / 3), atol=0.01)


def test_a_shared_border_is_the_same_curve_in_both_fields():
    y = np.linspace(0, 50, 12)
    border = np.c_[3 * np.sin(y / 9), y]
    left, right = [*border, (-30, 40), (-25, 0)], [*border[::-1], (40, -5), (30, 60)]
    first, second = map(drawn, core.find_outlines([polyline(left, True), polyline(right, True)]))
    assert distance_to_polyline(first[: 11 * 32 : 7], second, closed=True).max() < 1e-9


def test_values_at_the_points_keep_their_places():
    points = outlines.slot()
    (found,) = core.find_outlines(polyline(points, True, radius=points[:, 1] ** 2))
    assert_allclose(found.attributes["radius"], found.points[:, 1] ** 2, atol=1e-4)


def test_a_point_far_out_spoils_no_other_number():
    far, near = [(0, 5), (1e33, 5), (1e33, 1e33)], [(0, 0), (1, 0), (1, 1)]
    found = core.find_outlines([polyline(far, True), polyline(near, True)])
    assert all(np.isfinite(each.points).all() for each in found)


def test_a_curve_with_tangents_of_its_own_comes_back_as_it_is():
    curve = core.HermiteData([(0, 0), (1, 0)], [(1, 1), (1, 0)])
    assert core.find_outlines(curve) == [curve]


@pytest.mark.parametrize("options", [{"precision": -1}, {"precision": np.nan}, {"sides": 1}])
def test_a_bad_option_is_named(options):
    with pytest.raises(core.HermiteError, match=next(iter(options))):
        core.find_outlines(polyline(outlines.slot()), **options)


@pytest.mark.parametrize("name", ["wrench.dxf", "sliding-base.dxf", "250_cycloidal.DXF"])
@pytest.mark.parametrize("form", ["loose segments", "CSV"])
def test_real_drawings_come_back_from_their_chords(name, form):
    pytest.importorskip("ezdxf")
    from benchmarks import outlines as measured

    truth = list(measured.true_pieces(shared_file(f"data/drawings/{name}")))
    curves = measured.FORMS[form](measured.flattened(truth, sag=0.1))
    right, pieces, miss = measured.score(truth, curves)
    assert (right >= 0.99, pieces <= 1.05, miss <= 0.02) == (True, True, True)
