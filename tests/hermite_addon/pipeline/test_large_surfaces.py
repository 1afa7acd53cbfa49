"""A large surface is searched in float32, whose rounding must not pass for its shape."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.sources.closest import SearchTree
from numpy.testing import assert_allclose

from support.meshes import primitive
from support.scene import activate, add_object, add_poly, points_of, printed, refine


def test_short_spans_beside_a_ridge_are_not_halved_for_noise(monkeypatch):
    roof = bpy.data.meshes.new("Roof")
    corners = [(x, y, -1 - abs(y) / 30) for x in (-9, 9) for y in (-9, 0, 9)]
    roof.from_pydata(corners, [], [(0, 3, 4, 1), (1, 4, 5, 2)])
    add_object(roof, "Roof")
    add_poly([(x, 5e-6, -1) for x in (*np.linspace(-1.7, -1.6, 20), 0)])
    searched, closest = [], SearchTree.closest

    def counted(tree, points):
        searched.append(len(points))
        assert sum(searched) < 20_000
        return closest(tree, points)

    monkeypatch.setattr(SearchTree, "closest", counted)
    assert len(points_of(refine(surface="Roof", count=7))) == 7
    assert searched


@pytest.mark.parametrize("size", [1e3, 2e4])
@pytest.mark.parametrize("settings", [{}, {"count": 9}])
def test_a_centimetre_of_curve_on_kilometres_of_floor_is_the_plane_curve(size, settings, capfd):
    floor = primitive("plane", size=size, location=(0.3 * size, 0.1 * size, 0)).name
    source = add_poly(np.array([(0, 0, 0), (3, 2, 0), (7, 0, 0), (10, 3, 0)]) / 1000)
    settings = {"tangents": "AUTO", "kind": "SKETCH", **settings}
    laid = points_of(refine(surface=floor, **settings))
    activate(source)
    assert_allclose(laid, points_of(refine(**settings)), atol=1e-5)
    assert "Warning" not in printed(capfd)
