"""Sources that Blender would not evaluate of its own accord."""

import bpy
import numpy as np
import pytest

from support.live import lift, update
from support.scene import WAVE, activate, add_object, add_poly, exclude, points_of, refine


def hook(obj, point):
    """An empty that lifts the point by 3 between frames 1 and 10."""
    empty = add_object(None, "Hook")
    modifier = obj.modifiers.new("Hook", "HOOK")
    modifier.object, modifier.falloff_type = empty, "NONE"
    modifier.vertex_indices_set([point])
    for frame, height in ((1, 0), (10, 3)):
        empty.location.z = height
        empty.keyframe_insert("location", frame=frame)
    bpy.context.scene.frame_set(1)
    activate(obj)
    return empty


def add_source(kind):
    if kind == "CURVE":
        return add_poly(np.multiply(WAVE, (1, 1, 0)))
    bpy.ops.mesh.primitive_circle_add(vertices=8)
    return bpy.context.active_object


def disable(*objects):
    for obj in objects:
        obj.hide_viewport = True


def reopen(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.open_mainfile(filepath=str(path))


@pytest.mark.parametrize("kind", ["CURVE", "MESH"])
@pytest.mark.parametrize("hide", [disable, exclude])
@pytest.mark.parametrize("hooked", ["before", "after"])
def test_a_live_result_follows_a_hidden_rig(kind, hide, hooked, tmp_path):
    source = add_source(kind)
    empty = hook(source, 1) if hooked == "before" else None
    name = refine(live=True).name
    empty = empty or hook(source, 1)
    hide(source, empty)
    for _ in range(2):
        for frame, height in ((10, 3), (1, 0)):
            bpy.context.scene.frame_set(frame)
            assert points_of(bpy.data.objects[name])[16, 2] == pytest.approx(height)
        reopen(tmp_path / "rig.blend")


@pytest.mark.parametrize("kind", ["CURVE", "MESH"])
def test_changing_a_setting_keeps_the_pose_of_a_hidden_rig(kind, tmp_path):
    source = add_source(kind)
    empty = hook(source, 1)
    bpy.context.scene.frame_set(10)
    name = refine().name
    exclude(source, empty)
    reopen(tmp_path / "rig.blend")
    result = bpy.data.objects[name]
    result.hermite.levels = 3
    assert points_of(result)[8, 2] == pytest.approx(3)


def test_detaching_leaves_nothing_of_the_constraint():
    hook(add_source("CURVE"), 1)
    result = refine(live=True)
    assert len(result.animation_data.drivers) == 1
    bpy.ops.hermite.detach()
    assert (len(result.constraints), len(result.animation_data.drivers)) == (0, 0)


def test_a_live_result_catches_up_with_a_library_that_changed(tmp_path):
    library, shot = str(tmp_path / "library.blend"), str(tmp_path / "shot.blend")
    add_poly(WAVE)
    bpy.ops.wm.save_as_mainfile(filepath=library)
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.link(directory=f"{library}/Object/", filename="Source")
    activate(bpy.data.objects["Source"])
    name = refine(live=True).name
    bpy.ops.wm.save_as_mainfile(filepath=shot)

    bpy.ops.wm.open_mainfile(filepath=library)
    lift(bpy.data.objects["Source"], 7)
    bpy.data.objects["Source"].location.x = 4
    bpy.ops.wm.save_mainfile()
    bpy.ops.wm.open_mainfile(filepath=shot)
    result = bpy.data.objects[name]
    assert (points_of(result)[16, 2], result.location.x) == (7, 4)


def test_a_chain_keeps_the_hook_of_its_middle_result():
    source = add_source("CURVE")
    hook(refine(live=True, levels=1), 3)
    bpy.context.scene.frame_set(10)
    last = refine(live=True, levels=1)
    lift(source, 1, point=0)
    update()
    assert points_of(last)[6, 2] > 2.5
    assert (points_of(last)[0, 2], last.hermite.problem) == (1, "")
