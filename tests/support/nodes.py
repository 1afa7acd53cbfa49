"""Reading what Geometry Nodes give."""

from itertools import pairwise

import bpy
import numpy as np


def probe_tree():
    """Turns curves into vertices that Python can read, each with the number of its spline."""
    tree = bpy.data.node_groups.new("Probe", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    new = tree.nodes.new
    start, store, end = (
        new("NodeGroupInput"),
        new("GeometryNodeStoreNamedAttribute"),
        new("NodeGroupOutput"),
    )
    store.data_type, store.inputs["Name"].default_value = "INT", "spline"
    tree.links.new(new("GeometryNodeCurveOfPoint").outputs[0], store.inputs["Value"])
    to_points, to_vertices = new("GeometryNodeCurveToPoints"), new("GeometryNodePointsToVertices")
    to_points.mode = "EVALUATED"
    chain = [start, store, to_points, to_vertices, end]
    for source, target in pairwise(chain):
        tree.links.new(source.outputs[0], target.inputs[0])
    return tree


def evaluated_splines(obj, *names):
    """For each evaluated spline, its positions and then the named attributes."""
    probe = obj.modifiers.new("Probe", "NODES")
    probe.node_group = bpy.data.node_groups.get("Probe") or probe_tree()
    depsgraph = bpy.context.evaluated_depsgraph_get()
    for instance in depsgraph.object_instances:
        if instance.object.type == "MESH" and instance.object.original == obj:
            attributes = instance.object.data.attributes
            found = {
                name: np.array(
                    [
                        item.vector if attribute.data_type == "FLOAT_VECTOR" else item.value
                        for item in attribute.data
                    ]
                )
                for name in ("spline", "position", *names)
                if (attribute := attributes.get(name))
            }
    obj.modifiers.remove(probe)
    spline = found.pop("spline")
    return [[values[spline == number] for values in found.values()] for number in np.unique(spline)]
