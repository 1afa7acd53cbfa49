"""Making and reading Blender objects, point by point and without the add-on."""

import ctypes
import sys

import bpy
import numpy as np

from .geometry import sample_bezier

WAVE = [(0, 0, 0), (1, 1, 0.5), (2.5, 0.5, 0), (3, -1, 1), (5, 0, 0), (6, 1, 0)]


def activate(*objects):
    bpy.context.view_layer.update()
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0]
    return objects[0]


def add_object(data, name="Source"):
    obj = bpy.data.objects.new(name, data)
    bpy.context.collection.objects.link(obj)
    return activate(obj)


def add_curve(name="Source"):
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    return add_object(curve, name)


def in_space(point):
    return (*point, 0)[:3]


def add_hair(points):
    hair = bpy.data.hair_curves.new("Hair")
    hair.add_curves([len(points)])
    hair.attributes["position"].data.foreach_set("vector", np.ravel(points).astype(np.float32))
    return add_object(hair)


def add_poly(points, closed=False, to=None, kind="POLY"):
    obj = to or add_curve()
    spline = obj.data.splines.new(kind)
    spline.points.add(len(points) - 1)
    for point, position in zip(spline.points, points, strict=True):
        point.co = (*in_space(position), 1)
    spline.use_cyclic_u = closed
    return obj


def add_bezier(points, left="AUTO", right=None, closed=False, to=None):
    """`left` and `right` are offsets from the points to their handles, or `left` is a type."""
    obj = to or add_curve()
    spline = obj.data.splines.new("BEZIER")
    spline.bezier_points.add(len(points) - 1)
    spline.use_cyclic_u = closed
    for number, point in enumerate(spline.bezier_points):
        point.co = in_space(points[number])
        if not isinstance(left, str):
            point.handle_left = np.add(in_space(points[number]), in_space(left[number]))
            point.handle_right = np.add(in_space(points[number]), in_space(right[number]))
    if isinstance(left, str):
        for point in spline.bezier_points:
            point.handle_left_type = point.handle_right_type = left
    return obj


def add_circle(**options):
    bpy.ops.curve.primitive_bezier_circle_add(**options)
    return bpy.context.active_object


def exclude(*objects):
    rig = bpy.data.collections.new("Rig")
    bpy.context.scene.collection.children.link(rig)
    for obj in objects:
        obj.users_collection[0].objects.unlink(obj)
        rig.objects.link(obj)
    bpy.context.view_layer.layer_collection.children["Rig"].exclude = True


def add_hook(obj, target, *points):
    hook = obj.modifiers.new("Hook", "HOOK")
    hook.object, hook.show_in_editmode = target, True
    hook.vertex_indices_set(points)


def refine(**settings):
    """Run the operator, and return the one object that it makes."""
    before = set(bpy.data.objects)
    assert bpy.ops.hermite.refine(**settings) == {"FINISHED"}
    (result,) = set(bpy.data.objects) - before
    return result


def edit(obj, *selections):
    """Enter Edit Mode with these points of each spline selected."""
    for spline, chosen in zip(obj.data.splines, selections, strict=True):
        for number, point in enumerate(spline.bezier_points):
            point.select_control_point = number in chosen
            point.select_left_handle = point.select_right_handle = number in chosen
        for number, point in enumerate(spline.points):
            point.select = number in chosen
    bpy.ops.object.mode_set(mode="EDIT")


def values_of(obj, name, spline=0):
    spline = obj.data.splines[spline]
    return np.array([getattr(point, name) for point in spline.bezier_points or spline.points])


def points_of(obj, spline=0):
    if obj.type == "MESH":
        return np.array([vertex.co for vertex in obj.data.vertices])
    return values_of(obj, "co", spline)[:, :3]


def polyline_of(obj, spline=0, steps=32):
    """Points on a poly or Bézier spline as Blender draws it."""
    if obj.data.splines[spline].type != "BEZIER":
        return points_of(obj, spline)
    controls = (values_of(obj, name, spline) for name in ("co", "handle_left", "handle_right"))
    return sample_bezier(*controls, obj.data.splines[spline].use_cyclic_u, steps)


def evaluated_vertices(obj):
    """What is on screen, in world space."""
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    vertices = np.array([shown.matrix_world @ vertex.co for vertex in shown.to_mesh().vertices])
    shown.to_mesh_clear()
    return vertices


def snapshot(obj):
    """All that could change in a curve object, as text."""
    names = ("co", "handle_left", "handle_right", "handle_left_type", "radius", "tilt")
    splines = [
        (
            spline.type,
            spline.use_cyclic_u,
            [
                [np.array(getattr(point, name, None)).tolist() for name in names]
                for point in spline.bezier_points or spline.points
            ],
        )
        for spline in obj.data.splines
    ]
    return repr((obj.name, np.array(obj.matrix_basis).tolist(), list(obj.keys()), splines))


def printed(capfd):
    """What Blender has printed, which includes the operators' warnings."""
    if sys.platform != "win32":
        ctypes.CDLL(None).fflush(None)
    warning = bpy.app.translations.pgettext_rpt("Warning")
    return "".join(capfd.readouterr()).replace(f"{warning}:", "Warning:")
