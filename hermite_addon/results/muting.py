"""Changing a result's settings without updating it. As `callbacks`, this imports nothing of bpy."""

from collections.abc import Iterator
from contextlib import contextmanager

_depth = 0


@contextmanager
def muted() -> Iterator[None]:
    global _depth
    _depth += 1
    try:
        yield
    finally:
        _depth -= 1


def is_muted() -> bool:
    return _depth > 0
