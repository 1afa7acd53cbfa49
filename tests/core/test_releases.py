import pytest

from hermite_curves import core
from releases import core_0_1_0, core_0_2_0
from releases.record import assert_kept, plain, recorded


@pytest.mark.parametrize("step", core_0_1_0.STEPS)
def test_a_program_for_release_0_1_0_gets_the_same_numbers(step, tmp_path):
    assert_kept(plain(step(core, tmp_path)), recorded(core_0_1_0)[step.__name__], 1e-12)


@pytest.mark.parametrize("step", core_0_2_0.STEPS)
def test_a_program_for_release_0_2_0_gets_the_same_numbers(step, tmp_path):
    # Searches and iterations magnify the rounding, which differs between versions of numpy.
    assert_kept(plain(step(core, tmp_path)), recorded(core_0_2_0)[step.__name__], 1e-6)
