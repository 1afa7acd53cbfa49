"""Lines and circular arcs with a continuous tangent, within a tolerance of the limit curve.

What is an arc already stays one. The rest becomes biarcs, wherever its samples are.
"""

from dataclasses import replace

import numpy as np

from ..bundle import Bundle
from ..errors import TooManyPointsError
from ..features.precision import format_error
from ..features.repeats import FLOAT32, ROUNDINGS
from ..geometry.biarcs import biarc_error
from ..schemes.blocks import in_blocks
from ..schemes.scheme import Scheme
from ..vectors import Floats, Mask, nearby_origins, norm
from .adaptive import refine_adaptively
from .biarc_fit import fit_biarcs
from .deviation import CUBICS, Measure
from .rounded_arcs import restore_arcs
from .ruler import Ruler, landmarks
from .smoothing import AFFORDABLE
from .thinning_out import Segments
from .tolerance import refine_to_tolerance
from .true_arcs import Joints, find_true_arcs, made_exact

# Of the tolerance. Larger shares take fewer samples on the way, and leave the arcs less room.
_SMOOTHING_SHARE, _RULER_SHARE = 1 / 16, 1 / 32
# What is left allows for the errors between the probes.
_FITTING_SHARE = 0.92
# Attributes keep their course to this share of their range.
_COURSE = 0.01
# A true arc may have drifted by so many roundings. Fewer break up arcs that were transformed, and
# more take short pieces of free curves for arcs.
_DRIFT = 4 * ROUNDINGS


def refine_to_arcs(bundle: Bundle, scheme: Scheme, tolerance: float, max_points: float) -> Bundle:
    if scheme.order == 1:  # HB-LRm makes another curve of other samples.
        bundle = restore_arcs(bundle, _FITTING_SHARE * tolerance)
    origins = nearby_origins(bundle.points, bundle.layout.firsts)
    near, ihb = bundle.shifted(-origins), replace(scheme, order=1)
    rounding = _DRIFT * format_error(bundle.points, bundle.layout)
    _require_room(near, scheme, tolerance, max_points)
    if scheme.order > 1:
        share, room = _SMOOTHING_SHARE * tolerance, max(max_points, AFFORDABLE)
        near = refine_to_tolerance(near, scheme, share, Segments.LIMITS, room)
        tolerance -= 2 * share

    ruler, is_free = _between_true_arcs(near, rounding, ihb, tolerance)
    del near  # The ruler has its own copy, which can be as large as the result.
    pieces = fit_biarcs(ruler, np.flatnonzero(is_free), _FITTING_SHARE * tolerance)
    counts = np.maximum(1, 2 * np.bincount(pieces.span, minlength=len(is_free)))
    if counts.sum() > max_points:
        raise TooManyPointsError(counts.sum(), max_points)
    samples = np.repeat(ruler.flat.samples[:, ruler.starts], counts, axis=1)
    starts = np.flatnonzero(np.repeat(is_free, counts))[::2]
    for block in in_blocks(len(starts)):
        samples[:, starts[block]], samples[:, starts[block] + 1] = pieces[block].biarcs(ruler)
    return ruler.joined(samples, counts).shift(origins)


def _between_true_arcs(
    bundle: Bundle, rounding: Floats, ihb: Scheme, tolerance: float
) -> tuple[Ruler, Mask]:
    """A ruler with a span for each true arc, and which of its spans are left for biarcs."""
    cuts = _attribute_bends(bundle)
    joints = Joints.of(bundle, rounding, cuts)
    bundle, order = bundle.starting_at(np.flatnonzero(~joints.is_passed))
    first, last = find_true_arcs(bundle, joints.reordered(order), tolerance)
    bundle = made_exact(bundle, first, last)
    cuts = cuts[order] | bundle.layout.mask(np.append(first, last)) | landmarks(bundle)
    is_free = ~(bundle.layout.mask(first) | bundle.layout.is_end)[cuts]
    dense, places = refine_adaptively(bundle, ihb, CUBICS, _RULER_SHARE * tolerance)
    return Ruler.of(dense, ihb, dense.layout.mask(places[cuts])), is_free


def _require_room(bundle: Bundle, scheme: Scheme, tolerance: float, max_points: float) -> None:
    """Refuse at once what would take far too many: a biarc's error is cubic in its length."""
    flat = Ruler.of(bundle, replace(scheme, order=1), landmarks(bundle)).flat
    excess = Measure(biarc_error, 3).of_samples(flat) / tolerance
    expected = 2 * np.cbrt(excess[excess > 1]).sum()
    if expected > max_points:
        raise TooManyPointsError(expected, max_points)


def _attribute_bends(bundle: Bundle) -> Mask:
    """The samples without which attributes would lose their course: Douglas and Peucker's."""
    layout, values = bundle.layout, bundle.samples[2 * bundle.dimension :]
    low, high = layout.bounds(values)
    allowed = _COURSE * (high - low) + ROUNDINGS * FLOAT32.epsilon * np.abs(high)
    travelled = np.append(0, np.cumsum(norm(layout.chords(bundle.points))))
    given = landmarks(bundle)
    kept = given.copy()
    while (high > low).any():
        first, stretch = np.flatnonzero(kept), np.cumsum(kept) - 1
        start, stop = first[stretch], np.append(first[1:], layout.size)[stretch]
        share = (travelled[:-1] - travelled[start]) / (travelled[stop] - travelled[start])
        rise = values[:, layout.following[stop - 1]] - values[:, start]
        misses = np.abs(values - values[:, start] - share * rise) / allowed[:, layout.curve]
        excess = np.nan_to_num(misses).max(axis=0)
        worst = (excess > 1) & (excess == np.maximum.reduceat(excess, first)[stretch])
        if not worst.any():
            break
        kept |= worst
    return kept & ~given
