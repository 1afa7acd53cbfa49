"""One Gauss-Newton step for the points and tangents of a model of pairs.

Only misses across the curve count, so a sample may also slide along it, to where it is needed.
Each pair's cubic stands for its IHB curve in the derivatives.
"""

import numpy as np

from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, Mask, dot, norm, reject, unit
from .model import P0, P1, V0, V1, Links, Model

# The targets of a pair are averaged in this many bins, so their number costs next to nothing.
# With fewer, a bin would average away what the pair can still follow.
_BINS = 10
# What the targets say little about stays as it is. These weigh, as a target does, against moving
# a point, and against turning a tangent so that a point a chord away moves as far. More takes
# further steps to arrive, and less lets a sample with few targets swing.
_POINT_DAMPING, _TANGENT_DAMPING = 0.01, 2e-5
# The least and the most weight against sliding, and that for a corner, which its sides locate.
_LEAST_DRAG, _MOST_DRAG, _CORNER_DRAG = 1e-7, 1e4, 0.1
# The derivatives hold for slides up to this share of a pair. Less needs more steps.
_LONGEST_SLIDE = 0.2
# Each doubles the reach of a sample, and costs a solve. Its pull fades about threefold from one
# sample to the next.
_REDUCTIONS = 2


def binned(pair: Indices, along: Floats, misses: Floats, weights: Floats, count: int) -> Floats:
    """(2 + d, pairs, bins): the weight in each bin, its mean place `along` and its mean miss."""
    bins = pair * _BINS + (along * _BINS).astype(np.intp).clip(0, _BINS - 1)
    rows = weights, weights * along, *(weights * misses)
    sums = np.array([np.bincount(bins, row, count * _BINS) for row in rows], dtype=np.float64)
    sums[1:] /= np.where(sums[0] > 0, sums[0], 1.0)
    return sums.reshape(-1, count, _BINS)


def improve(model: Model, links: Links, bins: Floats, mobility: Floats) -> None:
    """Move the samples. `mobility`, from 0 to 1, is how freely each pair's first may slide."""
    free = model.freedom(links)
    rows = _weighted_rows(model.ends, bins)
    diagonal, lower, upper, side = _blocks(rows, links, free, model.sharp[0])

    lengths = np.fmax(norm(model.ends[P1] - model.ends[P0]), 1e-3)
    shorter = lengths.copy()  # of the two pairs at each first sample
    shorter[links.after] = np.minimum(lengths[links.after], lengths[links.before])
    drag = np.where(model.sharp[0], _CORNER_DRAG, _drag(bins, links, shorter, mobility))
    _damp(diagonal, model.ends[V0], drag, lengths)

    changes = _reduce(diagonal, np.concatenate([lower, upper, side], axis=2), links)
    moved = _moved(model, changes, _LONGEST_SLIDE * shorter)
    model.ends[[P0, V0, V1]] = np.where(free[:, None], moved, model.ends[[P0, V0, V1]])
    model.weld(links)


def _weighted_rows(ends: Floats, bins: Floats) -> Floats:
    """(pairs, 4 d + 1, d × bins): the derivatives of each pair, and then its misses."""
    weights, along, misses = bins[0], bins[1], bins[2:]
    rows = np.concatenate([_derivatives(ends, along), misses[None]]) * np.sqrt(weights)
    finite = np.where(np.isfinite(rows), rows, 0.0)
    return finite.transpose(2, 0, 1, 3).reshape(len(weights), len(rows), -1)


def _drag(bins: Floats, links: Links, lengths: Floats, mobility: Floats) -> Floats:
    """To slide a whole pair, a sample has to promise to take away half the error around it."""
    weights, misses = bins[0], bins[2:]
    squares = np.fmax((weights * dot(misses, misses)).sum(axis=1), 0)
    squares[links.after] += squares[links.before]
    drag: Floats = np.fmin(squares / lengths**2 / (2 * mobility) + _LEAST_DRAG, _MOST_DRAG)
    return drag


def _damp(diagonal: Floats, tangents: Floats, drag: Floats, lengths: Floats) -> None:
    """Add Levenberg's damping to the blocks. Along its tangent, a point has the `drag` instead."""
    d, forwards = len(tangents), np.where(np.isfinite(tangents), tangents, 0.0).T
    of_point, of_tangents = np.arange(d), np.arange(d, 3 * d)
    diagonal[:, :d, :d] += np.einsum("k,ki,kj->kij", drag - _POINT_DAMPING, forwards, forwards)
    diagonal[:, of_point, of_point] += _POINT_DAMPING
    diagonal[:, of_tangents, of_tangents] += _TANGENT_DAMPING * lengths[:, None] ** 2


