"""The claims of the paper, and of the docs, that hold."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks import curves, experiments, lemma, peers, tracks
from benchmarks.distance import distance_to_dense_polyline, geometric_mean, rms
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


def test_from_points_alone_the_tracks_are_closer_than_with_scipy():
    shared_file("data/tracks")
    ratios = []
    for points in tracks.load().values():
        for seed in range(tracks.DRAWS):
            kept = points[tracks.thinned(len(points), np.random.default_rng(seed))]
            ours = core.refine(core.HermiteData.from_points(kept, closed=True), 6).points
            theirs = peers.cubic_spline(kept, closed=True)[::4]
            ratios.append(
                rms(distance_to_dense_polyline(points, ours, closed=True))
                / rms(distance_to_dense_polyline(points, theirs))
            )
    assert geometric_mean(ratios) <= 0.9
