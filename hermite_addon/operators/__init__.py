"""`bpy.ops.hermite`. An operator gathers its input, calls the layers below and reports."""

from . import add_modifier, cables, files, places, refine, result_buttons, subdivide, workflow

_MODULES = (refine, cables, workflow, subdivide, result_buttons, places, files, add_modifier)
CLASSES = tuple(cls for module in _MODULES for cls in module.CLASSES)
