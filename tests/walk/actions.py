"""What a user can do. Each action takes the step's dice, and an object if it needs one."""

import importlib
import tempfile
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import bpy
import extension
import numpy as np

from support.scene import add_hook

from . import scenery
from .choices import choices_in, options_of, run, settings_of, some_options
from .scenery import (
    EDITED,
    MOVED,
    SOURCES,
    holder_of,
    is_small,
    is_source,
    link_of,
    points_in,
    select,
)

ops = bpy.ops
_FRAMES = range(1, 9)
_DETAIL = ("output", "detail", "levels", "tolerance", "count", "spacing")
# By an object's type: the operators of its Edit Mode, and those among them that edit.
_EDITS = {
    "CURVE": "curve: subdivide delete duplicate extrude split cyclic_toggle switch_direction "
    "handle_type_set spline_type_set",
    "MESH": "mesh: subdivide delete duplicate extrude_verts_indiv edge_face_add merge",
    "CURVES": "curves: subdivide delete duplicate extrude cyclic_toggle switch_direction "
    "curve_type_set",
    "GREASEPENCIL": "grease_pencil: stroke_subdivide delete duplicate cyclical_set "
    "stroke_switch_direction",
}


def add_source(dice, _):
    kind = dice.pick(list(SOURCES))
    SOURCES[kind](dice).name = kind


def refine(dice, obj):
    select(obj)
    options = some_options(dice, ops.hermite.refine, (*_DETAIL, "stand_in", "tangents", "kind"))
    run(ops.hermite.refine, **dice.told({"live": True} | options))


def refine_from_the_panel(dice, obj):
    choose_job(dice, obj)
    _press_refine(settings_of(bpy.context.scene.hermite) | {"levels": 2})


def try_another(dice, result):
    select(result)
    _press_refine(settings_of(result.hermite) | {"keep_results": True})


def _press_refine(settings):
    """Without a window Blender does not invoke an operator, so this does what that would."""
    known = ops.hermite.refine.get_rna_type().properties
    settings = settings | {"hold_source": True, "or_whole": True}
    run(ops.hermite.refine, **{name: each for name, each in settings.items() if name in known})


def refine_a_part(dice, obj):
    with _some_points_selected(dice, obj):
        run(ops.hermite.refine, live=True, levels=2, **dice.pick([{}, {"output": "MESH"}]))


def connect(dice, obj):
    others = sorted(set(bpy.context.scene.objects.keys()) - {obj.name})
    other = bpy.data.objects[dice.pick(others)] if others else scenery.add_empty()
    select(obj, other)
    run(
        ops.hermite.connect,
        **dice.told(some_options(dice, ops.hermite.connect, ["job", "levels"], 0.05)),
    )


def change_setting(dice, result):
    options = options_of(ops.hermite.refine)
    name = dice.pick(
        [*_DETAIL, "live", "stand_in", *(n for n in options if hasattr(result.hermite, n))]
    )
    values = options[name]
    if name == "output":  # The panel offers only those that the object can hold.
        values = [each for each in values if (each == "MESH") == (result.type == "MESH")]
    setattr(result.hermite, name, dice.pick(values))


def lay_on_surface(dice, result):
    ground = bpy.context.scene.objects.get("Ground") or scenery.add_ground()
    is_usable = not scenery.depends_on(ground, result)
    is_on = is_usable and dice.pick(["on", "on", "off"]) == "on"
    result.hermite.surface = ground if is_on else None


def choose_job(dice, obj):
    select(obj)
    run(ops.hermite.choose_job, job=dice.pick(choices_in(ops.hermite.choose_job, "job")))


def update(dice, result):
    select(result)
    if not run(ops.hermite.update, overwrite=True):
        result.data.pop(EDITED, None)


def detach(dice, result):
    select(result)
    run(ops.hermite.detach)


def press_button(dice, obj):
    select(obj)
    buttons = {"select_source", "select_problems", "edit_points", "toggle_points"}
    run(getattr(ops.hermite, dice.pick(sorted(buttons.intersection(dir(ops.hermite))))))
    for edited in filter(link_of, bpy.context.objects_in_mode):
        edited.data[EDITED] = True


