"""Time and memory of the core."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from hermite_curves import core

from .curves import HELIX
from .peers import chord_lengths
from .timing import measure, row


def helix(count, seed=0):
    """Uneven samples, about nine to a turn."""
    return HELIX.data(np.cumsum(np.random.default_rng(seed).uniform(0.4, 1, count)))


def peak_memory(job):
    tracemalloc.start()
    try:
        return job(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def rough(count):
    """A random walk in 3D, whose tangents are off its chords by about 30°."""
    random = np.random.default_rng(0)
    steps = np.cumsum(random.normal(size=(count, 3)), axis=0) / 8 + [1, 0, 0]
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    points = np.cumsum(steps * random.uniform(0.5, 2, (count, 1)), axis=0)
    return core.HermiteData(points, steps + 0.4 * random.normal(size=steps.shape))


def kinked(count):
    """A gentle, finely sampled curve, of which one point lies far off."""
    t = np.arange(count) / 25
    points = np.c_[t, np.sin(t), np.cos(0.7 * t)]
    points[count // 2, 1] += 1
    return core.HermiteData.from_points(points)


def by_scipy(count, points, tangents=None):
    """As many points and unit tangents from a chord-length spline, built and evaluated."""
    if tangents is None:
        spline = CubicSpline(chord_lengths(points), points)
    else:
        spline = CubicHermiteSpline(chord_lengths(points), points, tangents)
    where = np.linspace(0, spline.x[-1], count)
    derivatives = spline(where, 1)
    return spline(where), derivatives / np.linalg.norm(derivatives, axis=1, keepdims=True)


def from_points(points, method):
    return core.refine(core.HermiteData.from_points(points, method=method), 4)


def refining():
    data, many = helix(15_626), [helix(11, seed) for seed in range(6250)]
    scipy, ihb, smooth, batch, even, tenfold = measure(
        partial(by_scipy, 1_000_000, *map(np.ascontiguousarray, (data.points, data.tangents))),
        partial(core.refine, data, 6),
        partial(core.refine, data, 6, order=3),
        partial(core.refine_many, many, 4),
        partial(core.refine, data, count=1_000_000),
        partial(core.refine, helix(156_251), 6),
        rounds=3,
    )
    yield row("IHB, 15,626 samples, 6 levels / `CubicHermiteSpline`", ihb, scipy, "0.5")
    yield row("HB-LR3 / the same", smooth, scipy, "1.5")
    yield row("`refine_many`, 6,250 curves of 11 samples, 4 levels / the same", batch, scipy, "2")
    yield row("IHB, `count=1_000_000` / the same", even, scipy, "")
    yield row("IHB, ten times the size / IHB", tenfold, ihb, "12")
    yield from points_alone()


def points_alone():
    for name, data, method, target, rounds in (
        ("60,000 points alone", helix(60_000), "auto", "1.5", 3),
        ("200 points alone", helix(200), "auto", "6", 30),
        ("200 points alone", helix(200), "sketch", "3", 30),
        ("200 rough points alone", rough(200), "sketch", "3", 30),
    ):
        points = np.ascontiguousarray(data.points)
        jobs = partial(from_points, points, method), partial(by_scipy, 16 * len(data) - 15, points)
        times = measure(*jobs, rounds=rounds)
        yield row(f'{name}, `"{method}"`, 4 levels / `CubicSpline`', *times, target)


def tolerance():
    for name, data, distance in (
        ("helix", helix(5000), 1e-4),
        ("rough", rough(5000), 1e-3),
        ("kinked", kinked(5000), 1e-3),
    ):
        for segments, target in (("lines", "8"), ("cubics", "20")):
            job = partial(core.refine, data, tolerance=distance, segments=segments)
            times = measure(partial(job, order=3), job, rounds=3)
            yield row(f"{name}, {segments}, {distance:g}: HB-LR3 / IHB", *times, target)


def memory():
    data = helix(15_626)
    for detail, options, target in (
        ("6 levels", {"levels": 6}, "2"),
        ("lines, 3e-05", {"tolerance": 3e-5}, "4"),
        ("cubics, 1e-07", {"tolerance": 1e-7, "segments": "cubics"}, "4"),
        ("arcs, 1e-06", {"tolerance": 1e-6, "segments": "arcs"}, "4"),
        ("`count=1_000_000`", {"count": 1_000_000}, "4"),
    ):
        for name, order in (("IHB", 1), ("HB-LR3", 3)):
            fine, peak = peak_memory(partial(core.refine, data, order=order, **options))
            size = fine.points.nbytes + fine.tangents.nbytes
            yield row(f"{name}, {detail}: peak / result", peak, size, target, "MB")


def refusal(data, **options):
    try:
        core.refine(data, **options)
    except core.HermiteError as error:
        if "more than the limit" in str(error):
            return
    raise RuntimeError(f"{options} was not refused for its size")


def refusals():
    data = core.HermiteData.from_points(np.random.default_rng(0).uniform(-5, 5, (2000, 3)))
    jobs = [
        partial(refusal, data, tolerance=1e-12, order=order, segments=segments, max_points=limit)
        for order in (1, 2, 3, 8)
        for segments, limit in (("lines", 50_000_000), ("cubics", 100_000), ("arcs", 1_000_000))
    ]
    yield row("the slowest refusal / 2 s", measure(*jobs, rounds=1).max(), 2, "1")
    peak = max(peak_memory(job)[1] for job in jobs)
    yield row("the largest peak of memory / 1 GiB", peak, 2**30, "1", "MB")


def reading():
    def with_tangents(path):
        return core.read_points(path)[0].tangents

    times, peaks = [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "points.csv")
        for count in (100_000, 1_000_000):
            data = helix(count)
            for header, columns in (
                ("x,y,z,tx,ty,tz", np.c_[data.points, data.tangents]),
                ("x,y,z", data.points),
            ):
                np.savetxt(path, columns, "%.6f", ",", header=header, comments="")
                ours, numpy = measure(
                    partial(core.read_points, path),
                    partial(np.loadtxt, path, delimiter=",", skiprows=1),
                    rounds=5,
                )
                yield row(
                    f"`read_points`, {count:,} rows of {header} / `loadtxt`", ours, numpy, "3"
                )
            times.append(ours)
            peaks.append(peak_memory(partial(core.read_points, path))[1])
        (estimating,) = measure(partial(with_tangents, path), rounds=3)
        np.savetxt(
            path,
            np.c_[np.arange(count) // 10, data.points],
            "%d,%.6f,%.6f,%.6f",
            header="curve,x,y,z",
        )
        batch = measure(
            partial(core.read_points, path), partial(np.loadtxt, path, delimiter=","), rounds=3
        )
    yield row("the last, with its tangents then estimated / `loadtxt`", estimating, numpy, "")
    yield row("`read_points`, 1,000,000 rows / 100,000", times[1], times[0], "")
    yield row("its peak memory, 1,000,000 rows / 100,000", peaks[1], peaks[0], "", "MB")
    yield row("`read_points`, 100,000 curves of 10 rows / `loadtxt`", *batch, "")
