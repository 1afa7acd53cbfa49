"""A large surface is searched in float32, whose rounding must not pass for its shape."""

import bpy
import numpy as np
from bl_ext.user_default.hermite_curves.hermite_addon.sources.closest import SearchTree

from support.scene import add_object, add_poly, points_of, refine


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
