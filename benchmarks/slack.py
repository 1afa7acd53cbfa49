"""Measures `hang`: against the catenary, its length, and how steadily it follows the slack."""

import numpy as np

from hermite_curves.core import HermiteData, hang, refine
from tests.support.geometry import distance_to_polyline, unit

from .tables import print_table

SLACKS = (0.001, 0.01, 0.05, 0.2, 0.5, 1, 3, 10)
PAIRS = 40
HALVINGS = 16


def length(data, levels):
    return np.linalg.norm(np.diff(refine(data, levels).points, axis=0), axis=1).sum()


def free_span(incline):
    return HermiteData.from_points([(0, 0, 0), (np.cos(incline), 0, np.sin(incline))])


def chain(incline, slack):
    """The catenary over a chord of 1, by bisection. Upright, it is folded on itself."""
    run, rise, whole = np.cos(incline), np.sin(incline), 1 + slack
    if run < 1e-9:
        return np.array([(0, 0, 0), (0, 0, (rise - whole) / 2), (0, 0, rise)])
    low, high = 1e-9, 50.0
    for _ in range(80):
        half = (low + high) / 2
        is_long = run * np.sinh(half) / half > np.sqrt(whole**2 - rise**2)
        low, high = (low, half) if is_long else (half, high)
    t = np.arctanh(rise / whole) + np.linspace(-half, half, 2001)
    return run / (2 * half) * np.c_[t - t[0], 0 * t, np.cosh(t) - np.cosh(t[0])]


def off_the_chain(incline, slack):
    hung, true = refine(hang(free_span(incline), slack), 3).points, chain(incline, slack)
    return max(distance_to_polyline(hung, true).max(), distance_to_polyline(true, hung).max())


def held_spans(rng, chord=None):
    """Half of them lie in an upright plane, where a cable cannot step aside."""
    rows = rng.normal(size=(PAIRS, 3, 3))
    rows[::2, :, 1] = 0
    rows[:, 0] = chord or rows[:, 0]
    return [HermiteData([(0, 0, 0), end], directions) for end, *directions in unit(rows)]


def off_in_length(span):
    drawn = length(span, 8)
    return max(abs(length(hang(span, each), 4) / drawn / (1 + each) - 1) for each in SLACKS)


def largest_jump(span):
    """Up to a slack of 1, what is left of the largest step when it is halved again and again."""

    def shape(root):  # A sag grows with the root of the slack.
        return hang(span, root**2).points

    def move(one, other):
        return np.linalg.norm(one - other, axis=1).max()

    roots = np.linspace(1e-6, 1, 21)
    shapes = [shape(root) for root in roots]
    worst = np.argmax(list(map(move, shapes, shapes[1:])))
    (low, high), (before, after) = roots[worst : worst + 2], shapes[worst : worst + 2]
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        between = shape(middle)
        if move(before, between) > move(between, after):
            high, after = middle, between
        else:
            low, before = middle, between
    at_zero = distance_to_polyline(shapes[0], refine(span, 8).points).max()
    return max(at_zero, move(before, after)) / length(span, 8)


def row(name, spans, off="–"):
    worst_length, jump = max(map(off_in_length, spans)), max(map(largest_jump, spans))
    return [name, off, f"{worst_length:.3%}", f"{jump:.3%}"]


def main():
    rng = np.random.default_rng(0)
    groups = {
        "free ends, at 0 to 89°": np.radians([0, 15, 30, 45, 60, 75, 85, 89]),
        "free ends, at 89.9 and 90°": np.radians([89.9, 90]),
    }
    rows = []
    for name, inclines in groups.items():
        off = max(off_the_chain(incline, slack) for incline in inclines for slack in SLACKS)
        rows.append(row(name, [free_span(incline) for incline in inclines], f"{off:.3%}"))
    rows.append(row(f"{PAIRS} with random directions", held_spans(rng)))
    rows.append(row(f"{PAIRS} upright, with random directions", held_spans(rng, (0, 0, 1))))
    header = ["spans", "off the catenary", "off in length", "largest jump"]
    print_table("The worst of each, with slacks from 0.001 to 10", header, rows)


if __name__ == "__main__":
    main()
