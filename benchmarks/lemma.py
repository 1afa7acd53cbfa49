"""The contraction lemma of the paper's Appendix A, in closed form and through the core."""

import numpy as np
from numpy import cos, sin, sqrt

from hermite_curves import core

SIGMA_LIMIT = 0.75 * np.pi


def tangents(theta0, theta1, twist):
    """Tangents at these angles to the x-axis, in planes that are `twist` apart."""
    v0 = np.stack([cos(theta0), sin(theta0), 0 * twist], axis=-1)
    v1 = np.stack([cos(theta1), sin(theta1) * cos(twist), sin(theta1) * sin(twist)], axis=-1)
    return v0, v1


def angle_between_tangents(theta0, theta1, twist):
    return np.arccos(np.sum(np.multiply(*tangents(theta0, theta1, twist)), axis=-1).clip(-1, 1))


def half_angles(theta0, theta1, theta):
    """The paper's closed forms for the two angles of the pair (start, average)."""
    c, c0, c1, ct = cos((theta0 + theta1) / 4) ** 2, cos(theta0), cos(theta1), cos(theta)
    chord = 8 * c**2 + 1 - ct + 4 * c * (c0 - c1)
    tangent = 18 * c**2 + 1 + ct - 6 * c * (c0 + c1)
    cosines = (
        (4 * c * c0 + 1 - ct) / sqrt(2 * chord),
        c * (12 * c + c0 - 5 * c1) / sqrt(tangent * chord),
    )
    return np.arccos(np.clip(cosines, -1, 1))


def half_angles_of_the_core(theta0, theta1, twist):
    v0, v1 = tangents(theta0, theta1, twist)
    points, middles = core.bezier_average([0, 0, 0], v0, [1, 0, 0], v1)
    # All the pairs as one curve, of which every other pair is ours.
    samples = [
        np.stack(pair, axis=1).reshape(-1, 3) for pair in ((0 * points, points), (v0, middles))
    ]
    report = core.diagnose(core.HermiteData(*samples))
    return np.array([report.theta0[::2], report.theta1[::2]])


def quotient_and_difference(theta0, theta1, twist):
    """The paper's Q and D."""
    theta = angle_between_tangents(theta0, theta1, twist)
    after, before = np.sum(half_angles(theta0, theta1, theta) ** 2, axis=0), theta0**2 + theta1**2
    return after / before, 0.9 * before - after


def random_pairs(count, rng):
    sigma, share = SIGMA_LIMIT * sqrt(rng.uniform(1e-4, 1, count)), rng.uniform(0, np.pi / 2, count)
    return sigma * cos(share), sigma * sin(share), rng.uniform(0, np.pi, count)
