"""Finds the points of IHB's limit curve by the length travelled along it."""

from dataclasses import dataclass

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..schemes.average import on_cubic
from ..schemes.blocks import in_blocks
from ..schemes.handles import handle_length
from ..schemes.scheme import Scheme
from ..vectors import Floats, Indices, Mask, dot, norm, unit
from .adaptive import refine_adaptively
from .deviation import STEEPNESS

# Where tangents are this near to the chord, the cubic is the limit curve to 1e-6 of its length.
_FLAT = 1 / 20
# Gauss-Legendre quadrature on [0, 1].
_NODES = 0.5 + 0.5 * np.sqrt(0.6) * np.array([-1, 0, 1])
_WEIGHTS = np.array([5, 8, 5]) / 18


@dataclass(frozen=True, eq=False)
class Ruler:
    """Curves cut into spans. The end of an open curve is a span of its own, without length.

    The place along a span is a fraction of its length.
    """

    flat: Bundle  # the curves, refined until their cubics can stand for them
    starts: Indices  # the sample of `flat` at which each span starts
    lengths: Floats  # of the spans
    marks: Floats  # for each sample of `flat` and one more: its span plus its fraction

    @classmethod
    def of(cls, bundle: Bundle, scheme: Scheme, cuts: Mask) -> "Ruler":
        """Cut at the `landmarks` and at the samples in `cuts`."""
        flat, places = refine_adaptively(bundle, scheme, STEEPNESS, _FLAT)
        starts = places[cuts | landmarks(bundle)]
        first, second = flat.layout.pairs
        gaps = np.zeros(flat.layout.size)
        for block in in_blocks(len(first)):
            chord, v0, v1 = flat.between(first[block], second[block])
            gaps[first[block]] = norm(chord) * _travelled(_squared_speed(chord, v0, v1), 1.0)

        lengths = np.add.reduceat(gaps, starts)
        counts = np.diff(starts, append=len(gaps))
        shares = np.divide(gaps, np.repeat(lengths, counts), out=np.ones_like(gaps), where=gaps > 0)
        marks = np.append(0, np.cumsum(shares))
        marks[:-1] += np.repeat(np.arange(len(starts)) - marks[starts], counts)
        marks[starts], marks[-1] = np.arange(len(starts)), len(starts)
        return cls(flat, starts, lengths, marks)

    @property
    def curve(self) -> Indices:
        """The curve of each span."""
        return self.flat.layout.curve[self.starts]

    def at(self, spans: Indices, fractions: Floats) -> Floats:
        """The samples at these places. One that ends a span has the tangent that arrives there."""
        samples = np.empty((len(self.flat.samples), len(spans)))
        for block in in_blocks(len(spans)):
            samples[:, block] = self._at(spans[block], fractions[block])
        return samples

    def joined(self, samples: Floats, counts: Indices) -> Bundle:
        """The curves through new samples: `counts` for each span, from its start on."""
        flat = self.flat
        in_curves = np.bincount(self.curve, weights=counts).astype(np.intp)
        corners = (np.cumsum(counts) - counts)[np.searchsorted(self.starts, flat.corners)]
        layout = Layout(in_curves, flat.layout.closed)
        return flat.resampled(layout, samples, corners)

    def _at(self, spans: Indices, fractions: Floats) -> Floats:
        flat, d = self.flat, self.flat.dimension
        places = spans + fractions
        inside = np.minimum(places, np.nextafter(spans + 1.0, 0))
        first = np.searchsorted(self.marks, inside, side="right") - 1
        second = flat.layout.following[first]
        share = (places - self.marks[first]) / (self.marks[first + 1] - self.marks[first])

        start, end = flat.samples.take(first, axis=1), flat.samples.take(second, axis=1)
        v0, v1 = start[d : 2 * d], flat.arriving(second)
        with np.errstate(divide="ignore", invalid="ignore"):
            t = _parameter(_squared_speed(end[:d] - start[:d], v0, v1), share)
            point, tangent = on_cubic(start[:d], v0, end[:d], v1, weight=t)
        attributes = start[2 * d :] + t * (end[2 * d :] - start[2 * d :])
        return np.where(share > 0, np.vstack([point, tangent, attributes]), start)


def landmarks(bundle: Bundle) -> Mask:
    """The samples that every result keeps: corners, ends, and the first of a closed curve."""
    layout = bundle.layout
    return layout.mask(np.append(layout.firsts, bundle.corners)) | layout.is_end


def _squared_speed(chord: Floats, v0: Floats, v1: Floats) -> list[Floats]:
    """The squared speed along each pair's cubic, for a unit chord: a quartic, from t⁴ down."""
    u = unit(chord)
    speed = 3 * handle_length(u, v0, v1)
    c = speed * v0
    a = 3 * (c + speed * v1) - 6 * u
    b = speed * v1 - c - a
    return [dot(a, a), 2 * dot(a, b), dot(b, b) + 2 * dot(a, c), 2 * dot(b, c), speed * speed]


def _speed(quartic: list[Floats], t: Floats | float) -> Floats:
    a, b, c, d, e = quartic
    return np.sqrt((((a * t + b) * t + c) * t + d) * t + e)


def _travelled(quartic: list[Floats], t: Floats | float) -> Floats:
    speeds = np.array([_speed(quartic, node * t) for node in _NODES])
    travelled: Floats = t * (_WEIGHTS @ speeds)
    return travelled


def _parameter(quartic: list[Floats], share: Floats) -> Floats:
    """Where a flat cubic has come a `share` of its length. One Newton step is enough for that."""
    excess = _travelled(quartic, share) - share * _travelled(quartic, 1.0)
    return share - excess / _speed(quartic, share)
