"""`bpy.ops.hermite`. An operator gathers its input, calls the layers below and reports."""

from . import files, nodes, refine, results, subdivide

CLASSES = (*refine.CLASSES, *subdivide.CLASSES, *results.CLASSES, *files.CLASSES, *nodes.CLASSES)
