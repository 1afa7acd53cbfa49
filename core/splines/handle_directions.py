"""The directions that Bézier handles give. Each is judged beside the rounding of float32."""

import numpy as np

from ..estimation.forwards import keep_forwards
from ..estimation.relaxation import Tangents
from ..features.repeats import FLOAT32, is_negligible, rounding_of
from ..vectors import Floats, Mask, angle, norm, reject, unit
from .control_points import ControlPoints

# Handles that differ in direction by more than this make a corner.
CORNER_ANGLE = np.radians(1)
# Within this angle, a handle was meant to lie along its chord.
ALONG_CHORD = 1e-3


def are_polylines(controls: ControlPoints) -> Mask:
    """Curves whose handles all lie along their chords, as those of an SVG polygon do."""
    layout = controls.layout
    u = unit(layout.chords(controls.points))
    handles = controls.ahead, controls.back.take(layout.following, axis=1)
    is_flat = [norm(reject(each, u)) <= ALONG_CHORD * norm(each) for each in handles]
    found: Mask = np.logical_and.reduceat((is_flat[0] & is_flat[1]) | layout.is_end, layout.firsts)
    return found


def flat_loops(controls: ControlPoints) -> Mask:
    """Closed curves of two points with no handle off the line, as automatic handles come out."""
    layout = controls.layout
    flat: Mask = layout.closed & (layout.counts == 2)
    if not flat.any():
        return flat
    ends = np.array([layout.firsts[flat], layout.lasts[flat]])
    chord = controls.points[:, ends[::-1]] - controls.points[:, ends]
    sideways = [
        norm(reject(side[:, ends], unit(chord))) for side in (controls.back, controls.ahead)
    ]
    on_line = np.max(sideways, axis=0) < ALONG_CHORD * norm(chord)
    flat[flat] = (on_line & ~controls.straight[ends]).all(axis=0)
    return flat


def follow_handles(controls: ControlPoints, kink: float | None) -> Tangents:
    """Handles that are out of line by more than `kink` make a corner. With None, none do."""
    layout, before = controls.layout, controls.layout.preceding
    chord, rounding = layout.chords(controls.points), rounding_of(controls.points, FLOAT32)
    start, end, straight = _headings(controls, chord, rounding)

    u, leaving, arriving = unit(chord), unit(start), unit(end)
    flat = np.maximum(norm(leaving - u), norm(arriving - u)) < ALONG_CHORD
    arriving = arriving.take(before, axis=1)
    np.copyto(leaving, arriving, where=layout.is_end)
    np.copyto(arriving, leaving, where=layout.is_start)

    if kink is not None:
        # Rounding turns a short handle noticeably.
        shortest = np.minimum(norm(start), norm(end)[before])
        uncertainty = 2 * rounding / np.where(shortest > 0, shortest, np.inf)
        corners = angle(leaving, arriving) > kink + np.minimum(uncertainty, 10 * CORNER_ANGLE)
        # The ends of a straight segment are held like corners, or HB-LRm would bend it.
        corners |= straight | straight[before]
        # Otherwise a straight side has the last word, and so stays straight.
        guess = (flat | ~flat[before]) * leaving + (flat[before] | ~flat) * arriving
        guess = np.where(layout.is_start | layout.is_end, leaving, guess)
    else:
        corners = np.zeros(layout.size, dtype=bool)
        guess = leaving + arriving
    smooth = keep_forwards(guess, arriving, leaving)
    leaving, arriving = np.where(corners, leaving, smooth), np.where(corners, arriving, smooth)
    return Tangents(leaving, arriving, corners)


def _headings(
    controls: ControlPoints, chord: Floats, rounding: Floats
) -> tuple[Floats, Floats, Mask]:
    """Where the segment after each point heads at its start and its end, and if it is straight."""
    after, gap = controls.layout.following, norm(chord)
    start, end = controls.ahead, -controls.back.take(after, axis=1)
    no_start = is_negligible(norm(start), gap, rounding, FLOAT32)
    no_end = is_negligible(norm(end), gap, rounding[after], FLOAT32)
    # Without its handle, a Bézier segment heads for the other one.
    start, end = np.where(no_start, chord - end, start), np.where(no_end, chord - start, end)
    straight = (controls.straight | (no_start & no_end)) & ~controls.layout.is_end
    start = np.where(straight | is_negligible(norm(start), gap, rounding, FLOAT32), chord, start)
    end = np.where(straight | is_negligible(norm(end), gap, rounding[after], FLOAT32), chord, end)
    return start, end, straight
