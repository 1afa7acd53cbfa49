"""Time of the operator, of live updates and of the modifier, in real bpy."""

import time
from contextlib import contextmanager
from functools import partial
from itertools import count

import bpy
import numpy as np

from hermite_curves import core

from . import blender_scene
from .blender_scene import select_only
from .speed_core import helix
from .timing import measure, row


def keep_only(source):
    bpy.data.batch_remove([curve for curve in bpy.data.curves if curve != source.data])
    select_only(source)
    bpy.context.view_layer.update()


def poly_rows(data):
    rows = np.ones((len(data), 4), dtype=np.float32)
    rows[:, :3] = data.points
    return rows.ravel()


def bare(curves, levels):
    """The least that refining into Blender can cost."""
    curve = bpy.data.curves.new("Bare", "CURVE")
    curve.dimensions = "3D"
    for fine in core.refine_many(curves, levels):
        points = curve.splines.new("POLY").points
        points.add(len(fine) - 1)
        points.foreach_set("co", poly_rows(fine))
    return curve


@contextmanager
def listening(handlers, place):
    """Gives a list of the times at which Blender gets to this place among its handlers."""
    times = []

    def note(*_):
        times.append(time.perf_counter())

    handlers.insert(place, note)
    yield times
    handlers.remove(note)


def operator_until_evaluation(levels):
    """Blender evaluates the scene at the end of any call to `bpy.ops`, which this leaves out."""
    with listening(bpy.app.handlers.depsgraph_update_pre, 0) as times:
        start = time.perf_counter()
        bpy.ops.hermite.refine(levels=levels)
    return times[-1] - start


def in_handlers(job):
    handlers = bpy.app.handlers.depsgraph_update_post
    with listening(handlers, 0) as starts, listening(handlers, len(handlers)) as stops:
        job()
    return sum(stops) - sum(starts)


def operator():
    for name, curves, levels in (
        ("one spline", [helix(15_626)], 6),
        ("6,250 splines", [helix(11, seed) for seed in range(6250)], 4),
    ):
        blender_scene.clear()
        source = blender_scene.add_bezier([curve.points for curve in curves])

        def bare_and_evaluated(curves=curves, levels=levels):
            blender_scene.add_object(bare(curves, levels))
            bpy.context.view_layer.update()

        ours, least, whole, evaluated = measure(
            partial(operator_until_evaluation, levels),
            partial(bare, curves, levels),
            partial(bpy.ops.hermite.refine, levels=levels),
            bare_and_evaluated,
            between=partial(keep_only, source),
        )
        yield row(f"operator, {name} / core + `foreach_set`", ours, least, "1.5")
        yield row("the same, both with Blender's evaluation of the result", whole, evaluated, "")


def branches():
    def refine_star(edges):
        blender_scene.clear()
        tips = np.random.default_rng(0).normal(size=(edges, 3))
        mesh = bpy.data.meshes.new("Star")
        mesh.from_pydata([(0, 0, 0), *tips], [(0, tip + 1) for tip in range(edges)], [])
        select_only(blender_scene.add_object(mesh))
        start = time.process_time()
        bpy.ops.hermite.refine(output="MESH")
        return time.process_time() - start

    many, few = measure(partial(refine_star, 20_000), partial(refine_star, 2000), rounds=3)
    yield row("20,000 loose edges from one vertex / 2,000", many, few, "12")


def live():
    data, own_times = helix(200), []
    for others in (0, 5000):
        blender_scene.clear()
        for _ in range(others):
            blender_scene.add_object(None)
        source, twin = (blender_scene.add_bezier([data.points]) for _ in range(2))
        select_only(source)
        bpy.ops.hermite.refine(live=True)
        plain, rows = (
            blender_scene.add_object(bare([data], 4)).data,
            poly_rows(core.refine(data, 4)),
        )
        heights = count()

        def drag(obj, heights=heights):
            obj.data.splines[0].bezier_points[100].co.z += 0.01 * (-1) ** next(heights)
            bpy.context.view_layer.update()

        def by_hand(plain=plain, rows=rows):
            core.refine(data, 4)
            plain.splines[0].points.foreach_set("co", rows)
            plain.update_tag()
            bpy.context.view_layer.update()

        jobs = partial(drag, source), partial(drag, twin), by_hand
        following, alone, least, own = measure(*jobs, partial(in_handlers, jobs[0]), rounds=50)
        name = f"live update, {others:,} other objects / core + writing + evaluation"
        yield row(name, following - alone, least, "2")
        own_times.append(own)
    yield row("the add-on's share, with 5,000 other objects / with none", *own_times[::-1], "")


def modifier():
    def evaluate(obj):
        obj.data.update_tag()
        bpy.context.view_layer.update()

    for samples, target in ((17, ""), (15_626, "5")):
        blender_scene.clear()
        source, refined, resampled = (
            blender_scene.add_bezier([helix(samples).points]) for _ in range(3)
        )
        points = (samples - 1) * 64 + 1
        (resample,) = blender_scene.add_nodes(resampled, "GeometryNodeResampleCurve")
        resample.inputs["Count"].default_value = points
        select_only(refined)
        bpy.ops.hermite.add_modifier(levels=6)

        def tidy(source=source):
            bpy.data.batch_remove([curve for curve in bpy.data.curves if "_refined" in curve.name])
            select_only(source)
            bpy.context.view_layer.update()

        nodes, by_operator, blenders = measure(
            partial(evaluate, refined),
            partial(bpy.ops.hermite.refine, levels=6),
            partial(evaluate, resampled),
            between=tidy,
        )
        yield row(f"modifier, {points:,} points / operator", nodes, by_operator, "")
        yield row(f"modifier, {points:,} points / Resample Curve", nodes, blenders, target)
