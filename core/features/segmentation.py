"""The fewest arcs that hold the vertices of an outline. Every other chord is a piece by itself.

Taking the longest arc again and again gives the fewest.
"""

import numpy as np

from ..layout import Layout
from ..vectors import Floats, Indices, Mask, mirror, norm
from .arc_reach import reach_of_arcs
from .polygon import Polygon, turn_of

# Three chords prove an arc if they are equal. Unequal ones must be worth more than three.
_FEWEST_CHORDS, _FEWEST_UNEQUAL = 3, 3.05
# The flat of a shaft ends on its circle too. It is this many times as long as the chords around.
_FLAT = 1.5
# A fillet between its tangents needs no fine chords, but three still make only half a circle.
_COARSEST_FILLET = turn_of(61)
# Drawing programs make a quarter circle of one cubic, which is off by 2.7e-4 of the radius.
_OFF_AS_A_CUBIC = 3.2e-4
# Over less of a turn or fewer chords, any curve may be that near to a circle.
_WIDE, _FEWEST_OF_A_CUBIC = np.radians(45), 5


def find_pieces(polygon: Polygon, precision: float, coarsest: float, is_strict: bool) -> Mask:
    """The points at which pieces start or end. An arc turns by at most `coarsest` at a point.

    A closed curve's first point is one of them, and so is each point that is not `inner`. Unless
    the precision `is_strict`, the cubics that stand for a circle count as that circle.
    """
    layout = polygon.layout
    # Closed curves repeat their first point, so that each run is a range.
    order, opened = layout.walk(np.zeros_like(layout.counts), layout.closed), _opened(layout)
    may_pass = _may_be_passed(polygon, precision, coarsest)[order]
    may_pass[opened.firsts] = may_pass[opened.lasts] = False
    points, gaps, turns = polygon.points[:, order], polygon.gap_after[order], polygon.turn[order]

    is_joint = np.ones(opened.size, dtype=bool)
    reach = reach_of_arcs(points, may_pass, turns, precision)
    for first, last in _longest_arcs(reach, gaps, precision):
        is_joint[first + 1 : last] = False
    # Cubics are cut into uneven chords, which tells them from the true arcs of a CAD program.
    is_uneven = may_pass & ~polygon.is_midway(precision)[order]
    if not is_strict and is_uneven.any():
        reach = reach_of_arcs(points, may_pass, turns, precision, _OFF_AS_A_CUBIC)
        _mend_cubic_arcs(is_joint, _longest_arcs(reach, gaps, precision), is_uneven, turns)
    joints = layout.mask(order[is_joint])
    return joints & ~_inside_fillets(polygon, joints, precision, coarsest)


def _mend_cubic_arcs(is_joint: Mask, arcs: list[list[int]], is_uneven: Mask, turns: Floats) -> None:
    for first, last in arcs:
        inside = slice(first + 1, last)
        if last - first < _FEWEST_OF_A_CUBIC or turns[inside].sum() < _WIDE:
            continue
        if is_joint[inside].any() and np.count_nonzero(is_uneven[inside]) >= _FEWEST_CHORDS:
            is_joint[inside], is_joint[[first, last]] = False, True


def abruptness(polygon: Polygon, precision: float) -> Floats:
    """How much the chords or the turns change at each point: the most, where a piece ends."""
    layout, turn = polygon.layout, polygon.turn
    change = abs(turn - (turn[layout.preceding] + turn[layout.following]) / 2)
    change += abs(np.log(polygon.gap_before / polygon.gap_after))
    # Where nothing but noise changes, all points tie, and so a circle keeps its start.
    return np.where(change > 4 * polygon.uncertainty(precision), change + turn, 0)


def _opened(layout: Layout) -> Layout:
    return Layout(layout.counts + layout.closed, np.zeros_like(layout.closed))


def _may_be_passed(polygon: Polygon, precision: float, coarsest: float) -> Mask:
    before, after = polygon.layout.preceding, polygon.layout.following
    gaps, is_even = polygon.gap_after, polygon.is_midway(precision)
    is_flat = (is_even[before] | is_even[after[after]]) & (gaps * polygon.turn > 16 * precision)
    is_flat &= gaps > _FLAT * np.maximum(gaps[before], gaps[after])
    is_gentle = polygon.turn <= coarsest + polygon.uncertainty(precision)
    return polygon.inner & is_gentle & ~is_flat & ~is_flat[before]


