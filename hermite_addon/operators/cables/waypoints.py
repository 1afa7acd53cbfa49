"""The control points that lead a cable or a pipe from anchor to anchor. All are in the world."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from bpy.types import Object
from mathutils import Vector

from ...settings import Settings
from . import plumbing
from .plumbing import IN_LINE, LEAD

# A cable whose next point is further than this from its direction would make a wide loop. It
# goes round by a point at its side instead, this share of the span away.
_BEHIND, _DETOUR = math.radians(135), 0.3


class Anchor(NamedTuple):
    """A place that the user has chosen."""

    point: Vector
    normal: Vector | None = None  # out of the surface there, if there is one
    owner: Object | None = None  # what it is on
    is_behind: bool = False  # whether it is on the back of the face


class Waypoint(NamedTuple):
    point: Vector
    direction: Vector | None = None  # of travel, if it is given
    follows: Object | None = None


def is_polyline(settings: Settings) -> bool:
    """Whether these settings take points as corners, and have no use for handles."""
    ignores_handles = settings.tangents == "ESTIMATED"
    return bool(settings.corner_radius or settings.kind == "OUTLINE" or ignores_handles)


def through(anchors: Sequence[Anchor], settings: Settings) -> list[Waypoint]:
    """Through two or more anchors: out of the first's surface, over others, into the last's."""
    first, *others, last = anchors
    between = [Waypoint(_resting(anchor, settings)) for anchor in others]
    if between:
        start = _way_out(first, between[0].point, settings)
        end = _way_out(last, between[-1].point, settings)
    else:
        start, end = _ways_between(first, last, settings)
    arrival = [each._replace(direction=each.direction and -each.direction) for each in end[::-1]]
    return _without_idle_corners([*start, *between, *arrival], settings)


def departure(anchors: Sequence[Anchor], settings: Settings) -> Vector:
    """Where the run to one more anchor would start."""
    if len(anchors) > 1:
        return _resting(anchors[-1], settings)
    return _out_by(anchors[0], LEAD * settings.corner_radius)


def _resting(anchor: Anchor, settings: Settings) -> Vector:
    """The middle of a tube that passes over the anchor."""
    return _out_by(anchor, settings.thickness / 2)


def _out_by(anchor: Anchor, distance: float) -> Vector:
    return anchor.point + distance * anchor.normal if anchor.normal else anchor.point


def _ways_between(
    one: Anchor, other: Anchor, settings: Settings
) -> tuple[list[Waypoint], list[Waypoint]]:
    """The `_way_out` of each towards the other."""
    if not (one.normal and other.normal and is_polyline(settings)):
        return _way_out(one, other.point, settings), _way_out(other, one.point, settings)
    radius = _bend_radius(settings, other.point - one.point)
    ways = plumbing.ways_between((one.point, one.normal), (other.point, other.normal), radius)
    return _corners(one, ways[0]), _corners(other, ways[1])


def _way_out(end: Anchor, goal: Vector, settings: Settings) -> list[Waypoint]:
    """From an end along its normal, up to where it can head for the `goal`."""
    if end.normal is None:
        return [Waypoint(end.point, None, end.owner)]
    chord = goal - end.point
    if is_polyline(settings):
        radius = _bend_radius(settings, chord)
        return _corners(end, plumbing.way_out(end.point, end.normal, goal, radius))
    way = [Waypoint(end.point, end.normal, end.owner)]
    if end.normal.angle(chord, 0.0) > _BEHIND:
        beside = end.point + _DETOUR * chord.length * plumbing.side_towards(end.normal, chord)
        way.append(Waypoint(beside, None, end.owner))
    return way


def _corners(end: Anchor, way: list[Vector]) -> list[Waypoint]:
    return [Waypoint(point, None, end.owner) for point in way]


def _bend_radius(settings: Settings, chord: Vector) -> float:
    """What to leave room for, also where the corners stay sharp."""
    return settings.corner_radius or chord.length / (4 * LEAD)


def _without_idle_corners(route: list[Waypoint], settings: Settings) -> list[Waypoint]:
    """A corner that does not turn is only in the way of editing, unless an object may move it."""
    if not is_polyline(settings):
        return route
    kept = route[:1]
    for corner, following in pairwise(route[1:]):
        turn = (corner.point - kept[-1].point).angle(following.point - corner.point, 0.0)
        if corner.follows or turn > IN_LINE:
            kept.append(corner)
    return [*kept, route[-1]]
