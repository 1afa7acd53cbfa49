"""The claims of the paper, and of the docs, that hold."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks import accuracy, curves, experiments, lemma, tracks
from benchmarks.distance import geometric_mean
from hermite_curves import core
from support import shared_file


@pytest.mark.parametrize("curve", [curves.SPIRAL_2D, curves.SPIRAL_3D])
def test_ihb_beats_lipovetsky_on_sparse_spirals_and_both_fit_dense_ones(curve):
    for count in (4, 8):
        errors = experiments.spiral(curve, count).errors()
        assert errors["IHB"] < errors["Lipovetsky"] / 2
    dense = experiments.spiral(curve, 16)
    assert max(dense.errors().values()) < 0.005 * np.ptp(dense.truth)


@pytest.mark.parametrize("step", experiments.SINE_STEPS.values())
def test_ihb_beats_merrien_at_every_density(step):
    errors = experiments.against_merrien(step).errors()
    assert errors["IHB"] < errors["Merrien"] / 1.5


@pytest.mark.parametrize("label", ["2π", "10π/9", "π", "2π/3"])
def test_true_tangents_are_best_and_estimated_ones_no_worse_than_none(label):
    errors = experiments.worth_of_tangents(experiments.SINE_STEPS[label]).errors()
    assert errors["true tangents"] < errors["the paper's estimate"] < 1.01 * errors["linear LR3"]


@pytest.mark.parametrize("uneven", [False, True])
def test_approximation_orders(uneven):
    chords, errors = experiments.approximation_order(uneven)
    slopes = [experiments.slope(chords, errors[name]) for name in ("IHB", "HB-LR3", "linear LR1")]
    assert_allclose(slopes, [4, 4, 2], atol=0.25 if uneven else 0.1)


def test_the_lemmas_closed_forms_agree_with_the_core():
    theta0, theta1, twist = lemma.random_pairs(5000, np.random.default_rng(0))
    closed = lemma.half_angles(theta0, theta1, lemma.angle_between_tangents(theta0, theta1, twist))
    assert_allclose(closed, lemma.half_angles_of_the_core(theta0, theta1, twist), atol=1e-9)
    assert 0.85 < lemma.quotient_and_difference(theta0, theta1, twist)[0].max() < 0.9


def test_only_ihbs_curvature_jumps():
    data = curves.ELLIPSE.data(curves.ELLIPSE.uneven(7, np.random.default_rng(0)))

    def shrinking(order):
        steps = [np.diff(core.curvature(core.refine(data, n, order=order))) for n in (6, 10)]
        return np.abs(steps[0]).max() / np.abs(steps[1]).max()

    assert shrinking(1) < 1.5
    assert shrinking(3) > 5


def _relative_error(cases, method, yardstick):
    def thinned_out(method):
        return lambda data: accuracy.FROM_POINTS[method](data)[::8]

    errors = [
        [accuracy.error(thinned_out(each), truth, draws) for each in (method, yardstick)]
        for _, truth, draws in cases
    ]
    return np.divide(*np.transpose(errors))


@pytest.mark.parametrize(
    ("thin", "method", "yardstick", "ratio"),
    [
        (accuracy.at_random, '"auto"', "CubicSpline", 0.8),
        (accuracy.at_random, '"fair"', "CubicSpline", 0.9),
        (accuracy.to_a_tolerance, '"auto"', "polyline", 0.9),
    ],
)
def test_from_points_alone_the_tracks_are_closer(thin, method, yardstick, ratio):
    shared_file("data/tracks")
    cases = accuracy.thinned_tracks(thin, range(0, tracks.DRAWS, 3))
    assert geometric_mean(_relative_error(cases, method, yardstick)) <= ratio


def test_auto_leaves_smooth_curves_as_good_as_fair_makes_them():
    cases = [(name, truth, draws[:6]) for name, truth, draws in accuracy.closed_forms()]
    assert _relative_error(cases, '"auto"', '"fair"').max() < 1.2


def test_mapped_circuits_bow_less_than_with_automatic_handles():
    shared_file("data/maps")
    pytest.importorskip("bpy")
    for points in tracks.load_maps().values():
        ours, blenders = (
            accuracy.largest_bow(accuracy.FROM_POINTS[method], points)
            for method in ('"auto"', "auto handles")
        )
        assert ours < blenders
