import pytest
from bl_ext.user_default.hermite_curves import hermite_addon

from releases import addon_0_1_0, addon_0_2_0
from releases.record import assert_kept, plain, recorded


@pytest.mark.parametrize("step", addon_0_1_0.STEPS)
def test_a_script_for_release_0_1_0_gets_the_same_numbers(step, tmp_path):
    assert_kept(plain(step(hermite_addon, tmp_path)), recorded(addon_0_1_0)[step.__name__], 1e-5)


@pytest.mark.parametrize("step", addon_0_2_0.STEPS)
def test_a_script_for_release_0_2_0_gets_the_same_numbers(step, tmp_path):
    assert_kept(plain(step(hermite_addon, tmp_path)), recorded(addon_0_2_0)[step.__name__], 1e-5)