def _moved(model: Model, changes: Floats, longest_slides: Floats) -> Floats:
    """P0, V0 and V1 after the `changes`, which are cut short where they slide too far."""
    p0, v0, _, v1 = model.ends
    move, turn0, turn1 = changes.reshape(len(model), 3, -1).transpose(1, 2, 0)
    slide = dot(move, v0) * ~model.sharp[0]
    scale = np.fmin(1, longest_slides / np.abs(slide))
    tangent = unit(v0 + scale * turn0)
    # The second term makes the sample slide along the curve, and not along its tangent.
    point = p0 + scale * (move + slide * (tangent - v0) / 2)
    return np.array([point, tangent, unit(v1 + turn1)])


def _derivatives(ends: Floats, t: Floats) -> Floats:
    """(4 d, d, pairs, bins): how the cubics move across themselves at `t`, by each coordinate."""
    p0, v0, p1, v1 = ends[..., None]
    d, length = len(p0), norm(p1 - p0)
    u = (p1 - p0) / length
    ratio = handle_length(u, v0, v1)
    speed = 3 * ratio * length

    s = 1 - t
    late, lead, trail = t * t * (1 + 2 * s), speed * t * s * s, -speed * t * t * s
    tangent = unit(6 * t * s * length * u + speed * (s * (s - 2 * t) * v0 + t * (t - 2 * s) * v1))
    across = np.eye(d)[..., None, None] - tangent[:, None] * tangent
    handle0, handle1 = lead * reject(v0, tangent), trail * reject(v1, tangent)
    derivatives: Floats = np.array([1 - late, lead, late, trail])[:, None, None] * across
    derivatives += _stretch(u, v0, v1, ratio, length)[:, :, None] * (handle0 + handle1)
    # A tangent keeps its length.
    derivatives[V0] -= v0[:, None] * handle0
    derivatives[V1] -= v1[:, None] * handle1
    return derivatives.reshape(4 * d, *tangent.shape)


def _stretch(u: Floats, v0: Floats, v1: Floats, ratio: Floats, length: Floats) -> Floats:
    """The gradient of log α by p0, v0, p1 and v1, for the handles' length α = ratio × length.

    That ratio is 1 / (3 cos²((θ0 + θ1) / 4)).
    """
    steepness = np.sqrt(np.abs(3 * ratio - 1)) / 2
    by_chord = (u - steepness * (unit(reject(v0, u)) + unit(reject(v1, u)))) / length
    by_v0, by_v1 = (-steepness * unit(reject(u, v)) for v in (v0, v1))
    return np.array([-by_chord, by_v0, by_chord, by_v1])


def _blocks(
    rows: Floats, links: Links, free: Mask, sharp: Mask
) -> tuple[Floats, Floats, Floats, Floats]:
    """The normal equations: the blocks on the diagonal, below it and above, and the right side.

    `rows` has the derivatives of each pair, then its misses. A block is for what a pair may
    change itself. Its P1 is the next pair's P0, and so is its V1 that one's V0 unless `sharp`.
    """
    (before, after), count, d = links, len(rows), rows.shape[1] // 4
    used = np.zeros((count, 5), dtype=bool)
    used[:, :3] = free.T
    used[before, 3], used[before, 4] = free[0, after], free[1, after] & ~sharp[after]
    derivatives = rows[:, :-1].reshape(count, 4, -1)[:, [P0, V0, V1, P1, V1]] * used[..., None]
    own, next_ones = np.split(derivatives.reshape(count, 5 * d, -1), [3 * d], axis=1)
    next_ones, misses = next_ones[before], rows[:, -1, :, None]

    diagonal, side = own @ own.transpose(0, 2, 1), own @ misses
    diagonal[after, : 2 * d, : 2 * d] += next_ones @ next_ones.transpose(0, 2, 1)
    side[after, : 2 * d] += next_ones @ misses[before]
    lower, upper = np.zeros((2, count, 3 * d, 3 * d))
    lower[after, : 2 * d] = next_ones @ own[before].transpose(0, 2, 1)
    upper[before] = lower[after].transpose(0, 2, 1)
    return diagonal, lower, upper, side


def _reduce(diagonal: Floats, rest: Floats, links: Links) -> Floats:
    """Parallel cyclic reduction of a block tridiagonal system, which may be a ring.

    `rest` has the blocks below the diagonal, those above it, and the right side.
    """
    count, size, _ = diagonal.shape
    before, after = np.arange(count), np.arange(count)
    before[links.after], after[links.before] = links
    lower, upper, side = np.s_[..., :size], np.s_[..., size:-1], np.s_[..., -1:]
    for _ in range(_REDUCTIONS):
        rest = np.linalg.inv(diagonal) @ rest
        behind, ahead = rest[lower] @ rest[before], rest[upper] @ rest[after]
        diagonal = np.eye(size) - behind[upper] - ahead[lower]
        remaining = rest[side] - behind[side] - ahead[side]
        rest = np.concatenate([-behind[lower], -ahead[upper], remaining], axis=2)
        before, after = before[before], after[after]
    return np.asarray(np.linalg.solve(diagonal, rest[side]), dtype=np.float64)
