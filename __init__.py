"""Hermite Curves: a Blender extension, and a plain Python package through `core`."""

import atexit


def register() -> None:
    # Imported here, so that `hermite_curves.core` works without Blender.
    import bpy

    from . import hermite_addon

    hermite_addon.register()
    # Blender unregisters its extensions. The bpy wheel crashes at exit if a script's are left.
    if not (bpy.app.binary_path or __name__.startswith("bl_ext.")):
        atexit.register(unregister)


def unregister() -> None:
    from . import hermite_addon

    atexit.unregister(unregister)
    hermite_addon.unregister()
