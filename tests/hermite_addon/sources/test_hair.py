import bpy
import pytest

from support.live import key
from support.scene import activate, add_object, evaluated_vertices, printed, refine


def add_hair(*steps):
    """One hair on a surface that rises by 2, with a modifier of these nodes after its own."""
    bpy.ops.mesh.primitive_grid_add()
    surface = bpy.context.active_object
    surface.add_rest_position_attribute = True
    surface.shape_key_add()
    raised = surface.shape_key_add()
    for point in raised.data:
        point.co.z = 2
    key(raised, "value", {1: 0, 9: 1})

    hair = add_object(bpy.data.hair_curves.new("Hair"))
    hair.data.surface, hair.data.surface_uv_map = surface, surface.data.uv_layers[0].name
    hair.data.add_curves([3])
    hair.data.attributes["position"].data.foreach_set("vector", [0, 0, 0, 0, 0.1, 0.5, 0, 0.4, 1])
    hair.data.attributes.new("surface_uv_coordinate", "FLOAT2", "CURVE").data[0].vector = (0.5, 0.5)

    tree = bpy.data.node_groups.new("Groom", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    last = tree.nodes.new("NodeGroupInput")
    for kind in ("GeometryNodeDeformCurvesOnSurface", *steps, "NodeGroupOutput"):
        node = tree.nodes.new(kind)
        tree.links.new(last.outputs[0], node.inputs[0])
        last = node
    hair.modifiers.new("Groom", "NODES").node_group = tree
    return activate(hair)


def test_a_live_result_follows_the_surface(capfd):
    add_hair()
    result = refine(live=True)
    bpy.context.scene.frame_set(9)
    assert evaluated_vertices(result)[0, 2] == pytest.approx(2)
    assert "Add Modifier" not in printed(capfd)


def test_where_it_cannot_it_points_to_the_modifier_and_the_hair_still_renders(capfd):
    hair = add_hair("GeometryNodeResampleCurve")
    refine(live=True, stand_in=True, thickness=0.01)
    assert "Add Modifier" in printed(capfd)
    assert not hair.hide_render
