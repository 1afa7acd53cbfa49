import numpy as np
import pytest

from hermite_curves import core
from hermite_curves.core.internal import Bundle, Layout, Request, fit_bundle, graded, round_bundle

POINTS = np.array([[0.0, 0], [9, 1], [10, 1], [11, 3], [8, 6]])


def mixed():
    """A closed curve of which the second and the last tangent are estimates."""
    tangents = core.HermiteData.from_points(POINTS, closed=True).tangents.T
    estimated = np.array([0, 1, 0, 0, 1], dtype=bool)
    layout = Layout.of([5], [True])
    return Bundle.build(layout, POINTS.T, tangents, tangents, np.zeros(5, bool), {}, estimated)


def estimates(bundle):
    return None if bundle.estimated is None else np.flatnonzero(bundle.estimated).tolist()


def test_data_remembers_that_its_tangents_were_estimated():
    guessed = core.HermiteData.from_points(POINTS)
    given = core.HermiteData(POINTS, guessed.tangents)
    assert estimates(Bundle.of(given)) is None
    assert estimates(Bundle.join([given, guessed])) == [5, 6, 7, 8, 9]


def test_estimates_stay_with_their_samples():
    given = Bundle.of(core.HermiteData(POINTS, np.ones((5, 2))))
    both = Bundle.chain([given, mixed()])
    assert estimates(both) == [6, 9]
    assert estimates(both.select(np.array([1, 0]))) == [1, 4]
    assert estimates(both.select(np.array([0]))) is None
    assert estimates(both.keep(np.arange(10) != 7)) == [6, 8]
    assert estimates(both.starting_at(np.array([8]))[0]) == [6, 8]
    assert estimates(both.transformed(2 * np.eye(3))) == [6, 9]
    assert estimates(Bundle.join(both.split())) == [6, 9]


@pytest.mark.parametrize(
    "step",
    [
        graded,
        lambda bundle: round_bundle(bundle, 0.1).bundle,
        lambda bundle: fit_bundle(bundle, 0.1).bundle,
        *(
            lambda bundle, options=options: Request(**options).apply([bundle], np.inf)[0]
            for options in (
                {"levels": 1},
                {"point_count": 9},
                {"tolerance": 0.01},
                {"tolerance": 0.01, "order": 3},
                {"tolerance": 0.01, "segments": "arcs"},
            )
        ),
    ],
)
def test_new_samples_count_as_given(step):
    assert estimates(step(Bundle.of(core.HermiteData.from_points(POINTS, corners=[3])))) is None
