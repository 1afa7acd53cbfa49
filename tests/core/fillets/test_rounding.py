import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from hermite_curves import core
from hermite_curves.core.internal import Bundle, graded, round_bundle
from support.geometry import direction, distance_to_polyline, rotation, unit, wander
from support.outlines import off_the_plate, plate

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]


def polygon(points, closed=False, **more):
    return core.HermiteData.from_points(points, closed, corner_angle=0, **more)


def rounded(data, radius):
    notes = []
    return core.round_corners(data, radius, report=notes.append), notes


def tightest(data, levels=4):
    return 1 / core.curvature(core.refine(data, levels)).max()


def lens(half_angle=1.0):
    """Two arcs of the unit circle, whose centres are cos(half_angle) above and below the origin."""
    x = np.sin(half_angle)
    leaving = direction(np.array([-half_angle, np.pi - half_angle]))
    return core.HermiteData([[-x, 0], [x, 0]], leaving, True, incoming=leaving * [-1, 1])


@pytest.mark.parametrize("dimension", [2, 3, 5])
@pytest.mark.parametrize("closed", [False, True])
def test_polygons_get_the_arcs_of_the_closed_form(dimension, closed):
    points = np.random.default_rng(dimension).normal(size=(12, dimension)) * 10
    radius = 0.02
    bent, notes = rounded(polygon(points, closed), radius)
    assert not notes
    assert not bent.corners.any()

    ahead = unit(np.roll(points, -1, axis=0) - points)
    behind = np.roll(ahead, 1, axis=0)
    turns = np.arccos(np.sum(ahead * behind, axis=1))
    centres = points + unit(ahead - behind) * (radius / np.cos(turns / 2))[:, None]
    inner = slice(None) if closed else slice(1, -1)
    sides = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1)[: None if closed else -1]
    saved = radius * (2 * np.tan(turns / 2) - turns)[inner]
    assert_allclose(core.length(bent), sides.sum() - saved.sum(), rtol=1e-12)
    fine = core.refine(bent, 4).points
    off_arcs = np.abs(np.linalg.norm(fine[:, None] - centres[inner], axis=2) - radius).min(axis=1)
    assert np.minimum(off_arcs, distance_to_polyline(fine, points, closed)).max() < 1e-12
    assert_allclose(tightest(bent), radius, rtol=1e-7)


@pytest.mark.parametrize("radius", [2, 3, 1e9])
def test_a_square_without_straights_is_a_circle(radius):
    bent, notes = rounded(polygon(SQUARE, True), radius)
    assert len(bent) == 4
    assert_allclose(np.linalg.norm(core.refine(bent).points - 2, axis=1), 2, atol=1e-12)
    expected = [f"the corner at sample {i} has room for a radius of 2 only" for i in range(4)]
    assert notes == (expected if radius > 2 else [])


def test_a_corner_takes_the_room_that_its_neighbour_cannot_use():
    steps = Bundle.of(polygon([[0, 0], [1, 0], [1, 5], [20, 5], [20, 30]]))
    rounding = round_bundle(steps, 6)
    assert_array_equal(rounding.cramped, [1, 2])
    assert_allclose(rounding.radii, [1, 4])
    assert_allclose(rounding.bundle.points[:, [0, -1]].T, [[0, 0], [20, 30]], atol=1e-14)


def test_points_along_a_side_take_no_room():
    points = [[x, 0] for x in range(5)] + [[4, y] for y in range(1, 5)]
    bent, notes = rounded(polygon(points, corners=range(9)), 3)
    assert not notes
    assert_allclose(bent.points, [[0, 0], [1, 0], [4, 3], [4, 4]], atol=1e-12)


@pytest.mark.parametrize("rounding", [0, 1e-7])
def test_a_turn_straight_back_stays_sharp_and_says_so(rounding):
    bent, notes = rounded(polygon([[0, 0], [5, 0], [2, rounding], [2, 4]]), 1)
    assert notes == ["the corner at sample 1 stays sharp: no room"]
    assert_array_equal(bent.points[bent.corners], [[5, 0]])
    assert_allclose(tightest(bent), 1)


def test_a_bend_does_not_swallow_a_corner_that_stays_sharp():
    bent, _ = rounded(polygon([[0, 0], [5, 0], [2, 0], [2, 9]]), 8)
    assert_array_equal(bent.points[bent.corners], [[5, 0]])
    assert_allclose(tightest(bent), 3, rtol=2e-3)


