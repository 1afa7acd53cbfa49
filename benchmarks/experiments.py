"""The paper's experiments, through the public interface. `paper.py` draws them."""

from dataclasses import dataclass

import numpy as np
from numpy import pi

from hermite_curves import core

from . import curves, peers
from .distance import distance_to_dense_polyline, hausdorff, rms

LEVELS = 10
SINE_STEPS = {"2π": 2 * pi, "10π/9": 10 * pi / 9, "π": pi, "2π/3": 2 * pi / 3, "0.05π": 0.05 * pi}


@dataclass(frozen=True)
class Comparison:
    truth: np.ndarray
    samples: core.HermiteData
    results: dict
    # Schemes with free ends do not reach the ends, so they get their points' RMS distance.
    one_sided: bool = False

    def errors(self):
        if self.one_sided:
            return {
                n: rms(distance_to_dense_polyline(r, self.truth)) for n, r in self.results.items()
            }
        return {name: hausdorff(result, self.truth) for name, result in self.results.items()}


def pairs():
    def flat(*angles):
        return core.HermiteData([[0, 0], [4, 0]], [[np.cos(a), np.sin(a)] for a in angles])

    return {
        "0.6π, −0.4π": flat(0.6 * pi, -0.4 * pi),
        "0.4π, 0.4π": flat(0.4 * pi, 0.4 * pi),
        "3D": core.HermiteData([[0, 0, 0], [4, 0, 0]], [[0, 1, 0], [0, 0, -1]]),
    }


def spiral(curve, count):
    data = curve.data(np.linspace(0, curve.stop, count))
    averages = {"IHB": core.bezier_average, "Lipovetsky": core.lipovetsky_average}
    results = {n: core.refine(data, LEVELS, average=a).points for n, a in averages.items()}
    return Comparison(curve.dense(), data, results)


def _sine(step, at_least):
    gaps = np.clip(round(4 * pi / step), at_least, 12)
    curve = curves.sine(gaps * step)
    return curve, curve.data(step * np.arange(gaps + 1))


def against_merrien(step):
    curve, data = _sine(step, at_least=3)
    results = {"IHB": core.refine(data, LEVELS).points, "Merrien": peers.merrien(data)}
    return Comparison(curve.dense(100_000), data, results)


def worth_of_tangents(step):
    curve, data = _sine(step, at_least=9)

    def smoothed(samples):
        return core.refine(samples, 8, order=3, ends="free").points

    results = {
        "true tangents": smoothed(data),
        "the paper's estimate": smoothed(
            core.HermiteData.from_points(data.points, method="geodesic")
        ),
        "fair estimate": smoothed(core.HermiteData.from_points(data.points)),
        "linear LR3": peers.lane_riesenfeld(data.points, 3),
    }
    return Comparison(curve.dense(), data, results, one_sided=True)


def approximation_order(uneven):
    """The longest chords of ever finer samples of a sine, and each scheme's Hausdorff distances."""
    curve, chords, errors = curves.sine(2 * pi), [], []
    truth = curve.dense(400_000)
    for gaps in (32, 48, 64, 96, 128, 192, 256):
        t = np.linspace(0, curve.stop, gaps + 1)
        data = curve.data(curve.uneven(gaps, np.random.default_rng(gaps)) if uneven else t)
        results = {
            "IHB": core.refine(data, LEVELS).points,
            "HB-LR3": core.refine(data, LEVELS, order=3).points,
            "linear LR1": peers.lane_riesenfeld(data.points, 1, levels=6),
        }
        chords.append(np.diff(peers.chord_lengths(data.points)).max())
        errors.append(
            {
                name: max(
                    distance_to_dense_polyline(result[:: 1 + len(result) // 4000], truth).max(),
                    distance_to_dense_polyline(truth[::100], result).max(),
                )
                for name, result in results.items()
            }
        )
    return np.array(chords), {name: np.array([row[name] for row in errors]) for name in errors[0]}


def slope(chords, errors):
    return np.polyfit(np.log(chords), np.log(errors), 1)[0]
