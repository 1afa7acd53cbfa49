"""The link between a result and its source, through what happens to files and objects."""

import importlib

import addon_utils
import bpy
import extension
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.output import appearance

from support.live import height_of, lift, update
from support.scene import WAVE, activate, add_circle, add_poly, evaluated_vertices, refine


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


@pytest.mark.parametrize("how", ["edit", "move"])
def test_what_changed_while_the_addon_was_disabled_is_caught_up_with(pair, how):
    source, result = pair
    addon_utils.disable(extension.MODULE)
    try:
        source.location.z = 2.5 * (how == "move")
        lift(source, 0.5 if how == "move" else 3)
    finally:
        addon_utils.enable(extension.MODULE)
    assert height_of(result) == 3


def test_another_addon_may_take_its_property_of_curves_away():
    bpy.types.Curve.their_setting = bpy.props.IntProperty()
    try:
        importlib.reload(appearance)  # As if that one had been enabled first.
    finally:
        del bpy.types.Curve.their_setting
    add_circle().data.bevel_depth = 0.5
    assert refine().data.bevel_depth == 0.5


def test_an_override_of_a_source_and_its_result_is_the_same_after_reopening(tmp_path):
    library, shot = str(tmp_path / "library.blend"), str(tmp_path / "shot.blend")
    source = add_poly(WAVE)
    source.data.bevel_depth = 0.1
    result, rig = refine(live=True, stand_in=True), bpy.data.collections.new("Rig")
    for obj in (source, result):
        rig.objects.link(obj)
    rig.use_fake_user = True
    bpy.ops.wm.save_as_mainfile(filepath=library)
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(library, link=True) as (_, linked):
        linked.collections = ["Rig"]
    context = bpy.context
    (rig,), top = linked.collections, context.scene.collection.children
    top.link(rig)  # Blender 5 overrides only what is in the scene.
    update()
    rig.override_hierarchy_create(context.scene, context.view_layer, do_fully_editable=True)
    if rig in top[:]:
        top.unlink(rig)
    start = height_of(context.scene.objects["Source_refined"])
    for height in (1, 2, 3):
        update()
        source, result = (bpy.context.scene.objects[name] for name in ("Source", "Source_refined"))
        assert (result.hermite.source, source.hide_render) == (source, True)
        source.location.z = height
        assert height_of(result) - start == pytest.approx(height)
        bpy.ops.wm.save_as_mainfile(filepath=shot)
        bpy.ops.wm.open_mainfile(filepath=shot)


@pytest.mark.parametrize("change", [{"thickness": 0.3}, {"levels": 1}], ids=str)
def test_an_undo_out_of_edit_mode_takes_a_result_back_whole(change):
    add_poly(WAVE)
    result = refine(live=True)
    name, shape = result.name, evaluated_vertices(result)
    bpy.ops.mesh.primitive_cube_add()
    bpy.ops.ed.undo_push()
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.ed.undo_push()
    result.pass_index = 1  # Undo reads again only what a step changed, so not the curve.
    for _ in range(2):  # In Edit Mode, a step records other objects only after new data.
        bpy.data.meshes.remove(bpy.data.meshes.new("Passing"))
        bpy.ops.ed.undo_push()
    for setting, value in change.items():
        setattr(result.hermite, setting, value)
    bpy.ops.ed.undo_push()
    for _ in range(2):
        bpy.ops.ed.undo()
        bpy.context.view_layer.update()
    result = bpy.data.objects[name]
    assert (result.hermite.thickness, result.hermite.levels) == (0, 4)
    assert np.array_equal(evaluated_vertices(result), shape)