def look_at_the_panel(dice, obj):
    if bpy.context.mode == "OBJECT":
        select(obj)
    snapshot, status = (
        importlib.import_module(f"{extension.MODULE}.hermite_addon.ui.{name}")
        for name in ("snapshot", "status")
    )
    shown = status.Status(bpy.context, snapshot.take(bpy.context))
    shown.headline(), shown.figures()


def add_hermite_modifier(dice, obj):
    select(obj)
    run(
        ops.hermite.add_modifier,
        **dice.told(some_options(dice, ops.hermite.add_modifier, ["levels"])),
    )


def use_mesh_tool(dice, obj):
    operator = getattr(ops.hermite, dice.pick(["subdivide", "subdivide", "curve_loops"]))
    with _editing_some_points(dice, obj):
        run(operator, **dice.told(some_options(dice, operator, share=0.5)))


def export_and_import(dice, obj):
    select(obj)
    name = "walk" + dice.pick([".csv", ".tsv", ".dxf", ".svg"])
    path = str(Path(tempfile.gettempdir(), name))
    if run(ops.hermite.export_points, filepath=path, levels=1) or name.endswith(".svg"):
        return
    if sum(map(is_source, bpy.context.scene.objects)) < 3:
        tangents = dice.pick(choices_in(ops.hermite.import_points, "tangents"))
        run(ops.hermite.import_points, filepath=path, tangents=tangents)


def edit(dice, obj):
    if obj.type == "FONT":
        ops.font.delete(type="PREVIOUS_OR_SELECTION")
        ops.font.text_insert(text=dice.pick(["", "I", "c"]))
        return
    module, *names = _EDITS[obj.type].replace(":", "").split()
    operator = getattr(getattr(ops, module), dice.pick([*names]))
    types = operator.idname_py().endswith("type_set") and choices_in(operator, "type")
    with _editing_some_points(dice, obj):
        run(operator, **{"type": dice.pick(types)} if types else {})
        ops.transform.translate(value=dice.told(dice.vector()))


@contextmanager
def _some_points_selected(dice, obj):
    """Afterwards none are, so that a fresh Refine takes the whole."""
    module = getattr(ops, _EDITS[obj.type].partition(":")[0])
    run(
        module.select_all, action="SELECT" if obj.type in ("CURVES", "GREASEPENCIL") else "DESELECT"
    )
    run(module.select_random, seed=dice.randrange(100))
    yield
    run(module.select_all, action="DESELECT")


@contextmanager
def _editing_some_points(dice, obj):
    with _some_points_selected(dice, obj):
        yield
    # Blender overruns its memory if it stores a hooked curve twice after points were renumbered.
    if obj.type == "CURVE" and scenery.is_hooked(obj.data):
        ops.ed.undo_push()
        scenery.set_mode("OBJECT")
        scenery.set_mode("EDIT", obj)


def leave_edit_mode(dice, _):
    scenery.set_mode("OBJECT")


def move_point(dice, obj):
    point, name = dice.choice(points_in(obj))
    getattr(point, name)[:3] = np.add(getattr(point, name)[:3], dice.told(dice.vector()))
    obj.data.update_tag()


def edit_result(dice, result):
    result.data[EDITED] = True
    move_point(dice, result)


def transform(dice, obj):
    name = dice.pick(["location", "rotation_euler", "scale"])
    scales = [(2, 2, 2), (0.5, 1, 1.5), (-1, 1, 1), (1, 1, 1)]
    setattr(obj, name, dice.told(dice.choice(scales) if name == "scale" else dice.vector()))
    if link_of(obj) and not (obj.hermite.source and holder_of(obj.hermite.source) == obj):
        obj[MOVED] = True


def apply_transform(dice, obj):
    select(obj)
    run(ops.object.transform_apply)