@pytest.mark.parametrize(
    "smooth",
    [
        core.HermiteData.from_points(SQUARE, True, corner_angle=2),
        core.HermiteData.from_points(SQUARE, True, corners=[]),
        core.HermiteData.from_points(direction(np.arange(30) / 5) * [2, 1], method="auto"),
        core.HermiteData(SQUARE, [[1, -1], [1, 1], [-1, 1], [-1, -1]], True),
    ],
)
def test_a_curve_without_corners_is_left_and_says_so(smooth):
    bent, notes = rounded(smooth, 1)
    assert_array_equal(bent.points, smooth.points)
    assert_array_equal(bent.tangents, smooth.tangents)
    assert "corner_angle=0" in notes[0]
    with pytest.warns(UserWarning, match="no corner to round"):
        core.round_corners(smooth, 1)


def test_lack_of_room_is_a_warning_where_nobody_takes_notes():
    with pytest.warns(UserWarning, match="sample 0 has room for a radius of 2 only, and 3 more"):
        core.round_corners(polygon(SQUARE, True), 3)


@pytest.mark.parametrize("method", ["auto", "fair", "circle"])
@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize(
    "points",
    [SQUARE, [[0, 0], [5, 0], [1, 4]], 3 * direction(np.arange(6) * np.pi / 3)],
    ids=["square", "triangle", "hexagon"],
)
def test_points_alone_are_a_polygon(points, closed, method):
    data = core.HermiteData.from_points(points, closed, method)
    assert not data.corners.any()
    bent, notes = rounded(data, 0.5)
    assert not notes
    assert_allclose(bent.points, core.round_corners(polygon(points, closed), 0.5).points)
    assert_allclose(tightest(bent), 0.5)


@pytest.mark.parametrize("method", ["fair", "circle", "geodesic"])
def test_an_outline_that_is_round_already_keeps_its_straights(method):
    bent, notes = rounded(core.HermiteData.from_points(plate(), True, method), 1)
    assert off_the_plate(core.refine(bent).points).max() < 1e-9
    assert "no corner" in notes[0]


@pytest.mark.parametrize("seed", range(8))
def test_the_method_makes_no_difference_to_a_polyline(seed):
    rng = np.random.default_rng(seed)
    headings = np.cumsum(rng.uniform(0.05, 0.45 + seed % 2, 7))
    points = np.cumsum(direction(headings) * rng.lognormal(1, 1, (7, 1)), axis=0)
    auto, *others = (
        rounded(core.HermiteData.from_points(points, method=method), 0.2)[0]
        for method in ("auto", "fair", "circle", "geodesic")
    )
    for other in others:
        assert_array_equal(other.points, auto.points)
        assert_array_equal(other.tangents, auto.tangents)


def test_the_arc_in_a_polyline_stays_an_arc():
    half_disc = core.HermiteData.from_points(direction(np.linspace(0, np.pi, 13)), True)
    fine = core.refine(core.round_corners(half_disc, 0.1)).points
    assert_allclose(np.linalg.norm(fine[fine[:, 1] > 0.12], axis=1), 1, atol=1e-9)
    assert_allclose(fine[:, 1].min(), 0, atol=1e-9)


@pytest.mark.parametrize("radius", [1e-4, 0.1, 0.4])
def test_corners_between_arcs(radius):
    bent, notes = rounded(lens(), radius)
    assert not notes
    fine = np.abs(core.refine(bent, 5).points)
    centre = [np.sqrt((1 - radius) ** 2 - np.cos(1) ** 2), 0]
    off_sides = np.abs(np.linalg.norm(fine + np.array([0, np.cos(1)]), axis=1) - 1)
    off_bends = np.abs(np.linalg.norm(fine - centre, axis=1) - radius)
    assert np.minimum(off_sides, off_bends).max() < 1e-9
    assert_allclose(fine[:, 0].max(), centre[0] + radius)


def test_a_lens_has_room_for_its_inscribed_circle():
    assert_allclose(round_bundle(Bundle.of(lens()), 5).radii, 1 - np.cos(1), rtol=1e-3)


