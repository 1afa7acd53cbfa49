"""Shows that work is under way, at the mouse pointer: nothing else redraws during it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

import bpy

# Quick work shows nothing, or the pointer would flicker during a drag.
_NOTICEABLE = 0.25


@contextmanager
def in_steps(steps: int, is_slow: bool = False) -> Iterator[Callable[[], None]]:
    """Gives a function to call after each step. What `is_slow` shows from its start."""
    manager: Any = bpy.context.window_manager
    window: Any = bpy.context.window
    due, done, is_shown = perf_counter() + _NOTICEABLE, 0, False

    def show() -> None:
        nonlocal is_shown
        # A bake calls from another thread, and has a progress bar of its own.
        if manager.is_interface_locked or window is None:
            return
        if not is_shown:
            manager.progress_begin(0, steps)
            is_shown = True
        if done:
            manager.progress_update(min(done, steps))
        else:  # Blender draws a progress of 0 as a black square.
            window.cursor_modal_set("WAIT")

    def advance() -> None:
        nonlocal done
        done += 1
        if is_shown or perf_counter() > due:
            show()

    try:
        if is_slow:
            show()
        yield advance
    finally:
        if is_shown:
            manager.progress_end()
            window.cursor_modal_restore()
