"""Hermite Curves in Blender. Scripts use `bpy.ops.hermite` and the two functions named here."""

import bpy

from . import (
    file_operators,
    live,
    menus,
    overlay,
    panels,
    properties,
    refine_operator,
    result_operators,
)
from .console import from_object, to_object
from .nodes import operators as node_operators

__all__ = ["from_object", "register", "to_object", "unregister"]

_CLASSES = (
    refine_operator.HERMITE_OT_refine,
    result_operators.HERMITE_OT_update,
    result_operators.HERMITE_OT_detach,
    result_operators.HERMITE_OT_select_source,
    result_operators.HERMITE_OT_select_problems,
    file_operators.HERMITE_OT_import_points,
    file_operators.HERMITE_OT_export_points,
    file_operators.HERMITE_FH_points,
    node_operators.HERMITE_OT_add_modifier,
    node_operators.HERMITE_OT_add_node,
    panels.HERMITE_PT_refine,
    panels.HERMITE_PT_input,
    panels.HERMITE_PT_overlay,
    panels.HERMITE_PT_more,
)
_MODULES = (properties, menus, live, overlay)


def register() -> None:
    for cls in _CLASSES:
        bpy.utils.register_class(cls)
    for module in _MODULES:
        module.register()


def unregister() -> None:
    for module in reversed(_MODULES):
        module.unregister()
    for cls in reversed(_CLASSES):
        bpy.utils.unregister_class(cls)
