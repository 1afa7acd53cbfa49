"""Curves on a surface beside a Bézier curve with Shrinkwrap, for docs/surfaces.md.

With mesh files (.obj, .stl, .glb) as arguments, it only lays the seeded curves on those.
"""

import argparse
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

import bpy
import numpy as np

from hermite_curves import core
from hermite_curves.hermite_addon.sources.closest import read_surface
from tests.support import PROJECT, meshes
from tests.support.geometry import direction, distance_to_polyline, unit
from tests.support.surfaces import along, cylinder, rolled_up, sphere

from . import surfaces_picture
from .blender_scene import clear
from .surfaces_meshes import Body, coarse_sphere, cube, mug, shrinkwrapped, suzanne, terrain, torus
from .tables import print_table

CURVES, DRAGS, MOVES = 20, 8, 12
# As shares of a mesh's size: how far off it a curve may be, and one move of a drag.
OFF, MOVE = 0.005, 0.004
DENSE = {
    "sphere": partial(meshes.primitive, "uv_sphere", segments=448, ring_count=224),
    "torus": partial(torus, 448, 224),
    "terrain": partial(terrain, 316),
    "Suzanne": partial(suzanne, 4),
}


def laid(points, closest, closed=False):
    """The curve's points, and whether it came with a warning."""
    notes, data = [], core.HermiteData.from_points(points, closed, "sketch")
    return core.refine_on_surface(data, closest, report=notes.append).points, bool(notes)


def projected(points, closest, levels=4):
    """The plain way: refine by one level, put the samples on the surface, and repeat."""
    data = core.HermiteData.from_points(points, method="sketch")
    for level in range(levels + 1):
        data = core.refine(data, 1) if level else data
        nearest, normals = closest(data.points)
        upwards = (data.tangents * normals).sum(axis=1, keepdims=True) * normals
        data = core.HermiteData(nearest, data.tangents - upwards)
    return data


def bodies(makers):
    """Each mesh alone in the scene: its name, its `Body`, and its function for the core."""
    for name, make in makers.items():
        clear()
        body = Body(make())
        yield name, body, read_surface(body.obj.name, None).closest


def closed_forms():
    """Shrinkwrap takes no function, so it gets a fine mesh."""
    clear()
    ball = Body(meshes.primitive("uv_sphere", segments=256, ring_count=128))
    pipe = Body(meshes.primitive("cylinder", vertices=512, depth=20))
    thirds, uneven = np.arange(5) * 2 * np.pi / 3, np.array([0, 1, 2.5, 3.3, 5])
    wave = np.c_[uneven, [0, 0.6, 0.1, -0.7, 0.5]]
    flat = core.refine(core.HermiteData.from_points(wave, method="sketch"), 8).points

    def circle(height, angles):
        return np.c_[np.sqrt(1 - height**2) * direction(angles), np.full(len(angles), height)]

    round_once, helix = np.linspace(0, 2 * np.pi, 2000), np.outer(thirds, [1, 0.3])
    on_ball, on_pipe = (sphere, ball, True), (cylinder, pipe, False)
    cases = {
        "great circle, 5 uneven points": (circle(0, uneven), circle(0, round_once), *on_ball),
        "small circle, 3 points": (circle(0.6, thirds[:3]), circle(0.6, round_once), *on_ball),
        "small circle, 5 uneven points": (circle(0.2, uneven), circle(0.2, round_once), *on_ball),
        "helix, 3 points a turn": (
            rolled_up(helix),
            rolled_up(np.linspace(helix[0], helix[-1], 2000)),
            *on_pipe,
        ),
        "a plane curve, rolled up": (rolled_up(wave), rolled_up(flat), *on_pipe),
    }
    for name, (points, truth, closest, body, closed) in cases.items():
        curves = laid(points, closest, closed)[0], shrinkwrapped(points, body.obj, closed)
        yield name, *(float(distance_to_polyline(curve, truth).max()) for curve in curves)


def staying_on(makers, seed, curves=CURVES):
    for name, body, closest in bodies(makers):
        rng, outcomes = np.random.default_rng(seed), []
        for points in (body.scattered(rng) for _ in range(curves)):
            ours, warns = laid(points, closest)
            theirs = shrinkwrapped(points, body.obj)
            outcomes.append(
                [body.clearance(along(curve)) > OFF for curve in (ours, theirs)] + [warns]
            )
        is_off, theirs_is_off, warns = np.transpose(outcomes)
        yield name, *np.sum([is_off, is_off & ~warns, warns & ~is_off, theirs_is_off], axis=1)


