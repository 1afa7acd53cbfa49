"""How far a live sketch on the grid moves when one of its points is nudged."""

import bpy
import numpy as np

from hermite_curves import register
from tests.support import geometry, panel, scene

from .tables import print_table

SKETCHES, NUDGE = 200, 0.002


def largest_response(source, result, rng):
    """As a multiple of the nudge, which goes in a random direction."""
    before, largest = scene.points_of(result), 0.0
    for point in source.data.splines[0].points:
        place = point.co.xy[:]
        point.co.xy = place + NUDGE * geometry.direction(rng.uniform(0, 2 * np.pi))
        bpy.context.view_layer.update()
        largest = max(largest, np.linalg.norm(scene.points_of(result) - before, axis=1).max())
        point.co.xy = place
    return largest / NUDGE


def measure(job, seed):
    rng = np.random.default_rng(seed)
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.curves])
    source = scene.add_poly(geometry.grid_sketch(rng))
    result = panel.do(job)
    return result.hermite.kind == "SKETCH", largest_response(source, result, rng)


def main():
    register()
    rows = []
    for job in "CURVE", "CAMERA":
        are_sketches, responses = np.transpose([measure(job, seed) for seed in range(SKETCHES)])
        rows.append([job, f"{are_sketches.sum():.0f}", np.median(responses), responses.max()])
    header = ["job", "read as a sketch", "move ÷ nudge: median", "largest"]
    print_table(f"{SKETCHES} sketches on the grid, each point nudged by {NUDGE}", header, rows)


if __name__ == "__main__":
    main()
