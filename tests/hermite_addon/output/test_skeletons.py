"""A mesh that stands in for a branched one."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from support.live import update
from support.scene import (
    activate,
    add_object,
    evaluated_vertices,
    points_of,
    printed,
    refine,
    values_of,
)

TREE = [(0, 0, 0), (0, 0.2, 1), (0, 0, 2), (1, 0, 3), (1.5, 0, 4), (-1, 0, 3)]
BRANCHES = [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5)]
RADII = [0.5, 0.4, 0.3, 0.2, 0.1, 0.1]


def add_mesh(points=TREE, edges=BRANCHES):
    mesh = bpy.data.meshes.new("Tree")
    mesh.from_pydata(points, edges, [])
    return add_object(mesh)


def store(obj, name, kind, field, values):
    for item, value in zip(obj.data.attributes.new(name, kind, "POINT").data, values, strict=True):
        setattr(item, field, value)


def stored(obj, name, field="value"):
    return np.array([getattr(item, field) for item in obj.data.attributes[name].data])


def at(result, points):
    """The result's vertices at these points."""
    distances = np.linalg.norm(points_of(result) - np.array(points)[:, None], axis=2)
    assert distances.min(axis=1).max() < 1e-6
    return distances.argmin(axis=1)


def pieces(mesh):
    groups = [{vertex.index} for vertex in mesh.vertices]
    for edge in mesh.edges:
        touched = [group for group in groups if not group.isdisjoint(edge.vertices)]
        groups = [group for group in groups if group not in touched] + [set().union(*touched)]
    return len(groups)


@pytest.mark.parametrize(
    "settings", [{}, {"scheme": "HB_LR"}, {"tolerance": 0.01}, {"count": 5}], ids=str
)
def test_it_is_one_piece(settings):
    add_mesh()
    mesh = refine(output="MESH", stand_in=True, **settings).data
    assert (pieces(mesh), len(mesh.edges), mesh.validate()) == (1, len(mesh.vertices) - 1, False)


def test_a_script_gets_the_pieces_of_the_release():
    add_mesh()
    assert pieces(refine(output="MESH").data) == 3


@pytest.mark.parametrize("settings", [{"levels": 1}, {"count": 3}, {"tolerance": 9}], ids=str)
def test_loops_twin_chains_and_edges_without_length_make_a_valid_mesh(settings):
    points = [*TREE, TREE[2], (0, 1, 3), (0, -1, 3), (5, 0, 0), (6, 0, 0), (6, 1, 0), (0, -0.2, 1)]
    edges = [
        *BRANCHES,
        (2, 6),
        (6, 7),
        (7, 8),
        (8, 6),
        (9, 10),
        (10, 11),
        (11, 9),
        (0, 12),
        (12, 2),
        (0, 2),
    ]
    add_mesh(points, edges)
    mesh = refine(output="MESH", stand_in=True, **settings).data
    assert (pieces(mesh), mesh.validate()) == (2, False)


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_it_has_the_point_attributes(mode):
    source = add_mesh()
    colours = [(n / 5, 0, 1, 1) for n in range(6)]
    layers = {
        "radius": ("FLOAT", "value", RADII),
        "co": ("FLOAT_VECTOR", "vector", TREE),
        "paint": ("FLOAT_COLOR", "color", colours),
        "bytes": ("BYTE_COLOR", "color_srgb", colours),
        "limb": ("INT", "value", [3, 3, 70, 5, 5, 2**30 + 1]),
    }
    for name, layer in layers.items():
        store(source, name, *layer)
    bpy.ops.object.mode_set(mode=mode)
    if mode == "EDIT":
        bpy.ops.mesh.select_all(action="SELECT")
    result = refine(output="MESH", stand_in=True, levels=2)
    for name, (_, field, values) in layers.items():
        assert_allclose(stored(result, name, field)[at(result, TREE)], values, rtol=0, atol=1e-6)
    assert set(stored(result, "limb")) == set(layers["limb"][2])
    assert len(set(stored(result, "radius"))) > 12


def test_attributes_follow_the_source_until_the_user_paints_the_result():
    source = add_mesh()
    for name in ("wear", "moss", "sap"):
        store(source, name, "FLOAT", "value", RADII)
    result = refine(output="MESH", stand_in=True, live=True, levels=1)
    result.data.attributes["moss"].data[0].value = 7
    for name in ("wear", "moss"):
        source.data.attributes[name].data[0].value = 2
    source.data.attributes.remove(source.data.attributes["sap"])
    source.data.update()
    update()
    result.hermite.levels = 2
    assert (stored(result, "wear")[0], stored(result, "moss")[0]) == (2, 7)
    assert ("sap" in result.data.attributes, result.hermite.problem) == (False, "")


