"""Connect, judged by where its curve is in the world."""

import bmesh
import bpy
import numpy as np
import pytest
from mathutils import Euler, Vector
from numpy.testing import assert_allclose

from support.cables import add_box, assert_ends, bends_of, line_of, made_by, summed
from support.geometry import unit
from support.live import key
from support.scene import activate, add_bezier, add_object, add_poly, edit, printed

UP, EAST, WEST = (0, 0, 1), (1, 0, 0), (-1, 0, 0)


def connect(*objects, **settings):
    """From the first to the second."""
    if objects:
        activate(*objects[::-1])
    return made_by(bpy.ops.hermite.connect, **settings)


def add_socket(location, direction=UP):
    obj = add_object(None, "Socket")
    obj.location = location
    obj.rotation_euler = Vector(direction).to_track_quat("Z", "Y").to_euler()
    return obj


def select_faces(*pairs):
    """Of each object, those whose normal in its own space is the given one."""
    activate(*[obj for obj, _ in pairs[::-1]])
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_mode(type="FACE")
    bpy.ops.mesh.select_all(action="DESELECT")
    for obj, normal in pairs:
        for face in bmesh.from_edit_mesh(obj.data).faces:
            if face.normal.dot(normal) > 0.999:
                face.select = True


@pytest.mark.parametrize("job", ["CURVE", "CABLE", "PIPE"])
def test_two_objects_are_left_along_their_z_axes_wherever_they_go(job):
    one, other = add_socket((1, 2, 3)), add_socket((6, 2, 4), WEST)
    cable = connect(one, other, job=job)
    assert (bpy.context.selected_objects, cable.hermite.job) == ([cable], job)
    assert_ends(cable, ((1, 2, 3), UP), ((6, 2, 4), WEST))
    other.location, other.rotation_euler = (6, 5, 1), (0.3, 0, 0)
    key(one, "location", {1: 1, 5: -2}, index=0)
    bpy.context.scene.frame_set(5)
    turned = Euler((0.3, 0, 0)).to_matrix() @ Vector(UP)
    assert_ends(cable, ((-2, 2, 3), UP), ((6, 5, 1), turned))
    cable.location.z += 2
    assert_ends(cable, ((-2, 2, 3), UP), ((6, 5, 1), turned))


@pytest.mark.parametrize("job", ["CABLE", "PIPE"])
def test_any_two_directions_are_kept_without_a_wide_loop(job, capfd):
    axes = [*np.eye(3), *-np.eye(3)]
    for direction in axes:
        for opposite in axes:
            bpy.data.batch_remove(list(bpy.data.objects))
            ends = ((0, 0, 0), direction), ((0, 0, 4), opposite)
            cable = connect(*(add_socket(*end) for end in ends), job=job)
            assert_ends(cable, *ends)
            assert summed(line_of(cable)) < 16
    assert "no room" not in printed(capfd)


@pytest.mark.parametrize(
    ("far", "direction", "bends"),
    [((5, 0, 0), UP, 2), ((5, 1, 2), UP, 2), ((5, 1, -2), UP, 2), ((5, 0, 3), WEST, 1),
     ((2, 0, 5), (0, 0, -1), 2), ((0, 0, 5), (0, 0, -1), 0)],
)  # fmt: skip
def test_a_pipe_takes_the_fewest_square_bends(far, direction, bends):
    pipe = connect(add_socket((0, 0, 0)), add_socket(far, direction), job="PIPE", corner_radius=0.3)
    assert_allclose(bends_of(pipe), [(np.pi / 2, 0.3)] * bends, rtol=0.01)


def test_the_panel_gives_what_the_call_leaves_out():
    bpy.ops.hermite.choose_job(job="CABLE")
    bpy.context.scene.hermite.slack = 0.25
    cable = connect(add_socket((0, 0, 0), EAST), add_socket((4, 0, 0), WEST), thickness=0.3)
    assert (cable.name, cable.data.bevel_depth) == ("Cable", pytest.approx(0.15))
    assert summed(line_of(cable)) == pytest.approx(5, rel=0.002)
    assert line_of(cable)[:, 2].min() < -1


