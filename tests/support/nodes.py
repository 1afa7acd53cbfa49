"""Using the modifier, and reading what Geometry Nodes give."""

from itertools import pairwise
from types import SimpleNamespace

import bpy
import numpy as np


def add_modifier(**settings):
    bpy.ops.hermite.add_modifier(**settings)
    return bpy.context.active_object.modifiers["Hermite Refine"]


def empty_tree(name):
    tree = bpy.data.node_groups.new(name, "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    return tree


def wrap(modifier):
    """Put the group inside a tree of the user's own, and return that tree and its node."""
    tree = empty_tree("Own")
    node = tree.nodes.new("GeometryNodeGroup")
    node.node_tree, modifier.node_group = modifier.node_group, tree
    tree.links.new(tree.nodes.new("NodeGroupInput").outputs[0], node.inputs["Curves"])
    tree.links.new(node.outputs["Curves"], tree.nodes.new("NodeGroupOutput").inputs[0])
    return tree, node


def evaluated_mesh(obj):
    """Copies from the one mesh that is on screen, whether a bevel or nodes have made it."""
    found = []
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        shown = instance.object
        if shown.type == "MESH" and shown.original == obj:
            mesh, slots = shown.data, [slot.material for slot in shown.material_slots] or [None]
            uv_map = mesh.uv_layers[0].uv if mesh.uv_layers else []
            copy = SimpleNamespace(
                vertices=np.array([vertex.co for vertex in mesh.vertices]),
                faces=[list(face.vertices) for face in mesh.polygons],
                normals=np.array([face.normal for face in mesh.polygons]),
                smooth=[face.use_smooth for face in mesh.polygons],
                materials=[getattr(slots[f.material_index], "name", None) for f in mesh.polygons],
                uv=np.array([corner.vector for corner in uv_map]),
            )
            found.append(copy)
    (mesh,) = found
    return mesh


def probe_tree():
    """Turns curves into vertices that Python can read, each with the number of its spline."""
    tree = empty_tree("Probe")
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
