"""Outlines as CAD programs cut them into chords."""

import numpy as np

from .geometry import direction, unit


def arc(centre, radius, start, stop, chords):
    """From and to angles in degrees."""
    return np.add(centre, radius * direction(np.radians(np.linspace(start, stop, chords + 1))))


def plate(chords=4):
    """100 × 60, with corners of radius 5."""
    centres = (95, 55), (5, 55), (5, 5), (95, 5)
    return np.vstack([arc(c, 5, 90 * i, 90 * i + 90, chords) for i, c in enumerate(centres)])


def off_the_plate(points):
    beyond = np.abs(np.asarray(points)[:, :2] - (50, 30)) - (45, 25)
    return np.abs(np.linalg.norm(np.maximum(beyond, 0), axis=1) - 5)


def slot(chords=6):
    return np.vstack([arc((40, 0), 10, -90, 90, chords), arc((0, 0), 10, 90, 270, chords)])


def random_polygon(rng):
    """Star-shaped, of size about 2, and not always convex."""
    count = rng.integers(4, 10)
    angles = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) * 2 * np.pi / count
    return direction(angles) * rng.uniform(0.5, 1.2, (count, 1))


def filleted(polygon, shares, chords):
    """Each fillet takes up its share of the shorter of its two sides."""
    pieces = []
    for i, corner in enumerate(polygon):
        sides = np.array([corner - polygon[i - 1], polygon[(i + 1) % len(polygon)] - corner])
        (x0, y0), (x1, y1) = before, _ = unit(sides)
        turn = np.arctan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1)
        back = shares[i] * np.linalg.norm(sides, axis=1).min()
        radius = back / np.tan(turn / 2)
        centre = corner - back * before + radius * np.array([-y0, x0])
        start = np.degrees(np.arctan2(y0, x0)) - 90
        pieces.append(arc(centre, radius, start, start + np.degrees(turn), chords[i]))
    return np.vstack(pieces)
