import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.languages import speaking
from support.nodes import evaluated_mesh, evaluated_splines
from support.scene import add_circle


@pytest.mark.skipif(not bpy.app.binary_path, reason="only the program has translations")
@pytest.mark.parametrize("language", ["de_DE", "es", "fr_FR", "ja_JP", "ru_RU", "zh_HANS"])
def test_the_modifier_can_be_added_in_any_language(language, no_groups):
    with speaking(language):
        source = add_circle()
        assert bpy.ops.hermite.add_modifier(levels=3, order=3) == {"FINISHED"}
        ((points,),) = evaluated_splines(source)
        cable = add_circle()
        cable.data.bevel_depth = 0.1
        bpy.ops.hermite.add_modifier(scheme="IHB", keep_shape=True)
        assert_allclose(np.ptp(evaluated_mesh(cable).vertices, axis=0), (2.2, 2.2, 0.2), atol=1e-5)
    assert_allclose(np.linalg.norm(points, axis=1), np.ones(32), atol=1e-6)