def _longest_arcs(reach: Indices, gaps: Floats, precision: float) -> list[list[int]]:
    """The first and the last point of each."""
    starts = np.arange(len(reach))
    lengths, squares = (np.append(0, np.cumsum(each)) for each in (gaps, gaps**2))
    with np.errstate(all="ignore"):  # How many equal chords these are worth:
        worth = (lengths[reach] - lengths[starts]) ** 2 / (squares[reach] - squares[starts])
    three = gaps[np.minimum(starts + np.arange(_FEWEST_CHORDS)[:, None], len(gaps) - 1)]
    are_equal = np.ptp(three, axis=0) <= 2 * precision
    is_proved = (reach - starts >= _FEWEST_CHORDS) & (are_equal | (worth >= _FEWEST_UNEQUAL))

    arcs: list[list[int]] = []
    for first, last in zip(starts[is_proved].tolist(), reach[is_proved].tolist(), strict=True):
        if not arcs or first >= arcs[-1][1]:
            arcs.append([first, last])
    # An arc runs on into the next as far as the precision lets it. From the end, move them back.
    for arc, following in zip(arcs[-2::-1], arcs[:0:-1], strict=True):
        earliest = max(int(np.searchsorted(reach, following[1])), arc[0] + _FEWEST_CHORDS)
        if earliest < arc[1] == following[0]:
            arc[1] = following[0] = earliest + _best_joint(
                gaps[earliest - 1 : arc[1] + 1], precision
            )
    return arcs


def _best_joint(gaps: Floats, precision: float) -> int:
    """Of the points between these chords, where they change their length, or else the middle."""
    changes = abs(np.diff(gaps))
    return int(changes.argmax()) if changes.max() > 2 * precision else len(changes) // 2


def _inside_fillets(polygon: Polygon, joints: Mask, precision: float, coarsest: float) -> Mask:
    """Equal chords too few or too coarse to prove an arc, which a tangent neighbour bears out."""
    layout = polygon.layout
    before, after = layout.preceding, layout.following
    slack = 2 * np.maximum.reduce(polygon.uncertainty(precision)[[before, after]])
    arriving = mirror(polygon.circle_tangents, polygon.after)

    is_inside = joints & joints[before] & joints[after] & polygon.inner & (layout.places > 0)
    is_inside &= polygon.is_midway(precision) & (polygon.turn > 4 * slack)
    is_inside &= polygon.turn <= _COARSEST_FILLET
    runs_on = is_inside[after] & (norm(arriving - polygon.circle_tangents[:, after]) <= slack)
    begins, ends = is_inside & ~(runs_on & is_inside)[before], is_inside & ~runs_on

    comes_in, goes_out = _have_tangent_neighbours(polygon, joints, is_inside | ~joints, slack)
    comes_in, goes_out = comes_in[begins], goes_out[ends]
    is_fine = polygon.turn[begins] <= coarsest
    is_fillet = np.where(is_fine, comes_in | goes_out, comes_in & goes_out)
    found: Mask = is_inside & np.append(is_fillet, False)[np.cumsum(begins) - 1]
    # Two fillets cannot share a chord.
    found &= ~(begins & found[before])
    return found


def _have_tangent_neighbours(
    polygon: Polygon, joints: Mask, on_arcs: Mask, slack: Floats
) -> tuple[Mask, Mask]:
    """Whether a chord or an arc touches each point's circle, at the point before and after."""
    before, after = polygon.layout.preceding, polygon.layout.following
    # The tangents of that circle at those two points.
    leaving = mirror(polygon.circle_tangents, polygon.before)
    arriving = mirror(polygon.circle_tangents, polygon.after)

    def is_tangent(own: Floats, chord: Floats, arc: Floats, joint: Indices, far: Indices) -> Mask:
        is_on_line = joints[far] & (norm(own - chord[:, joint]) <= slack)
        is_on_arc = on_arcs[far] & (norm(own - arc[:, far]) <= slack)
        found: Mask = polygon.inner[joint] & (is_on_line | is_on_arc)
        return found

    return (
        is_tangent(leaving, polygon.before, arriving, before, before[before]),
        is_tangent(arriving, polygon.after, leaving, after, after[after]),
    )
