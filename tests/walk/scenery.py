"""The objects of a walk: small sources of every kind, and what the walk knows about them."""

import math

import bpy
import numpy as np

from support.scene import activate, add_bezier, add_hair, add_object, add_poly

# Custom properties, since these go along through undo, duplicating and saving.
MOVED = "walk_moved"  # on a result that the user took off its source
EDITED = "walk_edited"  # on the data of a result that the user has edited
_MOST_POINTS = 40  # of a source, to keep the steps cheap


def link_of(obj):
    is_set = hasattr(bpy.types.Object, "hermite") and obj.is_property_set("hermite")
    return obj.hermite if is_set and obj.hermite.version else None


def results():
    return [obj for obj in bpy.context.scene.objects if link_of(obj)]


def is_source(obj):
    """Whether it is the user's own curve, refined or not."""
    return obj.type in ("CURVE", "FONT", "MESH", "CURVES", "GREASEPENCIL") and not link_of(obj)


def holder_of(source):
    """The result that it goes with."""
    constraint = source.constraints.get("Hermite Result")
    return constraint and constraint.target


def is_hooked(data):
    users = (obj for obj in bpy.data.objects if obj.data == data)
    return any(modifier.type == "HOOK" for obj in users for modifier in obj.modifiers)


def is_small(obj):
    return obj.type in ("FONT", "GREASEPENCIL") or len(points_in(obj)) <= _MOST_POINTS


def points_in(obj):
    """The stored points, with the name of their position."""
    if obj.type == "CURVE":
        return [(p, "co") for each in obj.data.splines for p in each.bezier_points or each.points]
    if obj.type == "MESH":
        return [(vertex, "co") for vertex in obj.data.vertices]
    positions = (sheet.attributes.get("position") for sheet in sheets_of(obj))
    return [(point, "vector") for each in positions if each for point in each.data]


def sheets_of(obj):
    """What holds the attributes of hair or Grease Pencil."""
    if obj.type == "GREASEPENCIL":
        return [frame.drawing for layer in obj.data.layers for frame in layer.frames]
    return [obj.data] if obj.type == "CURVES" else []


def depends_on(obj, other):
    inputs = [obj.parent, link_of(obj) and obj.hermite.source]
    inputs += [getattr(link_of(obj), "surface", None)]
    inputs += [each.target for each in obj.constraints if not each.name.startswith("Hermite")]
    inputs += [getattr(modifier, "object", None) for modifier in obj.modifiers]
    return obj == other or any(depends_on(each, other) for each in inputs if each)


def select(*objects):
    for obj in objects:
        obj.hide_viewport = False
        obj.hide_set(False)
    return activate(*objects)


def set_mode(mode, obj=None):
    if obj and obj.mode == mode == "EDIT":
        return
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.ops.ed.undo_push()
    if mode == "EDIT":
        select(obj)
        bpy.ops.object.mode_set(mode="EDIT")
        bpy.ops.ed.undo_push()


def add_empty():
    empty = bpy.data.objects.new("Empty", None)
    bpy.context.collection.objects.link(empty)
    return empty


def add_ground():
    points = [(x, y, -1 - 0.3 * abs(y) / 9) for x in (-9, 9) for y in (-9, 0, 9)]
    mesh = bpy.data.meshes.new("Ground")
    mesh.from_pydata(points, [], [(0, 3, 4, 1), (1, 4, 5, 2)])
    return add_object(mesh, "Ground")


def _points(dice):
    """A sketch, an outline on a grid, or a regular polygon."""
    count = dice.randint(3, 6)
    sketch = [np.add((along, 0, 0), dice.vector(0.7)).round(2).tolist() for along in range(count)]
    stairs = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (2, 1, 0), (1, 1, 0), (1, 2, 0)][:count]
    polygon = [(math.cos(a), math.sin(a), 0) for a in np.arange(2 * count) * math.pi / count]
    return dice.choice([sketch, sketch, sketch[:2], stairs, polygon])


def _splines(dice, add, **options):
    obj = None
    for _ in range(dice.choice([1, 1, 2])):
        obj = add(_points(dice), closed=dice.random() < 0.4, to=obj, **options)
    return obj


def _edges(dice):
    points = _points(dice)
    edges = [(number, number + 1) for number in range(len(points) - 1)]
    if len(points) > 3:
        edges += dice.choice([[], [(len(points) - 1, 0)], [(len(points) - 1, 1)]])
    mesh = bpy.data.meshes.new("Edges")
    mesh.from_pydata(points, edges, [])
    return add_object(mesh)


def _faces(dice):
    bpy.ops.mesh.primitive_cylinder_add(vertices=dice.choice([3, 8]))
    return bpy.context.active_object


def _text(dice):
    text = bpy.data.curves.new("Text", "FONT")
    text.body, text.resolution_u = dice.choice("LDo"), 2
    return add_object(text)


def _hair(dice):
    return add_hair(_points(dice))


def _pencil(dice):
    bpy.ops.object.grease_pencil_add(type="EMPTY")
    layer = bpy.context.active_object.data.layers.new("Strokes")
    for frame in dice.choice([[1], [1, 4], [3, 6]]):
        drawing, points = layer.frames.new(frame).drawing, _points(dice)
        drawing.add_strokes([len(points)])
        drawing.attributes["position"].data.foreach_set("vector", np.ravel(points))
    return bpy.context.active_object


SOURCES = {
    "Bezier": lambda dice: _splines(dice, add_bezier, left=dice.choice(["AUTO", "VECTOR"])),
    "Poly": lambda dice: _splines(dice, add_poly),
    "Nurbs": lambda dice: _splines(dice, add_poly, kind="NURBS"),
    "Edges": _edges,
    "Faces": _faces,
    "Text": _text,
    "Hair": _hair,
}
if bpy.app.version >= (4, 3):
    SOURCES["Pencil"] = _pencil