def test_a_curve_has_the_radius_and_names_the_rest(capfd):
    source = add_mesh()
    store(source, "radius", "FLOAT", "value", RADII)
    store(source, "wear", "FLOAT", "value", RADII)
    assert_allclose(values_of(refine(stand_in=True, levels=0), "radius"), RADII[:3])
    assert 'attributes left out: "wear"' in printed(capfd)


def test_a_skin_is_carried_over_with_its_radii_and_root():
    source = add_mesh()
    source.modifiers.new("Mirror", "MIRROR")
    source.modifiers.new("Skin", "SKIN")
    for vertex, radius in zip(source.data.skin_vertices[0].data, RADII, strict=True):
        vertex.radius = (radius, radius / 2)
    result = refine(output="MESH", stand_in=True, levels=2)
    skin = result.data.skin_vertices[0].data
    assert_allclose(
        [skin[n].radius for n in at(result, TREE).tolist()], np.outer(RADII, (1, 0.5)), rtol=1e-6
    )
    assert_array_equal(np.flatnonzero([vertex.use_root for vertex in skin]), at(result, TREE[:1]))
    assert ([each.type for each in result.modifiers], source.hide_render) == (
        ["MIRROR", "SKIN"],
        True,
    )
    assert len(evaluated_vertices(result)) > 100
    activate(source)
    assert "only Mesh output" in refine(stand_in=True).hermite.left_out


def test_a_modifier_that_is_part_of_the_shape_is_not_applied_twice():
    source = add_mesh()
    source.modifiers.new("Ball", "CAST")
    result = refine(output="MESH", stand_in=True, levels=0)
    assert len(result.modifiers) == 0
    at(result, evaluated_vertices(source))


def test_the_edges_of_a_surface_leave_it_its_modifiers():
    bpy.ops.mesh.primitive_plane_add(enter_editmode=True)
    source = bpy.context.active_object
    source.modifiers.new("Solidify", "SOLIDIFY")
    result = refine(output="MESH", stand_in=True, thickness=0.1)
    assert ("Solidify" in result.modifiers, source.hide_render) == (False, False)
    assert '"Solidify" is left out' in result.hermite.left_out


SQUARE = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0)]
AROUND = [(0, 1), (1, 2), (2, 3), (3, 0)]
DRAWINGS = {
    "tree": (TREE, BRANCHES),
    "square": (SQUARE, AROUND),
    "square with a tail": ([*SQUARE, (4, 3, 0), (5, 1, 0)], [*AROUND, (2, 4), (4, 5)]),
    "square with a diagonal": (SQUARE, [*AROUND, (0, 2)]),
    "two squares at a corner": (
        [*SQUARE, (4, 2, 0), (4, 4, 0), (2, 4, 0)],
        [*AROUND, (2, 4), (4, 5), (5, 6), (6, 2)],
    ),
    "two corners apart": ([*SQUARE[:3], *np.add(SQUARE[:3], 5)], [(0, 1), (1, 2), (3, 4), (4, 5)]),
}


@pytest.mark.parametrize("split", [slice(0), slice(3, 4), slice(None)], ids=str)
@pytest.mark.parametrize("name", DRAWINGS)
def test_an_outline_is_joined_wherever_its_edges_touch(name, split):
    points, edges = DRAWINGS[name]
    drawn = np.array(edges)
    copies = np.take(points, drawn[split].ravel(), axis=0)
    drawn[split] = len(points) + np.arange(len(copies)).reshape(-1, 2)
    add_mesh([*points, *copies], drawn.tolist())
    result = refine(output="MESH", stand_in=True, kind="OUTLINE", levels=0)
    first_there = at(result, points_of(result))
    found, expected = (
        first_there[np.array(result.data.edge_keys)],
        at(result, points)[np.array(edges)],
    )
    assert sorted(np.sort(found).tolist()) == sorted(np.sort(expected).tolist())
    if split != slice(3, 4):  # An end that touches the middle of a chain stays apart, as it was.
        assert len(result.data.vertices) == len(points)
