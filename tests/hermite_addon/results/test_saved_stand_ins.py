"""Stand-ins saved by release 0.2.0, in Blender 4.2, have to open whole in every later release."""

import bpy
import numpy as np
import pytest

from support import FIXTURES
from support.live import key, update
from support.scene import evaluated_vertices


@pytest.fixture
def objects():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "stand_in_0_2.blend"))
    return bpy.data.objects


def test_what_was_taken_over_still_follows(objects):
    source, result = objects["Cable"], objects["Tube"]
    source.modifiers["Array"].count = 5
    key(source.data, "bevel_factor_end", {9: 0.75})
    assert (result.modifiers["Array"].count, result.data.bevel_factor_end) == (5, 0.75)
    assert (result.location.z, result.data.bevel_depth, source.hide_render) == (4, 0.25, True)


def test_it_can_still_be_given_back(objects):
    source, result = objects["Cable"], objects["Tube"]
    result.hermite.thickness, result.hermite.stand_in = 0, False
    assert (len(result.modifiers), source.hide_render) == (0, False)
    assert (result.data.bevel_depth, result.data.use_fill_caps) == (source.data.bevel_depth, False)


def test_a_mesh_keeps_its_joint_layer_and_tube(objects):
    source, result = objects["Tree"], objects["Branches"]
    source.data.attributes["wear"].data[0].value = 9
    source.data.update()
    update()
    assert (len(result.data.vertices), result.data.attributes["wear"].data[0].value) == (7, 9)
    result.hermite.thickness = 0.6
    assert np.ptp(evaluated_vertices(result)[:, 1]) == pytest.approx(0.6, rel=0.02)
    assert len(result.modifiers) == 1