def test_a_cusp_between_arcs_has_room():
    gull = core.HermiteData(
        [[-1, 1], [0, 0], [1, 1]], [[1, 0], [0, 1], [1, 0]], incoming=[[1, 0], [0, -1], [1, 0]]
    )
    bent, notes = rounded(gull, 0.1)
    assert not notes
    assert_allclose(core.refine(bent).points[:, 1].min(), np.sqrt(1.1**2 - 1) - 0.1)


@pytest.mark.parametrize("dimension", [2, 3, 4])
@pytest.mark.parametrize("radius", [0.05, 50])
def test_free_sides_keep_their_shape_and_bends_have_the_radius_reported(dimension, radius):
    rng = np.random.default_rng(dimension)
    points, tangents = wander(rng, 14, dimension, wobble=0.25)
    incoming = tangents.copy()
    incoming[[3, 6, 7, 11]] += rng.normal(size=(4, dimension)) / 2
    data = core.HermiteData(points, tangents, incoming=incoming)
    rounding = round_bundle(Bundle.of(data), radius)
    bent = rounding.bundle.split()[0]
    assert not bent.corners.any()

    radii = np.full(len(data), float(radius))
    radii[rounding.cramped] = rounding.radii
    fine, original = core.refine(bent, 2), core.refine(data, 8).points
    middles, curvatures = fine.points[2::4], core.curvature(fine)[2::4]
    in_bend = np.isclose(curvatures * radii[rounding.origin[:-1]], 1, rtol=1e-6)
    assert set(rounding.origin[:-1][in_bend]) >= {3, 6, 7, 11}
    assert distance_to_polyline(middles[~in_bend], original).max() < 2e-4


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_hb_lr_eases_into_a_bend_and_leaves_the_straight_alone(order):
    road = core.round_corners(polygon([[-1000, 0], [0, 0], [0, 1000]]), 10)
    fine = core.refine(road, 6, order=order)
    off_straights = np.abs(fine.points).min(axis=1)
    from_corner = np.abs(fine.points).max(axis=1)
    assert off_straights[from_corner > 50].max() < 1e-5
    assert off_straights[from_corner > 500].max() < 1e-12
    assert np.maximum(fine.points[:, 0], -fine.points[:, 1]).max() < 0.5
    assert np.abs(np.diff(core.curvature(fine))).max() < 0.01


@pytest.mark.parametrize("order", [2, 3, 5, 8])
@pytest.mark.parametrize("turn", np.radians([7, 45, 85, 90, 100, 165]))
def test_a_bend_for_a_known_order_is_as_tight_as_asked(turn, order):
    road = Bundle.of(polygon([[-500, 0], [0, 0], 700 * direction(turn)]))
    (bent,) = graded(round_bundle(road, 2, order).bundle).split()
    assert_allclose(1 / core.curvature(core.refine(bent, 4, order=order)).max(), 2, rtol=0.005)


def test_attributes_follow_the_sides():
    pipe = polygon([[0, 0], [10, 0], [10, 10]], attributes={"radius": [0, 10, 20]})
    bent = core.round_corners(pipe, 1)
    assert_allclose(bent.attributes["radius"], bent.points.sum(axis=1))


def test_many_curves_are_rounded_as_each_alone():
    curves = [polygon(SQUARE, True), lens(), polygon([[0, 0], [1, 1]]), polygon(SQUARE)]
    curves.append(polygon(np.array(SQUARE) * 1e-6, True))
    together = round_bundle(Bundle.join(curves), 0.3, order=3)
    for curve, bent in zip(curves, together.bundle.split(), strict=True):
        alone = round_bundle(Bundle.of(curve), 0.3, order=3).bundle
        assert_allclose(bent.points, alone.points.T, atol=1e-12)
    assert_array_equal(together.cramped, [12, 13, 14, 15])


def test_a_tilted_plate_far_from_the_origin():
    plate = np.pad(SQUARE, [(0, 0), (0, 1)]) @ rotation(np.random.default_rng(0), 3) + 5e6
    for radius in (0.5, 2, 3):
        bent, _ = rounded(polygon(plate, True), radius)
        assert_allclose(tightest(bent, 2), min(radius, 2), rtol=1e-4)


@pytest.mark.parametrize("radius", [0, -1, np.nan, np.inf, "1", None, True])
def test_a_bad_radius_is_named(radius):
    with pytest.raises(core.HermiteError, match="radius"):
        core.round_corners(polygon(SQUARE), radius)
