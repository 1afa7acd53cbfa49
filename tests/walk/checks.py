"""What must hold after every step. A fault's text starts with its kind, up to a colon."""

import pickle
from contextlib import contextmanager

import bmesh
import bpy
import numpy as np
from bpy.app import handlers

from .choices import run, settings_of
from .scenery import EDITED, MOVED, depends_on, holder_of, is_source, link_of, points_in, results

# Blender only prints what goes wrong in a handler, a property's callback or a driver.
_BAD_SIGNS = ("Traceback", "RuntimeWarning", "Dependency cycle", "Error in PyDriver", "ERROR")
_ROUNDING = 1e-3  # A result is not made again for a change of scale below 1e-5.
_IMPORTED = {"hermite_origin", "hermite_origin_degrees", "hermite_drawing_scale"}  # by no result
_POINT_VALUES = ("co", "handle_left", "handle_right", "radius", "tilt")
_HANDLERS = (
    "depsgraph_update_pre",
    "depsgraph_update_post",
    "frame_change_post",
    "load_post",
    "undo_post",
    "redo_post",
)


class FaultError(Exception):
    pass


def nothing_went_wrong(printed):
    for sign in _BAD_SIGNS:
        if sign in printed:
            raise FaultError(f"Blender printed {sign}:\n{printed}")


@contextmanager
def sources_kept():
    before = _sources()
    yield
    _require_unchanged(before)


@contextmanager
def watching_handlers():
    """Put the add-on's handlers between two that compare the sources."""
    under_way = []

    @handlers.persistent
    def first(*_):
        under_way.append(_sources())

    @handlers.persistent
    def last(*_):
        _require_unchanged(under_way.pop())

    lists = [getattr(handlers, name) for name in _HANDLERS]
    for listeners in lists:
        listeners[:] = [first, *listeners, last]
    try:
        yield
    finally:
        for listeners in lists:
            listeners[:] = [each for each in listeners if each not in (first, last)]


def _require_unchanged(before):
    for name, now in _sources().items():
        for aspect, old in before.get(name, {}).items():
            new = now.get(aspect, old)
            # Blender can leave a NaN in a shape key, which differs even from itself.
            if new != old and repr(new) != repr(old):
                raise FaultError(f"A source has changed: {name}, {aspect}\n{old}\n{now[aspect]}")


def _sources():
    return {
        obj.name: {
            "shape": _shape_of(obj),
            **({} if holder_of(obj) else {"transform": [row[:] for row in obj.matrix_basis]}),
            "modifiers": [
                (each.name, *getattr(each, "vertex_indices", ())) for each in obj.modifiers
            ],
            "bevel": getattr(obj.data, "bevel_depth", None),
            "shape keys": [
                [point.co[:] for point in key.data]
                for key in getattr(getattr(obj.data, "shape_keys", None), "key_blocks", ())
            ],
        }
        for obj in bpy.data.objects
        if is_source(obj)
    }


def _shape_of(obj):
    """How the stored points are connected, and all their numbers."""
    data = obj.data
    if obj.type == "FONT":
        return data.body, []
    if obj.type == "MESH" and data.is_editmode:
        mesh = bmesh.from_edit_mesh(data)
        return (len(mesh.edges), len(mesh.faces)), [x for each in mesh.verts for x in each.co]
    if obj.type != "CURVE":
        numbers = [x for point, name in points_in(obj) for x in getattr(point, name)]
        return [edge.vertices[:] for edge in getattr(data, "edges", ())], numbers
    structure, numbers = [], []
    for spline in data.splines:
        points = spline.bezier_points or spline.points
        structure.append((spline.type, spline.use_cyclic_u, len(points)))
        for name in _POINT_VALUES if spline.bezier_points else ("co", "radius", "tilt"):
            values = np.zeros(len(points) * np.size(getattr(points[0], name)), np.float32)
            points.foreach_get(name, values)
            numbers += values.tolist()
    return structure, numbers


