"""Finds the steps of a guide that skip some ground, and halves them.

A step over an edge shrinks when it is halved. One through a wall or over a gap does not: it is a
tear. `cracks` holds, for each span, the widest tear that it may step over.
"""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, norm
from .ground import OPPOSED, Ground
from .guide import LEVELS, STEPS, Guide

# How often a step is halved in search of an edge, before it counts as torn.
_HALVINGS = 10
# So does one that is this share of its span, after many moves: places would run out of digits.
_NARROWEST = 2.0**-18
# As shares of a span's length: the longest step, and the shortest that is still halved. Meshes have
# cracks and loose parts, so the guide steps over those, and does not crawl into them.
_LONGEST, _SHORTEST = 2.5 / STEPS, 1 / 50
# A step through a wall is halved down to this share. A thinner wall goes unnoticed.
_THINNEST = 5e-4
# A step is halved if the ground turns by more than this, or if it rises by that share of itself.
_GENTLE, _STEEP = np.cos(np.radians(40)), 0.25
# Halving that makes a span this many times as long finds no ground, only noise, and is undone.
_MOST_GROWTH = 4
# A step is stuck if its middle lands within this share of it from an end.
_NO_NEARER = 0.05
# One that is this many times as long as its share of the span is over a hole, if there is no ground
# within that share of it from its middle.
_STRETCHED, _OVER_A_HOLE = 1.3, 0.3
# Halving is undone only well within these limits, or it would come and go in every round.
_MARGIN = 0.8


def mended(ground: Ground, guide: Guide, cracks: Floats) -> tuple[Guide, Floats]:
    """The guide with its faulty steps halved, and the widest tear that is left in each span."""
    given, lengths, stuck = guide, guide.lengths, np.empty(0)
    for done in range(_HALVINGS + 1):
        faulty = faulty_steps(guide, lengths, cracks)
        due = faulty[(guide.widths[faulty] > _NARROWEST) & ~np.isin(guide.places[faulty], stuck)]
        if not due.size or done == _HALVINGS:
            break
        finer, middles = guide.halved(ground, due), due + 1 + np.arange(len(due))
        nearer = np.minimum(finer.gaps[middles - 1], finer.gaps[middles])
        is_stuck = nearer < _NO_NEARER * guide.gaps[due]
        stuck = np.append(stuck, guide.places[due[is_stuck]])
        guide = finer.without(middles[is_stuck])
        if (is_lost := guide.lengths > _MOST_GROWTH * lengths).any():
            guide = guide.with_spans(given, is_lost)
            stuck = np.append(stuck, given.places[is_lost[given.span]])
    tears = np.zeros_like(cracks)
    np.maximum.at(tears, guide.span[faulty], guide.gaps[faulty])
    return guide, tears


def still_torn(ground: Ground, guide: Guide, cracks: Floats) -> Mask:
    """Which of the spans that may step over a crack do so."""
    has_crack = cracks > 0
    if not has_crack.any():
        return has_crack
    _, tears = mended(ground, guide[has_crack[guide.span]], np.zeros_like(cracks))
    return np.logical_or(tears > 0, np.isinf(cracks))


def tidied(guide: Guide, cracks: Floats) -> Guide:
    """With the last halving undone where the step has since moved on to easy ground."""
    extra = np.flatnonzero(~guide.on_level(LEVELS))
    if not extra.size:
        return guide
    before, after = extra - 1, extra + 1
    is_last = (guide.shares[extra] / (guide.shares[after] - guide.shares[before])) % 1 == 0.5
    starts, ends = np.array([before, before, extra]), np.array([after, extra, after])
    is_faulty = _are_faulty(guide, starts, ends, _MARGIN * guide.lengths, _MARGIN * cracks)
    return guide.without(extra[is_last & ~is_faulty.any(axis=0)])


def faulty_steps(guide: Guide, lengths: Floats, cracks: Floats) -> Indices:
    """Those that are too long for how the ground turns under them, in spans of these lengths."""
    return guide.steps[_are_faulty(guide, guide.steps, guide.steps + 1, lengths, cracks)]


def leaps(ground: Ground, guide: Guide, cracks: Floats) -> Indices:
    """The steps over a hole in a sheet. The normals show nothing of those."""
    usual = np.maximum(_STRETCHED * guide.widths, _SHORTEST) * guide.lengths[guide.span]
    steps = np.flatnonzero(guide.gaps > np.maximum(usual, cracks[guide.span]))
    if not steps.size:
        return steps
    aims, _ = guide.aims(steps)
    heights = norm(ground.land(aims)[0] - aims)
    return steps[heights > _OVER_A_HOLE * guide.gaps[steps]]


def _are_faulty(
    guide: Guide, start: Indices, end: Indices, lengths: Floats, cracks: Floats
) -> Mask:
    chords, span = guide.points[:, end] - guide.points[:, start], guide.span[start]
    before, after = guide.normals[:, start], guide.normals[:, end]
    size, turn = norm(chords), dot(before, after)
    leaving, arriving = dot(chords, before), dot(chords, after)
    # A step that rises from the ground at both ends, or sinks, has no tent over it.
    rise = np.minimum(np.abs(leaving), np.abs(arriving)) * (leaving * arriving > 0)
    is_rough = (turn < _GENTLE) | (rise > _STEEP * size)
    is_over_crack = leaving - arriving > _STEEP * size
    is_through_wall = (turn < OPPOSED) & ~is_over_crack
    longest = np.where(is_through_wall, _THINNEST, np.where(is_rough, _SHORTEST, _LONGEST))
    return np.greater(size, np.maximum(longest * lengths[span], cracks[span]))
