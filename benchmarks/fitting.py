"""`core.fit` beside its peers: segments, noise and time. Arguments choose among them."""

import sys
import time

import numpy as np

from hermite_curves import core
from hermite_curves.core.batch import Bundle, fit_bundle

from . import blender_scene, fitting_peers, timing, tracks
from .distance import distance_to_dense_polyline, geometric_mean, rms
from .tables import print_table

TOLERANCES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
# Each peer with the values of its own setting that are tried.
PEERS = {
    "Draw fit": (fitting_peers.blender_draw, np.geomspace(0.05, 1.2, 60)),
    "Decimate": (fitting_peers.blender_decimate, np.geomspace(0.02, 0.4, 60)),
    "kurbopy": (fitting_peers.kurbo, np.geomspace(0.05, 1.2, 20)),
    "splprep": (fitting_peers.scipy_spline, np.geomspace(0.005, 0.4, 60)),
}
NOISES = (0.003, 0.01, 0.03)
DRAWS = 10


def stroke(count, waves=1):
    """A wavy line, ten units long for each of its `waves`."""
    t = np.linspace(0, waves, count)
    return np.c_[10 * t, np.sin(9 * t) + 0.5 * np.sin(17 * t)]


def shaken(points, noise, seed=0):
    return points + np.random.default_rng(seed).normal(size=points.shape) * noise


def ours(points, closed, tolerance):
    few = core.fit(core.HermiteData.from_points(points, closed, "auto"), tolerance)
    line = core.refine(few, 7).points
    return fitting_peers.Simplified(
        len(few) - (not closed), np.vstack([line, line[:1]]) if closed else line
    )


def segments():
    rows = []
    for name, points in tracks.load().items():
        own = [fitting_peers.fewest(ours, points, [limit], [limit])[0] for limit in TOLERANCES]
        theirs = [fitting_peers.fewest(peer, points, TOLERANCES, s) for peer, s in PEERS.values()]
        rows += [
            [f"{name}, {row[0]} m", *row[1:]] for row in zip(TOLERANCES, own, *theirs, strict=True)
        ]
    if not rows:
        print(f"\nThere are no tracks in {tracks.FOLDER}.")
        return
    ratios = [[row[1] / row[column] for row in rows] for column in range(2, 2 + len(PEERS))]
    rows.append(["fit ÷ peer, mean", "", *map(geometric_mean, ratios)])
    rows.append(["fit ÷ peer, worst", "", *map(max, ratios)])
    print_table("Segments within the tolerance of every point", ["", "fit", *PEERS], rows)


def noise():
    methods = {
        "fit": lambda points, size: ours(points, False, 4 * size),
        "Draw fit": lambda points, size: fitting_peers.blender_draw(points, False, 4 * size),
        "Smooth × 30": lambda points, size: fitting_peers.blender_smooth(points, False, 30),
        "splprep": lambda points, size: fitting_peers.scipy_spline(points, False, size * 2**0.5),
    }
    clean, truth, rows = stroke(500), stroke(10_000), []
    for size in NOISES:
        strokes = [shaken(clean, size, seed) for seed in range(DRAWS)]
        before = np.array([rms(distance_to_dense_polyline(points, truth)) for points in strokes])
        left = [
            [rms(distance_to_dense_polyline(clean, method(p, size).polyline)) for p in strokes]
            / before
            for method in methods.values()
        ]
        rows.append([size, *(f"{each.mean():.2f} ({each.max():.2f})" for each in left)])
    print_table("The share of the noise that is left: mean (worst)", ["noise", *methods], rows)


def _seconds(curves, tolerance):
    bundle = Bundle.join([core.HermiteData.from_points(points) for points in curves])

    def job():
        start = time.process_time()
        fit_bundle(bundle, tolerance)
        return time.process_time() - start

    return job


def speed():
    cases = {
        "a smooth stroke": (stroke(1000), 0.01),
        "a noisy one": (shaken(stroke(1000), 0.01), 0.04),
    }
    cases |= {name: (p[:1000], 0.3) for name, p in tracks.load().items() if len(p) >= 1000}
    rows = []
    for name, (points, tolerance) in cases.items():
        times = timing.measure(
            _seconds([points], tolerance),
            lambda p=points, t=tolerance: fitting_peers.blender_draw(p, False, t).seconds,
        )
        rows.append(timing.row(f"1,000 points of {name}, to Draw fit", *times, 5))

    long = (_seconds([shaken(stroke(500 * n, n), 0.01)], 0.04) for n in (200, 20))
    rows.append(timing.row("100,000 points, to 10,000", *timing.measure(*long, rounds=2), 12))
    many = (_seconds([shaken(stroke(100), 0.01, s) for s in range(n)], 0.04) for n in (1000, 100))
    rows.append(timing.row("1,000 strokes, to 100", *timing.measure(*many, rounds=2), 12))
    print_table("Speed", ["", "ratio", "target", "ms"], rows)


SECTIONS = {"segments": segments, "noise": noise, "speed": speed}


def main():
    blender_scene.clear()
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()


if __name__ == "__main__":
    main()
