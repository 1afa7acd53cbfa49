"""Moving a source, and seeing where its result is."""

import bpy

from .scene import evaluated_vertices


def update():
    bpy.context.view_layer.update()


def lift(source, height, point=1):
    source.data.splines[0].points[point].co.z = height
    update()


def height_of(result):
    """The height, as evaluated, at which a result of four levels passes the second point."""
    return evaluated_vertices(result)[16, 2]
