"""The errors of our schemes and of their peers, from the same uneven samples."""

from functools import partial

import numpy as np

from hermite_curves import core

from . import curves, peers, tracks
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


def ours(data, order=1, method=None):
    data = core.HermiteData.from_points(data.points, data.closed, method) if method else data
    return peers.looped(core.refine(data, 10, order=order).points, data.closed)


def blenders(spline_type, data):
    from . import blender_scene  # Late, so that the rest needs no bpy.

    return blender_scene.drawn_by_blender(data.points, data.closed, spline_type)


WITH_TANGENTS = {
    "IHB": ours,
    "HB-LR3": partial(ours, order=3),
    "⅓-chord cubics": peers.third_of_chord,
    "clothoids": peers.clothoids,
}
FROM_POINTS = {
    '"sketch"': partial(ours, method="sketch"),
    '"auto"': partial(ours, method="auto"),
    '"fair"': partial(ours, method="fair"),
    "polyline": lambda data: peers.polyline(data.points, data.closed),
    "auto handles": partial(blenders, "BEZIER"),
    "Catmull-Rom": partial(blenders, "CATMULL_ROM"),
    "CubicSpline": lambda data: peers.cubic_spline(data.points, data.closed),
}


def closed_forms():
    """For each curve, points on it and seeded draws of samples."""
    generators = [partial(np.random.default_rng, seed) for seed in range(tracks.DRAWS)]
    for name, (curve, gaps) in CURVES.items():
        yield name, curve.dense(1000), [curve.data(curve.uneven(gaps, rng())) for rng in generators]


def at_random(points, seed):
    return tracks.thinned(len(points), np.random.default_rng(seed))


def to_a_tolerance(points, seed):
    """From a seeded start, at 0.2 to 1.5 m."""
    start = np.random.default_rng(seed).integers(len(points))
    tolerance = np.geomspace(0.2, 1.5, tracks.DRAWS)[seed]
    kept = tracks.within_tolerance(np.roll(points, -start, axis=0), tolerance)
    return (kept + start) % len(points)


def thinned_tracks(thin, seeds=range(tracks.DRAWS)):
    for name, points in tracks.load().items():
        spline = peers.chord_length_spline(points, closed=True)
        tangents = spline(spline.x[:-1], 1)
        draws = [thin(points, seed) for seed in seeds]
        yield name, points, [core.HermiteData(points[i], tangents[i], True) for i in draws]


def largest_bow(method, points):
    curve = method(core.HermiteData.from_points(points, closed=True))
    return distance_to_dense_polyline(curve[::16], peers.polyline(points, True)).max()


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
    groups = {
        "": closed_forms(),
        ", at random": thinned_tracks(at_random),
        ", to a tolerance": thinned_tracks(to_a_tolerance),
    }
    rows, ratios = [], {}
    for suffix, cases in groups.items():
        for name, truth, draws in cases:
            with_tangents, from_points = (
                [error(method, truth, draws) for method in methods.values()]
                for methods in (WITH_TANGENTS, FROM_POINTS)
            )
            rows.append([name + suffix, *cells(with_tangents), *cells(from_points)])
            ratios.setdefault(suffix, []).append(from_points[0] / np.array(from_points))
    header = [*(f"T: {name}" for name in WITH_TANGENTS), *(f"P: {name}" for name in FROM_POINTS)]
    print_table("RMS distance, with tangents (T) and from points alone (P)", ["", *header], rows)
    if len(ratios) == 1:
        print(f"\nThe tracks and maps were left out, as there are none in {tracks.FOLDER.parent}.")
        return
    rows = [[suffix[2:], *map(geometric_mean, np.transpose(ratios[suffix]))] for suffix in ratios]
    print_table('On the tracks, "sketch" relative to each', ["thinned", *FROM_POINTS], rows[1:])
    rows = [
        [name, *(largest_bow(method, points) for method in FROM_POINTS.values())]
        for name, points in tracks.load_maps().items()
    ]
    print_table("The largest distance from a mapped circuit", ["", *FROM_POINTS], rows)


if __name__ == "__main__":
    main()
