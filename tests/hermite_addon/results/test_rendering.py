"""A render shows what the viewport shows, or else the user is told."""

import addon_utils
import bpy
import extension
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.live import key, rendered_centres, status_in_panel, update, warnings_in_panel
from support.scene import WAVE, activate, add_hook, add_object, add_poly, points_of, refine

LAST = 12


def move(source, how):
    """Make the source, or its second point, rise by 4 until the last frame."""
    mover = source if how == "keys" else add_object(None, "Mover")
    if how == "driver":
        source.driver_add("location", 2).driver.expression = f"4 * (frame - 1) / {LAST - 1}"
    elif how == "constraint":
        source.constraints.new("COPY_LOCATION").target = mover
    elif how == "parent":
        source.parent = mover
    elif how == "hook":
        add_hook(source, mover, 1)
    key(mover, "location", {1: 0, LAST: 4}, index=2)
    return activate(source)


def add_falling_cube(kind, near):
    """With a collider that follows `near`."""
    bpy.ops.mesh.primitive_cube_add(location=(0, 9, 0))
    collider = bpy.context.active_object
    collider.constraints.new("FOLLOW_PATH").target, near.data.use_path = near, True
    if kind == "rigid":
        bpy.ops.rigidbody.object_add(type="PASSIVE")
        collider.rigid_body.kinematic = True
    else:
        collider.modifiers.new("Collision", "COLLISION")
    bpy.ops.mesh.primitive_cube_add(location=(20, 0, 0))
    if kind == "rigid":
        bpy.ops.rigidbody.object_add()
    else:
        bpy.context.active_object.modifiers.new("Cloth", "CLOTH")
    return bpy.context.active_object


def lowest(obj, depsgraph):
    shown = obj.evaluated_get(depsgraph)
    return min((shown.matrix_world @ vertex.co).z for vertex in shown.data.vertices)


def played_and_rendered(cube, folder):
    """How low the cube is in each frame of playback, and of a render after that."""
    scene, played, rendered = bpy.context.scene, [], {}
    for frame in range(1, LAST + 1):
        scene.frame_set(frame)
        played.append(lowest(cube, bpy.context.evaluated_depsgraph_get()))

    class Watcher(bpy.types.RenderEngine):
        bl_idname = bl_label = "WATCHER"

        def render(self, depsgraph):
            rendered[depsgraph.scene.frame_current] = lowest(cube, depsgraph)

    bpy.utils.register_class(Watcher)
    try:
        scene.camera = add_object(bpy.data.cameras.new("Camera"))
        scene.render.engine, scene.render.filepath, scene.frame_end = "WATCHER", f"{folder}/", LAST
        scene.render.resolution_x = scene.render.resolution_y = 4
        bpy.ops.render.render(animation=True)
    finally:
        bpy.utils.unregister_class(Watcher)
    return played, list(rendered.values())


@pytest.mark.parametrize("kind", ["rigid", "cloth"])
@pytest.mark.parametrize(
    ("how", "stand_in"), [("keys", True), ("keys", False), ("constraint", True), ("driver", True)]
)
def test_a_simulation_beside_a_moving_result_runs_in_a_render(tmp_path, kind, how, stand_in):
    move(add_poly(WAVE), how)
    result = refine(live=True, stand_in=stand_in, tangents="AUTO")
    played, rendered = played_and_rendered(add_falling_cube(kind, result), tmp_path)
    assert played[-1] < -1.3
    assert_allclose(rendered, played, atol=1e-4)
    activate(result)
    assert warnings_in_panel() == []


@pytest.mark.parametrize("kind", ["rigid", "cloth"])
def test_a_simulation_beside_a_changing_shape_has_to_be_baked(tmp_path, kind):
    move(add_poly(WAVE), "hook")
    result = refine(live=True)
    cube = add_falling_cube(kind, result)
    activate(result)
    assert any("bake first" in each for each in warnings_in_panel())
    with pytest.warns(UserWarning, match="bake first"):
        played_and_rendered(cube, tmp_path)

    world = bpy.context.scene.rigidbody_world
    (world or cube.modifiers["Cloth"]).point_cache.frame_end = LAST
    bpy.ops.ptcache.bake_all()
    played, rendered = played_and_rendered(cube, tmp_path)
    assert played[-1] < -1.3
    assert_allclose(rendered, played, atol=1e-4)
    activate(result)
    assert not any("bake first" in each for each in warnings_in_panel())


