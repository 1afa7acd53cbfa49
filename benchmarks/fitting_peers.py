"""Other ways to simplify. Each takes points and its own setting, and gives a `Simplified`."""

import time
from typing import NamedTuple

import bpy
import numpy as np
from scipy.interpolate import splev, splprep

from . import blender_scene, peers
from .distance import distance_to_dense_polyline

STEPS = 64


class Simplified(NamedTuple):
    segments: int
    polyline: np.ndarray
    seconds: float = 0.0


def _on_cubics(controls):
    """A polyline on (k, 4, d) control points."""
    t = np.linspace(0, 1, STEPS + 1)[:, None]
    basis = np.array([1, 3, 3, 1]) * t ** np.arange(4) * (1 - t) ** np.arange(3, -1, -1)
    return (basis @ controls).reshape(-1, controls.shape[2])


def _read(obj, dimension, seconds=0.0):
    spline = obj.data.splines[0]
    left, point, right = (
        np.array([getattr(control, name) for control in spline.bezier_points])[:, :dimension]
        for name in ("handle_left", "co", "handle_right")
    )
    controls = np.stack([point, right, np.roll(left, -1, 0), np.roll(point, -1, 0)], axis=1)
    controls = controls if spline.use_cyclic_u else controls[:-1]
    bpy.data.curves.remove(obj.data)
    return Simplified(len(controls), _on_cubics(controls), seconds)


def _edit(obj, operator, **arguments):
    """Run an operator on all of a curve in Edit Mode, and give the seconds that it took."""
    bpy.context.view_layer.objects.active = obj
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    start = time.process_time()
    operator(**arguments)
    seconds = time.process_time() - start
    bpy.ops.object.mode_set(mode="OBJECT")
    return seconds


def blender_draw(points, closed, error):
    obj = blender_scene.add_object(bpy.data.curves.new("Drawn", "CURVE"))
    obj.data.dimensions = "3D"
    # Every field has to be given, and they differ between versions.
    fields = bpy.types.OperatorStrokeElement.bl_rna.properties
    blank = {f.identifier: f.default for f in fields if f.type != "POINTER"}
    blank |= {"mouse": (0, 0), "mouse_event": (0, 0), "pressure": 1}
    rows = np.pad(points, [(0, 0), (0, 3 - points.shape[1])]).tolist()
    seconds = _edit(
        obj,
        bpy.ops.curve.draw,
        stroke=[{**blank, "location": row} for row in rows],
        fit_method="REFIT",
        error_threshold=error,
        use_cyclic=closed,
        wait_for_input=False,
    )
    return _read(obj, points.shape[1], seconds)


def blender_decimate(points, closed, ratio):
    obj = blender_scene.add_bezier([points], closed)
    _edit(obj, bpy.ops.curve.decimate, ratio=ratio)
    return _read(obj, points.shape[1])


def blender_smooth(points, closed, times):
    obj = blender_scene.add_bezier([points], closed)
    for _ in range(times):
        _edit(obj, bpy.ops.curve.smooth)
    return _read(obj, points.shape[1])


class _KurboSource:
    """The cubic spline through the points, as kurbo samples a curve."""

    def __init__(self, kurbo, points, closed):
        self._kurbo, self._spline = kurbo, peers.chord_length_spline(points, closed)

    def sample_pt_deriv(self, t):
        length = self._spline.x[-1]
        point, velocity = self._spline(t * length), length * self._spline(t * length, 1)
        return self._kurbo.Point(*point), self._kurbo.Vec2(*velocity)

    def sample_pt_tangent(self, t, sign):
        return self.sample_pt_deriv(t)

    def break_cusp(self, *interval):
        return None


def kurbo(points, closed, accuracy):
    import kurbopy

    segments = kurbopy.fit_to_bezpath(_KurboSource(kurbopy, points, closed), accuracy).segments()
    controls = np.array([[(p.x, p.y) for p in (s.p0, s.p1, s.p2, s.p3)] for s in segments])
    return Simplified(len(controls), _on_cubics(controls))


def scipy_spline(points, closed, rms):
    points = peers.looped(points, closed)
    spline = splprep(points.T, s=len(points) * rms**2, per=closed, quiet=2)[0]
    knots = np.unique(spline[0].clip(0, 1))
    t = np.interp(np.arange(STEPS * (len(knots) - 1) + 1) / STEPS, np.arange(len(knots)), knots)
    return Simplified(len(knots) - 1, np.transpose(splev(t, spline)))


def fewest(peer, points, tolerances, settings):
    """For each tolerance, the fewest segments with which any setting meets it on a closed curve."""
    results = [peer(points, True, setting) for setting in settings]
    errors = [distance_to_dense_polyline(points, result.polyline).max() for result in results]
    return [
        min(
            (r.segments for r, e in zip(results, errors, strict=True) if e <= limit), default=np.nan
        )
        for limit in tolerances
    ]
