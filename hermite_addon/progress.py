"""Shows that work is under way, at the mouse pointer: nothing else redraws during it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from time import perf_counter
from typing import Any

import bpy

# Quick work shows nothing, or the pointer would flicker during a drag.
_NOTICEABLE = 0.25


@contextmanager
def in_steps(steps: int, is_slow: bool = False) -> Iterator[Callable[[], None]]:
    """Gives a function to call after each step. What `is_slow` shows from its start."""
    manager: Any = bpy.context.window_manager
    due, done = perf_counter() + _NOTICEABLE, count(1)

    def advance() -> None:
        step = next(done)
        if is_slow or perf_counter() > due:
            manager.progress_update(min(step, steps))

    manager.progress_begin(0, steps)
    try:
        if is_slow:
            manager.progress_update(0)
        yield advance
    finally:
        manager.progress_end()