def dragging(seed):
    makers = {"torus": torus, "cube": cube, "coarse sphere": coarse_sphere}
    for name, body, closest in bodies(makers):
        rng = np.random.default_rng(seed)
        drags = [_drag(body, closest, rng) for _ in range(DRAGS)]
        row = [name]
        for draw in (partial(_points_laid, closest=closest), partial(shrinkwrapped, obj=body.obj)):
            ratios = np.concatenate([_changes(drag, draw) for drag in drags])
            row += [float(np.median(ratios)), float(ratios.max()), int((ratios > 3).sum())]
        yield row


def _points_laid(points, closest):
    return laid(points, closest)[0]


def _drag(body, closest, rng):
    """The points after each move of one of them along the mesh."""
    stages, dragged, way = [body.scattered(rng)], [rng.integers(5)], rng.normal(size=3)
    for _ in range(MOVES):
        points = stages[-1].copy()
        (normal,) = closest(points[dragged])[1]
        way = unit(way - way @ normal * normal)
        points[dragged] += MOVE * body.size * way
        points[dragged] = body.nearest(points[dragged])
        stages.append(points)
    return stages, MOVE * body.size


def _changes(drag, draw):
    """The Hausdorff distance from each curve to the next, in moves of the point."""
    stages, move = drag
    curves = [draw(points) for points in stages]
    return [
        max(distance_to_polyline(a, b).max(), distance_to_polyline(b, a).max()) / move
        for a, b in pairwise(curves)
    ]


def speed(seed, curves=9):
    """The search tree is there already, as it is during a drag."""
    everything = []
    for name, body, closest in bodies(DENSE):
        rng, seconds = np.random.default_rng(seed), []
        for points in (body.scattered(rng, 10) for _ in range(curves)):
            seconds.append([_seconds(way, points, closest) for way in (laid, projected)])
        ours, plain = np.transpose(seconds)
        everything += list(ratios := ours / plain)
        yield name, float(np.median(ratios)), float(ratios.max()), float(1e3 * np.median(ours))
    yield "all", float(np.median(everything)), float(max(everything)), ""


def _seconds(job, *arguments):
    times = []
    for _ in range(2):
        start = time.process_time()
        job(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def imported(path):
    """All the meshes in a file, as one object."""
    importers = {
        ".obj": bpy.ops.wm.obj_import,
        ".stl": bpy.ops.wm.stl_import,
        ".glb": bpy.ops.import_scene.gltf,
    }
    importers[path.suffix.lower()](filepath=str(path))
    parts = [obj for obj in bpy.context.selected_objects if obj.type == "MESH"]
    bpy.context.view_layer.objects.active = parts[0]
    if len(parts) > 1:
        bpy.ops.object.join()
    return parts[0]


def print_staying_on(makers, seed):
    header = ["mesh", "off it", "of those, silently", "on it, but warned", "Shrinkwrap: off it"]
    print_table(f"Of {CURVES} curves each", header, list(staying_on(makers, seed)))


def print_all(seed):
    print_table("Largest error", ["curve", "on a surface", "Shrinkwrap"], list(closed_forms()))
    print_staying_on(
        {"torus": torus, "cube": cube, "mug": mug, "terrain": terrain, "Suzanne": suzanne}, seed
    )
    measures = ["median", "largest", "over 3"]
    print_table(
        f"The curve's move / the point's, in {DRAGS * MOVES} moves each",
        ["mesh", *measures, *(f"Shrinkwrap: {measure}" for measure in measures)],
        list(dragging(seed)),
    )
    print_table(
        "Time / that of projecting at each level, for 10 points on 100,000 faces or more",
        ["mesh", "median", "largest", "median ms"],
        list(speed(seed)),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("meshes", nargs="*", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.meshes:
        makers = {path.name: partial(imported, path) for path in arguments.meshes}
        print_staying_on(makers, arguments.seed)
    else:
        print_all(arguments.seed)
        surfaces_picture.render(PROJECT / "docs/images/surfaces.png")


if __name__ == "__main__":
    main()
