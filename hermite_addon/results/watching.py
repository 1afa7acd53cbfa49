"""Noticing that a result has gone, since Blender does not announce a deletion."""

from collections.abc import Callable

import bpy
from bpy.types import Object

from .link import exists


class MarkedSources:
    """The sources with a custom property that says what was done to them for a result's sake.

    Undo and loading replace objects without notice, so `forget` has to be called for those.
    """

    def __init__(self, mark: str, settle: Callable[[Object], None]) -> None:
        self._mark, self._settle = mark, settle
        self._sources: dict[int, Object] = {}
        self._object_count: int | None = None  # None until the file has been searched

    def forget(self) -> None:
        self._sources.clear()
        self._object_count = None

    def notice(self, obj: Object) -> None:
        if self._mark in obj:  # type: ignore[operator]
            self._sources[obj.session_uid] = obj

    def settle(self, is_regrouped: bool) -> None:
        """Look at each of them again, if objects came or went or changed their collections."""
        if self._object_count is None:
            for obj in bpy.data.objects:
                self.notice(obj)
        if is_regrouped or len(bpy.data.objects) != self._object_count:
            self._sources = {uid: obj for uid, obj in self._sources.items() if exists(obj)}
            for source in list(self._sources.values()):
                self._settle(source)
        self._object_count = len(bpy.data.objects)
