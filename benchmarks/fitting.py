"""`core.fit` beside its peers. Arguments choose among the sections."""

import sys
import time
from pathlib import Path

import numpy as np

from hermite_curves import core
from hermite_curves.core.internal import Bundle, fit_bundle

from . import blender_scene, fitting_peers, peers, timing, tracks
from .distance import distance_to_dense_polyline, geometric_mean, rms
from .tables import print_table

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "simplifying.png"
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
# splprep gets the best of these multiples of the noise, chosen with the true curve in hand.
SMOOTHING = np.linspace(0.9, 1.6, 15)


def stroke(count, waves=1):
    """A wavy line, ten units long for each of its `waves`."""
    t = np.linspace(0, waves, count)
    return np.c_[10 * t, np.sin(9 * t) + 0.5 * np.sin(17 * t)]


def shaken(points, noise, seed=0):
    return points + np.random.default_rng(seed).normal(size=points.shape) * noise


def ours(points, closed, tolerance):
    few = core.fit(core.HermiteData.from_points(points, closed, "auto"), tolerance)
    line = peers.looped(core.refine(few, 7).points, closed)
    return fitting_peers.Simplified(len(few) - (not closed), line)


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
    clean, truth, rows = stroke(500), stroke(10_000), []
    methods = {
        "fit": lambda points, size: ours(points, False, 4 * size),
        "Draw fit": lambda points, size: fitting_peers.blender_draw(points, False, 4 * size),
        "Smooth × 30": lambda points, size: fitting_peers.blender_smooth(points, False, 30),
        "splprep": lambda points, size: min(
            (fitting_peers.scipy_spline(points, False, size * k) for k in SMOOTHING),
            key=lambda result: rms(distance_to_dense_polyline(clean, result.polyline)),
        ),
    }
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


def picture():
    from matplotlib import pyplot

    t = np.arange(400) * 2 * np.pi / 400
    y = 13 * np.cos(t) - 5 * np.cos(2 * t) - 2 * np.cos(3 * t) - np.cos(4 * t)
    heart = shaken(np.c_[16 * np.sin(t) ** 3, y], 0.1)
    pipe = np.array([[0, 0], [0, 8], [6, 8], [6, 3], [8, 3], [8, 6], [13, 9]])
    few = core.fit(core.HermiteData.from_points(heart, True), 0.4)
    bent = core.round_corners(core.HermiteData.from_points(pipe, corner_angle=0), 1.5)

    figure, (left, right) = pyplot.subplots(1, 2, figsize=(9, 3.8), layout="constrained")
    left.plot(*heart.T, ".", color="0.6", markersize=3)
    left.plot(*few.points.T, "o", color="C1", zorder=3)
    left.set_title(f"fit: {len(heart)} points become {len(few)} samples")
    right.plot(*pipe.T, ".--", color="0.6")
    right.set_title("round_corners: less where there is no room")
    for axes, curve in ((left, few), (right, bent)):
        axes.plot(*peers.looped(core.refine(curve, 5).points, curve.closed).T)
        axes.set_aspect("equal")
        axes.set_axis_off()
    figure.savefig(PICTURE, dpi=90)


SECTIONS = {"segments": segments, "noise": noise, "speed": speed, "picture": picture}


def main():
    blender_scene.clear()
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()


if __name__ == "__main__":
    main()
