"""Moving vertices onto the edge loops that run through the vertices around them."""

import numpy as np

from ..layout import Layout
from ..schemes.between import on_curve
from ..vectors import Floats, Indices, Mask, norm
from .loop_tangents import loop_tangents
from .loops import Loops, find_loops
from .surface import Surface
from .topology import Topology, any_in, total

# Loops through fixed vertices come first, and then the loops that cross those.
_ROUNDS = 2


def move_onto_loops(
    mesh: Topology, points: Floats, chosen: Mask, sharp_angle: float
) -> tuple[Floats, Mask]:
    """New (3, n) points, and which of the chosen ones found a curve to go to.

    A vertex goes to the loop on which the fewest chosen vertices part two fixed ones, so that a
    chosen loop follows the loops that cross it. Of equals, a loop that goes on beyond those two
    comes first, and then it takes the mean.
    """
    loops = find_loops(Surface(mesh, points, sharp_angle, chosen))
    original, points, waiting = points, points.copy(), chosen.copy()
    for _ in range(_ROUNDS):
        vertices, targets, ranks = _targets(loops, original, points, waiting, sharp_angle)
        lowest = np.full(mesh.size, ranks.max(initial=0))
        np.minimum.at(lowest, vertices, ranks)
        best = ranks == lowest[vertices]
        votes = np.bincount(vertices[best], minlength=mesh.size)
        placed = votes > 0
        points[:, placed] = total(vertices[best], targets[:, best], mesh.size)[:, placed]
        points[:, placed] /= votes[placed]
        waiting &= ~placed
    return points, chosen & ~waiting


def _targets(
    loops: Loops, original: Floats, points: Floats, waiting: Mask, sharp_angle: float
) -> tuple[Indices, Floats, Indices]:
    """Vertices, a place for each on a loop, and its rank: the lower, the surer."""
    layout, vertex = _from_fixed_to_fixed(loops, points, waiting)
    places, is_fixed = points[:, vertex], ~waiting[vertex]
    fixed, free = np.flatnonzero(is_fixed), np.flatnonzero(~is_fixed)
    if not free.size:
        return free, places[:, free], free
    sparse = Layout(layout.count_in_curves(fixed), layout.closed)
    anchors = places[:, fixed]
    found = loop_tangents(anchors, sparse, sharp_angle)

    run = np.cumsum(is_fixed) - 1
    start, end = run[free], sparse.following[run[free]]
    share = _shares_of_runs(norm(layout.chords(original[:, vertex])), run, fixed)[free]
    pair = (anchors[:, start], found.leaving[:, start], anchors[:, end], found.arriving[:, end])
    ranks = 3 * np.bincount(run)[start] - found.passes[start] - found.passes[end]
    return vertex[free], on_curve(*pair, share)[0], ranks


def _shares_of_runs(gaps: Floats, run: Indices, fixed: Indices) -> Floats:
    """How far each vertex is on the way from the fixed one before it to the next."""
    travelled, lengths = np.cumsum(gaps) - gaps, total(run, gaps, len(fixed))
    shares: Floats = (travelled - travelled[fixed[run]]) / np.where(lengths > 0, lengths, 1)[run]
    return shares


def _from_fixed_to_fixed(loops: Loops, points: Floats, waiting: Mask) -> tuple[Layout, Indices]:
    """The loops and their vertices, turned or trimmed to begin and end with fixed ones."""
    layout, is_fixed = loops.layout, ~waiting[loops.vertex]
    fixed = np.flatnonzero(is_fixed)
    counts = layout.count_in_curves(fixed)
    walk = layout.walk(layout.first_among(fixed))
    passed: Indices = np.cumsum(is_fixed[walk]) - np.repeat(
        np.cumsum(counts) - counts, layout.counts
    )
    is_within = is_fixed[walk] | (passed < counts[layout.curve]) | layout.closed[layout.curve]
    # Two points of a ring say nothing about it.
    is_usable = counts > 1 + layout.closed
    is_usable &= any_in(layout.curve, is_within & ~is_fixed[walk], len(layout))
    is_usable &= ~_have_repeats(points[:, loops.vertex[fixed]], counts, layout.closed)
    kept = walk[is_within & is_usable[layout.curve]]
    trimmed = Layout(layout.count_in_curves(kept)[is_usable], layout.closed[is_usable])
    return trimmed, loops.vertex[kept]


def _have_repeats(anchors: Floats, counts: Indices, closed: Mask) -> Mask:
    """For loops with these `counts` of fixed vertices: no curve joins two that coincide."""
    present = np.flatnonzero(counts)
    sparse = Layout(counts[present], closed[present])
    repeats = (norm(sparse.chords(anchors)) == 0) & ~sparse.is_end
    return any_in(present[sparse.curve], repeats, len(counts))
