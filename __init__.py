"""Hermite Curves: a Blender extension, and a plain Python package through `core`."""


def register() -> None:
    # Imported here, so that `hermite_curves.core` works without Blender.
    from . import hermite_addon

    hermite_addon.register()


def unregister() -> None:
    from . import hermite_addon

    hermite_addon.unregister()
