"""The two places that Connect joins, from what is selected."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import bmesh
import numpy as np
from bpy.types import Context, Depsgraph
from mathutils import Vector

from ....core import HermiteError
from ....core.internal import Rules, interpret
from ... import sources
from ...results.link import index
from ...settings import Settings
from .waypoints import Anchor

_WANTED = {"OBJECT": "objects", "EDIT_MESH": "faces", "EDIT_CURVE": "curve ends"}
_CANCELLED_OUT = 1e-4  # the share of a patch's area that is left of its normals' sum


def why_not_two(context: Context) -> str | None:
    """As far as can be told without reading any points."""
    if context.mode not in _WANTED:
        return "select two objects, or in Edit Mode two faces or curve ends"
    if context.mode == "OBJECT" and len(context.selected_objects or ()) != 2:
        return "select two objects"
    return None


def selected_pair(context: Any) -> tuple[Anchor, Anchor]:
    """The active object's comes last."""
    depsgraph = context.evaluated_depsgraph_get()
    objects = context.selected_objects if context.mode == "OBJECT" else context.objects_in_mode
    objects = sorted(objects, key=lambda obj: obj == context.active_object)
    if context.mode == "OBJECT":
        choices = [_curve_ends(obj, depsgraph) or [_origin(obj)] for obj in objects]
        pair = min(product(*choices), key=lambda two: (two[0].point - two[1].point).length)
    elif context.mode == "EDIT_MESH":
        pair = tuple(_selected_faces(objects))
    else:
        pair = tuple(end for obj in objects for end in _selected_ends(obj, depsgraph))
    if len(pair) != 2:
        raise HermiteError(f"select two {_WANTED[context.mode]}, not {len(pair)}")
    one, other = pair
    if one.point == other.point:
        raise HermiteError(f"the two {_WANTED[context.mode]} are in the same place")
    return one, other


def _in_world(obj: Any, point: Any, direction: Any, is_normal: bool = False) -> Anchor:
    world = obj.matrix_world
    if not (np.isfinite(world).all() and world.determinant()):
        raise HermiteError(f'"{obj.name}" has no direction, since its scale is 0 or not finite')
    turn = world.to_3x3().inverted().transposed() if is_normal else world.to_3x3()
    return Anchor(world @ Vector(point), (turn @ Vector(direction)).normalized(), obj)


def _origin(obj: Any) -> Anchor:
    return _in_world(obj, (0, 0, 0), (0, 0, 1))


def _curve_ends(obj: Any, depsgraph: Depsgraph) -> list[Anchor]:
    return list(_ends_by_spline(obj, depsgraph).values()) if obj.type == "CURVE" else []


def _ends_by_spline(obj: Any, depsgraph: Depsgraph) -> dict[tuple[int, bool], Anchor]:
    """As Blender shows them, by the number of the spline and whether it is its last end."""
    if not obj.data.splines:
        return {}
    shown = sources.read_source(obj, depsgraph).selection(None, Settings(tangents="DRAWN"))
    shown.require_finite()
    # With a corner at every point, a poly spline ends along its chord.
    read = interpret(shown.controls, Rules(corner_angle=0.0))
    if read is None:
        return {}
    bundle, layout = read.bundle, read.bundle.layout
    ends = {}
    for first, last in zip(
        layout.firsts[~layout.closed], layout.lasts[~layout.closed], strict=True
    ):
        spline = int(shown.controls.layout.curve[read.origin[first]])
        ends[spline, False] = _in_world(obj, bundle.points[:, first], -bundle.tangents[:, first])
        ends[spline, True] = _in_world(obj, bundle.points[:, last], bundle.tangents[:, last])
    return ends


def _selected_ends(obj: Any, depsgraph: Depsgraph) -> Iterator[Anchor]:
    """Of a source, they stand for the nearest ends of its result, which are what one sees."""
    source = sources.read_source(obj, depsgraph)
    selected = np.split(source.selected, np.cumsum(source.counts)[:-1])
    refined = [end for result in index.results_of(obj) for end in _curve_ends(result, depsgraph)]
    for (spline, is_last), end in _ends_by_spline(obj, depsgraph).items():
        if selected[spline][-1 if is_last else 0]:
            yield min(refined or [end], key=lambda each: (each.point - end.point).length)


def _selected_faces(objects: list[Any]) -> Iterator[Anchor]:
    """Where more than two are selected, those that touch count as one, as the cap of a tube."""
    meshes = {obj: bmesh.from_edit_mesh(obj.data) for obj in objects}
    faces = {obj: [face for face in mesh.faces if face.select] for obj, mesh in meshes.items()}
    are_two = sum(map(len, faces.values())) == 2
    for obj, own in faces.items():
        for patch in [[face] for face in own] if are_two else _patches(own):
            yield _middle_of(obj, patch)


def _patches(selected: list[Any]) -> Iterator[list[Any]]:
    left = set(selected)
    for seed in filter(left.__contains__, selected):
        left.remove(seed)
        patch = [seed]
        for face in patch:
            touching = {other for edge in face.edges for other in edge.link_faces} & left
            left -= touching
            patch += touching
        yield patch


def _middle_of(obj: Any, patch: list[Any]) -> Anchor:
    areas = np.array([face.calc_area() for face in patch])
    normal = areas @ np.array([face.normal for face in patch])
    if not np.linalg.norm(normal) > _CANCELLED_OUT * areas.sum():
        raise HermiteError(f'the faces selected in "{obj.name}" face no one way; select two faces')
    centre = areas @ np.array([face.calc_center_median_weighted() for face in patch]) / areas.sum()
    return _in_world(obj, centre, normal / np.linalg.norm(normal), is_normal=True)
