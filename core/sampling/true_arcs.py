"""Finds the stretches of curves that are lines or circular arcs already, but for rounding."""

from dataclasses import dataclass, replace

import numpy as np

from ..bundle import Bundle
from ..geometry.circles import distance_to_circle, mismatch
from ..schemes.blocks import in_blocks
from ..vectors import Floats, Indices, Mask, angle, mirror, norm, reject, unit

# No larger angle is put down to rounding, however coarse the coordinates are.
_NOISIEST = 1e-3
# Where an arc ends, the curve leaves it this many times more than anywhere within. Without that,
# each short piece of a smooth curve would be one.
_CONTRAST = 200
# An arc that turns further is cut into quarters, since its chord says too little about it.
_LONGEST = np.radians(331)


@dataclass(frozen=True, eq=False)
class Joints:
    """How well one arc runs through each sample and its two neighbours, in angles."""

    discontinuity: Floats  # infinite where no arc may run through
    noise: Floats  # what rounding can do to the tangent

    @classmethod
    def of(cls, bundle: Bundle, rounding: Floats, cuts: Mask) -> "Joints":
        """`rounding` is how far each curve's points may be off. No arc runs through the `cuts`."""
        layout = bundle.layout
        before = layout.preceding
        chord, v0, v1 = bundle.between(np.arange(layout.size), layout.following)
        gaps = np.where(layout.is_end, np.inf, norm(chord))
        shorter = np.minimum(gaps, gaps[before])
        # Half the curvature vectors with which the pairs leave and arrive.
        leaving, arriving = reject(chord, v0) / gaps**2, reject(-chord, v1) / gaps**2
        misses = mismatch(chord, v0, v1)
        jumps = norm(leaving - arriving[:, before]) * shorter
        discontinuity = np.maximum(jumps, np.maximum(misses, misses[before]))
        discontinuity[cuts | layout.is_start | layout.is_end | layout.mask(bundle.corners)] = np.inf
        noise = np.minimum(rounding[layout.curve] / shorter, _NOISIEST)
        return cls(
            discontinuity, np.maximum(noise, np.maximum(noise[before], noise[layout.following]))
        )

    @property
    def is_passed(self) -> Mask:
        return self.discontinuity <= self.noise

    def reordered(self, order: Indices) -> "Joints":
        return Joints(self.discontinuity[order], self.noise[order])


def find_true_arcs(bundle: Bundle, joints: Joints, tolerance: float) -> tuple[Indices, Indices]:
    """The first and the last sample of each arc. None runs across the seam of a closed curve."""
    layout = bundle.layout
    gaps, turns = _gaps_and_turns(bundle)
    begins = ~joints.is_passed | layout.mask(layout.firsts)
    quarters = _quarters(turns, begins)
    begins |= quarters

    first = np.flatnonzero(begins)
    last = layout.following[np.append(first[1:], layout.size) - 1]
    lengths = np.add.reduceat(gaps, first)
    misses = _misses(bundle, first, last, lengths)

    is_exact = misses <= np.maximum(joints.noise[first], joints.noise[last])
    jumps = np.where(quarters | joints.is_passed, np.inf, joints.discontinuity)
    ends_clearly = _CONTRAST * misses <= np.minimum(jumps[first], jumps[last])
    # Making an arc exact turns a tangent, which moves the pair next to it too.
    reach = np.maximum(lengths, np.maximum(gaps[layout.preceding[first]], gaps[last]))
    is_arc = is_exact & ends_clearly & (misses * reach <= tolerance / 4)
    return first[is_arc], last[is_arc]


def _misses(bundle: Bundle, first: Indices, last: Indices, lengths: Floats) -> Floats:
    """How far each stretch is from being one arc, as an angle."""
    stretch = np.cumsum(bundle.layout.mask(first)) - 1
    misses: Floats = np.empty(len(stretch))
    for block in in_blocks(len(stretch)):
        own = stretch[block]
        chord, v0, v1 = bundle.between(first[own], last[own])
        offsets = bundle.points[:, block] - bundle.points[:, first[own]]
        distances = distance_to_circle(offsets, chord, v0)
        misses[block] = np.maximum(mismatch(chord, v0, v1), distances / lengths[own])
    return np.maximum.reduceat(misses, first)


def made_exact(bundle: Bundle, first: Indices, last: Indices) -> Bundle:
    """With one tangent of each arc turned to match its other, unless both belong to other arcs."""
    layout, corners = bundle.layout, bundle.corners
    is_shared = layout.mask(first) & layout.mask(last) & ~layout.mask(corners)
    chord, v0, v1 = bundle.between(first, last)
    at_end, at_start = ~is_shared[last], is_shared[last] & ~is_shared[first]
    leaving, arriving = bundle.tangents.copy(), bundle.arriving(np.arange(layout.size))
    arriving[:, last[at_end]] = mirror(v0, unit(chord))[:, at_end]
    smooth = ~layout.mask(corners)
    leaving[:, smooth] = arriving[:, smooth]
    leaving[:, first[at_start]] = mirror(v1, unit(chord))[:, at_start]
    samples = np.vstack([bundle.points, leaving, bundle.samples[2 * bundle.dimension :]])
    return replace(bundle, samples=samples, incoming=arriving[:, corners])


def _gaps_and_turns(bundle: Bundle) -> tuple[Floats, Floats]:
    """Of the pair after each sample, if that is an arc."""
    chords = bundle.layout.chords(bundle.points)
    return norm(chords), 2 * angle(bundle.tangents, unit(chords))


def _quarters(turns: Floats, begins: Mask) -> Mask:
    """The samples that cut the stretches which turn too far."""
    first, stretch = np.flatnonzero(begins), np.cumsum(begins) - 1
    turned = np.cumsum(turns) - turns
    whole = np.add.reduceat(turns, first)[stretch]
    quarter = np.floor(4 * (turned - turned[first][stretch]) / whole + _NOISIEST)
    cuts: Mask = (whole > _LONGEST) & ~begins & (np.diff(quarter, prepend=0) > 0)
    return cuts
