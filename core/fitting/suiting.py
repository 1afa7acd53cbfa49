"""The tolerance that suits a curve: what its size can spare, and what its noise and pixels need.

Each curve is judged by itself, and by most of its points, so that moving one changes little.
"""

import numpy as np

from ..bundle import Bundle
from ..features.polygon import ramp
from ..features.precision import format_error
from ..features.repeats import ROUNDINGS
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, distance_to_segment, dot, norm, reject, unit

# The share of its size that a clean curve gives up. More leaves fewer points, and less detail.
_DETAIL = 0.005
# Beyond this ratio of length to width, the length overstates the size of a curve's details.
_SLENDER = 4
# A straight line counts as this share of its length.
_LEAST_SIZE = 0.1

# In standard deviations. With less, the fit would bend to reach the furthest points.
_NOISES = 4.0
_MEDIAN_OF_NOISE = 0.6745  # of its absolute value, in standard deviations
# A zigzag passes for more noise than it is, but has no outliers to make room for. For Gaussian
# noise, this many times the offset that this share of the points stay within is `_NOISES` too.
_ZIGZAGS, _MOST_POINTS = 2.0, 0.9
# The turns of a few points are a shape. Between these counts they come to count as noise.
_POINTS_FOR_NOISE = 16, 40
# Noise takes back about seven turns in ten, and a letter or a road fewer than four. Between these
# shares, turns come to count as noise.
_WAVERING, _NO_TURN = (0.35, 0.5), 1e-3
# Between these shares of the length, a tolerance for noise fades out: such turns are a shape.
_NOISE_OR_SHAPE = 0.04, 0.1
_TIED = 1e-9  # Points that are level along the curve count as this share apart.

# In pixels. The corners of a staircase are up to 0.71 from its curve, and the fit needs room.
_PIXELS = 1.1
# The pixel is sought among these fractions of a short step, since a quick hand skips pixels.
_SHORT_STEP, _FRACTIONS = 0.15, (1, 2, 3)
# A step is whole within this share of a pixel. Between these shares of whole steps there is a grid.
_WHOLE, _SHARES_ON_GRID = 0.05, (0.6, 0.85)
# A drawing may be on a grid too. Pixels show in many short steps, of which some are stairs: they
# turn at both ends. Lower counts clean shorter strokes, and mistake more drawings for them.
_SHORT_STEPS, _STAIRS = (6, 14), (0, 3)
_SHORT = 3.7  # in pixels, as far as three along and two across


def suited_tolerances(bundle: Bundle) -> Floats:
    """A tolerance for each curve, for points that Blender stores."""
    layout, points = bundle.layout, bundle.points
    chords = layout.chords(points)
    lengths, widths = _extents(points, chords, layout)
    sizes = lengths * np.sqrt(_SLENDER * widths / lengths).clip(_LEAST_SIZE, 1)
    rounding = ROUNDINGS * format_error(points, layout)
    noise = _for_noise(points, chords, layout, lengths)
    pixels = _PIXELS * _pixels(chords, layout, rounding)
    tolerances: Floats = np.max([_DETAIL * sizes, noise, pixels, rounding], axis=0)
    return tolerances


def _extents(points: Floats, chords: Floats, layout: Layout) -> tuple[Floats, Floats]:
    """About the length and the width of each curve's box, however that is turned."""
    gaps = norm(chords)
    weights = gaps / np.add.reduceat(gaps, layout.firsts)[layout.curve]
    middles = points + chords / 2
    middles -= np.add.reduceat(weights * middles, layout.firsts, axis=1)[:, layout.curve]
    # Points spread evenly over a length have a twelfth of its square as their variance.
    moments = 12 * middles[:, None] * middles + chords[:, None] * chords
    squares = np.linalg.eigvalsh(np.add.reduceat(weights * moments, layout.firsts, axis=2).T)
    widths, lengths = np.sqrt(np.abs(squares[:, -2:])).T
    return lengths, widths


def _for_noise(points: Floats, chords: Floats, layout: Layout, lengths: Floats) -> Floats:
    """The tolerance that clears each curve's noise, in so far as that cannot be a shape."""
    needed = np.minimum(_NOISES * _noise(points, layout), _ZIGZAGS * _zigzag(chords, layout))
    evidence = ramp(layout.counts.astype(float), *_POINTS_FOR_NOISE)
    evidence *= ramp(_wavering(chords, layout), *_WAVERING)
    evidence *= 1 - ramp(needed / lengths, *_NOISE_OR_SHAPE)
    return needed * evidence


