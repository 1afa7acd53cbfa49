"""Renders one polyline with two settings of the modifier, for docs/modifier.md."""

import bpy

import hermite_curves
from tests.support import PROJECT

from .cables_picture import GREEN, GREY, ORANGE, paint, render

POINTS = [(0, 0.2), (0, 3), (1.7, 3), (1.7, 1), (3.5, 1), (3.5, 3.4)]
SETTINGS = {
    ORANGE: {"kind": "SKETCH", "scheme": "IHB"},
    GREEN: {"kind": "OUTLINE", "corner_radius": 0.6},
}


def polyline(left, colour, **settings):
    curve = bpy.data.curves.new("Points", "CURVE")
    curve.dimensions = "3D"
    spline = curve.splines.new("POLY")
    spline.points.add(len(POINTS) - 1)
    spline.points.foreach_set("co", [v for x, z in POINTS for v in (left + x, 0, z, 1)])
    obj = bpy.data.objects.new("Points", curve)
    bpy.context.collection.objects.link(obj)
    bpy.context.view_layer.objects.active = obj
    obj.select_set(True)
    bpy.ops.hermite.add_modifier(**settings)
    paint(colour)


if __name__ == "__main__":
    hermite_curves.register()
    bpy.data.batch_remove(list(bpy.data.objects))
    for left, (colour, settings) in zip((-4.8, 1.6), SETTINGS.items(), strict=True):
        polyline(left, colour, thickness=0.2, **settings)
        polyline(left, GREY, thickness=0.04, kind="OUTLINE")
    render(PROJECT / "docs/images/modifier.png")
    hermite_curves.unregister()
