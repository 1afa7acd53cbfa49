"""The picture of docs/results.md: a live cable whose end is hooked to an animated object."""

from pathlib import Path

import bpy
import numpy as np
from matplotlib import pyplot

import hermite_curves

from . import blender_scene

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "results.png"
POINTS = np.array([(0, 0, 2), (2.5, 0, 2.2), (5, 0, 2)])
MOVES = {1: (0, 0, 0), 12: (-0.4, 0, 1), 24: (-1, 0, -1.4)}  # of the hook, by frame


def add_cable():
    source, hand = blender_scene.add_spline(POINTS, "POLY"), blender_scene.add_object(None)
    hook = source.modifiers.new("Hook", "HOOK")
    hook.object = hand
    hook.vertex_indices_set([len(POINTS) - 1])
    for frame, move in MOVES.items():
        hand.location = move
        hand.keyframe_insert("location", frame=frame)
    blender_scene.select_only(source)
    bpy.ops.hermite.refine(tangents="AUTO", kind="SKETCH", slack=0.15, live=True)
    return bpy.context.active_object


def main():
    hermite_curves.register()
    blender_scene.clear()
    cable = add_cable()
    figure, row = pyplot.subplots(1, len(MOVES), figsize=(9, 2.3), sharex=True, sharey=True)
    for axes, (frame, move) in zip(row, MOVES.items(), strict=True):
        bpy.context.scene.frame_set(frame)
        result = np.array([point.co.xz for point in cable.data.splines[0].points])
        source = np.vstack([POINTS[:-1], POINTS[-1] + move])[:, ::2]
        axes.plot(*result.T, linewidth=5, label="result")
        axes.plot(*source.T, "o:", color="C1", label="source")
        axes.plot(*source[-1], "k+", markersize=16, label="hook")
        axes.set(title=f"frame {frame}", aspect="equal")
        axes.set_axis_off()
    row[0].legend(loc="lower center", ncols=3, frameon=False, fontsize=9)
    figure.tight_layout()
    figure.savefig(PICTURE, dpi=90)
    hermite_curves.unregister()


if __name__ == "__main__":
    main()
