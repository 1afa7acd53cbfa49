"""The curves among ezdxf's entities, each as a polyline with bulges or as a NURBS."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import HermiteError
from ...vectors import Floats

MAX_PIECES = 2_000_000  # Blocks multiply pieces, so the size of a file is no limit.
_MAX_DEPTH = 64
# An arc that turns further is given as quarters, since its chord says too little about it.
LONGEST_ARC = math.radians(331)
_IN_PLACE = np.eye(4)
_SPLINE_FRAME = 16  # The flag of a vertex that steers a polyline, and does not lie on it.


class Bulged(NamedTuple):
    vertices: Sequence[Sequence[float]]  # x, y, z and the bulge on the way to the next
    closed: bool
    axes: Floats = _IN_PLACE  # (4, 4), to the right of a row of coordinates


class Spline(NamedTuple):
    controls: Floats  # (n, 4): x, y, z and the weight
    knots: Floats
    axes: Floats = _IN_PLACE


class Entity(NamedTuple):
    shape: Bulged | Spline
    layer: str


def curves_in(space: Any, others: Counter[str]) -> list[Entity]:
    """With all blocks put in their places. What is no curve is counted in `others`."""
    if (count := _count_pieces(space, {})) > MAX_PIECES:
        raise HermiteError(f"{count:,} pieces is more than the limit of {MAX_PIECES:,}")
    return [*_walk(space, _IN_PLACE, "0", others)]


def _count_pieces(entities: Iterable[Any], of_blocks: dict[str, int], depth: int = 0) -> int:
    """Without unpacking the blocks, which may multiply them beyond any memory."""
    if depth > _MAX_DEPTH:
        raise HermiteError(f"a block holds itself, or is nested over {_MAX_DEPTH} levels deep")
    count = 0
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            if (name := entity.dxf.name) not in of_blocks:
                of_blocks[name] = _count_pieces(entity.block() or (), of_blocks, depth + 1)
            count += entity.mcount * max(1, of_blocks[name])
        elif kind in ("SPLINE", "HELIX"):
            count += max(1, entity.control_point_count(), entity.fit_point_count())
        else:
            count += max(1, len(entity)) if kind in ("LWPOLYLINE", "POLYLINE") else 1
    return count


def _walk(
    entities: Iterable[Any], matrix: Floats, outer_layer: str, others: Counter[str]
) -> Iterator[Entity]:
    for entity in entities:
        kind = entity.dxftype()
        if kind not in (*_SHAPES, "INSERT"):
            others[kind] += 1
            continue
        # What a block has on layer 0 belongs to the layer that it is inserted on.
        layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
        if entity.dxf.invisible:
            others[f"invisible {kind}"] += 1
        elif kind == "INSERT":
            yield from _inserted(entity, matrix, layer, others)
        elif kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            others["MESH"] += 1
        elif (shape := _SHAPES[kind](entity)) is None:
            others[f"empty {kind}"] += 1
        else:
            yield Entity(shape._replace(axes=shape.axes @ matrix), layer)


def _inserted(insert: Any, matrix: Floats, layer: str, others: Counter[str]) -> Iterator[Entity]:
    others.update(attribute.dxftype() for attribute in insert.attribs)
    if not (block := insert.block()):
        others["INSERT of an empty or external block"] += 1
        return
    for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
        yield from _walk(block, np.array([*copy.matrix44().rows()]) @ matrix, layer, others)


def _line(line: Any) -> Bulged:
    return Bulged([(*line.dxf.start, 0), (*line.dxf.end, 0)], False)


def _circle(circle: Any) -> Bulged | None:
    return _circular(circle, 0, math.tau)


def _arc(arc: Any) -> Bulged | None:
    return _circular(arc, math.radians(arc.dxf.start_angle), math.radians(arc.dxf.end_angle))


def _circular(entity: Any, start: float, end: float) -> Bulged | None:
    plane, radius = entity.ocs(), abs(entity.dxf.radius)
    axes = _axes(plane.ux * radius, plane.uy * radius, plane.uz, plane.to_wcs(entity.dxf.center))
    return _of_unit_circle(start, end, axes)


def _ellipse(ellipse: Any) -> Bulged | None:
    given = ellipse.dxf
    if given.major_axis.is_null:
        return None
    axes = _axes(given.major_axis, ellipse.minor_axis, given.extrusion, given.center)
    return _of_unit_circle(given.start_param, given.end_param, axes)


def _of_unit_circle(start: float, end: float, axes: Floats) -> Bulged | None:
    if start == end:
        return None
    # A full turn is often written with few digits, and so is a little more or less.
    is_full = abs(abs(end - start) - math.tau) < 1e-5
    turn = math.tau if is_full else (end - start) % math.tau
    pieces = 4 if turn > LONGEST_ARC else 1
    angles = [start + turn * step / pieces for step in range(pieces + (not is_full))]
    bulge = math.tan(turn / pieces / 4)
    return Bulged([(math.cos(a), math.sin(a), 0, bulge) for a in angles], is_full, axes)


def _light_polyline(polyline: Any) -> Bulged | None:
    return _in_own_plane(polyline, polyline.get_points("xyb"), polyline.dxf.elevation)


def _polyline(polyline: Any) -> Bulged | None:
    vertices = [each.dxf for each in polyline.vertices if not each.dxf.flags & _SPLINE_FRAME]
    if polyline.is_3d_polyline:
        rows = [(*vertex.location, 0) for vertex in vertices]
        return Bulged(rows, polyline.is_closed) if rows else None
    height = polyline.dxf.elevation.z
    if vertices and not height:  # Some programs give it with the vertices.
        height = vertices[0].location.z
    return _in_own_plane(polyline, [(*v.location.vec2, v.bulge) for v in vertices], height)


def _in_own_plane(polyline: Any, vertices: list[Any], height: float) -> Bulged | None:
    plane, rows = polyline.ocs(), [(x, y, height, bulge) for x, y, bulge in vertices]
    axes = _axes(plane.ux, plane.uy, plane.uz, (0, 0, 0))
    return Bulged(rows, polyline.is_closed, axes) if rows else None


def _spline(spline: Any) -> Spline | None:
    if max(spline.control_point_count(), spline.fit_point_count()) < 2:
        return None
    nurbs = spline.construction_tool()  # It finds the control points for fit points.
    points = np.array([point.xyz for point in nurbs.control_points])
    weights = nurbs.weights() or np.ones(len(points))
    return Spline(np.column_stack([points, weights]), np.array(nurbs.knots()))


def _axes(x: Any, y: Any, z: Any, origin: Any) -> Floats:
    return np.array([(*x, 0), (*y, 0), (*z, 0), (*origin, 1)], dtype=np.float64)


_SHAPES: dict[str, Callable[[Any], Bulged | Spline | None]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
    "HELIX": _spline,
}
