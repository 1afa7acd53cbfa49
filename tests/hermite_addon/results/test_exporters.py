"""Blender's exporters have to be told that a live result is animated."""

import bpy
import pytest

from support.live import key, update
from support.scene import WAVE, add_poly, evaluated_vertices, refine


def heights_after_import(frames):
    (obj,) = (obj for obj in bpy.data.objects if obj.type != "EMPTY")
    for frame in frames:
        bpy.context.scene.frame_set(frame)
        shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
        if obj.type == "CURVES":
            yield max(point.position.z for point in shown.data.points)
        else:
            yield evaluated_vertices(obj)[:, 2].max()


@pytest.mark.parametrize("output", ["POLY", "MESH"])
@pytest.mark.parametrize("kind", ["alembic", "usd"])
def test_a_deforming_result_is_exported_moving(tmp_path, output, kind):
    if not getattr(bpy.app.build_options, kind):
        pytest.skip(f"this build of Blender has no {kind}")
    key(add_poly(WAVE).data.splines[0].points[1], "co", {1: 2, 3: 4}, index=2)
    refine(live=True, output=output, levels=0)
    bpy.context.scene.frame_end = 3
    if kind == "alembic":
        path = str(tmp_path / "shot.abc")
        bpy.ops.wm.alembic_export(filepath=path, selected=True, as_background_job=False)
        bpy.ops.wm.read_homefile(use_empty=True)
        bpy.ops.wm.alembic_import(filepath=path, as_background_job=False)
    else:
        path = str(tmp_path / "shot.usd")
        bpy.ops.wm.usd_export(filepath=path, selected_objects_only=True, export_animation=True)
        bpy.ops.wm.read_homefile(use_empty=True)
        bpy.ops.wm.usd_import(filepath=path)
    assert list(heights_after_import((1, 3))) == pytest.approx([2, 4])


def test_a_result_that_stands_still_has_no_animation(pair):
    source, result = pair
    assert result.data.animation_data is None
    key(source.data.splines[0].points[1], "co", {1: 2, 3: 4}, index=2)
    update()
    assert result.data.animation_data.drivers
    result.hermite.live = False
    assert result.data.animation_data is None
    result.hermite.live = True
    bpy.ops.hermite.detach()
    assert result.data.animation_data is None
    assert not [name for name in result.data.keys() if name.startswith("hermite")]  # noqa: SIM118
