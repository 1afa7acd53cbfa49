import numpy as np
import pytest

from hermite_curves.core.features.joining import join_ends


def joined(segments, tolerance=0.0, **options):
    starts, ends = np.array(segments, dtype=float).transpose(1, 2, 0)
    return [tuple(contour) for contour in join_ends(starts, ends, tolerance, **options)]


@pytest.mark.parametrize("shake", [0, 1e-4])
def test_shuffled_and_flipped_sides_come_back_as_one_loop(shake):
    random = np.random.default_rng(0)
    corners = random.normal(size=(50, 3))
    sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)[random.permutation(50)]
    sides[::3] = sides[::3, ::-1].copy()
    sides += random.uniform(-shake, shake, sides.shape)
    ((curves, is_reversed, closed),) = joined(sides, 1e-3)
    walk = np.where(np.array(is_reversed)[:, None, None], sides[curves, ::-1], sides[curves])
    assert (closed, sorted(curves)) == (True, list(range(50)))
    assert np.abs(walk[:, 1] - np.roll(walk[:, 0], -1, axis=0)).max() <= 2 * shake


def test_an_open_contour_runs_as_its_first_curve_does():
    segments = [[(1, 0), (2, 0)], [(3, 0), (2, 0)], [(0, 0), (1, 0)]]
    assert joined(segments) == [([2, 0, 1], [False, False, True], False)]


def test_nothing_joins_at_a_fork_beyond_the_tolerance_or_across_layers():
    assert len(joined([[(0, 0), (1, 0)], [(1, 0), (2, 0)], [(1, 0), (1, 1)]], 0.1)) == 3
    assert len(joined([[(0, 0), (1, 0)], [(1.2, 0), (2, 0)]], 0.1)) == 2
    assert len(joined([[(0, 0), (1, 0)], [(1, 0), (2, 0)]], 0.1, layers=np.array([0, 1]))) == 2


def test_a_short_segment_does_not_close_on_itself():
    short = [[(0, 0), (0.01, 0)]]
    assert joined(short, 0.1, can_close=np.array([False])) == [([0], [False], False)]
    assert joined(short, 0.1) == [([0], [False], True)]
