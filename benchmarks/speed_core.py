"""Time and memory of the core."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicHermiteSpline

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


def refining():
    data, many = helix(15_626), [helix(11, seed) for seed in range(6250)]
    points, tangents = np.ascontiguousarray(data.points), np.ascontiguousarray(data.tangents)

    def yardstick():
        spline = CubicHermiteSpline(chord_lengths(points), points, tangents)
        where = np.linspace(0, spline.x[-1], 1_000_000)
        derivatives = spline(where, 1)
        return spline(where), derivatives / np.linalg.norm(derivatives, axis=1, keepdims=True)

    scipy, ihb, smooth, batch, tenfold = measure(
        yardstick,
        partial(core.refine, data, 6),
        partial(core.refine, data, 6, order=3),
        partial(core.refine_many, many, 4),
        partial(core.refine, helix(156_251), 6),
    )
    yield row("IHB, 15,626 samples, 6 levels / SciPy", ihb, scipy, "0.8")
    yield row("HB-LR3, the same / SciPy", smooth, scipy, "4")
    yield row("`refine_many`, 6,250 curves of 11 samples, 4 levels / SciPy", batch, scipy, "2")
    yield row("IHB, ten times the size / IHB", tenfold, ihb, "12")
    for name, order in (("IHB", 1), ("HB-LR3", 3)):
        fine, peak = peak_memory(partial(core.refine, data, 6, order=order))
        size = fine.points.nbytes + fine.tangents.nbytes
        yield [f"peak memory of {name} / its result", f"{peak / size:.2f}", "2", ""]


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
                    rounds=7,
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
    yield ["its peak memory, 1,000,000 rows / 100,000", f"{peaks[1] / peaks[0]:.2f}", "", ""]
    yield row("`read_points`, 100,000 curves of 10 rows / `loadtxt`", *batch, "")