def nothing_is_left_behind():
    """A source without results is as the user left it."""
    refined = {result.hermite.source for result in results()}
    for obj in bpy.context.scene.objects:
        if obj in refined or link_of(obj):
            continue
        names = {*obj.keys(), *obj.constraints.keys()} - _IMPORTED
        traces = [name for name in names if name.startswith(("hermite_", "Hermite"))]
        if traces or obj.hide_render or obj.display_type == "WIRE":
            raise FaultError(f"Something is left behind: on {obj.name}, {traces}")


def live_results_are_current(verified):
    """Refining is most of a walk's cost, so this skips the cases that are `verified` already."""
    # All are read first, since a fresh Refine has the handlers run once more.
    seen = {obj: _appearance(obj) for obj in bpy.context.scene.objects}
    cases = {obj: _case(obj, seen) for obj in results() if _should_follow(obj)}
    for result, case in cases.items():
        if case not in verified:
            _compare_with_fresh(result, seen[result])
            verified.add(case)


def _case(result, appearances):
    """The result, its settings, and all that it depends on."""
    link, inputs = result.hermite, [obj for obj in appearances if depends_on(result, obj)]
    frame = link.source.type == "GREASEPENCIL" and bpy.context.scene.frame_current
    described = [(appearances[obj], obj.mode, obj.modifiers.keys()) for obj in inputs]
    return hash(pickle.dumps((settings_of(link), link.problem, frame, described)))


def _compare_with_fresh(result, appearance):
    problem = result.hermite.problem
    with _fresh_refine(result.hermite) as (fresh, refusal):
        if fresh and fresh.hermite.part:  # Some points are selected in Edit Mode.
            return
        expected = fresh and _appearance(fresh)
    if refusal and (problem or not appearance["points"].size):
        return
    if refusal or problem:
        raise FaultError(f"Only one refuses: {result.name} says {problem!r}, Refine {refusal!r}")
    aspects = ["structure", "points"]
    if MOVED not in result and not result.hide_viewport:  # Otherwise it is not evaluated.
        aspects += ["place", *["look"] * result.hermite.stand_in]
    for aspect in aspects:
        if difference := _difference(appearance[aspect], expected[aspect]):
            raise FaultError(f"A live result has the wrong {aspect}: {result.name}, {difference}")


def _should_follow(result):
    link = result.hermite
    surfaces = [link.surface] if getattr(link, "surface_name", "") else []
    has_inputs = {link.source, *surfaces} <= set(bpy.context.scene.objects)
    return link.live and has_inputs and not link.part and EDITED not in result.data


def _appearance(obj):
    structure, points = _shape_of(obj)
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = shown.to_mesh() if obj.type in ("CURVE", "FONT", "MESH") else None
    look = np.zeros(3 * len(mesh.vertices) if mesh else 0, np.float32)
    if mesh:
        mesh.vertices.foreach_get("co", look)
        shown.to_mesh_clear()
    place = np.array(shown.matrix_world)
    return {"structure": structure, "points": np.array(points), "place": place, "look": look}


def _difference(found, expected):
    if not isinstance(found, np.ndarray):
        return found != expected and f"{found!s:.200} for a fresh Refine's {expected!s:.200}"
    if found.size != expected.size:
        return f"{found.size} numbers for a fresh Refine's {expected.size}"
    distance = np.abs(found - expected).max(initial=0)
    return not distance <= _ROUNDING and f"{distance:.3g} from a fresh Refine"


@contextmanager
def _fresh_refine(link):
    """Another result with the same settings, or why there is none. It leaves no trace."""
    context, source = bpy.context, link.source
    objects, active, selected = set(bpy.data.objects), context.object, context.selected_objects
    with sources_kept():
        with context.temp_override(selected_objects=[source], objects_in_mode=[source]):
            refusal = run(bpy.ops.hermite.refine, or_whole=True, **settings_of(link))
        (fresh,) = set(bpy.data.objects) - objects or [None]
        yield fresh, refusal
        if fresh:
            bpy.data.batch_remove([fresh, fresh.data])
        for obj in selected:
            obj.select_set(True)
        context.view_layer.objects.active = active
        context.view_layer.update()
