"""Groups are saved in users' files, and scripts know their sockets."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.modifiers import has_modifier, set_input
from numpy.testing import assert_allclose

from support import FIXTURES
from support.nodes import add_modifier, evaluated_splines
from support.scene import WAVE, add_bezier, add_circle, add_poly


@pytest.fixture
def version_1():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "version_1.blend"))
    return bpy.data.objects["Nodes"].modifiers[0].node_group


def sockets(group):
    items = (item for item in group.interface.items_tree if item.item_type == "SOCKET")
    return {(item.identifier, item.in_out, item.name) for item in items}


def test_a_released_call_gives_the_curve_of_version_1(version_1):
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


def test_version_2_goes_beside_version_1_and_keeps_its_sockets(version_1):
    groups = {group: len(group.nodes) for group in bpy.data.node_groups}
    add_circle()
    version_2 = add_modifier().node_group
    assert (version_1["hermite_version"], version_2["hermite_version"]) == (1, 2)
    assert sockets(version_1) < sockets(version_2)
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
