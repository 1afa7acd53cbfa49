"""Draws the picture of the manual's index: four sources, and what the add-on makes of them."""

from pathlib import Path

import bpy
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb

import hermite_curves
from hermite_curves import core

from .blender_scene import clear
from .peers import looped

PICTURE = Path(__file__).resolve().parents[1] / "docs" / "images" / "overview.png"
GREY, BLUE = "#70757d", "#1565d8"


def road():
    points = [(0, 0), (62, 2), (74, 8), (77, 19), (68, 27), (26, 30), (16, 36), (15, 47), (25, 54)]
    data = core.HermiteData.from_points([*points, (52, 52), (78, 62)], method="auto")
    return data, data


def outline():
    def arc(x, y, radius, start, stop, chords):
        angles = np.radians(np.linspace(start, stop, chords + 1))
        return np.c_[x + radius * np.cos(angles), y + radius * np.sin(angles)]

    pieces = [(0, 0)], arc(62, 16, 16, -90, 90, 4), arc(44, 44, 12, 270, 180, 3), [(32, 62)]
    data = core.HermiteData.from_points(
        np.vstack([*pieces, arc(18, 44, 18, 90, 180, 3)]), True, "auto"
    )
    return data, data


def stroke():
    t = np.linspace(0, 1, 220)
    points = np.c_[70 * t + 22 * np.sin(7.5 * t - 0.6), 30 - 33 * np.cos(7.5 * t - 0.6)]
    data = core.HermiteData.from_points(points + np.random.default_rng(0).normal(0, 0.5, (220, 2)))
    return data, core.fit(data, 2)


def draw_curves(before, after, source, result):
    before.plot(*looped(source.points, source.closed).T, color=GREY, lw=1.6)
    if len(source) < 50:
        before.plot(*source.points.T, "o", color=GREY, ms=4)
    after.plot(*looped(core.refine(result, 6).points, result.closed).T, color=BLUE, lw=2)
    after.plot(*result.points.T, "o", color=BLUE, ms=4)


def draw_mesh(axes, mesh, colour):
    right, up, towards = np.array([[1, 0, 0], [0, 0.45, 0.89], [0, -0.89, 0.45]])
    faces = [face for face in mesh.polygons if np.dot(face.normal, towards) > 0]
    corners = [np.array([mesh.vertices[i].co for i in face.vertices]) for face in faces]
    light = [0.6 + 0.3 * np.dot(face.normal, [-0.5, -0.4, 0.75]) for face in faces]
    shades = [1 - (1 - share) * (1 - np.array(to_rgb(colour))) for share in light]
    polygons = [each @ np.array([right, up]).T for each in corners]
    axes.add_collection(PolyCollection(polygons, facecolors=shades, edgecolors=colour, lw=0.7))
    axes.autoscale()


def draw_cylinder(before, after):
    clear()
    hermite_curves.register()
    bpy.ops.mesh.primitive_cylinder_add(vertices=7, depth=1.3)
    mesh = bpy.context.active_object.data
    draw_mesh(before, mesh, GREY)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.hermite.subdivide(cuts=4)
    bpy.ops.object.mode_set(mode="OBJECT")
    draw_mesh(after, mesh, BLUE)


def main():
    figure, axes = plt.subplots(2, 4, figsize=(11, 4.6), sharex="col", sharey="col")
    for column, make in ((0, road), (1, outline), (3, stroke)):
        draw_curves(*axes[:, column], *make())
    draw_cylinder(*axes[:, 2])
    for each, title in zip(
        axes[0], ("A road", "A CAD outline", "A cylinder", "A stroke"), strict=True
    ):
        each.set_title(title)
    for each in axes.flat:
        each.set(aspect="equal", xticks=[], yticks=[], frame_on=False, anchor="N")
    for each, label, colour in zip(axes[:, 0], ("before", "after"), (GREY, BLUE), strict=True):
        each.set_ylabel(label, color=colour, fontsize=12)
    figure.tight_layout()
    figure.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    main()
