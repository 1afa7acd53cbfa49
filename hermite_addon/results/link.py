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

    Undo and loading replace objects without notice, so `forget` has to be called for those.
    """

    def __init__(self) -> None:
        self._results: defaultdict[int, dict[int, Object]] | None = None

    def forget(self) -> None:
        self._results = None

    def notice(self, obj: Object) -> None:
        """Take in an object that may be a new result: made, duplicated or appended."""
        link = link_of(obj)
        if self._results is not None and link and link.source and not obj.library:
            self._results[link.source.session_uid][obj.session_uid] = obj

    def results_of(self, source: Object) -> list[Object]:
        known = self._by_source().get(source.session_uid, {})
        for uid in [uid for uid, result in known.items() if not _is_result_of(result, source)]:
            del known[uid]
        return list(known.values())

    def results_with(self, data: Any) -> list[Object]:
        """The results that use this mesh or curve."""
        if data.users == 1:
            return []
        known = [obj for results in self._by_source().values() for obj in results.values()]
        return [obj for obj in known if _living_link(obj) and obj.data == data]

    def _by_source(self) -> dict[int, dict[int, Object]]:
        if self._results is None:
            self._results = defaultdict(dict)
            for obj in bpy.data.objects:
                self.notice(obj)
        return self._results


def _is_result_of(result: Object, source: Object) -> bool:
    link = _living_link(result)
    return bool(link and link.source == source)


def _living_link(obj: Object) -> Any:
    return link_of(obj) if exists(obj) else None


def exists(obj: Object) -> bool:
    """Whether an object that was kept from an earlier call is still in the file."""
    try:
        return bool(obj.name)
    except ReferenceError:
        return False


index = ResultIndex()


def living_source(result: Object) -> Object | None:
    """The source, unless it was deleted. Its results keep a deleted one in the file."""
    source: Object | None = link_of(result).source
    if source is None:
        return None
    index.notice(result)
    held_by = source.use_fake_user + max(1, len(index.results_of(source)))
    return source if source.users > held_by else None
