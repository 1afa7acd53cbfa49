"""Curves and node trees in real bpy."""

from itertools import pairwise

import bpy
import numpy as np

from .peers import STEPS, looped


def clear():
    bpy.ops.wm.read_homefile(use_empty=True)


def add_object(data):
    obj = bpy.data.objects.new("Source", data)
    bpy.context.collection.objects.link(obj)
    return obj


def select_only(*objects):
    bpy.context.view_layer.update()
    for other in bpy.context.selected_objects:
        other.select_set(False)
    for obj in objects:
        obj.select_set(True)
    bpy.context.view_layer.objects.active = objects[0]


def add_spline(points, spline_type):
    """An object with one poly or NURBS spline."""
    curve = bpy.data.curves.new("Source", "CURVE")
    curve.dimensions = "3D"
    control = curve.splines.new(spline_type).points
    control.add(len(points) - 1)
    control.foreach_set("co", np.c_[points, np.ones(len(points))].ravel())
    return add_object(curve)


def add_bezier(splines, closed=False):
    """An object with automatic handles through each array of 2D or 3D points."""
    curve = bpy.data.curves.new("Source", "CURVE")
    curve.dimensions = "3D"
    for points in splines:
        spline = curve.splines.new("BEZIER")
        spline.use_cyclic_u = closed
        control = spline.bezier_points
        control.add(len(points) - 1)
        control.foreach_set("co", np.pad(points, [(0, 0), (0, 3 - points.shape[1])]).ravel())
        for side in ("handle_left_type", "handle_right_type"):
            control.foreach_set(side, [1] * len(points))
        control[0].handle_left_type = "AUTO"  # Makes Blender compute all handles.
    return add_object(curve)


def add_nodes(obj, *kinds):
    """A modifier that sends the geometry through these nodes, which it returns."""
    tree = bpy.data.node_groups.new("Chain", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    nodes = [tree.nodes.new(kind) for kind in ("NodeGroupInput", *kinds, "NodeGroupOutput")]
    for source, target in pairwise(nodes):
        tree.links.new(source.outputs[0], target.inputs[0])
    obj.modifiers.new("Chain", "NODES").node_group = tree
    return nodes[1:-1]


def drawn_by_blender(points, closed, spline_type):
    """Blender's own curve through the points: "BEZIER" with automatic handles, or "CATMULL_ROM"."""
    obj = add_bezier([points], closed)
    convert, resolution, _ = add_nodes(
        obj,
        "GeometryNodeCurveSplineType",
        "GeometryNodeSetSplineResolution",
        "GeometryNodeCurveToMesh",
    )
    convert.spline_type = spline_type
    resolution.inputs["Resolution"].default_value = STEPS
    vertices = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).to_mesh().vertices
    found = np.empty((len(vertices), 3), dtype=np.float32)
    vertices.foreach_get("co", found.ravel())
    bpy.data.objects.remove(obj)
    return looped(found[:, : points.shape[1]].astype(float), closed)
