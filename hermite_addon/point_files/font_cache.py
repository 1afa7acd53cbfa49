"""ezdxf lists the system's fonts when it is first imported, and keeps that list in a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import bpy

_VARIABLE = "XDG_CACHE_HOME"  # ezdxf heeds it on every system.
_EXTENSION = (__package__ or "").removesuffix(".hermite_addon.point_files")


@contextmanager
def cache_in_own_folder() -> Iterator[None]:
    """An extension may write only to the folder that Blender gives it."""
    before = os.environ.get(_VARIABLE)
    if _EXTENSION.startswith("bl_ext."):
        os.environ[_VARIABLE] = bpy.utils.extension_path_user(_EXTENSION, path="cache")
    try:
        yield
    finally:
        os.environ.pop(_VARIABLE, None)
        if before is not None:
            os.environ[_VARIABLE] = before
