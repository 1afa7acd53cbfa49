"""What a result remembers, and which results a source has."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

import bpy
from bpy.types import Object

FORMAT_VERSION = 1
DELETED = "the source was deleted"
MISSING = "the source is missing from the library"
_WORTH_A_LIST = 10  # Listing all objects takes about as long as this many searches for one.
_members: list[set[Object]] = []  # of all collections, while those stay unchanged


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
        self._laid: dict[int, Object] = {}

    def forget(self) -> None:
        self._results = None
        self._laid.clear()

    def notice(self, obj: Object) -> None:
        """Take in an object that may be a new result: made, duplicated or appended."""
        link = link_of(obj)
        if self._results is not None and link and link.source and not obj.library:
            self._results[link.source.session_uid][obj.session_uid] = obj
            if link.surface_name:
                self._laid[obj.session_uid] = obj

    def results_of(self, source: Object) -> list[Object]:
        known = self._by_source().get(source.session_uid, {})
        for uid in [uid for uid, result in known.items() if not _is_result_of(result, source)]:
            del known[uid]
        return list(known.values())

    def results_with(self, data: Any) -> list[Object]:
        """The results that use this mesh or curve."""
        if data.users == 1:
            return []
        return [obj for obj in self.results() if obj.data == data]

    def results(self) -> list[Object]:
        known = [obj for results in self._by_source().values() for obj in results.values()]
        return [obj for obj in known if _living_link(obj)]

    def results_on_surfaces(self) -> list[Object]:
        """Also those whose surface was deleted."""
        self._by_source()
        links = {uid: _living_link(obj) for uid, obj in self._laid.items()}
        self._laid = {
            uid: self._laid[uid] for uid, link in links.items() if link and link.surface_name
        }
        return list(self._laid.values())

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


def absence(result: Object) -> str:
    """Why a result has no source to read; empty if it has one."""
    source = link_of(result).source
    if source is None:
        return DELETED
    for block in (source, source.data):
        if block and block.is_missing:
            return f'{MISSING} "{block.library.filepath}"'
    # Its results keep a deleted source in the file. One that came with a linked result is in no
    # collection either.
    is_kept = source.use_fake_user or result.library or result.override_library
    return "" if is_kept or is_in_a_collection(source) else DELETED


def is_local(obj: Any) -> bool:
    """Whether an object and its data can be written to."""
    return not (obj.library or obj.data.library or obj.data.override_library)


def is_in_a_collection(obj: Object) -> bool:
    """As `users_collection`, which makes a list of all objects each time."""
    if _members:
        return obj in _members[-1]
    name = obj.name
    return any(
        # A linked object can have the name of a local one.
        (namesake := each.objects.get(name)) and (namesake == obj or obj in each.objects[:])
        for each in _collections()
    )


@contextmanager
def collections_unchanged(questions: int) -> Iterator[None]:
    """For a caller that is going to ask about this many objects, each a search by name."""
    if questions < _WORTH_A_LIST:
        yield
        return
    _members.append({obj for each in _collections() for obj in each.objects})
    try:
        yield
    finally:
        _members.pop()


def _collections() -> Iterator[Any]:
    return filter(
        None, chain((scene.collection for scene in bpy.data.scenes), bpy.data.collections)
    )


def drop_stale_copy(owner: Any) -> None:
    """Blender 5 copies the properties of older files to a new place, and leaves the old behind.

    They then show as a custom property, and hold on to the source.
    """
    stale: Any = owner.get("hermite") if bpy.app.version >= (5, 0) and not owner.library else None
    if hasattr(stale, "keys") and "version" in stale:
        del owner["hermite"]
