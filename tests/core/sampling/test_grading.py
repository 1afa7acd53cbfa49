import pytest

from hermite_curves import core
from hermite_curves.core.internal import Bundle, graded


@pytest.mark.parametrize(
    ("ratio", "is_sketch", "added"),
    [(5.999, False, 0), (6.001, False, 1), (5.999, True, 0), (6.001, True, 0), (7, True, 1)],
)
def test_a_long_pair_is_halved_but_a_sketch_on_a_grid_is_not_at_the_limit(ratio, is_sketch, added):
    row = core.HermiteData.from_points([(x, 0) for x in [*range(-20, 1), ratio]])
    assert graded(Bundle.of(row), is_sketch).layout.size == len(row) + added
