"""An update can be cut off anywhere: by Ctrl+C, or when another thread forbids writing."""

import itertools
import sys

import bpy
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results import updating
from numpy.testing import assert_allclose

from support.live import update
from support.scene import WAVE, add_poly, points_of, refine

WRITERS = ("updating.py", "placement.py", "writing.py", "curve_data.py", "mesh_data.py")


def cut_off(action, after, files=WRITERS):
    """Run `action`, and raise at the `after`-th new line that it reaches. Tells if it got there."""
    seen, before = set(), sys.gettrace()

    def trace(frame, event, _):
        if not frame.f_code.co_filename.endswith(files):
            return None
        if event == "line":
            seen.add((frame.f_code, frame.f_lineno))
            if len(seen) > after:
                raise KeyboardInterrupt
        return trace

    sys.settrace(trace)
    try:
        action()
    except (KeyboardInterrupt, RuntimeError):
        assert len(seen) > after
    finally:
        sys.settrace(before)
    return len(seen) > after


def cut_update(result, after, files=WRITERS):
    depsgraph = bpy.context.evaluated_depsgraph_get()
    return cut_off(lambda: updating.update(result, depsgraph), after, files)


@pytest.mark.parametrize("output", ["POLY", "BEZIER", "MESH"])
@pytest.mark.parametrize("is_resized", [False, True])
def test_the_next_update_heals_it_even_if_the_source_has_gone_back(output, is_resized):
    source = add_poly(WAVE)
    result = refine(output=output, levels=1)
    expected, spline = points_of(result), source.data.splines[0]
    for after in itertools.count():
        spline.points[1].co.z, spline.use_cyclic_u = 3, is_resized
        source.location.x = source.rotation_euler.z = 1
        was_cut = cut_update(result, after)
        spline.points[1].co.z, spline.use_cyclic_u = 0.5, False
        source.location.x = source.rotation_euler.z = 2
        updating.update(result, bpy.context.evaluated_depsgraph_get())
        assert (result.hermite.problem, result.location.x, result.rotation_euler.z) == ("", 2, 2)
        assert_allclose(points_of(result), expected)
        if not was_cut:
            break
    assert after > 50


@pytest.mark.parametrize("is_own", [False, True])
def test_shading_survives_it(is_own):
    source = add_poly(WAVE)
    result = refine(levels=1)
    (result if is_own else source).data.splines[0].use_smooth = False
    for after in itertools.count():
        source.data.splines[0].use_cyclic_u ^= True
        was_cut = cut_update(result, after, "curve_data.py")
        bpy.ops.hermite.update()
        assert not result.data.splines[0].use_smooth
        if not was_cut:
            break


def test_an_edit_after_it_is_still_protected():
    source = add_poly(WAVE)
    result = refine(levels=1)
    for after in itertools.count():
        source.data.splines[0].points[1].co.z += 1
        was_cut = cut_update(result, after, "curve_data.py")
        result.data.splines[0].points[3].co.x = 7
        with pytest.raises(RuntimeError, match="edits of its own"):
            bpy.ops.hermite.update()
        bpy.ops.hermite.update(overwrite=True)
        if not was_cut:
            break


def test_a_live_result_heals_without_another_change_to_its_source(pair, capfd):
    source, result = pair
    source.data.splines[0].points[1].co.z = 3
    assert cut_off(update, 0, "curve_data.py")
    capfd.readouterr()
    assert points_of(result)[16, 2] == 0.5
    bpy.context.scene.frame_set(2)
    assert points_of(result)[16, 2] == 3


@pytest.mark.parametrize("output", ["POLY", "MESH"])
@pytest.mark.parametrize("where", [("curve_data.py", "mesh_data.py"), "constraint.py"])
def test_a_first_write_leaves_nothing_behind(output, where, capfd):
    add_poly(WAVE)
    assert cut_off(lambda: bpy.ops.hermite.refine(output=output), 3, where)
    capfd.readouterr()
    assert (len(bpy.data.objects), len(bpy.data.curves), len(bpy.data.meshes)) == (1, 1, 0)
