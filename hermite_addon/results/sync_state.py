"""What a result has taken over from its source, to tell it from the user's own changes."""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any


class SyncState(dict[str, dict[str, Any]]):
    """By section and name, a signature of each thing as it was last taken over."""

    @classmethod
    def from_text(cls, text: str) -> "SyncState":
        return cls({section: dict(entries) for section, entries in _parsed(text).items()})

    def to_text(self) -> str:
        return json.dumps(self._filled(), separators=(",", ":"), sort_keys=True)

    def differs_from(self, text: str) -> bool:
        return self._filled() != _parsed(text)

    def _filled(self) -> dict[str, dict[str, Any]]:
        return {section: entries for section, entries in self.items() if entries}

    def __missing__(self, section: str) -> dict[str, Any]:
        return self.setdefault(section, {})

    def due(
        self, section: str, theirs: Mapping[str, str], mine: Callable[[str], str | None]
    ) -> Iterator[str]:
        """What the caller is to copy, or to remove if it is not among the source's.

        `theirs` has the source's signatures, and `mine` gives the result's. A thing follows the
        source until it is changed on the result.
        """
        entries = self[section]
        for name in [*(name for name in entries if name not in theirs), *theirs]:
            new, last = theirs.get(name), entries.get(name)
            if new == last:
                continue
            own = mine(name)
            if own == last:
                yield name
            if new is None:
                del entries[name]
            elif own in (last, new):
                entries[name] = new


@lru_cache(maxsize=1024)  # Each frame reads that of every live result.
def _parsed(text: str) -> dict[str, dict[str, Any]]:
    try:
        return {section: dict(entries) for section, entries in json.loads(text).items()}
    except (ValueError, TypeError, AttributeError):
        return {}
