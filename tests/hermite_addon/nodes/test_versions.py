"""Groups are saved in users' files, and scripts know their sockets."""

import math

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.modifiers import has_modifier, set_input
from numpy.testing import assert_allclose

from support import FIXTURES
from support.nodes import add_modifier, evaluated_mesh, evaluated_splines
from support.outlines import plate
from support.scene import WAVE, add_bezier, add_circle, add_poly


@pytest.fixture
def version_1():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "version_1.blend"))
    return bpy.data.objects["Nodes"].modifiers[0].node_group


@pytest.fixture
def saved_2():
    """Objects with groups of version 2, saved by Blender 4.2."""
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "node_groups_2.blend"))
    return bpy.data.objects


def sockets(group):
    items = (item for item in group.interface.items_tree if item.item_type == "SOCKET")
    return [(item.identifier, item.in_out, item.name) for item in items]


def test_a_released_call_gives_the_curve_of_version_1(version_1, append_groups):
    append_groups()
    rng = np.random.default_rng(0)
    for order in (1, 2, 5):
        source = add_poly([(0, 0), (9, 0), (9.5, 0.5), (9.5, 4), (9.5, 8), (0, 8)])
        add_poly(WAVE, True, source, "NURBS")
        add_bezier(WAVE, "VECTOR", closed=True, to=source)
        add_bezier(WAVE, *rng.normal(size=(2, 6, 3)), to=source)
        add_modifier(levels=3, order=order)
        ours = evaluated_splines(source, "hermite_tangent")
        source.modifiers.clear()
        old = source.modifiers.new("Old", "NODES")
        old.node_group = version_1
        set_input(old, "Levels", 3)
        set_input(old, "Order", order)
        for found, expected in zip(ours, evaluated_splines(source, "hermite_tangent"), strict=True):
            assert_allclose(found[0], expected[0], atol=1e-5)
            assert_allclose(found[1], expected[1], atol=1e-4)


def test_the_new_version_goes_beside_version_1_and_keeps_its_sockets(version_1):
    groups = {group: len(group.nodes) for group in bpy.data.node_groups}
    add_circle()
    new = add_modifier().node_group
    assert (version_1["hermite_version"], new["hermite_version"]) == (1, 3)
    assert sockets(new)[:7] == sockets(version_1)
    assert all(len(group.nodes) == count for group, count in groups.items())
    assert has_modifier(bpy.data.objects["Nodes"])


def test_the_scheme_has_the_panels_names_and_ihb_ignores_the_order():
    source = add_poly(WAVE)
    modifier = add_modifier(levels=1, order=3)
    names = bpy.context.scene.hermite.bl_rna.properties["scheme"].enum_items
    for scheme, passes_through in (("IHB", True), ("HB_LR", False)):
        set_input(modifier, "Scheme", names[scheme].name)
        ((points,),) = evaluated_splines(source)
        assert np.allclose(points[::2], WAVE, atol=1e-5) == passes_through


def test_saved_groups_of_version_2_give_their_curves(saved_2):
    corners, straights, nurbs = (
        evaluated_splines(saved_2[name])[0][0] for name in ("Corners", "Straights", "NURBS")
    )
    data = core.HermiteData.from_points(WAVE, closed=True, corner_angle=math.radians(70))
    assert_allclose(corners, core.refine(data, 2, order=4).points, atol=1e-5)
    assert_allclose([straights[:9, 1], straights[16:, 0] - 0.5], 0, atol=1e-6)
    assert_allclose(np.linalg.norm(straights[8:17] - (0, 0.5, 0), axis=1), 0.5, atol=1e-6)
    assert len(nurbs) >= 64
    assert_allclose(np.linalg.norm(nurbs, axis=1), 1, atol=1e-5)


def test_a_saved_tube_keeps_its_size_and_material(saved_2):
    tubes = evaluated_mesh(saved_2["Tube"])
    first, _ = tubes.vertices.reshape(2, 32 * 8, 3)
    assert_allclose(np.hypot(np.hypot(*first.T[:2]) - 1, first[:, 2]), 0.25, atol=1e-5)
    assert set(tubes.materials) == {"Rubber"}


def test_the_new_version_has_the_sockets_and_the_curves_of_version_2():
    with bpy.data.libraries.load(str(FIXTURES / "release_0_2_0.blend")) as (_, wanted):
        wanted.node_groups = ["Hermite Refine"]
    (version_2,), rng = wanted.node_groups, np.random.default_rng(0)
    source = add_poly(np.array(WAVE)[[0, 0, 1, 2, 2, 3]])
    for closed in (False, True):
        for _ in range(15):
            points = np.cumsum(rng.normal(size=(7, 3)) * rng.choice([0.2, 1, 4], (7, 1)), axis=0)
            add_poly(points, closed, source)
        add_poly(plate() / 50, closed, source)
        add_poly(WAVE, closed, source, "NURBS")
        for handles in (["VECTOR"], ["AUTO"], ["AUTO", "VECTOR"], rng.normal(size=(2, 6, 3))):
            add_bezier(WAVE, *handles, closed=closed, to=source)
    new = add_modifier().node_group
    assert (version_2["hermite_version"], new["hermite_version"]) == (2, 3)
    assert sockets(new)[: len(sockets(version_2))] == sockets(version_2)

    def shown(group, inputs):
        source.modifiers.clear()
        modifier = source.modifiers.new("Refine", "NODES")
        modifier.node_group = group
        for name, value in ({"Levels": 2} | inputs).items():
            set_input(modifier, name, value)
        return np.vstack([points for (points,) in evaluated_splines(source)])

    kept = {"Keep Straights": True, "NURBS as Shown": True}
    for inputs in ({}, kept, {"Order": 4, "Corner Angle": 1.2}, {"Order": 3, **kept}):
        assert_allclose(shown(new, inputs), shown(version_2, inputs), atol=1e-4)