def _animate(owner, name, index, values):
    for frame, value in zip((_FRAMES[0], _FRAMES[-1]), values, strict=True):
        if index < 0:
            setattr(owner, name, value)
        else:
            getattr(owner, name)[index] = value
        owner.keyframe_insert(name, index=index, frame=frame)
    bpy.context.scene.frame_set(bpy.context.scene.frame_current)


def key_transform(dice, obj):
    _animate(obj, dice.pick(["location", "rotation_euler", "scale"]), dice.randrange(3), (1, 2))


def key_point(dice, obj):
    point, name = dice.choice(points_in(obj))
    _animate(point, name, dice.randrange(3), (0, 2))


def add_shape_key(dice, obj):
    if not obj.data.shape_keys:
        obj.shape_key_add()
    key = obj.shape_key_add(from_mix=False)
    dice.choice(key.data).co.z += 1
    key.value = 0.5
    if dice.pick(["still", "keyed"]) == "keyed":
        _animate(key, "value", -1, (0, 1))


def hook(dice, obj):
    add_hook(obj, empty := scenery.add_empty(), 0, 1, 2)
    if dice.pick(["still", "keyed"]) == "keyed":
        _animate(empty, "location", 2, (0, 1))


def add_modifier(dice, obj):
    modifier = obj.modifiers.new("Modifier", dice.pick(["MIRROR", "ARRAY", "WAVE", "SMOOTH"]))
    if modifier and obj.type == "CURVE":
        modifier.use_apply_on_spline = dice.pick([False, True])


def remove_modifier(dice, obj):
    obj.modifiers.remove(dice.choice(obj.modifiers))


def change_look(dice, obj):
    name, values = dice.choice(
        [("bevel_depth", (0, 0.1)), ("extrude", (0, 0.1)), ("dimensions", ("2D", "3D"))]
    )
    setattr(obj.data, dice.told(name), dice.pick(values))


def attach(dice, obj):
    others = [each for each in bpy.context.scene.objects if not scenery.depends_on(each, obj)]
    other = dice.choice([*sorted(others, key=lambda each: each.name), None]) or scenery.add_empty()
    kinds = ["PARENT", "COPY_LOCATION", *["FOLLOW_PATH"] * (other.type == "CURVE")]
    dice.told(other.name)
    if (kind := dice.pick(kinds)) == "PARENT":
        obj.parent = other
    else:
        obj.constraints.new(kind).target = other


def hide(dice, obj):
    if dice.pick(["eye", "monitor"]) == "eye":
        obj.hide_set(True)
    else:
        obj.hide_viewport = True


def duplicate(dice, obj):
    link = link_of(obj)
    is_pair = (
        link
        and link.source in bpy.context.scene.objects[:]
        and dice.pick(["alone", "pair"]) == "pair"
    )
    select(obj, *[link.source] if is_pair else [])
    ops.object.duplicate(**dice.pick([{}, {"linked": True}]))


def delete(dice, obj):
    if dice.pick(["in the viewport", "from the file"]) == "from the file":
        bpy.data.objects.remove(obj)
    else:
        select(obj)
        ops.object.delete()


def change_frame(dice, _):
    bpy.context.scene.frame_set(dice.pick(_FRAMES))


def undo(dice, _):
    for _ in range(dice.pick([1, 1, 3])):
        run(ops.ed.undo)


def redo(dice, _):
    run(ops.ed.undo)
    run(ops.ed.redo)


def save_and_reopen(dice, _):
    path = str(Path(tempfile.gettempdir(), "walk.blend"))
    ops.wm.save_as_mainfile(filepath=path)
    ops.wm.open_mainfile(filepath=path)


def edit_without_the_add_on(dice, obj):
    ops.preferences.addon_disable(module=extension.MODULE)
    move_point(dice, obj)
    bpy.context.view_layer.update()
    ops.preferences.addon_enable(module=extension.MODULE)


def _of_type(*types):
    return lambda obj: is_source(obj) and obj.type in types


def _has_points(*types):
    return lambda obj: _of_type(*types)(obj) and is_small(obj) and points_in(obj)


