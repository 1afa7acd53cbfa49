"""Other ways to draw a curve through samples. Each gives a dense polyline."""

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline, PPoly

STEPS = 256


def looped(rows, closed):
    return np.vstack([rows, rows[:1]]) if closed else rows


def _dense(spline):
    """Evaluated at `STEPS` places in each of its pieces."""
    pieces = len(spline.x) - 1
    return spline(np.interp(np.arange(pieces * STEPS + 1) / STEPS, np.arange(pieces + 1), spline.x))


def chord_lengths(points):
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def chord_length_spline(points, closed):
    points = looped(points, closed)
    return CubicSpline(
        chord_lengths(points), points, bc_type="periodic" if closed else "not-a-knot"
    )


def polyline(points, closed):
    points = looped(points, closed)
    return _dense(PPoly(np.array([np.diff(points, axis=0), points[:-1]]), np.arange(len(points))))


def cubic_spline(points, closed):
    return _dense(chord_length_spline(points, closed))


def third_of_chord(data):
    """Cubics whose handles are a third of the chord long."""
    points, tangents = looped(data.points, data.closed), looped(data.tangents, data.closed)
    return _dense(CubicHermiteSpline(chord_lengths(points), points, tangents))


def merrien(data):
    """The limit of Merrien's cubic scheme: Hermite interpolation with one unit between samples."""
    return _dense(CubicHermiteSpline(np.arange(len(data)), data.points, data.tangents))


def lane_riesenfeld(points, order, levels=8):
    """The linear scheme, with free ends."""
    for _ in range(levels):
        points = np.repeat(points, 2, axis=0)
        for _ in range(order):
            points = (points[:-1] + points[1:]) / 2
    return points


def clothoids(data):
    from pyclothoids import Clothoid

    points, tangents = looped(data.points, data.closed), looped(data.tangents, data.closed)
    samples = np.c_[points, np.arctan2(tangents[:, 1], tangents[:, 0])]
    pieces = [
        np.transpose(Clothoid.G1Hermite(*samples[i], *samples[i + 1]).SampleXY(STEPS + 1))[:-1]
        for i in range(len(samples) - 1)
    ]
    return np.vstack([*pieces, points[-1:]])
