"""The distances of many points from the IHB curves of a few pairs, without iterating."""

import numpy as np

from ..schemes.average import on_cubic
from ..schemes.handles import handle_length
from ..vectors import Floats, Indices, angle, dot, norm, reject, unit

# No Bézier segment is an arc. Up to this turn, one that is as near as it can be will do.
LONGEST_ARC = np.radians(104)


def halved(chord: Floats, v0: Floats, v1: Floats, depth: int) -> tuple[Floats, Floats]:
    """The points, from each pair's first, and the tangents after IHB: (d, 2^depth + 1, pairs)."""
    parts = 2**depth
    points, tangents = np.zeros((2, len(chord), parts + 1, chord.shape[1]))
    points[:, -1], tangents[:, 0], tangents[:, -1] = chord, v0, v1
    for level in range(depth):
        step = parts >> level
        first, second, middle = (
            np.s_[:, :-1:step],
            np.s_[:, step::step],
            np.s_[:, step // 2 :: step],
        )
        points[middle], tangents[middle] = on_cubic(
            points[first], tangents[first], points[second], tangents[second]
        )
    return points, tangents


def quartered(ends: Floats) -> tuple[Floats, Floats]:
    """Pairs halved twice, after which they bend so little that a closed form can stand for them."""
    p0, v0, p1, v1 = ends
    return halved(p1 - p0, v0, v1, depth=2)


def project(
    targets: Floats, pair: Indices, points: Floats, tangents: Floats
) -> tuple[Floats, Floats]:
    """The vector to each target from its pair's curve, and how far along that it starts.

    The pairs come `halved`, and the targets relative to the first point of theirs. The vector
    starts on the curve, if not at the very nearest point, so its length errs on the safe side.
    """
    d, stations, count = points.shape
    part = _parts(targets, pair, points, tangents)
    chords = np.diff(points, axis=1)
    lengths = norm(chords)
    u = chords / lengths
    sines = reject(tangents[:, :-1], u), -reject(tangents[:, 1:], u)
    table = np.concatenate([points[:, :-1], u, sines[0], sines[1] - sines[0], lengths[None]])
    rows = table.reshape(len(table), -1).take(part, axis=1)
    (start, u, sine, change), length = rows[:-1].reshape(4, d, -1), rows[-1]

    misses, x = _off_curve(targets - start, u, length, sine, change)
    return misses, (part // count + x) / (stations - 1)


def _parts(targets: Floats, pair: Indices, points: Floats, tangents: Floats) -> Indices:
    """The part of its pair that each target is beside, by bisection, as an index of all parts."""
    d, stations, count = points.shape
    normals, heights = tangents.reshape(d, -1), dot(points, tangents).ravel()
    part = pair.copy()
    for level in range(1, (stations - 1).bit_length()):
        step = ((stations - 1) >> level) * count
        middle = part + step
        part += step * (dot(targets, normals.take(middle, axis=1)) > heights.take(middle))
    return part


def to_bezier(pair: Indices, along: Floats, points: Floats, tangents: Floats) -> Floats:
    """The vectors from `quartered` pairs to their Bézier segments, less what any arc's has.

    The two curves touch at the ends and half way, and are furthest apart at the quarters.
    """
    chord, v0, v1 = points[:, -1, None], tangents[:, 0, None], tangents[:, -1, None]
    t = np.array([[0.25], [0.75]])
    handles = 3 * handle_length(chord, v0, v1) * t * (1 - t) * ((1 - t) * v0 - t * v1)
    apart = reject(t * t * (3 - 2 * t) * chord + handles - points[:, 1::2], tangents[:, 1::2])
    angles = angle(tangents[:, ::4], unit(chord))
    of_arc = 1e-3 * norm(chord) * angles.min(axis=0) ** 5 * (2 * angles.max(axis=0) < LONGEST_ARC)
    apart *= np.fmax(1 - of_arc / norm(apart), 0)
    later = along > 0.5
    x, halves = 2 * along - later, pair + later * chord.shape[2]
    vectors: Floats = apart.reshape(len(chord), -1).take(halves, axis=1) * (4 * x * (1 - x)) ** 2
    return vectors


def off_pair(targets: Floats, chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """Roughly how far targets are from the curves of pairs that start at the origin."""
    length = norm(chord)
    u = chord / length
    sine = reject(v0, u)
    return norm(_off_curve(targets, u, length, sine, -reject(v1, u) - sine)[0])


def _off_curve(
    offsets: Floats, u: Floats, length: Floats, sine: Floats, change: Floats
) -> tuple[Floats, Floats]:
    """The vectors to points from a curve over the chord `u`, and their shares of the chord.

    The curve has the height of a circular arc whose angle to the chord changes steadily from one
    end's to the other's. `sine` is the part of the first tangent across the chord.
    """
    x = (dot(offsets, u) / length).clip(0, 1)
    sine = sine + x * change
    bulge, squared = x * (1 - x), dot(sine, sine)
    height = 2 * bulge / (np.sqrt(1 - squared) + np.sqrt(1 - squared * (1 - 4 * bulge)))
    return offsets - length * (x * u + height * sine), x
