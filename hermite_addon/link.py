"""What a result remembers, and which results a source has."""

from collections import defaultdict
from typing import Any

import bpy
from bpy.types import Object

FORMAT_VERSION = 1


def link_of(obj: Object | None) -> Any:
    """The `HermiteLink` of a result, or None for any other object."""
    # Merely reading the property would add an empty one to the object.
    if obj is None or not obj.is_property_set("hermite"):
        return None
    link = obj.hermite  # type: ignore[attr-defined]
    return link if link.version else None


class ResultIndex:
    """Finds a source's results without a search through all objects.

    It holds names, as undo and loading invalidate references, and is rebuilt when one is wrong.
    """

    def __init__(self) -> None:
        self._names: defaultdict[int, dict[str, None]] | None = None

    def forget(self) -> None:
        self._names = None

    def notice(self, obj: Object) -> None:
        """Take in an object that may be a new result: made, duplicated or appended."""
        link = link_of(obj)
        if self._names is not None and link and link.source and not obj.library:
            self._names[link.source.session_uid][obj.name] = None

    def results_of(self, source: Object) -> list[Object]:
        if self._names is None:
            self._names = defaultdict(dict)
            for obj in bpy.data.objects:
                self.notice(obj)
        names = self._names.get(source.session_uid, ())
        results: list[Any] = [bpy.data.objects.get((name, None)) for name in names]
        if all((link := link_of(result)) and link.source == source for result in results):
            return results
        self.forget()
        return self.results_of(source)


index = ResultIndex()


def living_source(result: Object) -> Object | None:
    """The source, unless it was deleted. Its results keep a deleted one in the file."""
    source: Object | None = link_of(result).source
    if source is None:
        return None
    index.notice(result)
    held_by = source.use_fake_user + max(1, len(index.results_of(source)))
    return source if source.users > held_by else None
