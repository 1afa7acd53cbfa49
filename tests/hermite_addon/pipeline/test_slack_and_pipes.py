"""Slack and the Pipe job on sources of the user's own."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.cables import bends_of, line_of, summed
from support.scene import activate, add_bezier, add_poly, points_of, refine

CORNERS = [(0, 0, 0), (4, 0, 0), (4, 3, 0), (4, 3, 2), (0, 3, 2)]


@pytest.mark.parametrize("add", [add_poly, add_bezier])
@pytest.mark.parametrize(
    ("rotation", "scale"), [((0, 0, 0), (1, 1, 1)), ((2, 0, 0), (1, 1, 1)), ((1, 0, 1), (-2, 1, 3))]
)
def test_a_live_cable_hangs_down_in_the_world_however_it_is_turned(add, rotation, scale):
    source = add([(-1, 0, 0), (1, 0, 0)])
    half = abs(scale[0])
    slack = np.sinh(1) - 1  # of cosh x from -1 to 1
    cable = refine(slack=slack, live=True, tangents="AUTO", kind="SKETCH")
    source.rotation_euler, source.scale = rotation, scale
    line = line_of(cable) / half
    from_middle = np.linalg.norm(line[:, :2], axis=1)
    assert_allclose(line[:, 2], np.cosh(from_middle) - np.cosh(1), atol=1e-4)


@pytest.mark.parametrize("kind", ["DETECT", "OUTLINE", "ANY"])
def test_slack_lengthens_the_curve_under_every_reading(kind):
    source = add_poly([(0, 0, 0), (3, 0, 0), (6, 0, 0), (6, 3, 0)])
    taut = refine(tangents="AUTO", kind=kind)
    activate(source)
    hung = line_of(refine(tangents="AUTO", kind=kind, slack=0.2))
    assert summed(hung) == pytest.approx(1.2 * summed(line_of(taut)), rel=0.005)
    assert hung[:, 2].max() < 0.01


@pytest.mark.parametrize(
    "add",
    [
        add_poly,
        lambda points: add_poly(points, kind="NURBS"),
        add_bezier,
        lambda points: add_bezier(points, "VECTOR"),
        lambda points: add_bezier(points, [(-1, 1, 0)] * 5, [(1, -1, 0)] * 5),
    ],
    ids=["poly", "NURBS", "automatic", "vector", "free"],
)
def test_pipe_takes_the_control_points_of_any_spline_as_corners(add):
    add(CORNERS)
    bpy.ops.hermite.choose_job(job="PIPE")
    job = bpy.context.scene.hermite
    pipe = refine(tangents=job.tangents, kind=job.kind, corner_radius=0.5)
    assert_allclose(line_of(pipe)[[0, -1]], [CORNERS[0], CORNERS[-1]], atol=1e-6)
    assert_allclose(bends_of(pipe), [(np.pi / 2, 0.5)] * 3, rtol=0.01)


@pytest.mark.parametrize(("levels", "pieces"), [(0, 24), (4, 48), (6, 192)])
def test_the_pieces_of_a_hanging_span_count_as_three_levels(levels, pieces):
    add_poly([(0, 0, 0), (4, 0, 0)])
    assert len(points_of(refine(slack=0.2, levels=levels))) == pieces + 1