@pytest.mark.parametrize("stand_in", [False, True])
@pytest.mark.parametrize("how", ["keys", "driver", "constraint", "parent"])
def test_motion_survives_without_the_addon(tmp_path, how, stand_in):
    move(add_poly(WAVE), how)
    name, path = refine(live=True, stand_in=stand_in).name, str(tmp_path / "shot.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    addon_utils.disable(extension.MODULE)
    try:
        bpy.ops.wm.open_mainfile(filepath=path)
        bpy.context.scene.frame_set(LAST)
        assert bpy.data.objects[name].matrix_world.translation.z == pytest.approx(4)
    finally:
        addon_utils.enable(extension.MODULE)


@pytest.mark.parametrize("how", ["keys", "constraint"])
def test_a_result_that_a_constraint_carries_can_be_moved_aside_put_back_and_detached(how):
    move(add_poly(WAVE), how)
    result, scene = refine(live=True), bpy.context.scene
    result.location.y = 5
    update()
    scene.frame_set(LAST)
    assert result.matrix_world.translation[:] == (0, 5, 0)
    result.location = (0, 0, 4)
    update()
    scene.frame_set(1)
    assert result.matrix_world.translation[:] == (0, 0, 0)
    bpy.ops.hermite.detach()
    assert (result.matrix_world.translation[:], len(result.constraints)) == ((0, 0, 0), 0)
    assert_allclose(points_of(result)[::16], WAVE)


@pytest.mark.parametrize("how", ["deleted", "cleared", "set"])
def test_a_carried_result_stays_on_its_source_when_the_parent_of_both_changes(how):
    source, parent = move(add_poly(WAVE), "keys"), add_object(None, "Parent")
    parent.location.x = 3
    activate(source).parent = None if how == "set" else parent
    result, scene = refine(live=True), bpy.context.scene
    scene.frame_set(LAST)
    if how == "deleted":
        bpy.data.objects.remove(parent)
    elif how == "cleared":
        activate(source, result)
        bpy.ops.object.parent_clear()
    else:
        activate(parent, source, result)
        bpy.ops.object.parent_set()
    update()
    assert result.matrix_world.translation[:] == (0, 0, 4)
    scene.frame_set(1)
    assert result.matrix_world.translation[:] == (0, 0, 0)


def test_the_panel_tells_that_a_changing_shape_needs_the_addon():
    source, still = add_poly(WAVE), add_object(None, "Hook")
    add_hook(source, still, 1)
    activate(source)
    result = refine(live=True, tangents="AUTO")
    assert not any("render farm" in each.text for each in status_in_panel().messages)
    key(still, "location", {1: 0, LAST: 4}, index=2)
    activate(result)
    (message,) = (each.text for each in status_in_panel().messages if "render farm" in each.text)
    assert "Alembic" in message


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil needs Blender 4.3")
@pytest.mark.parametrize("shown_at", [1, 3])
@pytest.mark.parametrize("through_a_strip", [False, True])
def test_grease_pencil_is_read_at_the_frame_that_is_rendered(tmp_path, shown_at, through_a_strip):
    pencils = getattr(bpy.data, "grease_pencils_v3", bpy.data.grease_pencils)
    layer = add_object(pencils.new("Pencil")).data.layers.new("Lines")
    for frame in (1, 2, 3):
        drawing = layer.frames.new(frame).drawing
        drawing.add_strokes([len(WAVE)])
        points = np.add(WAVE, (0, 0, 4 * (frame - 1)))
        drawing.attributes["position"].data.foreach_set("vector", points.ravel())
    result = refine(live=True, thickness=0.6)
    other = bpy.data.scenes.new("Other")
    for obj in bpy.context.scene.objects:
        other.collection.objects.link(obj)
    bpy.context.scene.frame_set(shown_at)
    rendered = other
    if through_a_strip:
        rendered_centres((1, 4.5), (1, 2), tmp_path, other)  # This sets up its camera and engine.
        rendered = bpy.data.scenes.new("Edit")
        editor = rendered.sequence_editor_create()
        strips = editor.strips if hasattr(editor, "strips") else editor.sequences
        strips.new_scene("Shot", other, channel=1, frame_start=1)
    assert rendered_centres((1, 4.5), (1, 2), tmp_path, rendered) == [0, 1]
    assert result.hermite.problem == ""