def test_faces_of_two_objects_with_uneven_and_mirrored_scales():
    one, other = add_box((0, 0, 0)), add_box((6, 0, 0))
    one.scale, other.scale = (2, 1, 0.5), (-1, 1, 1)
    select_faces((one, EAST), (other, EAST))
    cable = connect()
    assert_ends(cable, ((2, 0, 0), EAST), ((5, 0, 0), WEST))
    bpy.ops.object.mode_set(mode="OBJECT")
    other.location.z = 2
    assert_ends(cable, ((2, 0, 0), EAST), ((5, 0, 2), WEST))


def test_two_faces_that_touch_are_two_and_a_fan_is_one():
    box = add_box((0, 0, 0))
    select_faces((box, EAST), (box, UP))
    assert_ends(connect(), ((1, 0, 0), EAST), ((0, 0, 1), UP))
    bpy.ops.object.mode_set(mode="OBJECT")
    bpy.ops.mesh.primitive_cylinder_add(end_fill_type="TRIFAN", location=(5, 0, 0))
    select_faces((bpy.context.object, UP), (box, UP))
    assert_ends(connect(), ((5, 0, 1), UP), ((0, 0, 1), UP))


def test_selected_curve_ends_are_continued():
    poly = add_poly([(0, 0), (1, 1), (2, 1)])
    bezier = add_bezier([(5, 0), (8, 0)], [(-1, 1), (-1, 0)], [(1, -1), (1, 0)])
    bezier.location.z = 1
    poly.data.splines[0].points[0].select = True
    activate(bezier, poly)
    edit(bezier, [0])
    assert_ends(connect(), ((0, 0, 0), unit((-1, -1, 0))), ((5, 0, 1), unit((-1, 1, 0))))


def test_a_nurbs_is_continued_from_where_it_ends_and_not_from_its_control_point():
    curve = add_poly([(0, 0), (6, 0), (6, 6), (0, 6)], kind="NURBS")
    curve.data.splines[0].order_u = 4
    edit(curve, [0, 3])
    assert_ends(connect(), ((5, 1, 0), unit((-1, -1, 0))), ((5, 5, 0), unit((-1, 1, 0))))


def test_curve_objects_are_joined_by_their_nearest_ends():
    one, other = add_poly([(0, 0), (1, 0)]), add_poly([(4, 5), (4, 2)])
    assert_ends(connect(one, other), ((1, 0, 0), EAST), ((4, 2, 0), (0, -1, 0)))


def test_deleting_the_cable_leaves_the_objects_alone():
    sockets = add_socket((0, 0, 0)), add_socket((4, 0, 0))
    connect(*sockets, job="CABLE")
    bpy.ops.object.delete()
    bpy.context.view_layer.update()
    assert set(bpy.data.objects) == set(sockets)


def test_an_end_stays_where_its_object_is_deleted():
    one, other = add_socket((0, 0, 0)), add_socket((4, 0, 0))
    cable = connect(one, other, job="CABLE")
    other.location.z = 2
    activate(other)
    bpy.ops.object.delete()
    assert_ends(cable, ((0, 0, 0), UP), ((4, 0, 2), UP))


def refused(message, **settings):
    before = set(bpy.data.objects), set(bpy.data.curves)
    with pytest.raises(RuntimeError, match=message):
        bpy.ops.hermite.connect(**settings)
    assert (set(bpy.data.objects), set(bpy.data.curves)) == before


def test_what_cannot_be_connected_is_refused_and_leaves_nothing():
    one = add_box((0, 0, 0))
    refused("Select two objects")
    other = activate(add_box((0, 0, 0)), one)
    refused("in the same place")
    other.location.x = 5
    refused("more than the limit", levels=30)
    other.scale.z = 0
    refused("scale is 0")
    other.scale.z = 1
    select_faces((one, UP))
    refused("Select two faces, not 1")
    bpy.ops.mesh.select_all(action="SELECT")
    refused("face no one way")
