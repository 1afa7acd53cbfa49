"""`bpy.ops.hermite`. An operator gathers its input, calls the layers below and reports."""

from . import files, nodes, refine, results, subdivide, workflow

_MODULES = (refine, workflow, subdivide, results, files, nodes)
CLASSES = tuple(cls for module in _MODULES for cls in module.CLASSES)
