"""Against the authors' program: github.com/HofitVardi/Hermite-Interpolation, commit 91d152c."""

import json

import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from support import FIXTURES

REFERENCE = json.loads((FIXTURES / "authors_outputs.json").read_text())
AVERAGES = {"chord_angles": core.bezier_average, "tangent_angle": core.lipovetsky_average}


@pytest.mark.parametrize("case", REFERENCE["averages"])
def test_averages(case):
    (p0, p1), (v0, v1) = case["points"], case["tangents"]
    point, tangent = core.bezier_average(p0, v0, p1, v1, weight=case["weight"])
    assert_allclose(point, case["point"], rtol=0, atol=1e-10)
    assert_allclose(tangent, case["tangent"], rtol=0, atol=1e-10)


@pytest.mark.parametrize("case", REFERENCE["refinements"])
def test_refinements(case):
    data = core.HermiteData(case["points"], case["tangents"], closed=case["closed"])
    fine = core.refine(
        data, case["levels"], order=case["order"], ends="free", average=AVERAGES[case["alpha"]]
    )
    assert_allclose(fine.points, case["refined_points"], rtol=0, atol=1e-10)
    assert_allclose(fine.tangents, case["refined_tangents"], rtol=0, atol=1e-10)
