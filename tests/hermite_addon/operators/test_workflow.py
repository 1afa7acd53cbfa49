"""The panel's jobs."""

import bmesh
import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import outlines
from support.geometry import distance_to_polyline, unit
from support.panel import do
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_object,
    add_poly,
    evaluated_vertices,
    points_of,
    polyline_of,
    printed,
    refine,
)

GABLE = [(0, 0, 0), (100, 0, 0), (100, 40, 0), (50, 55, 0), (0, 40, 0)]


@pytest.mark.parametrize("chords", [2, 3, 8])
def test_a_cad_outline_gets_its_arcs_however_coarse(chords):
    add_poly(outlines.plate(chords), closed=True)
    assert outlines.off_the_plate(polyline_of(do("CAD"))).max() < 0.002


@pytest.mark.parametrize("points", [GABLE, GABLE[:3], [*GABLE[:3], GABLE[4]]])
def test_a_cad_outline_keeps_every_corner(points):
    add_poly(points, closed=True)
    assert distance_to_polyline(polyline_of(do("CAD")), points, closed=True).max() < 1e-4


@pytest.mark.parametrize("job", ["CABLE", "CAMERA"])
@pytest.mark.parametrize("run", [3, 6])
def test_cables_and_camera_paths_have_no_corner_beside_a_straight_run(job, run):
    add_poly([*((x, 0) for x in range(-run, 0)), *((0, y) for y in range(run))])
    steps = unit(np.diff(polyline_of(do(job)), axis=0))
    assert np.linalg.norm(np.diff(steps, axis=0), axis=1).max() < 0.3


def test_a_cad_outline_finds_arcs_in_straight_bezier_segments():
    add_bezier(outlines.plate(), "VECTOR", closed=True)
    assert outlines.off_the_plate(polyline_of(do("CAD"))).max() < 0.002


def test_a_cable_that_balloons_names_the_bend_radius(capfd):
    add_poly([*GABLE[:3], GABLE[4]], closed=True)
    do("CABLE")
    assert "to keep its straight runs, give it a Bend Radius" in printed(capfd)


def test_a_pipe_keeps_its_runs_through_a_shallow_jog():
    jog = [(0, 0, 0), (10, 0, 0), (20, 4, 0), (30, 4, 0), (40, 0, 0), (50, 0, 0)]
    add_poly(jog)
    assert distance_to_polyline(points_of(refine(corner_radius=1)), jog).max() < 0.02


def test_a_bend_radius_without_a_corner_is_not_ignored_silently(capfd):
    add_bezier(WAVE)
    refine(corner_radius=0.1)
    assert "no corner takes the bend radius" in printed(capfd)


@pytest.mark.parametrize("kind", ["BEZIER", "NURBS"])
def test_a_pipe_takes_the_control_points_of_any_spline_as_its_corners(kind, capfd):
    add_poly(GABLE)
    expected = points_of(do("PIPE"))
    source = add_bezier(GABLE) if kind == "BEZIER" else add_poly(GABLE)
    source.data.splines[0].type = kind
    assert_allclose(points_of(do("PIPE")), expected)
    assert "Warning" not in printed(capfd)


def test_a_pipe_made_in_edit_mode_from_all_edges_grows_with_its_mesh():
    mesh = bpy.data.meshes.new("Run")
    mesh.from_pydata(GABLE[:3], [(0, 1), (1, 2)], [])
    add_object(mesh)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    pipe, edited = do("PIPE"), bmesh.from_edit_mesh(mesh)
    edited.edges.new([list(edited.verts)[-1], edited.verts.new((100, 40, 70))])
    bmesh.update_edit_mesh(mesh)
    bpy.context.view_layer.update()
    assert points_of(pipe)[-1].tolist() == [100, 40, 70]


@pytest.mark.parametrize("job", ["CAD", "CAMERA"])
def test_a_tube_of_a_text_that_becomes_flat_again_still_follows(job):
    text = add_object(bpy.data.curves.new("Text", "FONT"))
    text.data.body = "ab"
    result = do("CABLE")
    bpy.ops.hermite.choose_job(job=job)
    text.data.body = "l"
    bpy.context.view_layer.update()
    assert (result.hermite.problem, len(result.data.splines)) == ("", 1)


def test_lengths_follow_the_size_of_the_selection_unless_they_suit_it():
    panel = bpy.context.scene.hermite
    for scale, typed, expected in ((100, 0, 10), (0.01, 0, 0.001), (0.01, 0.003, 0.003)):
        add_poly(np.multiply(WAVE, scale))
        panel.thickness = typed or panel.thickness
        bpy.ops.hermite.choose_job(job="CABLE")
        assert panel.thickness == pytest.approx(expected)


def test_a_cable_starts_from_its_sources_bevel_and_is_not_hidden_in_it():
    source = add_bezier(WAVE)
    source.data.bevel_depth = 0.3
    assert_allclose(do("CABLE").data.bevel_depth, 0.3)
    assert (source.hide_render, source.display_type) == (True, "WIRE")
    bpy.ops.hermite.detach()
    assert (source.hide_render, source.display_type) == (False, "TEXTURED")


def test_a_job_and_detach_apply_to_all_selected_results():
    activate(add_poly(WAVE), add_poly(GABLE))
    bpy.ops.hermite.refine()
    results = bpy.context.selected_objects
    bpy.ops.hermite.choose_job(job="CAMERA")
    assert [result.data.splines[0].type for result in results] == ["BEZIER"] * 2
    bpy.ops.hermite.detach(selected=True)
    assert [result.hermite.version for result in results] == [0, 0]


def test_edit_points_goes_to_the_source_if_it_can():
    source = add_poly(WAVE)
    result = refine(live=True)
    source.hide_select = True
    assert not bpy.ops.hermite.edit_points.poll()
    source.hide_select = False
    bpy.ops.hermite.edit_points()
    assert (source.mode, result.mode, len(points_of(result))) == ("EDIT", "OBJECT", 81)


def test_arcs_are_drawn_round_whatever_the_sources_resolution():
    source = add_poly(outlines.plate(), closed=True)
    source.data.resolution_u = source.data.render_resolution_u = 1
    result = do("CAD")
    drawn = evaluated_vertices(result)
    sag = 5 * (1 - np.cos(np.pi / 4 / 12))  # of twelve chords in a corner of the plate
    assert outlines.off_the_plate((drawn + np.roll(drawn, 1, axis=0)) / 2).max() < sag + 0.002
    assert result.data.render_resolution_u == 12
    source.data.resolution_u = 20
    assert len(evaluated_vertices(result)) > len(drawn)
    result.data.resolution_u = 2
    source.data.resolution_u = 1
    assert len(evaluated_vertices(result)) < len(drawn)


def test_a_camera_path_along_mesh_edges_carries_a_camera_at_once():
    mesh = bpy.data.meshes.new("Run")
    mesh.from_pydata(WAVE, [(n, n + 1) for n in range(5)], [])
    add_object(mesh)
    path, camera = do("CAMERA"), add_object(None, "Camera")
    ride = camera.constraints.new("FOLLOW_PATH")
    ride.target, ride.use_fixed_location, ride.offset_factor = path, True, 1
    bpy.context.view_layer.update()
    assert_allclose(camera.matrix_world.translation, WAVE[-1], atol=1e-5)
