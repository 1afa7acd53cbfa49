"""The errors of our schemes and of their peers, from the same uneven samples."""

from functools import partial

import numpy as np

from hermite_curves import core

from . import blender_scene, curves, peers, tracks
from .distance import distance_to_dense_polyline, geometric_mean, rms
from .tables import print_table

# Drawing an exact circle as a polyline costs up to this much.
FLOOR = 2e-6
CURVES = {
    "circle, 8 samples": (curves.CIRCLE, 8),
    "ellipse, 12": (curves.ELLIPSE, 12),
    "helix, 17": (curves.HELIX, 16),
    "trefoil, 24": (curves.TREFOIL, 24),
}


def ours(data, order=1, estimate=False):
    data = core.HermiteData.from_points(data.points, data.closed) if estimate else data
    return peers.looped(core.refine(data, 10, order=order).points, data.closed)


def blenders(spline_type, data):
    return blender_scene.drawn_by_blender(data.points, data.closed, spline_type)


WITH_TANGENTS = {
    "IHB": ours,
    "HB-LR3": partial(ours, order=3),
    "⅓-chord cubics": peers.third_of_chord,
    "clothoids": peers.clothoids,
}
FROM_POINTS = {
    "IHB": partial(ours, estimate=True),
    "HB-LR3": partial(ours, order=3, estimate=True),
    "auto handles": partial(blenders, "BEZIER"),
    "Catmull-Rom": partial(blenders, "CATMULL_ROM"),
    "CubicSpline": lambda data: peers.cubic_spline(data.points, data.closed),
}


def cases():
    """For each curve, points on it and seeded draws of samples."""
    generators = [partial(np.random.default_rng, seed) for seed in range(tracks.DRAWS)]
    for name, (curve, gaps) in CURVES.items():
        yield name, curve.dense(1000), [curve.data(curve.uneven(gaps, rng())) for rng in generators]
    for name, points in tracks.load().items():
        spline = peers.chord_length_spline(points, closed=True)
        tangents = spline(spline.x[:-1], 1)
        draws = [tracks.thinned(len(points), rng()) for rng in generators]
        yield name, points, [core.HermiteData(points[i], tangents[i], True) for i in draws]


def error(method, truth, draws):
    if method is peers.clothoids and truth.shape[1] > 2:
        return np.nan
    return geometric_mean([rms(distance_to_dense_polyline(truth, method(data))) for data in draws])


def cells(errors):
    """The best in bold."""
    best = max(FLOOR, 1.01 * np.nanmin(errors))
    texts = ["–" if np.isnan(e) else "exact" if e < FLOOR else f"{e:.2g}" for e in errors]
    return [f"**{text}**" if e <= best else text for e, text in zip(errors, texts, strict=True)]


def main():
    blender_scene.clear()
    rows, on_tracks = [], []
    for name, truth, draws in cases():
        with_tangents, from_points = (
            [error(method, truth, draws) for method in methods.values()]
            for methods in (WITH_TANGENTS, FROM_POINTS)
        )
        rows.append([name, *cells(with_tangents), *cells(from_points)])
        if name not in CURVES:
            on_tracks.append(from_points[0] / from_points[-1])
    header = [*(f"T: {name}" for name in WITH_TANGENTS), *(f"P: {name}" for name in FROM_POINTS)]
    print_table("RMS distance, with tangents (T) and from points alone (P)", ["", *header], rows)
    if on_tracks:
        print(f"\nTracks from points alone: IHB / CubicSpline = {geometric_mean(on_tracks):.3f}")
    else:
        print(f"\nThe tracks were left out, as there are none in {tracks.FOLDER}.")


if __name__ == "__main__":
    main()
