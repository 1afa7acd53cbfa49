"""IHB that splits a pair only while its chord, or its cubic, is too far from the limit curve."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..bundle import Bundle
from ..errors import HermiteError, TooManyPointsError
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, angle, norm, unit
from .average import on_cubic
from .cubics import distance_to_cubic, handle_length
from .scheme import Scheme
from .uniform import breakdown

# Positions within a pair are binary fractions, exact to this depth.
_DEEPEST = 52
# Above this angle to the chord, the limit curve can swing wider than the pair's cubic.
_STEEP = np.pi / 3


def chord_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """A bound on the distance between each pair's chord and its limit curve under IHB.

    The cubic stays within 3αθ/4 of the chord, for the larger angle θ, and flat arcs reach that.
    That the limit curve does so too is measured, not proved.
    """
    steepest = _steepest(chord, v0, v1)
    swing: Floats = np.maximum(1, steepest / _STEEP) ** 2
    return 0.75 * handle_length(chord, v0, v1) * steepest * swing


def cubic_error(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    """An estimate of the distance between each pair's cubic and its limit curve under IHB.

    Half way they meet, and about a quarter of the way from each end they are furthest apart.
    """
    start = np.zeros_like(chord)
    middle = on_cubic(start, v0, chord, v1)
    quarters = {0.25: on_cubic(start, v0, *middle)[0], 0.75: on_cubic(*middle, chord, v1)[0]}
    misses = [
        distance_to_cubic(point, chord, v0, v1, np.full(point.shape[1], share))
        for share, point in quarters.items()
    ]
    # Both curves stay near the chord, which is all that can be said of a steep pair.
    bound = 2 * chord_error(chord, v0, v1)
    return np.where(is_gentle(chord, v0, v1), np.fmin(1.5 * np.maximum(*misses), bound), bound)


def is_gentle(chord: Floats, v0: Floats, v1: Floats) -> Mask:
    """Whether pairs bend so little that a few points tell how near their cubics are to a curve."""
    return _steepest(chord, v0, v1) < _STEEP


def _steepest(chord: Floats, v0: Floats, v1: Floats) -> Floats:
    u = unit(chord)
    return np.maximum(angle(v0, u), angle(v1, u))


class Measure(NamedTuple):
    """The error of pairs, from their chords and tangents."""

    error: Callable[[Floats, Floats, Floats], Floats]
    power: int  # halving a pair divides its error by two to this power, at best


LINES, CUBICS, STEEPNESS = Measure(chord_error, 2), Measure(cubic_error, 6), Measure(_steepest, 2)


def refine_adaptively(
    bundle: Bundle, scheme: Scheme, measure: Measure, tolerance: float, max_points: float
) -> tuple[Bundle, Indices]:
    """The refined curves, and where the samples of `bundle` are in them."""
    d, layout = bundle.dimension, bundle.layout
    owner, second = layout.pairs
    start, end = bundle.samples.take(owner, axis=1), bundle.samples.take(second, axis=1)
    # Each pair is refined relative to its first point.
    end[:d], _, end[d : 2 * d] = bundle.pairs()
    start[:d] = 0
    position = np.zeros(len(owner))
    owners, positions, inserted = (
        [np.arange(layout.size)],
        [np.zeros(layout.size)],
        [bundle.samples],
    )
    count = layout.size

    for depth in range(1, _DEEPEST + 1):
        chord = end[:d] - start[:d]
        error = measure.error(chord, start[d : 2 * d], end[d : 2 * d])
        if not np.isfinite(error).all():
            raise breakdown(layout, owner[np.isfinite(error).argmin()])
        split = np.flatnonzero(error > tolerance)
        if not split.size:
            break
        # Half of what that predicts refuses long before the memory is spent, and never a result
        # that would have fitted.
        expected = (
            (np.minimum(error, norm(chord))[split] / tolerance) ** (1 / measure.power)
        ).sum()
        if count + max(split.size, expected / 2 - split.size) > max_points:
            raise TooManyPointsError(count + max(split.size, expected), max_points)
        count += split.size

        start, end = start.take(split, axis=1), end.take(split, axis=1)
        owner, position = owner[split], position[split]
        middle = np.empty_like(start)
        scheme.fill_between(start, end, middle)
        start, end = np.hstack([start, middle]), np.hstack([middle, end])
        middle[:d] += bundle.points.take(owner, axis=1)
        owners.append(owner)
        positions.append(position + 0.5**depth)
        inserted.append(middle)
        owner, position = np.tile(owner, 2), np.concatenate([position, positions[-1]])
    else:
        raise HermiteError(f"the tolerance cannot be met near {layout.name(owner[0])}")

    all_owners = np.concatenate(owners)
    order = np.lexsort((np.concatenate(positions), all_owners))
    kept = np.flatnonzero(order < layout.size)
    fine = replace(
        bundle,
        layout=Layout(layout.count_in_curves(all_owners), layout.closed),
        samples=np.hstack(inserted).take(order, axis=1),
        corners=kept[bundle.corners],
    )
    return fine, kept