def _is_refinable(obj):
    return (is_source(obj) or link_of(obj)) and is_small(obj) and len(scenery.results()) < 3


def _is_own(obj):
    return not link_of(obj)


def _is_any(obj):
    return True


@dataclass(frozen=True)
class Action:
    do: Callable
    weight: float
    takes: Callable | None = None  # whether it can be done to an object
    mode: str | None = "OBJECT"  # what it switches to first
    keeps_sources: bool = False  # Otherwise only the handlers are held to that.

    def targets(self):
        """The names of the objects that it can be done to."""
        objects = bpy.context.scene.objects
        if self.do is add_source and sum(map(is_source, objects)) >= 2:
            return []
        if self.takes is None:
            return [None] if objects or self.do is add_source else []
        return sorted(obj.name for obj in objects if self.takes(obj))


ACTIONS = [
    Action(add_source, 4),
    Action(refine, 8, _is_refinable, keeps_sources=True),
    Action(
        refine,
        20,
        lambda obj: is_source(obj) and is_small(obj) and not scenery.results(),
        keeps_sources=True,
    ),
    Action(refine_from_the_panel, 5, _is_refinable, keeps_sources=True),
    Action(try_another, 2, lambda obj: link_of(obj) and len(scenery.results()) < 3, "OBJECT", True),
    Action(refine_a_part, 1, lambda o: _has_points(*_EDITS)(o) and _is_refinable(o), "EDIT", True),
    Action(
        connect,
        2,
        lambda obj: "connect" in dir(ops.hermite) and len(scenery.results()) < 3,
        keeps_sources=True,
    ),
    Action(change_setting, 12, link_of, None, keeps_sources=True),
    Action(lay_on_surface, 2, lambda obj: hasattr(link_of(obj), "surface"), keeps_sources=True),
    Action(choose_job, 2, link_of, keeps_sources=True),
    Action(update, 1, link_of, keeps_sources=True),
    Action(detach, 1, link_of, keeps_sources=True),
    Action(press_button, 1, _is_any),
    Action(look_at_the_panel, 3, _is_any, None, keeps_sources=True),
    Action(add_hermite_modifier, 0.5, _has_points("CURVE", "CURVES")),
    Action(use_mesh_tool, 2, _has_points("CURVE", "MESH"), "EDIT"),
    Action(export_and_import, 1, lambda obj: obj.type != "EMPTY", keeps_sources=True),
    Action(edit, 8, lambda obj: is_source(obj) and is_small(obj), "EDIT"),
    Action(leave_edit_mode, 4, lambda obj: obj.mode == "EDIT", None),
    Action(move_point, 3, _has_points(*_EDITS)),
    Action(edit_result, 0.5, lambda obj: link_of(obj) and points_in(obj)),
    Action(transform, 6, _is_any),
    Action(apply_transform, 1, is_source),
    Action(key_transform, 2, _is_own),
    Action(key_point, 2, _has_points("CURVE", "MESH")),
    Action(add_shape_key, 2, _has_points("CURVE", "MESH")),
    Action(hook, 2, _has_points("CURVE", "MESH")),
    Action(
        add_modifier,
        2,
        lambda obj: (
            _of_type("CURVE", "FONT", "MESH")(obj) and is_small(obj) and len(obj.modifiers) < 2
        ),
    ),
    Action(remove_modifier, 1, lambda obj: is_source(obj) and obj.modifiers),
    Action(change_look, 2, _of_type("CURVE", "FONT")),
    Action(attach, 2, is_source),
    Action(hide, 1, _is_any),
    Action(duplicate, 2, lambda obj: len(scenery.results()) < 4),
    Action(delete, 3, _is_any),
    Action(change_frame, 6, mode=None),
    Action(undo, 3, mode=None),
    Action(redo, 1, mode=None),
    Action(save_and_reopen, 1.5, mode=None),
    Action(edit_without_the_add_on, 0.5, _has_points(*_EDITS)),
]
