"""The link between a result and its source, through what happens to files and objects."""

import addon_utils
import bpy
import extension

from support.live import height_of, lift, update
from support.scene import (
    activate,
    add_circle,
)


def test_the_link_survives_renaming_saving_and_reopening(pair, tmp_path):
    source, result = pair
    source.name, result.name = "Guide", "Road"
    lift(source, 2)
    assert height_of(result) == 2
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "live.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "live.blend"))
    lift(bpy.data.objects["Guide"], 3)
    assert height_of(bpy.data.objects["Road"]) == 3


def test_the_link_survives_undo_and_redo(pair):
    bpy.ops.ed.undo_push()
    lift(pair[0], 2)
    bpy.ops.ed.undo_push()
    for step, height in ((bpy.ops.ed.undo, 0.5), (bpy.ops.ed.redo, 2)):
        step()
        assert height_of(bpy.data.objects["Source_refined"]) == height
    lift(bpy.data.objects["Source"], 3)
    assert height_of(bpy.data.objects["Source_refined"]) == 3


def test_duplicates_follow_their_own_source(pair):
    source, result = pair
    bpy.ops.object.duplicate()
    twin = bpy.context.active_object
    activate(result, source)
    bpy.ops.object.duplicate()
    copy = bpy.context.active_object
    update()
    lift(source, 2)
    lift(copy.hermite.source, 3)
    assert [height_of(each) for each in (result, twin, copy)] == [2, 2, 3]


def test_an_appended_result_brings_its_source(pair, tmp_path):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "live.blend"), copy=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    add_circle()
    bpy.ops.wm.append(directory=str(tmp_path / "live.blend" / "Object"), filename="Source_refined")
    result = bpy.data.objects["Source_refined"]
    lift(result.hermite.source, 2)
    assert height_of(result) == 2


def test_without_the_addon_a_file_shows_the_last_shape_and_keeps_the_link(pair, tmp_path):
    path = str(tmp_path / "live.blend")
    lift(pair[0], 2)
    bpy.ops.wm.save_as_mainfile(filepath=path)
    addon_utils.disable(extension.MODULE)
    try:
        bpy.ops.wm.open_mainfile(filepath=path)
        lift(bpy.data.objects["Source"], 3)
        assert height_of(bpy.data.objects["Source_refined"]) == 2
        bpy.ops.wm.save_as_mainfile(filepath=path)
    finally:
        addon_utils.enable(extension.MODULE)
    bpy.ops.wm.open_mainfile(filepath=path)
    lift(bpy.data.objects["Source"], 4)
    assert height_of(bpy.data.objects["Source_refined"]) == 4


def test_a_result_from_a_newer_version_is_left_alone(pair):
    source, result = pair
    result.hermite.version = 2
    lift(source, 3)
    assert height_of(result) == 0.5
    assert "newer version" in result.hermite.problem
