"""Hermite Curves in Blender. Scripts use `bpy.ops.hermite` and the two functions named here."""

import bpy

from . import operators
from .console import from_object, to_object
from .results import handlers, properties, write_ban
from .ui import keymap, menus, overlay, panels, preferences

__all__ = ["from_object", "register", "to_object", "unregister"]

_CLASSES = (*operators.CLASSES, *panels.CLASSES, preferences.HermitePreferences)
_MODULES = (properties, write_ban, menus, keymap, handlers, overlay)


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