def _wavering(chords: Floats, layout: Layout) -> Floats:
    """The share of each curve's turns that the next one takes back."""
    bends = _bends(chords, layout)
    turns = np.flatnonzero(norm(bends) > _NO_TURN)
    bends, curve = bends[:, turns], layout.curve[turns]
    is_taken_back = (dot(bends[:, 1:], bends[:, :-1]) < 0) & (curve[1:] == curve[:-1])
    counts = layout.count_in_curves(turns).clip(1)
    shares: Floats = layout.count_in_curves(turns[1:][is_taken_back]) / counts
    return shares


def _noise(points: Floats, layout: Layout) -> Floats:
    """The standard deviation of each curve's noise, from how far five points miss a cubic."""
    before, after = layout.preceding, layout.following
    five = np.array([before[before], before, np.arange(layout.size), after, after[after]])
    offsets = points[:, five] - points[:, None]
    forwards = unit(offsets[:, -1] - offsets[:, 0])[:, None]
    along, across = dot(offsets, forwards), reject(offsets, forwards)
    along /= np.abs(along).max(axis=0).clip(1e-300)
    # The weights of a divided difference. Scaled to a unit vector, they keep the size of noise.
    apart = along[:, None] - along
    ties = np.eye(5) + _TIED * np.subtract.outer(range(5), range(5))
    weights = unit(1 / np.where(np.abs(apart) > _TIED, apart, ties[..., None]).prod(axis=1))
    misses = norm((weights * across).sum(axis=1))
    return _quantiles(misses, layout.curve, len(layout), 0.5) / _MEDIAN_OF_NOISE


def _zigzag(chords: Floats, layout: Layout) -> Floats:
    """How far most points of each curve are at most from the segment between their neighbours."""
    behind = chords[:, layout.preceding] * ~layout.is_start
    offsets = distance_to_segment(behind, behind + chords)
    return _quantiles(offsets, layout.curve, len(layout), _MOST_POINTS)


def _pixels(chords: Floats, layout: Layout, rounding: Floats) -> Floats:
    """The pixel of each curve that is a staircase on a grid along the axes, and else zero."""
    axis, pair = np.nonzero(np.abs(chords) > rounding[layout.curve])
    steps, curve, curves = np.abs(chords[axis, pair]), layout.curve[pair], len(layout)
    short = _quantiles(steps, curve, curves, _SHORT_STEP)
    gaps, turns = norm(chords), norm(_bends(chords, layout)) > _NO_TURN
    is_stair = (turns & turns[layout.following])[pair]

    def totals(flags: Mask) -> Floats:
        return np.bincount(curve, flags, curves).astype(float)

    found = np.zeros(curves)
    for fraction in _FRACTIONS:
        pixels = short / fraction
        counts = steps / pixels[curve]
        is_whole = (np.abs(counts - np.rint(counts)) < _WHOLE) & (counts > 0.5)
        on_grid = totals(is_whole) / np.bincount(curve, None, curves).clip(1)
        is_short = is_whole & (gaps[pair] < _SHORT * pixels[curve])
        evidence = ramp(on_grid, *_SHARES_ON_GRID)
        evidence *= ramp(totals(is_short), *_SHORT_STEPS)
        evidence *= ramp(totals(is_short & is_stair), *_STAIRS)
        found = np.maximum(found, evidence * pixels)
    # An outline through the middles of pixels' sides is on a grid of halves, but steps diagonally.
    return np.clip(_quantiles(gaps, layout.curve, curves, _SHORT_STEP), found, 2**0.5 * found)


def _bends(chords: Floats, layout: Layout) -> Floats:
    """The change of direction at each point."""
    directions = unit(chords)
    bends: Floats = (directions - directions[:, layout.preceding]) * ~layout.is_end
    return bends


def _quantiles(values: Floats, curve: Indices, curves: int, share: float) -> Floats:
    """For each curve, the value that this share of its values are below."""
    counts = np.bincount(curve, minlength=curves)
    places = np.cumsum(counts) - counts + (share * counts).astype(np.intp)
    quantiles: Floats = np.append(values[np.lexsort((values, curve))], 0.0)[places]
    return quantiles
