"""Sources that are deleted, emptied, or in a library that is missing."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FIXTURES
from support.live import update
from support.scene import WAVE, activate, add_object, add_poly, evaluated_vertices, refine


def delete(obj):
    activate(obj)
    bpy.ops.object.delete()
    update()


def test_a_deletion_is_noticed_though_something_else_holds_the_source(pair):
    source, result = pair
    tree = bpy.data.node_groups.new("Reader", "GeometryNodeTree")
    tree.nodes.new("GeometryNodeObjectInfo").inputs[0].default_value = source
    bpy.context.scene["favourite"] = source
    delete(source)
    activate(result)
    with pytest.raises(RuntimeError, match="source was deleted"):
        bpy.ops.hermite.update()


def test_a_source_in_a_collection_outside_the_scene_is_alive(pair):
    source, result = pair
    bpy.data.collections.new("Shelf").objects.link(source)
    bpy.context.collection.objects.unlink(source)
    result.hermite.levels = 1
    assert (len(evaluated_vertices(result)), result.hermite.problem) == (11, "")


def test_a_file_from_blender_4_holds_its_source_only_through_the_link():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "version_1.blend"))
    source = bpy.data.objects["Polygon"]
    results = [obj for obj in bpy.data.objects if obj.hermite.source == source]
    delete(source)
    for result in results:
        activate(result)
        with pytest.raises(RuntimeError, match="source was deleted"):
            bpy.ops.hermite.update()
        bpy.ops.hermite.detach()
        assert "hermite" not in result
    assert (len(results) > 0, source.users) == (True, 0)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("linked", ["object", "data", "child", "constrained"])
def test_a_result_stays_while_its_library_is_missing(tmp_path, linked, live):
    library, shot = tmp_path / "library.blend", str(tmp_path / "shot.blend")
    holder, source = add_object(None, "Holder"), add_poly(WAVE)
    holder.location, holder.scale, source.location = (0, 5, 0), (2, 2, 2), (1, 2, 3)
    if linked == "child":
        source.parent = holder
    elif linked == "constrained":
        source.constraints.new("COPY_SCALE").target = holder
    bpy.ops.wm.save_as_mainfile(filepath=str(library))
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(str(library), link=True) as (_, blocks):
        blocks.objects = ["Source"]
    if linked == "data":
        add_object(blocks.objects[0].data)
    else:
        bpy.context.collection.objects.link(blocks.objects[0])
        activate(blocks.objects[0])
    before = evaluated_vertices(refine(live=live))
    bpy.ops.wm.save_as_mainfile(filepath=shot)

    def reopened():
        bpy.ops.wm.open_mainfile(filepath=shot)
        result = bpy.data.objects["Source_refined"]
        bpy.context.scene.frame_set(2)
        assert_allclose(evaluated_vertices(result), before, atol=1e-5)
        bpy.ops.wm.save_mainfile()
        return result.hermite.problem

    elsewhere = library.rename(tmp_path / "elsewhere.blend")
    assert "missing from the library" in reopened()
    assert "library.blend" in reopened()
    elsewhere.rename(library)
    assert reopened() == ""


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
@pytest.mark.parametrize("blank", ["", " \n"])
def test_an_emptied_text_is_empty_until_it_has_letters_again(output, blank):
    bpy.ops.object.text_add()
    text = bpy.context.active_object.data
    result = refine(live=True, output=output)
    bpy.ops.object.shade_flat()
    before = evaluated_vertices(result)
    for body, expected in ((blank, np.empty(0)), ("Text", before)):
        text.body = body
        assert_allclose(evaluated_vertices(result), expected)
        assert result.hermite.problem == ""


def test_a_curve_without_splines_empties_its_result_and_keeps_its_own_shading(pair):
    source, result = pair
    result.data.splines[0].use_smooth = False
    source.data.splines.clear()
    update()
    assert len(result.data.splines) == 0
    add_poly(WAVE, to=source)
    assert (result.hermite.problem, len(evaluated_vertices(result))) == ("", 81)
    assert not result.data.splines[0].use_smooth
